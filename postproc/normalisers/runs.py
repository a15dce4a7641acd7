"""Tells apart the cases of the result tables, their steps, their Max and Min rows and their modes."""

import copy
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing, squeeze
from postproc.core.tracing import Origin
from postproc.importers.table import Table
from postproc.model import Case, Floats, Ints, Kind
from postproc.normalisers.fields import RESOLUTION, Bound, Field, gather
from postproc.normalisers.names import natural_key
from postproc.normalisers.source import Flags, Rows, Source

# The kinds whose drifts, shears and displacements are demands. Of a history only the accelerations are kept.
DEMANDS = (Kind.STATIC, Kind.SPECTRUM, Kind.ENVELOPE, Kind.UNKNOWN)
# Of these large tables only a few rows are needed, which their readers pick first.
_READ_LATER = ("pier_forces", "joint_reactions")
_NO_RESULTS = ("story_table", "mass_ratios", "periods", "static_cases", "spectrum_cases")
_SIGNED = ("ux", "uy", "fx", "fy", "vx", "vy", "value")
_BOUNDS = {"max": Bound.MAX, "min": Bound.MIN}
_NO_STEP = ("", "0", "none", "singlestep")
_NO_RANGE = 0.02  # of the larger bound
_STEP_SUFFIX = re.compile(r"(.+) (\d{1,6})")
_TYPES = (
    ("hist", Kind.HISTORY),
    ("spec", Kind.SPECTRUM),
    ("linmod", Kind.MODAL),
    ("modal", Kind.MODAL),
    ("buckl", Kind.MODAL),
    ("linstatic", Kind.STATIC),
    ("linmsstat", Kind.STATIC),
)


class Run(NamedTuple):
    """A case, or one step or mode of it."""

    case: str
    step: str
    kind: Kind


class _Tag(NamedTuple):
    """What the case columns of a row say."""

    case: str
    step: str
    bound: Bound


@dataclass
class _Seen:
    origin: Origin
    types: set[str] = field(default_factory=set)
    bounds: set[Bound] = field(default_factory=set)
    steps: set[str] = field(default_factory=set)
    family: str | None = None
    # Version 9 writes a spectrum case just as it writes a static one.
    unmarked: bool = False


def _result_tables(source: Source) -> list[Table]:
    return [table for table in source.tables if "case" in table and table.layout.kind not in _NO_RESULTS]


