"""Which cases stand for what, and what follows when the export cannot show the load or the eccentricity."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from postproc import InputError
from scripts.shear_building import regular, tables, write_export
from tests.support.projects import by_level, codes, found, project, run, story_table

SITE = {"dd2": {"sds": 1.008, "sd1": 0.514}}
Y_CASES = {"static": ["EY", "EYP", "EYN"]}


@pytest.fixture
def result(tmp_path):
    def checked(x=None, without=(), period=0.5, **sections):
        export = {title: table for title, table in tables(regular(4, period)).items() if title not in without}
        cases = {"x": x or {"static": ["EX", "EXP", "EXN"]}, "y": Y_CASES}
        data = project(site=SITE, building={"system": "A15", "periods": None}, cases=cases, **sections)
        return run(write_export(tmp_path / "e.xlsx", export), data)

    return checked


def test_the_complete_export_passes(result):
    assert result()["verdict"] == "pass"


@pytest.mark.parametrize(
    ("x", "code"),
    [
        ({"static": ["EX", "EQX"]}, "case_not_held"),
        ({"static": ["EY"]}, "case_other_direction"),
        ({"static": ["RSX"]}, "case_kind"),
        ({"spectrum": ["EX"]}, "case_kind"),
    ],
)
def test_a_case_that_does_not_fit_its_place_is_refused(result, x, code):
    with pytest.raises(InputError) as caught:
        result(x)
    assert caught.value.code == code


def test_one_static_case_cannot_show_regularity_unless_confirmed(result):
    alone = result({"static": ["exp"]})
    assert (found(alone, "torsion")["status"], "eccentricity_unconfirmed" in codes(alone)) == ("inconclusive", True)
    assert found(result({"static": ["EXP"]}, options={"eccentricity_confirmed": True}), "torsion")["status"] == "pass"


def test_without_shears_drift_may_fail_but_not_pass(result):
    blind = result(without=["Story Forces"])
    assert [found(blind, name)["status"] for name in ("drift", "second_order")] == ["inconclusive"] * 2
    assert found(result(without=["Story Forces"], period=1.5), "drift")["status"] == "fail"


def test_a_confirmed_load_level_is_reported_as_declared(result):
    confirmed = result(without=["Story Forces"], options={"loads_confirmed": True})
    assert (confirmed["verdict"], "load_level_declared" in codes(confirmed)) == ("pass", True)


def test_without_masses_theta_is_not_checked(result):
    outcome = result(without=["Mass Summary by Story"])
    assert (found(outcome, "second_order")["status"], outcome["verdict"]) == ("not_checked", "incomplete")


@settings(max_examples=20)
@given(st.lists(st.floats(0.002, 0.006), min_size=3, max_size=3), st.floats(1, 1.9), st.floats(0.05, 0.95))
def test_scaling_all_loads_changes_neither_eta_nor_theta_nor_the_scaled_drift(tmp_path_factory, drifts, twist, factor):
    def values(scale):
        columns = {"drift_avg": [scale * one for one in drifts], "drift_max": [scale * twist * one for one in drifts]}
        path = tmp_path_factory.mktemp("loads") / "s.csv"
        outcome = run(story_table(path, shear=[300 * scale, 250 * scale, 150 * scale], **columns))
        return [
            value
            for name in ("drift", "second_order", "torsion", "soft_story")
            for value in by_level(found(outcome, name))
        ]

    assert values(factor) == approx(values(1))


def with_combination(export, name, source, factor, steps):
    """Adds a multiple of a case, as a static case or as a combination with Max and Min rows."""
    for title in ("Story Max Over Avg Drifts", "Story Max Over Avg Displacements", "Story Forces"):
        rows = export[title][2]
        for row in [row for row in rows if row[1] == source]:
            values = [factor * cell if isinstance(cell, float) else cell for cell in row[4:]]
            rows += [[row[0], name, "Combination", step, *values] for step in steps]
    return export


def checked(tmp_path, export, x, **building):
    data = project(site=SITE, building={"system": "A15", "periods": None} | building, cases={"x": x, "y": Y_CASES})
    return run(write_export(tmp_path / "e.xlsx", export), data)


def test_a_combination_in_place_of_a_spectrum_case_is_tested_like_one(tmp_path):
    export = with_combination(tables(regular(8, 1.0)), "HALF", "RSX", 0.5, ("Max", "Min"))
    outcome = checked(tmp_path, export, {"static": ["EX", "EXP", "EXN"], "spectrum": ["HALF"]}, method="modal")
    assert found(outcome, "drift")["factors"]["scale"] == approx(2, rel=1e-5)
    assert "spectrum_eccentricity" in codes(outcome)


def test_an_envelope_in_place_of_a_static_case_settles_neither_theta_nor_torsion(tmp_path):
    export = with_combination(tables(regular(4, 0.5)), "ENV", "EXP", 1, ("Max", "Min"))
    outcome = checked(tmp_path, export, {"static": ["ENV"]})
    assert [found(outcome, name)["status"] for name in ("second_order", "torsion")] == ["inconclusive"] * 2
    assert by_level(found(outcome, "floor_acceleration"), "equivalent") == []


def test_one_case_at_two_load_levels_is_one_case(tmp_path):
    export = with_combination(tables(regular(4, 0.5)), "MORE", "EXP", 1.1, ("",))
    assert found(checked(tmp_path, export, {"static": ["EXP", "MORE"]}), "torsion")["status"] == "inconclusive"


def test_plus_and_minus_suffice_for_a_symmetric_building(result):
    outcome = result({"static": ["EXP", "EXN"]})
    assert (found(outcome, "torsion")["status"], "both_eccentricities" in codes(outcome)) == ("pass", True)


def test_a_massless_story_proves_no_pass(tmp_path):
    table = story_table(tmp_path / "s.csv", weight=[1600, 0, 1600], drift_max=0.003, drift_avg=0.003, shear=420)
    assert [found(run(table), name)["status"] for name in ("second_order", "equivalent_load")] == ["inconclusive"] * 2


@pytest.mark.parametrize("weights", [[1600, 0, 1600], [1600, 1600, 0]])
@pytest.mark.parametrize(
    ("method", "kind", "base_shear"),
    [("equivalent", "static", "equivalent_load"), ("modal", "spectrum", "modal_scaling")],
)
def test_no_check_that_rests_on_the_weight_passes_over_a_massless_story(tmp_path, weights, method, kind, base_shear):
    drifts = {"drift_max": 0.003, "drift_avg": 0.003}
    table = story_table(tmp_path / "s.csv", weight=weights, shear=700, case="E", kind=kind, **drifts)
    building = {"method": method, "periods": 0.2}  # below Rayleigh's period of these drifts
    doubted = run(table, project(building=building))
    for name in ("drift", "second_order", base_shear):
        assert found(doubted, name)["status"] == "inconclusive"
        assert any("have no mass" in line for line in found(doubted, name)["advice"])
    confirmed = run(table, project(building=building, options={"loads_confirmed": True}))
    assert found(confirmed, base_shear)["status"] == "pass"


def test_the_order_of_the_named_cases_changes_nothing(result):
    assert result({"static": ["EXP", "EX", "EXN"]})["checks"] == result({"static": ["EXN", "EXP", "EX"]})["checks"]
