"""B1, the seismic joint, and the model's own stiffness and mass, each at its threshold."""

import importlib
import math
from dataclasses import replace

import pytest
from pytest import approx

from postproc import InputError
from postproc.assessment import CHECK_IDS
from postproc.codes import EDITIONS
from scripts import coverage_page
from scripts.make_demo import DEMO, export
from tests.support.buildings import WALLED, conditions, edited, outcome, scaled, without
from tests.support.exports import sheet
from tests.support.frames import Frame, checked
from tests.support.projects import by_level, codes, found, project, run, story_table

EXPORT = without(export(replace(DEMO, records=0)), "Story Accelerations")
SECTIONS, FRAMES = "Frame Section Property Definitions - Concrete Rectangular", "Frame Assignments - Summary"
MASS = "Mass Source Definition"


@pytest.fixture
def typed(tmp_path):
    table = story_table(tmp_path / "s.csv", shear=[700, 600, 400], drift_max=0.003, drift_avg=0.003)
    return lambda **sections: run(
        table, project(**sections | {"building": {"periods": 0.3} | sections.get("building", {})})
    )


@pytest.mark.parametrize(
    ("lowest", "status", "factor"),
    [(8, "pass", 1), (7.99, "irregular", 0.99875), (6, "irregular", 0.75), (5.99, "fail", 0.74875)],
)
def test_b1_at_its_limits(typed, lowest, status, factor):
    result = typed(building={"infill": "separated"}, areas={"columns": [lowest, 10, 10]})
    assert (found(result, "weak_story")["status"], found(result, "weak_story")["factors"]["r_factor"]) == (
        status,
        approx(factor),
    )
    assert found(result, "system")["status"] == ("pass" if factor == 1 else "fail")
    lowered = typed(building={"infill": "separated", "R": 8 * factor}, areas={"columns": [lowest, 10, 10]})
    assert found(lowered, "system")["status"] == "pass"


def test_once_b1_exists_a_lower_storys_greater_infill_is_left_out(typed):
    areas = {"columns": [3, 3, 3], "infill_x": [0, 10, 4], "infill_y": [10, 10, 4]}
    result = typed(areas=areas)
    assert [by_level(found(result, "weak_story", way)) for way in "XY"] == [approx([3 / 4.5, 1]), approx([1, 1])]
    assert by_level(found(typed(areas=areas | {"infill_x": [10, 10, 4]}), "weak_story"))[1] == approx(4.5 / 3.6)
    assert "weak_story" not in conditions(result)
    assert "weak_story" in conditions(typed(areas={"columns": [3, 3, 3]}))
    with pytest.raises(InputError, match="2 values for 3 stories"):
        typed(areas={"columns": [3, 3]})


@pytest.mark.parametrize(("r", "status"), [(8, "fail"), (7, "inconclusive")])
def test_b1_that_is_declared_without_areas_proves_no_r(typed, r, status):
    assert found(typed(building={"irregularities": ["B1"], "R": r}), "system")["status"] == status


def test_a_short_list_of_areas_above_a_foundation_is_refused(tmp_path):
    table = story_table(tmp_path / "s.csv", count=5, weight=[1600] * 4 + [100], drift_max=0.001)
    with pytest.raises(InputError, match="4 values for 5 stories"):
        run(table, project(building={"foundation": 1, "appendages": 1}, areas={"columns": [2.8, 5, 5, 1]}))


@pytest.mark.parametrize(("depth", "holds"), [(1500, True), (1490, False)])
def test_frames_with_a_walls_proportions_leave_b1_a_condition(tmp_path, depth, holds):
    tabled = edited(EXPORT, SECTIONS, lambda row: {"Depth": depth, "Width": 250} if row["Name"] == "S60x60" else {})
    result = outcome(tmp_path, tabled, project(WALLED, building={"infill": "separated"}))
    assert ("weak_story" in conditions(result)) == holds


def test_a_blocks_joint_is_with_the_block_beside_it(tmp_path):
    frame = Frame()
    for left in (0, 6, 12):
        frame.box((left, left + 5), (0, 5), (0, 3, 6))
    sheets = frame.sheets(lambda x, y, z: z / (2000 if 5.5 < x < 11.5 else 1000))
    roofs = {block["name"]: found(block, "joint_gap")["rows"][0] for block in checked(tmp_path, sheets)["blocks"]}
    assert roofs["A"]["neighbour_shift"] == roofs["B"]["own_shift"] < roofs["C"]["own_shift"]


def test_blocks_that_only_slide_past_each_other_have_no_joint_in_that_direction(tmp_path):
    frame = Frame()
    for left, front in ((0, 0), (6, 0), (0, 6)):
        frame.box((left, left + 5), (front, front + 5), (0, 3, 6))
    blocks = checked(tmp_path, frame.sheets())["blocks"]
    joints = {
        one["name"]: [check["direction"] for check in one["checks"] if check["id"] == "joint_gap"] for one in blocks
    }
    assert joints == {"A": ["X", "Y"], "B": ["Y"], "C": ["X"]}


