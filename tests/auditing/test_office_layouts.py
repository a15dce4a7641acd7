"""Tables as offices make them: pasted from ETABS with helper columns, or typed with units and signs in their cells."""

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
    SHIFTS,
    THETAS,
    audit,
    drift_table,
    found,
    only_error,
    project,
    results,
    table,
    times,
)

CASE = {"Story": NAMES, "Output Case": "EXP", "Direction": "X"}
STEEL = project(material="steel", system="C11")  # its limit is 0.004, which the three lower stories exceed


def read_as(data):
    assert data["not_understood"] == []
    return [check for one in data["ranges"] for check in one["read_as"]]


def per_height(drifts):
    return [round(drift / 1000 / height, 6) for drift, height in zip(drifts, HEIGHTS, strict=True)]


def test_max_over_avg_drifts_with_a_bound_for_its_verdicts_header(tmp_path):
    columns = CASE | {"Max Drift (mm)": LARGEST, "Avg Drift (mm)": AVERAGE, "Ratio": ETAS, "<1.2 ?": "A1 YOK"}
    data = audit(tmp_path, table("TABLE:  Story Max Over Avg Drifts", columns), inputs=[results(tmp_path)])
    assert (read_as(data), found(data)) == (["torsion"], [])


def test_max_over_avg_displacements_is_the_known_mistake(tmp_path):
    shifts = [16.192, 14.087, 10.570, 5.941]  # the sums of the average drifts
    ratios = [round(largest / average, 3) for largest, average in zip(SHIFTS, shifts, strict=True)]
    columns = CASE | {"Maximum (mm)": SHIFTS, "Average (mm)": shifts, "Ratio": ratios, "A1 Burulma": "YOK"}
    data = audit(tmp_path, table("TABLE:  Story Max Over Avg Displacements", columns))
    assert found(data) == [("torsion", "eta_from_displacements")]


@pytest.mark.parametrize(("factor", "errors"), [(1, []), (0.8, [("torsion", "differs_from_export")])])
def test_a_diaphragms_drifts_are_ratios(tmp_path, factor, errors):
    columns = {"Story": NAMES, "Output Case": "EXP", "Item": "Diaph D1 X"}
    columns |= {"Max Drift": per_height(times(LARGEST, factor)), "Avg Drift": per_height(times(AVERAGE, factor))}
    rows = table("TABLE:  Diaphragm Max Over Avg Drifts", columns | {"Ratio": ETAS, "A1": "YOK"})
    data = audit(tmp_path, rows, inputs=[results(tmp_path)])
    assert (read_as(data), found(data)) == (["torsion"], errors)


def test_each_row_of_story_forces_takes_the_shear_of_its_own_direction(tmp_path):
    def forces(case, along_x, along_y, thetas):
        columns = {"Story": NAMES, "Output Case": case, "P (kN)": 0, "VX (kN)": along_x, "VY (kN)": along_y}
        columns |= {"Toplam W (kN)": ABOVE, "Δort (mm)": AVERAGE, "h (m)": HEIGHTS, "Teta": thetas, "Sonuç": "UYGUN"}
        return table("TABLE:  Story Forces", columns)

    rows = [*forces("EX", SHEARS, 0, [*THETAS[:3], 0.01])[:-1], *forces("EY", 0, SHEARS, THETAS)[2:]]
    finding = only_error(audit(tmp_path, rows))
    assert (finding["direction"], finding["stories"]) == ("X", ["Story1"])
    assert finding["recomputed"] == pytest.approx(THETAS[3], rel=0.001)


def test_a_ratio_after_the_result_is_its_utilisation(tmp_path):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δmaks (mm)": LARGEST, "λδ/h": DRIFTS}
    data = audit(tmp_path, table("Göreli öteleme, X", columns | {"Oran": times(DRIFTS, 125, 2), "Sonuç": "UYGUN"}))
    assert (data["ranges"][0]["columns"][4]["role"], found(data)) == ("utilisation", [])


def test_one_column_for_each_case_beside_their_largest(tmp_path):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "EXP": DRIFTS, "EXN": times(DRIFTS, 0.95), "Maks.": DRIFTS}
    rows = table("Göreli kat ötelemesi oranları (λ·δ/h)", columns | {"Sınır": 0.008, "Sonuç": "UYGUN"})
    data = audit(tmp_path, rows, inputs=[results(tmp_path, worse=0.95)])
    assert (read_as(data), found(data)) == (["drift"], [])


@pytest.mark.parametrize(("sign", "errors"), [(">", []), ("≤", [("drift", "verdict_contradicts_value")])])
def test_a_result_that_is_written_with_its_comparison(tmp_path, sign, errors):
    values = [f"{value:.5f} {sign if value > 0.004 else '≤'} 0.004" for value in DRIFTS]
    rows = table("Göreli öteleme, X", {"Kat": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "λδ/h": values})
    data = audit(tmp_path, rows, STEEL)
    assert (read_as(data), found(data), data["verdict"]) == (["drift"], errors, "fail")


