// Taylor models: polynomials in s whose coefficients are balls.
//
// A model holds a function if, at each s from -1 to 1, some choice of coefficients from the balls
// gives its value. The choice may vary with s. That is how a last term takes in all higher powers.
#pragma once

#include <algorithm>
#include <vector>

#include "numbers/wide.h"
#include "support/indices.h"

namespace curvemap {

template <class Ball>
using Model = std::vector<Ball>;

template <class Ball>
Ball value_of(const Model<Ball>& model, const Ball& s) {
    Ball total;
    for (auto term = model.rbegin(); term != model.rend(); ++term) total = total * s + *term;
    return total;
}

// Of a polynomial, whose coefficients do not vary with s.
template <class Ball>
Model<Ball> derivative_of(const Model<Ball>& poly) {
    Model<Ball> slope;
    for (int k = 1; k < count_of(poly); ++k) slope.push_back(poly[k] * Ball(k));
    return slope;
}

template <class Ball>
Ball integral_of(const Model<Ball>& poly, const Ball& from, const Ball& to) {
    Model<Ball> primitive(1);
    for (int k = 0; k < count_of(poly); ++k) primitive.push_back(poly[k] / Ball(k + 1));
    return value_of(primitive, to) - value_of(primitive, from);
}

template <class Ball>
Model<Interval> coarse_model(const Model<Ball>& model) {
    Model<Interval> rough;
    rough.reserve(model.size());
    for (const Ball& term : model) rough.push_back(coarse(term));
    return rough;
}

// An exact polynomial whose product with the model is about 1.
inline Model<Interval> reciprocal_guess(const Model<Interval>& model) {
    Model<Interval> guess{1 / model[0].mid};
    guess.reserve(model.size());
    for (int k = 1; k + 1 < count_of(model); ++k) {
        double product = 0;
        for (int i = 0; i < k; ++i) product += guess[i].mid * model[k - i].mid;
        guess.emplace_back(-product * guess[0].mid);
    }
    return guess;
}

// The sizes of a model's terms, which bound it on any range round zero.
class Majorant {
public:
    Majorant() = default;
    template <class Ball>
    explicit Majorant(const Model<Ball>& model) {
        sizes_.reserve(model.size());
        for (const Ball& term : model) sizes_.push_back(coarse(term).size());
    }

    // Where |s| is at most the reach, a bound on the terms from `first` on, divided by s^first.
    double within(double reach, int first = 0) const {
        double total = 0;
        for (int k = count_of(sizes_) - 1; k >= first; --k)
            total = inflated(total * reach + sizes_[k]);
        return total;
    }

    // A bound there on how far the model is from its constant term.
    double variation(double reach) const { return inflated(within(reach, 1) * reach); }

    // By power, and for one past the last: the sum of the sizes from there on.
    std::vector<double> tails() const {
        std::vector<double> sums(sizes_.size() + 1, 0.0);
        for (int k = count_of(sizes_) - 1; k >= 0; --k) sums[k] = inflated(sums[k + 1] + sizes_[k]);
        return sums;
    }

private:
    std::vector<double> sizes_;
};

// Multiplies many models by one.
template <class Ball>
class Multiplier {
public:
    // The factor's terms before `first` are zero.
    Multiplier(const Model<Ball>& factor, int first)
        : factor_(factor), tails_(Majorant(factor).tails()), first_(first) {}

    // A model of factor * other + scale * added, whose last power is `order`.
    Model<Ball> times_plus(const Model<Ball>& other, double scale, const Model<Ball>& added,
                           int order) const {
        Model<Ball> result(order + 1);
        double folded = 0;
        for (int k = 0; k < count_of(added); ++k) {
            const Ball term = scale == 1 ? added[k] : added[k] * Ball(scale);
            if (k < order) {
                result[k] = term;
            } else {
                folded = inflated(folded + coarse(term).size());
            }
        }
        for (int k = 0; k < count_of(other); ++k) {
            const int stop = std::clamp(order - k, first_, count_of(factor_));
            for (int own = first_; own < stop; ++own)
                result[k + own] = result[k + own] + factor_[own] * other[k];
            folded = inflated(folded + coarse(other[k]).size() * tails_[stop]);
        }
        result[order].rad = folded;
        return result;
    }

private:
    const Model<Ball>& factor_;
    std::vector<double> tails_;
    int first_;
};

}  // namespace curvemap
