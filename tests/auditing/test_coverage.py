"""What a submission leaves out, hides or types over."""

import pytest

from tests.support.audits import (
    AVERAGE,
    DRIFTS,
    ETAS,
    HEIGHTS,
    LARGEST,
    NAMES,
    audit,
    drift_table,
    found,
    only_error,
    project,
    results,
    table,
)

STEEL = project(material="steel", system="C11")


def test_checks_and_directions_that_were_not_submitted_are_omissions(tmp_path):
    data = audit(tmp_path, drift_table())
    assert found(data, "omission") == [
        ("drift", "direction_missing"),
        ("second_order", "check_missing"),
        ("soft_story", "check_missing"),
        ("torsion", "check_missing"),
    ]
    assert data["conclusion"] == "clean"


def test_a_gap_in_the_story_numbers(tmp_path):
    rows = drift_table()
    del rows[4]
    assert (only_error(audit(tmp_path, rows))["stories"]) == ["Story2"]


def test_a_missing_top_story_shows_only_against_the_export(tmp_path):
    rows = drift_table()
    del rows[2]
    assert found(audit(tmp_path, rows)) == []
    assert found(audit(tmp_path, rows, inputs=[results(tmp_path)])) == [("drift", "story_missing")]


def test_a_blank_result_is_a_missing_story(tmp_path):
    assert only_error(audit(tmp_path, drift_table(value=[DRIFTS[0], None, *DRIFTS[2:]])))["stories"] == ["Story3"]


@pytest.mark.parametrize(("row", "severity", "cause"), [(2, "note", "hidden_rows"), (4, "error", "hidden_excess")])
def test_hidden_rows(tmp_path, row, severity, cause):
    rows = drift_table(limit=0.004, verdict=["OK", "NG", "NG", "NG"])
    data = audit(tmp_path, rows, STEEL, edit=lambda sheet: sheet.set_row(row, None, None, {"hidden": True}))
    assert found(data, severity) == [("drift", cause)]


@pytest.mark.parametrize(
    ("typed", "severity", "cause"), [(DRIFTS[2], "note", "typed_number"), (0.003, "error", "typed_over_formula")]
)
def test_a_number_typed_into_a_column_of_formulas(tmp_path, typed, severity, cause):
    formulas = [typed if row == 5 else f"=0.4*8*C{row}/1000/B{row}" for row in range(3, 7)]
    data = audit(tmp_path, drift_table(value=formulas))
    assert [(one["severity"], one["cause"], one["cell"]) for one in data["findings"] if one["cell"]] == [
        (severity, cause, "Sayfa1!D5")
    ]


def test_two_tables_that_disagree(tmp_path):
    torsion = table("A1, X", {"Story": NAMES, "Δmax (mm)": LARGEST, "Δavg (mm)": AVERAGE, "ηbi": ETAS})
    rows = [*drift_table(drift=[*LARGEST[:3], 5.5], value=[*DRIFTS[:3], 0.0044]), *torsion]
    assert found(audit(tmp_path, rows)) == [("drift", "tables_disagree")]


@pytest.mark.parametrize(
    ("sentence", "causes"),
    [
        ("Göreli kat ötelemesi koşulu sağlanmaktadır.", ["verdict_contradicts_value"]),
        ("Göreli kat ötelemesi koşulu sağlanmamaktadır.", []),
        ("λδ/h ≤ 0.004 ise koşul sağlanır.", []),
    ],
)
def test_a_conclusion_under_the_table(tmp_path, sentence, causes):
    rows = table("X", {"Kat": NAMES, "h": HEIGHTS, "Δmax (mm)": LARGEST, "λδ/h": DRIFTS, "Sınır": 0.004})
    assert [cause for _, cause in found(audit(tmp_path, [*rows, [sentence]], STEEL))] == causes


@pytest.mark.parametrize(
    ("value", "verdict", "causes"),
    [(0.00548, "OK", []), (0.00548, "NOT OK", ["verdict_contradicts_value"]), (0.0049, "OK", ["summary_differs"])],
)
def test_a_summary_of_the_governing_values(tmp_path, value, verdict, causes):
    summary = [
        ["Check", "Direction", "Value", "Limit", "Story", "Result"],
        ["Story drift", "X", value, 0.008, "Story2", verdict],
        [],
        [],
    ]
    data = audit(tmp_path, [*summary, *drift_table()])
    assert ([cause for _, cause in found(data)], data["not_understood"]) == (causes, [])


@pytest.mark.parametrize("rows", [slice(None), slice(1, 2)], ids=["among-others", "alone"])
def test_a_round_value_over_its_limit_is_not_taken_for_a_rounded_one(tmp_path, rows):
    columns = {
        "Kat": [3, 2, 1],
        "h (m)": [3, 3, 3],
        "δmax (mm)": [24, 60, 36],
        "λ": [0.5] * 3,
        "λδ/h": [0.004, 0.01, 0.006],
    }
    columns |= {"Sınır": [0.008] * 3, "Sonuç": ["Sağlıyor"] * 3}
    sheet = [list(columns), *list(zip(*columns.values(), strict=True))[rows]]
    assert found(audit(tmp_path, sheet, None)) == [("drift", "verdict_contradicts_value")]


def test_the_governing_story_shown_once_more_is_no_incomplete_table(tmp_path):
    again = [["Critical story, X"], drift_table()[1], drift_table()[4], [], []]
    assert found(audit(tmp_path, [*again, *drift_table()])) == []


def test_the_headline_is_no_all_clear_while_a_factor_is_unconfirmed(tmp_path):
    confirmed, unconfirmed = audit(tmp_path, drift_table()), audit(tmp_path, drift_table(), None)
    assert confirmed["headline"] == "NO ERROR FOUND, BUT CHECKS ARE MISSING FROM THE SUBMISSION"
    assert (unconfirmed["conclusion"], unconfirmed["headline"][-18:]) == ("clean", "COULD BE CONFIRMED")
    assert "λ; κ" in unconfirmed["summary"][0]


def test_each_block_is_a_building_of_its_own(tmp_path):
    lower = drift_table("Block B, story drift, X", verdict=["OK", "OK", "NG", "OK"])
    del lower[2]
    data = audit(tmp_path, [*drift_table("Block A, story drift, X"), [], [], *lower])
    assert (only_error(data)["cause"], only_error(data)["cell"]) == ("verdict_contradicts_value", "Sayfa1!F13")


@pytest.mark.parametrize(("appendages", "errors"), [(0, [("torsion", "verdict_contradicts_value")]), (1, [])])
def test_a_lift_room_is_not_held_to_a1(tmp_path, appendages, errors):
    columns = {"Kat": NAMES, "Δmax": [2.9, *LARGEST[1:]], "Δort": AVERAGE, "ηbi": [1.378, *ETAS[1:]], "A1": "Yok"}
    assert found(audit(tmp_path, table("X", columns), project(appendages=appendages))) == errors
