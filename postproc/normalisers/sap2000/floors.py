"""Which elevations are floors. A distinct Z is no story: landings and offset joints have their own."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message, numerals
from postproc.core.tracing import Origin, exported, given
from postproc.model import Floats, Ints, Story
from postproc.normalisers.sap2000.structure import Structure, clusters, sides
from postproc.normalisers.source import Flags, Source
from postproc.normalisers.stories import refuse_too_many

# A floor's framing and mass are at least this share of the strongest level above it, and of the strongest of all.
_OF_STRONGEST_ABOVE, _OF_STRONGEST = 0.35, 0.02
# Two floors are at least this share of the typical story height apart.
_SPACING = 0.3
# A joint is on a floor within this share of the story height.
_REACH = 0.15


@dataclass(frozen=True, eq=False)
class Floors:
    elevations: Floats  # from the base upwards
    names: Sequence[str]
    origins: Sequence[Origin | None]  # None where the project file gives the floor
    source: Message
    tolerance: float

    def __len__(self) -> int:
        return len(self.elevations) - 1

    def nearest(self, z: Floats) -> Ints:
        """The nearest floor, or 0 for the base. Halfway up a story counts as its upper floor."""
        halfway = (self.elevations[1:] + self.elevations[:-1]) / 2
        return np.searchsorted(halfway - self.tolerance, z)

    def within_reach(self, z: Floats) -> Flags:
        heights = np.diff(self.elevations)
        story = np.clip(np.searchsorted(self.elevations, z) - 1, 0, len(self) - 1)
        return np.asarray(np.abs(z - self.elevations[self.nearest(z)]) <= _REACH * heights[story])

    def stories(self, masses: Sequence[float | None]) -> tuple[Story, ...]:
        stories = []
        for level, (lower, upper) in enumerate(pairwise(self.elevations.tolist()), 1):
            origin, rise = self.origins[level - 1], round(upper - lower, 9)
            height = exported(rise, origin) if origin else given(rise)
            stories.append(Story(level, self.names[level - 1], height, masses[level - 1], round(upper, 9)))
        return tuple(stories)


def find_floors(source: Source, structure: Structure, mass: Floats | None, typed: Sequence[Story]) -> Floors:
    wanted = source.project.stories
    base = _base(source, structure) if wanted.base is None else wanted.base
    origins: list[Origin | None]
    if wanted.elevations:
        levels, basis = list(wanted.elevations), "project"
        origins = [None] * len(levels)
        if any(upper <= lower for lower, upper in pairwise([base, *levels])):
            raise InputError(Message("error.elevations_unordered", base=base))
    else:
        joints, basis = _floor_joints(structure, mass, base)
        levels, origins = [float(structure.z[joint]) for joint in joints], [*map(structure.origin, joints)]
    if not levels and typed:
        levels, basis = list(accumulate((float(story.height) for story in typed), initial=base))[1:], "story_table"
        origins = [source["story_table"].origin()] * len(levels)
    if not levels:
        raise InputError(Message("error.floors_unknown"), structure.origin(0))
    refuse_too_many(len(levels), origins[0])
    if wanted.names and (len(wanted.names) != len(levels) or len(set(wanted.names)) < len(levels)):
        found = numerals(levels)
        raise InputError(Message("error.story_names", names=len(wanted.names), count=len(levels), elevations=found))
    # Names from the base upwards stay the same wherever the model's origin is.
    names = wanted.names or [story.name for story in typed if len(typed) == len(levels)]
    names = names or [f"Story{level}" for level in range(1, len(levels) + 1)]
    floors = Floors(np.array([base, *levels]), names, origins, Message(f"stories_from.{basis}"), structure.tolerance)
    _review(source, structure, floors)
    return floors


def _base(source: Source, structure: Structure) -> float:
    if structure.supported.any():
        return float(structure.z[structure.supported].min())
    lowest = float(structure.z.min())
    source.warn(Message("warning.base_at_lowest_joint", elevation=lowest))
    return lowest


def _review(source: Source, structure: Structure, floors: Floors) -> None:
    occupied = set(floors.nearest(structure.z)[floors.within_reach(structure.z)].tolist())
    for level in range(1, len(floors) + 1):
        if level not in occupied and not source.lacks_units:
            raise InputError(Message("error.floor_without_joints", elevation=float(floors.elevations[level])))
    above = float(structure.z.max() - floors.elevations[-1])
    if above > _SPACING * float(np.diff(floors.elevations)[-1]):
        source.warn(Message("warning.joints_above_roof", height=above))


def _floor_joints(structure: Structure, mass: Floats | None, base: float) -> tuple[list[int], str]:
    """A joint of each floor, lowest first, and what the floors were told by."""
    group = clusters(structure.z, structure.tolerance)
    count = int(group.max()) + 1
    rising = np.argsort(structure.z, kind="stable")
    sizes = np.bincount(group)
    sample = rising[np.cumsum(sizes) - sizes + (sizes - 1) // 2]
    z = structure.z[sample]
    above_base = z > base + structure.tolerance
    tied = np.zeros(count)
    for joints in structure.diaphragms.values():
        tied = np.maximum(tied, np.bincount(group[joints], minlength=count))
    is_diaphragm = (tied > 1) & above_base
    measures = {"framing": _framing(structure, group, count)}
    if mass is not None:
        measures["mass"] = np.bincount(group, mass, count).astype(np.float64)
    shares = {
        name: sums * above_base / top for name, sums in measures.items() if (top := (sums * above_base).max()) > 0
    }
    strength = np.mean(list(shares.values()), axis=0) if shares else np.zeros(count)
    strongest_above = np.maximum.accumulate(strength[::-1])[::-1]
    is_floor = is_diaphragm | (strength >= np.maximum(_OF_STRONGEST_ABOVE * strongest_above, _OF_STRONGEST))
    if not is_floor.any():
        return [], ""
    spacing = _SPACING * _typical_height([base, *z[is_diaphragm | (strength >= _OF_STRONGEST_ABOVE)].tolist()])
    chosen: list[int] = []
    for level in sorted(np.flatnonzero(is_floor).tolist(), key=lambda n: (-tied[n], -round(float(strength[n]), 6), -n)):
        if z[level] - base >= spacing and all(abs(z[level] - z[other]) >= spacing for other in chosen):
            chosen.append(level)
            refuse_too_many(len(chosen), structure.origin(int(sample[level])))
    held = is_diaphragm[chosen]
    basis = "diaphragms" if held.all() else "diaphragms_and_framing" if held.any() else next(iter(shares))
    return [int(sample[level]) for level in sorted(chosen)], basis


def _framing(structure: Structure, group: Ints, count: int) -> Floats:
    """The length of the beams and slab edges at each level."""
    slabs = structure.areas[(group[structure.areas] == group[structure.areas[:, :1]]).all(axis=1)]
    beams = structure.frames[group[structure.frames[:, 0]] == group[structure.frames[:, 1]]]
    start, end = np.concatenate([beams, sides(slabs)]).T
    lengths = np.linalg.norm(structure.xyz[start] - structure.xyz[end], axis=1)
    return np.bincount(group[start], lengths, count).astype(np.float64)


def _typical_height(elevations: list[float]) -> float:
    """The spacing that holds the middle of the building's height, so that split levels do not drag it down."""
    gaps = np.sort(np.diff(elevations))
    return float(gaps[np.searchsorted(np.cumsum(gaps), gaps.sum() / 2)]) if len(gaps) else 0.0
