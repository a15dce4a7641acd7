"""Walls and braced frames that the user names by their supports. Each is a pier, with the reactions as its forces."""

import math

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import exported, fixed
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Arm, Kind, Pier, PierForce, across
from postproc.normalisers.results import FORCE_RESOLUTION, Results
from postproc.normalisers.sap2000.axes import support_angles
from postproc.normalisers.sap2000.graph import connected
from postproc.normalisers.sap2000.mesh import LEAN
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sap2000.structure import Structure
from postproc.normalisers.sections import SHORTEST_WALL
from postproc.normalisers.source import Source, numbered

_REACTIONS = dict.fromkeys(("f1", "f2", "f3"), Dimension.FORCE) | dict.fromkeys(("m1", "m2"), Dimension.MOMENT)
_DRAWN_THICKNESS = 0.1  # m
_SECOND_ARM = 0.2  # of the first: supports that reach so far across make an L or a U


def read_supported_walls(source: Source, plan: Plan, results: Results) -> tuple[tuple[Pier, ...], tuple[str, ...]]:
    """The named walls; and, by their end joints, the walls of areas that no name reaches."""
    project, structure = source.project, plan.structure
    if not project.walls.supports or project.building.basements or project.building.foundation:
        return (), ()  # the reactions are then not those of the first story
    feet = _feet_of_walls(plan)
    walls = _named_walls(source, plan, feet)
    _read_moments(source, plan, results)
    reactions = _Reactions(source, plan, results, {joint for joints in walls.values() for joint in joints})
    piers, taken = [], set[int]()
    for name, joints in walls.items():
        # A corner that two arms share counts once. They touch, and so are one wall.
        own = [joint for joint in joints if joint not in taken]
        taken.update(joints)
        piers.append(pier := _pier(name, structure, joints, own))
        for lane, force in reactions.about(own, pier.x, pier.y).items():
            for direction in DIRECTIONS:
                results[lane, direction].piers[name] = force
    unnamed = (foot for foot in feet if taken.isdisjoint(foot) and _is_in_block(plan, foot[0]))
    loose = [foot for foot in unnamed if np.hypot(*np.ptp(structure.xyz[foot, :2], axis=0)) >= SHORTEST_WALL]
    return tuple(piers), tuple(f"{structure.names[foot[0]]}–{structure.names[foot[-1]]}" for foot in loose)


def _feet_of_walls(plan: Plan) -> list[list[int]]:
    """The supports of each wall of areas, with all its arms."""
    mesh, structure = plan.mesh, plan.structure
    sides = mesh.edges[(mesh.area_slope > 1 / LEAN) & ~mesh.upright]
    sides = sides[(plan.floors.nearest(structure.z)[sides] == 0).all(axis=1)]
    wall, feet = connected(np.arange(len(structure)), sides), np.unique(sides)
    feet = feet[structure.supported[feet]]
    return [feet[wall[feet] == one].tolist() for one in np.unique(wall[feet])]


def _named_walls(source: Source, plan: Plan, feet: list[list[int]]) -> dict[str, list[int]]:
    """The supports of each wall in this block. A few of a meshed wall's stand for them all."""
    index, walls = plan.structure.index, {}
    for wall, names in source.project.walls.supports.items():
        if lost := next((name for name in names if name not in index), None):
            raise InputError(Message("error.support_unknown", wall=wall, joint=lost))
        joints = [index[name] for name in names]
        if joints and plan.floor[joints[0]] <= 0 and _is_in_block(plan, joints[0]):
            rest = (joint for foot in feet if not set(foot).isdisjoint(joints) for joint in foot)
            walls[wall] = list(dict.fromkeys([*joints, *rest]))
    return walls


