"""Each known mistake is named once, on tables whose numbers are worked by hand."""

import pytest

from tests.support.audits import (
    ABOVE,
    AVERAGE,
    DRIFTS,
    ETAS,
    HEIGHTS,
    LARGEST,
    NAMES,
    PROJECT,
    SHEARS,
    SHIFTS,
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

RATIOS = [round(drift / 1000 / height, 7) for drift, height in zip(LARGEST, HEIGHTS, strict=True)]
STEEL = project(material="steel", system="C11")


def theta_table(values=THETAS, limit=0.09, drifts=AVERAGE, sums=ABOVE):
    columns = {"Story": NAMES, "h (m)": HEIGHTS, "Δavg (mm)": drifts, "ΣW (kN)": sums, "V (kN)": SHEARS}
    return table("X direction", columns | {"θ": values, "Limit": limit})


@pytest.mark.parametrize(
    ("changes", "settings", "causes"),
    [
        ({}, PROJECT, []),
        ({"value": times(DRIFTS, 0.5 / 0.4)}, PROJECT, ["lambda_from_sds"]),
        ({"value": times(DRIFTS, 1 / 8)}, PROJECT, ["amplification_omitted"]),
        ({"value": times(DRIFTS, 1 / 8 / 0.4)}, PROJECT, ["amplification_omitted", "lambda_omitted"]),
        ({"value": times(DRIFTS, 0.001, 9)}, PROJECT, ["unit_mismatch"]),
        ({"value": times(DRIFTS, 0.83)}, PROJECT, ["unexplained"]),
        ({}, project(importance=1.5), ["importance_omitted"]),
        ({}, STEEL, ["kappa_omitted"]),
        ({"value": times(DRIFTS, 1 / 8)}, STEEL, ["amplification_omitted", "kappa_omitted"]),
        ({"limit": 0.004, "verdict": ["OK", "NG", "NG", "NG"]}, PROJECT, ["kappa_reversed"]),
        ({"limit": 0.016}, PROJECT, ["wrong_infill"]),
        ({"limit": 0.02}, project(infill="separated"), ["limit_of_other_edition"]),
        ({"verdict": ["OK", "OK", "NOT OK", "OK"]}, PROJECT, ["verdict_contradicts_value"]),
    ],
)
def test_drift(tmp_path, changes, settings, causes):
    assert found(audit(tmp_path, drift_table(**changes), settings)) == [("drift", cause) for cause in causes]


def test_a_finding_has_its_cells_its_side_and_its_effect(tmp_path):
    data = audit(tmp_path, drift_table(), STEEL)
    finding = only_error(data)
    assert (finding["claimed"], finding["recomputed"], finding["side"]) == (0.008, 0.004, "unsafe")
    assert (finding["cells"], finding["changes_verdict"], data["verdict"]) == (["Sayfa1!E3:E6"], True, "fail")


def test_a_wrong_number_on_the_safe_side_is_an_error_that_changes_no_verdict(tmp_path):
    finding = only_error(audit(tmp_path, drift_table(value=times(DRIFTS, 1.25))))
    assert (finding["side"], finding["changes_verdict"]) == ("safe", False)


def test_an_honest_sheet_of_a_failing_building_is_clean(tmp_path):
    data = audit(tmp_path, drift_table(limit=0.004, verdict=["OK", "NOT OK", "NOT OK", "NOT OK"]), STEEL)
    assert (data["conclusion"], data["verdict"]) == ("clean", "fail")
    assert data["summary"][1].startswith("The building fails")


@pytest.mark.parametrize(
    ("header", "values", "limit", "causes"),
    [
        ("δ/h", times(RATIOS, 8), 0.02, []),
        ("Drift", RATIOS, 0.0025, []),
        ("λδ/h (%)", times(DRIFTS, 100), 0.8, []),
        ("δ/h", times(RATIOS, 8), 0.008, ["lambda_omitted"]),
        ("Drift", RATIOS, 0.008, ["amplification_omitted", "lambda_omitted"]),
    ],
)
def test_a_factor_may_divide_the_limit_but_may_not_be_missing(tmp_path, header, values, limit, causes):
    rows = table("X", {"Story": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, header: values, "Limit": limit})
    assert found(audit(tmp_path, rows)) == [("drift", cause) for cause in causes]


@pytest.mark.parametrize("digits", [3, 4, 6])
def test_rounding_raises_no_alarm_and_hides_no_larger_error(tmp_path, digits):
    coarse = {"drift": times(LARGEST, 1, digits - 2), "value": times(DRIFTS, 1, digits)}
    assert found(audit(tmp_path, drift_table(**coarse))) == []
    coarse["value"][1] -= 2 * max(10**-digits, 0.0001)
    assert only_error(audit(tmp_path, drift_table(**coarse)))["cell"] == "Sayfa1!D4"


def test_a_parameter_that_differs_is_one_finding_with_its_consequences(tmp_path):
    rows = [["R", 7], ["D", 3], [], *drift_table(value=times(DRIFTS, 7 / 8)), *theta_table(limit=0.1029)]
    finding = only_error(audit(tmp_path, rows))
    assert (finding["cause"], finding["cell"], finding["claimed"], finding["recomputed"]) == (
        "parameter_differs",
        "Sayfa1!B1",
        7,
        8,
    )
    assert len(finding["cells"]) == 3


def test_without_a_project_the_submissions_own_parameters_count(tmp_path):
    head = [
        ["Çelik bina, bitişik dolgu duvar"],
        ["R = 8; I = 1; Tx = 0.8 s"],
        [],
        [None, "DD-2", "DD-3"],
        ["SDS", 1.0, 0.5],
        ["SD1", 0.5, 0.2],
        [],
    ]
    data = audit(tmp_path, [*head, *drift_table(value=times(DRIFTS, 1.25))], None)
    assert found(data) == [("drift", "kappa_omitted"), ("drift", "lambda_from_sds")]
    assert data["taken_from_submission"]["site.dd3.sd1"] == 0.2
    assert "submission's own parameters" in data["summary"][3]
    assert "SD1 (DD-3) = 0.2; " in data["summary"][3]


def test_an_unknown_lambda_must_still_be_the_same_on_every_row(tmp_path):
    data = audit(tmp_path, [["R", 8], ["I", 1], [], *drift_table(value=[*DRIFTS[:3], 0.004])], None)
    assert only_error(data)["story"] == "Story1"
    assert ("drift", "factor_unverified") in found(data, "note")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (theta_table(), None),
        (theta_table(limit=0.045), "wrong_ch"),
        (theta_table(limit=0.12), "limit_of_other_edition"),
        (theta_table(times(THETAS, 8, 4)), "theta_amplified"),
        (
            theta_table([round(t * w / s, 5) for t, w, s in zip(THETAS, WEIGHTS, ABOVE, strict=True)]),
            "weight_not_cumulative",
        ),
        (
            theta_table([round(t * w / s, 5) for t, w, s in zip(THETAS, WEIGHTS, ABOVE, strict=True)], sums=WEIGHTS),
            "weight_not_cumulative",
        ),
    ],
)
def test_theta(tmp_path, rows, cause):
    assert found(audit(tmp_path, rows)) == ([("second_order", cause)] if cause else [])


