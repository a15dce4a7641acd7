"""The parts that every workbook is made of. Sheets hand it values; it turns traced ones into formulas."""

from postproc.report.kit.book import Book
from postproc.report.kit.cells import Cell, Link
from postproc.report.kit.charts import Chart, Series
from postproc.report.kit.plans import Plan, Shape
from postproc.report.kit.sheet import WIDTH, Sheet
from postproc.report.kit.tables import Column, table

__all__ = ["WIDTH", "Book", "Cell", "Chart", "Column", "Link", "Plan", "Series", "Shape", "Sheet", "table"]
