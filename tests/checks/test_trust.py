"""Doubts are weighed, and conditions stand in the headline."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from scripts.make_demo import DEMO, export
from scripts.member_tables import definition_tables, wall_tables
from scripts.shear_building import regular, tables
from tests.support.buildings import WALLED, conditions, edited, every, outcome, scaled, without
from tests.support.projects import codes, found, project

DRIFTS, SPECTRA = "Story Max Over Avg Drifts", "Load Case Definitions - Response Spectrum"
NAMED = {way.lower(): {"static": [f"E{way}", f"E{way}P", f"E{way}N"], "spectrum": [f"RS{way}"]} for way in "XY"}


def true_ratio(building, modal):
    """λ·(R/I)·Δ/h in Y, from the model itself."""
    periods, _, factors = building.vibration
    period = periods[np.argmax(factors[:, 1] ** 2)]
    frequent = replace(building, sds=0.542, sd1=0.238).elastic(period)
    static = [np.diff(building.static(1, ratio)[0], axis=0, prepend=0) for ratio in (0.05, -0.05)]
    drifts = building.spectrum(1)[0] if modal else np.abs(static).max(axis=0)
    return frequent / building.elastic(period) * 7 * (drifts.max(axis=1) / building.heights).max()


def building_at(share, count, offset, modal):
    """One whose drift in Y is this share of the limit."""
    low, high = 0.1, 3.0
    for _ in range(22):
        period = (low + high) / 2
        building = regular(
            count,
            period,
            offset=offset,
            y_stiffness=0.9,
            spectrum_eccentricity=0.05,
            spectrum_scale=1.3,
            modes=3 * count,
        )
        low, high = (period, high) if true_ratio(building, modal) < share * 0.008 else (low, period)
    return building


def some_shape(chance):
    return chance.randint(4, 7), chance.choice((0, chance.uniform(0, 2)))


class Run:
    """An export and its project, to which an engineer's slips happen."""

    def __init__(self, building, modal):
        self.building, self.tables = building, tables(building) | {SPECTRA: definition_tables(building)[SPECTRA]}
        self.cases, self.modal = {way: dict(roles) for way, roles in NAMED.items()}, modal

    def result(self, folder):
        data = project(WALLED, building={"method": "modal" if self.modal else "equivalent"}, cases=self.cases)
        return outcome(folder, self.tables, data)

    def replace_rows(self, other, title, chosen):
        rows = iter(other[title][2])
        self.tables = edited(
            self.tables,
            title,
            lambda row: dict(zip(row, new, strict=True)) if (new := next(rows, None)) and chosen(row) else {},
        )

    def centric_spectrum(self):
        self.replace_rows(
            tables(replace(self.building, spectrum_eccentricity=0)), DRIFTS, lambda row: row["Output Case"][0] == "R"
        )
        del self.tables[SPECTRA]

    def yesterdays_cases(self):
        self.cases["y"]["static"] = ["EY", "EYP"]

    def stiffer_drift_model(self):
        case = "RSY" if self.modal else "EYN"

        def with_copy(row):
            softer = scaled(row, 0.8) if "VX" not in row else {}
            return [{}, softer | {"Output Case": "DRIFT"}] if row["Output Case"] == case else {}

        self.tables, self.cases["y"]["drift"] = every(self.tables, with_copy), ["DRIFT"]

    def older_drift_file(self):
        for title in (DRIFTS, "Story Max Over Avg Displacements"):
            self.tables = edited(self.tables, title, lambda row: scaled(row, 0.7))

    def older_spectrum_drifts(self):
        self.tables = edited(self.tables, DRIFTS, lambda row: scaled(row, 0.6) if row["Output Case"][0] == "R" else {})

    def lighter_mass_source(self):
        self.tables = edited(self.tables, "Mass Summary by Story", lambda row: scaled(row, 0.7))

    def signs_for_eccentricities(self):
        def centric_twice(row):
            mirrored = {"VY": -row["VY"]} if "VY" in row else {}
            return (
                None
                if row["Output Case"] in ("EYP", "EYN")
                else [{}, mirrored | {"Output Case": "EYP"}]
                if row["Output Case"] == "EY"
                else {}
            )

        self.tables, self.cases["y"]["static"] = every(self.tables, centric_twice), ["EY", "EYP"]

    def gravity_in_the_cases(self):
        self.tables = edited(
            self.tables, DRIFTS, lambda row: scaled(row, 0.9) if row["Output Case"][:2] == "EY" else {}
        )
        weight, names = 9.81 * sum(self.building.masses), self.cases["y"]["static"]
        rows = [[name, "Combination", "", "", weight] for name in names]
        self.tables["Base Reactions"] = (
            ["Output Case", "Case Type", "FX", "FY", "FZ"],
            ["", "", "kN", "kN", "kN"],
            [[row[0], "LinStatic", *row[2:]] for row in rows],
        )