def test_results_that_are_no_numbers_are_not_understood_and_miss_no_story(tmp_path):
    data = audit(tmp_path, drift_table(value=[f"about {value}" for value in DRIFTS]))
    assert (found(data), data["conclusion"]) == ([], "incomplete")


def test_units_after_the_numbers_and_stories_named_by_their_elevation(tmp_path):
    columns = {"Kat": [f"+{top}.00 kotu" for top in (13, 10, 7, 4)], "Yükseklik": [f"{h},00 m" for h in HEIGHTS]}
    columns |= {"Δi": [f"{drift} mm".replace(".", ",") for drift in LARGEST], "λδ/h": times(DRIFTS, 1 / 8)}
    data = audit(tmp_path, table("Göreli öteleme, X", columns | {"Sınır": 0.008}))
    assert found(data) == [("drift", "amplification_omitted")]


@pytest.mark.parametrize("words", ["Sınır aşılmaktadır", "Aşmaktadır", "Uygun görülmemiştir", "Kabul edilemez"])
def test_turkish_ways_to_say_that_a_limit_is_exceeded(tmp_path, words):
    data = audit(tmp_path, drift_table(limit=0.004, verdict=["Aşılmamaktadır", words, words, words]), STEEL)
    assert (read_as(data), found(data)) == (["drift"], [])


@pytest.mark.parametrize(("limit", "errors"), [("0,008κ", []), ("0,016κ", [("drift", "wrong_infill")])])
def test_a_limit_that_stands_only_in_the_verdicts_header(tmp_path, limit, errors):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "λδ/h": DRIFTS, f"≤ {limit}": "OK"}
    assert found(audit(tmp_path, table("Göreli öteleme, X", columns))) == errors


@pytest.mark.parametrize(
    ("names", "absent"),
    [(["3. Kat", "2. Kat", None, "Zemin"], "Story2"), (["3. Kat", "2. Kat", "1. Kat", None], "Story1")],
)
def test_a_story_left_out_under_other_names_than_the_exports_is_one_finding(tmp_path, names, absent):
    rows = [row for row in drift_table(story=names) if not row or row[0]]
    finding = only_error(audit(tmp_path, rows, inputs=[results(tmp_path)]))
    assert (finding["cause"], finding["stories"]) == ("story_missing", [absent])


def test_a_drift_that_was_copied_wrongly_into_every_table_is_one_finding(tmp_path):
    factors = [1, 1, 0.7, 1]
    largest, average, values = (
        [round(value * factor, 6) for value, factor in zip(column, factors, strict=True)]
        for column in (LARGEST, AVERAGE, DRIFTS)
    )
    torsion = table("A1, X", {"Story": NAMES, "Δmax (mm)": largest, "Δavg (mm)": average, "ηbi": ETAS, "Limit": 1.2})
    data = audit(tmp_path, [*drift_table(drift=largest, value=values), [], *torsion], inputs=[results(tmp_path)])
    assert (only_error(data)["cause"], only_error(data)["stories"]) == ("differs_from_export", ["Story2"])


def test_a_result_in_per_cent_beside_a_column_of_lambda(tmp_path):
    columns = {"Storey": NAMES, "Drift": per_height(LARGEST), "R/I": 8, "λ": 0.4}
    columns |= {"Final drift": [f"{100 * value:.3f}%" for value in DRIFTS], "Limit": "0.8%", "Status": "OK"}
    data = audit(tmp_path, table("Interstory drift, X", columns))
    assert (read_as(data), found(data), found(data, "note")) == (["drift"], [], [])


def test_an_x_for_times_is_no_direction(tmp_path):
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "R x Öteleme (mm)": times(LARGEST, 8), "λδ/h": DRIFTS}
    data = audit(tmp_path, table("Y yönü göreli öteleme", columns | {"Sınır": 0.008}))
    assert (data["ranges"][0]["directions"], found(data)) == (["Y"], [])


def test_irregularities_that_are_given_without_their_working(tmp_path):
    rows = table("Düzensizlik kontrolleri, X", {"Kat": NAMES, "A1": [*ETAS[:3], 1.34], "Sonuç": "Düzenli"})
    assert found(audit(tmp_path, rows)) == [("torsion", "verdict_contradicts_value")]


def test_two_stories_across_the_page(tmp_path):
    title, *rows, _ = drift_table(verdict=["OK", "OK", "OK", "NOT OK"])
    turned = [list(row) for row in zip(rows[0], *rows[3:], strict=True)]
    assert only_error(audit(tmp_path, [title, *turned]))["cause"] == "verdict_contradicts_value"
