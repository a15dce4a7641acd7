"""Drifts, displacements, accelerations and mode shapes, from the joint tables."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import fixed
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Floats, Kind, ModalCase, ModeShapes, Profile, holds_any
from postproc.normalisers.fields import RESOLUTION, Field
from postproc.normalisers.gravity import without_gravity
from postproc.normalisers.lines import (
    differences,
    exported_lines,
    floor_middles,
    floor_peaks,
    held_still,
    in_any,
    story_drifts,
    sum_by_level,
)
from postproc.normalisers.results import ACCELERATED, ACCELERATION_RESOLUTION, Results, looks_relative
from postproc.normalisers.runs import DEMANDS, Runs
from postproc.normalisers.sap2000.masses import JointMasses
from postproc.normalisers.sap2000.mesh import Mesh
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sap2000.structure import Structure
from postproc.normalisers.shapes import JointModel, read_shapes
from postproc.normalisers.source import Flags, Rows, Source

_SQUARE = 1e-9  # a sine or cosine that stands for a right angle
_MOST_MASS = 0.9  # of a floor's: the joints with results must hold this much to stand for it


@frozen(eq=False)
class Moves:
    """The joints' displacements, as runs × joints in the building's axes."""

    along: dict[Direction, Field]
    free: Flags
    # The table has joints that no coordinates place.
    has_strangers: bool


def read_moves(source: Source, mesh: Mesh, angle: Floats, footing: Flags, results: Results) -> Moves | None:
    if not (rows := source["joint_displacements"]):
        return None
    structure = mesh.structure
    along = _turned(source, rows, structure, angle, results.runs, Dimension.LENGTH, (*DEMANDS, Kind.MODAL))
    along = _with_diaphragms(mesh, without_gravity(along, results), results.runs)
    strangers = [name for name in rows.distinct("joint") if name not in structure.index and not name.startswith("~")]
    if strangers:
        source.warn(Message("warning.joints_unplaced", joints=listing(strangers)))
    # A base on springs moves, so nothing can stand in for its rows.
    assumed = footing & ~structure.sprung & (not along["X"].present[:, footing].any() and not structure.sprung.any())
    if (assumed & ~(structure.fixed["X"] & structure.fixed["Y"])).any():
        source.warn(Message("warning.base_assumed_still"))
    along = {way: held_still(field, structure.fixed[way] | assumed) for way, field in along.items()}
    moving = in_any((np.abs(along["X"].values) > 0) | (np.abs(along["Y"].values) > 0))
    free = ~(structure.fixed["X"] & structure.fixed["Y"]) & (moving | ~footing)
    return Moves(along, free, bool(strangers))


def _with_diaphragms(mesh: Mesh, along: dict[Direction, Field], runs: Runs) -> dict[Direction, Field]:
    """On a rigid diaphragm, two joints with signed results give those that the table leaves out."""
    listed, plan = in_any(along["X"].present), mesh.structure.xyz[:, 0] + 1j * mesh.structure.xyz[:, 1]
    wanting = np.unique(mesh.diaphragm[~listed & (mesh.diaphragm >= 0)]).tolist()
    if not wanting:
        return along
    moves, index = along["X"].values + 1j * along["Y"].values, along["X"].index.copy()
    lanes = np.flatnonzero(runs.are(Kind.STATIC, Kind.MODAL))
    for name in wanting:
        known, absent = (np.flatnonzero((mesh.diaphragm == name) & flags) for flags in (listed, ~listed))
        if len(known) < 2 or (inertia := float(np.var(plan[known]))) < mesh.structure.tolerance**2:
            continue
        seen, centre = moves[np.ix_(lanes, known)], plan[known].mean()
        turn = (seen * np.conj(plan[known] - centre)).imag.mean(axis=1, keepdims=True) / inertia
        moves[np.ix_(lanes, absent)] = seen.mean(axis=1, keepdims=True) + 1j * turn * (plan[absent] - centre)
        index[np.ix_(lanes, absent)] = index[lanes, known[0], None]
    filled = index != along["X"].index
    return {
        way: replace(along[way], values=np.where(filled, part, along[way].values), index=index)
        for way, part in zip(DIRECTIONS, (moves.real, moves.imag), strict=True)
    }


def read_drifts(plan: Plan, moves: Moves, results: Results, mass: Floats | None) -> None:
    runs, stories, static = results.runs, len(plan.floors), results.runs.are(Kind.STATIC)
    for direction, field in moves.along.items():
        lines = plan.lines if plan.columns.are_members else exported_lines(field, plan.lines, runs)
        # Peaks stand for no other joint, so each kind of run has its own joints.
        for lanes in (static, runs.are(*DEMANDS) & ~static):
            listed = in_any((field.present | ~np.isnan(field.values))[lanes])
            absent = ~(listed[lines.top] & listed[lines.bottom])
            own = replace(field, index=np.where(lanes[:, None], field.index, -1))
            drifts = differences(own, lines, runs)
            for lane, found in story_drifts(drifts, lines, runs, direction, True, absent).items():
                if moves.has_strangers and not plan.columns.are_members:
                    found.partial = frozenset(range(1, stories + 1))  # they may be the joints at the edges
                results[lane, direction].drifts = found
            for lane, profile in floor_peaks(field, plan.floor, stories, lanes).items():
                results[lane, direction].displacement = profile
        for lane, profile in floor_middles(field, plan.floor, stories, runs).items():
            draft = results[lane, direction]
            draft.displacement_avg = profile
            draft.points(float(np.nansum(field.values[lane])))
            if mass is not None and static[lane]:
                draft.shift, draft.shift_rms = _shifts(plan, moves, mass, lane, direction)


def _shifts(plan: Plan, moves: Moves, mass: Floats, lane: int, direction: Direction) -> tuple[Profile, Profile]:
    along = moves.along[direction].values[lane]
    squares = sum(field.values[lane] ** 2 for field in moves.along.values())
    level, stories = np.where(plan.block.joints, plan.mass_level, -1), len(plan.floors)
    seen = np.where(np.isnan(squares), 0.0, mass)
    whole, known, first, second = (
        sum_by_level(np.nan_to_num(values), level, stories)[1:] for values in (mass, seen, seen * along, seen * squares)
    )
    enough = (known > _MOST_MASS * whole).tolist()
    known = np.maximum(known, np.finfo(float).tiny)
    return tuple(  # type: ignore[return-value]
        tuple(fixed(value) if ok else None for value, ok in zip(values.tolist(), enough, strict=True))
        for values in (np.abs(first) / known, np.sqrt(second / known))
    )


def shapes_of(
    source: Source, plan: Plan, moves: Moves, results: Results, masses: JointMasses, case: ModalCase
) -> ModeShapes | None:
    """On the masses of the case's own source. Where that is not defined, on the one that gives its mass ratios."""
    places, found = plan.structure.joints(source["joint_displacements"]), list[ModeShapes]()
    for mass in masses.of_modal_case(case.name):
        joints = JointModel(places, plan.floor, plan.mass_level, moves.free, mass, plan.lines, plan.columns.are_members)
        found += filter(None, [read_shapes(source, results, joints, moves.along, case)])

    def misfit(shapes: ModeShapes) -> float:
        return sum(
            abs(float(mode.mass_ratio.get(way, 0.0)) - ratio)
            for way in DIRECTIONS
            for mode, ratio in zip(case.modes, shapes.mass_ratios(way).tolist(), strict=True)
        )

    return min(found, key=misfit, default=None)


