"""Walls and braced frames that the user names by their supports. Each is a pier, with the reactions as its forces."""

import math

import numpy as np
from numpy.typing import NDArray

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import exported, fixed
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Arm, Floats, Kind, Pier, PierForce, across
from postproc.normalisers.results import FORCE_RESOLUTION, Results
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.source import Source, numbered

_REACTIONS = dict.fromkeys(("f1", "f2", "f3"), Dimension.FORCE) | dict.fromkeys(("m1", "m2"), Dimension.MOMENT)
_DRAWN_THICKNESS = 0.1  # m
_SECOND_ARM = 0.2  # of the first: supports that reach so far across make an L or a U


def read_supported_walls(source: Source, plan: Plan, angle: Floats, results: Results) -> tuple[Pier, ...]:
    project, structure = source.project, plan.structure
    if not project.walls.supports or project.building.basements or project.building.foundation:
        return ()  # the reactions are then not those of the first story
    for wall, listed in project.walls.supports.items():
        if lost := next((name for name in listed if name not in structure.index), None):
            raise InputError(Message("error.support_unknown", wall=wall, joint=lost))
    walls = {
        wall: list(dict.fromkeys(names))
        for wall, names in project.walls.supports.items()
        if names and plan.floor[structure.index[names[0]]] <= 0 and _is_in_block(plan, structure.index[names[0]])
    }
    _read_moments(source, plan, results)
    wanted = numbered([name for names in walls.values() for name in names])
    tables = source["joint_reactions"].tables
    part = source.narrowed([one.only(np.isin(one.texts("joint"), list(wanted))) for one in tables])
    rows, runs = part["joint_reactions"], results.runs.over(part)
    places, width = rows.indices("joint", wanted), max(wanted.values(), default=0) + 1
    f1, f2, f3, m1, m2 = (
        runs.spread(rows, column, rows.numbers(column, dimension), places, width, (Kind.STATIC,), FORCE_RESOLUTION)
        for column, dimension in _REACTIONS.items()
    )
    piers = []
    for wall, names in walls.items():
        own, xyz = [wanted[name] for name in names], structure.xyz[[structure.index[name] for name in names]]
        turn = np.exp(1j * angle[[structure.index[name] for name in names]])
        x, y, z = (xyz - [*xyz[:, :2].mean(axis=0), plan.floors.elevations[0]]).T
        piers.append(_pier(wall, xyz[:, 0] + 1j * xyz[:, 1]))
        for lane in f3.lanes:
            shear = np.nan_to_num(f1.values[lane, own] + 1j * f2.values[lane, own]) * turn
            moment, lift = (m1.values[lane, own] + 1j * m2.values[lane, own]) * turn, f3.values[lane, own]
            about_x = float((moment.real + y * lift - z * shear.imag).sum())
            about_y = float((moment.imag - x * lift + z * shear.real).sum())
            if not math.isnan(about_x + about_y):
                origin = f3.origin(lane, own[0])
                # As a pier at angle 0 has them: M3 resists +X, and M2 resists +Y.
                force = PierForce(fixed(-float(lift.sum())), exported(about_x, origin), exported(-about_y, origin))
                for direction in DIRECTIONS:
                    results[lane, direction].piers[wall] = force
    return tuple(piers)


def _is_in_block(plan: Plan, joint: int) -> bool:
    """The base is common to all blocks, so the outline of the block's columns decides."""
    if plan.block.joints.all():
        return True
    points, tolerance = plan.structure.xyz[:, :2], plan.structure.tolerance
    feet, own = points[plan.columns.bottom], points[joint]
    return bool(np.all((feet.min(axis=0) - tolerance <= own) & (own <= feet.max(axis=0) + tolerance)))


def _pier(name: str, points: NDArray[np.complex128]) -> Pier:
    centre = complex(points.mean())
    angle = float(np.angle(((points - centre) ** 2).sum())) / 2
    local = (points - centre) * np.exp(-1j * angle)
    length, width = float(np.ptp(local.real)), float(np.ptp(local.imag))
    arms = [Arm(centre.real, centre.imag, angle, length, _DRAWN_THICKNESS)]
    if width > _SECOND_ARM * length:
        arms.append(Arm(centre.real, centre.imag, angle + math.pi / 2, width, _DRAWN_THICKNESS))
    # One support is a wall that is modelled as a frame, and whose direction no table shows.
    return Pier(name, 1, centre.real, centre.imag, len(points), 0.0, tuple(arms), hides_arm=not length, named=True)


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
