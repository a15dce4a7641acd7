from dataclasses import replace

import pytest
from pytest import approx

from postproc.core.tracing import Origin, origin_of
from tests.support.exports import HEIGHTS, MASSES, NAMES, etabs, model_of, pick, refusal, sheet, sound, warnings


def renamed(sheets, names):
    def rename(one):
        key = next((header for header in ("Name", "Story") if header in one.headers), None)
        return one.changed(lambda row: {key: names.get(row[key], row[key])}) if key else one

    return {title: rename(one) for title, one in sheets.items()}


def without_story(sheets, name):
    return {
        title: one.where(lambda row: name not in (row.get("Name"), row.get("Story"))) for title, one in sheets.items()
    }


WORDS = {"Story1": "Giriş", "Story2": "Asma", "Story3": "Teras"}


def test_stories_run_upwards_without_the_base_and_remember_their_rows():
    stories = sound(etabs()).stories
    assert [(one.level, one.name, one.height) for one in stories] == list(
        zip((1, 2, 3), NAMES[1:], HEIGHTS, strict=True)
    )
    assert [one.mass for one in stories] == approx(MASSES)
    assert origin_of(stories[0].height) == Origin("0.csv", None, 6)


def test_heights_come_from_z_without_the_story_table():
    model = sound(pick(etabs(), "drifts", "masses"))
    assert [one.height for one in model.stories] == approx(HEIGHTS)
    assert warnings(model) == ["base_at_zero"]


def test_base_reactions_give_the_base_elevation():
    reactions = sheet("Base Reactions", "OutputCase FX:kN FY:kN Z:m", [("EX", -190, 0, -1.0)])
    assert sound([etabs()["drifts"], reactions]).stories[0].height == 5


def test_story_data_of_2016_has_a_base_row_of_any_name():
    rows = [("Story3", 3000, 10000), ("Story2", 3000, 7000), ("Story1", 4000, 4000), ("GFL", 0, 0)]
    sheets = renamed(etabs(), {"Base": "GFL"}) | {"stories": sheet("Story Data", "Name Height:mm Elevation:mm", rows)}
    assert [one.elevation for one in sound(sheets).stories] == approx([4, 7, 10])


@pytest.mark.parametrize("tables", [("stories", "masses", "averages"), ("stories", "joints")])
def test_an_unlisted_base_is_told_by_its_small_mass_or_by_standing_still(tables):
    assert len(sound(renamed(pick(etabs(), *tables), {"Base": "P1-1"})).stories) == 3


@pytest.mark.parametrize("name", NAMES[1:])
@pytest.mark.parametrize("other", ["drifts", "joints", "masses"])
def test_a_story_lost_from_the_story_table_is_not_taken_for_the_base(name, other):
    sheets = etabs()
    lost = [sheets["stories"].without(Name=name), sheets[other].without(Story="Base")]
    assert refusal(lost) == "unknown_story"


@pytest.mark.parametrize(
    ("name", "tables", "code"),
    [
        ("Story2", ("stories", "drifts"), "elevations_differ"),
        ("Story1", ("stories", "drifts"), "story_number_skipped"),
        ("Story2", ("stories", "joints"), "story_number_skipped"),
        ("Story2", ("drifts",), "story_number_skipped_z"),
    ],
)
def test_a_story_lost_from_every_table_is_noticed(name, tables, code):
    assert refusal(without_story(pick(etabs(), *tables), name)) == code


def test_elevations_clear_a_skipped_story_number():
    assert len(sound(renamed(etabs(), {"Story3": "Story4"})).stories) == 3


@pytest.mark.parametrize("evidence", [("drifts",), ("joints",), ("joints", "forces")])
def test_a_story_table_sorted_by_name_is_put_back_in_order(evidence):
    sheets = renamed(pick(etabs(), "stories", *evidence), WORDS)
    sheets["stories"] = replace(sheets["stories"], rows=sorted(sheets["stories"].rows, key=lambda row: row["Name"]))
    assert [one.name for one in sound(sheets).stories] == list(WORDS.values())


def test_shears_alone_never_reorder_the_stories():
    sheets = renamed(pick(etabs(), "stories", "forces"), WORDS)
    sheets["stories"] = replace(sheets["stories"], rows=sorted(sheets["stories"].rows, key=lambda row: row["Name"]))
    assert refusal(sheets) == "story_order"


def test_a_shear_that_falls_through_a_basement_keeps_the_order():
    sheets = renamed(pick(etabs(), "stories", "forces"), WORDS)
    sheets["forces"] = sheets["forces"].changed(lambda row: {"VX": row["VX"] / 3, "VY": row["VY"] / 3}, Story="Giriş")
    assert [one.name for one in sound(sheets).stories] == list(WORDS.values())


def test_an_order_on_which_the_results_disagree_is_refused():
    sheets = renamed(pick(etabs(), "stories", "joints", "forces"), WORDS)
    sheets["stories"] = replace(sheets["stories"], rows=sheets["stories"].rows[::-1])
    sheets["forces"] = sheets["forces"].changed({"VX": -500}, Story="Teras")
    assert refusal(sheets) == "story_order"


@pytest.mark.parametrize(("typed", "stored"), [("+7.00", "7"), ("1-2", "2026-02-01"), ("Kat İki", "KAT IKI")])
def test_a_name_that_excel_retyped_is_matched(typed, stored):
    sheets = renamed(etabs(), {"Story2": typed})
    sheets["masses"] = sheets["masses"].changed({"Story": stored}, Story=typed)
    story = sound(sheets).stories[1]
    assert (story.name, story.mass) == (typed, approx(100))