def read_accelerations(source: Source, plan: Plan, angle: Floats, results: Results) -> None:
    runs = results.runs
    for kind in ("joint_accelerations", "relative_accelerations"):
        if not (rows := source[kind]):
            continue
        fields = _turned(source, rows, plan.structure, angle, runs, Dimension.ACCELERATION, ACCELERATED)
        for direction, field in fields.items():
            for lane, profile in floor_peaks(field, plan.floor, len(plan.floors), runs.are(*ACCELERATED)).items():
                draft = results[lane, direction]
                if not holds_any(draft.acceleration):
                    base = field.values[lane, (plan.floor == 0) & field.present[lane]]
                    draft.acceleration = profile
                    draft.relative_acceleration = kind != "joint_accelerations" or looks_relative(base, runs[lane].kind)


def _turned(
    source: Source,
    rows: Rows,
    structure: Structure,
    angle: Floats,
    runs: Runs,
    dimension: Dimension,
    kinds: Collection[Kind],
) -> dict[Direction, Field]:
    """U1 and U2, turned from each joint's own axes into X and Y."""
    places = structure.joints(rows)
    resolution = ACCELERATION_RESOLUTION if dimension is Dimension.ACCELERATION else RESOLUTION
    first, second = (
        runs.spread(rows, column, rows.numbers(column, dimension), places, len(structure), kinds, resolution)
        for column in ("ux", "uy")
    )
    turned = np.flatnonzero(angle)
    cosine, sine = np.cos(angle[turned]), np.sin(angle[turned])
    along, across = first.values[:, turned], second.values[:, turned]
    first.values[:, turned], second.values[:, turned] = along * cosine - across * sine, along * sine + across * cosine
    # The two peaks of a joint are not simultaneous, so they can be turned only by right angles.
    skew = turned[np.abs(cosine * sine) > _SQUARE]
    peaks = np.ix_(np.flatnonzero(~runs.are(Kind.STATIC, Kind.MODAL)), skew)
    if first.present[peaks].any():
        first.values[peaks] = second.values[peaks] = np.nan
        if not structure.skew:
            source.warn(Message("warning.turned_peaks", joints=listing(structure.names[joint] for joint in skew)))
    return {"X": first, "Y": second}
