"""A table is found and read whatever its shape, and what is not understood is never called clean."""

import pytest
import xlwt

import postproc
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
    audit,
    drift_table,
    found,
    only_error,
    results,
    table,
    times,
)
from tests.support.sheets import delimited, save, xlsx

# One row is wrong, so that a table which is misread or passed over fails the test.
WRONG = [*DRIFTS[:2], 0.004, DRIFTS[3]]


def assert_wrong_row_found(data, story="Story2"):
    finding = only_error(data)
    assert (finding["cause"], finding["stories"], data["not_understood"]) == ("unexplained", [story], [])
    assert finding["recomputed"] / finding["claimed"] == pytest.approx(DRIFTS[2] / 0.004, rel=0.01)


def with_header(*header):
    title, _, *rows = drift_table(value=WRONG)
    return [title, *header, *rows]


@pytest.mark.parametrize(
    "rows",
    [
        with_header(
            ["Kat", "Kat", "Göreli", "λ·δ/h", "Sınır", "Durum"], ["Adı", "Yüksekliği", "Öteleme", None, "Değer", None]
        ),
        with_header(["Kat", "h", "Δ", "λ·δ/h", "Sınır", "Sonuç"], ["-", "m", "mm", "-", "-", None]),
        with_header(["KAT", "Hi_m", "DeltaMax_mm", "LAMBDA x DELTA / H", "0.008k", "?"]),
        with_header([None, "hi", "∆i", "λ x δi / hi", "Limit", None]),
        with_header(["Kat", "a", "b", "c", "d", "e"]),
        [*drift_table(value=WRONG)[:4], drift_table()[1], *drift_table(value=WRONG)[4:]],
        [*drift_table(value=WRONG)[:-1], ["Base", 0, 0], ["MAX", None, None, DRIFTS[3]]],
        [[*row[:3], None, *row[3:]] for row in drift_table(value=WRONG)],
        [[None] * 30 + row for row in [[]] * 40 + drift_table(value=WRONG)],
        [["X"], *map(list, zip(*drift_table(value=WRONG)[1:-1], strict=True))],
        table(
            "X",
            {
                "Kat": NAMES,
                "Kot": [13, 10, 7, 4],
                "h": HEIGHTS,
                "Δ (cm)": times(LARGEST, 0.1),
                "λδ/h (‰)": times(WRONG, 1000),
                "Limit": 8,
            },
        ),
        table(
            "X",
            {
                "Kat": NAMES,
                "h": HEIGHTS,
                "Δ": LARGEST,
                "λδ/h": [f"%{v * 100:.3f}".replace(".", ",") for v in WRONG],
                "Limit": "1/125",
            },
        ),
    ],
    ids=[
        "two-rows",
        "unit-row",
        "ascii",
        "no-story-header",
        "no-words",
        "continued",
        "base-and-max",
        "spacer",
        "far",
        "sideways",
        "per-mille",
        "text",
    ],
)
def test_shapes(tmp_path, rows):
    assert_wrong_row_found(audit(tmp_path, rows))


@pytest.mark.parametrize(
    "names",
    [
        [4, 3, 2, 1],
        ["Çatı", "2. Kat", "1. Kat", "Zemin"],
        ["+13.00", "+10.00", "+7.00", "+4.00"],
        ["Teras", "Ofis", "Lobi", "Otopark"],
        ["L1", "G", "B1", "B2"],
    ],
)
def test_other_names_are_paired_with_the_exports_stories(tmp_path, names):
    data = audit(tmp_path, drift_table(story=names, value=WRONG), inputs=[results(tmp_path)])
    assert_wrong_row_found(data, str(names[2]))


def test_tables_may_name_the_same_stories_differently(tmp_path):
    torsion = table(
        "A1, X", {"Kat": ["3. Kat", "2. Kat", "1. Kat", "Zemin"], "Δmax": LARGEST, "Δort": AVERAGE, "ηbi": ETAS}
    )
    assert_wrong_row_found(audit(tmp_path, [*drift_table(value=WRONG), *torsion]))


def test_cells_that_are_merged_across(tmp_path):
    def merge(sheet):
        for number, row in enumerate(drift_table(value=WRONG)[1:-1], 1):
            for column, value in enumerate(row):
                sheet.merge_range(number, 2 * column, number, 2 * column + 1, "")
                sheet.write(number, 2 * column, value)

    assert_wrong_row_found(audit(tmp_path, [["X"]], edit=merge))


def test_a_limit_may_head_the_verdicts_or_stand_in_them(tmp_path):
    columns = {"Kat": NAMES, "h": HEIGHTS, "Δ (mm)": LARGEST, "λδ/h": DRIFTS}
    for last in ({"<=0.016": "UYGUN"}, {"Kontrol": "< 0.016 ✓"}):
        assert found(audit(tmp_path, table("X", columns | last))) == [("drift", "wrong_infill")]


