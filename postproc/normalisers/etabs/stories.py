"""The stories and their heights, cross-checked against every table that names them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import median

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Origin, exported, origin_of
from postproc.core.units import Dimension
from postproc.importers.numbers import parse_number
from postproc.model import Story
from postproc.normalisers.etabs.order import largest_by_story, story_order
from postproc.normalisers.etabs.stack import DISPLACEMENT_TABLES, FLOOR_TABLES, MASS_TABLES, RESULT_TABLES, Stack
from postproc.normalisers.fields import ROUNDING, gather
from postproc.normalisers.names import is_base_name, same_story, skipped_number, story_numbers
from postproc.normalisers.runs import Runs
from postproc.normalisers.source import Rows, Source, numbered
from postproc.normalisers.stories import ELEVATION_TOLERANCE, refuse_too_many

_DOUBLED = 1.6  # times the lowest story height: such a story may be two
_LIGHT_BASE = 0.5  # of a typical story's mass; a base has only the lower halves of its columns and walls


def read_stories(source: Source, runs: Runs, typed: Sequence[Story]) -> Stack:
    mentioned = _mentioned(source)
    heights, stated = _listed(source["stories"])
    base = _base(source, runs, mentioned, heights, stated)
    base_z = _base_elevation(source, stated.pop(base or "", None))
    heights.pop(base or "", None)
    seen_z = _result_elevations(source)
    if not heights and typed and not set(mentioned) - {base} <= set(seen_z):
        heights = {story.name: story.height for story in reversed(typed)}
    if not heights:
        heights = _heights_from_elevations(source, [name for name in mentioned if name != base], seen_z, base_z)
    refuse_too_many(len(heights), origin_of(next(iter(heights.values()))))
    listed_as = _match_names(mentioned, list(heights), base)
    known_z = {listed_as[name]: z for name, z in seen_z.items() if listed_as[name] != base} | stated
    order = story_order(source, runs, list(heights)[::-1], listed_as, known_z)
    elevations = _cross_checked(source, order, heights, known_z, base, base_z)
    level_of = {name: level for level, name in enumerate([base, *order])}
    return Stack(
        tuple(Story(level, name, heights[name], None, elevations.get(name)) for level, name in enumerate(order, 1)),
        {name: level_of[listed] for name, listed in (dict(zip(order, order, strict=True)) | listed_as).items()},
    )


def _mentioned(source: Source) -> dict[str, Rows]:
    """Each story name of the result and mass tables, with a table that has it."""
    mentioned: dict[str, Rows] = {}
    for kind in RESULT_TABLES + MASS_TABLES:
        for name in source[kind].distinct("story"):
            mentioned.setdefault(name, source[kind])
        if mentioned:
            refuse_too_many(len(mentioned) - 1, next(reversed(mentioned.values())).origin())
    return mentioned


def _listed(rows: Rows) -> tuple[dict[str, float], dict[str, float]]:
    """The story table's heights, in its own order, and its elevations."""
    names = list(dict.fromkeys(rows.texts("story")))
    places = rows.indices("story", numbered(names))

    def column(name: str, blank_allowed: bool) -> dict[str, float]:
        needed = ~rows.where("story", is_base_name) & (not blank_allowed)
        field = gather(rows, name, rows.required(name, Dimension.LENGTH, needed), places, len(names))
        values = enumerate(field.values[0].tolist())
        return {names[n]: exported(value, field.origin(0, n)) for n, value in values if not np.isnan(value)}

    return column("height", False), column("elevation", True)


def _base(
    source: Source, runs: Runs, mentioned: dict[str, Rows], heights: dict[str, float], stated: dict[str, float]
) -> str | None:
    """The name of the base. A story that the story table has lost must not be taken for it."""
    if named := [name for name in source["base"].distinct("name") if name]:
        return named[0]
    if len(flat := [name for name in {**heights, **stated} if not heights.get(name)]) == 1 and (
        is_base_name(flat[0]) or stated.get(flat[0]) == min(stated.values(), default=0)
    ):
        return flat[0]
    floors = {name for kind in FLOOR_TABLES for name in source[kind].distinct("story")}
    strangers = [name for name in mentioned if name not in floors and not same_story(name, heights)]
    if named := [name for name in strangers if is_base_name(name)]:
        return named[0]
    if not strangers:
        return None
    moves = largest_by_story(source, runs, DISPLACEMENT_TABLES, ("ux", "uy", "max"), Dimension.LENGTH)
    if len(still := [name for name in strangers if moves.get(name) == 0]) == 1:
        return still[0]
    if len(strangers) > 1 or strangers[0] in moves:
        return None
    name, rows = strangers[0], source["story_masses"]
    masses = dict(zip(rows.texts("story"), rows.numbers("ux").tolist(), strict=True))
    light = name not in masses or masses[name] < _LIGHT_BASE * median(masses.values())
    return name if light and mentioned[name].texts("story")[-1] == name else None


def _base_elevation(source: Source, stated: float | None) -> float | None:
    values = source["base"].numbers("elevation", Dimension.LENGTH)
    return stated if np.isnan(values).all() else float(np.nanmin(values))


