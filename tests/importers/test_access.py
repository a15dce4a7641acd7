"""Access databases."""

import random

import numpy as np
import pytest
from access_parser import AccessParser

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.importers.inputs import read_inputs
from tests.support.access import PAGE, access_97_file, access_file
from tests.support.sheets import DRIFTS, assert_drifts, read, read_one, refusal, save

TABLES = {"Grid Lines": [["Name"], ["A"]], "Story Drifts": [DRIFTS[1], *DRIFTS[3:]]}


def test_access_parser_reads_the_test_files_as_they_were_meant(tmp_path):
    cells = AccessParser(str(save(tmp_path, access_file(TABLES, edited=True), "a.mdb"))).parse_table("Story Drifts")
    assert (cells["Story"], cells["Drift"]) == (["Çatı", "Kat 2", "Kat 1"], [0.0012, 0.0025, 0.0031])


@pytest.mark.parametrize("name", ["a.accdb", "a.MDB", "a.xlsx"])
@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("edited", [False, True])
def test_a_table_is_known_by_its_name(tmp_path, name, compressed, edited):
    table = read_one(tmp_path, access_file(TABLES, compressed, edited), name)
    assert_drifts(table)
    assert (table.origin(2).sheet, table.origin(2).row, table.units) == ("Story Drifts", 3, {})


def test_nulls_whole_numbers_and_ticks(tmp_path):
    rows = [["Joint", "U1", "U2", "U3"], [7, True, False, True]]
    modes = [["Mode", "Period", "Case"], [1, None, None], [2, 0.5, "Işık"]]
    fixed, periods = read(
        tmp_path, access_file({"Joint Restraint Assignments": rows, "Modal Periods And Frequencies": modes}), "a.mdb"
    )
    assert [fixed.texts(name) for name in ("joint", "ux", "uy")] == [["7"], ["Yes"], ["No"]]
    np.testing.assert_array_equal(periods.numbers("period"), [np.nan, 0.5])
    assert periods.texts("case") == ["", "Işık"]


def test_a_file_that_is_cut_or_has_lost_a_page_is_refused(tmp_path):
    whole = access_file(TABLES)
    cuts = [whole[:end] for end in range(PAGE // 2, len(whole), PAGE // 2)]
    holes = [whole[:-PAGE] + bytes(PAGE), whole[: 2 * PAGE] + bytes(PAGE) + whole[3 * PAGE :]]
    assert {refusal(save(tmp_path, content, "a.accdb")).code for content in cuts + holes} == {"damaged_database"}


def test_a_definition_that_points_at_itself_is_refused(tmp_path):
    content = bytearray(access_file(TABLES))
    content[4 * PAGE + 4] = 4
    assert refusal(save(tmp_path, bytes(content), "a.accdb")).code == "damaged_database"


def test_spoilt_bytes_end_in_an_input_error_or_in_every_row(tmp_path):
    whole, chance, refused = access_file(TABLES), random.Random(1), 0
    used = [at for at, byte in enumerate(whole) if byte]
    for at in chance.sample(used, 150):
        path = save(tmp_path, whole[:at] + bytes([chance.randrange(256)]) + whole[at + 1 :], "a.mdb")
        try:
            assert [len(table) for table in read_inputs([path]).tables] in ([3], [])
        except InputError:
            refused += 1
    assert refused > 20


def test_the_limit_on_rows_holds(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    assert refusal(save(tmp_path, access_file(TABLES), "a.mdb")).code == "too_many_rows"


def test_access_97(tmp_path):
    content = access_97_file("Story Drifts", *TABLES["Story Drifts"])
    assert_drifts(read_one(tmp_path, content, "a.mdb"))
    assert refusal(save(tmp_path, content[: -PAGE // 2], "a.mdb")).code == "damaged_database"
