"""Writes the Excel form: a sheet of values, a sheet of non-structural elements and a hidden sheet of lists."""

import io
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from postproc.core.messages import Message, render
from postproc.model.sources import MARKER
from postproc.project.entries import as_text
from postproc.project.fields import ELEMENTS, Field, Group, Kind
from postproc.project.filling import Filling
from postproc.project.form_reading import ELEMENTS_TAG, FIRST, FORM_MARKER, KEY, LISTS_TAG, SECOND, VALUES_TAG

_NAVY = "#1F3864"
_LINE = {"border": 1, "border_color": "#BFBFBF"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _NAVY, "text_wrap": False},
    "band": {"bold": True, "font_color": "white", "bg_color": _NAVY},
    "label": {},
    "help": {"font_color": "#595959", "font_size": 9, "indent": 1},
    "direction": {"bold": True, "align": "center", "valign": "bottom"},
    "proposal": {"font_color": "#9C5700", "font_size": 9, "indent": 1},
    "key": {"font_color": "#7F7F7F", "font_size": 8},
    "number": {"bg_color": "#FFF9DB", "align": "left", **_LINE},
    # As text, Excel leaves names such as +3.50 and 1/2 alone.
    "text": {"bg_color": "#FFF9DB", "num_format": "@", **_LINE},
}
_LABEL_WIDTH, _VALUE_WIDTH, _HELP_WIDTH, _KEY_WIDTH = 32, 27, 62, 24
_ELEMENT_WIDTHS = {"name": 28, "type": 58}
_SPARE_ELEMENTS = 40


def write_form(groups: Sequence[Group], filling: Filling, language: str) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        # A fixed date makes the same form the same bytes.
        book.set_properties({"title": Message("form.title").text(language), "created": datetime(2026, 1, 1)})
        book.set_custom_property(MARKER, FORM_MARKER)
        form = _Form(book, filling, language)
        form.write_values([group for group in groups if group.key != ELEMENTS])
        form.write_elements(next(group for group in groups if group.key == ELEMENTS))
    return stream.getvalue()