@pytest.mark.parametrize(
    ("header", "word"), [("A1 var mı?", "Hayır"), ("ηbi ≤ 1.2 ?", "Evet"), ("A1", "A1 düzensizliği sağlanmaktadır")]
)
def test_a_yes_or_no_is_read_with_its_header(tmp_path, header, word):
    columns = {"Kat": NAMES, "Δmax": [2.9, *LARGEST[1:]], "Δort": AVERAGE, "ηbi": [1.378, *ETAS[1:]], header: word}
    finding = only_error(audit(tmp_path, table("X", columns)))
    assert (finding["cause"], finding["stories"]) == ("verdict_contradicts_value", ["Story4"])


def test_metres_written_above_millimetres(tmp_path):
    data = audit(tmp_path, with_header(["Story", "h (m)", "Δmax (m)", "λδ/h", "Limit", "Check"]))
    assert_wrong_row_found(data)
    assert ("drift", "unit_mislabelled") in found(data, "note")


def test_columns_and_a_direction_that_only_the_export_can_name(tmp_path):
    rows = table("Tablo 7", {"Kat": NAMES, "Bir": SHEARS, "İki": ABOVE, "Üç": AVERAGE, "θ": THETAS})
    (read,) = audit(tmp_path, rows, inputs=[results(tmp_path)])["ranges"]
    assert [column["role"] for column in read["columns"]] == ["story", "shear", "weight_sum", "drift_avg", "theta"]
    assert read["directions"] == ["X"]


def test_csv_and_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sayfa1")
    for number, row in enumerate(drift_table(value=WRONG)):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(str(tmp_path / "old.xls"))
    for path in (tmp_path / "old.xls", save(tmp_path, delimited(drift_table(value=WRONG), ";", ","), "sheet.csv")):
        result = postproc.audit(path, project=PROJECT)
        assert_wrong_row_found(result.to_dict())
        assert result.marked().startswith(b"PK")


STRANGE = table("Ek tablo", {"Kat": NAMES, "α": [3.1, 4.7, 1.2, 9.9], "ψ": [17, 3, 88, 41], "Sonuç": "OK"})


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([*drift_table(), *STRANGE], "table"),
        (table("X", {"Kat": NAMES, "h": HEIGHTS, "Δ (mm)": LARGEST, "λδ/h": DRIFTS, "ψ": [17, 3, 88, 41]}), "columns"),
        (drift_table(verdict=["OK", "OK", "OK", "bakılacak"]), "verdicts"),
        (drift_table(value=[*DRIFTS[:3], "=BESSELJ(C6,1)"]), "uncalculated"),
    ],
)
def test_a_submission_that_is_partly_understood_is_not_clean(tmp_path, rows, code):
    result = postproc.audit(save(tmp_path, xlsx(rows)), project=PROJECT)
    assert (result.exit_code, [one["code"] for one in result.to_dict()["not_understood"]]) == (3, [code])


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (xlsx(STRANGE), "submission_not_understood"),
        (b"%PDF-1.7", "submission_damaged"),
        (xlsx(STRANGE)[:900], "damaged_workbook"),
    ],
    ids=["strange", "pdf", "cut"],
)
def test_a_submission_that_is_not_understood_is_refused(tmp_path, content, code):
    with pytest.raises(postproc.InputError) as caught:
        postproc.audit(save(tmp_path, content), project=PROJECT)
    assert caught.value.code == code


def test_spectra_and_pasted_exports_claim_nothing(tmp_path):
    spectrum = table("Tasarım spektrumu", {"T (s)": [0, 0.1, 0.5, 1], "Sae (g)": [0.4, 1, 1, 0.5]})
    pasted = table(
        "TABLE:  Story Drifts",
        {"Story": NAMES, "Output Case": "EX", "Drift": times(LARGEST, 1 / 3000), "Z": [13, 10, 7, 4]},
    )
    assert_wrong_row_found(audit(tmp_path, [*spectrum, *pasted, *drift_table(value=WRONG)]))


