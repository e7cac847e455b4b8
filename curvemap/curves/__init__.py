"""What users hand in, as small immutable values, and the equation parser."""
