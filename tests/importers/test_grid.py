"""Tables among titles, helper columns, totals and other tables."""

import datetime
from itertools import zip_longest

import numpy as np
import pytest

from postproc.core.tracing import Origin
from tests.support.sheets import DRIFTS, STORIES, assert_drifts, assert_stories, read, read_one, refusal, save, xlsx


def test_each_row_remembers_its_place(tmp_path):
    table = read_one(tmp_path, xlsx([], [[], ["Proje: Örnek"], [], *(["", "", *row] for row in DRIFTS)]))
    assert_drifts(table)
    assert table.origin(1) == Origin("export.xlsx", "Sayfa2", 8)
    assert table.units == {"z": "m"}


def test_rows_of_remarks_between_the_title_the_headers_and_the_units(tmp_path):
    table = read_one(tmp_path, xlsx([DRIFTS[0], ["Yer", "", "", "Sonuçlar"], DRIFTS[1], ["", "-"], *DRIFTS[2:]]))
    assert_drifts(table)
    assert table.units == {"z": "m"}


def test_helper_columns_on_both_sides(tmp_path):
    rows = [["key", *DRIFTS[1], "Drift", "x R"], ["", *DRIFTS[2], "mm", "note"], *(["a", *r, 9, 9] for r in DRIFTS[3:])]
    assert_drifts(read_one(tmp_path, xlsx(rows)))


@pytest.mark.parametrize(
    "beneath",
    [
        [["TOPLAM", "", 9.5, 8601.5]],
        [["Genel Toplam:", 6, 9.5, 8601.5, "", 13.5]],
        [["", "", 9.5, 8601.5]],
        [[], ["Maks.", "", "", "", "", 6.75], ["Ortalama", "", "", "", "", 4.5]],
        [[], ["Hazırlayan: A. B."], ["Tarih: 1.2.2026"]],
    ],
)
def test_totals_and_notes_beneath_are_left_out(tmp_path, beneath):
    assert_stories(read_one(tmp_path, xlsx(STORIES + beneath)))


def test_blank_rows_amid_the_rows(tmp_path):
    table = read_one(tmp_path, xlsx([*DRIFTS[:4], [], [" "], *DRIFTS[4:]]))
    assert_drifts(table)
    assert table.rows.tolist() == [4, 7, 8]


@pytest.mark.parametrize("rows", [[*STORIES, ["Kat 0"]], [STORIES[0], ["Çatı"], *STORIES[1:]]])
def test_a_story_left_blank_is_not_taken_for_a_note(tmp_path, rows):
    assert np.isnan(read_one(tmp_path, xlsx(rows)).numbers("height")).sum() == 1


@pytest.mark.parametrize("rows", [DRIFTS, STORIES, [row[:4] for row in STORIES]])
def test_a_row_that_lost_its_story_is_refused(tmp_path, rows):
    error = refusal(save(tmp_path, xlsx([*rows[:-1], ["", *rows[-1][1:]]])))
    assert (error.code, error.origin.row) == ("blank_cell", len(rows))


@pytest.mark.parametrize("cell", ["", "#N/A", "=1/0", "None", "-", True, datetime.date(2000, 1, 1), 1e300])
def test_what_is_no_number_is_never_zero(tmp_path, cell):
    def edit(sheet):
        if cell == "=1/0":
            sheet.write_formula("E4", cell, None, "#DIV/0!")

    table = read_one(tmp_path, xlsx([*DRIFTS[:3], [*DRIFTS[3][:4], cell], *DRIFTS[4:]], edit=edit))
    assert np.isnan(table.numbers("drift")).tolist() == [True, False, False]


@pytest.mark.parametrize("rows", [[*DRIFTS, ["Kat 1", "", "", "X", 0.9]], [*DRIFTS[:3], ["Kat 1", "", "", "X", 0.9]]])
def test_a_result_that_lost_its_case_is_refused(tmp_path, rows):
    error = refusal(save(tmp_path, xlsx(rows)))
    assert (error.code, error.reason.args["column"], error.origin.row) == ("blank_cell", "Output Case", len(rows))


def test_stacked_tables(tmp_path):
    other = [["TABLE:  Story Stiffness"], ["Story", "Output Case", "Stiff X"], [], ["Kat 9", "EX", 5]]
    masses = [["Story", "UX", "UY"], ["", "kg", "kg"], ["Kat 1", 5, 5]]
    drifts, mass = read(tmp_path, xlsx([*DRIFTS, [], *other, [], *masses]))
    assert_drifts(drifts)
    assert (mass.layout.kind, mass.texts("story")) == ("story_masses", ["Kat 1"])


