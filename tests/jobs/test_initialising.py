import shutil
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

import postproc
from postproc.cli.app import app
from postproc.project.loading import load_project

COMPUTED = Path(__file__).parents[2] / "fixtures" / "computed"
FRAME = COMPUTED / "etabs-frame8"
TWO_LEVELS_OF_LOAD = """TABLE:  Story Definitions
Name,Height
,m
Story1,3

TABLE:  Story Forces
Story,Output Case,Case Type,Location,VX,VY
,,,,kN,kN
Story1,EX,LinStatic,Bottom,100,0
Story1,EX DD3,LinStatic,Bottom,45,0
Story1,EY,LinStatic,Bottom,0,100
"""


def run_init(*arguments):
    return CliRunner().invoke(app, ["init", *map(str, arguments), "--lang", "en"])


def test_the_cases_are_told_but_not_frozen_and_no_engineering_value_is_filled_in():
    draft = postproc.init(FRAME / "export.xlsx")
    data = draft.to_dict()
    assert data["building"] == {} and "site" not in data and "cases" not in data
    assert "recognised as the earthquake cases: EX, EXN, EXP, EY" in draft.toml("en")
    assert {"site.soil", "site.dd3.s1", "building.system"} <= set(draft.blanks())
    assert postproc.check(FRAME / "export.xlsx", data).verdict == "incomplete"


def test_doubtful_cases_are_listed_and_none_is_chosen(tmp_path):
    (tmp_path / "export.csv").write_text(TWO_LEVELS_OF_LOAD)
    text = postproc.init(tmp_path).toml("en")
    assert "Candidates: EX, EX DD3, EY." in text
    assert tomllib.loads(text)["cases"] == {"x": {}, "y": {}}


@pytest.mark.parametrize("name", ["project.toml", "project.xlsx"])
def test_the_file_is_written_once_and_never_replaced(tmp_path, name):
    shutil.copy(FRAME / "export.xlsx", tmp_path)
    options = [] if name.endswith("toml") else ["-o", tmp_path / name]
    first = run_init(tmp_path, *options)
    assert first.exit_code == 0 and "building.importance" in first.output
    assert load_project(tmp_path / name).code == "TBEC-2018"
    (tmp_path / name).write_text("mine")
    second = run_init(tmp_path, *options)
    assert second.exit_code == 2 and "already there" in second.output
    assert (tmp_path / name).read_text() == "mine"


def test_a_project_among_the_inputs_becomes_a_form(tmp_path):
    folder = COMPUTED / "etabs-hall7-2007"
    assert run_init(folder, "-o", tmp_path / "form.xlsx").exit_code == 0
    assert load_project(tmp_path / "form.xlsx").model_dump() == load_project(folder / "project.toml").model_dump()


def test_the_audit_section_is_kept_in_toml(tmp_path):
    mapping = '\n[audit.parameters]\nR = "Veri!C4"\n[[audit.tables]]\nsheet = "Öteleme"\ncolumns = { C = "height" }\n'
    (tmp_path / "project.toml").write_text((FRAME / "project.toml").read_text("utf-8") + mapping, "utf-8")
    assert tomllib.loads(postproc.init(tmp_path).toml())["audit"] == tomllib.loads(mapping)["audit"]


@pytest.mark.parametrize("name", ["project.docx", "project.toml"])
def test_nothing_is_written_for_a_wrong_ending_or_an_empty_folder(tmp_path, name):
    assert run_init(FRAME if name.endswith("docx") else tmp_path, "-o", tmp_path / name).exit_code == 2
    assert list(tmp_path.iterdir()) == []
