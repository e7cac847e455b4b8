"""What readers and writers must agree on: units of length, and how layers are marked."""

from fractions import Fraction

INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"  # whose groups are SVG's layers

INCH = Fraction("25.4")

# In millimetres.
SIZES = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "m": Fraction(1000),
    "in": INCH,
    "ft": 12 * INCH,
    "px": INCH / 96,
    "pt": INCH / 72,
    "pc": INCH / 6,
    "km": Fraction(10**6),
    "dm": Fraction(100),
    "um": Fraction(1, 1000),
    "yd": 36 * INCH,
    "mi": 63360 * INCH,
    "mil": INCH / 1000,
}

# By the value of $INSUNITS.
DXF_UNITS = [
    *(None, "in", "ft", "mi", "mm", "cm", "m", "km", "microinch", "mil", "yd", "angstrom", "nm"),
    *("um", "dm", "dam", "hm", "Gm", "au", "ly", "parsec", "us-ft", "us-in", "us-yd", "us-mi"),
]