def test_torsion_from_the_displacements_of_two_edges(tmp_path):
    # The edges drift 3, 4, 5, 6 and 1.5, 3, 4.5, 5.8 mm, from the top down.
    edges = {"Kat": NAMES, "dmax (mm)": [18.01, 15.01, 11.01, 6.01], "dmin (mm)": [14.81, 13.31, 10.31, 5.81]}
    assert found(audit(tmp_path, table("X", edges | {"ηbi": [1.333, 1.143, 1.053, 1.017]}))) == []
    wrong = only_error(audit(tmp_path, table("X", edges | {"ηbi": [1.098, 1.060, 1.033, 1.017]})))
    assert (wrong["cause"], wrong["story"], wrong["changes_verdict"]) == ("eta_from_displacements", "Story4", True)


@pytest.mark.parametrize(
    ("etas", "cause"),
    [
        ([0.599, 1.671, 1.316, 0.963], None),
        ([0, 1.671, 1.316, 0.963], None),
        ([0.599, 0.760, 1.039, "-"], "one_neighbour_only"),
        ([0.599, 1.671, 1.316, 1.283], "height_omitted"),
    ],
)
def test_soft_story(tmp_path, etas, cause):
    rows = table("X", {"Story": NAMES, "h (m)": HEIGHTS, "Δavg (mm)": AVERAGE, "ηki": etas})
    assert found(audit(tmp_path, rows)) == ([("soft_story", cause)] if cause else [])


def load_table(total, top=0.03):
    moments = [26000, 30000, 21000, 12000]
    forces = [round(total * (1 - top) * moment / 89000, 1) for moment in moments]
    return [
        ["VtE", total, "kN"],
        [],
        *table("X", {"Kat": NAMES, "wi (kN)": WEIGHTS, "Hi (m)": [13, 10, 7, 4], "Fi (kN)": forces}),
    ]