# In the order in which they can happen to one export.
SLIPS = (
    "centric_spectrum",
    "stiffer_drift_model",
    "older_drift_file",
    "older_spectrum_drifts",
    "lighter_mass_source",
    "yesterdays_cases",
    "signs_for_eccentricities",
    "gravity_in_the_cases",
)


@pytest.mark.parametrize("slips", [(), *((one,) for one in SLIPS), *combinations(SLIPS, 2)], ids="+".join)
def test_no_slip_passes_a_failing_building(tmp_path, slips):
    chance = random.Random(str(slips))
    for modal in (False, True):
        run = Run(building_at(chance.uniform(1.02, 1.1), *some_shape(chance), modal), modal)
        for slip in slips:
            getattr(run, slip)()
        result = run.result(tmp_path)
        assert result["verdict"] != "pass" and found(result, "drift", "Y")["status"] in ("fail", "inconclusive")


@pytest.mark.parametrize(
    "slip",
    ["centric_spectrum", "stiffer_drift_model", "older_drift_file", "yesterdays_cases", "signs_for_eccentricities"],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_doubt_that_cannot_reach_the_limit_leaves_a_pass(tmp_path, slip, seed):
    modal = seed % 2 == 1
    run = Run(building_at(0.5, *some_shape(random.Random(f"{slip}{seed}")), modal), modal)
    getattr(run, slip)()
    result = run.result(tmp_path)
    assert [found(result, name, "Y")["status"] for name in ("drift", "second_order")] == ["pass"] * 2
    assert not found(result, "drift", "Y")["advice"]


@pytest.mark.parametrize(("share", "status"), [(1.03, "inconclusive"), (0.5, "pass")])
def test_story_forces_of_a_heavier_loading_than_the_reactions_are_weighed(tmp_path, share, status):
    run = Run(building_at(share, 5, 1.0, False), False)
    for title in (DRIFTS, "Story Max Over Avg Displacements"):
        run.tables = edited(run.tables, title, lambda row: scaled(row, 0.93))
    headers, _, rows = run.tables["Story Forces"]
    lowest = [row for row in rows if row[0] == rows[-1][0] and row[headers.index("Location")] == "Bottom"]
    reactions = [[*row[1:3], 0.93 * row[-2], 0.93 * row[-1]] for row in lowest]
    assert found(run.result(tmp_path), "drift", "Y")["status"] == "pass"  # too slight for the test of periods
    run.tables["Base Reactions"] = (["Output Case", "Case Type", "FX", "FY"], ["", "", "kN", "kN"], reactions)
    result = run.result(tmp_path)
    assert found(result, "drift", "Y")["status"] == status and "reaction_low" in codes(result)


@pytest.mark.parametrize(("share", "status"), [(1.03, "inconclusive"), (0.5, "pass")])
def test_drifts_that_fall_short_of_the_displacements_are_weighed(tmp_path, share, status):
    run = Run(building_at(share, 5, 1.0, True), True)
    assert "drifts_short" not in codes(run.result(tmp_path))
    run.tables = edited(run.tables, DRIFTS, lambda row: scaled(row, 0.87) if row["Output Case"][0] == "R" else {})
    result = run.result(tmp_path)
    assert found(result, "drift", "Y")["status"] == status and "drifts_short" in codes(result)
    run.tables = without(run.tables, "Story Max Over Avg Displacements")
    assert found(run.result(tmp_path), "drift", "Y")["status"] == "pass"  # too slight for the test on the modes


def test_a_doubt_gives_both_values_and_its_cure_changes_the_outcome(tmp_path):
    run = Run(building_at(1.02, 5, 1.0, False), False)
    run.yesterdays_cases()
    drift = found(run.result(tmp_path), "drift", "Y")
    assert drift["status"] == "inconclusive"
    assert f"is 0.00816 instead of {drift['value']:.5f}" in drift["advice"][0]
    run.cases["ignore"] = ["EYN"]
    ignored = run.result(tmp_path)
    assert found(ignored, "drift", "Y")["status"] == "pass"
    assert {one["name"]: one["uses"] for one in ignored["lateral_cases"]}["EYN"] == ["ignored"]
    run.cases = NAMED
    assert found(run.result(tmp_path), "drift", "Y")["status"] == "fail"


def test_a_condition_changes_the_headline_and_not_the_verdict(tmp_path):
    building = replace(DEMO, records=0, spectrum_scale=0.9)
    data = project(WALLED, building={"method": "modal", "infill": "separated"})
    result = outcome(tmp_path, without(export(building), "Mass Source Definition"), data)
    assert (result["verdict"], result["headline"], conditions(result)) == (
        "pass",
        "conditional",
        {"amplify_modal", "mass_source"},
    )
    assert ["Multiply" in line for line in result["condition_lines"]] == [True, True, False]
    answered = outcome(tmp_path, export(building), project(data, options={"confirmed": ["amplify_modal"]}))
    assert (answered["headline"], conditions(answered), answered["confirmed"][0]["code"]) == (
        "pass",
        set(),
        "amplify_modal",
    )
    assert answered["condition_lines"][0].startswith("Declared by the engineer")


@pytest.mark.parametrize(("factor", "open_"), [(None, True), (0.99, True), (1.0, False)])
def test_dbi_is_a_condition_until_the_torques_show_it(tmp_path, factor, open_):
    building = regular(5, 0.6, offset=2.5)
    tabled = tables(building) | without(wall_tables(building), "Pier Forces", "Pier Section Properties")
    dbi = (found(outcome(tmp_path, tabled), "torsion", "Y")["value"] / 1.2) ** 2
    assert dbi > 1.1

    def with_larger(row):
        larger = {"T": row["T"] * dbi * factor} if "T" in row and row["T"] != "" else {}
        return [{}, larger | {"Output Case": row["Output Case"] + "2"}] if row["Output Case"][-1] in "PN" else {}

    assert ("dbi" in conditions(outcome(tmp_path, every(tabled, with_larger) if factor else tabled))) is open_


@pytest.mark.parametrize("times", [1.8, 2, 2.6])
def test_a_larger_eccentricity_on_one_side_does_not_show_dbi(tmp_path, times):
    building = regular(5, 0.6, offset=2.5)
    tabled = tables(building) | without(wall_tables(building), "Pier Forces", "Pier Section Properties")
    headers, _, rows = tabled["Story Forces"]
    torques = {(row[0], row[1]): row[headers.index("T")] for row in rows if row[1] in ("EX", "EY")}

    def with_larger(row):
        if row["Output Case"] not in ("EXN", "EYN"):
            return {}
        centric = torques.get((row.get("Story"), row["Output Case"][:2]))
        larger = {"T": centric + times * (row["T"] - centric)} if "T" in row else {}
        return [{}, larger | {"Output Case": row["Output Case"] + "2"}]

    assert "dbi" in conditions(outcome(tmp_path, every(tabled, with_larger)))


@pytest.mark.parametrize(("length", "open_"), [("", False), (0.07, True)])
def test_a_ratio_that_is_overwritten_by_lengths_shows_nothing(tmp_path, length, open_):
    boxes = [f"{way} Dir {sign} Ecc?" for way in "XY" for sign in ("Plus", "Minus")]
    names = ["EXP", "EXN", "EYP", "EYN"]
    rows = [[name, *("Yes" if name == other else "No" for other in names), 0.05, length] for name in names]
    tabled = every(tables(regular(4, 0.5)), lambda row: None if row["Output Case"] in ("EX", "EY") else {})
    headers = ["Name", *boxes, "Ecc Ratio", "Ecc Overwrite Length"]
    tabled["Load Pattern Definitions - Auto Seismic - User Coefficient"] = (headers, [], rows)
    assert ("eccentricity" in conditions(outcome(tmp_path, tabled))) is open_


@pytest.mark.parametrize(("ratio", "open_"), [(0.05, False), (0.03, True)])
def test_the_definitions_show_the_eccentricity_or_its_lack(tmp_path, ratio, open_):
    headers = [
        "Name",
        "X Dir?",
        "X Dir Plus Ecc?",
        "X Dir Minus Ecc?",
        "Y Dir?",
        "Y Dir Plus Ecc?",
        "Y Dir Minus Ecc?",
        "Ecc Ratio",
    ]
    names = [*NAMED["x"]["static"], *NAMED["y"]["static"]]
    rows = [[name, *("Yes" if name == other else "No" for other in names), ratio] for name in names]
    tabled = tables(regular(4, 0.5)) | {
        "Load Pattern Definitions - Auto Seismic - User Coefficient": (headers, [], rows)
    }
    assert ("eccentricity" in conditions(outcome(tmp_path, tabled))) is open_


def test_an_unreduced_case_is_no_failure_and_relief_brings_it_down(tmp_path):
    building = building_at(0.7, 5, 0, True)
    unreduced = every(Run(building, True).tables, lambda row: scaled(row, 7) if row["Output Case"][0] == "R" else {})
    data = project(WALLED, building={"method": "modal"})
    assert found(outcome(tmp_path, unreduced, data), "drift", "Y")["status"] == "inconclusive"
    relieved = found(outcome(tmp_path, unreduced, project(data, options={"drift_relief": True})), "drift", "Y")
    assert (relieved["status"], relieved["factors"]["scale"]) == ("pass", approx(1 / 7 / 1.3, rel=1e-3))


def test_an_unreduced_case_does_not_fail_the_joint(tmp_path):
    reduced = Run(building_at(0.7, 5, 0, True), True).tables
    unreduced = every(reduced, lambda row: scaled(row, 7) if row["Output Case"][0] == "R" else {})
    data = project(WALLED, building={"method": "modal"}, joint={"gap_mm": 300})
    statuses = [
        found(outcome(tmp_path, tabled, project(data, options={"drift_relief": relief})), "joint_gap")["status"]
        for tabled, relief in ((reduced, False), (unreduced, False), (unreduced, True))
    ]
    assert statuses == ["pass", "inconclusive", "pass"]


def test_relief_over_a_foundation_takes_the_scale_from_the_whole_model(tmp_path):
    building = regular(5, 1.6, modes=15)
    data = project(WALLED, building={"method": "modal", "foundation": 1}, options={"drift_relief": True})
    plain, amplified = (tables(replace(building, spectrum_scale=scale)) for scale in (1, 1.7))
    values = [found(outcome(tmp_path, one, data), "drift")["value"] for one in (plain, amplified)]
    assert values[1] == approx(values[0], rel=1e-3)


def test_earth_pressure_in_a_combination_is_no_earthquake_shear(tmp_path):
    building = regular(5, 0.7)

    def combined(row):
        both = [{"Step Type": "Max"}, {"Step Type": "Min"}]
        if "VX" in row:
            both = [one | {"VX": 900 + sign * row["VX"]} for one, sign in zip(both, (1, -1), strict=True)]
        return [one | {"Case Type": "Combination"} for one in both] if row["Output Case"] == "RSX" else {}

    result = outcome(
        tmp_path, every(tables(building), combined), project(WALLED, building={"method": "modal"}, cases=NAMED)
    )
    assert found(result, "modal_scaling")["factors"]["modal_shear"] == approx(building.spectrum(0)[2][0])


@pytest.mark.parametrize(("factor", "status"), [(1, "info"), (0.2, "inconclusive")])
def test_accelerations_without_a_base_row_are_weighed(tmp_path, factor, status):
    def lower(row):
        return None if row["Story"] == "Base" or row["Output Case"][0] != "T" else scaled(row, factor)

    result = outcome(
        tmp_path,
        edited(
            without(tables(regular(4, 0.5, records=1)), "Story Max Over Avg Displacements"),
            "Story Accelerations",
            lower,
        ),
    )
    assert (found(result, "floor_acceleration")["status"], "ground_unseen" in codes(result)) == (status, True)


def test_a_table_that_is_there_is_not_asked_for(tmp_path):
    whole = tables(regular(4, 0.5))
    assert "Export Story Max Over Avg Drifts" in found(outcome(tmp_path, without(whole, DRIFTS)), "drift")["message"]
    partial = edited(whole, DRIFTS, lambda row: None if row["Direction"] == "X" else {})
    message = found(outcome(tmp_path, partial), "drift")["message"]
    assert "Export Story" not in message and "select those cases" in message


@pytest.mark.parametrize(
    ("building", "status"),
    [
        ({"material": "composite"}, "fail"),
        ({"material": "composite", "system": "C15", "R": 6}, "pass"),
        ({"D": 2}, "fail"),
        ({"D": 2.5}, "pass"),
    ],
)
def test_a_composite_building_takes_a_c_row_and_d_is_the_tables(tmp_path, building, status):
    assert (
        found(outcome(tmp_path, tables(regular(4, 0.5)), project(WALLED, building=building)), "system")["status"]
        == status
    )


def test_ct_belongs_to_the_building(tmp_path):
    result = outcome(tmp_path, tables(regular(8, 1.6)), project(WALLED, building={"system": {"x": "A11", "y": "A15"}}))
    assert found(result, "equivalent_load")["value"] == approx(8 * 450 * 9.81 * 0.514 / (1.4 * 0.07 * 24**0.75) / 8)
