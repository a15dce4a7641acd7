"""XlsxWriter's worksheet, with short cuts for the cells that a report has by the thousand. The file is the same."""

from functools import cache
from html import escape
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import CellBlankTuple, CellFormulaTuple, CellNumberTuple, CellStringTuple, Worksheet

_letters = cache(xl_col_to_name)


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._fonts: dict[int, str] = {}

    def merge_across(self, row: int, first: int, last: int, look: Any) -> None:
        """`merge_range`, for cells that cannot overlap, since a `Sheet` hands out their places."""
        self._check_dimensions(row, last)
        self.merge.append([row, first, row, last])
        self.table[row].update(dict.fromkeys(range(first, last + 1), CellBlankTuple(look)))

    def write_plain_formula(self, row: int, column: int, formula: str, look: Any, value: float | str) -> None:
        """`write_formula`, without its search for functions newer than Excel 2007, which `Formulas` never prints."""
        self._check_dimensions(row, column)
        self.table[row][column] = CellFormulaTuple(formula.removeprefix("="), look, value)

    def _write_font(self, look: Any) -> None:
        """Each run of a rich text spells out its font."""
        text = self.rstring.fh
        if id(look) in self._fonts:
            text.write(self._fonts[id(look)])
        else:
            start = text.tell()
            super()._write_font(look)
            self._fonts[id(look)] = text.getvalue()[start:]

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        kind = type(cell)
        if cell.format is None:
            end = None
        elif kind is CellBlankTuple:
            end = "/>"
        elif kind is CellNumberTuple:
            end = f"><v>{cell.number:.16G}</v></c>"
        elif kind is CellStringTuple:
            end = f' t="s"><v>{cell.string}</v></c>'
        elif kind is CellFormulaTuple and type(cell.value) is float:
            end = f"><f>{escape(cell.formula, False)}</f><v>{cell.value}</v></c>"
        elif kind is CellFormulaTuple and cell.value:
            end = f' t="str"><f>{escape(cell.formula, False)}</f><v>{escape(cell.value, False)}</v></c>'
        else:
            end = None
        if end:
            self.fh.write(f'<c r="{_letters(column)}{row + 1}" s="{cell.format._get_xf_index()}"{end}')
        else:
            super()._write_cell(row, column, cell)