@pytest.mark.parametrize("gap", [[""], []])
def test_tables_side_by_side(tmp_path, gap):
    right = [STORIES[0], *([*row[:4], "Y", row[5]] for row in STORIES[1:])]
    tables = read(tmp_path, xlsx([left + gap + row for left, row in zip(STORIES, right, strict=True)]))
    assert [table.texts("direction") for table in tables] == [["X"] * 3, ["Y"] * 3]


def test_headers_repeated_as_on_a_new_page_keep_the_units(tmp_path):
    first, second = read(tmp_path, xlsx([*DRIFTS[:5], DRIFTS[1], DRIFTS[5]]))
    assert (len(first), len(second), second.units) == (2, 1, {"z": "m"})


def test_a_cell_merged_down_stands_for_each_of_its_rows(tmp_path):
    rows = [STORIES[0], *([*row[:4], "", row[5]] for row in STORIES[1:])]
    table = read_one(tmp_path, xlsx(rows, edit=lambda sheet: sheet.merge_range("E2:E4", "Y")))
    assert table.texts("direction") == ["Y"] * 3


def test_labels_stored_as_numbers_and_as_text_are_one(tmp_path):
    rows = [["Joint", "GlobalX", "GlobalY", "GlobalZ"], *([name, 0, 0, 0] for name in (1.0, "1", " 1 ", "899-2", 12))]
    assert read_one(tmp_path, xlsx(rows)).texts("joint") == ["1", "1", "1", "899-2", "12"]


def test_story_names_that_excel_turned_into_numbers_and_dates_come_as_text(tmp_path):
    rows = [["story", "height [m]"], *([name, 3] for name in (14.5, datetime.date(2026, 10, 3), 0, "+0.00"))]
    assert read_one(tmp_path, xlsx(rows)).texts("story") == ["14.5", "2026-10-03", "0", "+0.00"]


MODES = [["Mode", "Period", "UX", "UY", "SumUX"], *([n, 1 / n, 0.2, 0.1, 0.2 * n] for n in range(1, 5))]
REACTIONS = [["Output Case", "Step Type", "FX", "FY"], *([f"E{n}", "Mode", -100 * n, 0] for n in range(1, 8))]


def beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    return [[*one, *[""] * (width - len(one)), *other] for one, other in zip_longest(left, right, fillvalue=[])]


def joined(tables, kind, column):
    return [value for table in tables if table.layout.kind == kind for value in table.numbers(column).tolist()]


@pytest.mark.parametrize("gap", [0, 2])
@pytest.mark.parametrize("page_break", [[], [[]]])
@pytest.mark.parametrize("flipped", [False, True])
def test_a_page_break_in_one_of_two_modal_tables(tmp_path, gap, page_break, flipped):
    pair = [
        [*MODES[:3], *page_break, MODES[0], *MODES[3:]],
        [["Case", *MODES[0]], *(["Modal", *row] for row in MODES[1:])],
    ]
    tables = read(tmp_path, xlsx(beside(*(pair[::-1] if flipped else pair), gap)))
    assert sorted(joined(tables, "mass_ratios", "mode")) == [1, 1, 2, 2, 3, 3, 4, 4]
    assert [table.texts("case") for table in tables if "case" in table] == [["Modal"] * 4]


@pytest.mark.parametrize("page_break", [[], [[]]])
@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("lower", [0, 1, 3])
def test_a_page_break_beside_another_kind_of_table(tmp_path, page_break, flipped, lower):
    pair = [[*DRIFTS[:5], *page_break, DRIFTS[1], DRIFTS[5]], [*[[]] * lower, *REACTIONS]]
    tables = read(tmp_path, xlsx(beside(*(pair[::-1] if flipped else pair))))
    assert joined(tables, "story_drifts", "drift") == [0.0012, 0.0025, 0.0031]
    assert [table.units for table in tables if "drift" in table] == [{"z": "m"}] * 2
    assert joined(tables, "base_reactions", "fx") == [-100 * n for n in range(1, 8)]


def test_a_table_goes_on_past_the_title_of_its_neighbour(tmp_path):
    left = [*MODES[:3], ["TABLE:  Story Stiffness"], ["Story", "Stiff X"], ["Kat 1", 5]]
    tables = read(tmp_path, xlsx(beside(left, REACTIONS)))
    assert (joined(tables, "mass_ratios", "mode"), len(joined(tables, "base_reactions", "fx"))) == ([1, 2], 7)


def test_headers_after_a_remark_begin_a_table_without_units(tmp_path):
    _, second = read(tmp_path, xlsx([*DRIFTS[:5], [], ["Revizyon 2"], DRIFTS[1], DRIFTS[5]]))
    assert second.units == {}
