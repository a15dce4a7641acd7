"""Takes the sway under gravity out of pairs of combinations such as G + Ex and G − Ex."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from postproc.model import Direction, Kind
from postproc.normalisers.fields import Field
from postproc.normalisers.results import Results

_BALANCED = 0.01  # of the lateral load
_SIGNS = re.compile(r"[-+−_ ]")


def without_gravity(
    moves: Mapping[Direction, Field], results: Results, untouched: Collection[int] = ()
) -> dict[Direction, Field]:
    """Each combination that has an opposite gets half their difference."""
    held = [lane for lane in moves["X"].lanes if results.runs[lane].kind is Kind.STATIC and lane not in untouched]
    pairs = {lane: other for lane in held if (other := _opposite(results, lane, held)) is not None}
    if not pairs:
        return dict(moves)
    results.gravity_removed.update(results.runs[lane].case for lane in pairs)
    own, opposite, separated = list(pairs), list(pairs.values()), {}
    for direction, field in moves.items():
        values = field.values.copy()
        values[own] = (field.values[own] - field.values[opposite]) / 2
        separated[direction] = replace(field, values=values)
    return separated


def _opposite(results: Results, lane: int, lanes: list[int]) -> int | None:
    lateral, weight = results.reactions[:, :2], results.reactions[:, 2]
    load = float(np.hypot(*lateral[lane]))
    if not (abs(weight[lane]) > _BALANCED * load > 0):
        return None
    found = [
        other
        for other in lanes
        if np.hypot(*(lateral[lane] + lateral[other])) < _BALANCED * load
        and abs(weight[lane] - weight[other]) < _BALANCED * abs(weight[lane])
    ]
    if len(found) > 1:
        # Each eccentricity has its own opposite, which the torque shows, or else the name.
        torque, run = results.reactions[:, 3], results.runs[lane]
        by_torque = [other for other in found if abs(torque[lane] + torque[other]) < _BALANCED * load]
        by_name = [
            other
            for other in found
            if (_SIGNS.sub("", results.runs[other].case), results.runs[other].step)
            == (_SIGNS.sub("", run.case), run.step)
        ]
        found = by_torque or by_name
    return found[0] if len(found) == 1 else None
