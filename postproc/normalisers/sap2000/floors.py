"""The floors of one block, however they were found."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message, numerals
from postproc.core.tracing import Origin, exported, given
from postproc.model import Floats, Ints, Story
from postproc.normalisers.sap2000.structure import Structure
from postproc.normalisers.source import Flags, Source
from postproc.normalisers.stories import refuse_too_many

# A joint is on a floor within this share of the story height.
_REACH = 0.15


@frozen(eq=False)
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


class Level(NamedTuple):
    """A floor as it was found: its elevation, and a joint that shows it, or None if the user gave it."""

    elevation: float
    joint: int | None


def base_elevation(source: Source, structure: Structure) -> float:
    if (given_base := source.project.stories.base) is not None:
        return given_base
    if structure.supported.any():
        return float(structure.z[structure.supported].min())
    lowest = float(structure.z.min())
    source.warn(Message("warning.base_at_lowest_joint", elevation=lowest))
    return lowest


def given_levels(source: Source, base: float) -> list[Level]:
    elevations = source.project.stories.elevations
    if any(upper <= lower for lower, upper in pairwise([base, *elevations])):
        raise InputError(Message("error.elevations_unordered", base=base))
    return [Level(elevation, None) for elevation in elevations]


def make_floors(structure: Structure, base: float, levels: Sequence[Level], basis: str) -> Floors:
    if not levels:
        raise InputError(Message("error.floors_unknown"), structure.origin(0))
    origins = [None if level.joint is None else structure.origin(level.joint) for level in levels]
    refuse_too_many(len(levels), origins[0])
    # Names from the base upwards stay the same wherever the model's origin is.
    names = [f"Story{level}" for level in range(1, len(levels) + 1)]
    elevations = np.array([base, *(level.elevation for level in levels)])
    return Floors(elevations, names, origins, Message(f"stories_from.{basis}"), structure.tolerance)


def named_floors(source: Source, floors: Floors, typed: Sequence[Story], tallest: bool) -> Floors:
    """The project's names are those of the tallest block."""
    wanted = source.project.stories.names
    if wanted and tallest and (len(wanted) != len(floors) or len(set(wanted)) < len(floors)):
        found = numerals(floors.elevations[1:].tolist())
        raise InputError(Message("error.story_names", names=len(wanted), count=len(floors), elevations=found))
    names = wanted[: len(floors)] or [story.name for story in typed if len(typed) == len(floors)]
    return replace(floors, names=[*names, *floors.names[len(names) :]])


def refuse_empty_floors(source: Source, structure: Structure, floors: Floors) -> None:
    occupied = set(floors.nearest(structure.z)[floors.within_reach(structure.z)].tolist())
    for level in range(1, len(floors) + 1):
        if level not in occupied and not source.lacks_units:
            raise InputError(Message("error.floor_without_joints", elevation=float(floors.elevations[level])))
