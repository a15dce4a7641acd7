"""A workbook in one language, set up for A4."""

import io
import math
from collections.abc import Mapping
from typing import Any

import xlsxwriter

from postproc.auditing import record
from postproc.core.messages import Message, render
from postproc.model.sources import MARKER
from postproc.project import carried
from postproc.project.schema import Project
from postproc.report.kit import charts, plans, styles
from postproc.report.kit.cells import Cell
from postproc.report.kit.formulas import Formulas, storable
from postproc.report.kit.sheet import COLUMN_PIXELS, WIDTH, Placed, Sheet
from postproc.report.kit.worksheet import QuickWorksheet
from postproc.report.kit.writing import CellWriter
from postproc.version import __version__

_A4 = 9
_LONGEST_MARGIN_TEXT = 70  # a header may have 255 characters, and & counts twice


class Book:
    def __init__(
        self, language: str, title: Any, project: str = "", edition: Any = "", wording_fixed: bool = True
    ) -> None:
        """The project's name and the edition are printed on every page.

        Fixed wording can be copied and edited as text. Otherwise its numbers take the computer's decimal mark.
        """
        self._wording_fixed = wording_fixed
        self.language, self._title, self._project, self._edition = language, title, project, edition
        self.sheets: list[Sheet] = []
        self.unplaced: list[float] = []

    def text(self, content: Any) -> str:
        return storable(render(content, self.language))

    def sheet(self, name: Any) -> Sheet:
        """A new sheet, after those that there are. Its name comes from the catalogue, never from the user."""
        self.sheets.append(Sheet(self.text(name), self.language))
        return self.sheets[-1]

    def close(self, result: Mapping[str, Any] | None = None, project: Project | None = None) -> bytes:
        """The file. It carries the project, and with the result a record of its cells that an audit compares."""
        stream = io.BytesIO()
        workbook = xlsxwriter.Workbook(
            stream, {"in_memory": True, "default_format_properties": {"font_name": styles.FONT}}
        )
        workbook.set_properties(
            {
                "title": self.text(self._title),
                "subject": self.text(self._project),
                "comments": f"postproc {__version__}",
            }
        )
        workbook.set_custom_property(MARKER, "report")
        for sheet in self.sheets:
            sheet.finish()
        points = Sheet(self.text(Message("sheet.chart_data")), self.language)
        ranges = {id(placed): _tabulate(points, placed.item) for sheet in self.sheets for placed in sheet.charts}
        sheets = [*self.sheets, *([points] if ranges else [])]
        fillers = {(sheet.name, row) for sheet in sheets for row in sheet.fillers}
        formulas = Formulas(
            (cell for sheet in sheets for cell in sheet.cells), fillers, self.language, self._wording_fixed
        )
        shown: dict[str, carried.Shown] = {}
        writer, written = CellWriter(workbook, formulas, self.language), []
        for sheet in sheets:
            worksheet = workbook.add_worksheet(sheet.name, QuickWorksheet)
            cells = list(writer.write(worksheet, sheet))
            if sheet is points:
                worksheet.hide()
                continue
            written += cells
            self._set_up_page(worksheet, sheet)
            for placed in sheet.charts:
                self._insert_chart(workbook, worksheet, placed, ranges[id(placed)])
            for cell in sheet.cells:
                if name := cell.name or (cell.project_key and f"given_{cell.project_key.replace('.', '_')}"):
                    workbook.define_name(name, f"={cell.prefix}{cell.address(absolute=True)}")
                    if cell.project_key:
                        value = storable(cell.content) if isinstance(cell.content, str) else float(cell.content)
                        shown[name] = carried.Shown(cell.project_key, value)
        if result is not None:
            _hide(workbook, record.SHEET, record.sealed(written, result))
        if project is not None:
            _hide(workbook, carried.SHEET, carried.packed(project, shown))
        workbook.close()
        self.unplaced = list(formulas.unplaced)
        return stream.getvalue()

    def _insert_chart(self, workbook: Any, worksheet: Any, placed: Placed, ranges: list[dict[str, Any]]) -> None:
        size = (placed.span * COLUMN_PIXELS - 8, int(placed.points * 4 / 3) - 3)
        draw: Any = plans.draw if isinstance(placed.item, plans.Plan) else charts.draw
        chart = draw(workbook, placed.item, ranges, self.text, size)
        worksheet.insert_chart(
            placed.row,
            placed.column,
            chart,
            {"x_offset": 6, "y_offset": 1, "description": self.text(placed.item.title)},
        )

    def _set_up_page(self, worksheet: Any, sheet: Sheet) -> None:
        def margin_text(content: Any) -> str:
            text = " ".join(self.text(content).split())[:_LONGEST_MARGIN_TEXT]
            # The space keeps a leading digit out of the font size.
            return "&8 " + text.replace("&[", "& [").replace("&", "&&")

        worksheet.hide_gridlines(2)
        worksheet.set_paper(_A4)
        worksheet.set_margins(left=0.55, right=0.35, top=0.7, bottom=0.65)
        worksheet.fit_to_pages(1, 0)
        worksheet.print_area(0, 0, max(sheet.printed_rows - 1, 0), WIDTH - 1)
        worksheet.set_h_pagebreaks(sheet.breaks)
        if sheet.repeated_rows:
            worksheet.repeat_rows(0, sheet.repeated_rows - 1)
        worksheet.set_header(f"&L{margin_text(self._project)}&R{margin_text(self._edition)}")
        page = self.text(Message("term.page", number="&P", count="&N"))
        worksheet.set_footer(f"&L{margin_text(f'postproc {__version__}')}&C{margin_text(sheet.name)}&R&8 {page}")
        worksheet.ignore_errors(
            {"number_stored_as_text": "A1:Z9999", "formula_differs": "A1:Z9999", "formula_range": "A1:Z9999"}
        )


def _hide(workbook: Any, name: str, texts: list[str]) -> None:
    hidden = workbook.add_worksheet(name)
    for row, text in enumerate(texts):
        hidden.write_string(row, 0, text)
    hidden.very_hidden()


def _tabulate(points: Sheet, chart: charts.Chart | plans.Plan) -> list[dict[str, Any]]:
    ranges = []
    scales = (chart.x_scale if isinstance(chart, charts.Chart) else 1, 1)
    for series in chart.plotted:
        top = points.row([Cell(series.name, rank=9)])
        rows = [
            points.row(
                [
                    Cell("" if math.isnan(one) else one, scale=scale, rank=9)
                    for one, scale in zip(point, scales, strict=True)
                ]
            )
            for point in series.points
        ]
        across, up = ([points.name, rows[0], column, rows[-1], column] for column in (0, 1))
        ranges.append({"name": [points.name, top, 0], "categories": across, "values": up})
    return ranges
