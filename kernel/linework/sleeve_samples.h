// Samples of a foreign arc, read off the tubes and boxes that hold it.
#pragma once

#include "tubes/chords.h"

namespace curvemap {

// Points with the guarantees of a `Sample` that is no exact point, strictly between two doubles in
// x. Nothing if the sleeve does not prove them.
std::optional<std::vector<Vector<double>>> samples_in(const Sleeve& sleeve, double left,
                                                      double right, double tolerance);

}  // namespace curvemap
