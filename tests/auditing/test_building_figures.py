"""VtE, βtE, βII, the modal mass and the method; and the mistakes whose consequences run through other tables."""

import pytest

from tests.support.audits import (
    ABOVE,
    AVERAGE,
    DRIFTS,
    ETAS,
    HEIGHTS,
    LARGEST,
    NAMES,
    SHEARS,
    THETAS,
    WEIGHTS,
    audit,
    drift_table,
    found,
    only_error,
    project,
    results,
    table,
    times,
)

# VtE = 11000 × (0.5 / 0.8) / 8 = 859.4 kN, which is the exported shear. With A11's R and D, βII = 0.88 + 4/3 θ.
MODAL = project(method="modal")
THETA = {"Story": NAMES, "h (m)": HEIGHTS, "Δavg (mm)": AVERAGE, "Σw (kN)": ABOVE, "V (kN)": SHEARS, "θ": THETAS}
TORSION = {"Story": NAMES, "Δmax (mm)": LARGEST, "Δavg (mm)": AVERAGE, "ηbi": ETAS}


def stating(values):
    return [[None, "X"], *map(list, values.items()), [], []]


@pytest.mark.parametrize("with_export", [True, False])
@pytest.mark.parametrize(
    ("label", "value", "errors"),
    [("VtE (kN)", 859, []), ("VtE", 87.6, []), ("VtE (kN)", 1100, []), ("VtE (tonf)", 55, ["base_shear_wrong"])],
)
def test_a_stated_base_shear(tmp_path, with_export, label, value, errors):
    rows = [*stating({label: value}), *table("Second order, X", THETA)]
    data = audit(tmp_path, rows, inputs=[results(tmp_path)] * with_export)
    assert [cause for _, cause in found(data)] == errors
    assert not errors or only_error(data)["recomputed"] == pytest.approx(87.63, abs=0.01)


@pytest.mark.parametrize(
    ("values", "errors"),
    [
        ({"VtE (kN)": 859.4, "Vt (kN)": 600, "γE": 0.9, "βtE": 1.29}, []),
        ({"VtE (kN)": 859.4, "Vt (kN)": 600, "γE": 0.8, "βtE": 1.15}, []),
        ({"VtE (kN)": 859.4, "Vt (kN)": 600, "γE": 0.9, "βtE": 1.15}, [("modal_scaling", "scaling_wrong")]),
        ({"VtE (kN)": 500, "Vt (kN)": 600, "γE": 0.9, "βtE": 1}, [("equivalent_load", "base_shear_wrong")]),
    ],
)
def test_beta_te(tmp_path, values, errors):
    assert found(audit(tmp_path, [*stating(values), *table("Second order, X", THETA)], MODAL)) == errors


def test_gamma_e_of_an_irregular_building(tmp_path):
    twisted = TORSION | {"Δmax (mm)": [2.9, *LARGEST[1:]], "ηbi": [1.378, *ETAS[1:]]}
    data = audit(tmp_path, [*stating({"γE": 0.8}), *table("A1, X", twisted)], MODAL)
    assert (only_error(data)["cause"], only_error(data)["recomputed"]) == ("gamma_wrong", 0.9)


@pytest.mark.parametrize(("beta", "errors"), [(1.02, []), (1.0, [("second_order", "beta_ii_wrong")])])
def test_beta_ii(tmp_path, beta, errors):
    # θmax = 5.5 × 0.01901 = 0.1046, so βII = 1.019.
    soft = THETA | {"Δavg (mm)": times(AVERAGE, 5.5), "θ": times(THETAS, 5.5, 4)}
    assert found(audit(tmp_path, [*stating({"βII": beta}), *table("Second order, X", soft)])) == errors


@pytest.mark.parametrize(("share", "errors"), [(96.2, []), (91.0, [("modal_mass", "verdict_contradicts_value")])])
def test_a_stated_modal_mass(tmp_path, share, errors):
    data = audit(tmp_path, [["Toplam kütle katılım oranı X (%)", share, "UYGUN"], [], [], *drift_table()], MODAL)
    assert (found(data), data["verdict"] == "fail") == (errors, bool(errors))


def test_a_table_of_modes_that_stops_short_fails_the_building(tmp_path):
    modes = table("Modes", {"Mode": [1, 2, 3, 4], "Period": [0.8, 0.7, 0.3, 0.2], "SumUX": [0.7, 0.7, 0.88, 0.9]})
    data = audit(tmp_path, [*modes, *drift_table()], MODAL)
    assert (found(data), data["verdict"], data["tone"]) == ([], "fail", "fail")
    assert data["headline"].startswith("THE BUILDING DOES NOT SATISFY")