def test_a_massless_top_without_results_is_left_out():
    sheets = etabs()
    sheets["stories"] = replace(
        sheets["stories"], rows=({"Tower": "T1", "Name": "Roof", "Height": 6}, *sheets["stories"].rows)
    )
    assert refusal(sheets) == "mass_row_missing"
    model = sound(sheets | {"masses": sheets["masses"].plus(("Roof", 0, 0))})
    assert (len(model.stories), warnings(model)) == (3, ["top_story_dropped"])
    assert len(sound(sheets | {"masses": sheets["masses"].plus(("Roof", 5e3, 5e3))}).stories) == 4


def test_semi_rigid_diaphragms_give_no_mass_rather_than_zero():
    rows = [("Story3", "D1", 0, 0), ("Story2", "D1", 1e5, 1e5), ("Story1", "D1", 1e5, 1e5)]
    masses = sheet("Mass Summary by Diaphragm", "Story Diaphragm MassX:kg MassY:kg", rows)
    model = sound(etabs() | {"masses": masses})
    assert [one.mass for one in model.stories] == [approx(100), approx(100), None]


def test_point_masses_of_version_9_are_added_up_without_their_totals():
    rows = [(name, point, mass, mass) for name in NAMES[1:] for point, mass in ((1, 30), (2, 20), ("All", 50))]
    masses = sheet("Assembled Point Masses", "Story Point UX:t UY:t", rows)
    assert [one.mass for one in sound(etabs() | {"masses": masses}).stories] == [50, 50, 50]


@pytest.mark.parametrize(
    ("title", "changes", "cells", "code"),
    [
        ("stories", {"Height": "#N/A"}, {"Name": "Story2"}, "blank_cell"),
        ("stories", {"Height": 3000}, {"Name": "Story2"}, "story_height"),
        ("stories", {"Height": 0}, {"Name": "Story2"}, "story_height"),
        ("stories", {"Tower": "T2"}, {"Name": "Story3"}, "tower_bases_missing"),
        ("masses", {"UX": ""}, {"Story": "Story2"}, "blank_cell"),
        ("masses", {"UX": -5, "UY": -5}, {"Story": "Story2"}, "negative_mass"),
        ("modes", {"UX": ""}, {"Mode": 2}, "blank_cell"),
        ("modes", {"Mode": 4}, {"Mode": 2}, "mode_lost"),
        ("modes", {"UX": 86}, {"Mode": 2}, "mass_ratio_sum"),
        ("modes", {"Period": 0}, {"Mode": 2}, "not_positive"),
    ],
)
def test_values_that_cannot_be_meant_are_refused(title, changes, cells, code):
    sheets = pick(etabs(), "stories", "masses", "modes")
    assert refusal(sheets | {title: sheets[title].changed(changes, **cells)}) == code


def test_without_units_the_stories_are_listed_but_may_not_be_checked():
    bare = [replace(one, units={}) for one in pick(etabs(), "stories", "forces").values()]
    model = model_of(bare)
    assert ([problem.code for problem in model.problems], len(model.stories)) == (["units_missing"], 3)
    assert sound(bare, units={"force": "kip", "length": "ft"}).stories[0].height == approx(4 * 0.3048)


def test_the_projects_units_never_override_or_complete_a_tables_own():
    sheets, units = etabs(), {"force": "kip", "length": "ft"}
    assert sound(sheets, units=units).stories[0].height == 4
    half = replace(sheets["averages"], units={"MaxDrift": "m"})
    assert refusal(sheets | {"averages": half}, units=units) == "column_unit_missing"
    assert refusal(sheets | {"stories": replace(sheets["stories"], units={"Height": "arşın"})}) == "unknown_unit"


def test_currunits_is_not_the_unit_of_a_workbook():
    control = sheet("Program Control", "ProgramName CurrUnits", [("ETABS", "kip, in, F")])
    assert sound(etabs() | {"control": control}).stories[0].height == 4


@pytest.mark.parametrize(("name", "code"), [("SAFE", "other_program"), ("SAP2000", "programs_mixed")])
def test_another_programs_file_is_refused(name, code):
    assert (
        refusal(etabs() | {"control": sheet("Program Control", "ProgramName CurrUnits", [(name, "kN, m, C")])}) == code
    )


def test_several_modal_cases_must_agree_or_be_chosen_between():
    sheets = etabs()
    same = sheets["modes"].changed({"Case": "Ritz"})
    assert len(sound(sheets | {"ritz": same}).modes) == 3
    sheets["ritz"] = same.changed({"Period": 0.9}, Mode=1)
    assert refusal(sheets) == "several_modal_cases"
    assert sound(sheets, cases={"modal": "ritz"}).modes[0].period == 0.9
    assert refusal(sheets, cases={"modal": "Eigen"}) == "modal_case_absent"


def test_version_9_writes_mass_ratios_in_percent():
    rows = [(1, 0.6, 80, 0, 80), (2, 0.5, 0.5, 85, 80.5)]
    ratios = sheet("Modal Participating Mass Ratios", "Mode Period UX UY SumUX", rows)
    assert sound(etabs() | {"modes": ratios}).modes[1].mass_ratio == approx({"X": 0.005, "Y": 0.85})


def test_a_largest_drift_beneath_the_lowest_floor_is_no_lost_story():
    sheets = pick(etabs(), "stories", "drifts")
    model = sound(sheets | {"drifts": sheets["drifts"].changed({"Z": 3.2}, Story="Story1")})
    assert ([one.elevation for one in model.stories], warnings(model)) == ([4, 7, 10], ["results_beneath_floor"])
