"""Puts one sheet's cells into the file. Users' text is always written as text."""

import io
from collections.abc import Iterator
from enum import Enum
from typing import Any

from postproc.auditing.record import Written
from postproc.core.messages import Message, render
from postproc.core.tracing import Term, now
from postproc.report.kit import styles
from postproc.report.kit.cells import Cell, Link
from postproc.report.kit.formulas import BeyondExcel, Formulas, storable
from postproc.report.kit.sheet import COLUMN_PIXELS, WIDTH, Placed, Sheet

_PIXELS_PER_POINT = 4 / 3


class CellWriter:
    def __init__(self, workbook: Any, formulas: Formulas, language: str) -> None:
        self._workbook, self._formulas, self._language = workbook, formulas, language
        self._formats: dict[tuple[Any, ...], Any] = {}

    def _format(self, key: tuple[Any, ...], *parts: dict[str, Any]) -> Any:
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format({name: v for part in parts for name, v in part.items()})
        return self._formats[key]

    def _cell_format(self, cell: Cell, leaf: str) -> Any:
        key = (cell.style, cell.digits, leaf, cell.ruled, cell.span)
        if key in self._formats:
            return self._formats[key]
        style = styles.STYLES[cell.style]
        # Numbers line up on the right, yet stand near the middle of a wide column.
        padding = max(1, 5 * (cell.span - 1)) if style.get("align") == "right" else 0
        digits = {} if cell.digits is None else {"num_format": styles.number_format(cell.digits, padding)}
        rule = {"top": 2, "top_color": styles.GREY} if cell.ruled else {}
        return self._format(key, styles.BASE, style, styles.LEAVES.get(leaf, {}), digits, rule)

    def write(self, worksheet: Any, sheet: Sheet) -> Iterator[Written]:
        worksheet.set_column_pixels(0, WIDTH - 1, COLUMN_PIXELS)
        for row, height in enumerate(sheet.heights):
            worksheet.set_row(row, height)
        for cell in sheet.cells:
            yield self._write_cell(worksheet, cell)
        self._colour_statuses(worksheet, sheet)
        self._mark_near_limits(worksheet, sheet)
        for placed in sheet.pictures:
            self._insert_picture(worksheet, placed)

    def _write_cell(self, worksheet: Any, cell: Cell) -> Written:
        content, row, column = cell.content, cell.row, cell.column
        try:
            formula = self._formulas.of(cell)
            look = self._cell_format(cell, content.op if isinstance(content, Term) and formula is None else "")
        except BeyondExcel:
            formula, look = None, self._cell_format(cell, "fixed")
        plain = now(content.text if isinstance(content, Link) else content)
        value: float | str
        if isinstance(plain, (int, float)):
            value = float(plain) * cell.scale
        else:
            value = "—" if plain is None else storable(render(plain, self._language))
        if cell.span > 1:
            worksheet.merge_across(row, column, cell.column + cell.span - 1, look)
        if formula:
            worksheet.write_plain_formula(row, column, formula, look, value)
        elif isinstance(content, Link):
            worksheet.write_url(row, column, content.target, look, value)
        elif isinstance(value, float):
            worksheet.write_number(row, column, value, look)
        elif runs := self._runs(plain, cell):
            worksheet.write_rich_string(row, column, *runs, look)
        elif value:
            worksheet.write_string(row, column, value, look)
        else:
            worksheet.write_blank(row, column, None, look)
        editable = cell.editable or (cell.name is not None and cell.name.startswith("in_"))
        return Written(cell.sheet, row, column, value, formula, *cell.subject, editable)

    def _runs(self, content: Any, cell: Cell) -> list[Any]:
        """Fonts and fragments, for a message that has subscripts."""
        pieces = content.pieces(self._language) if isinstance(content, Message) else []
        if not any(piece.subscript for piece in pieces):
            return []
        runs = []
        for piece in pieces:
            if text := storable(render(piece.content, self._language, piece.spec)):
                script = {"font_script": 2} if piece.subscript else {}
                runs += [
                    self._format((cell.style, piece.subscript), styles.BASE, styles.STYLES[cell.style], script),
                    text,
                ]
        return runs

    def _colour_statuses(self, worksheet: Any, sheet: Sheet) -> None:
        by_kind: dict[type[Enum], list[Cell]] = {}
        for cell in sheet.cells:
            if isinstance(status := now(cell.content), Enum):
                by_kind.setdefault(type(status), []).append(cell)
        for kind, cells in by_kind.items():
            for status in kind:
                tone: Any = getattr(status, "tone", None) or styles.TONES.get(status.value)
                if tone:
                    word = render(status, self._language)
                    rule = {
                        "type": "cell",
                        "criteria": "==",
                        "value": f'"{word}"',
                        "format": self._format((id(tone),), tone),
                    }
                    worksheet.conditional_format(cells[0].address(), rule | {"multi_range": _ranges(cells)})

    def _mark_near_limits(self, worksheet: Any, sheet: Sheet) -> None:
        groups: dict[tuple[Any, ...], list[Cell]] = {}
        for cell in sheet.cells:
            if cell.limit is not None and isinstance(cell.content, float):
                beside = self._formulas.nearest(cell.limit, cell)
                limit = beside.address(True) if beside and beside.sheet == sheet.name else repr(float(cell.limit))
                groups.setdefault((limit, cell.column, cell.digits, cell.limit_is_least), []).append(cell)
        for (limit, _, digits, least), cells in groups.items():
            value, sign = cells[0].address(), "<" if least else ">"
            test = f"=AND(ROUND({value}/{limit},9){sign}1,ROUND({value},{digits})=ROUND({limit},{digits}))"
            look = self._format((sign, digits), {"num_format": f'"{sign} "{styles.number_format(digits)}'})
            rule = {"type": "formula", "criteria": test, "format": look, "multi_range": _ranges(cells)}
            worksheet.conditional_format(value, rule)

    def _insert_picture(self, worksheet: Any, placed: Placed) -> None:
        content, width, height = placed.item
        room = placed.span * COLUMN_PIXELS - 6, placed.points * _PIXELS_PER_POINT - 6
        scale = min(room[0] / width, room[1] / height)
        options = {"image_data": io.BytesIO(content), "x_scale": scale, "y_scale": scale, "y_offset": 3}
        worksheet.insert_image(placed.row, placed.column, "logo", options | {"x_offset": int(room[0] - width * scale)})


def _ranges(cells: list[Cell]) -> str:
    runs: list[list[Cell]] = []
    for cell in sorted(cells, key=lambda cell: (cell.column, cell.row)):
        if runs and (runs[-1][-1].column, runs[-1][-1].row + 1) == (cell.column, cell.row):
            runs[-1].append(cell)
        else:
            runs.append([cell])
    return " ".join(f"{run[0].address()}:{run[-1].address()}" for run in runs)
