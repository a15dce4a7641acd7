"""Three stories of 3 m and 1600 kN. The period is capped at 1.4 × 0.1 × 9^0.75 = 0.72746 s, so VtE = 412.39 kN."""

import pytest
from pytest import approx

from postproc import InputError
from scripts.shear_building import regular, tables, write_export
from tests.support.projects import by_level, codes, found, project, run, story_table

VTE = 4800 * 0.5 / (1.4 * 0.1 * 9**0.75) / 8
SITE = {"dd2": {"sds": 1.008, "sd1": 0.514}}


@pytest.fixture
def result(tmp_path):
    return lambda data=None, **columns: run(story_table(tmp_path / "s.csv", **columns), data or project())


def test_equivalent_load_and_its_distribution(result):
    check = found(result(), "equivalent_load")
    assert (check["status"], check["value"], check["factors"]["top_force"]) == (
        "info",
        approx(VTE),
        approx(0.0225 * VTE),
    )
    assert by_level(check) == approx([0.9775 * VTE * share / 6 for share in (1, 2, 3)])


def test_minimum_base_shear(result):
    check = found(result(project(building={"periods": 3}), count=20), "equivalent_load")
    assert check["value"] == approx(0.04 * 32000)


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (0.9899, "fail")])
def test_applied_shear_has_one_percent_allowance(result, share, status):
    assert found(result(shear=share * VTE), "equivalent_load")["status"] == status


def test_wall_buildings_need_their_wall_area(result):
    walls = {"system": "A13"}
    assert found(result(project(building=walls), shear=900), "equivalent_load")["status"] == "inconclusive"
    assert found(result(project(building=walls), shear=500), "equivalent_load")["status"] == "fail"
    # Ct = 0.05, so T = 0.3637 s on the plateau, where Ra = 2.5 + 3.5 × 0.3637 / 0.5.
    check = found(result(project(building=walls | {"At": 4}), shear=1000), "equivalent_load")
    assert (check["status"], check["value"]) == ("pass", approx(4800 / 5.04611, rel=1e-5))


def test_an_unreduced_case_is_pointed_out(result):
    assert "shear_too_large" in codes(result(shear=8 * VTE))


def test_rayleigh_period_of_one_mass(result):
    """One mass of 163.1 t on a spring of 10,000 kN/m."""
    check = found(result(project(building={"periods": None}), count=1, shear=100, drift_avg=0.01), "equivalent_load")
    assert check["factors"]["period"] == approx(6.283185 * (1600 / 9.81 / 10000) ** 0.5)


def test_periods_that_disagree_are_pointed_out(result):
    assert "periods_differ" in codes(result(count=1, shear=100, drift_avg=0.01))


@pytest.mark.parametrize(
    ("peak", "declared", "gamma"),
    [(0.0033, [], 0.8), (0.0039, [], 0.9), (0.0033, ["B3"], 0.9), (0.0033, ["A3", "B1"], 0.8), (None, [], 0.9)],
)
def test_gamma_is_lower_only_for_a_building_shown_to_be_regular(result, peak, declared, gamma):
    cases = [{"case": "E", "kind": "static", "drift_max": peak}, {"case": "RS", "kind": "spectrum", "shear": 300}]
    data = project(building={"method": "modal", "irregularities": declared})
    check = found(result(data, cases=cases, drift_avg=0.003), "modal_scaling")
    assert (check["factors"]["gamma_e"], check["value"]) == (gamma, approx(gamma * VTE / 300))


@pytest.mark.parametrize(("beta", "status"), [(1.01, "pass"), (1.0101, "amplify")])
def test_scaling_has_one_percent_allowance(result, beta, status):
    assert (
        found(result(project(building={"method": "modal"}), shear=0.9 * VTE / beta), "modal_scaling")["status"]
        == status
    )


def test_tall_building_is_scaled_to_its_own_minimum(result):
    data = project(building={"method": "modal", "system": "A14", "periods": 3})
    outcome = result(data, count=40, shear=1000, drift_max=0.001)
    factor = 0.04 * 0.85 * 64000 / 1000  # αH = 2.05 − 1.2
    assert found(outcome, "modal_scaling")["value"] == approx(factor)
    # Its drift is held to γE·Vd, as in any building: 0.9 × 64000 × (0.5/3)/8 = 1200 kN.
    assert found(outcome, "drift")["factors"]["scale"] == approx(1.2)


def modal_run(tmp_path, export, **building):
    data = project(site=SITE, building={"method": "modal", "system": "A15", "periods": None} | building)
    return run(write_export(tmp_path / "e.xlsx", export), data)


@pytest.mark.parametrize(("ratios", "status"), [((0.8, 0.15), "pass"), ((0.8, 0.1499), "fail")])
def test_modal_mass_at_its_limit(tmp_path, ratios, status):
    export = tables(regular(3, 0.4))
    modes = [
        ["Modal", n + 1, 0.4 / (n + 1), ratio, ratio, *[sum(ratios[: n + 1])] * 2] for n, ratio in enumerate(ratios)
    ]
    export["Modal Participating Mass Ratios"][2][:] = modes
    assert found(modal_run(tmp_path, export), "modal_mass")["status"] == status


@pytest.mark.parametrize(("model_r", "shortfall"), [(7, 1), (7.2, 1), (14, 2)])
def test_a_case_run_on_a_lower_spectrum_is_found(tmp_path, model_r, shortfall):
    building = regular(6, 0.9, r=model_r, d=2.5 * model_r / 7)
    outcome = modal_run(tmp_path, tables(building))
    assert found(outcome, "modal_scaling")["factors"]["shortfall"] == approx(shortfall, rel=1e-5)
    assert ("spectrum_too_low" in codes(outcome)) is (shortfall > 1)


@pytest.mark.parametrize(
    ("building", "code"),
    [
        ({"system": "E11"}, "out_of_scope"),
        ({"system": "A99"}, "choice"),
        ({"system": "C11"}, "system_material"),
        ({"system": "A14", "Ct": 0.1}, "ct_too_large"),
        ({"system": None, "material": "steel", "Ct": 0.1}, "ct_too_large"),
        ({"importance": 1.4}, "choice"),
        ({"basements": 3}, "too_many_basements"),
        ({"R": 80}, "too_large"),
    ],
)
def test_values_that_cannot_be_meant_are_refused(result, building, code):
    with pytest.raises(InputError) as caught:
        result(project(building=building))
    assert caught.value.code == code
