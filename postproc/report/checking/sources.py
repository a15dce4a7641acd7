"""Says where a value came from: a clause, or a numbered table of the last sheet and a row of it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from postproc.codes.working import Clause, Quantity
from postproc.core.messages import Message, joined
from postproc.core.tracing import Origin, Term, both, equal, origin_of, where
from postproc.model import SourceTable
from postproc.report.kit import Column, Sheet, table
from postproc.report.kit.formulas import LEAF_OPS

_VALUES_ACROSS = 3


class Sources:
    def __init__(self, tables: Sequence[SourceTable], clauses: Mapping[str, Clause]) -> None:
        self._tables, self.clauses = tables, clauses

    def _cite(self, origin: Origin) -> str:
        for number, one in enumerate(self._tables, 1):
            is_within = one.first_row <= (origin.row or 0) <= one.last_row
            if is_within and (one.file, one.sheet) == (origin.file, origin.sheet):
                return f"[{number}] {origin.row}"
        return origin.file

    def of(self, values: Iterable[Any]) -> str:
        """For a row of a table."""
        origins = (origin_of(value) for value in values if isinstance(value, Term))
        return ", ".join(dict.fromkeys(map(self._cite, filter(None, origins))))

    def span(self, values: Iterable[Any]) -> str:
        """For many values of one table: its first and last row."""
        origins = sorted(filter(None, map(origin_of, values)), key=lambda origin: origin.row or 0)
        return f"{self._cite(origins[0])}–{origins[-1].row}" if origins else ""

    def append_others(self, appendix: Sheet, values: Sequence[Term]) -> None:
        """So that no value from the files is buried in a formula."""
        if not values:
            return
        appendix.subject = (None, None, None)
        appendix.heading(Message("heading.other_values"))
        columns = [Column(Message("column.value")), Column(Message("column.source"), 1, "source")] * _VALUES_ACROSS
        cells = [part for value in values for part in (value, self.of([value]))]
        cells += [""] * (-len(cells) % len(columns))
        table(appendix, columns, (cells[start : start + len(columns)] for start in range(0, len(cells), len(columns))))

    def of_step(self, quantities: Sequence[Quantity]) -> Any:
        """For one quantity in each direction. A value of the code's that is overwritten no longer claims to be one."""
        places = [self._cite(origin) for one in quantities if (origin := origin_of(one.value))]
        read = [Message("source.exported_at", place=", ".join(dict.fromkeys(places)))] if places else []
        others = dict.fromkeys(_kind_of_source(one) for one in quantities if not origin_of(one.value))
        cited = joined([*read, *others], "term.listed")
        tabulated = [one.value for one in quantities if one.source == "table" and isinstance(one.value, Term)]
        return where(both(*(equal(value, float(value)) for value in tabulated)), cited, Message("source.given"))


def _kind_of_source(quantity: Quantity) -> Message:
    op = getattr(quantity.value, "op", None)
    return Message(f"source.{quantity.source or (op if op in LEAF_OPS else 'derived')}")
