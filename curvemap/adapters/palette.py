"""The colours of pictures: dark ones for curves, pale ones for faces."""

_CURVES = ("#1f5fa8", "#c2410c", "#15803d", "#7e22ce", "#b91c1c", "#0e7490", "#854d0e", "#be185d")
_FACES = ("#cfe2f3", "#fde3c8", "#d5ecd2", "#e6d9f2", "#fbf0bd", "#cdeeee", "#f7d6dd")

LOOSE_END = "#dc2626"
WELD = "#0f766e"
NO_LAYER = "#374151"  # where other curves are coloured by layer
PASSED_OVER = "#9ca3af"  # the curves that are not a region's boundary


def curve_colour(index: int) -> str:
    return _CURVES[index % len(_CURVES)]


def face_colour(index: int) -> str:
    return _FACES[index % len(_FACES)]
