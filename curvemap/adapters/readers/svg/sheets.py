"""What a file's style sheets and `style` attributes declare for each element."""

import re
from collections.abc import Iterator
from operator import attrgetter
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

from ....jobs import checkpoint
from ..reading import Reading
from .document import SVG, XHTML, Document
from .properties import longhands
from .values import checked_css

_SHEETS = ("style", f"{{{XHTML}}}style")
_LINKS = ("link", f"{{{XHTML}}}link")
_IGNORED = "style rule ignored"
_NOT_READ = "style sheet in another file not read"
# The rules that cannot change what is drawn, or where.
_HARMLESS = ("font-face", "charset")
# Declarations whose values are each one word, colour or length, and so need no CSS parser.
_SIMPLE_STYLE = re.compile(
    r"(?: *+-?[a-z][a-z-]*+ *+: *+"
    r"(?:#[0-9a-fA-F]++|[a-zA-Z][a-zA-Z-]*+|-?(?:[0-9]*+\.)?[0-9]++(?:px|pt|mm|%)?) *+(?:;|\Z))++"
)


class Declaration(NamedTuple):
    name: str
    value: str
    is_important: bool = False


class Sheets:
    """Holds only the properties that bear on geometry. What is not applied is noted."""

    def __init__(self, document: Document, reading: Reading) -> None:
        self._document = document
        self._inline: dict[str, list[Declaration]] = {}  # by the attribute's text
        self._matched: dict[Element, list[Declaration]] = {}
        self._matcher = cssselect2.Matcher()
        for link, place in document.sheet_links:
            if not link.startswith("#"):
                reading.note(_NOT_READ, place)
        for element in document.root.iter():
            if element.tag in _SHEETS:
                with reading.at(document.place(element)):
                    self._add_sheet(element)
            elif element.tag in _LINKS and "stylesheet" in element.get("rel", "").lower().split():
                document.note(_NOT_READ, element)
        if self._matcher.order:
            self._match()

    def declarations(self, element: Element) -> list[Declaration]:
        """The weakest first."""
        declarations = self._matched.get(element, [])
        if text := element.get("style"):
            if text not in self._inline:
                self._inline[text] = self._parsed(checked_css(text), element)
            declarations = declarations + self._inline[text]
        return declarations and sorted(declarations, key=attrgetter("is_important"))

    def _match(self) -> None:
        for wrapper in cssselect2.ElementWrapper.from_xml_root(self._document.root).iter_subtree():
            checkpoint()
            self._matched[wrapper.etree_element] = [
                declaration
                for _, _, pseudo_element, declarations in self._matcher.match(wrapper)
                if pseudo_element is None
                for declaration in declarations
            ]

    def _add_sheet(self, sheet: Element) -> None:
        if sheet.get("type", "").strip().lower() not in ("", "text/css"):
            self._document.note(_IGNORED, sheet)
        elif self._is_for_screens(sheet.get("media", ""), sheet):
            rules = tinycss2.parse_stylesheet(checked_css("".join(sheet.itertext())), True, True)
            self._add_rules(rules, sheet, {})

    def _is_for_screens(self, media: str, sheet: Element) -> bool:
        """Whether the media query holds on every screen."""
        queries = {
            " ".join(query.split()).removeprefix("only ") for query in media.lower().split(",")
        }
        if queries == {""} or "all" in queries:
            return True
        holds = bool(queries & {"screen", "not print"})
        self._document.note("style rule for screens applied" if holds else _IGNORED, sheet)
        return holds

    def _add_rules(self, rules: list[Any], sheet: Element, spaces: dict[str, str]) -> None:
        for rule in rules:
            checkpoint()
            keyword = getattr(rule, "lower_at_keyword", "")
            if rule.type == "qualified-rule":
                self._add_rule(rule, sheet, spaces)
            elif keyword == "media":
                if self._is_for_screens(tinycss2.serialize(rule.prelude), sheet):
                    inner = tinycss2.parse_rule_list(rule.content or [], True, True)
                    self._add_rules(inner, sheet, spaces)
            elif keyword == "namespace":
                spaces.update(_prefixes(rule.prelude))
            elif keyword not in _HARMLESS:
                self._document.note(_IGNORED, sheet)

    def _add_rule(self, rule: Any, sheet: Element, spaces: dict[str, str]) -> None:
        try:
            selectors = cssselect2.compile_selector_list(rule.prelude, spaces)
        # cssselect2 compiles to Python, and raises all of these for selectors that it cannot take.
        except (cssselect2.SelectorError, NotImplementedError, AttributeError, SyntaxError):
            self._document.note(_IGNORED, sheet)
            return
        if declarations := self._parsed(rule.content, sheet):
            for selector in selectors:
                self._matcher.add_selector(selector, declarations)

    def _parsed(self, source: Any, owner: Element) -> list[Declaration]:
        stated = []
        if isinstance(source, str) and _SIMPLE_STYLE.fullmatch(source):
            pairs = (item.partition(":") for item in source.split(";") if item.strip())
            stated = [(name.strip(), value.strip(), False) for name, _, value in pairs]
        else:
            for item in tinycss2.parse_blocks_contents(source, True, True):
                if item.type == "declaration":
                    name = item.name if item.name.startswith("--") else item.lower_name
                    stated.append((name, tinycss2.serialize(item.value).strip(), item.important))
                elif item.type != "error":
                    self._document.note(_IGNORED, owner)
        return [
            Declaration(longhand, value, is_important)
            for name, value, is_important in stated
            for longhand in longhands(name)
        ]


def _prefixes(prelude: list[Any]) -> Iterator[tuple[str, str]]:
    """The prefix that an @namespace rule declares, if any, with its namespace in the tree."""
    match [token for token in prelude if token.type != "whitespace"]:
        case [prefix, address] if prefix.type == "ident":
            space = address.serialize().removeprefix("url(").strip("\"') ")
            yield prefix.value, "" if space == SVG else space
