"""The parts of an .xlsx file that its cells refer to: sheets, texts, date formats and flags."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple
from xml.parsers import expat

from ....errors import InputError
from .number_patterns import is_pattern, patterned

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

MAX_UNPACKED_BYTES = 200_000_000
TRUE = ("1", "true")
# A character that XML cannot hold is saved as _xHHHH_, and so is the "_" of a text like that.
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# Built-in formats of East Asian and Thai dates and times, whose codes differ by the language.
_LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "h:mm")
_LOCAL_FORMATS[79] = "[h]:mm:ss"
# A date in the first weeks of 1904 is a time of 24 hours or more.
_DAYS_OF_A_TIME = 59


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    # Two escapes may be the halves of one character.
    halves = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class Tab(NamedTuple):
    part: str
    is_hidden: bool


class LocalNames(dict[str, str]):
    """Tags without their prefix, which some programs write and most do not."""

    def __missing__(self, tag: str) -> str:
        self[tag] = tag.rpartition(":")[2]
        return self[tag]


class TextCollector:
    """Gathers the text of <v> and <t> from a stream of tags, but not that of a phonetic guide."""

    def __init__(self) -> None:
        self.names = LocalNames()
        self.pieces: list[str] = []
        self.is_in_text = self.is_in_guide = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = self.names[tag]
        self.is_in_guide |= name == "rPh"
        self.is_in_text = name == "t" and not self.is_in_guide

    def characters(self, text: str) -> None:
        if self.is_in_text:
            self.pieces.append(text)

    def end(self, tag: str) -> None:
        self.is_in_text = False
        if self.names[tag] == "rPh":
            self.is_in_guide = False


class _SharedTexts(TextCollector):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def end(self, tag: str) -> None:
        super().end(tag)
        if self.names[tag] == "si":
            self.texts.append(unescaped("".join(self.pieces)))
            self.pieces = []


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(member.file_size for member in self._archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to {unpacked / 1e6:,.0f} MB, above the limit of "
                f"{MAX_UNPACKED_BYTES / 1e6:.0f} MB; save the stops as CSV"
            )
        self._parts = {_part_key(name): name for name in self._archive.namelist()}
        main = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        book, links = self._tree(main), self._links(main)
        self.tabs: dict[str, Tab] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if link and links[link][0] == "worksheet":
                is_hidden = sheet.get("state", "visible") != "visible"
                self.tabs[unescaped(sheet.attrib["name"])] = Tab(links[link][1], is_hidden)
        # The program that saved it leaves the formulas to whichever opens it.
        self.defers_formulas = any(
            flags.get("fullCalcOnLoad") in TRUE or flags.get("calcOnSave", "1") not in TRUE
            for flags in book.iterfind("{*}calcPr")
        )
        parts, shared = dict(links.values()), _SharedTexts()
        if (part := parts.get("sharedStrings", "xl/sharedstrings.xml")) in self._parts:
            self.stream(part, shared)
        self.texts = shared.texts
        part = parts.get("styles", "xl/styles.xml")
        styles = self._tree(part) if part in self._parts else book
        self.conversions = _conversions(styles, book)
        strikes = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
        fonts = {
            str(n)
            for n, own in enumerate(strikes)
            if own is not None and own.get("val", "1") in TRUE
        }
        forms = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        self.struck_styles = {str(index) for index, form in forms if form.get("fontId") in fonts}

    def stream(self, part: str, reader: TextCollector) -> None:
        """Feed a large part to `reader`, without building a tree."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.characters
        with self._archive.open(self._parts[part]) as file:
            while piece := file.read(2**20):
                parser.Parse(piece, False)
        parser.Parse(b"", True)

    def _tree(self, part: str) -> Element:
        from defusedxml.ElementTree import fromstring  # type: ignore[import-untyped]

        return fromstring(self._archive.read(self._parts[part]))  # type: ignore[no-any-return]

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                _part_key(posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))),
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }


def _conversions(styles: Element, book: Element) -> dict[int, Callable[[float], Any]]:
    """For each style that shows a number as a date, as a time or in a pattern."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    is_1904 = any(flags.get("date1904") in TRUE for flags in book.iterfind("{*}workbookPr"))

    def moment(is_span: bool, days: float) -> Any:
        epoch = MAC_EPOCH if is_1904 and days > _DAYS_OF_A_TIME else WINDOWS_EPOCH
        return from_excel(days, epoch, is_span)

    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = _LOCAL_FORMATS | BUILTIN_FORMATS
    codes |= {int(form.attrib["numFmtId"]): form.attrib["formatCode"] for form in own}
    conversions: dict[int, Callable[[float], Any]] = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        if is_date_format(code := codes.get(int(style.get("numFmtId", 0)), "")):
            conversions[index] = partial(moment, is_timedelta_format(code))
        elif is_pattern(code):
            conversions[index] = partial(patterned, code)
    return conversions


def _part_key(name: str) -> str:
    """Names of parts ignore case, and some programs write them with backslashes."""
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").casefold()


def _refuse_doctype(*_: object) -> None:
    """Only a document type can declare entities, and so expand to any size."""
    raise ValueError("its XML has a document type")
