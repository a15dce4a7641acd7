"""The order of the stories. The story table runs top down, unless its user has sorted it."""

from itertools import pairwise

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.units import Dimension
from postproc.normalisers.etabs.stack import DISPLACEMENT_TABLES
from postproc.normalisers.names import is_buried_name, order_by_name
from postproc.normalisers.runs import Runs
from postproc.normalisers.source import Source, numbered

# The share of neighbours that must follow a trend. A penthouse or a basement may break it.
_MOSTLY = 0.7
_SAME_SHEAR, _MOST_BASEMENTS = 0.999, 6
_NOISE = {Dimension.LENGTH: 1e-5, Dimension.FORCE: 1e-3}  # what gravity alone gives


def largest_by_story(
    source: Source, runs: Runs, kinds: tuple[str, ...], columns: tuple[str, ...], dimension: Dimension
) -> dict[str, float]:
    """Each story's largest magnitude in any case, from the first of these tables that was exported."""
    for rows in (source[kind] for kind in kinds):
        if held := [column for column in columns if column in rows]:
            names = rows.distinct("story")
            sizes = np.fmax.reduce([np.abs(rows.numbers(column, dimension)) for column in held])
            kept = (runs.of(rows)[0] >= 0) & ~np.isnan(sizes)
            largest = np.full(len(names), -1.0)
            np.maximum.at(largest, rows.indices("story", numbered(names))[kept], sizes[kept])
            return {name: size for name, size in zip(names, largest.tolist(), strict=True) if size >= 0}
    return {}


def story_order(
    source: Source, runs: Runs, listed: list[str], listed_as: dict[str, str], elevations: dict[str, float]
) -> list[str]:
    """Lowest first. `listed` is the story table's own order, from its last row."""
    if all(name in elevations for name in listed):
        return sorted(listed, key=elevations.__getitem__)
    if len(elevations) > 1 and _agreement(listed, elevations) == 1:
        return listed
    moves = _by_story(source, runs, listed_as, (*DISPLACEMENT_TABLES, "centre_displacements"), Dimension.LENGTH)
    shears = _by_story(source, runs, listed_as, ("story_forces",), Dimension.FORCE)
    trends = [trend for trend in (elevations, moves) if len(set(trend.values())) > 1]
    by_name = order_by_name(listed)
    folded, building = [fold(name) for name in listed], source.project.building
    alphabetical = sorted(folded) in (folded, folded[::-1])
    # A table that may have been sorted gets no benefit of basements that are not declared or so named.
    declared = max(building.foundation + building.basements, sum(map(is_buried_name, listed[:_MOST_BASEMENTS])))
    buried = declared if alphabetical else _MOST_BASEMENTS
    fits = [_agreement(listed, trend) for trend in trends] + ([_falling(listed, shears, buried)] if shears else [])
    if by_name == listed or 1 in fits[: len(trends)] or (1 in fits and min(fits) >= _MOSTLY):
        return listed
    # A story without results can only be a massless top, which is checked once the masses are read.
    orders = [sorted(listed, key=lambda name, ranks=trend: ranks.get(name, np.inf)) for trend in trends]  # type: ignore[misc]
    orders += [by_name] if by_name else []
    unanimous = bool(orders) and all(order == orders[0] for order in orders)
    if not (unanimous and len(orders) > 1):
        if not orders and not shears:
            return listed
        if fits and not alphabetical and min(fits) >= _MOSTLY:
            return listed
        if not unanimous or (shears and _falling(orders[0], shears, _MOST_BASEMENTS) < _MOSTLY):
            raise InputError(Message("error.story_order"), source["stories"].origin() if source["stories"] else None)
    source.warn(Message("warning.stories_reordered", stories=listing(orders[0])))
    return orders[0]


def _by_story(
    source: Source, runs: Runs, listed_as: dict[str, str], kinds: tuple[str, ...], dimension: Dimension
) -> dict[str, float]:
    sizes = largest_by_story(source, runs, kinds, ("ux", "uy", "max", "vx", "vy"), dimension)
    loaded = max(sizes.values(), default=0) > _NOISE[dimension]
    return {listed_as[name]: size for name, size in sizes.items()} if loaded else {}


def _falling(order: list[str], shears: dict[str, float], buried: int) -> float:
    """How well the shears bear an order out. They may fall again through basements, so they can propose none."""
    held = [name for name in order if name in shears]
    if len(set(shears.values())) < 2:
        return 0.0
    peak = held.index(max(held, key=shears.__getitem__))
    # Basements that the case does not load have the shear of the story above them.
    while peak + 1 < len(held) and shears[held[peak + 1]] >= _SAME_SHEAR * shears[held[peak]]:
        peak += 1
    rising = all(shears[upper] >= _SAME_SHEAR * shears[lower] for lower, upper in pairwise(held[: peak + 1]))
    leaves_a_third = 3 * peak < 2 * len(held) - 1  # else it is the whole table that is upside down
    upper_part = held[peak:] if rising and peak <= buried and leaves_a_third else held
    return _agreement(upper_part[::-1], shears)


def _agreement(order: list[str], trend: dict[str, float]) -> float:
    rises = [upper > lower for lower, upper in pairwise(trend[name] for name in order if name in trend)]
    return sum(rises) / len(rises) if rises else 1.0
