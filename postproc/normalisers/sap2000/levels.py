"""Which of the levels at which columns end are floors."""

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.columns import FoundColumns, typical_height
from postproc.normalisers.sap2000.floors import Level
from postproc.normalisers.sap2000.holds import LIGHT
from postproc.normalisers.sap2000.structure import Structure, clusters

_SAME_FLOOR = 0.5  # of a typical story
_MOST = 0.8  # of the columns: a level that stands on so many of those beneath lies above it, not beside it
_STRUTS = 0.05  # of the floor above: a level that every column ends at is a story, unless it is bare struts
_SLIGHT = 0.15  # of a floor's columns: a patch that small does not set its elevation


@frozen(eq=False)
class FoundLevels:
    levels: list[Level]
    # For each column, the index of its top's floor; -1 at a mezzanine, or at the base.
    of_top: Ints


def find_levels(
    structure: Structure, columns: FoundColumns, mass: Floats | None, base: float, kept: int
) -> FoundLevels:
    """`mass` holds this block's joints alone. The lowest `kept` levels are declared stories, however light."""
    z, marks = structure.z, columns.marks[columns.top]
    group = clusters(marks, structure.tolerance)
    members = [np.flatnonzero(group == index) for index in range(int(group.max()) + 1)]
    reach = _SAME_FLOOR * typical_height(z[columns.top] - z[columns.bottom]) - structure.tolerance
    floors: list[list[Ints]] = []
    for level in reversed(members):
        beside = floors and marks[floors[-1][0][0]] - marks[level[0]] < reach
        if beside and not _stands_on(columns, np.concatenate(floors[-1]), level):
            floors[-1].append(level)
        else:
            floors.append([level])
    floors.reverse()
    lowest, grounded = np.concatenate(floors[0]), columns.footing[columns.bottom]
    if len(floors) > 1 and marks[lowest].max() - base < reach and len(lowest) < _MOST * grounded.sum() and not kept:
        del floors[0]  # tie beams between a few footings
    found = [(_elevation(columns, floor), np.concatenate(floor)) for floor in floors]
    while (mezzanine := _mezzanine(structure, columns, found, mass, base, kept)) is not None:
        del found[mezzanine]
    of_top = np.full(len(columns), -1, np.intp)
    for index, (_, ending) in enumerate(found):
        of_top[ending] = index
    return FoundLevels([level for level, _ in found], of_top)


def _stands_on(columns: FoundColumns, upper: Ints, lower: Ints) -> bool:
    carrying = np.isin(columns.top[lower], columns.bottom[upper])
    return bool(carrying.mean() >= _MOST and carrying.sum() >= _MOST * len(upper))


def _elevation(columns: FoundColumns, floor: list[Ints]) -> Level:
    """The highest of its levels, which run downwards."""
    most = max(map(len, floor))
    level = next(one for one in floor if len(one) >= _SLIGHT * most)
    joint = int(columns.top[level[len(level) // 2]])
    return Level(float(columns.marks[joint]), joint)


def _mezzanine(
    structure: Structure,
    columns: FoundColumns,
    found: list[tuple[Level, Ints]],
    mass: Floats | None,
    base: float,
    kept: int,
) -> int | None:
    """The highest level that is light beside the floor above, and that some columns pass by."""
    elevations = np.array([base, *(level.elevation for level, _ in found)])
    if mass is not None and mass.any():
        nearest = np.searchsorted((elevations[1:] + elevations[:-1]) / 2 - structure.tolerance, structure.z)
        sizes = np.bincount(nearest, mass, len(elevations))[1:]
    else:
        sizes = np.array([len(ending) for _, ending in found], np.float64)
    low, high = structure.z[columns.bottom], structure.z[columns.top]
    for index in range(len(found) - 2, kept - 1, -1):
        level, ending = found[index]
        passing = np.count_nonzero((low < level.elevation - structure.tolerance) & (high > level.elevation))
        whole_floor = passing <= (1 - _MOST) / 2 * len(ending) and sizes[index] > _STRUTS * sizes[index + 1]
        if sizes[index] < LIGHT * sizes[index + 1] and not whole_floor:
            return index
    return None
