"""Between rational functions of the tangent of half an angle, and sums of sines and cosines."""

from flint import fmpq, fmpq_poly

from .bivariate import horner

Series = dict[tuple[str, int], fmpq]  # by "cos" or "sin" and the multiple of the angle


def at_quotient(
    polys: list[fmpq_poly], top: fmpq_poly, bottom: fmpq_poly, degree: int
) -> list[fmpq_poly]:
    """Each polynomial at top / bottom, times bottom**degree."""
    powers = [bottom**k for k in range(degree, -1, -1)]
    return [horner([c * power for c, power in zip(p.coeffs(), powers)], top) for p in polys]


def fourier_series(poly: fmpq_poly, highest: int, twist: fmpq) -> Series:
    """Of poly(u) / (1 + twist u**2)**highest, where u = tan(angle / 2) / sqrt(twist).

    Its sines are still to be multiplied by sqrt(twist). With z = exp(i angle), u is
    s / (i sqrt(twist)) for s = (z - 1) / (z + 1), and 1 - s**2 is 4 z / (z + 1)**2. So the even
    powers of u give the cosines, and the odd ones the sines.
    """
    terms = list(enumerate(poly.coeffs()))
    parts = [
        fmpq_poly([(k % 2 == odd) * c / (-twist) ** (k // 2) / twist**odd for k, c in terms])
        for odd in (0, 1)
    ]
    by_power = at_quotient(parts, fmpq_poly([-1, 1]), fmpq_poly([1, 1]), 2 * highest)
    return {
        (name, k): own[highest + k] * (2 if k else 1) / 4**highest
        for k in range(highest + 1)
        for name, own in zip(("cos", "sin"), by_power)
        if own[highest + k]
    }
