"""Colours and comments on a workbook's cells, written into its own XML: a library that rewrites a file loses parts."""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple

from postproc.model.sources import MARKER
from postproc.report.review.package import RELATIONS, Package, child

_OFFICE = "application/vnd.openxmlformats-officedocument"
_SCHEMAS = "http://schemas.openxmlformats.org/officeDocument/2006"
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PROPERTY_SET = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"
# The schema's order: these follow a sheet's link to the drawing of its comments.
_AFTER_DRAWING = ("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems", "tableParts")
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_DRAWING = (
    f'<xml {_NAMESPACES}><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{{block}}"/></o:shapelayout>'
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype></xml>'
)
_SHAPE = (
    f'<v:shape {_NAMESPACES} id="_x0000_s{{number}}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
    'style="position:absolute;width:320pt;height:150pt;z-index:1;visibility:hidden"><v:fill color2="#ffffe1"/>'
    '<v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/><v:textbox/>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>'
    "<x:Anchor>{left}, 15, {row}, 2, {right}, 15, {bottom}, 2</x:Anchor><x:AutoFill>False</x:AutoFill>"
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_BLOCK = 1024  # shapes are numbered in blocks of this size, and no two sheets share one
_FIRST_BLOCK = 500


class Annotation(NamedTuple):
    colour: str
    text: str


def annotated(content: bytes, marks: Mapping[str, Mapping[str, Annotation]], keep_macros: bool) -> bytes:
    """`marks` are by sheet name and cell address."""
    package = Package(content)
    workbook = next(iter(package.linked("", "officeDocument").values()))
    parts, styles = package.linked(workbook, "worksheet"), _Styles(package, workbook)
    for index, sheet in enumerate(package.tree(workbook).iterfind("{*}sheets/{*}sheet")):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if cells := marks.get(sheet.get("name")):
            _colour(package.tree(parts[link]), cells, styles)
            _comment(package, parts[link], cells, _FIRST_BLOCK + 10 * index)
            sheet.attrib.pop("state", None)
    _sign(package)
    if not keep_macros:
        package.drop_macros(workbook)
    return package.content()


class _Styles:
    def __init__(self, package: Package, workbook: str) -> None:
        self._root = next(map(package.tree, package.linked(workbook, "styles").values()), None)
        self._made: dict[tuple[int, str], int] = {}

    def filled(self, style: int, colour: str) -> int:
        """A cell's own format, with another fill."""
        fills, formats = (
            None if self._root is None else self._root.find(f"{{*}}{tag}") for tag in ("fills", "cellXfs")
        )
        if fills is None or formats is None or style >= len(formats):
            return style
        if (style, colour) not in self._made:
            child(child(child(fills, "fill"), "patternFill", patternType="solid"), "fgColor", rgb=f"FF{colour}")
            formats.append(deepcopy(formats[style]))
            formats[-1].attrib.update({"fillId": str(len(fills) - 1), "applyFill": "1"})
            for group in (fills, formats):
                group.set("count", str(len(group)))
            self._made[style, colour] = len(formats) - 1
        return self._made[style, colour]


def _colour(sheet: Any, cells: Mapping[str, Annotation], styles: _Styles) -> None:
    for cell in sheet.iterfind("{*}sheetData/{*}row/{*}c"):
        if mark := cells.get(cell.get("r")):
            cell.set("s", str(styles.filled(int(cell.get("s", 0)), mark.colour)))
            row = cell.getparent()
            for hiding in ("hidden", *(["ht", "customHeight"] if float(row.get("ht", 1)) == 0 else [])):
                row.attrib.pop(hiding, None)


def _comment(package: Package, sheet: str, cells: Mapping[str, Annotation], block: int) -> None:
    part = next(iter(package.linked(sheet, "comments").values()), None)
    if part is None:
        empty = f'<comments xmlns="{_MAIN}"><authors/><commentList/></comments>'
        _, part = package.add(sheet, "comments", "xl/comments{}.xml", f"{_OFFICE}.spreadsheetml.comments+xml", empty)
    authors, comments = (package.tree(part).find(f"{{*}}{tag}") for tag in ("authors", "commentList"))
    child(authors, "author").text = "postproc"
    own = {comment.get("ref"): comment.find("{*}text") for comment in comments}
    for address, mark in cells.items():
        text = own.get(address)
        if text is None:
            text = child(child(comments, "comment", ref=address, authorId=len(authors) - 1), "text")
        for plain in text.findall("{*}t"):
            child(text, "r").append(plain)
        gap, run = "\n\n" * bool(len(text)), child(text, "r")
        text.insert(len(text.findall("{*}r")) - 1, run)  # before any phonetic settings
        words = child(run, "t")
        words.text = gap + mark.text
        words.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    _draw(package, sheet, [address for address in cells if address not in own], block)


def _draw(package: Package, sheet: str, addresses: list[str], block: int) -> None:
    """Excel shows a comment only if the sheet's legacy drawing has a box for it."""
    root = package.tree(sheet)
    link = root.find("{*}legacyDrawing")
    if link is None:
        name, empty = "xl/drawings/vmlDrawing{}.vml", _DRAWING.format(block=block)
        link_id, part = package.add(sheet, "vmlDrawing", name, f"{_OFFICE}.vmlDrawing", empty)
        later = [one for one in root.iterchildren("{*}*") if etree.QName(one).localname in (*_AFTER_DRAWING, "extLst")]
        later += [one for one in root.iterfind("{*}AlternateContent") if one.find(".//{*}controls") is not None]
        link = child(root, "legacyDrawing")
        link.set(f"{{{RELATIONS}}}id", link_id)
        root.insert(min(map(root.index, (*later, link))), link)
    else:
        part = package.linked(sheet, "vmlDrawing")[link.get(f"{{{RELATIONS}}}id")]
    # Excel's own drawings are not always well-formed XML, so this one is edited as text.
    drawing = package.read(part)
    first = max(map(int, re.findall(rb"_x0000_s(\d+)", drawing)), default=block * _BLOCK) + 1
    shapes = "".join(
        _SHAPE.format(number=number, row=row - 1, column=column - 1, left=column, right=column + 6, bottom=row + 9)
        for number, (row, column) in enumerate(map(coordinate_to_tuple, addresses), first)
    )
    body, end, tail = drawing.rpartition(b"</xml>")
    package.write(part, body + shapes.encode() + end + tail)


def _sign(package: Package) -> None:
    """So that the copy is passed over when its folder is given as an input."""
    part = next(iter(package.linked("", "custom-properties").values()), None)
    if part is None:
        empty = f'<Properties xmlns="{_SCHEMAS}/custom-properties"/>'
        _, part = package.add("", "custom-properties", "docProps/custom.xml", f"{_OFFICE}.custom-properties+xml", empty)
    properties = package.tree(part)
    if all(one.get("name") != MARKER for one in properties):
        number = max((int(one.get("pid", 1)) for one in properties), default=1) + 1
        entry = child(properties, "property", fmtid=_PROPERTY_SET, pid=number)
        entry.set("name", MARKER)
        types = f"{_SCHEMAS}/docPropsVTypes"
        etree.SubElement(entry, f"{{{types}}}lpwstr", nsmap={"vt": types}).text = "report"
