"""Buffers: a raw outline is made beside the boundary, arranged exactly, and filled by winding.

`sources` and `rows` give the boundary as `steps`, which `smoothing` and `dents` simplify. Each step
sweeps `bands`; `joins` ties their rims into a raw outline, and `tracing` makes curves of it.
`offsets` arranges and fills those. `buffering` does that in one or more `stages`. Then `welding`
and `thinness` take away what ties leave. docs/buffers.md has the proof of the guarantee.
"""
