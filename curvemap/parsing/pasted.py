"""Turns what is pasted from papers and programs into plain text. Every column keeps its place."""

import re
import unicodedata
from contextlib import suppress

# What these commands mean. `\frac`, `\sqrt` and `\over` have a syntax of their own, and are left.
_MEANINGS = {
    **dict.fromkeys(("cdot", "cdotp", "times", "ast"), "*"),
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), "≥"),
    **dict.fromkeys(("ne", "neq"), "≠"),
    **dict.fromkeys(("land", "wedge", "&"), "&"),
    **dict.fromkeys(("lor", "vee"), "\N{LOGICAL OR}"),
    **dict.fromkeys(("neg", "lnot"), "¬"),
    **dict.fromkeys(("vert", "mid"), "|"),
    **dict.fromkeys(("{", "lbrace"), "{"),
    **dict.fromkeys(("}", "rbrace"), "}"),
    **dict.fromkeys(("pm", "mp"), "±"),
    **dict.fromkeys(("dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"), "\\frac"),
    **{name: "\\" + name for name in ("frac", "sqrt", "over")},
    "div": "/",
    "lt": "<",
    "gt": ">",
    "lbrack": "[",
    "rbrack": "]",
    "coloneqq": "=",
    "lvert": " abs(",
    "rvert": ")",
    **dict.fromkeys([*"()[],;:!> \n\\", "quad", "qquad", "enspace", "thinspace"], ""),
    **dict.fromkeys(("displaystyle", "textstyle", "nonumber", "notag", "limits", "rm", "it"), ""),
    **dict.fromkeys(("left", "right", "mleft", "mright"), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
}
_DISPLAYS = "equation|align|aligned|gather|gathered|multline|split|eqnarray|displaymath|math"
_BAR = r"\s*(?:\||\\[lr]?vert(?![a-zA-Z]))"
_LATEX = re.compile(
    rf"(?P<opening>\\left{_BAR})"
    rf"|(?P<closing>\\right{_BAR})"
    rf"|(?P<layout>\\(?:begin|end)\{{(?:{_DISPLAYS})\*?\}}|\\(?:label|tag|hspace)\*?\{{[^{{}}]*\}}"
    r"|\\(?:left|right)\.|~|&(?=\s*(?:[=<>]|\\[lg]e))|(?<=[=<>])&)"
    r"|\\(?:operatorname|text|textrm|textit|mbox|math(?:rm|it|bf|sf))\s*\{(?P<upright>[\w\s]*)\}"
    r"|\\(?P<command>[a-zA-Z]+|.)",
    re.DOTALL,
)
# Wikipedia's formulas come in braces.
_WRAPPING = re.compile(r"\s*\{\s*\\(?:display|text)style")


def plain(text: str) -> str:
    """Without LaTeX's layout, typeset letters, or the punctuation that ends a line."""
    if not text.isascii():
        text = text.translate({ord(c): _plain_letter(c) for c in set(text)})
    if any(mark in text for mark in ("\\", "$", "&=")):
        text = _without_latex(text)
    body = text.rstrip()
    if body.endswith((";", ",", ".")):
        return (body.rstrip(";") if body[-1] == ";" else body[:-1]).ljust(len(text))
    return text


def _plain_letter(character: str) -> str:
    """Text that is pasted from typeset formulas has italic letters."""
    letter = unicodedata.normalize("NFKC", character)
    return letter if character.isalpha() and len(letter) == 1 else character


def _without_latex(text: str) -> str:
    if text.count("$") % 2 == 0:
        text = text.replace("$", " ")
    if _WRAPPING.match(text) and text.rstrip().endswith("}"):
        text = text.rstrip()[:-1].replace("{", " ", 1).ljust(len(text))
    return _LATEX.sub(_meaning, text)


def _meaning(match: re.Match[str]) -> str:
    width, command = len(match[0]), match["command"]
    if command is None:
        meanings = {"opening": " abs(", "closing": ")", "upright": f" {match['upright']}"}
        return meanings.get(match.lastgroup or "", "").ljust(width)
    if command in _MEANINGS:
        return _MEANINGS[command].ljust(width)
    # A name comes last, so that a subscript still follows it.
    return (greek_letter(command) or command).rjust(width) if command.isalpha() else match[0]


def greek_letter(name: str) -> str | None:
    """The letter that is spelled out, as in theta or Gamma."""
    spelled = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    with suppress(KeyError):
        return unicodedata.lookup(
            f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {spelled}"
        )
    return None
