"""The fast reader gives what the general one gives, or leaves the sheet to it."""

import datetime

import numpy as np
import pytest

from postproc.importers import large_sheet, workbook
from tests.support.sheets import DRIFTS, read, refusal, save, xlsx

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
}
UNTIDY = {
    "text among numbers": changed(6, "1,5"),
    "date": changed(6, datetime.date(2026, 1, 1)),
    "truth value": changed(6, True),
    "mixed labels": changed(1, "~1"),
    "not available": changed(6, "#N/A"),
    "None among numbers": changed(5, "None", range(0, len(BODY), 3)),
    "table beneath": HEAD + BODY + DRIFTS,
    "other table beneath": [*HEAD, *BODY, ["TABLE:  Notes"], ["a", "", "", "b"]],
    "table beside": HEAD + [row + (["", *DRIFTS[n]] if n < len(DRIFTS) else []) for n, row in enumerate(BODY)],
    "formula beside": HEAD + [[*row, "=G4"] for row in BODY],
    "note above": [["Proje"], *HEAD, *BODY],
}


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(large_sheet, "PIECE_BYTES", 6000)
    monkeypatch.setattr(large_sheet, "SHARED_RATIO", 0)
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
    assert len(general[0][3]) == len(BODY)
    assert (large_sheet.read_large_sheet(workbook.open_package(content, "a"), "Sayfa1") is not None) == (name in TIDY)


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
