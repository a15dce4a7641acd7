"""Generalized displacements that define a story drift. The program combines these itself, so they are true drifts."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Floats, Ints, Kind, holds_any
from postproc.normalisers.fields import Field
from postproc.normalisers.lines import story_drifts
from postproc.normalisers.results import Drifts, Results
from postproc.normalisers.sap2000.mesh import LEAN
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.shapes import FREEDOMS
from postproc.normalisers.source import Source, numbered

_AXES: dict[str, Direction] = {"ux": "X", "uy": "Y"}
_SAME_HEIGHT = 0.02


class _Definition(NamedTuple):
    top: int
    bottom: int  # -1 where the first story's drift is its top's displacement
    level: int
    direction: Direction
    factor: float
    name: str


def read_generalised(source: Source, plan: Plan, angle: Floats, results: Results) -> None:
    if not (rows := source["generalised_results"]):
        return
    runs, exported = results.runs, set(rows.distinct("name"))
    definitions = sorted(one for one in _definitions(source, plan, angle) if one.name in exported)
    for direction in DIRECTIONS:
        if not (chosen := [one for one in definitions if one.direction == direction]):
            continue
        top, bottom, level = np.array([one[:3] for one in chosen], np.intp).T
        places = rows.indices("name", numbered([one.name for one in chosen]))
        field = runs.spread(rows, "value", rows.numbers("value", Dimension.LENGTH), places, len(chosen))
        values = field.values / np.array([one.factor for one in chosen])
        field = Field(np.where(runs.are(Kind.STATIC)[:, None], values, np.abs(values)), field.index, rows)
        z = plan.structure.z
        own_height = (z[top] - np.where(bottom < 0, plan.floors.elevations[0], z[bottom])).round(9)
        lines = replace(plan.lines_between(top, bottom, level), height=own_height)
        for lane, drifts in story_drifts(field, lines, runs, direction, False).items():
            draft = results[lane, direction]
            drifts.partial |= _irregular_levels(plan, top, bottom)
            if not holds_any(draft.drifts.largest):
                draft.drifts = drifts
            elif draft.drifts.differenced or draft.drifts.partial or draft.drifts.unchecked:
                draft.drifts = _preferred(drifts, draft.drifts)


def _irregular_levels(plan: Plan, top: Ints, bottom: Ints) -> frozenset[int]:
    """The stories that have a column of a height of its own, for which no drift is defined."""
    lines, count = plan.lines, len(plan.structure)
    odd = np.abs(lines.height - np.diff(plan.floors.elevations)[lines.level - 1]) > _SAME_HEIGHT * lines.height
    defined = np.isin(lines.top * count + lines.bottom, top * count + bottom)
    return frozenset(lines.level[odd & ~defined].tolist())


def _preferred(true: Drifts, joints: Drifts) -> Drifts:
    """The generalized drifts at the levels that they cover from edge to edge, and the better bound elsewhere."""
    covered = {n for n, value in enumerate(true.largest, 1) if value is not None} - true.partial - set(true.gaps)
    rest = Drifts(
        tuple(None if n in covered else value for n, value in enumerate(joints.largest, 1)),
        joints.average,
        joints.joints,
        {level: origin for level, origin in joints.gaps.items() if level not in covered},
        joints.differenced - covered,
        joints.partial - covered,
        unchecked={level: names for level, names in joints.unchecked.items() if level not in covered},
    )
    true.add(rest)
    return true


def _definitions(source: Source, plan: Plan, angle: Floats) -> list[_Definition]:
    rows = source["generalised_definitions"]
    joints = plan.structure.joints(rows).tolist()
    factors = {column: np.nan_to_num(rows.numbers(column)).tolist() for column in FREEDOMS}
    terms: dict[str, dict[tuple[int, str], float]] = defaultdict(dict)
    for index, name in enumerate(rows.texts("name")):
        terms[name] |= {(joints[index], column): values[index] for column, values in factors.items() if values[index]}
    return [found for name, parts in terms.items() if (found := _story_drift(name, parts, plan, angle))]


def _story_drift(name: str, terms: dict[tuple[int, str], float], plan: Plan, angle: Floats) -> _Definition | None:
    """The drift that these terms define, if they define one: any other sum of displacements is left alone."""
    columns = {column for _, column in terms}
    if (
        len(terms) > 2
        or len(columns) != 1
        or any(joint < 0 or angle[joint] or not plan.block.joints[joint] for joint, _ in terms)
    ):
        return None
    column = columns.pop()
    ends = sorted((joint for joint, _ in terms), reverse=True)  # joints are ordered by elevation
    z = plan.structure.z[ends]
    levels, factor = plan.floors.nearest(z).tolist(), terms[ends[0], column]
    if column not in _AXES or not plan.floors.within_reach(z).all():
        return None
    if len(ends) == 1:
        return _Definition(ends[0], -1, 1, _AXES[column], factor, name) if levels == [1] else None
    dx, dy, rise = plan.structure.xyz[ends[0]] - plan.structure.xyz[ends[1]]
    if levels[0] != levels[1] + 1 or terms[ends[1], column] != -factor or math.hypot(dx, dy) > LEAN * rise:
        return None
    return _Definition(ends[0], ends[1], levels[0], _AXES[column], factor, name)
