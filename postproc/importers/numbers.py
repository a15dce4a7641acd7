"""Reads numbers that are stored as text, with either decimal mark and with or without thousands separators."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

_MINUS = str.maketrans("\u2212\u2013", "--")
# Spaces and apostrophes stand between thousands, or around the sign. Any other parts two numbers.
_GAP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))|(?<![\d.,\s])[\s'’]+")
_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?", re.ASCII)
NUMBER_BYTES = b"0123456789+-.,eE"
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([10**power for power in range(_EXACT_DIGITS + 1)], np.float64)


def _bare(text: str) -> str:
    text = _GAP.sub("", text.strip().translate(_MINUS))
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def is_ambiguous(text: str) -> bool:
    """Whether the text is like ``1.234``, which is a thousand to some and a little over one to others."""
    return _EITHER.fullmatch(_bare(text)) is not None


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that the unambiguous numbers among these texts use."""
    marks: set[str] = set()
    for text in map(_bare, texts):
        if _EITHER.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks |= {mark for mark in ".," if mark in text}
        elif grouped := _GROUPED.fullmatch(text):
            marks.add("," if grouped[1] == "." else ".")
    return marks


def parse_number(text: str, decimal: str | None = None) -> float:
    """The number, or NaN if the text is none. `decimal` settles ``1.234``; without it the mark is a decimal one."""
    text = _bare(text)
    grouped = _GROUPED.fullmatch(text)
    if grouped and (not _EITHER.fullmatch(text) or decimal not in (None, grouped[1])):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        return math.nan
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else math.nan


def plain_numbers(texts: Sequence[str]) -> NDArray[np.float64] | None:
    """The numbers at once, taking every mark for a decimal one; None unless each text is a plain number."""
    joined = "|".join(texts)
    if not joined.isascii() or joined.encode().translate(None, NUMBER_BYTES + b"|"):
        return None
    try:
        values = np.fromiter(map(float, joined.replace(",", ".").split("|") if "," in joined else texts), np.float64)
    except ValueError:
        return None
    return values if len(values) == len(texts) and np.isfinite(values).all() else None


def as_numbers(texts: NDArray[np.bytes_]) -> NDArray[np.float64]:
    """What `float` gives for each, or its ValueError, at several times its speed for short decimals.

    Up to 15 digits make a whole number that a float holds exactly, so one division rounds as `float` does.
    """
    places = np.ascontiguousarray(texts.view(np.uint8).reshape(-1, texts.itemsize).T)
    digits = places - np.uint8(ord("0"))
    is_digit, is_point, is_negative = digits < 10, places == ord("."), places[0] == ord("-")
    whole, decimals, is_past_point = np.zeros(len(texts)), np.zeros(len(texts), np.uint8), np.zeros(len(texts), bool)
    for digit, has_digit, has_point in zip((digits * is_digit)[:_EXACT_DIGITS], is_digit, is_point, strict=False):
        whole *= has_digit * np.uint8(9) + np.uint8(1)
        whole += digit
        decimals += has_digit & is_past_point
        is_past_point |= has_point
    values = np.where(is_negative, -whole, whole) / _POWERS_OF_TEN[decimals]
    count, points, length = (flags.sum(axis=0, dtype=np.int16) for flags in (is_digit, is_point, places > 0))
    others = (count + points + is_negative != length) | (length > _EXACT_DIGITS) | (points > 1) | (count == 0)
    values[others] = list(map(float, texts[others].tolist()))
    return values
