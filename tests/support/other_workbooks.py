"""Writes small .xlsb files after [MS-XLSB], and small .ods files after OpenDocument 1.2."""

import io
import struct
import zipfile
from html import escape

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_ODS = "application/vnd.oasis.opendocument.spreadsheet"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"


class Xml(str):
    """An ods cell as it is stored."""


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _number(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _number(value >> 7)


def _record(kind, data=b""):
    return _number(kind) + _number(len(data)) + data


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(kind, targets):
    links = "".join(f'<Relationship Id="r{n}" Type="{_OFFICE}/{kind}" Target="{to}"/>' for n, to in enumerate(targets))
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'


def _binary_sheet(rows, merged, far):
    numbered = [(n, list(enumerate(row))) for n, row in enumerate(rows)] + ([(far[0], [far[1:]])] if far else [])
    last_column = max(column for _, cells in numbered for column, _ in cells)
    records = [_record(129), _record(148, struct.pack("<4I", 0, numbered[-1][0], 0, last_column)), _record(145)]
    for number, cells in numbered:
        records.append(_record(0, struct.pack("<2IH3xI", number, 0, 300, 0)))
        for column, cell in cells:
            kind, value = (1, b"") if cell == "" else (6, _text(cell)) if isinstance(cell, str) else (5, None)
            records.append(
                _record(kind, struct.pack("<2I", column, 0) + (struct.pack("<d", cell) if kind == 5 else value))
            )
    records.append(_record(146))
    if merged:
        records += [_record(177, struct.pack("<I", 1)), _record(176, struct.pack("<4I", *merged)), _record(178)]
    return b"".join([*records, _record(130)])


def xlsb(*sheets, merged=None, far=None):
    """`merged` is the first and last row and the first and last column; `far` a row, a column and a cell."""
    names = [f"worksheets/sheet{n}.bin" for n in range(len(sheets))]
    listed = (struct.pack("<2I", 0, n + 1) + _text(f"r{n}") + _text(f"Sayfa{n + 1}") for n in range(len(sheets)))
    book = [_record(131), _record(143), *(_record(156, sheet) for sheet in listed), _record(144), _record(132)]
    main = "application/vnd.ms-excel.sheet.binary.macroEnabled.main"
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
            f'<Default Extension="bin" ContentType="{main}"/></Types>',
            "_rels/.rels": _links("officeDocument", ["xl/workbook.bin"]),
            "xl/workbook.bin": b"".join(book),
            "xl/_rels/workbook.bin.rels": _links("worksheet", names),
            **{f"xl/{name}": _binary_sheet(rows, merged, far) for name, rows in zip(names, sheets, strict=True)},
        }
    )


def _ods_cell(cell):
    if isinstance(cell, Xml):
        return cell
    if cell == "":
        return "<table:table-cell/>"
    kind = 'string"' if isinstance(cell, str) else f'float" office:value="{cell}"'
    return f'<table:table-cell office:value-type="{kind}><text:p>{escape(str(cell))}</text:p></table:table-cell>'


def ods(rows, after="", manifest="", cut=None):
    """`after` is the XML of further rows."""
    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    lines = "".join(f"<table:table-row>{''.join(map(_ods_cell, row or ['']))}</table:table-row>" for row in rows)
    content = (
        f'<office:document-content {spaces} office:version="1.2"><office:body><office:spreadsheet>'
        f'<table:table table:name="Sayfa1">{lines}{after}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    entries = (
        f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{_ODS}">{manifest}</manifest:file-entry>'
    )
    listed = f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0">{entries}</manifest:manifest>'
    return zipped({"mimetype": _ODS, "content.xml": content[:cut], "META-INF/manifest.xml": listed})
