"""XlsxWriter's worksheet, with short cuts for the cells that a report has by the thousand.

The file is the same, but for the rows' optional `spans` hint.
"""

from functools import cache, lru_cache
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import CellBlankTuple, CellFormulaTuple, CellNumberTuple, CellStringTuple, Worksheet

_letters = cache(xl_col_to_name)
_blank = lru_cache(maxsize=256)(CellBlankTuple)


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._fonts: dict[int, str] = {}

    def merge_across(self, row: int, first: int, last: int, look: Any) -> None:
        """`merge_range`, for cells that cannot overlap, since a `Sheet` hands out their places."""
        self._check_dimensions(row, last)
        self.merge.append([row, first, row, last])
        cells, blank = self.table[row], _blank(look)
        for column in range(first, last + 1):
            cells[column] = blank

    def write_plain_formula(self, row: int, column: int, formula: str, look: Any, value: float | str) -> None:
        """`write_formula`, without its search for functions newer than Excel 2007, which `Formulas` never prints."""
        self._check_dimensions(row, column)
        self.table[row][column] = CellFormulaTuple(formula[1:], look, value)

    def _write_font(self, look: Any) -> None:
        """Each run of a rich text spells out its font."""
        text = self.rstring.fh
        if id(look) in self._fonts:
            text.write(self._fonts[id(look)])
        else:
            start = text.tell()
            super()._write_font(look)
            self._fonts[id(look)] = text.getvalue()[start:]

    def _write_merge_cell(self, merged: list[int]) -> None:
        row, first, _, last = merged
        self.fh.write(f'<mergeCell ref="{_letters(first)}{row + 1}:{_letters(last)}{row + 1}"/>')

    def _write_rows(self) -> None:
        for row in range(self.dim_rowmin, self.dim_rowmax + 1):
            if self.table[row]:
                self._write_row(row, None, self.row_info.get(row))
                self._write_cells(row)
                self._xml_end_tag("row")
            elif row in self.row_info:
                self._write_empty_row(row, None, self.row_info[row])

    def _write_cells(self, row: int) -> None:
        write, number = self.fh.write, row + 1
        for column, cell in sorted(self.table[row].items()):
            kind, look, end = type(cell), cell.format, None
            if kind is CellBlankTuple:
                end = "/>"
            elif kind is CellNumberTuple:
                end = f"><v>{cell.number:.16G}</v></c>"
            elif kind is CellStringTuple:
                end = f' t="s"><v>{cell.string}</v></c>'
            elif kind is CellFormulaTuple and type(cell.value) is float:
                end = f"><f>{_escaped(cell.formula)}</f><v>{cell.value}</v></c>"
            elif kind is CellFormulaTuple and cell.value:
                end = f' t="str"><f>{_escaped(cell.formula)}</f><v>{_escaped(cell.value)}</v></c>'
            if end and look is not None:
                write(f'<c r="{_letters(column)}{number}" s="{look.xf_index or look._get_xf_index()}"{end}')
            else:
                self._write_cell(row, column, cell)