def test_areas_come_from_the_column_and_pier_tables_together(tmp_path):
    walls = 0.3 * (6 + 6 + 3)
    assert by_level(found(outcome(tmp_path, EXPORT), "weak_story"))[3] == approx(
        (20 * 0.36 + walls) / (20 * 0.25 + walls)
    )
    lacking = found(outcome(tmp_path, without(EXPORT, "Pier Section Properties")), "weak_story")
    assert (lacking["status"], "Export Pier Section Properties" in lacking["message"]) == ("not_checked", True)


NEEDED = 1000 * 0.5 * 8 * math.hypot(0.009, 0.009) * 4800 / 6 / 700  # mm; at T = 0.3 s, Ra = 6


@pytest.mark.parametrize(("gap", "status"), [(NEEDED, "pass"), (NEEDED - 0.01, "fail"), (None, "info")])
def test_the_gap_at_its_limit(typed, gap, status):
    check = found(typed(joint={"gap_mm": gap} if gap else {}), "joint_gap")
    assert (check["status"], check["value"]) == (status, approx(NEEDED / 1000))


def test_the_neighbour_sets_the_height_and_its_own_displacements(typed):
    joint = {"aligned": True, "neighbour_height": 6, "neighbour_u_mm": [0, 30]}
    assert by_level(found(typed(joint=joint), "joint_gap")) == approx([0.03, 2 * math.hypot(0.006 * 8 / 7, 0.03)])


@pytest.mark.parametrize(("modifier", "status"), [(0.35 * 1.01, "pass"), (0.354, "fail")])
def test_a_modifier_may_be_one_percent_over(tmp_path, modifier, status):
    changed = edited(EXPORT, SECTIONS, lambda row: {"I33 Modifier": modifier} if row["Name"] == "K30x60" else {})
    assert found(outcome(tmp_path, changed), "stiffness")["status"] == status


def test_gross_sections_are_judged_with_the_members_own_modifiers(tmp_path):
    gross = edited(EXPORT, SECTIONS, lambda row: {"I33 Modifier": 1} if row["Name"] == "K30x60" else {})
    failed = outcome(tmp_path, gross)
    assert (found(failed, "stiffness")["value"], found(failed, "drift")["status"]) == (approx(1 / 0.35), "inconclusive")
    flagged = edited(gross, FRAMES, lambda row: {"Modifiers": "Yes"} if row["Design Type"] == "Beam" else {})
    unknown = outcome(tmp_path, flagged)
    assert (found(unknown, "stiffness")["status"], "stiffness" in conditions(unknown)) == ("not_checked", True)
    rows = [[row[0], row[1], 1, 0.35] for row in gross[FRAMES][2] if row[2] == "Beam"]
    own = {"Frame Assignments - Property Modifiers": (["Story", "Label", "I22 Modifier", "I33 Modifier"], [], rows)}
    assert found(outcome(tmp_path, flagged | own), "stiffness")["status"] == "pass"
    spandrel = {
        "Frame Assignments - Spandrel Labels": (["Story", "Label", "Spandrel Name"], [], [["Zemin", "B1", "S1"]])
    }
    assert found(outcome(tmp_path, flagged | own | spandrel), "stiffness")["value"] == approx(0.35 / 0.15)


def test_a_sap2000_models_sections_give_stiffness_and_shear_areas(tmp_path):
    frame = Frame().box((0, 5), (0, 8), (0, 3, 6)).area((0, 0, 3), (5, 0, 3), (5, 0, 6), (0, 0, 6))
    z = {joint: point[2] for point, joint in frame.joints.items()}
    sheets = frame.sheets() | {
        "sections": sheet(
            "Frame Section Properties 01 - General",
            "SectionName Material Area:m2 I2Mod I3Mod",
            [("S", "C30", 0.25, 0.7, 0.7), ("K", "C30", 0.15, 1, 0.35)],
        ),
        "assigned": sheet(
            "Frame Section Assignments",
            "Frame AnalSect",
            [(n, "K" if z[a] == z[b] else "S") for n, (a, b) in enumerate(frame.frames, 1)],
        ),
        "shells": sheet(
            "Area Section Properties",
            "Section Material Thickness:m F22Mod F12Mod M11Mod M22Mod",
            [("P", "C30", 0.2, 0.5, 0.5, 0.25, 0.25)],
        ),
        "walls": sheet("Area Section Assignments", "Area Section", [(1, "P")]),
    }
    for lacking, table in (("sections", "Frame Section Properties 01"), ("shells", "Area Section Properties")):
        assert f"Export {table}" in found(checked(tmp_path, without(sheets, lacking)), "weak_story")["message"]
    result = checked(tmp_path, sheets)
    assert (found(result, "stiffness")["status"], [found(result, "weak_story", way)["value"] for way in "XY"]) == (
        "pass",
        approx([0.5, 1]),
    )