class _Form:
    def __init__(self, book: Any, filling: Filling, language: str) -> None:
        self.filling, self.language = filling, language
        self.styles = {
            name: book.add_format({"valign": "vcenter", "text_wrap": True, **style}) for name, style in _STYLES.items()
        }
        self.subscripts = {
            name: book.add_format({**style, "font_script": 2}) for name, style in _STYLES.items() if name != "title"
        }
        self.values, self.elements, self.lists = (
            book.add_worksheet(self._text(f"sheet_{name}")) for name in ("values", "elements", "lists")
        )
        self.lists.write_string(0, 0, LISTS_TAG)
        self.lists.hide()
        self.listed = 1
        for sheet in (self.values, self.elements):
            sheet.hide_gridlines(2)
            sheet.set_row(0, options={"hidden": True})
            sheet.set_row(1, 26)
            sheet.set_paper(9)
            sheet.fit_to_pages(1, 0)
            sheet.ignore_errors({"number_stored_as_text": "A1:Z5000"})

    def write_values(self, groups: Sequence[Group]) -> None:
        sheet = self.values
        for column, width in enumerate((_LABEL_WIDTH, _VALUE_WIDTH, _VALUE_WIDTH, _HELP_WIDTH, _KEY_WIDTH)):
            sheet.set_column(column, column, width)
        sheet.write_row(0, 0, [VALUES_TAG, FIRST, SECOND, None, KEY])
        sheet.write_string(1, 0, self._text("title"), self.styles["title"])
        sheet.merge_range(2, 0, 2, 3, self._text("intro"), self.styles["label"])
        row = 3
        for group in groups:
            sheet.set_row(row, 8)
            sheet.merge_range(row + 1, 0, row + 1, 3, group.label.text(self.language), self.styles["band"])
            sheet.set_row(row + 1, 19)
            sheet.merge_range(row + 2, 0, row + 2, 3, "", self.styles["help"])
            lines = self._help(row + 2, 0, group.help, group.key, _LABEL_WIDTH + 2 * _VALUE_WIDTH + _HELP_WIDTH)
            sheet.set_row(row + 2, 4 + 13 * lines)
            row += 3
            for per_direction, fields in groupby(group.fields, lambda field: field.per_direction):
                if per_direction:
                    sheet.write_row(row, 1, "XY", self.styles["direction"])
                    row += 1
                for field in fields:
                    self._write_field(row, field)
                    row += 1
        sheet.set_selection(7, 1, 7, 1)

    def _write_field(self, row: int, field: Field) -> None:
        sheet, values = self.values, self.filling.values(field)
        self._say(sheet, row, 0, [field.label], "label")
        if not field.per_direction:
            sheet.merge_range(row, 1, row, 2, "", self._entry_style(field))
        for column, value in enumerate(values, 1):
            self._enter(sheet, row, column, field, value)
        self._validate(sheet, (row, 1, row, len(values)), field)
        lines = self._help(row, 3, field.help, field.key, _HELP_WIDTH)
        shown = [self._shown(field, value) for value in (*values, *field.choices) if value is not None]
        width = 2 * _VALUE_WIDTH / len(values)
        sheet.set_row(row, 5 + max([15, 12 * lines, *(15 * math.ceil(len(text) / width) for text in shown)]))
        sheet.write_string(row, 4, field.key, self.styles["key"])

    def _help(self, row: int, column: int, help_text: Message, key: str, width: int) -> int:
        """Writes the help with the remark on the value's source, and says how many lines they take."""
        note = self.filling.notes.get(key)
        messages = [note, help_text] if note else [help_text]
        self._say(self.values, row, column, messages, "proposal" if note else "help")
        return math.ceil(sum(len(message.text(self.language)) + 1 for message in messages) / (1.15 * width))

    def write_elements(self, group: Group) -> None:
        sheet, elements = self.elements, self.filling.elements()
        first, last = 5, 4 + len(elements) + _SPARE_ELEMENTS
        sheet.set_column(0, 0, options={"hidden": True})
        sheet.write_column(0, 0, [ELEMENTS_TAG, *[KEY] * (first - 1)])
        sheet.write_string(1, 1, group.label.text(self.language), self.styles["title"])
        sheet.merge_range(2, 1, 2, len(group.fields), "", self.styles["label"])
        self._say(sheet, 2, 1, [group.help], "label")
        sheet.set_row(3, 19)
        sheet.set_row(4, 66)
        for column, field in enumerate(group.fields, 1):
            sheet.set_column(column, column, _ELEMENT_WIDTHS.get(field.name, 16))
            sheet.write_string(0, column, field.name)
            self._say(sheet, 3, column, [field.label], "band")
            self._say(sheet, 4, column, [field.help], "help")
            for row, element in enumerate([*elements, *[{}] * _SPARE_ELEMENTS], first):
                self._enter(sheet, row, column, field, element.get(field.name))
            self._validate(sheet, (first, column, last, column), field)
        sheet.set_landscape()
        sheet.freeze_panes(first, 0)
        sheet.set_selection(first, 1, first, 1)
        sheet.repeat_rows(3)

    def _text(self, key: str, **args: Any) -> str:
        return Message(f"form.{key}", **args).text(self.language)

    def _say(self, sheet: Any, row: int, column: int, messages: Sequence[Message], style: str) -> None:
        pieces = [(index, piece) for index, message in enumerate(messages) for piece in message.pieces(self.language)]
        if not any(piece.subscript for _, piece in pieces):
            text = " ".join(message.text(self.language) for message in messages)
            sheet.write_string(row, column, text, self.styles[style])
            return
        runs, previous = [], 0
        for index, piece in pieces:
            text = " " * (index - previous) + render(piece.content, self.language, piece.spec)
            runs += [(self.subscripts if piece.subscript else self.styles)[style], text] if text else []
            previous = index
        sheet.write_rich_string(row, column, *runs, self.styles[style])

    def _entry_style(self, field: Field) -> Any:
        return self.styles["number" if field.kind in (Kind.NUMBER, Kind.INTEGER) and not field.many else "text"]

    def _shown(self, field: Field, value: Any) -> str:
        if field.kind is Kind.FLAG:
            return Message(f"choice.{as_text(value)}").text(self.language)
        return as_text(value, self.language) if field.many else field.choice_text(as_text(value), self.language)

    def _enter(self, sheet: Any, row: int, column: int, field: Field, value: Any) -> None:
        if value is None:
            sheet.write_blank(row, column, None, self._entry_style(field))
        elif isinstance(value, int | float) and field.kind is not Kind.FLAG:
            sheet.write_number(row, column, value, self._entry_style(field))
        else:
            sheet.write_string(row, column, self._shown(field, value), self._entry_style(field))

    def _validate(self, sheet: Any, cells: tuple[int, int, int, int], field: Field) -> None:
        rule: dict[str, Any]
        if field.kind is Kind.FLAG or field.choices:
            rule = {"validate": "list", "source": self._list(field), "error_message": self._text("pick")}
            rule["show_error"] = not field.many  # several choices are typed, with semicolons between them
        elif field.low is not None and field.high is not None:
            rule = {"validate": "integer" if field.kind is Kind.INTEGER else "decimal", "criteria": "between"}
            rule |= {"minimum": field.low, "maximum": field.high}
            rule["error_message"] = self._text("between", low=field.low, high=field.high)
        else:
            return
        sheet.data_validation(*cells, {"error_title": self._text("refused"), **rule})

    def _list(self, field: Field) -> str:
        """Adds a field's choices, as shown and as meant, to the hidden sheet and gives their address."""
        first = self.listed
        for value in field.choices or ("true", "false"):
            for column, text in enumerate((field.key, self._shown(field, value), value)):
                self.lists.write_string(self.listed, column, text)
            self.listed += 1
        return f"='{self.lists.name}'!{xl_range_abs(first, 1, self.listed - 1, 1)}"
