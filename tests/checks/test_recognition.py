import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from postproc.importers.inputs import read_inputs
from postproc.normalisers import normalise
from postproc.study.cases.recognition import recognise_cases
from tests.support.exports import NAMES, etabs, pick, project, sheet, sound, story_table

COMPUTED = Path(__file__).parents[2] / "fixtures" / "computed"
BOTH = {"x": {"static": {"EX", "EXP"}}, "y": {"static": {"EY", "EYP"}}}


def as_sets(cases):
    return {way: {role: set(names) for role, names in roles.items() if names} for way, roles in cases.items() if roles}


def recognised(model):
    found = recognise_cases(model)
    assert found.problem is None
    return as_sets(found.cases.model_dump(exclude={"modal"}))


def with_case(name, shears, case_type="LinStatic", vertical=0, sheets=None):
    sheets = sheets or etabs()
    rows = [(story, name, case_type, "Bottom", -shear, 0) for story, shear in zip(NAMES[1:], shears, strict=True)]
    reaction = (name, case_type, -shears[0], 0, vertical)
    return sheets | {"forces": sheets["forces"].plus(*rows), "reactions": sheets["reactions"].plus(reaction)}


@pytest.mark.parametrize("disguised", [False, True])
@pytest.mark.parametrize("name", ["etabs-frame8", "etabs-school6", "etabs-tower16", "sap-frame8", "sap-school6"])
def test_the_computed_buildings_give_their_projects_cases_whatever_they_are_called(name, disguised):
    wanted = tomllib.loads((COMPUTED / name / "project.toml").read_text("utf-8"))["cases"]
    listed = [(role, case) for roles in wanted.values() for role, names in roles.items() for case in names]
    words = {"static": "Yük", "spectrum": "Spektrum", "history": "Kayıt"}
    alias = {case: f"{words[role]} {n}" if disguised else case for n, (role, case) in enumerate(listed, 1)}
    tables = read_inputs(list((COMPUTED / name).glob("export.*"))).tables
    for index, table in enumerate(tables):
        names = {
            one: [alias.get(text, text) for text in table.texts(one)] for one in ("case", "pattern") if one in table
        }
        tables[index] = replace(table, columns=table.columns | names)
    assert recognised(normalise(tables, project())) == {
        way: {role: {alias[case] for case in names} for role, names in roles.items()} for way, roles in wanted.items()
    }


def test_the_direction_is_that_of_the_base_shear_not_of_the_name():
    swap = {"EX": "EY", "EY": "EX"}
    sheets = {
        title: one.changed(lambda row: {"OutputCase": swap.get(row["OutputCase"], row["OutputCase"])})
        if "OutputCase" in one.headers
        else one
        for title, one in etabs().items()
    }
    assert recognised(sound(sheets)) == {"x": {"static": {"EY", "EXP"}}, "y": {"static": {"EX", "EYP"}}}


@pytest.mark.parametrize(
    "case",
    [
        ("Rüzgar X", (190, 150, 80)),
        ("WX", (190, 110, 37)),
        ("Zati", (0, 0, 0), "LinStatic", 2800),
        ("Yük 9", (0.01, 0, 0), "LinStatic", 2800),
        ("G+Q+EX", (190, 150, 80), "LinStatic", 2800),
        ("EX+", (190, 150, 80), "Combination"),
        ("RSZ", (9, 5, 3), "LinRespSpec", 400),
    ],
)
def test_wind_gravity_and_combinations_are_never_earthquakes(case):
    assert recognised(sound(with_case(*case))) == BOTH


def test_a_definition_outweighs_the_name_and_the_shape():
    patterns = sheet("Load Pattern Definitions", "Name Type", [("Deprem 9", "Wind")])
    assert recognised(sound(with_case("Deprem 9", (190, 150, 80)) | {"patterns": patterns})) == BOTH


@pytest.mark.parametrize(("name", "shears"), [("Yük 9", (190, 110, 37)), ("EX_drift", (95, 75, 40))])
def test_an_unknown_lateral_load_or_a_second_load_level_stops_it(name, shears):
    found = recognise_cases(sound(with_case(name, shears)))
    assert (found.problem.code, set(found.candidates)) == ("cases_doubtful", {"EX", "EXP", "EY", "EYP", name})
    assert all(name in found.problem.text(language) for language in ("tr", "en"))


def test_without_shears_the_motion_tells_the_direction():
    assert recognised(sound(pick(etabs(), "stories", "joints"))) == BOTH


def test_no_earthquake_at_all_is_said():
    drifts = etabs()["drifts"].where(lambda row: row["OutputCase"] == "EX").changed({"OutputCase": "Dead"})
    assert recognise_cases(sound([etabs()["stories"], drifts])).problem.code == "no_seismic_case"


def test_a_story_tables_cases_all_count():
    table = story_table().changed({"case": "Rüzgar?", "shear": 1}, case="EXP")
    assert recognised(sound([table]))["x"] == {"static": {"EX", "Rüzgar?"}}