@pytest.mark.parametrize(
    ("pattern", "factor", "n", "status"),
    [
        ("Q", 0.3, None, "pass"),
        ("Q", 0.29, None, "fail"),
        ("Q", 0.3, 0.6, "fail"),
        ("Q", 0.6, 0.6, "pass"),
        ("Duvar", 0, None, "fail"),
        ("G", 0.9, None, "fail"),
    ],
)
def test_the_mass_is_g_plus_n_q(tmp_path, pattern, factor, n, status):
    changed = edited(EXPORT, MASS, lambda row: {"Multiplier": factor} if row["Load Pattern"] == pattern else {})
    assert found(outcome(tmp_path, changed, project(WALLED, building={"n": n})), "mass_source")["status"] == status


def test_the_self_weight_counts_once(tmp_path):
    twice = edited(EXPORT, MASS, lambda row: {"Source Self Mass?": "Yes"} if row["Is Default"] else {})
    assert "self_weight_twice" in codes(outcome(tmp_path, twice))
    once = outcome(tmp_path, edited(twice, MASS, lambda row: {"Multiplier": 0} if row["Load Pattern"] == "G" else {}))
    assert (found(once, "mass_source")["status"], "self_weight_twice" in codes(once)) == ("pass", False)
    never = edited(EXPORT, "Load Pattern Definitions", lambda row: {"Self Weight Multiplier": 0})
    assert found(outcome(tmp_path, never), "mass_source")["status"] == "fail"


@pytest.mark.parametrize(("other", "status"), [(["Duvar"], "pass"), (["Q"], "fail")])
def test_only_the_basements_own_source_is_judged_with_the_upper_one(tmp_path, other, status):
    def moved(row):
        flags = {"Name": "ALT", "Is Default": "No", "Source Self Mass?": "No", "Source Load Patterns?": "Yes"}
        return flags if row["Load Pattern"] in other else {}

    result = outcome(tmp_path, edited(EXPORT, MASS, moved), project(WALLED, building={"basements": 1}))
    assert found(result, "mass_source")["status"] == status


def with_source(name, is_default, self_mass, *patterns):
    headers, units, rows = EXPORT[MASS]
    rows = [[row[0], "No" if is_default else row[1], *row[2:]] for row in rows]
    flags = ["Yes" if is_default else "No", self_mass, "Yes" if patterns else "No"]
    rows += [[name, *flags, pattern, 1] for pattern in patterns] or [[name, *flags, "", ""]]
    return EXPORT | {MASS: (headers, units, rows)}


def test_a_source_that_is_not_in_use_does_not_make_up_for_the_default_one(tmp_path):
    result = outcome(tmp_path, with_source("MsSrc1", True, "Yes"), project(WALLED, building={"basements": 1}))
    assert found(result, "mass_source")["status"] == "fail"


def test_a_light_source_that_a_second_modal_case_may_run_on_is_a_condition(tmp_path):
    tabled, data = with_source("ÜST", False, "No", "G", "Duvar"), project(WALLED, building={"basements": 1})
    assert "mass_source" not in conditions(outcome(tmp_path, tabled, data))
    tabled = edited(
        tabled, "Modal Participating Mass Ratios", lambda row: [{}, {"Case": "ALT", "Period": row["Period"] / 10}]
    )
    assert "mass_source" in conditions(outcome(tmp_path, tabled, data))


def test_displacements_far_below_the_drifts_do_not_narrow_the_joint(tmp_path):
    stale = edited(EXPORT, "Story Max Over Avg Displacements", lambda row: scaled(row, 0.3))
    gaps = [found(outcome(tmp_path, one), "joint_gap")["value"] for one in (EXPORT, stale)]
    assert gaps[1] == approx(gaps[0])


def test_a_fault_in_a_further_table_leaves_the_other_checks_standing(tmp_path):
    result = outcome(tmp_path, edited(EXPORT, "Pier Section Properties", lambda row: {"Width Bottom": "?"}))
    assert (result["verdict"], "table_unusable" in codes(result), "wall_share" in conditions(result)) == (
        "pass",
        True,
        True,
    )


def test_these_checks_are_absent_under_the_2007_code(tmp_path):
    data = {
        "format": 1,
        "code": "TBEC-2007",
        "site": {"soil": "Z3", "zone": 1},
        "building": {"method": "modal", "importance": 1, "R": 7},
    }
    ids = {check["id"] for check in outcome(tmp_path, EXPORT, data)["checks"]}
    assert set(CHECK_IDS) - ids == {"basement", "overturning", "weak_story", "joint_gap", "stiffness", "mass_source"}


def test_the_coverage_page_is_true():
    coverage = EDITIONS["TBEC-2018"].coverage
    assert coverage_page.PAGE.read_text("utf-8") == coverage_page.page()
    assert {one.check for one in coverage if one.how == "checked"} - {""} == set(CHECK_IDS)
    for one in (one for one in coverage if one.how == "checked"):
        module, _, name = one.function.rpartition(".")
        assert callable(getattr(importlib.import_module(f"postproc.{module}"), name))