def test_the_project_file_corrects_the_reading(tmp_path):
    rows = [
        *table("Tablo", {"Yer": NAMES, "p": [v * 1000 for v in WRONG], "q": HEIGHTS, "r": LARGEST, "s": "münasip"}),
        *STRANGE,
        ["katsayı", 8],
    ]
    columns = {"A": "story", "B": "drift ‰", "C": "height m", "D": "drift_max mm", "E": "verdict"}
    tables = [{"range": "A3:E6", "direction": "x", "columns": columns}, {"range": "A8:D13", "ignore": True}]
    data = audit(
        tmp_path, rows, PROJECT | {"audit": {"tables": tables, "satisfied": ["Münasip"], "parameters": {"R": "B15"}}}
    )
    assert_wrong_row_found(data)
    assert [read["read_as"] for read in data["ranges"]] == [["drift"], ["ignored"]]
    assert data["stated_parameters"] == [{"name": "R", "direction": None, "value": 8, "cell": "Sayfa1!B15"}]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"sheet": "Sayfa9", "range": "A3:F6"}, "Sayfa1"),
        ({"range": "A3-F6"}, "B5:H12"),
        ({"range": "A3:F6", "columns": {"Z": "height"}}, "Column Z"),
        ({"range": "A3:F6", "columns": {"B": "hieght"}}, "Did you mean height"),
        ({"range": "A3:F6", "columns": {"B": "height kN"}}, "kN"),
    ],
)
def test_a_faulty_mapping_names_its_key_and_the_cure(tmp_path, entry, words):
    with pytest.raises(postproc.InputError, match=rf"audit\.tables\.1.*{words}"):
        audit(tmp_path, drift_table(), PROJECT | {"audit": {"tables": [entry]}})


RATIOS = [round(drift / 1000 / height, 6) for drift, height in zip(LARGEST, HEIGHTS, strict=True)]


@pytest.mark.parametrize(
    "columns",
    [
        {"Story": NAMES, "Output Case": "EXP", "Drift": RATIOS, "Label": [4, 7, 7, 12], "Z": [13, 10, 7, 4]}
        | {"Drift*R/I": times(RATIOS, 8), "x λ": WRONG, "Limit": 0.008},
        {"Kat": NAMES, "Yük": ["EXP", "exp", "EXP", "EXP"], "Drift": RATIOS, "Çarpan": 8, "λ·δ/h": WRONG},
        {"Kat": NAMES, "h": HEIGHTS, "dmax": SHIFTS, "ΔX max": LARGEST, "λ·R/I·Δx/h": WRONG},
        {"Kat": NAMES, "h": HEIGHTS, "ΔX düst(mm)": times(LARGEST, 0.8), "ΔX dalt(mm)": LARGEST, "λδ/(κh)": WRONG},
    ],
    ids=["formulas-beside-an-export", "ratio-and-multiplier", "displacement-beside-drift", "two-edges"],
)
def test_what_a_drift_is_worked_from(tmp_path, columns):
    finding = only_error(audit(tmp_path, table("X", columns)))
    assert (finding["cause"], finding["stories"]) == ("unexplained", ["Story2"])


def test_headers_in_capitals_have_one_letter_for_both_deltas(tmp_path):
    columns = {"KAT": NAMES, "H (M)": HEIGHTS, "ΔMAX (MM)": LARGEST, "ΔORT (MM)": AVERAGE, "ΗBI": ETAS}
    columns |= {"ΔMAX  (MM)": times(LARGEST, 8), "ΛΔMAX/H": WRONG, "SINIR": 0.008}
    assert_wrong_row_found(audit(tmp_path, table("X", columns)))


def test_heights_that_appear_only_as_elevations(tmp_path):
    rows = table("X", {"Kot": ["+13.00", "+10.00", "+7.00", "+4.00"], "Δ (mm)": LARGEST, "λδ/h": WRONG})
    assert_wrong_row_found(audit(tmp_path, rows), "+7.00")


def test_the_parts_of_theta_are_not_taken_for_its_inputs(tmp_path):
    columns = {"Kat": NAMES, "hi": HEIGHTS, "Δort": AVERAGE, "Σwi": ABOVE, "Δort·Σw": [4210, 17585, 37032, 65351]}
    columns |= {"Vi": SHEARS, "Vi·hi": [807.9, 1651.2, 2241, 3437.6], "θi": THETAS, "θmax": 0.045}
    assert found(audit(tmp_path, table("X", columns))) == [("second_order", "wrong_ch")]


def test_parameters_beside_a_table_and_in_pairs(tmp_path):
    beside = [["Parametre", "Değer"], ["D", 3], ["I", 1], ["λ", 0.4], ["κ", 1]]
    rows = [[*row, None, *pair] for row, pair in zip(drift_table()[1:], beside, strict=False)]
    data = audit(tmp_path, [["DAVRANIŞ KATSAYISI Rx/Ry : 8.00 / 8.00"], [], *rows])
    assert [one["name"] for one in data["stated_parameters"]] == ["R", "R", "D", "I", "lambda", "kappa"]
    assert data["conclusion"] == "clean"


def test_a_csv_file_that_lost_its_greek_letters_is_refused(tmp_path):
    path = save(tmp_path, delimited(drift_table(), ";", ",").encode("cp1254", "replace"), "sheet.csv")
    with pytest.raises(postproc.InputError, match="CSV UTF-8"):
        postproc.audit(path, project=PROJECT)
