"""The fast reader gives what the general one gives, or leaves the sheet to it."""

import datetime

import numpy as np
import pytest

from postproc.importers import delimited as text_reader
from postproc.importers import large_sheet, large_text, workbook
from tests.support.sheets import DRIFTS, delimited, read, refusal, save, xlsx

HEAD = [
    ["TABLE:  Joint Displacements"],
    ["Story", "Label", "Unique Name", "Output Case", "Step Type", "Step Number", "Ux", "Uy", "Rz"],
    ["", "", "", "", "", "", "mm", "mm", "rad"],
]
STEPS = [("EX", "", ""), ("Şekil & <1>", "Mode", 1), ("Şekil & <1>", "Mode", 2)]
BODY = [
    [f"Kat {story}", 9 - joint, str(story * 10 + joint), *step, story / 7 - joint, 1e-9 * joint, story]
    for story in range(12)
    for joint in range(4)
    for step in STEPS
]


def changed(column, value, rows=(100,)):
    return HEAD + [
        [value if n in rows and c == column else cell for c, cell in enumerate(row)] for n, row in enumerate(BODY)
    ]


TIDY = {
    "as exported": HEAD + BODY,
    "no title": HEAD[1:] + BODY,
    "no title or units": [HEAD[1], *BODY],
    "blank unit row": [*HEAD[:2], [], *BODY],
    "helper column first": [["own", *HEAD[1]], *(["", *row] for row in BODY)],
    "blank cell": changed(6, ""),
    "blank column": changed(5, "", range(len(BODY))),
    "steps only at the end": changed(4, "", range(100)),
    "numbers as text": HEAD + [[str(cell) for cell in row] for row in BODY],
    "blank row": [*HEAD, *BODY[:70], [], *BODY[70:]],
    "None for blank": changed(5, "None", range(len(BODY))),
    "total": [*HEAD, *BODY, ["Toplam", "", "", "", "", "", 5]],
    "unnamed total": [*HEAD, *BODY, ["", "", "", "", "", "", 5]],
    "text among numbers": changed(6, "1,5"),
    "truth value": changed(6, True),
    "mixed labels": changed(1, "~1"),
    "not available": changed(6, "#N/A"),
    "None among numbers": changed(5, "None", range(0, len(BODY), 3)),
    "formula beside": HEAD + [[*row, "=G4", "ok"] for row in BODY],
    "own columns": [*HEAD[:1], [*HEAD[1], "Kontrol"], HEAD[2], *([*row, "UYGUN", *[""] * 20, 1] for row in BODY)],
    "note above": [["Proje"], [], *HEAD, *BODY],
    "names like numbers": HEAD + [[f"+0{row[0][4:]}.00", *row[1:]] for row in BODY],
}
UNTIDY = {
    "date": changed(6, datetime.date(2026, 1, 1)),
    "headers again": [*HEAD, *BODY[:70], HEAD[1], *BODY[70:]],
    "table beside, lower down": HEAD
    + [[*row, "", *(DRIFTS[n - 90] if 90 < n < 96 else [])] for n, row in enumerate(BODY)],
    "table beneath": HEAD + BODY + DRIFTS,
    "other table beneath": [*HEAD, *BODY, ["TABLE:  Notes"], ["a", "", "", "b"]],
    "table beside": HEAD + [row + (["", *DRIFTS[n]] if n < len(DRIFTS) else []) for n, row in enumerate(BODY)],
}


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(large_sheet, "PIECE_BYTES", 6000)
    monkeypatch.setattr(large_text, "BLOCK_LETTERS", 900)
    return lambda: monkeypatch.setattr(workbook, "LARGE_SHEET_BYTES", 0)


def contents(table):
    cells = {
        name: (table.labels(name)[1], table.texts(name), np.nan_to_num(table.numbers(name), nan=-1).tolist())
        for name in table.columns
    }
    return table.layout, table.title, table.sheet, table.rows.tolist(), table.headers, table.units, cells


@pytest.mark.parametrize("name", [*TIDY, *UNTIDY])
def test_both_readers_give_the_same_tables(tmp_path, small_pieces, name):
    content = xlsx((TIDY | UNTIDY)[name])
    general = list(map(contents, read(tmp_path, content)))
    small_pieces()
    assert list(map(contents, read(tmp_path, content))) == general
    assert name == "headers again" or len(general[0][3]) == len(BODY)
    assert (large_sheet.read_large_sheet(workbook.open_package(content, "a"), "Sayfa1") is not None) == (name in TIDY)


@pytest.mark.parametrize("name", [*TIDY, *UNTIDY])
@pytest.mark.parametrize("marks", [",.", ";,", ",,"])
def test_both_readers_of_text_give_the_same_tables(tmp_path, small_pieces, monkeypatch, name, marks):
    rows = [*DRIFTS, *(TIDY | UNTIDY)[name]] if "title" not in name and "first" not in name else TIDY[name]
    width = max(map(len, rows))
    text = delimited([row and [*row, *[""] * (width - len(row))] for row in rows], *marks)
    general = list(map(contents, read(tmp_path, text)))
    monkeypatch.setattr(text_reader, "LARGE_TEXT_LETTERS", 1000)
    lengths, read_whole = [], text_reader.find_tables
    monkeypatch.setattr(
        text_reader, "find_tables", lambda grid, *more: lengths.append(len(grid)) or read_whole(grid, *more)
    )
    assert list(map(contents, read(tmp_path, text))) == general
    assert name not in TIDY or max(lengths, default=0) < len(BODY)


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda text: text[:-30], "cut_off_row"),
        (lambda text: text.replace("Kat 9,9,90", "Kat 9,9,9,0"), "shifted_row"),
        (lambda text: text.replace("Kat 9,9,90", 'Kat 9,9,"90', 1), "damaged_text"),
        (lambda text: text.replace("Kat 9,9,90", ",9,90"), "blank_cell"),
    ],
)
def test_the_guards_hold_for_a_long_text(tmp_path, small_pieces, monkeypatch, spoil, code):
    monkeypatch.setattr(text_reader, "LARGE_TEXT_LETTERS", 1000)
    error = refusal(save(tmp_path, spoil(delimited(HEAD + BODY))))
    assert (error.code, error.origin.row) == (code, 147 if code == "cut_off_row" else 112)


def test_a_merged_cell_is_filled_down_by_either(tmp_path, small_pieces):
    small_pieces()
    (table,) = read(tmp_path, xlsx(HEAD + BODY, edit=lambda sheet: sheet.merge_range("D4:D6", "EY")))
    assert table.texts("case")[:4] == ["EY", "EY", "EY", "EX"]


@pytest.mark.parametrize(
    ("cell", "value", "code"),
    [
        ("XFD100", 1, "too_wide"),
        ("A1048576", 1, "stray_cell"),
        ("G100", "=G99", "uncomputed_formula"),
        ("A99", " ", "blank_cell"),
    ],
)
def test_the_guards_hold_for_a_large_sheet(tmp_path, small_pieces, cell, value, code):
    small_pieces()
    assert refusal(save(tmp_path, xlsx(HEAD + BODY, edit=lambda sheet: sheet.write(cell, value)))).code == code
