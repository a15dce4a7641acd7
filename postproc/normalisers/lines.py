"""From joints to stories: the drifts of column lines, and the peaks of floors."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from postproc.core.frozen import frozen
from postproc.core.tracing import exported
from postproc.model import ColumnDrift, Direction, Floats, Ints, Kind, Profile
from postproc.normalisers.fields import Field
from postproc.normalisers.results import Drifts
from postproc.normalisers.runs import DEMANDS, Runs
from postproc.normalisers.source import Flags

_MOST_NAMED = 6


@frozen(eq=False)
class Lines:
    """Column lines, each from a joint down to another. One that counts for two stories is listed for each."""

    top: Ints
    bottom: Ints
    level: Ints
    stories: int
    joint_names: list[str]
    # Whether it joins its story's two floors, and so describes them.
    joins: Flags
    # Its own height; NaN where that is the story's, or where it is a chain of columns that are listed too.
    height: Floats
    # The diaphragm or room that it ends in, where its floor has several.
    part: Ints
    # Where the plan is known: the lines at the low and at the high edge of their story, across each direction.
    edges: Mapping[Direction, tuple[Flags, Flags]] | None = None

    @classmethod
    def of_floors(cls, top: Ints, bottom: Ints, level: Ints, stories: int, joint_names: list[str]) -> "Lines":
        """Lines that each run from one floor to the next."""
        joins, height = np.ones(len(top), np.bool_), np.full(len(top), np.nan)
        return cls(top, bottom, level, stories, joint_names, joins, height, np.zeros(len(top), np.intp))

    def name(self, line: int) -> str:
        top, bottom = self.joint_names[self.top[line]], self.joint_names[self.bottom[line]]
        return top if top == bottom or self.bottom[line] < 0 else f"{top}–{bottom}"

    def named(self, lines: Ints) -> tuple[str, ...]:
        """The first few, for a message."""
        return tuple(map(self.name, lines[:_MOST_NAMED].tolist()))

    def only(self, kept: Flags) -> "Lines":
        edges = self.edges and {direction: (low[kept], high[kept]) for direction, (low, high) in self.edges.items()}
        arrays = {name: getattr(self, name)[kept] for name in ("top", "bottom", "level", "joins", "height", "part")}
        return replace(self, edges=edges, **arrays)

    def by_story(self) -> Iterator[tuple[int, Ints]]:
        return ((level, np.flatnonzero(self.level == level)) for level in range(1, self.stories + 1))

    def span(self, chosen: Ints, direction: Direction) -> bool:
        """Whether these lines of one story can show its twist."""
        if self.edges is None:
            return len(chosen) > 1
        return all(edge[chosen].any() for edge in self.edges[direction])


def in_any(flags: Flags) -> Flags:
    """The places that are flagged in any lane."""
    return np.asarray(flags.any(axis=0))


def differences(displacements: Field, lines: Lines, runs: Runs) -> Field:
    """Top less bottom, as runs × lines. Of peaks, this is only a lower bound of the drift."""
    values = displacements.values
    values = np.where(runs.are(Kind.STATIC, Kind.MODAL)[:, None], values, np.abs(values))
    # Where one end lacks its value, that end's row is the one to look at.
    ends = np.where(np.isnan(values[:, lines.bottom]), lines.bottom, lines.top)
    index = np.take_along_axis(displacements.index, ends, axis=1)
    return Field(values[:, lines.top] - values[:, lines.bottom], index, displacements.rows)


def exported_lines(displacements: Field, lines: Lines, runs: Runs) -> Lines:
    """The lines whose two ends are in the table, for some case at least."""
    demands = runs.are(*DEMANDS)
    known = in_any((displacements.present | ~np.isnan(displacements.values))[demands])
    return lines.only(known[lines.top] & known[lines.bottom])


def held_still(displacements: Field, joints: Flags) -> Field:
    """The same, with 0 at those of these joints that the table leaves out altogether."""
    still = in_any(displacements.present.T)[:, None] & (joints & ~in_any(displacements.present))
    return replace(displacements, values=np.where(still, 0.0, displacements.values))


def story_drifts(
    drifts: Field, lines: Lines, runs: Runs, direction: Direction, differenced: bool, absent: Flags | None = None
) -> dict[int, Drifts]:
    """Each run's drifts, from its lines' signed ones. `absent` are the lines that the table leaves out altogether."""
    stories = list(lines.by_story())
    narrow = {level for level, members in stories if len(members) and not lines.span(members, direction)}
    summaries = {}
    for lane in (lane for lane in drifts.lanes if runs[lane].kind in DEMANDS):
        found = summaries[lane] = Drifts()
        is_whole = not np.isnan(drifts.values[lane]).any()
        for level, members in stories:
            if is_whole:
                _add_story(found, drifts, lines, lane, level, members)
                found.partial |= narrow & {level}
                continue
            blank = np.isnan(drifts.values[lane, members])
            unlisted = blank & absent[members] if absent is not None else np.zeros(len(members), np.bool_)
            if (lost := blank & ~unlisted).any():
                found.gaps[level] = drifts.origin(lane, int(members[lost.argmax()]))
            if unlisted.any():
                found.unchecked[level] = lines.named(members[unlisted])
            _add_story(found, drifts, lines, lane, level, members[~blank])
            if not blank.all() and not unlisted.any() and not lines.span(members[~blank], direction):
                found.partial |= {level}
        if differenced and runs[lane].kind is not Kind.STATIC:
            found.differenced = frozenset(level for level, _ in stories)
    return summaries


def _add_story(found: Drifts, drifts: Field, lines: Lines, lane: int, level: int, members: Ints) -> None:
    def extremes(chosen: Ints) -> tuple[int, float, float]:
        values = drifts.values[lane][chosen]
        peak = np.abs(values).argmax()
        origin = drifts.origin(lane, int(chosen[peak]))
        mean = abs(float(values[values.argmax()] + values[values.argmin()])) / 2
        return int(chosen[peak]), exported(abs(float(values[peak])), origin), exported(mean, origin)

    joining, single = members[lines.joins[members]], members[~np.isnan(lines.height[members])]
    line, peak, mean = extremes(joining) if len(joining) else (None, None, None)
    found.largest, found.average = (*found.largest, peak), (*found.average, mean)
    if len(single):
        line = int(single[(np.abs(drifts.values[lane, single]) / lines.height[single]).argmax()])
        origin = drifts.origin(lane, line)
        drift, height = abs(float(drifts.values[lane, line])), float(lines.height[line])
        found.columns[level] = ColumnDrift(lines.name(line), exported(drift, origin), exported(height, origin))
    found.joints += (None if line is None else lines.name(line),)
    if len(joining) and np.count_nonzero(lines.part[joining] != lines.part[joining[0]]):
        pairs = [extremes(joining[lines.part[joining] == part])[1:] for part in np.unique(lines.part[joining])]
        found.twists[level] = max(pairs, key=lambda pair: float(pair[0]) / float(pair[1]) if pair[1] else np.inf)


def floor_middles(field: Field, floor: Ints, stories: int, runs: Runs) -> dict[int, Profile]:
    """Each floor's |largest + smallest| / 2."""
    floors = [np.flatnonzero(floor == level) for level in range(1, stories + 1)]

    def middle(lane: int, joints: Ints) -> float | None:
        joints = joints[~np.isnan(field.values[lane][joints])]
        if not len(joints):
            return None
        values = field.values[lane][joints] if runs[lane].kind is Kind.STATIC else np.abs(field.values[lane][joints])
        return exported(abs(values[values.argmax()] + values[values.argmin()]) / 2, field.origin(lane, joints[0]))

    return {lane: tuple(middle(lane, one) for one in floors) for lane in field.lanes if runs[lane].kind in DEMANDS}


def floor_peaks(field: Field, floor: Ints, stories: int, lanes: Flags) -> dict[int, Profile]:
    """Each floor's largest magnitude. It is unknown where a joint that other runs have is lacking."""
    known = in_any(field.present[lanes])
    floors = [np.flatnonzero(known & (floor == level)) for level in range(1, stories + 1)]

    def peak(lane: int, joints: Ints) -> float | None:
        # argmax stops at a NaN, whose magnitude is None.
        return field.magnitude(lane, int(joints[np.abs(field.values[lane, joints]).argmax()])) if len(joints) else None

    return {lane: tuple(peak(lane, joints) for joints in floors) for lane in field.lanes if lanes[lane]}


def sum_by_level(values: Floats, levels: Ints, stories: int) -> Floats:
    """Totals from the base, at index 0, upwards. Level -1 is left out."""
    return np.bincount(levels[levels >= 0], values[levels >= 0], stories + 1).astype(np.float64)
