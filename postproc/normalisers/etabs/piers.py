"""Piers, their forces, and the outline of each floor."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.core.tracing import exported
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Arm, Outline, Pier, PierForce, Story
from postproc.normalisers.etabs.members import wall_thicknesses
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.etabs.story_results import bottom_rows
from postproc.normalisers.results import FORCE_RESOLUTION, Results
from postproc.normalisers.sections import SHORTEST_WALL, read_sections
from postproc.normalisers.source import Source, numbered

_SAME_THICKNESS = 0.02
_THICKER = 1.1  # times the thinnest pier: the shortest arm that counts adds more than this to an L's thickness
_SAME_PLACE = 0.01  # m


def with_outlines(source: Source, stack: Stack) -> tuple[Story, ...]:
    rows, building = source["points"] or source["plan_points"], source.project.building
    plan = np.column_stack([rows.numbers(axis, Dimension.LENGTH) for axis in "xy"])
    # The points of the whole plan outline the lowest story, which is the widest.
    levels = stack.levels(rows) if source["points"] else np.full(len(rows), 1 + building.foundation)
    # The points may be only the selected ones, while the largest drifts lie at the floor's edges.
    for drifts in (source[kind] for kind in ("story_drifts", "diaphragm_drifts") if "x" in source[kind]):
        seen = np.column_stack([drifts.optional(axis, Dimension.LENGTH) for axis in "xy"])
        seen_at = stack.levels(drifts)
        outlined = np.isin(seen_at, levels)
        plan, levels = np.concatenate([plan, seen[outlined]]), np.concatenate([levels, seen_at[outlined]])
    return tuple(replace(story, outline=Outline.of(plan[levels == story.level])) for story in stack.stories)


def read_piers(source: Source, stack: Stack) -> tuple[Pier, ...]:
    if not (rows := source["piers"]):
        return ()
    levels = stack.levels(rows)
    width, thickness, x, y = (
        rows.required(name, Dimension.LENGTH, levels > 0).tolist() for name in ("width", "thickness", "x", "y")
    )
    angles, shells = np.radians(rows.required("angle", among=levels > 0)).tolist(), rows.optional("shells").tolist()
    walls = wall_thicknesses(source, stack)
    drawn = _drawn_arms(source, stack, walls)
    defined = [one.size for one in read_sections(source, "area_sections").values() if one.type == "wall" and one.size]
    thinnest = {level: min(compress(thickness, levels == level)) for level in set(levels.tolist())}
    piers = {}
    for index, (name, level) in enumerate(zip(rows.texts("name"), levels.tolist(), strict=True)):
        if level <= 0:
            continue
        if not width[index] * thickness[index] > 0:
            raise InputError(Message("error.not_positive", column=rows.header("width", index)), rows.origin(index))
        own = Arm(x[index], y[index], angles[index], width[index], thickness[index])
        sections = [size for at, size in walls.values() if at == level] or defined
        # A pier's thickness is its whole area over the length of one arm.
        is_section = any(abs(own.thickness / size - 1) <= _SAME_THICKNESS for size in sections)
        hidden = not is_section and not shells[index] < 2 and own.thickness > min(sections, default=math.inf)
        area, arms = own.length * own.thickness, drawn.get((level, name), ())
        even = area / sum(arm.length for arm in arms) if arms else 0.0
        arms = tuple(arm._replace(thickness=even) if math.isnan(arm.thickness) else arm for arm in arms)
        piers[level, name] = Pier(
            name,
            level,
            own.x,
            own.y,
            area,
            own.angle,
            arms or (own,),
            hides_arm=hidden and not arms,
            may_hide_arm=not arms and not shells[index] < 2 and own.thickness > _THICKER * thinnest[level],
            of_frames=shells[index] == 0,
        )
    return tuple(piers.values())


def _corners(source: Source) -> dict[str, list[tuple[float, float, float]]]:
    """Of each wall object, as far as the table of points has them."""
    objects, points = source["wall_objects"], source["points"]
    if not objects:
        return {}
    x, y = (points.numbers(axis, Dimension.LENGTH).tolist() for axis in "xy")
    z = points.optional("z", Dimension.LENGTH).tolist()
    named = enumerate(points.texts("name"))
    places = {name: (x[index], y[index], z[index]) for index, name in named if not math.isnan(x[index] + y[index])}
    columns = [objects.texts(column) for column in ("name", "point1", "point2", "point3", "point4")]
    return {name: [places[one] for one in own if one in places] for name, *own in zip(*columns, strict=True)}


def loose_walls(source: Source, stack: Stack, piers: Sequence[Pier]) -> dict[int, tuple[str, ...]]:
    """By level: the piers that only the labels list, and the unlabelled objects that are a wall's size."""
    if not (labels := source["pier_labels"]):
        return {}
    objects, corners = source["wall_objects"], _corners(source)
    known, labelled = {(pier.level, pier.name) for pier in piers}, set[str]()
    found: dict[int, dict[str, None]] = defaultdict(dict)
    for name, pier, level in zip(
        labels.texts("name"), labels.texts("pier"), stack.levels(labels).tolist(), strict=True
    ):
        if fold(pier) not in ("", "none") and level > 0:
            labelled.add(name)
            if (level, pier) not in known:
                found[level][pier] = None
    for name, level in zip(objects.texts("name"), stack.levels(objects).tolist(), strict=True):
        if name not in labelled and level > 0 and len(own := corners[name]) > 1:
            # A spandrel has no pier label either, but is no story high.
            is_low = np.ptp([z for _, _, z in own]) < float(stack.stories[level - 1].height) / 2
            if not is_low and Arm.through([corner[:2] for corner in own], math.nan).length >= SHORTEST_WALL:
                found[level][name] = None
    return {level: tuple(names) for level, names in found.items()}


