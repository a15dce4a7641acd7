"""Story shears of the static cases, from the loads that they apply."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.tracing import Origin, exported
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Floats, Ints, Kind
from postproc.normalisers.definitions import case_patterns
from postproc.normalisers.fields import ROUNDING, disagreement
from postproc.normalisers.results import FORCE_RESOLUTION, Results
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.source import Rows, Source

# These tables hold the same load, so a pattern takes the first that has it.
_AUTOMATIC = ("diaphragm_loads", "seismic_joint_loads", "user_loads")
_BALANCE = 0.01  # how far the loads may be from the base reaction


class _Loads(NamedTuple):
    forces: Floats  # (X, Y, torque) × levels, from the base; NaN where a load cannot be placed
    origins: dict[int, Origin]


def read_shears(source: Source, plan: Plan, angle: Floats, results: Results) -> None:
    automatic: dict[str, _Loads] = {}
    for kind in _AUTOMATIC:
        automatic = _pattern_loads(source, kind, plan, angle) | automatic
    assigned, by_hand = case_patterns(source), _pattern_loads(source, "joint_loads", plan, angle)
    unbalanced = []
    for lane, run in enumerate(results.runs.items):
        if run.kind is not Kind.STATIC or run.step or results.runs.cases[run.case].combination:
            continue
        patterns = assigned.get(run.case, {}) if assigned else {run.case: 1.0}
        parts = [
            (factor, one[name]) for name, factor in patterns.items() for one in (automatic, by_hand) if name in one
        ]
        if not parts:
            continue
        forces = np.sum([factor * loads.forces for factor, loads in parts], axis=0)
        origins = {level: origin for _, loads in parts for level, origin in loads.origins.items()}
        *signed, torques = np.cumsum(forces[:, ::-1], axis=1)[:, ::-1]
        for direction, carried in zip(DIRECTIONS, signed, strict=True):
            draft, shears = results[lane, direction], np.abs(carried)
            if not np.nan_to_num(shears).any():
                continue
            draft.points(carried[0])
            reaction = shears[0] if draft.base_shear is None else float(draft.base_shear)
            if abs(shears[0] - reaction) <= _BALANCE * reaction + FORCE_RESOLUTION:
                anywhere = next(iter(origins.values()))
                draft.shear = tuple(
                    exported(shear, origins.get(level, anywhere)) for level, shear in enumerate(shears[1:].tolist(), 1)
                )
                forward = torques[1:] * np.sign(carried[0])
                draft.torque = () if np.isnan(forward).any() else tuple(forward.tolist())
            else:
                unbalanced.append(run.case)
    if unbalanced:
        source.warn(Message("warning.loads_unbalanced", cases=listing(unbalanced)))


def _pattern_loads(source: Source, kind: str, plan: Plan, angle: Floats) -> dict[str, _Loads]:
    if not (rows := source[kind]):
        return {}
    # A force in plan is FX + i·FY, so that turning it is a product.
    forces = rows.numbers("fx", Dimension.FORCE) + 1j * rows.numbers("fy", Dimension.FORCE)
    structure = plan.structure
    if kind == "joint_loads":
        joints, names = structure.joints(rows), rows.texts("joint")
        local = rows.where("system", lambda text: fold(text) == "local")
        forces *= np.exp(1j * np.where(local, angle[joints], -structure.skew))
        lost = (joints < 0) | (
            rows.where("system", lambda text: fold(text) not in ("", "global", "local")) & (forces != 0)
        )
        levels, x, y = plan.mass_level[joints], *structure.xyz[joints, :2].T
        torques = x * forces.imag - y * forces.real + np.nan_to_num(rows.optional("mz", Dimension.MOMENT))
    else:
        x, y = (rows.optional(axis, Dimension.LENGTH) for axis in "xy")
        torques = x * forces.imag - y * forces.real + rows.optional("mz", Dimension.MOMENT)
        forces *= np.exp(-1j * structure.skew)
        names, levels = rows.texts("name"), _levels(rows, plan)
        lost = levels < 0
    loads = np.column_stack([forces.real, forces.imag, torques])
    loads[lost] = np.nan
    z = np.zeros(len(rows)) if kind == "joint_loads" else rows.numbers("z", Dimension.LENGTH).round(3)
    keys = zip(rows.texts("pattern"), names, z.tolist(), np.maximum(levels, 0).tolist(), strict=True)
    # Within a table, the loads assigned to a joint add up. In a second table they are the same loads again.
    statements: dict[tuple[str, str, float, int], dict[int, list[int]]] = defaultdict(dict)
    for index, (key, table) in enumerate(zip(keys, rows.table_numbers().tolist(), strict=True)):
        earlier = statements[key].get(table, []) if kind == "joint_loads" or not key[1] else []
        statements[key][table] = [*earlier, index]
    counted: dict[str, list[int]] = defaultdict(list)
    for (pattern, *_), tables in statements.items():
        first, *repeats = tables.values()
        counted[pattern] += first
        for other in repeats:
            force = forces[first].sum()
            if abs(force - forces[other].sum()) > ROUNDING * abs(force) + FORCE_RESOLUTION:
                raise disagreement(rows.header("fx", first[-1]), rows.origin(other[-1]), rows.origin(first[-1]))
    return {pattern: _summed(rows, loads, np.maximum(levels, 0), chosen, plan) for pattern, chosen in counted.items()}


def _summed(rows: Rows, loads: Floats, levels: Ints, chosen: list[int], plan: Plan) -> _Loads:
    totals = np.array([np.bincount(levels[chosen], part[chosen], len(plan.floors) + 1) for part in loads.T], np.float64)
    first_rows = dict(zip(levels[chosen].tolist()[::-1], chosen[::-1], strict=True))
    return _Loads(totals, {level: rows.origin(index) for level, index in first_rows.items()})


def _levels(rows: Rows, plan: Plan) -> Ints:
    """The level of each automatic load, or -1. With several blocks, its joint or diaphragm must say whose it is."""
    structure, z = plan.structure, rows.numbers("z", Dimension.LENGTH)
    if plan.block.joints.all():
        return np.where(np.isnan(z), -1, plan.floors.nearest(np.nan_to_num(z)))
    joints = structure.joints(rows)
    for index, name in enumerate(rows.texts("name") if "joint" not in rows else ()):
        if len(held := structure.diaphragms.get(name, np.empty(0, np.intp))) and not np.isnan(z[index]):
            joints[index] = held[np.abs(structure.z[held] - z[index]).argmin()]
    return np.where(joints < 0, -1, plan.mass_level[joints])
