"""Foundations, basements and appendages; and the blocks, steps and names of ETABS models."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import postproc
from postproc import InputError
from scripts.shear_building import regular, tables
from tests.support.buildings import WALLED, conditions, edited, every, outcome, scaled, without, written
from tests.support.projects import by_level, codes, found, project, run, story_table

DRIFTS, MODES = "Story Max Over Avg Drifts", "Modal Participating Mass Ratios"


def warning(result, code):
    return next(one["message"] for one in result["warnings"] if one["code"] == code)


def with_room(tmp_path, weight=400):
    drifts = [0.003] * 3 + [0.0003]
    return story_table(
        tmp_path / "s.csv",
        4,
        weight=[1600] * 3 + [weight],
        shear=[700, 600, 400, 90],
        drift_max=drifts,
        drift_avg=drifts,
    )


def test_an_appendage_is_proposed_with_what_it_would_change(tmp_path):
    undeclared = run(with_room(tmp_path))
    assert found(undeclared, "soft_story")["status"] == "irregular"
    assert "B2 soft story: Irregular → Regular" in warning(undeclared, "appendage_likely")
    assert "Proposed: 1" in postproc.init(tmp_path).toml("en")
    declared = run(with_room(tmp_path), project(building={"appendages": 1}))
    assert (declared["parameters"]["hn"], declared["stories"][3]["role"]) == (9, "appendage")
    assert [len(found(declared, name)["rows"]) for name in ("drift", "second_order", "torsion", "soft_story")] == [
        4,
        4,
        3,
        3,
    ]
    load = found(declared, "equivalent_load")
    moments = np.array([1600 * 3, 1600 * 6, 2000 * 9])
    assert by_level(load) == approx(load["value"] * (1 - 0.0075 * 3) * moments / moments.sum())


def test_an_appendage_may_weigh_a_quarter_of_its_floor(tmp_path):
    assert "appendage_likely" not in codes(run(with_room(tmp_path, 401)))
    with pytest.raises(InputError, match="over 25 %"):
        run(with_room(tmp_path, 401), project(building={"appendages": 1}))


def test_a_stiff_lowest_story_is_proposed_and_a_foundation_leaves_every_check(tmp_path):
    drifts = [1e-5, 0.003, 0.003, 0.003]
    table = story_table(tmp_path / "s.csv", 4, height=[1, 3, 3, 3], shear=600, drift_max=drifts, drift_avg=drifts)
    assert "building.foundation) = 1" in warning(run(table), "base_likely")
    declared = run(table, project(building={"foundation": 1}))
    assert "base_likely" not in codes(declared)
    assert {row["level"] for check in declared["checks"] for row in check["rows"]} == {2, 3, 4}


def test_a_failing_story_cannot_be_declared_away_as_foundation(tmp_path):
    drifts = [0.02, 0.003, 0.003, 0.003]
    table = story_table(tmp_path / "s.csv", 4, shear=600, drift_max=drifts, drift_avg=drifts)
    assert found(run(table, project(building={"foundation": 1, "periods": 0.3})), "drift")["status"] == "inconclusive"


def on_basement(stiffer=60, lower_load=1.0):
    """Five stories on a basement of 900 t, as one model, and with the two load cases that offices use."""
    upper = regular(5, 0.7)
    whole = replace(
        upper,
        names=("Bodrum", *upper.names),
        heights=(3.0, *upper.heights),
        masses=(900.0, *upper.masses),
        stiffness=(stiffer * upper.stiffness[0], *upper.stiffness),
        modes=18,
    )
    shear, rigidity = lower_load * 900 * 9.81 * 0.4 * 1.008 / 1.5, whole.stiffness[0]

    def with_basement(row):
        if row["Story"] != "Kat 1":
            return {}
        return [{}, {"Story": "Bodrum"} | ({} if "VX" in row else scaled(row, 1 / stiffer))]

    export = without(tables(upper), "Story Max Over Avg Displacements", "Story Accelerations")
    export = every(export, with_basement) | {
        title: tables(whole)[title] for title in ("Story Definitions", "Mass Summary by Story")
    }
    for axis, way in enumerate("XY"):
        case, drift = [f"E{way}_ALT", "LinStatic", ""], 1000 * shear / rigidity
        export["Story Forces"][2].extend(
            [name, *case, "Bottom", *np.roll([-shear * (name == "Bodrum"), 0], axis)] for name in whole.names
        )
        export[DRIFTS][2].append(["Bodrum", *case, way, drift, drift, 1])
    return export, upper, whole, shear / rigidity


def test_lower_cases_are_told_apart_unnamed_and_add_to_the_basement_alone(tmp_path):
    export, upper, _, lower_drift = on_basement()
    with pytest.raises(InputError, match="set this to 1"):
        outcome(tmp_path, export)
    assert postproc.inspect(tmp_path).to_dict()["proposals"][0]["key"] == "building.basements"
    result = outcome(tmp_path, export, project(WALLED, building={"basements": 1}))
    assert result["cases"]["x"]["static"] == ["EX", "EXN", "EXP"]
    assert {one["name"]: one["uses"] for one in result["lateral_cases"]}["EX_ALT"] == ["lower"]
    drift = found(result, "drift")
    own = np.abs(upper.static(0, 0.05)[0][0]).max() / 60
    assert by_level(drift)[0] == approx(drift["factors"]["lambda"] * (7 * own + 2.5 * lower_drift) / 3)
    assert found(result, "basement")["status"] == "pass"


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (0.989, "fail")])
def test_the_lower_case_must_carry_the_basements_load(tmp_path, share, status):
    result = outcome(tmp_path, on_basement(lower_load=share)[0], project(WALLED, building={"basements": 1}))
    assert found(result, "basement")["status"] == status


@pytest.mark.parametrize(("ratio", "status"), [(1.1, "pass"), (1.101, "fail")])
def test_three_modal_cases_are_told_apart_and_give_the_period_ratio(tmp_path, ratio, status):
    export, upper, _, _ = on_basement()
    copies = (("TUM", ratio), ("UST", 1), ("ALT", 0.1))
    export = edited(
        export, MODES, lambda row: [{"Case": name, "Period": row["Period"] * factor} for name, factor in copies]
    )
    result = outcome(tmp_path, export, project(WALLED, building={"basements": 1}))
    assert (found(result, "basement")["value"], found(result, "basement")["status"]) == (approx(ratio), status)
    assert result["periods"] == approx(upper.vibration[0])


def test_a_basement_that_lacks_its_lower_cases_row_proves_no_pass(tmp_path):
    export = edited(on_basement()[0], DRIFTS, lambda row: {"Story": "Kat 1"} if "ALT" in row["Output Case"] else {})
    assert (
        found(outcome(tmp_path, export, project(WALLED, building={"basements": 1})), "drift")["status"]
        == "inconclusive"
    )


def test_a_tower_without_any_result_is_named(tmp_path):
    with pytest.raises(InputError, match="No result table has a row of these towers: T2"):
        outcome(tmp_path, every(two_towers(), lambda row: None if row["Story"] in SOFT.names else {}))


def test_too_few_lower_modes_are_named_as_the_cause(tmp_path):
    def with_lower(row):
        return [{}, {"Case": "ALT", "Period": row["Period"] / 10, "UX": row["UX"] / 2}]

    data = project(WALLED, building={"basements": 1, "method": "modal"})
    check = found(outcome(tmp_path, edited(on_basement()[0], MODES, with_lower), data), "modal_mass")
    assert check["status"] == "fail" and "the modes of ALT move 0.500" in check["message"]
    assert "the modes of ALT" in check["advice"][0]


def test_a_lower_load_that_cannot_be_verified_is_said_to_be_so(tmp_path):
    export = edited(
        on_basement()[0], "Mass Summary by Story", lambda row: scaled(row, 0) if row["Story"] == "Bodrum" else {}
    )
    export = edited(export, MODES, lambda row: [{"Case": "UST"}, {"Case": "TUM", "Period": row["Period"] * 1.02}])
    assert "lower_load_untested" in codes(outcome(tmp_path, export, project(WALLED, building={"basements": 1})))


def test_a_basement_that_sways_is_not_rigid(tmp_path):
    result = outcome(tmp_path, on_basement(stiffer=0.9)[0], project(WALLED, building={"basements": 1}))
    assert (found(result, "basement")["status"], result["verdict"]) == ("inconclusive", "incomplete")


def test_one_case_may_hold_x_and_y_steps(tmp_path):
    export, steps = tables(regular(4, 0.5, offset=1)), ["EX", "EXP", "EXN", "EY", "EYP", "EYN"]
    stepped = {
        title: ([*headers, "Step Number"], units, rows) if "Output Case" in headers else (headers, units, rows)
        for title, (headers, units, rows) in export.items()
    }
    stepped = every(
        stepped,
        lambda row: (
            {"Output Case": "EQ", "Step Number": steps.index(row["Output Case"]) + 1}
            if row["Output Case"] in steps
            else {}
        ),
    )
    expected = [found(outcome(tmp_path, export), "drift", way)["value"] for way in "XY"]
    for data in (WALLED, project(WALLED, cases=dict.fromkeys("xy", {"static": ["EQ"]}))):  # noqa: RUF024
        assert [found(outcome(tmp_path, stepped, data), "drift", way)["value"] for way in "XY"] == approx(expected)


def test_rounded_drifts_give_way_to_the_exact_ratio(tmp_path):
    def rounded(row):
        stiff = {"Max Drift": 0.005, "Avg Drift": 0.004, "Ratio": 1.04}
        return stiff if row["Story"] == "Kat 1" else {key: round(row[key], 3) for key in stiff}

    assert by_level(found(outcome(tmp_path, edited(tables(regular(4, 0.5)), DRIFTS, rounded)), "torsion"))[0] == approx(
        1.04
    )


def test_stories_named_by_elevation_skip_no_number(tmp_path):
    export = tables(regular(4, 0.5, names=("3", "6", "9", "12")))
    assert outcome(tmp_path, export)["parameters"]["hn"] == 12


TALL, SOFT = regular(6, 0.6), regular(4, 1.2, names=("B1", "B2", "B3", "B4"), heights=(4.0, 3.2, 3.2, 3.2))


def two_towers():
    export = {
        "Tower and Base Story Definitions": (
            ["Tower", "BSName", "BSElev"],
            ["", "", "m"],
            [["T1", "Base", 0], ["T2", "Base", 0]],
        )
    }
    for title, (headers, units, rows) in without(tables(TALL), MODES).items():
        other = tables(SOFT)[title][2]
        export[title] = (headers, units, rows + ([["T2", *row[1:]] for row in other] if "Tower" in headers else other))
    return export


def test_each_tower_is_a_building_of_its_own_and_the_worst_governs(tmp_path):
    result = outcome(tmp_path, two_towers())
    for block, building in zip(result["blocks"], (TALL, SOFT), strict=True):
        alone = outcome(tmp_path, without(tables(building), MODES))
        for name in ("drift", "second_order", "torsion", "soft_story", "equivalent_load"):
            assert found(block, name)["value"] == approx(found(alone, name)["value"])
    assert (found(result, "drift")["block"], result["verdict"], len(result["stories"])) == ("T2", "fail", 6)
    assert postproc.check(written(tmp_path, two_towers()), WALLED).workbook()


def test_blocks_whose_drifts_are_of_a_stiffer_revision_prove_no_pass(tmp_path):
    export = two_towers() | {MODES: tables(SOFT)[MODES]}
    assert "not_one_model" not in codes(outcome(tmp_path, export))
    stale = outcome(tmp_path, edited(export, DRIFTS, lambda row: scaled(row, 0.4)))
    assert found(stale, "drift")["status"] == "inconclusive"


def test_the_gap_between_two_blocks_takes_the_displacements_of_both(tmp_path):
    rows = found(outcome(tmp_path, two_towers())["blocks"][1], "joint_gap")["rows"]
    own = SOFT.static(0, 0)[0].mean(axis=1)[-1]
    other = np.interp(13.6, 3 * np.arange(1, 7), TALL.static(0, 0)[0].mean(axis=1))
    assert rows[0]["value"] == approx(0.5 * 7 * np.hypot(own, other), rel=0.02)


def two_stacks(first_level):
    """Two like masses side by side, of which the second has a soft story. The story tables blend them."""
    stiff = regular(4, 0.5)
    soft = replace(stiff, stiffness=(*stiff.stiffness[:2], stiff.stiffness[2] / 3, stiff.stiffness[3]))
    export = without(tables(stiff), MODES, "Story Max Over Avg Displacements", "Story Accelerations")
    for title in ("Story Forces", "Mass Summary by Story"):
        export = edited(export, title, lambda row: scaled(row, 2))
    drifts, masses = [], []
    for name, building in (("D1", stiff), ("D2", soft)):
        held = stiff.names if name == "D1" else stiff.names[first_level - 1 :]
        factor = stiff.static(0, 0)[1][0] / building.static(0, 0)[1][0] / 3000
        drifts += [
            [*row[:4], f"Diaph {name} {row[4]}", row[5] * factor, row[6] * factor]
            for row in tables(building)[DRIFTS][2]
            if row[0] in held
        ]
        masses += [[story, name, 450e3, 450e3] for story in held]
    export["Diaphragm Max Over Avg Drifts"] = (
        ["Story", "Output Case", "Case Type", "Step Type", "Item", "Max Drift", "Avg Drift"],
        [],
        drifts,
    )
    export["Mass Summary by Diaphragm"] = (["Story", "Diaphragm", "Mass X", "Mass Y"], ["", "", "kg", "kg"], masses)
    return export


def test_stacks_of_diaphragms_are_blocks_and_a_second_one_on_top_is_not(tmp_path):
    result = outcome(tmp_path, two_stacks(1))
    assert [found(block, "soft_story")["status"] for block in result["blocks"]] == ["pass", "irregular"]
    assert "blocks" in conditions(result)
    assert outcome(tmp_path, two_stacks(3))["blocks"] == []
    lacking = outcome(tmp_path, without(two_stacks(1), "Diaphragm Max Over Avg Drifts"))
    assert "Export Diaphragm Max Over Avg Drifts" in found(lacking, "soft_story")["message"]