def _drawn_arms(
    source: Source, stack: Stack, thicknesses: dict[Hashable, tuple[int, float]]
) -> dict[tuple[int, str], tuple[Arm, ...]]:
    """Each pier's wall objects. One above the other are one arm."""
    labels, corners = source["pier_labels"], _corners(source)
    arms: dict[tuple[int, str], dict[tuple[int, ...], Arm | None]] = defaultdict(dict)
    for name, pier, level in zip(
        labels.texts("name"), labels.texts("pier"), stack.levels(labels).tolist(), strict=True
    ):
        ends = sorted({(x, y) for x, y, _ in corners.get(name, ())})
        if len(ends) < 2:
            arms[level, pier][()] = None
            continue
        arm = Arm.through(ends, thickness=thicknesses.get(name, (level, math.nan))[1])
        arms[level, pier][tuple(round(value / _SAME_PLACE) for end in arm.ends for value in end)] = arm
    return {key: tuple(filter(None, own.values())) for key, own in arms.items() if None not in own.values()}


def read_pier_forces(source: Source, stack: Stack, results: Results) -> None:
    """At the bottom of the first story above the basements."""
    level, tables = source.project.building.foundation + source.project.building.basements + 1, []
    for table in source["pier_forces"].tables:
        rows = source.narrowed([table])["pier_forces"]
        tables.append(table.only((stack.levels(rows) == level) & bottom_rows(rows)))
    part = source.narrowed(tables)
    if not (rows := part["pier_forces"]):
        return
    runs, names = results.runs.over(part), rows.distinct("name")
    places = rows.indices("name", numbered(names))
    fields = [
        runs.spread(rows, column, rows.numbers(column, dimension), places, len(names), resolution=FORCE_RESOLUTION)
        for column, dimension in (("p", Dimension.FORCE), ("m2", Dimension.MOMENT), ("m3", Dimension.MOMENT))
    ]
    for lane in fields[0].lanes:
        forces = {
            name: PierForce(*(exported(float(one.values[lane, index]), one.origin(lane, index)) for one in fields))
            for index, name in enumerate(names)
            if not any(np.isnan(one.values[lane, index]) for one in fields)
        }
        for direction in DIRECTIONS:
            results[lane, direction].piers = forces