class Runs:
    def __init__(self, source: Source, defined: dict[str, Kind]) -> None:
        self._source = source
        self._seen: dict[str, _Seen] = {}
        self._tables = [table for table in _result_tables(source) if table.layout.kind not in _READ_LATER]
        self._tags = {id(table): self._read(table) for table in self._tables}
        self._modal = {fold(name) for kind in ("mass_ratios", "periods") for name in source[kind].distinct("case")}
        self.cases = {name: self._case(name, defined.get(name)) for name in sorted(self._seen, key=natural_key)}
        self.items = [
            Run(name, step, case.kind)
            for name, case in self.cases.items()
            for step in ([""] if case.kind is Kind.HISTORY else sorted(self._seen[name].steps, key=natural_key))
        ]
        self._lanes = {(run.case, run.step): lane for lane, run in enumerate(self.items)}
        self._refuse_lost_steps()
        self._warn_of_one_sided_histories()

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, lane: int) -> Run:
        return self.items[lane]

    def over(self, source: Source) -> "Runs":
        """The same runs, in tables that hold some of the same rows."""
        part = copy.copy(self)
        part._tags = {id(table): self._read(table) for table in _result_tables(source)}
        return part

    def are(self, *kinds: Kind) -> Flags:
        return np.array([run.kind in kinds for run in self.items], np.bool_)

    def modes_of(self, case: str) -> dict[int, int]:
        """The lane of each mode of a modal case."""
        lanes = {}
        for lane, run in enumerate(self.items):
            family = self.cases[run.case].family
            number = run.case.rpartition(" ")[2] if family else run.step
            if run.kind is Kind.MODAL and case in ("", family or run.case) and number.isdecimal():
                lanes[int(number)] = lane
        return lanes

    def of(self, rows: Rows, kinds: Collection[Kind] = DEMANDS) -> tuple[Ints, Ints]:
        """Each row's lane, or -1 if its case is of another kind, and its `Bound`."""
        parts = [np.empty((0, 2), np.intp)]
        for table in rows.tables:
            codes, tags = self._tags[id(table)]
            parts.append(np.array([self._place(tag, kinds) for tag in tags], np.intp)[codes])
        both = np.concatenate(parts)
        return both[:, 0], both[:, 1]

    def spread(
        self,
        rows: Rows,
        column: str,
        values: Floats,
        places: Ints,
        width: int,
        kinds: Collection[Kind] = DEMANDS,
        resolution: float = RESOLUTION,
    ) -> Field:
        """A column as runs × places."""
        lanes, bounds = self.of(rows, kinds)
        return gather(
            rows, column, values, places, width, lanes=lanes, height=len(self), bounds=bounds, resolution=resolution
        )

    def shears(self, rows: Rows, column: str, values: Floats, places: Ints, width: int, resolution: float) -> Field:
        """As `spread`. Of a combination with Max and Min rows, half their range is the earthquake's."""
        whole = self.spread(rows, column, values, places, width, DEMANDS, resolution)
        if not self.are(Kind.ENVELOPE).any():
            return whole
        bounds = self.of(rows)[1]
        upper, lower = (
            self.spread(rows, column, values, np.where(bounds == bound, places, -1), width, DEMANDS, resolution).values
            for bound in (Bound.MAX, Bound.MIN)
        )
        half, size = np.abs(upper - lower) / 2, np.abs(whole.values)
        # An envelope of static cases of one sign has no range, or has gravity's zero at one end.
        swings = (half > _NO_RANGE * size) & (np.minimum(np.abs(upper), np.abs(lower)) > _NO_RANGE * size)
        chosen = self.are(Kind.ENVELOPE)[:, None] & swings.any(axis=1, keepdims=True)
        return Field(np.where(chosen, half, whole.values), whole.index, rows)

    def _place(self, tag: _Tag, kinds: Collection[Kind]) -> tuple[int, int]:
        if tag.case not in self.cases or self.cases[tag.case].kind not in kinds:
            return -1, tag.bound
        if self.cases[tag.case].kind is Kind.HISTORY:
            return self._lanes[tag.case, ""], tag.bound or Bound.INSTANT
        return self._lanes.get((tag.case, tag.step), -1), tag.bound

    def _read(self, table: Table) -> tuple[Ints, list[_Tag]]:
        labels = [table.labels(column) for column in ("case", "case_type", "step_type", "step")]
        key = np.zeros(len(table), np.intp)
        for codes, texts in labels:
            key = key * len(texts) + codes
        _, firsts, inverse = np.unique(key, return_index=True, return_inverse=True)
        joined = "case_type" not in table and "step_type" not in table
        tags = []
        for first in firsts.tolist():
            name, case_type, step_type, step = (texts[codes[first]] for codes, texts in labels)
            stem, _, last = name.rpartition(" ")
            if joined and stem and fold(last) in _BOUNDS:
                name, step_type = stem, last
            bound = _BOUNDS.get(fold(step_type)[:3], Bound.ONLY)
            tags.append(_Tag(name, "" if bound or squeeze(step) in _NO_STEP else step, bound))
            if not name:
                continue
            seen = self._seen.setdefault(name, _Seen(table.origin(first)))
            seen.types.add("modal" if fold(step_type) == "mode" else squeeze(case_type))
            seen.bounds.add(bound)
            seen.steps.add(tags[-1].step)
            if joined and not bound:
                seen.family = suffixed[1] if (suffixed := _STEP_SUFFIX.fullmatch(name)) else None
                seen.unmarked |= squeeze(table.headers["case"]) == "load"
        return inverse, tags

    def _case(self, name: str, defined: Kind | None) -> Case:
        seen = self._seen[name]
        combination = any(text.startswith("comb") for text in seen.types)
        return Case(name, self._kind(name, seen, defined), combination, seen.family)

    def _kind(self, name: str, seen: _Seen, defined: Kind | None) -> Kind:
        stated = {next((kind for word, kind in _TYPES if word in text), None) for text in seen.types} - {None}
        if len(stated) > 1:
            self._source.refuse(InputError(Message("error.case_types_differ", case=name), seen.origin))
        if kind := next((kind for kind in Kind if kind in stated), None):
            return kind
        stem = fold(seen.family or name)
        if stem in self._modal or (seen.family and stem.startswith("modal")):
            return Kind.MODAL
        if Bound.MIN in seen.bounds:
            return Kind.STATIC if "nonstatic" in seen.types and self._bounds_coincide(name) else Kind.ENVELOPE
        if Bound.MAX in seen.bounds:
            return Kind.ENVELOPE if "nonstatic" in seen.types else Kind.SPECTRUM
        if defined:
            return defined
        # Where nothing marks a case, a negative value proves it static: peaks have no sign.
        doubtful = seen.unmarked or fold(name) in self._source.named_cases("spectrum", "history")
        if doubtful and not any((values < 0).any() for values in self._values(name, Bound.ONLY)):
            return Kind.UNKNOWN
        return Kind.STATIC

    def _values(self, name: str, bound: Bound, columns: tuple[str, ...] = _SIGNED) -> list[Floats]:
        found = []
        for table in self._tables:
            codes, tags = self._tags[id(table)]
            chosen = np.array([(tag.case, tag.bound) == (name, bound) for tag in tags], np.bool_)[codes]
            if chosen.any():
                found += [np.sort(table.numbers(column)[chosen]) for column in columns if column in table]
        return found

    def _bounds_coincide(self, name: str) -> bool:
        """A nonlinear static case that saves only its final state writes that as both Max and Min."""
        columns = (*_SIGNED, "drift", "max")
        upper, lower = self._values(name, Bound.MAX, columns), self._values(name, Bound.MIN, columns)
        return len(upper) == len(lower) and all(
            np.array_equal(first, second, equal_nan=True) for first, second in zip(upper, lower, strict=True)
        )

    def _warn_of_one_sided_histories(self) -> None:
        histories = (name for name, case in self.cases.items() if case.kind is Kind.HISTORY)
        names = [name for name in histories if self._seen[name].bounds in ({Bound.MAX}, {Bound.MIN})]
        # That table has the two side by side.
        if names and not self._source["diaphragm_accelerations"]:
            self._source.warn(Message("warning.history_one_sided", cases=listing(names)))

    def _refuse_lost_steps(self) -> None:
        named = self._source.named_cases("static", "drift")
        steps: dict[str, set[int]] = defaultdict(set)
        origins = {}
        for name, case in self.cases.items():
            seen = self._seen[name]
            if case.kind is not Kind.STATIC or "nonstatic" in seen.types:
                continue
            if case.family and fold(case.family) in named and case.family not in self.cases:
                steps[case.family].add(int(name.rpartition(" ")[2]))
                origins[case.family] = seen.origin
            elif fold(name) in named or not self._source.project.cases.named:
                steps[name] |= {int(step) for step in seen.steps if step.isdecimal()}
                origins[name] = seen.origin
        for name, numbers in steps.items():
            if numbers != set(range(1, len(numbers) + 1)):
                reason = Message("error.step_lost", case=name, steps=listing(sorted(numbers)))
                self._source.refuse(InputError(reason, origins[name]))
