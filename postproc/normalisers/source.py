"""The tables of one run, by kind and in SI, and what has been found wrong with them so far."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.core.tracing import Origin
from postproc.core.units import FORCES, LENGTHS, Dimension, UnitSystem, is_unit, unit_factor
from postproc.importers.table import Table
from postproc.model import DIRECTIONS, Floats, Ints
from postproc.project.schema import Project

Flags: TypeAlias = NDArray[np.bool_]


class Source:
    def __init__(self, tables: Sequence[Table], project: Project) -> None:
        self.tables, self.project = [table for table in tables if len(table)], project
        self.problems: list[InputError] = []
        self.warnings: list[Message] = []
        self._rows: dict[str, Rows] = {}
        for table in self.tables:
            table.decimal = table.decimal or project.units.decimal

    def __getitem__(self, kind: str) -> "Rows":
        if kind not in self._rows:
            self._rows[kind] = Rows([table for table in self.tables if table.layout.kind == kind], self)
        return self._rows[kind]

    def narrowed(self, tables: Sequence[Table]) -> "Source":
        """A source of other tables, whose faults and warnings are this one's."""
        part = Source(tables, self.project)
        part.problems, part.warnings = self.problems, self.warnings
        return part

    @contextmanager
    def phase(self) -> Iterator[None]:
        """Notes an input error and goes on, so that `inspect` can still list the rest."""
        try:
            yield
        except InputError as error:
            self.refuse(error)

    @contextmanager
    def extra(self) -> Iterator[None]:
        """For tables that only add a check: a fault in one leaves that check out, and the rest standing."""
        try:
            yield
        except InputError as error:
            self.warn(Message("warning.table_unusable", reason=error.message))

    def refuse(self, error: InputError) -> None:
        if all((known.reason, known.origin) != (error.reason, error.origin) for known in self.problems):
            self.problems.append(error)

    def warn(self, message: Message) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def named_cases(self, *roles: str) -> set[str]:
        """The folded names that the project file gives these roles, in either direction."""
        lists = (getattr(self.project.cases.of(direction), role) for direction in DIRECTIONS for role in roles)
        return {fold(name) for names in lists for name in names}

    def factor(self, table: Table, column: str, dimension: Dimension) -> float:
        """What turns a column into SI. Without units it is a stand-in, and the model may not be checked."""
        header = table.headers[column]
        if unit := table.units.get(column):
            if (factor := unit_factor(unit, dimension)) is None:
                raise InputError(Message("error.unknown_unit", unit=unit, column=header), table.origin())
            return factor
        if table.unit_system is None and any(map(is_unit, table.units.values())):
            raise InputError(Message("error.column_unit_missing", column=header), table.origin())
        given = self.project.units
        system = table.unit_system or UnitSystem(FORCES.get(given.force or ""), LENGTHS.get(given.length or ""))
        factor = system.factor(dimension)
        if factor is None and not self.lacks_units:
            self.refuse(InputError(Message("error.units_missing", table=table.title), table.origin()))
        return factor or 1.0

    @property
    def lacks_units(self) -> bool:
        return any(problem.code == "units_missing" for problem in self.problems)


class Rows:
    """Every table of one kind, end to end: a table may continue over several sheets or files."""

    def __init__(self, tables: list[Table], source: Source) -> None:
        self.tables, self._source = tables, source
        self._starts = list(accumulate(map(len, tables), initial=0))
        self._numbers: dict[tuple[str, Dimension | None], Floats] = {}

    def __len__(self) -> int:
        return self._starts[-1]

    def __contains__(self, column: str) -> bool:
        return any(column in table for table in self.tables)

    def locate(self, index: int) -> tuple[Table, int]:
        number = bisect_right(self._starts, index) - 1
        return self.tables[number], index - self._starts[number]

    def origin(self, index: int | None = None) -> Origin:
        if index is None:
            return self.tables[0].origin()
        table, row = self.locate(index)
        return table.origin(row)

    def header(self, column: str, index: int) -> str:
        return self.locate(index)[0].headers.get(column, column)

    def table_numbers(self) -> Ints:
        """Which of the tables each row is in."""
        return np.repeat(np.arange(len(self.tables)), np.diff(self._starts))

    def distinct(self, column: str) -> list[str]:
        return list(dict.fromkeys(text for table in self.tables for text in table.labels(column)[1]))

    def texts(self, column: str) -> list[str]:
        return [text for table in self.tables for text in table.texts(column)]

    def first(self, column: str, text: str) -> Origin:
        return self.origin(self.texts(column).index(text))

    def coded(self, column: str, code: Callable[[str], Any]) -> Ints:
        """A whole number for each row, worked out once for each distinct text."""
        labels = [table.labels(column) for table in self.tables]
        parts = [np.array([code(text) for text in texts], np.intp)[codes] for codes, texts in labels]
        return np.concatenate(parts) if parts else np.empty(0, np.intp)

    def indices(self, column: str, known: dict[str, int]) -> Ints:
        """Each row's entry in `known`, or -1."""
        return self.coded(column, lambda text: known.get(text, -1))

    def where(self, column: str, test: Callable[[str], Any]) -> Flags:
        return self.coded(column, lambda text: bool(test(text))).astype(np.bool_)

    def numbers(self, column: str, dimension: Dimension | None = None) -> Floats:
        """The column in SI, with NaN for a blank."""
        if (column, dimension) not in self._numbers:
            parts = []
            for table in self.tables:
                values = table.numbers(column)
                if dimension and np.any(np.abs(values) > 0):
                    values = values * self._source.factor(table, column, dimension)
                parts.append(values)
            self._numbers[column, dimension] = np.concatenate(parts) if parts else np.empty(0)
        return self._numbers[column, dimension]

    def optional(self, column: str, dimension: Dimension | None = None) -> Floats:
        """For a column that only refines a result: one that cannot be read is blank, and stops no check."""
        try:
            return self.numbers(column, dimension)
        except InputError:
            return np.full(len(self), np.nan)

    def required(self, column: str, dimension: Dimension | None = None, among: Flags | bool = True) -> Floats:
        """The column in SI, where no blank is allowed."""
        values = self.numbers(column, dimension)
        if (blank := np.isnan(values) & among).any():
            raise self.blank_cell(column, int(blank.argmax()))
        return values

    def blank_cell(self, column: str, index: int) -> InputError:
        table, row = self.locate(index)
        return table.blank_cell(column, row)


def numbered(names: Sequence[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}


def is_yes(text: str) -> bool:
    return fold(text) in ("yes", "true", "evet", "dogru", "1")
