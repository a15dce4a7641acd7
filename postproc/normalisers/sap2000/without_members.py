"""Floors and column lines where no column was exported: from diaphragms, masses and the joints' places in plan."""

import numpy as np

from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.columns import typical_height
from postproc.normalisers.sap2000.floors import Floors
from postproc.normalisers.sap2000.structure import Structure, clusters, sides
from postproc.normalisers.stories import refuse_too_many

# A floor's framing and mass are at least this share of the strongest level above it, and of the strongest of all.
_OF_STRONGEST_ABOVE, _OF_STRONGEST = 0.35, 0.02
# Two floors are at least this share of the typical story height apart.
_SPACING = 0.3


def guessed_floors(structure: Structure, mass: Floats | None, base: float) -> tuple[list[int], str]:
    """A joint of each floor, lowest first, and what the floors were told by."""
    group = clusters(structure.z, structure.tolerance)
    count = int(group.max()) + 1
    rising = np.argsort(structure.z, kind="stable")
    sizes = np.bincount(group)
    sample = rising[np.cumsum(sizes) - sizes + (sizes - 1) // 2]
    z = structure.z[sample]
    above_base = z > base + structure.tolerance
    tied = np.zeros(count)
    for joints in structure.diaphragms.values():
        tied = np.maximum(tied, np.bincount(group[joints], minlength=count))
    is_diaphragm = (tied > 1) & above_base
    measures = {"framing": _framing(structure, group, count)}
    if mass is not None:
        measures["mass"] = np.bincount(group, mass, count).astype(np.float64)
    shares = {
        name: sums * above_base / top for name, sums in measures.items() if (top := (sums * above_base).max()) > 0
    }
    strength = np.mean(list(shares.values()), axis=0) if shares else np.zeros(count)
    strongest_above = np.maximum.accumulate(strength[::-1])[::-1]
    is_floor = is_diaphragm | (strength >= np.maximum(_OF_STRONGEST_ABOVE * strongest_above, _OF_STRONGEST))
    if not is_floor.any():
        return [], ""
    strong = z[is_diaphragm | (strength >= _OF_STRONGEST_ABOVE)]
    spacing = _SPACING * typical_height(np.diff(strong, prepend=base))
    chosen: list[int] = []
    for level in sorted(np.flatnonzero(is_floor).tolist(), key=lambda n: (-tied[n], -round(float(strength[n]), 6), -n)):
        if z[level] - base >= spacing and all(abs(z[level] - z[other]) >= spacing for other in chosen):
            chosen.append(level)
            refuse_too_many(len(chosen), structure.origin(int(sample[level])))
    held = is_diaphragm[chosen]
    basis = "diaphragms" if held.all() else "diaphragms_and_framing" if held.any() else next(iter(shares))
    return [int(sample[level]) for level in sorted(chosen)], basis


def _framing(structure: Structure, group: Ints, count: int) -> Floats:
    """The length of the beams and slab edges at each level."""
    slabs = structure.areas[(group[structure.areas] == group[structure.areas[:, :1]]).all(axis=1)]
    beams = structure.frames[group[structure.frames[:, 0]] == group[structure.frames[:, 1]]]
    start, end = np.concatenate([beams, sides(slabs)]).T
    lengths = np.linalg.norm(structure.xyz[start] - structure.xyz[end], axis=1)
    return np.bincount(group[start], lengths, count).astype(np.float64)


def stacked_joints(structure: Structure, floors: Floors) -> tuple[Ints, Ints]:
    """Tops and bottoms: the joints of consecutive floors that have the same place in plan."""
    nearest = floors.nearest(structure.z)
    x, y = (clusters(structure.xyz[:, axis], structure.tolerance) for axis in (0, 1))
    keys = (x * (y.max() + 1) + y) * (len(floors) + 1) + nearest
    close = np.flatnonzero(floors.within_reach(structure.z) | (structure.supported & (nearest == 0)))
    distance = np.abs(structure.z - floors.elevations[nearest]).round(6)
    close = close[np.argsort(distance[close], kind="stable")]
    held, first = np.unique(keys[close], return_index=True)
    joints = close[first]
    stacked = np.flatnonzero((np.diff(held) == 1) & (nearest[joints[1:]] > 0))
    return joints[stacked + 1], joints[stacked]
