import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from postproc.importers.numbers import as_numbers, parse_number, plain_numbers
from tests.support.sheets import read_one, refusal, save, xlsx


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1E-06", 1e-6),
        ("9,899E-06", 9.899e-6),
        ("0,05", 0.05),
        ("0.125", 0.125),
        (",5", 0.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234.567", 1234567),
        ("1\u00a0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("\u22123,5", -3.5),
        ("(3.5)", -3.5),
        (" +3 ", 3),
    ],
)
def test_spellings(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "None", "nan", "inf", "1e999", "1/389", "1.2.3", "1_000", "3 m", "12,34,5", "٣", "3 5", "0.1 0"]
)
def test_other_texts_are_no_numbers(text):
    assert math.isnan(parse_number(text))
    assert plain_numbers(["1", text]) is None


@settings(derandomize=True, database=None)
@given(st.lists(st.text("0123456789+-.,eE|", max_size=7), min_size=1, max_size=3))
def test_reading_a_column_at_once_agrees_with_reading_each_cell(texts):
    values = plain_numbers(texts)
    assert values is None or values.tolist() == [parse_number(text) for text in texts]


def weights(heights, cells):
    return [["story", "height [m]", "weight [kN]"], *zip("ab", heights, cells, strict=True)]


@pytest.mark.parametrize(
    ("heights", "cells", "expected"),
    [
        (["3", "3"], ["1.234", "987,5"], [1234, 987.5]),
        (["3", "3"], ["1.234", "987.5"], [1.234, 987.5]),
        (["3", "3"], ["1,234", "1,234,567"], [1234, 1234567]),
        (["3,5", "3"], ["1.234", "987"], [1234, 987]),
        (["3,5", "3"], ["1,234", "987"], [1.234, 987]),
        (["3,5", "3"], ["1.234", "0.987"], [1.234, 0.987]),
    ],
)
def test_the_column_then_the_table_settles_a_doubtful_mark(tmp_path, heights, cells, expected):
    assert read_one(tmp_path, xlsx(weights(heights, cells))).numbers("weight").tolist() == expected


@pytest.mark.parametrize("heights", [["3", "3"], [3.5, 3.5], ["3,5", "3.5"]])
def test_a_mark_that_nothing_settles_is_asked_about(tmp_path, heights):
    error = refusal(save(tmp_path, xlsx(weights(heights, ["987", "1.234"]))))
    assert (error.code, error.reason.args["value"], error.origin.row) == ("ambiguous_number", "1.234", 3)


def test_between_commas_a_point_is_a_decimal_point(tmp_path):
    assert read_one(tmp_path, "story,height [m]\n1,3.125\n").numbers("height").tolist() == [3.125]


def test_an_array_of_texts_is_read_as_float_reads_them():
    chance = random.Random(0)
    forms = ("{:.4f}", "{:.0f}", "{:.12f}", "{:.15G}", "{!r}", "{:.3E}")
    texts = [form.format(chance.uniform(-1, 1) * 10.0 ** chance.randint(-9, 16)) for form in forms * 2000]
    texts += ["0", ".5", "5.", "-0", "+1", "007", "999999999999999", "9007199254740993"]
    assert as_numbers(np.array(texts, "S")).tolist() == list(map(float, texts))
    for text in ("", "-", ".", "1.2.3", "1-2", "--1", "1,5", "1 2"):
        with pytest.raises(ValueError, match="could not convert"):
            as_numbers(np.array(["1.25", text], "S"))
