"""Functions of x and y with quotients, real roots, abs, min and max: their signs and norms."""
