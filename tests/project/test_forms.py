"""The TOML file and the Excel form hold a project whole, and still do after a spreadsheet program saved them."""

import io
import re
import runpy
import subprocess
import tomllib
from pathlib import Path

import openpyxl
import pytest

from postproc.core.errors import InputError
from postproc.core.messages import LANGUAGES
from postproc.jobs.initialising import Draft, field_groups
from postproc.project.entries import flatten
from postproc.project.fields import field_at
from postproc.project.filling import Filling
from postproc.project.loading import find_project, load_project
from postproc.project.schema import blank_project
from postproc.project.validation import ProjectError, validate_project
from tests.support.libreoffice import SOFFICE, needs_libreoffice

ROOT = Path(__file__).parents[2]
STORED = ROOT / "fixtures" / "format1"
DATA = tomllib.loads((STORED / "project.toml").read_text("utf-8"))
WHOLE = validate_project(DATA).model_dump()
# With the keys that the first release did not have.
EVERY_KEY = DATA | {
    "building": DATA["building"] | {"foundation": 1, "appendages": 1, "n": 0.3},
    "cases": DATA["cases"] | {"ignore": ["EX eski", "EY; 2"]},
    "options": DATA["options"] | {"confirmed": ["dbi", "stiffness"]},
    "walls": {
        "coupled": [["P1", "P2"], ["P+3", "4"]],
        "edges": {"x": [["P1"], ["P5", "P6"]]},
        "supports": {"W1": ["12", "13"], "Çapraz 2": ["7"]},
        "share": {"x": 0.55, "y": 0.62},
    },
    "areas": {name: [0, 12.4, 9.125] for name in ("columns", "walls_x", "walls_y", "infill_x", "infill_y")},
    "joint": {"gap_mm": {"x": 100}, "aligned": True, "neighbour_height": 12.5, "neighbour_u_mm": {"y": [1.5, 3]}},
}
DRAFT = Draft(Filling(flatten(EVERY_KEY)))


def edited(folder, edit, source=STORED / "project.xlsx"):
    """The form as another program saves it, after `edit(book, cell)`; `cell(key)` is a key's value cell."""
    book = openpyxl.load_workbook(source)
    edit(book, lambda key: next(row[1] for row in book.worksheets[0].iter_rows() if row[4].value == key))
    book.save(folder / "form.xlsx")
    return folder / "form.xlsx"


def test_the_written_project_uses_every_field():
    used = {field_at(key).key for key in flatten(EVERY_KEY)}
    assert used == {field.key for group in field_groups() for field in group.fields}


@pytest.mark.parametrize("name", ["project.toml", "project.xlsx"])
def test_format_1_opens_whole(name):
    project = load_project(STORED / name)
    assert project.model_dump() == WHOLE
    assert (project.building.R.y, project.cases.x.static[2], project.elements[1].mass_kg) == (4.8, "EX -0,05", 1.125)


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_is_written_is_read_back(tmp_path, language):
    (tmp_path / "a.toml").write_text(DRAFT.toml(language), "utf-8")
    (tmp_path / "b.xlsx").write_bytes(DRAFT.form(language))
    for name in ("a.toml", "b.xlsx"):
        assert load_project(tmp_path / name).model_dump() == validate_project(EVERY_KEY).model_dump()


@pytest.mark.parametrize("name", [f"project-{language}.{end}" for language in LANGUAGES for end in ("toml", "xlsx")])
def test_a_blank_form_asks_for_the_code(name):
    with pytest.raises(ProjectError) as caught:
        load_project(ROOT / "templates" / name)
    assert list(caught.value.faults) == ["code"]


def test_a_blank_form_holds_no_engineering_value(tmp_path):
    def edit(book, cell):
        cell("code").value = "TBDY 2018"

    path = edited(tmp_path, edit, ROOT / "templates" / "project-tr.xlsx")
    assert load_project(path).model_dump() == blank_project().model_dump()


@needs_libreoffice
def test_the_form_survives_libreoffice(tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path, STORED / "project.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    assert load_project(find_project([tmp_path])).model_dump() == WHOLE


def test_the_form_survives_new_rows_and_names_and_lost_properties(tmp_path):
    def edit(book, cell):
        book.custom_doc_props.props.clear()
        cell("building.importance").value = " 1,2 "
        cell("building.infill").value = "ESNEK DERZLE AYRILMIŞ"
        cell("building.irregularities").value = "a2, B3"
        cell("stories.elevations").value = "3,5; 6,5"
        cell("cases.y.history").value = 3
        for sheet in book.worksheets[:2]:
            sheet.title += " (2)"
            sheet.insert_rows(7, 2)
            sheet.insert_rows(1)

    path = edited(tmp_path, edit)
    assert find_project([tmp_path]) == path
    assert load_project(path).model_dump() == WHOLE


@pytest.mark.parametrize(
    ("edit", "code"),
    [
        (lambda book, cell: setattr(cell("building.basements"), "value", "=1+1"), "form_uncomputed"),
        (lambda book, cell: setattr(cell("building.basements"), "value", "#REF!"), "not_integer"),
        (lambda book, cell: setattr(cell("building.D").offset(0, 3), "value", "building.R"), "form_repeats"),
        (lambda book, cell: book.worksheets[0].delete_cols(5), "form_altered"),
        (lambda book, cell: book.worksheets[1].delete_rows(1), "form_altered"),
    ],
)
def test_a_damaged_form_is_refused_not_read_in_part(tmp_path, edit, code):
    with pytest.raises(InputError) as caught:
        load_project(edited(tmp_path, edit))
    assert caught.value.code == code


def test_an_export_is_no_form():
    with pytest.raises(InputError, match="not a project file"):
        load_project(ROOT / "fixtures" / "computed" / "etabs-frame8" / "export.xlsx")


def test_the_form_has_drop_down_lists_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(DRAFT.form("en")))
    sheet = book["Project"]
    address = next(row[1].coordinate for row in sheet.iter_rows() if row[4].value == "building.material")
    rule = next(rule for rule in sheet.data_validations.dataValidation if address in rule.sqref)
    listed = book["Lists"][rule.formula1.partition("!")[2].replace("$", "")]
    assert [row[0].value for row in listed] == ["Concrete", "Steel", "Composite"]
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def test_the_reference_and_the_blank_forms_are_current():
    def meaning(path, content):
        if path.suffix != ".xlsx":
            return content.decode().splitlines()
        # Not the XML, since releases of XlsxWriter round a row's height differently.
        return [
            (sheet.title, list(sheet.values), sheet.data_validations.dataValidation)
            for sheet in openpyxl.load_workbook(io.BytesIO(content))
        ]

    for path, content in runpy.run_path(str(ROOT / "scripts" / "project_files.py"))["generated"]().items():
        assert meaning(path, path.read_bytes()) == meaning(path, content), "run scripts/project_files.py"


def test_the_example_in_the_reference_is_a_project():
    example = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "project-file.md").read_text("utf-8"), re.DOTALL)[1]
    assert validate_project(tomllib.loads(example)).building.R.y == 6.4
