"""The axes that results are in: each joint's own, and those of a building that is turned in plan."""

import math
from dataclasses import replace

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import exported, fixed, origin_of
from postproc.model import DIRECTIONS, Floats, Kind, ModalCase, ModeShapes
from postproc.normalisers.definitions import filled_down
from postproc.normalisers.results import Results
from postproc.normalisers.sap2000.structure import Structure
from postproc.normalisers.source import Flags, Rows, Source, is_yes

_SAME_ANGLE = math.radians(1)
_DIAGONAL = math.radians(35)
_AXES = {"u1": 0, "u2": 90}  # degrees
_LOADED = 0.05  # of the largest lateral load


def _off_axis(angles: Floats, skew: float) -> Floats:
    """How far each direction is from the nearest of the axes that are turned by `skew`."""
    return np.abs((angles - skew + math.pi / 4) % (math.pi / 2) - math.pi / 4)


def building_skew(source: Source, structure: Structure, results: Results) -> float:
    """The angle of the building's own axes, if the loads follow them; else 0."""
    static = results.reactions[results.runs.are(Kind.STATIC), :2]
    loads = np.nan_to_num(static[:, 0] + 1j * static[:, 1])
    angles = np.angle(loads[np.abs(loads) > _LOADED * np.abs(loads).max(initial=0)])
    if not len(angles):
        angles = np.radians(source["spectrum_cases"].optional("angle"))
        angles = angles[~np.isnan(angles)]
    run = np.diff(structure.xyz[structure.edges], axis=1)[:, 0]
    beams = (run[:, 0] + 1j * run[:, 1])[np.abs(run[:, 2]) <= structure.tolerance]
    for angle in angles.tolist():
        skew = float(np.angle(np.exp(4j * angle))) / 4
        skew = abs(skew) if math.pi / 4 - abs(skew) < _SAME_ANGLE / 10 else skew  # at 45°, X is the first from global X
        own, square = (_off_axis(angles, one) < _SAME_ANGLE for one in (skew, 0.0))
        if abs(skew) < _SAME_ANGLE or own.sum() <= square.sum():
            continue
        # Ex + 0.3·Ey is a skew load on a square building.
        along = float(np.abs(beams)[_off_axis(np.angle(beams), skew) < _SAME_ANGLE].sum())
        if along > np.abs(beams).sum() / 2 or (not len(beams) and own.all()):
            source.warn(Message("warning.skew_axes", angle=math.degrees(skew)))
            return skew
    return 0.0


def turn_reactions(source: Source, results: Results, skew: float) -> None:
    """Peaks cannot be turned: a spectrum case's resultant is taken for its shear along the axis that it loads."""
    rows = source["spectrum_cases"]
    # The strongest of a case's loads comes last.
    loads = sorted(
        zip(
            np.nan_to_num(rows.optional("factor")).tolist(),
            filled_down(rows, "case"),
            rows.texts("load"),
            rows.optional("angle").tolist(),
            strict=True,
        )
    )
    defined = {
        case: math.radians(angle + _AXES[load.lower()])
        for _, case, load, angle in loads
        if load.lower() in _AXES and not math.isnan(angle)
    }
    # Near 45° the reactions cannot tell, so without a definition the project's lists do.
    for turn, direction in enumerate(DIRECTIONS if abs(skew) > _DIAGONAL else ()):
        defined = dict.fromkeys(source.project.cases.of(direction).spectrum, skew + turn * math.pi / 2) | defined
    for lane, (x, y) in enumerate(results.reactions[:, :2].tolist()):
        if math.isnan(x + y):
            continue
        static, angle = results.runs[lane].kind is Kind.STATIC, defined.get(results.runs[lane].case)
        along_x = abs(x) > abs(y) if angle is None else math.cos(angle - skew) ** 2 > 0.5
        turned = complex(x, y) * np.exp(-1j * skew) if static else math.hypot(x, y) * (1 if along_x else 1j)
        for direction, reaction in zip(DIRECTIONS, (float(turned.real), float(turned.imag)), strict=True):
            draft = results[lane, direction]
            draft.base_shear, draft.backward = exported(abs(reaction), origin_of(draft.base_shear)), reaction > 0


def on_own_axes(case: ModalCase, shapes: ModeShapes) -> ModalCase:
    """The exported mass ratios are along the global axes."""
    ratios = {direction: shapes.mass_ratios(direction).tolist() for direction in DIRECTIONS}
    modes = (
        replace(mode, mass_ratio={direction: fixed(ratios[direction][index]) for direction in DIRECTIONS})
        for index, mode in enumerate(case.modes)
    )
    return replace(case, modes=tuple(modes))


def joint_angles(source: Source, structure: Structure) -> Floats:
    """Of each joint's axis 1 from the building's X, in radians."""
    rows = source["local_axes"]
    joints = structure.joints(rows)
    # A joint that cannot move sideways has the same zeros in any axes.
    still = np.append(structure.fixed["X"] & structure.fixed["Y"] & structure.supported, True)[joints]
    if (refused := _are_tilted(rows) & ~still).any():
        index = int(refused.argmax())
        raise InputError(Message("error.tilted_axes", joint=rows.texts("joint")[index]), rows.origin(index))
    angles = np.zeros(len(structure))
    angles[joints[~still]] = np.radians(rows.required("a", among=~still)[~still])
    return angles - structure.skew


def support_angles(source: Source, structure: Structure) -> Floats:
    """As `joint_angles`, for reactions, which a fixed joint has in its own axes too. NaN where those are tilted."""
    rows = source["local_axes"]
    joints, angles = structure.joints(rows), np.zeros(len(structure))
    own = np.where(_are_tilted(rows), np.nan, np.radians(rows.numbers("a")))
    angles[joints[joints >= 0]] = own[joints >= 0]
    return angles - structure.skew


def _are_tilted(rows: Rows) -> Flags:
    return rows.where("advanced", is_yes) | (np.abs(rows.numbers("b")) > 0) | (np.abs(rows.numbers("c")) > 0)