def _result_elevations(source: Source) -> dict[str, float]:
    """Each story's highest Z in the result tables. A largest drift may lie at a joint beneath the floor."""
    found: dict[str, float] = {}
    for rows in (source[kind] for kind in FLOOR_TABLES if "z" in source[kind]):
        values, names = rows.numbers("z", Dimension.LENGTH), rows.distinct("story")
        known = np.flatnonzero(~np.isnan(values))
        rising = known[np.argsort(values[known], kind="stable")]
        stories = rows.indices("story", numbered(names))
        highest = dict(zip(stories[rising].tolist(), rising.tolist(), strict=True))
        for story, index in highest.items():
            if values[index] > found.get(names[story], -np.inf):
                found[names[story]] = exported(float(values[index]), rows.origin(index))
    return found


def _heights_from_elevations(
    source: Source, names: list[str], elevations: dict[str, float], base_z: float | None
) -> dict[str, float]:
    """Top down, as the story table would list them."""
    if not elevations or any(name not in elevations and not same_story(name, elevations) for name in names):
        lacking = [name for name in names if name not in elevations]
        key = "error.heights_missing" if elevations else "error.story_table_missing"
        raise InputError(Message(key, stories=listing(lacking)), source.tables[0].origin() if source.tables else None)
    reactions = source["base_reactions"].numbers("z", Dimension.LENGTH)
    if base_z is None and not np.isnan(reactions).all():
        base_z = float(np.nanmin(reactions))
    order = sorted((name for name in elevations if name in names), key=elevations.__getitem__)
    origin = origin_of(elevations[order[0]]) if order else None
    if not order or elevations[order[0]] <= (base_z or 0.0):
        raise InputError(Message("error.base_elevation_missing"), origin)
    if base_z is None:
        source.warn(Message("warning.base_at_zero"))
    floors = [base_z or 0.0, *(float(elevations[name]) for name in order)]
    rises = {name: round(floors[n + 1] - floors[n], 9) for n, name in enumerate(order)}
    # Here a lost story would only make the one above it look twice as tall.
    numbers = {} if _are_elevations(order, rises) else story_numbers(order) or {}
    for name, number in numbers.items():
        # The lowest floor is often 2F or Level 2, above a base that is the first.
        suspect = name != order[0] or rises[name] > _DOUBLED * min(rises.values())
        if number > 1 and number - 1 not in numbers.values() and suspect:
            raise InputError(Message("error.story_number_skipped_z", number=number - 1), origin_of(elevations[name]))
    return {name: exported(rises[name], origin_of(elevations[name])) for name in reversed(order)}


def _match_names(mentioned: dict[str, Rows], listed: list[str], base: str | None) -> dict[str, str]:
    known = listed if base is None else [*listed, base]
    matches = {}
    for name, rows in mentioned.items():
        if (match := same_story(name, known)) is None:
            reason = Message("error.unknown_story", story=name, stories=listing(listed))
            raise InputError(reason, rows.first("story", name))
        matches[name] = match
    return matches


def _are_elevations(order: list[str], heights: dict[str, float]) -> bool:
    """Whether the names are numbers that rise by the story heights, as +3.00 and +6.00 do once Excel has them."""
    return len(order) > 1 and all(
        abs(parse_number(upper) - parse_number(lower) - float(heights[upper])) <= ELEVATION_TOLERANCE
        for lower, upper in pairwise(order)
    )


def _refuse_skipped_number(order: list[str], base: str | None, origin: Origin | None) -> None:
    """For where no elevation can show that every story is there. The base may itself be 1F or Level 1."""
    numbers = (story_numbers([base, *order]) if base else None) or story_numbers(order) or {}
    if (skipped := skipped_number(numbers.values())) is not None:
        raise InputError(Message("error.story_number_skipped", number=skipped), origin)


def _cross_checked(
    source: Source,
    order: list[str],
    heights: dict[str, float],
    known_z: dict[str, float],
    base: str | None,
    base_z: float | None,
) -> dict[str, float]:
    """The floors' elevations, where they can be told. They must fit the Z of the other tables."""
    rises = dict(zip(order, accumulate(float(heights[name]) for name in order), strict=True))
    if not known_z.keys() & rises.keys():
        if any(source[kind] for kind in RESULT_TABLES) and not _are_elevations(order, heights):
            _refuse_skipped_number(order, base, origin_of(heights[order[0]]))
        return {} if base_z is None else {name: float(base_z) + rise for name, rise in rises.items()}
    if base_z is None:
        offsets = [float(known_z[name]) - rises[name] for name in order if name in known_z]
        base_z = 0.0 if abs(median(offsets)) <= ELEVATION_TOLERANCE else offsets[0]
        numbers = {} if _are_elevations(order, heights) else story_numbers(order) or {}
        if abs(base_z) > ELEVATION_TOLERANCE and numbers.get(order[0], 1) > 1:
            _refuse_skipped_number(order, base, origin_of(heights[order[0]]))
    elevations = {name: float(base_z) + rise for name, rise in rises.items()}
    if source.lacks_units:
        return elevations
    beneath = []
    for name in (name for name in order if name in known_z):
        excess = float(known_z[name]) - elevations[name]
        tolerance = ELEVATION_TOLERANCE + ROUNDING * abs(rises[name])
        if not tolerance - heights[name] < excess <= tolerance and heights[name] > tolerance:
            raise InputError(Message("error.elevations_differ", story=name), origin_of(known_z[name]))
        if excess < -tolerance:
            beneath.append(name)
    if beneath:
        source.warn(Message("warning.results_beneath_floor", stories=listing(beneath)))
    return elevations
