"""Collects what the tables say about each run and direction, and hands it over as responses."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from postproc.core.tracing import Origin
from postproc.core.units import Dimension
from postproc.model import (
    DIRECTIONS,
    Case,
    ColumnDrift,
    Direction,
    Floats,
    Kind,
    PierForce,
    Profile,
    Response,
    holds_any,
)
from postproc.normalisers.runs import DEMANDS, Runs
from postproc.normalisers.source import Source

T = TypeVar("T")

ACCELERATED = (*DEMANDS, Kind.HISTORY)
# Forces are exported with two to four decimals, and accelerations with two of a mm/s².
FORCE_RESOLUTION, ACCELERATION_RESOLUTION = 0.01, 1e-4


@dataclass
class Drifts:
    """One run's story drifts in one direction. The sets hold levels, as in `Response`."""

    largest: Profile = ()
    average: Profile = ()
    joints: tuple[str | None, ...] = ()
    gaps: dict[int, Origin] = field(default_factory=dict)
    differenced: frozenset[int] = frozenset()
    partial: frozenset[int] = frozenset()
    columns: dict[int, ColumnDrift] = field(default_factory=dict)
    unchecked: dict[int, tuple[str, ...]] = field(default_factory=dict)
    twists: dict[int, tuple[float, float]] = field(default_factory=dict)

    def at(self, levels: set[int]) -> "Drifts":
        """What it says of these levels alone."""

        def kept(values: tuple[T | None, ...]) -> tuple[T | None, ...]:
            return tuple(value if level in levels else None for level, value in enumerate(values, 1))

        def within(by_level: dict[int, T]) -> dict[int, T]:
            return {level: value for level, value in by_level.items() if level in levels}

        return Drifts(
            kept(self.largest),
            kept(self.average),
            kept(self.joints),
            within(self.gaps),
            self.differenced & levels,
            self.partial & levels,
            within(self.columns),
            within(self.unchecked),
            within(self.twists),
        )

    def add(self, other: "Drifts") -> None:
        """Takes in a second source: the larger Δmax, and the averages that are still lacking."""
        count = max(len(self.largest), len(other.largest))
        mine, theirs = self.largest or (None,) * count, other.largest or (None,) * count
        larger = [b is not None and (a is None or b > a) for a, b in zip(mine, theirs, strict=True)]
        self.largest = tuple(b if take else a for a, b, take in zip(mine, theirs, larger, strict=True))
        pairs = zip(self.joints or (None,) * count, other.joints or (None,) * count, larger, strict=True)
        self.joints = tuple((b or a) if take else (a or b) for a, b, take in pairs)
        averages = zip(self.average or (None,) * count, other.average or (None,) * count, strict=True)
        self.average = tuple(b if a is None else a for a, b in averages)
        self.gaps = other.gaps | self.gaps
        self.differenced |= other.differenced
        self.partial |= other.partial
        self.unchecked, self.twists = other.unchecked | self.unchecked, other.twists | self.twists
        for level, column in other.columns.items():
            if level not in self.columns or column.ratio > self.columns[level].ratio:
                self.columns[level] = column


