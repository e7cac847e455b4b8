"""Few cubics in place of any curve: `guides` follow it, and a `search` fits `cubics` to those."""
