"""Puts the page together: its template, its style, its script and a map's data.

Guarantees:

1. The page's own policy forbids it to load anything, or to run any script but its own.
2. Users' text is only in the data, which are JSON with no character that means anything to HTML.
"""

import base64
import hashlib
import json
from importlib.resources import files
from pathlib import Path
from string import Template

from ...export import Export
from .data import page_data

# Joined into one script, so each may use the names of those before it.
_SCRIPTS = (
    "text",
    "view",
    "drawing",
    "tracing",
    "painting",
    "overview",
    "list",
    "gestures",
    "main",
)
_MARKUP = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


def write_html(export: Export, path: Path) -> None:
    style = _asset("style.css")
    script = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    data = json.dumps(page_data(export), allow_nan=False, separators=(",", ":"))
    page = Template(_asset("page.html")).substitute(
        style=style,
        style_digest=_digest(style),
        script=script,
        script_digest=_digest(script),
        data=data.translate(_MARKUP),
    )
    path.write_bytes(page.encode())


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")


def _digest(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