@pytest.mark.parametrize(("height", "errors"), [(40, []), (45, [("method", "method_not_allowed")])])
def test_the_method(tmp_path, height, errors):
    rows = [["Hesap Eşdeğer Deprem Yükü Yöntemi ile yapılmıştır."], ["HN (m)", height], [], *drift_table()]
    assert found(audit(tmp_path, rows)) == errors


@pytest.mark.parametrize(
    ("method", "kind", "cause"), [("modal", "spectrum", "modal_unscaled"), ("equivalent", "static", "load_too_low")]
)
def test_drifts_that_pass_only_for_want_of_scaling(tmp_path, method, kind, cause):
    # At 0.4 s Ra = 7, so the code's shear is 11000 / 7 kN, and λ = 0.5.
    settings, values = project(method=method, periods=0.4), times(DRIFTS, 0.5 / 0.4)
    data = audit(tmp_path, drift_table(value=values), settings, [results(tmp_path, kind)])
    finding, scale = only_error(data), 11000 / 7 / SHEARS[3] * (0.9 if method == "modal" else 1)
    assert (finding["cause"], finding["changes_verdict"]) == (cause, True)
    assert finding["recomputed"] == pytest.approx(values[2] * scale, rel=0.005)


def test_an_unreduced_live_load_is_one_finding_in_every_table_that_it_reaches(tmp_path):
    whole = [weight + 700 for weight in WEIGHTS]
    sums = [sum(whole[: count + 1]) for count in range(4)]
    thetas = [round(theta * new / old, 5) for theta, new, old in zip(THETAS, sums, ABOVE, strict=True)]
    loads = {"Gi (kN)": [weight - 300 for weight in WEIGHTS], "Qi (kN)": 1000, "wi (kN)": whole}
    columns = {"Story": NAMES} | loads | THETA | {"Σw (kN)": sums, "θ": thetas}
    data = audit(tmp_path, table("Second order, X", columns), project(n=0.3), [results(tmp_path)])
    assert found(data) == [("equivalent_load", "live_load_unreduced")]


def test_a_shear_from_the_row_below(tmp_path):
    thetas = [
        round(theta * own / lower, 5)
        for theta, own, lower in zip(THETAS, SHEARS, [*SHEARS[1:], SHEARS[3]], strict=True)
    ]
    finding = only_error(audit(tmp_path, table("Second order, X", THETA | {"θ": thetas})))
    assert (finding["cause"], finding["subject"]) == ("row_shifted", "shear")


def test_another_models_drifts_are_one_finding_with_the_worst_case_as_their_right_value(tmp_path):
    def stiffer(values):
        return [round(value * share, 6) for value, share in zip(values, (0.65, 0.7, 0.72, 0.8), strict=True)]

    torsion = TORSION | {"Δmax (mm)": stiffer(LARGEST), "Δavg (mm)": stiffer(AVERAGE)}
    rows = [*drift_table(drift=stiffer(LARGEST), value=stiffer(DRIFTS)), *table("A1, X", torsion)]
    finding = only_error(audit(tmp_path, rows, inputs=[results(tmp_path, worse=1.05)]))
    assert (finding["check"], finding["cause"], finding["cell"]) == ("drift", "other_revision", "Sayfa1!C5")
    assert finding["recomputed"] == pytest.approx(LARGEST[2] * 1.05)


@pytest.mark.parametrize(
    ("title", "conclusion"), [("Story drift, X", "incomplete"), ("Scaled story drift, X", "clean")]
)
def test_without_exports_a_beta_te_that_would_fail_the_drifts_is_asked_about(tmp_path, title, conclusion):
    data = audit(tmp_path, [*stating({"βtE": 1.6}), *drift_table(title)], MODAL)
    assert (found(data), data["conclusion"]) == ([], conclusion)


def test_one_wrong_height_is_one_finding(tmp_path):
    heights = [*HEIGHTS[:3], 5]
    theta = THETA | {"h (m)": heights, "θ": [*THETAS[:3], round(THETAS[3] * 0.8, 5)]}
    rows = [*drift_table(height=heights, value=[*DRIFTS[:3], round(DRIFTS[3] * 0.8, 6)]), *table("θ, X", theta)]
    finding = only_error(audit(tmp_path, rows, inputs=[results(tmp_path)]))
    assert (finding["subject"], finding["cells"]) == ("height", ["Sayfa1!B6", "Sayfa1!B13"])
