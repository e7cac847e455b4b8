"""What readers and writers must agree on: units of length, and how layers are marked."""

from fractions import Fraction

INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"  # whose groups are SVG's layers
DXF_APPLICATION = "CURVEMAP"  # registered in every DXF file that is written

INCH = Fraction("25.4")
_SURVEY_FOOT = Fraction(1_200_000, 3937)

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
    "microinch": INCH / 10**6,
    "angstrom": Fraction(1, 10**7),
    "nm": Fraction(1, 10**6),
    "dam": Fraction(10**4),
    "hm": Fraction(10**5),
    "Gm": Fraction(10**12),
    "au": Fraction(149_597_870_700_000),
    "ly": Fraction(9_460_730_472_580_800_000),
    "parsec": Fraction(30_856_775_814_913_673_000),  # to the nearest metre
    "us-ft": _SURVEY_FOOT,
    "us-in": _SURVEY_FOOT / 12,
    "us-yd": 3 * _SURVEY_FOOT,
    "us-mi": 5280 * _SURVEY_FOOT,
}

# By the value of $INSUNITS.
DXF_UNITS = [
    *(None, "in", "ft", "mi", "mm", "cm", "m", "km", "microinch", "mil", "yd", "angstrom", "nm"),
    *("um", "dm", "dam", "hm", "Gm", "au", "ly", "parsec", "us-ft", "us-in", "us-yd", "us-mi"),
]