@dataclass
class Draft:
    """A `Response` in the making. An empty profile is one that no table has given."""

    drifts: Drifts = field(default_factory=Drifts)
    shear: Profile = ()
    displacement: Profile = ()
    acceleration: Profile = ()
    base_shear: float | None = None
    line_drifts: Floats | None = None
    centre_displacement: bool = False
    relative_acceleration: bool = False
    ground_unseen: bool = False
    displacement_avg: Profile = ()
    shift: Profile = ()
    shift_rms: Profile = ()
    moment: Profile = ()
    torque: Profile = ()
    piers: dict[str, PierForce] = field(default_factory=dict)
    backward: bool | None = None
    apportioned: bool = False

    def points(self, signed: float) -> None:
        """Notes which way the load points, from the first value that shows it."""
        if self.backward is None and abs(signed) > 0:
            self.backward = bool(signed < 0)

    def response(self, case: str, step: str, direction: Direction, kind: Kind, stories: int) -> Response | None:
        drifts = self.drifts
        profiles = (drifts.largest, drifts.average, self.shear, self.displacement, self.acceleration)
        if self.base_shear is None and not drifts.gaps and not any(map(holds_any, profiles)):
            return None
        drift_max, drift_avg, shear, displacement, acceleration = (one or (None,) * stories for one in profiles)
        return Response(
            case,
            step,
            direction,
            kind,
            drift_max=drift_max,
            drift_avg=drift_avg,
            shear=shear,
            displacement=displacement,
            acceleration=acceleration,
            base_shear=self.base_shear,
            joints=drifts.joints if any(drifts.joints) else (),
            line_drifts=self.line_drifts,
            gaps=drifts.gaps,
            differenced=drifts.differenced,
            partial=drifts.partial,
            centre_displacement=self.centre_displacement,
            relative_acceleration=self.relative_acceleration,
            columns=drifts.columns,
            unchecked=drifts.unchecked,
            twists=drifts.twists,
            displacement_avg=self.displacement_avg,
            shift=self.shift,
            shift_rms=self.shift_rms,
            moment=self.moment,
            torque=self.torque,
            piers=self.piers,
            backward=kind is Kind.STATIC and bool(self.backward),
            apportioned=self.apportioned,
            ground_unseen=self.ground_unseen,
        )


class Results:
    def __init__(self, runs: Runs) -> None:
        self.runs = runs
        self._drafts: dict[tuple[int, Direction], Draft] = {}
        self._vertical: dict[str, float] = {}
        # FX, FY, FZ and MZ of each run, with their signs.
        self.reactions: Floats = np.full((len(runs), 4), np.nan)
        self.gravity_removed: set[str] = set()

    def __getitem__(self, key: tuple[int, Direction]) -> Draft:
        if key not in self._drafts:
            self._drafts[key] = Draft()
        return self._drafts[key]

    def for_block(self, source: Source | None = None) -> "Results":
        """A copy to be filled for one block. What is learnt of the cases themselves is shared."""
        part = copy.copy(self)
        part.runs = self.runs.over(source) if source else self.runs
        part._drafts = {key: replace(draft, drifts=Drifts(), piers={}) for key, draft in self._drafts.items()}
        return part

    def read_base_reactions(self, source: Source) -> None:
        rows = source["base_reactions"]
        places = np.zeros(len(rows), np.intp)
        along_x, along_y, vertical = (
            self.runs.shears(rows, column, rows.numbers(column, Dimension.FORCE), places, 1, FORCE_RESOLUTION)
            for column in ("fx", "fy", "fz")
        )
        # Only its sign and proportion are used, so it needs no unit.
        torque = self.runs.spread(rows, "mz", rows.optional("mz"), places, 1, DEMANDS, np.inf)
        self.reactions = np.hstack([one.values for one in (along_x, along_y, vertical, torque)])
        for lane in vertical.lanes:
            for direction, reaction in zip(DIRECTIONS, (along_x, along_y), strict=True):
                self[lane, direction].base_shear = reaction.magnitude(lane, 0)
                self[lane, direction].points(-reaction.values[lane, 0])
            self.note_vertical(lane, vertical.magnitude(lane, 0))

    def note_vertical(self, lane: int, force: float | None) -> None:
        if force is not None:
            case = self.runs[lane].case
            self._vertical[case] = max(force, self._vertical.get(case, 0.0))

    def cases(self) -> dict[str, Case]:
        return {
            name: replace(one, vertical_reaction=self._vertical.get(name), gravity_removed=name in self.gravity_removed)
            for name, one in self.runs.cases.items()
        }

    def responses(self, stories: int) -> tuple[Response, ...]:
        made = (
            self._drafts[lane, direction].response(run.case, run.step, direction, run.kind, stories)
            for lane, run in enumerate(self.runs.items)
            for direction in DIRECTIONS
            if (lane, direction) in self._drafts
        )
        return tuple(response for response in made if response)


def looks_relative(base: Sequence[float] | Floats, kind: Kind) -> bool:
    """The ground moves in an absolute history. A spectrum case has 0 there either way."""
    return kind in (Kind.HISTORY, Kind.ENVELOPE) and len(base) > 0 and all(value == 0 for value in base)
