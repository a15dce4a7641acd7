"""What the fast readers share. They read one long table, exactly as the general reader would, or leave it to that."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from postproc.core.frozen import frozen
from postproc.core.tracing import Origin
from postproc.importers.columns import Column
from postproc.importers.grid import Grid, StoryLists, all_headings, is_lookalike, may_begin_table, units_under
from postproc.importers.headings import Heading
from postproc.importers.rows import without_extras
from postproc.importers.spans import Untidy
from postproc.importers.table import Table

HEAD_ROWS = 30


@frozen
class Head:
    """What the first rows say of the table beneath. It has no heading if no check needs it."""

    heading: Heading | None
    units: dict[str, str]
    # How many rows stand above its data.
    length: int
    beside_checks: bool
    origin: Origin

    @classmethod
    def of(cls, rows: Grid, origin: Origin) -> "Head":
        lists = StoryLists()
        headings = all_headings(rows, origin, lists)
        if headings is None or lists.faults or len(headings) > 1 or any("height" in one.positions for one in headings):
            raise Untidy
        if not headings:
            return cls(None, {}, len(rows), lists.beside_checks, origin)
        units, length = units_under(rows, headings[0], len(rows))
        if length >= len(rows):
            raise Untidy
        return cls(headings[0], units, length, lists.beside_checks, origin)

    @property
    def positions(self) -> dict[str, int]:
        return self.heading.positions if self.heading else {}

    def tables(self, columns: dict[str, Column], rows: NDArray[np.intp], words: Iterable[Any]) -> list[Table]:
        """`words` are the texts in every column beneath the head."""
        if may_begin_table(words):
            raise Untidy
        if self.heading is None:
            return []
        table = without_extras(replace(self.heading.table(columns, self.units, self.origin), rows=rows))
        return [] if is_lookalike(table) else [table]
