"""Buffers: a raw outline is made beside the boundary, arranged exactly, and filled by winding.

`sources` gives the boundary as `steps`. Each step sweeps `bands`, and `joins` ties their rims into
the raw outline, which `tracing` turns into curves. `offsets` arranges and fills
those. `buffering` does so in one or more `stages`, and `thinness` takes away the specks.
docs/buffers.md has the proof of the guarantee.
"""
