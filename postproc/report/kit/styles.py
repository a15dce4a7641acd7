"""The workbooks' look. Every colour has a word or a weight beside it, so that a black-and-white print loses nothing."""

from typing import Any

INK, NAVY, GREY, RULE = "#1A1A1A", "#1F3A5F", "#5F6B7A", "#B8C0CA"
INPUT_BLUE, RED = "#0B4FA8", "#B3261E"
FONT, FONT_SIZE = "Calibri", 10

BASE: dict[str, Any] = {"font_name": FONT, "font_size": FONT_SIZE, "font_color": INK, "valign": "vcenter"}
_BOX = {"border": 1, "border_color": RULE}
_WRAPPED = {"text_wrap": True, "align": "left"}

STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_size": 16, "bold": True, "font_color": NAVY, **_WRAPPED},
    "subtitle": {"font_color": GREY, "bottom": 2, "bottom_color": NAVY, **_WRAPPED},
    "heading": {"font_size": 11, "bold": True, "font_color": NAVY, "valign": "bottom", **_WRAPPED},
    "text": _WRAPPED,
    "note": {**_WRAPPED, "valign": "top"},
    "small": {"font_size": 9, "font_color": GREY, **_WRAPPED},
    "formula": {"font_size": 11, "bg_color": "#F3F6FA", "indent": 1, **_WRAPPED},
    "conclusion": {"bold": True, "bg_color": "#F3F6FA", "indent": 1, **_WRAPPED},
    "banner": {"font_size": 14, "bold": True, "align": "center", "text_wrap": True, "border": 2},
    "header": {**_BOX, "bold": True, "bg_color": "#DFE6EF", "align": "center", "text_wrap": True},
    "label": {**_BOX, "bg_color": "#F3F6FA", "indent": 1, **_WRAPPED},
    "prose": {**_BOX, "indent": 1, **_WRAPPED},
    "cell": {**_BOX, "align": "center", "shrink": True},
    "wrapped": {**_BOX, "align": "center", "text_wrap": True},
    "number": {**_BOX, "align": "right", "shrink": True},
    "result": {**_BOX, "align": "right", "shrink": True, "bold": True},
    "value": {**_BOX, "align": "center", "shrink": True, "bold": True},
    "status": {**_BOX, "align": "center", "shrink": True},
    "source": {**_BOX, "font_size": 8, "font_color": GREY, "align": "center", "shrink": True},
    "link": {**_BOX, "font_color": INPUT_BLUE, "indent": 1, **_WRAPPED},
    "pointer": {"font_size": 9, "font_color": INPUT_BLUE, **_WRAPPED},
    "signature": {**_BOX, "font_color": GREY, "align": "center", "valign": "bottom"},
}

# On the cell where a value enters the workbook, by `Term.op`.
LEAVES: dict[str, dict[str, Any]] = {
    "given": {"font_color": INPUT_BLUE, "bg_color": "#FFF9E5"},
    "exported": {"font_color": INPUT_BLUE},
    "fixed": {"italic": True, "bg_color": "#EDEDED"},
}

GOOD = {"bg_color": "#DDF0DF", "font_color": "#14532D"}
BAD = {"bg_color": RED, "font_color": "#FFFFFF", "bold": True}
NOTABLE = {"bg_color": "#FFE9B8", "font_color": "#6B4500", "bold": True}
CONDITIONAL = {"bg_color": "#DCE9FB", "font_color": NAVY, "bold": True}
UNSETTLED = {"bg_color": "#D9DCE1", "font_color": INK, "bold": True, "italic": True}
# By the value of a status or a verdict.
TONES = {
    "pass": GOOD,
    "regular": GOOD,
    "fail": BAD,
    "irregular": NOTABLE,
    "amplify": NOTABLE,
    "conditional": CONDITIONAL,
    "inconclusive": UNSETTLED,
    "not_checked": UNSETTLED,
    "incomplete": UNSETTLED,
}


def number_format(digits: int, padding: int = 0) -> str:
    """`padding` is the room to the right, in digits. Thousands are not grouped: 1.058 must have one reading."""
    room = "_0" * padding
    number = "0" + ("." + "0" * digits if digits else "") + room
    return f"{number};-{number};{number};@{room}" if padding else number
