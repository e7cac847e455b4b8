"""Real roots, resultants, bivariate solving and intervals. Knows nothing of curves."""
