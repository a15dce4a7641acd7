"""What the audit may and may not conclude from a submission alone."""

import pytest

from tests.support.audits import (
    ABOVE,
    AVERAGE,
    DRIFTS,
    HEIGHTS,
    LARGEST,
    NAMES,
    PROJECT,
    SHEARS,
    THETAS,
    audit,
    drift_table,
    found,
    only_error,
    project,
    table,
    times,
)


def theta_table(names, thetas):
    columns = {"Kat": names, "h (m)": HEIGHTS, "Δort (mm)": AVERAGE, "ΣW (kN)": ABOVE, "V (kN)": SHEARS, "θ": thetas}
    return table("İkinci mertebe etkileri, X", columns | {"Sınır": 0.09})


def questions(data):
    return [(one["cause"], one["changes_verdict"]) for one in data["findings"] if one["question"]]


def test_a_failure_that_the_submission_admits_fails_the_building_though_kappa_is_unknown(tmp_path):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "λδ/h": DRIFTS, "Sonuç": ["OK", *["NOT OK"] * 3]}
    data = audit(tmp_path, table("Göreli öteleme, X", columns), None)
    assert (found(data), data["verdict"]) == ([], "fail")


def test_a_summary_that_shows_an_excess_fails_the_building(tmp_path):
    rows = [["Kontrol", "Yön", "Değer", "Sınır", "Sonuç"], ["Göreli kat ötelemesi", "X", 0.0097, 0.008, "UYGUN DEĞİL"]]
    data = audit(tmp_path, rows)
    assert (found(data), data["verdict"]) == ([], "fail")


@pytest.mark.parametrize(
    ("infill", "asked"), [("", [("infill_unshown", True)]), ("Dolgu duvarlar esnek derzlidir.", [])]
)
def test_drifts_that_pass_only_with_separated_infill(tmp_path, infill, asked):
    rows = [
        ["Betonarme bina"],
        [infill],
        [],
        *drift_table(drift=times(LARGEST, 2), value=times(DRIFTS, 2), limit=0.016),
    ]
    data = audit(tmp_path, rows, None)
    assert (found(data), questions(data)) == ([], asked)


def test_a_modal_design_may_hold_a_scale_that_it_does_not_state(tmp_path):
    rows = drift_table(value=times(DRIFTS, 1.3))
    assert found(audit(tmp_path, rows, project(method="modal")), "note") == [("drift", "own_scale")]
    assert found(audit(tmp_path, rows)) == [("drift", "unexplained")]


@pytest.mark.parametrize("names", [NAMES, ["+9.00", "+6.00", "+3.00", "±0.00"]])
def test_a_dash_for_the_lowest_storys_theta_may_mark_a_basement(tmp_path, names):
    assert found(audit(tmp_path, theta_table(names, [*THETAS[:3], "-"]))) == []


def test_a_table_that_begins_above_the_declared_basements_has_its_lowest_story_checked(tmp_path):
    rows = theta_table(["3. Kat", "2. Kat", "1. Kat", "Zemin"], [*THETAS[:3], 0.114])
    rows[5][2] = 6 * AVERAGE[3]  # θ = 6 × 0.019
    data = audit(tmp_path, rows, project(basements=1))
    assert (found(data), "Second-order effects (X)" in data["summary"][1]) == ([], True)


def test_a_lift_room_is_known_by_its_name(tmp_path):
    # Δavg/h is 0.2, 1.172, 1.543 and 1.485 ‰, and the room is no neighbour.
    columns = {"Kat": ["Asansör Kulesi", "2. Kat", "1. Kat", "Zemin"], "h (m)": HEIGHTS}
    columns |= {"Δort (mm)": [0.6, *AVERAGE[1:]], "ηki": ["-", 0.76, 1.32, 0.96], "B2": ["-", "Yok", "Yok", "Yok"]}
    assert found(audit(tmp_path, table("B2 yumuşak kat, X", columns), None)) == []


def test_the_neighbours_of_a_missing_story_are_not_accused(tmp_path):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δort (mm)": AVERAGE}
    columns |= {"ηki (üst)": ["-", 1.67, 1.32, 0.96], "ηki (alt)": [0.60, 0.76, 1.04, "-"], "B2": "Yok"}
    rows = [row for row in table("B2 yumuşak kat, X", columns) if "Story2" not in row]
    assert only_error(audit(tmp_path, rows))["cause"] == "story_missing"


@pytest.mark.parametrize(("system", "asked"), [("A11", []), ("A31", [("system_unsuited", True)])])
def test_a_system_that_the_design_class_rules_out(tmp_path, system, asked):
    values = times(DRIFTS, 1 if system == "A11" else 4 / 8)
    assert questions(audit(tmp_path, drift_table(value=values), project(system=system))) == asked


@pytest.mark.parametrize(("ss", "asked"), [(0.877, []), (1.5, [("site_too_low", False)])])
def test_sds_against_the_map_value_beside_it(tmp_path, ss, asked):
    # On ZD, SS = 0.877 gives SDS = 1.008 and S1 = 0.235 gives SD1 = 0.5.
    rows = [["Zemin sınıfı", "ZD"], ["Ss", ss], ["S1", 0.235], ["SDS", 1.0], ["SD1", 0.5], [], *drift_table()]
    assert questions(audit(tmp_path, rows, PROJECT)) == asked
