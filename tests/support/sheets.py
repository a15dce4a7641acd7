"""Small files for the importers' tests."""

import csv
import io
import struct
import zipfile
import zlib

import pytest
import xlsxwriter

from postproc.core.errors import InputError
from postproc.core.messages import LANGUAGES
from postproc.importers.inputs import read_inputs

DRIFTS = [
    ["TABLE:  Story Drifts"],
    ["Story", "Output Case", "Case Type", "Direction", "Drift", "Label", "Z"],
    ["", "", "", "", "", "", "m"],
    ["Çatı", "EX", "LinStatic", "X", 0.0012, "4", 9.5],
    ["Kat 2", "EX", "LinStatic", "X", 0.0025, "4", 6.5],
    ["Kat 1", "EX", "LinStatic", "X", 0.0031, "4", 3.5],
]
STORIES = [
    ["story", "level", "height [m]", "weight [kN]", "direction", "drift_max [mm]"],
    ["Kat 3", 3, 3.0, 2100.5, "X", 2.25],
    ["Kat 2", 2, 3.0, 3200.5, "X", 4.5],
    ["Kat 1", 1, 3.5, 3300.5, "X", 6.75],
]


def xlsx(*sheets, marker=None, edit=None):
    """A workbook with a sheet for each list of rows. `edit` is given the first sheet."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
        for number, rows in enumerate(sheets, 1):
            sheet = book.add_worksheet(f"Sayfa{number}")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if marker:
            book.set_custom_property("postproc", marker)
        if edit:
            edit(book.worksheets()[0])
    return buffer.getvalue()


def delimited(rows, delimiter=",", decimal="."):
    text = io.StringIO()
    marked = [[str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=delimiter).writerows(marked)
    return text.getvalue()


def repacked(content, part, change):
    """The workbook with one of its parts changed."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return buffer.getvalue()


def save(folder, content, name=None):
    path = folder / (name or ("export.csv" if isinstance(content, str) else "export.xlsx"))
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, content, name=None):
    return read_inputs([save(folder, content, name)]).tables


def read_one(folder, content, name=None):
    (table,) = read(folder, content, name)
    return table


def refusal(path):
    """The error that reading a file and its numbers ends in, once it is known to have words in each language."""
    with pytest.raises(InputError) as caught:
        for table in read_inputs([path]).tables:
            for column in table.columns.keys() - {"story"}:
                table.numbers(column)
    assert all(caught.value.text(language) for language in LANGUAGES)
    return caught.value


def assert_drifts(table):
    assert table.layout.kind == "story_drifts"
    assert table.texts("story") == ["Çatı", "Kat 2", "Kat 1"]
    assert table.numbers("drift").tolist() == [0.0012, 0.0025, 0.0031]
    assert table.numbers("z").tolist() == [9.5, 6.5, 3.5]


def assert_stories(table):
    assert table.layout.kind == "story_table"
    assert table.texts("story") == ["Kat 3", "Kat 2", "Kat 1"]
    assert table.numbers("height").tolist() == [3.0, 3.0, 3.5]
    assert table.numbers("weight").tolist() == [2100.5, 3200.5, 3300.5]
    assert table.numbers("drift_max").tolist() == [2.25, 4.5, 6.75]


def png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0\0")) + chunk(b"IEND", b"")
