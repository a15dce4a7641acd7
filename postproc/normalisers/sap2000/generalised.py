"""Generalized displacements that define a story drift. The program combines these itself, so they are true drifts."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Floats, Ints, Kind, holds_any
from postproc.normalisers.fields import Field
from postproc.normalisers.lines import Lines, differences, story_drifts
from postproc.normalisers.results import Drifts, Results
from postproc.normalisers.sap2000.joint_results import Moves
from postproc.normalisers.sap2000.mesh import LEAN
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.shapes import FREEDOMS
from postproc.normalisers.source import Flags, Source, numbered

_AXES: dict[str, Direction] = {"ux": "X", "uy": "Y"}
_SAME_HEIGHT = 0.02
_IN_STEP = 1.02  # a column that drifts no more than this times the defined ones moves with them


class _Definition(NamedTuple):
    top: int
    bottom: int  # -1 where the first story's drift is its top's displacement
    level: int
    direction: Direction
    factor: float
    name: str


def read_generalised(source: Source, plan: Plan, angle: Floats, moves: Moves | None, results: Results) -> None:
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
        columns = plan.lines.only(~np.isnan(plan.lines.height))
        defined = np.isin(columns.top, top)
        loose = ~defined & ~_between_rigid_floors(plan, columns)
        unseen = columns.only(loose)
        ratios = np.abs(differences(moves.along[direction], columns, runs).values) / columns.height if moves else None
        for lane, drifts in story_drifts(field, lines, runs, direction, False).items():
            draft = results[lane, direction]
            drifts.partial |= _irregular_levels(plan, top, bottom)
            if ratios is None or not holds_any(draft.drifts.largest):
                drifts.unchecked = {n: unseen.named(one) for n, one in unseen.by_story() if len(one)}
                draft.drifts = drifts
            elif draft.drifts.differenced or draft.drifts.partial or draft.drifts.unchecked:
                draft.drifts = _preferred(drifts, draft.drifts, _out_of_step(columns, ratios[lane], defined, loose))


def _between_rigid_floors(plan: Plan, columns: Lines) -> Flags:
    """The columns whose drift lies between those of their story's edges: one diaphragm holds each of its floors."""
    diaphragm, rigid = plan.mesh.diaphragm, np.zeros(len(columns.top), np.bool_)
    for _, members in columns.by_story():
        tops, bottoms = columns.top[members], columns.bottom[members]
        on_ground = plan.columns.footing[bottoms]
        above, beneath = diaphragm[tops], diaphragm[bottoms]
        if all(len(set(floor[floor >= 0].tolist())) <= 1 for floor in (above, beneath[~on_ground])):
            rigid[members] = (above >= 0) & ((beneath >= 0) | on_ground)
    return rigid


def _out_of_step(columns: Lines, ratios: Floats, defined: Flags, loose: Flags) -> set[int]:
    """The levels where the joints do not show that the defined drifts stand for the loose columns too."""
    levels = set()
    for level, members in columns.by_story():
        reference = np.fmax.reduce(ratios[members[defined[members]]], initial=0.0)
        if not (ratios[members[loose[members]]] <= _IN_STEP * reference).all():
            levels.add(level)
    return levels


def _irregular_levels(plan: Plan, top: Ints, bottom: Ints) -> frozenset[int]:
    """The stories that have a column of a height of its own, for which no drift is defined."""
    lines, count = plan.lines, len(plan.structure)
    odd = np.abs(lines.height - np.diff(plan.floors.elevations)[lines.level - 1]) > _SAME_HEIGHT * lines.height
    defined = np.isin(lines.top * count + lines.bottom, top * count + bottom)
    return frozenset(lines.level[odd & ~defined].tolist())


def _preferred(true: Drifts, joints: Drifts, out_of_step: set[int]) -> Drifts:
    """The generalized drifts settle the levels that they cover. The joints' drifts stay, as lower bounds."""
    known = {level for level, value in enumerate(true.largest, 1) if value is not None}
    covered = known - true.partial - set(true.gaps) - out_of_step
    # Elsewhere the joints' own flaws say what is lacking, and mode shapes may yet mend those.
    left = {level for level, value in enumerate(joints.largest, 1) if value is not None} - covered
    true.average = tuple(None if level in left else value for level, value in enumerate(true.average, 1))
    true.partial -= left
    true.gaps = {level: origin for level, origin in true.gaps.items() if level not in left}
    true.add(
        replace(
            joints,
            gaps={level: origin for level, origin in joints.gaps.items() if level not in covered},
            differenced=joints.differenced - covered,
            partial=joints.partial - covered,
            unchecked={level: names for level, names in joints.unchecked.items() if level not in covered},
        )
    )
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
