"""Joint-level mode shapes, where the export holds enough to rebuild spectrum results from them."""

from collections.abc import Mapping

import numpy as np

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Floats, Ints, Kind, ModalCase, ModeShapes
from postproc.normalisers.fields import Field
from postproc.normalisers.lines import Lines, in_any
from postproc.normalisers.results import Results
from postproc.normalisers.source import Flags, Source

TRANSLATIONS, ROTATIONS = ("ux", "uy", "uz"), ("rx", "ry", "rz")
FREEDOMS = dict.fromkeys(TRANSLATIONS, Dimension.MASS) | dict.fromkeys(ROTATIONS, Dimension.INERTIA)


@frozen(eq=False)
class JointModel:
    """The joints that a displacement table's rows stand for."""

    places: Ints  # each row's joint, or -1
    floor: Ints
    mass_level: Ints
    free: Flags
    masses: Mapping[str, Floats]  # by freedom
    lines: Lines
    every_line_needed: bool = False


def read_shapes(
    source: Source, results: Results, joints: JointModel, moves: Mapping[Direction, Field], case: ModalCase
) -> ModeShapes | None:
    """The static runs get the drifts of the same lines."""
    if not (lanes := _mode_lanes(source, results, moves["X"], case)):
        return None
    modes, lines = [lanes[number] for number in sorted(lanes)], joints.lines
    translation = {direction: moves[direction].values[modes] for direction in DIRECTIONS}
    known = ~in_any(np.isnan(translation["X"]) | np.isnan(translation["Y"]))
    generalised = _generalised_mass(source, results, joints, modes)
    reached = known[lines.top] & known[lines.bottom]
    spanned = all(
        lines.span(members[reached[members]], direction)
        for _, members in lines.by_story()
        for direction in DIRECTIONS
        if len(members)
    )
    lost = in_any(moves["X"].present[modes]) & ~known
    if not spanned or lost.any() or (joints.every_line_needed and not reached.all()) or not (generalised > 0).all():
        source.warn(Message("warning.shapes_incomplete"))
        return None
    lines = lines.only(reached)
    for direction in DIRECTIONS:
        values = moves[direction].values
        for lane in np.flatnonzero(results.runs.are(Kind.STATIC)).tolist():
            drifts = values[lane, lines.top] - values[lane, lines.bottom]
            if not np.isnan(drifts).any():
                results[lane, direction].line_drifts = drifts
    return ModeShapes(
        numbers=tuple(sorted(lanes)),
        generalised_mass=generalised,
        translation={direction: np.nan_to_num(shape) for direction, shape in translation.items()},
        mass={"X": joints.masses["ux"], "Y": joints.masses["uy"]},
        mass_level=joints.mass_level,
        floor_level=np.where(known, joints.floor, -1),
        free=joints.free,
        line_drift={one: shape[:, lines.top] - shape[:, lines.bottom] for one, shape in translation.items()},
        line_level=lines.level,
        line_names=tuple(map(lines.name, range(len(lines.level)))),
        line_joins=lines.joins,
        line_height=lines.height,
    )


def _mode_lanes(source: Source, results: Results, moves: Field, case: ModalCase) -> dict[int, int]:
    """The runs of the modes, if the displacement table holds just the modes that the modal tables list."""
    held = set(moves.lanes)
    lanes = {number: lane for number, lane in results.runs.modes_of(case.name).items() if lane in held}
    if lanes and case.modes and set(lanes) != set(range(1, len(case.modes) + 1)):
        source.warn(Message("warning.shapes_incomplete"))
        return {}
    return lanes if case.modes else {}


def _generalised_mass(source: Source, results: Results, joints: JointModel, modes: list[int]) -> Floats:
    """Σ m·φ², in each joint's own axes. It is NaN if a free joint with mass has no shape."""
    rows, total = source["joint_displacements"], np.zeros(len(modes))
    for column, mass in joints.masses.items():
        if (heavy := joints.free & (mass != 0)).any():
            values = rows.numbers(column, Dimension.LENGTH if column in TRANSLATIONS else None)
            shape = results.runs.spread(rows, column, values, joints.places, len(mass), (Kind.MODAL,)).values
            total += shape[modes][:, heavy] ** 2 @ mass[heavy]
    return total