class _Reactions:
    """Of some supports, under the static cases and in the building's axes."""

    def __init__(self, source: Source, plan: Plan, results: Results, joints: set[int]) -> None:
        self._plan, self._places = plan, {joint: place for place, joint in enumerate(sorted(joints))}
        wanted = numbered([plan.structure.names[joint] for joint in self._places])
        tables = source["joint_reactions"].tables
        part = source.narrowed([one.only(np.isin(one.texts("joint"), list(wanted))) for one in tables])
        rows, runs = part["joint_reactions"], results.runs.over(part)
        places, width = rows.indices("joint", wanted), max(len(wanted), 1)
        self._fields = [
            runs.spread(rows, column, rows.numbers(column, dimension), places, width, (Kind.STATIC,), FORCE_RESOLUTION)
            for column, dimension in _REACTIONS.items()
        ]
        self._turns = np.exp(1j * support_angles(source, plan.structure))

    def about(self, joints: list[int], centre_x: float, centre_y: float) -> dict[int, PierForce]:
        """By run, their sum as the forces of a pier at angle 0: M3 resists +X, and M2 resists +Y."""
        f1, f2, f3, m1, m2 = self._fields
        own, turn = [self._places[joint] for joint in joints], self._turns[joints]
        x, y, z = (self._plan.structure.xyz[joints] - [centre_x, centre_y, self._plan.floors.elevations[0]]).T
        forces = {}
        for lane in f3.lanes:
            shear = np.nan_to_num(f1.values[lane, own] + 1j * f2.values[lane, own]) * turn
            moment, lift = (m1.values[lane, own] + 1j * m2.values[lane, own]) * turn, f3.values[lane, own]
            about_x = float((moment.real + y * lift - z * shear.imag).sum())
            about_y = float((moment.imag - x * lift + z * shear.real).sum())
            if not math.isnan(about_x + about_y):
                origin = f3.origin(lane, own[0] if own else 0)
                forces[lane] = PierForce(
                    fixed(-float(lift.sum())), exported(about_x, origin), exported(-about_y, origin)
                )
        return forces


def _is_in_block(plan: Plan, joint: int) -> bool:
    """The base is common to all blocks, so the outline of the block's columns decides."""
    if plan.block.joints.all():
        return True
    points, tolerance = plan.structure.xyz[:, :2], plan.structure.tolerance
    feet, own = points[plan.columns.bottom], points[joint]
    return bool(np.all((feet.min(axis=0) - tolerance <= own) & (own <= feet.max(axis=0) + tolerance)))


def _pier(name: str, structure: Structure, joints: list[int], own: list[int]) -> Pier:
    """Drawn through all its joints, and weighed by those that are its `own`."""
    places = structure.xyz[:, 0] + 1j * structure.xyz[:, 1]
    points, centre, weighed = places[joints], complex(places[joints].mean()), complex(places[own or joints].mean())
    angle = float(np.angle(((points - centre) ** 2).sum())) / 2
    local = (points - centre) * np.exp(-1j * angle)
    length, width = float(np.ptp(local.real)), float(np.ptp(local.imag))
    arms = [Arm(centre.real, centre.imag, angle, length, _DRAWN_THICKNESS)]
    if width > _SECOND_ARM * length:
        arms.append(Arm(centre.real, centre.imag, angle + math.pi / 2, width, _DRAWN_THICKNESS))
    # One support is a wall that is modelled as a frame, and whose direction no table shows.
    return Pier(name, 1, weighed.real, weighed.imag, len(own), 0.0, tuple(arms), not length, supports=frozenset(joints))


def _read_moments(source: Source, plan: Plan, results: Results) -> None:
    """Mo of the first story, from base reactions that are taken about the base."""
    rows, places = source["base_reactions"], np.zeros(len(source["base_reactions"]), np.intp)
    if not plan.block.joints.all() or plan.structure.skew:
        return
    lever = np.nan_to_num(rows.optional("z", Dimension.LENGTH)) - plan.floors.elevations[0]
    for direction, sign in zip(DIRECTIONS, (1, -1), strict=True):
        column = f"m{across(direction).lower()}"
        shear = rows.numbers(f"f{direction.lower()}", Dimension.FORCE)
        values = rows.optional(column, Dimension.MOMENT) + sign * lever * shear
        field = results.runs.spread(rows, column, values, places, 1, (Kind.STATIC,), np.inf)
        for lane in field.lanes:
            results[lane, direction].moment = field.profile(lane)
