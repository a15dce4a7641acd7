"""From joints and members to blocks, each with its floors and columns."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from postproc.core.messages import Message
from postproc.model import Floats, Ints, Story
from postproc.normalisers.sap2000.blocks import Block, Connections
from postproc.normalisers.sap2000.columns import FoundColumns, find_columns
from postproc.normalisers.sap2000.floors import (
    Floors,
    Level,
    base_elevation,
    given_levels,
    make_floors,
    named_floors,
    refuse_empty_floors,
)
from postproc.normalisers.sap2000.graph import connected, group_extreme
from postproc.normalisers.sap2000.levels import find_levels
from postproc.normalisers.sap2000.mesh import Mesh, mesh_of
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sap2000.structure import Structure
from postproc.normalisers.sap2000.without_members import guessed_floors, stacked_joints
from postproc.normalisers.source import Flags, Source

_ABOVE_ROOF = 0.3  # of the top story: joints that rise higher, on no column, are worth a word
_RAFT = 0.1  # of the first story: members that reach no deeper beneath the columns make no story


def lay_out(source: Source, structure: Structure, mass: Floats | None, typed: Sequence[Story]) -> list[Plan]:
    mesh, base = mesh_of(source, structure), base_elevation(source, structure)
    building = source.project.building
    buried = building.foundation + building.basements
    given = given_levels(source, base)
    floors = make_floors(structure, base, given, "project") if given else None
    if floors:
        refuse_empty_floors(source, structure, floors)
    columns = find_columns(mesh, mass, base, _ends_at(mesh, floors))
    if not len(columns):
        floors = floors or _floors_without_members(source, structure, mass, base, typed)
        columns = FoundColumns(*stacked_joints(structure, floors), structure.z, floors.nearest(structure.z) == 0, False)
    if floors:
        marks = columns.marks[columns.top]
        top_floor = np.where(floors.within_reach(marks), floors.nearest(marks), -1)
    else:
        floors, top_floor = _floors_of_columns(mesh, columns, mass, base, buried)
    on_piles = floors.nearest(structure.z[columns.bottom].min(initial=np.inf, keepdims=True)).item() == 1
    connections = Connections(mesh, columns, floors, mass, max(buried, on_piles))
    whole = Plan(mesh, Block.whole(len(structure)), floors, columns, top_floor, connections)
    blocks = connections.blocks()
    plans = [whole] if len(blocks) == 1 else [_of_block(whole, one, mass, buried, bool(given)) for one in blocks]
    tallest = max(plans, key=lambda plan: plan.floors.elevations[-1])
    for plan in plans:
        _note_joints_above(source, plan)
    return [replace(plan, floors=named_floors(source, plan.floors, typed, plan is tallest)) for plan in plans]


def _ends_at(mesh: Mesh, floors: Floors | None) -> Flags:
    """The joints at which the floors that the user gave end a column: of each column's, the nearest to the floor."""
    z, count = mesh.structure.z, len(mesh.structure)
    if floors is None:
        return np.zeros(count, np.bool_)
    close, nearest = floors.within_reach(z), floors.nearest(z)
    pairs = mesh.edges[mesh.upright]
    run = connected(np.arange(count), pairs[close[pairs].all(axis=1) & (np.ptp(nearest[pairs], axis=1) == 0)])
    distance = np.abs(z - floors.elevations[nearest]).round(6)
    ends: Flags = close & (distance == group_extreme(np.fmin, run, distance, count)[run])
    return ends


def _floors_without_members(
    source: Source, structure: Structure, mass: Floats | None, base: float, typed: Sequence[Story]
) -> Floors:
    joints, basis = guessed_floors(structure, mass, base)
    if joints or not typed:
        return make_floors(structure, base, [Level(float(structure.z[one]), one) for one in joints], basis)
    elevations = list(accumulate((float(story.height) for story in typed), initial=base))[1:]
    floors = make_floors(structure, base, [Level(one, None) for one in elevations], "story_table")
    refuse_empty_floors(source, structure, floors)
    return replace(floors, origins=[source["story_table"].origin()] * len(floors))


def _floors_of_columns(
    mesh: Mesh, columns: FoundColumns, mass: Floats | None, base: float, buried: int
) -> tuple[Floors, Ints]:
    structure = mesh.structure
    foot = int(columns.bottom[structure.z[columns.bottom].argmin()])
    feet = float(structure.z[foot])
    first_story = float(np.median(structure.z[columns.top[structure.z[columns.bottom] == feet]])) - feet
    foundation = [Level(feet, foot)] if feet - base > _RAFT * first_story else []
    found = find_levels(structure, columns, mass, feet, max(buried - len(foundation), 0))
    floors = make_floors(structure, base if foundation else feet, foundation + found.levels, "columns")
    return floors, np.where(found.of_top < 0, -1, found.of_top + 1 + len(foundation))


def _of_block(whole: Plan, block: Block, mass: Floats | None, buried: int, given: bool) -> Plan:
    """A block shares the whole model's floors up to where it parts, and has its own above."""
    structure, floors, inside = whole.structure, whole.floors, block.joints[whole.columns.top]
    columns, top_floor = whole.columns.only(inside), whole.top_floor[inside]
    if given or not columns.are_members:
        count = int(floors.nearest(columns.marks[columns.top]).max())
        kept = replace(floors, elevations=floors.elevations[: count + 1], names=floors.names[:count])
        return replace(whole, block=block, floors=kept, columns=columns, top_floor=top_floor)
    cut = float(floors.elevations[block.shared])
    own = structure.z[columns.top] > cut + floors.tolerance
    base = cut if block.shared else float(structure.z[columns.bottom].min())
    own_mass = None if mass is None else np.where(block.joints, mass, 0.0)
    found = find_levels(structure, columns.only(own), own_mass, base, max(buried - block.shared, 0))
    top_floor = top_floor.copy()
    top_floor[own] = np.where(found.of_top < 0, -1, found.of_top + 1 + block.shared)
    shared = [Level(float(z), int(np.abs(structure.z - z).argmin())) for z in floors.elevations[1 : block.shared + 1]]
    kept = make_floors(structure, float(floors.elevations[0]) if shared else base, shared + found.levels, "columns")
    return replace(whole, block=block, floors=kept, columns=columns, top_floor=top_floor)


def _note_joints_above(source: Source, plan: Plan) -> None:
    z, elevations = plan.structure.z, plan.floors.elevations
    above = float(z[plan.block.joints].max() - elevations[-1])
    if above > _ABOVE_ROOF * float(elevations[-1] - elevations[-2]):
        high = plan.block.joints & (z > elevations[-1] + plan.floors.tolerance)
        pitched = high[plan.mesh.edges[~plan.mesh.upright]].any()
        key = "roof_above_floor" if plan.columns.are_members and pitched else "joints_above_roof"
        source.warn(Message(f"warning.{key}", height=above))