@pytest.mark.parametrize(
    ("rows", "settings", "cause"),
    [
        (load_table(859.4), PROJECT, None),  # 11000 × 0.5 / 0.8 / 8
        (load_table(859.4, top=0), PROJECT, "top_force_omitted"),
        (load_table(458.3), project(periods=1.5), "period_cap_omitted"),  # the cap is 1.4 × 0.1 × 13^0.75 = 0.96 s
        (load_table(343.8), PROJECT | {"site": {"dd2": {"sds": 1.0, "sd1": 0.2}}}, "minimum_force_omitted"),  # 440 kN
    ],
)
def test_equivalent_load(tmp_path, rows, settings, cause):
    assert found(audit(tmp_path, rows, settings)) == ([("equivalent_load", cause)] if cause else [])


@pytest.mark.parametrize(("factor", "cause"), [(8, None), (1, "amplification_omitted")])
def test_floor_acceleration(tmp_path, factor, cause):
    rows = table("X", {"Kat": NAMES, "ui (mm)": SHIFTS, "Aie (m/s²)": times(SHIFTS, factor * 0.061685, 3)})
    assert found(audit(tmp_path, rows)) == ([("floor_acceleration", cause)] if cause else [])


@pytest.mark.parametrize(("force", "cause"), [(2943, None), (1200, "minimum_force_omitted"), (3500, "unexplained")])
def test_element_force(tmp_path, force, cause):
    rows = [
        ["Eleman", "me (kg)", "Aie (m/s²)", "Be", "Re", "Fie (N)"],
        ["Parapet", 500, 8.5, 2.5, 2.5, 4250],
        ["Pompa", 1000, 3.0, 1, 2.5, force],
    ]
    assert found(audit(tmp_path, rows)) == ([("element_force", cause)] if cause else [])


def test_an_input_is_held_against_the_export(tmp_path):
    rows = drift_table(drift=[*LARGEST[:3], 5.5], value=[*DRIFTS[:3], 0.0044])
    finding = only_error(audit(tmp_path, rows, inputs=[results(tmp_path)]))
    assert (finding["cause"], finding["cell"], finding["claimed"]) == ("differs_from_export", "Sayfa1!C6", 5.5)
    assert finding["recomputed"] == pytest.approx(6.644)


def test_a_mistyped_input_whose_result_is_right_is_one_finding(tmp_path):
    data = audit(tmp_path, drift_table(drift=[*LARGEST[:3], 4.644]), inputs=[results(tmp_path)])
    assert found(data) == [("drift", "differs_from_export")]


def test_the_average_drift_for_the_largest(tmp_path):
    rows = drift_table(
        drift=AVERAGE, value=[round(3.2 * d / 1000 / h, 6) for d, h in zip(AVERAGE, HEIGHTS, strict=True)]
    )
    assert found(audit(tmp_path, rows, inputs=[results(tmp_path)])) == [("drift", "average_for_largest")]


def test_results_without_their_inputs_are_held_against_the_export(tmp_path):
    inputs = [results(tmp_path)]
    assert found(audit(tmp_path, table("X", {"Story": NAMES, "ηbi": ETAS, "θ": THETAS}), inputs=inputs)) == []
    rows = table("X", {"Story": NAMES, "ηbi": [1.01, *ETAS[1:]], "θ": THETAS})
    assert found(audit(tmp_path, rows, inputs=inputs)) == [("torsion", "differs_from_export")]


def test_a_worse_case_that_was_left_out(tmp_path):
    finding = only_error(audit(tmp_path, drift_table(), inputs=[results(tmp_path, worse=1.5)]))
    assert (finding["cause"], finding["changes_verdict"]) == ("case_missing", True)
    assert "EXN" in finding["message"]


@pytest.mark.parametrize("has_export", [False, True])
def test_differences_of_spectrum_displacements(tmp_path, has_export):
    drifts = [1.9, 3.6, 5.0, 6.644]
    values = [round(3.2 * d / 1000 / h, 6) for d, h in zip(drifts, HEIGHTS, strict=True)]
    columns = {
        "Story": NAMES,
        "h (m)": HEIGHTS,
        "u (mm)": [17.144, 15.244, 11.644, 6.644],
        "Δ (mm)": drifts,
        "λδ/h": values,
    }
    inputs = [results(tmp_path, "spectrum")] if has_export else []
    assert found(audit(tmp_path, table("X", columns), project(method="modal"), inputs)) == [
        ("drift", "spectrum_differenced")
    ]


def test_a_low_load_that_changes_no_verdict_is_a_question(tmp_path):
    # At 0.6 s the code's shear is a third above the case's, and λ is still 0.4.
    data = audit(tmp_path, drift_table(), project(periods=0.6), [results(tmp_path)])
    assert (found(data), data["verdict"]) == ([], "fail")
    assert ("drift", "load_too_low") in found(data, "note")
