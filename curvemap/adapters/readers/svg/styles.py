"""CSS's cascade and inheritance: the value that each property has on an element."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element

import tinycss2

from ..reading import Reading
from .colours import Ink, colour_ink, opacity_ink
from .document import Document
from .properties import INHERITED, PROPERTIES, Check
from .sheets import Sheets
from .values import Font, checked_css, font_size
from .variables import Variables, has_variable, resolved, substituted

_KEYWORDS = ("inherit", "initial", "unset", "revert", "revert-layer")

_Verdict = Literal["valid", "dependent", "invalid", "absent"]


class Style(NamedTuple):
    """All values are valid, and hold no `var()` and no keyword such as `inherit`."""

    own: Mapping[str, str]  # what is declared on the element itself
    inherited: Mapping[str, str]  # every property that is inherited, declared here or not
    font: Font
    variables: Variables
    ignored: Sequence[str] = ()  # the properties whose strongest value was invalid

    @property
    def is_switched_off(self) -> bool:
        """Nothing in the element can undo this."""
        is_clear = "opacity" in self.own and opacity_ink(self.own["opacity"]) is Ink.CLEAR
        return is_clear or self.own.get("display", "").lower() == "none"

    @property
    def is_visible(self) -> bool:
        return self.inherited["visibility"].lower() == "visible"

    def switched_on(self) -> "Style":
        own = {name: text for name, text in self.own.items() if name not in ("display", "opacity")}
        return self._replace(own=own, inherited={**self.inherited, "visibility": "visible"})


INITIAL = Style({}, INHERITED, Font(), {})


class _Cascaded(NamedTuple):
    """The winning declarations, which are the same wherever the element is used."""

    values: dict[str, str]
    dependent: list[str]  # the names of the values that depend on the parent
    variables: dict[str, str]
    ignored: list[str]

    def offer(self, name: str, text: str, verdict: _Verdict) -> None:
        """Values are offered from the strongest down, until one is taken."""
        if verdict == "valid":
            self.values[name] = text
        elif verdict == "dependent":
            self.values[name] = text
            self.dependent.append(name)
        elif verdict == "invalid" and name not in self.ignored:
            self.ignored.append(name)


class Styles:
    def __init__(self, document: Document, reading: Reading) -> None:
        self._document = document
        self._sheets = Sheets(document, reading)
        self._cascaded: dict[Element, _Cascaded] = {}
        self._in_place: dict[Element, Style] = {}

    def of(self, element: Element, parent: Style) -> Style:
        """The parent of what a <use> refers to is that <use>."""
        if element not in self._cascaded:
            self._cascaded[element] = self._cascade(element)
        own, dependent, declared, ignored = self._cascaded[element]
        variables = resolved(declared, parent.variables) if declared else parent.variables
        if dependent:
            own = dict(own)
            for name in dependent:
                if (value := _computed(name, own.pop(name), parent, variables)) is not None:
                    own[name] = value
        inherited, font = parent.inherited, parent.font
        if changed := own.keys() & INHERITED:
            inherited = {**inherited, **{name: own[name] for name in changed}}
        if "font-size" in own:
            size = font_size(own["font-size"], font)
            font = Font(size, size if element is self._document.root else font.root_size)
        return Style(own, inherited, font, variables, ignored)

    def in_place(self, element: Element) -> Style:
        """Where the element stands in the file, as for the stop of a gradient."""
        if element not in self._in_place:
            parent = self._document.parents.get(element)
            outer = INITIAL if parent is None else self.in_place(parent)
            self._in_place[element] = self.of(element, outer)
        return self._in_place[element]

    def _cascade(self, element: Element) -> _Cascaded:
        cascaded = _Cascaded({}, [], {}, [])
        for name, text, _ in reversed(self._sheets.declarations(element)):
            if name.startswith("--"):
                cascaded.variables.setdefault(name, text)
            elif name not in cascaded.values:
                cascaded.offer(name, text, _in_css(name, text))
        for name, text in element.attrib.items():
            if name in PROPERTIES and name not in cascaded.values:
                if name in ("d", "points"):  # which are long, and are checked as they are traced
                    cascaded.values[name] = text.strip()
                else:
                    cascaded.offer(name, *_as_attribute(name, text))
        return cascaded


@lru_cache(maxsize=1024)
def _in_css(name: str, text: str) -> _Verdict:
    return _verdict(name, text, PROPERTIES[name].in_css)


@lru_cache(maxsize=1024)
def _as_attribute(name: str, text: str) -> tuple[str, _Verdict]:
    """The text comes back without its comments and escapes."""
    if "/*" in text or "\\" in text:
        text = tinycss2.serialize(tinycss2.parse_component_value_list(checked_css(text), True))
    text = text.strip()
    return text, _verdict(name, text, PROPERTIES[name].as_attribute)


def _verdict(name: str, text: str, check: Check | None) -> _Verdict:
    keyword = _keyword(name, text)
    if check is None or not text or keyword == "revert-layer":
        return "absent"
    if PROPERTIES[name].in_css and (keyword or has_variable(text)):
        return "dependent"
    return "valid" if check(text) else "invalid" if PROPERTIES[name].is_noted else "absent"


def _keyword(name: str, text: str) -> str | None:
    """The keyword that the value amounts to, of those that every property takes."""
    if name == "color" and colour_ink(text) is Ink.CURRENT_COLOUR:
        return "inherit"
    return text.lower() if text.lower() in _KEYWORDS else None


def _computed(name: str, text: str, parent: Style, variables: Variables) -> str | None:
    """None if it is as though nothing had been declared, which is so for a bad `var()` too."""
    value = substituted(text, variables.get) or "unset"
    keyword = _keyword(name, value)
    if keyword == "initial":
        return INHERITED.get(name)
    if keyword:
        return parent.own.get(name) if keyword == "inherit" and name not in INHERITED else None
    check = PROPERTIES[name].in_css
    return value if check and check(value) else None
