"""The public results, which join the exact layers to their adapters."""
