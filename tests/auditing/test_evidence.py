"""Other engineering tables never draw an error, and never hide a real check."""

import pytest

import postproc
from tests.support.audits import (
    DRIFTS,
    HEIGHTS,
    LARGEST,
    NAMES,
    PROJECT,
    audit,
    drift_table,
    found,
    results,
    table,
    times,
)
from tests.support.member_books import calculation_book, member_sheets
from tests.support.sheets import save, xlsx

WRONG = drift_table(value=times(DRIFTS, 1 / 8))
ONCE_ACCUSED = [42, 45, 118, 163, 186, 199, 202, 254, 2260, 2298, 200003]


@pytest.mark.parametrize("seed", [*range(1000, 1030), *ONCE_ACCUSED])
def test_member_tables_beside_a_faulty_check_add_nothing_to_its_finding(tmp_path, seed):
    first, *others = member_sheets(seed)
    sheets = [[*WRONG, [], [], *first], *others] if seed % 5 == 4 else [first, *others, WRONG]
    inputs = [results(tmp_path)] if seed % 2 else []
    data = postproc.audit(save(tmp_path, xlsx(*sheets)), inputs, PROJECT).to_dict()
    assert (found(data), data["verdict"]) == ([("drift", "amplification_omitted")], "incomplete")


def test_a_large_books_other_sheets_are_passed_over_in_one_line(tmp_path):
    data = postproc.audit(save(tmp_path, calculation_book(WRONG, sheets=5, rows=150)), (), PROJECT).to_dict("en")
    assert (found(data), data["not_understood"]) == ([("drift", "amplification_omitted")], [])
    assert data["summary"][-1].endswith("no story check: Sayfa1; Sayfa2; Sayfa4; Sayfa5.")


def test_a_check_far_down_a_large_sheet_is_found(tmp_path):
    beams = [["Kiriş", "b (cm)", "h (cm)"], *([f"K{n}", 30, 60] for n in range(400)), [], [], [], []]
    data = audit(tmp_path, [*beams, ["Davranış katsayısı R", 6], [], [], *WRONG, [], [], *beams])
    assert found(data) == [("drift", "amplification_omitted"), ("drift", "parameter_differs")]


def test_a_named_table_that_nothing_bears_out_is_not_understood(tmp_path):
    odd = table("Second-order effects, X", {"Story": NAMES, "θ": [0.4, 0.7, 0.2, 0.9], "Limit": 0.75, "Check": "OK"})
    data = audit(tmp_path, [*drift_table(), *odd])
    assert (found(data), [one["code"] for one in data["not_understood"]]) == ([], ["unproven"])


def test_a_wind_check_is_no_earthquake_check(tmp_path):
    ratios = [round(drift / 1000 / height, 6) for drift, height in zip(LARGEST, HEIGHTS, strict=True)]
    columns = {"Kat": NAMES, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "Δ/h": ratios, "Sınır": 0.002, "Sonuç": "UYGUN"}
    data = audit(tmp_path, [*table("Rüzgar ötelemeleri", columns), *drift_table()])
    assert (found(data), data["passed_over"]) == ([], ["Sayfa1!A2:F6"])


def test_an_export_pasted_whole_with_formulas_at_its_right(tmp_path):
    head = ["Story", "Output Case", "Case Type", "Step Type", "Direction", "Drift", "Z", None, "λδ/h", "Limit", "Check"]
    rows = [["TABLE:  Story Drifts"], head, [None] * 6 + ["m"]]
    for case, way, count, factor in (("Dead", "X", 2, 1), ("EXP", "X", 4, 8), ("EXP", "Y", 2, 1)):
        for name, drift, height, z in list(zip(NAMES, LARGEST, HEIGHTS, [13, 10, 7, 4], strict=True))[:count]:
            ratio = round(drift / 1000 / height, 6)
            rows.append([name, case, "LinStatic", None, way, ratio, z, None, ratio * factor, 0.008, "OK"])
    data = audit(tmp_path, rows, inputs=[results(tmp_path)])
    assert (found(data), data["not_understood"]) == ([("drift", "lambda_omitted")], [])


def test_a_check_by_another_countrys_code_is_not_judged_unasked(tmp_path):
    with pytest.raises(postproc.InputError, match="another country's"):
        audit(tmp_path, drift_table("Story drift by ASCE 7-16, X", limit=0.007), None)


@pytest.mark.parametrize(("limit", "unread"), [(1.5, 0), (0.008, 1)])
def test_a_table_of_members_beside_a_check_is_passed_over_unless_it_has_the_codes_limit(tmp_path, limit, unread):
    columns = {"Eleman": ["E1", "E2", "E3", "E4"], "V (kN)": [31, 96, 52, 47], "Δ (mm)": [4.1, 2.7, 8.3, 1.9]}
    data = audit(tmp_path, [*drift_table(), [], *table("Kontroller", columns | {"Sınır": limit, "Sonuç": "UYGUN"})])
    assert (found(data), len(data["not_understood"])) == ([], unread)


def test_the_cut_off_end_of_a_long_table_is_not_read_as_a_check(tmp_path):
    sags = [[f"Story{n}", 6, 10 + n / 50, round((10 + n / 50) / 6000, 5), 0.008, "OK"] for n in range(1, 150)]
    rows = [["Slab deflection check"], ["Story", "L (m)", "δ (mm)", "δ/L", "Limit", "Check"], *sags, [], *drift_table()]
    data = audit(tmp_path, rows)
    assert (found(data), data["not_understood"]) == ([], [])


@pytest.mark.parametrize(
    ("title", "case", "unread"), [("Drifts (WX)", "LC1", 0), ("Drifts", "WX", 0), ("Drifts", "LC1", 1)]
)
def test_sway_under_wind_is_not_held_to_the_earthquakes_limit(tmp_path, title, case, unread):
    ratios = [round(drift / 1000 / height, 6) for drift, height in zip(LARGEST, HEIGHTS, strict=True)]
    columns = {"Story": NAMES, "Case": case, "h (m)": HEIGHTS, "Δ (mm)": LARGEST, "Δ/h": ratios}
    data = audit(tmp_path, [*drift_table(), [], *table(title, columns | {"Limit": 0.002, "Check": "OK"})])
    assert (found(data), len(data["not_understood"])) == ([], unread)


@pytest.mark.parametrize(
    "sentence",
    [
        "Bu koşulun her katta sağlanması gerekmektedir.",
        "Öteleme oranının sınır değeri aştığı katlarda koşul sağlanmaz.",
        "A story whose drift ratio exceeds the limit of the code fails this check.",
    ],
)
def test_a_rule_that_is_quoted_under_a_table_is_no_verdict(tmp_path, sentence):
    assert found(audit(tmp_path, [*drift_table()[:-1], [sentence]])) == []
