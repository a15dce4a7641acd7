""".xlsb and .ods files, and workbooks whose parts are named unusually."""

import io
import zipfile

import numpy as np
import pytest

from postproc.project.loading import find_project, load_project
from tests.support.other_workbooks import Xml, ods, xlsb, zipped
from tests.support.projects import ROOT
from tests.support.sheets import DRIFTS, assert_drifts, read_one, refusal, save, xlsx


def with_cells(**cells):
    """DRIFTS with some cells changed, each named as in Excel."""
    return [[cells.get(f"{'ABCDEFG'[c]}{r + 1}", cell) for c, cell in enumerate(row)] for r, row in enumerate(DRIFTS)]


def far_rows(rows, columns, cell):
    skipped = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell/></table:table-row>'
    blanks = f'<table:table-cell table:number-columns-repeated="{columns}"/>'
    return f"{skipped}<table:table-row>{blanks}{cell}</table:table-row>"


ONE = '<table:table-cell office:value-type="float" office:value="1"/>'


@pytest.mark.parametrize("name", ["a.xlsb", "a.ODS", "a.xlsx"])
@pytest.mark.parametrize("write", [xlsb, ods])
def test_the_content_decides(tmp_path, write, name):
    table = read_one(tmp_path, write([[], *DRIFTS]), name)
    assert_drifts(table)
    assert (table.origin(0).sheet, table.origin(0).row) == ("Sayfa1", 5)


def test_a_merged_cell_is_filled_down(tmp_path):
    merged = 'table:number-rows-spanned="3" office:value-type="string"'
    top = f"<table:table-cell {merged}><text:p>EY</text:p></table:table-cell>"
    covered = Xml("<table:covered-table-cell/>")
    files = (
        ods(with_cells(B4=Xml(top), B5=covered, B6=covered)),
        xlsb(with_cells(B4="EY", B5="", B6=""), merged=(3, 5, 1, 1)),
    )
    for content in files:
        assert read_one(tmp_path, content).texts("case") == ["EY"] * 3


def test_a_failed_formula_is_not_the_zero_stored_with_it(tmp_path):
    cell = 'table:formula="of:=1/0" office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p>'
    table = read_one(tmp_path, ods(with_cells(E5=Xml(f"<table:table-cell {cell}</table:table-cell>"))))
    np.testing.assert_array_equal(table.numbers("drift"), [0.0012, np.nan, 0.0031])


def test_cells_that_are_only_formatted_may_reach_the_sheets_end(tmp_path):
    assert_drifts(read_one(tmp_path, ods(DRIFTS, far_rows(1048000, 16383, "<table:table-cell/>"))))
    assert_drifts(read_one(tmp_path, xlsb(DRIFTS, far=(1048575, 16383, ""))))


REFUSED = {
    "stray_cell": [ods(DRIFTS, far_rows(1048000, 30, ONE)), xlsb(DRIFTS, far=(1048575, 30, 1))],
    "too_wide": [ods(DRIFTS, far_rows(1, 16000, ONE)), xlsb(DRIFTS, far=(9, 16000, 1))],
    "password": [ods(DRIFTS, manifest="<manifest:encryption-data/>")],
    "uncomputed_formula": [ods(with_cells(E5=Xml('<table:table-cell table:formula="of:=[.E4]"/>')))],
    "damaged_workbook": [
        *(content[:-200] for content in (ods(DRIFTS), xlsb(DRIFTS))),
        ods(DRIFTS, cut=-300),
        ods(DRIFTS).replace(b"0.0025", b"0.0015"),
        xlsb(DRIFTS).replace("Kat 2".encode("utf-16-le"), "Kat 9".encode("utf-16-le")),
    ],
}


@pytest.mark.parametrize("code", REFUSED)
def test_refusals_name_their_cause(tmp_path, code):
    assert {refusal(save(tmp_path, content, "a.ods")).code for content in REFUSED[code]} == {code}


def renamed(content, spell):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped({spell(name): archive.read(name) for name in archive.namelist()})


@pytest.mark.parametrize("spell", [str.upper, str.lower, str.title, lambda name: name.replace("/", "\\")])
def test_parts_are_found_however_their_names_are_spelled(tmp_path, spell):
    assert_drifts(read_one(tmp_path, renamed(xlsx(DRIFTS), spell)))
    (original,) = [path for path in (ROOT / "fixtures" / "format1").rglob("*.xlsx") if find_project(path)][:1]
    form = save(tmp_path, renamed(original.read_bytes(), spell), "form.xlsx")
    assert find_project(form) == form
    assert load_project(form).building == load_project(original).building
