"""Reads the rows above a table's data: its title, its headers and its units."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import listing, squeeze
from postproc.core.tracing import Origin
from postproc.core.units import is_unit
from postproc.importers import layouts
from postproc.importers.columns import Column
from postproc.importers.layouts import Layout
from postproc.importers.numbers import parse_number
from postproc.importers.table import Table, cell_text

KEY_HEADERS = {header for one in layouts.LAYOUTS for header, name in one.names.items() if name == one.key}
STORY_HEADERS = {header for one in layouts.LAYOUTS for header, name in one.names.items() if name == "story"} - {"name"}

_CASE_HEADERS = {"case", "outputcase"}
_FIRST_HEADERS = STORY_HEADERS | _CASE_HEADERS | {"joint", "tower", "mode"}
_TITLE = re.compile(r"\s*TABLE\s*:(.*)", re.IGNORECASE | re.DOTALL)
_UNIT_IN_HEADER = re.compile(r"(.+?)\s*[\[(]([^\[\]()]*)[\])]")
_TYPE_WORDS = {"text", "unitless", "yesno", "sec", "rad", "radians"}
_LONGEST_HEADER, _LONGEST_UNIT = 200, 12  # letters; a longer text is someone's note


@frozen
class Heading:
    """Where a known table's headers stand."""

    layout: Layout
    title: str | None
    row: int
    positions: dict[str, int]
    headers: dict[str, str]
    units: dict[str, str]
    # The columns of the whole header row, with those that no check needs.
    span: range

    def cells(self, row: Sequence[Any]) -> list[str]:
        """What a row has in this table's known columns."""
        return [cell_text(row[column]) if column < len(row) else "" for column in self.positions.values()]

    def table(self, columns: dict[str, Column], units: dict[str, str], first: Origin) -> Table:
        """The table of these columns, whose rows follow one another from `first`."""
        rows = np.arange(len(columns[self.layout.key])) + (first.row or 1)
        title = self.title or self.layout.titles[0].rstrip("*")
        return Table(self.layout, title, first.file, first.sheet, rows, columns, self.headers, self.units | units)


def title_of(cell: Any) -> str | None:
    found = _TITLE.fullmatch(cell) if isinstance(cell, str) and len(cell) < _LONGEST_HEADER else None
    return found[1].strip().strip('"') if found else None


def split_header(cell: Any) -> tuple[str, str]:
    """A header's squeezed name, and the unit that it carries, as in ``height [m]``, ``Height m`` or ``height_m``."""
    text = cell_text(cell)[:_LONGEST_HEADER]
    if found := _UNIT_IN_HEADER.fullmatch(text):
        return squeeze(found[1]), found[2].strip()
    name, _, last = text.replace("_", " ").rpartition(" ")
    # A closing T is a period or a torque, and no tonne.
    ends_in_unit = name and len(last) < _LONGEST_UNIT and last != "T" and is_unit(last)
    return (squeeze(name), last) if ends_in_unit else (squeeze(text), "")


def segments(row: Sequence[Any], titled: Collection[int] = ()) -> Iterator[range]:
    """Splits a header row where a table starts beside another. `titled` are the columns that have a title above."""
    names = [split_header(cell)[0] for cell in row]
    start = 0
    for column, name in enumerate(names):
        if not name or not (column in titled or name in _FIRST_HEADERS or (column and not names[column - 1])):
            continue
        before = names[start:column]
        if not KEY_HEADERS.isdisjoint(before) and (column in titled or _starts_anew(before, names[column:])):
            # A modal table's case stands before its mode.
            cut = column - 1 if name == "mode" and before[-1] in _CASE_HEADERS else column
            yield range(start, cut)
            start = cut
    yield range(start, len(row))


def _starts_anew(before: list[str], rest: list[str]) -> bool:
    """Whether the headers begin again, or those after a blank cell are another table's."""
    name = rest[0]
    if name in _FIRST_HEADERS and name in before and before[before.index(name) :][:2] == rest[:2]:
        return True
    if before[-1]:
        return False
    if name in _FIRST_HEADERS and (name in before or name not in {*_CASE_HEADERS, "mode"}):
        return True
    return bool(layouts.match(None, set(before)) and layouts.match(None, set(takewhile(bool, rest))))


def read_heading(title: str | None, row: Sequence[Any], segment: range, number: int, origin: Origin) -> Heading | None:
    # δ is the amplified drift. Folding would make it Δ.
    split = {column: split_header(row[column]) for column in segment if not cell_text(row[column]).startswith("δ")}
    layout = layouts.match(title, {name for name, _ in split.values()})
    if layout is None:
        return None
    positions: dict[str, int] = {}
    for column, (header, _) in split.items():
        name = layout.names.get(header)
        if name in positions and layout.program == layouts.STORY_TABLE:
            raise InputError(Message("error.repeated_column", column=cell_text(row[column])), origin)
        if name:
            positions.setdefault(name, column)  # a user's own columns stand to the right
    headers = {name: cell_text(row[column]) for name, column in positions.items()}
    units = {name: split[column][1] for name, column in positions.items() if split[column][1]}
    first, last = min(positions.values()), max(positions.values())
    while first - 1 in segment and cell_text(row[first - 1]):
        first -= 1
    while last + 1 in segment and cell_text(row[last + 1]):
        last += 1
    return Heading(layout, title, number, positions, headers, units, range(first, last + 1))


def refuse_absent_columns(title: str, row: Sequence[Any], origin: Origin) -> None:
    """Raises for a needed table whose headers fit none of its layouts."""
    options = [layout for layout in layouts.titled(title) if layout.kind not in layouts.EXTRA_KINDS]
    headers = {split_header(cell)[0] for cell in row}
    # ETABS has other tables under some of SAP2000's titles. Its headers have spaces; SAP2000's have none.
    is_namesake = (
        all(one.program == layouts.SAP2000 for one in options)
        and headers.isdisjoint(("joint", "jointelem", "outputcase", "loadpat", "gendispl", "frame"))
        and any(re.fullmatch(r"[A-Za-z]+ [A-Za-z ?]+", cell_text(cell)) for cell in row)
    )
    if options and not is_namesake:
        absent = min((layouts.absent_columns(layout, headers) for layout in options), key=len)
        raise InputError(Message("error.absent_columns", table=title, columns=listing(absent or ["?"])), origin)


def unit_row(heading: Heading, row: Sequence[Any]) -> dict[str, str] | None:
    """The units in the row beneath the headers, or None if that row is data."""
    cells = dict(zip(heading.positions, heading.cells(row), strict=True))
    key = squeeze(cells[heading.layout.key])
    if (key and key not in _TYPE_WORDS) or any(not math.isnan(parse_number(text)) for text in cells.values()):
        return None
    return {name: text for name, text in cells.items() if text.strip("-[]()") and squeeze(text) not in _TYPE_WORDS}
