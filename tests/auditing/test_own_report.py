"""The product's own workbook is a valid submission, and any cell overwritten in it is found."""

from dataclasses import replace

import openpyxl
import pytest

import postproc
from postproc.auditing.read.files import open_book
from postproc.auditing.understand.screening import Screening
from postproc.auditing.verify.own_workbook import changed_cells, record_of
from tests.support.audits import PROJECT, found, only_error, project, results
from tests.support.sheets import save


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    export = results(folder)
    result = postproc.check(export, PROJECT)
    return export, {language: save(folder, result.workbook(language), f"{language}.xlsx") for language in ("tr", "en")}


@pytest.mark.parametrize("language", ["tr", "en"])
def test_it_audits_clean_with_and_without_the_exports(run, language):
    export, books = run
    for inputs, settings in (([], None), ([export], None), ([export], PROJECT)):
        result = postproc.audit(books[language], inputs, settings)
        assert (result.exit_code, result.to_dict()["findings"]) == (0, [])


def test_every_number_and_formula_is_watched(run):
    book = open_book(run[1]["tr"], Screening(None))
    kept, sheets = record_of(book), {sheet.name: sheet for sheet in book.sheets}
    watched = [one for one in kept.cells if one.formula or isinstance(one.value, float)]
    in_file = {cell for sheet in book.sheets[:-3] for cell in sheet.cells.values() if cell.formula}
    assert len(in_file) == sum(bool(one.formula) for one in watched) > 100
    for one in watched:
        cells, place = sheets[one.sheet].cells, (one.row, one.column)
        cells[place] = replace(cells[place], formula=None, value=one.value if one.formula else one.value * 1.001 + 1e-9)
    assert len(changed_cells(book, kept, True)) == len(watched)


@pytest.mark.parametrize("is_formula", [True, False])
def test_one_cell_overwritten_by_a_script_is_one_finding(run, tmp_path, is_formula):
    cells = record_of(open_book(run[1]["en"], Screening(None))).cells
    target = [
        one
        for one in cells
        if one.check == "drift" and isinstance(one.value, float) and bool(one.formula) == is_formula
    ][-1]
    workbook = openpyxl.load_workbook(run[1]["en"])
    cell = workbook[target.sheet].cell(target.row + 1, target.column + 1, 0.0001)
    workbook.save(tmp_path / "edited.xlsx")
    finding = only_error(postproc.audit(tmp_path / "edited.xlsx").to_dict())
    assert (finding["cause"], finding["check"], finding["cells"]) == (
        "cell_overwritten",
        "drift",
        [f"{target.sheet}!{cell.coordinate}"],
    )


def test_it_is_held_against_the_reviewers_project_and_exports(run, tmp_path):
    book = run[1]["tr"]
    assert found(postproc.audit(book, project=project(R=7)).to_dict()) == [("drift", "parameter_differs")]
    assert ("drift", "differs_from_export") in found(
        postproc.audit(book, results(tmp_path, worse=1.1), PROJECT).to_dict()
    )
    assert found(postproc.audit(book, project=project(infill="separated")).to_dict()) == [("drift", "wrong_infill")]
    assert postproc.audit(book, results(tmp_path, worse=1.1)).exit_code == 3
