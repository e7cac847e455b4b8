"""The topology of a curve that is known by its values, from the eigenvalues of Bézout pencils.

`pencils` and `companions` find the eigenvalues. For exact values, `eigenvalues` proves them and
`pieces` cuts the curve there. Noisy values take the one uncertified path: `fitting`, `spectra`,
`clusters`, and then `implicit` or `parametric`.
"""
