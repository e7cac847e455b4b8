"""An SVG file as a tree of elements. Nothing outside the file is fetched."""

import re
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ....caching import cached_property
from ....jobs import checkpoint
from ...units import INKSCAPE
from ..decoding import decode
from ..reading import MAX_DEPTH, Reading

SVG = "http://www.w3.org/2000/svg"
XHTML = "http://www.w3.org/1999/xhtml"

_XLINK = "http://www.w3.org/1999/xlink"
_LINKS = ("href", f"{{{_XLINK}}}href")
# What a prefix means where the file forgot to say.
_USUAL_SPACES = {"svg": SVG, "xlink": _XLINK, "inkscape": INKSCAPE}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_PSEUDO_ATTRIBUTE = re.compile(r"""(?<!\w)(\w++)\s*+=\s*+(["'])(.*?)\2""")
_MAX_ENTITY = 10_000


class Document:
    """SVG's own tags have no namespace here; others, and attributes, are {namespace}name."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        self._reading = reading
        self._lines: dict[Element, int] = {}
        self._undeclared: set[str] = set()
        self.sheet_links: list[tuple[str, str]] = []  # of each <?xml-stylesheet?>: href and place
        declared = _DECLARED.match(data)
        self.root = self._parse(decode(data, reading, declared and declared[1].decode()))
        if self.root.tag != "svg":
            raise reading.error(self.place(self.root), "the root element of an SVG file is <svg>")
        elements = list(self.root.iter())
        self._by_id = {e.attrib["id"]: e for e in reversed(elements) if "id" in e.attrib}

    @cached_property
    def parents(self) -> dict[Element, Element]:
        return {child: parent for parent in self.root.iter() for child in parent}

    def place(self, element: Element) -> str:
        return f"line {self._lines[element]}, <{element.tag.rpartition('}')[2]}>"

    def note(self, message: str, element: Element) -> None:
        self._reading.note(message, self.place(element))

    def target(self, link: str) -> Element | None:
        """The element of this file that a link such as #name leads to."""
        if not link.startswith("#"):
            return None
        return self._by_id.get(link[1:], self._by_id.get(unquote(link[1:])))

    def _parse(self, text: str) -> Element:
        builder = TreeBuilder()
        # Namespaces are resolved here, since expat would refuse an undeclared prefix.
        parser = expat.ParserCreate("utf-8")
        skipped = text.count("\n", 0, len(text) - len(text.lstrip()))
        scopes = [{"xmlns": "", "xmlns:xml": "http://www.w3.org/XML/1998/namespace"}]

        def line() -> str:
            return f"line {parser.CurrentLineNumber + skipped}"

        def refuse(cause: str) -> None:
            raise self._reading.error(line(), cause)

        def expanded(name: str) -> str:
            prefix, _, local = name.rpartition(":")
            space = scopes[-1].get(f"xmlns:{prefix}" if prefix else "xmlns")
            if space is None:
                space = _USUAL_SPACES.get(prefix, prefix)
                if prefix not in self._undeclared:
                    self._undeclared.add(prefix)
                    self._reading.note("undeclared XML prefix accepted", line())
            return local if space in ("", SVG) else f"{{{space}}}{local}"

        def start(name: str, attributes: dict[str, str]) -> None:
            checkpoint()
            if len(scopes) > MAX_DEPTH:
                refuse(f"elements are nested deeper than the limit of {MAX_DEPTH}")
            scopes.append(scopes[-1])
            names = " ".join(attributes)
            if "xmlns" in names:
                spaces = [key for key in attributes if key.partition(":")[0] == "xmlns"]
                scopes[-1] = scopes[-1] | {key: attributes.pop(key) for key in spaces}
            if ":" in names:
                attributes = {expanded(k) if ":" in k else k: v for k, v in attributes.items()}
            element = builder.start(expanded(name), attributes)
            self._lines[element] = parser.CurrentLineNumber + skipped

        def end(name: str) -> None:
            builder.end(expanded(name))
            scopes.pop()

        def instruct(target: str, content: str) -> None:
            if target == "xml-stylesheet":
                values = {name: value for name, _, value in _PSEUDO_ATTRIBUTE.findall(content)}
                self.sheet_links.append((values.get("href", ""), f"{line()}, <?{target}?>"))

        def declare(name: str, _: bool, value: str | None, *rest: object) -> None:
            if value is None:
                refuse(f"the entity {name!r} is external, and those are never fetched")
            elif "&" in value or len(value) > _MAX_ENTITY:
                refuse(
                    f"the entity {name!r} refers to others, or has over {_MAX_ENTITY} characters"
                )

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, declare
        parser.ProcessingInstructionHandler = instruct
        parser.SkippedEntityHandler = lambda name, _: refuse(f"the entity {name!r} is not defined")
        try:
            parser.Parse(text.lstrip().encode("utf-8", "replace"), True)
        except expat.ExpatError as error:
            place = f"line {error.lineno + skipped}, column {error.offset + 1}"
            cause = expat.ErrorString(error.code)
            cut = " (the file seems to be cut short)" * cause.startswith(("no element", "unclosed"))
            raise self._reading.error(place, f"bad XML: {cause}{cut}") from None
        return builder.close()


def link_of(element: Element) -> str:
    return next((element.attrib[name].strip() for name in _LINKS if name in element.attrib), "")
