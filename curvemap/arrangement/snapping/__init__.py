"""Closes the gaps of real drawings before the exact stage, and says what it moved."""
