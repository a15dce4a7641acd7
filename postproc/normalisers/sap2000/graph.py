"""Array tools for joints and the pairs that join them."""

import numpy as np

from postproc.model import Floats, Ints
from postproc.normalisers.source import Flags

_CELLS_PER_BOX = 12  # on average; a coarser grid is taken where a few long members would exceed that
_GRID_SHIFT = 0.381966  # of a cell, so that round coordinates do not fall on its faces


def marked(count: int, joints: Ints) -> Flags:
    flags = np.zeros(count, np.bool_)
    flags[joints] = True
    return flags


def connected(group: Ints, pairs: Ints) -> Ints:
    """Merges the groups that these pairs join. A group is named by its first joint."""
    group = group.copy()
    while len(pairs := pairs[group[pairs[:, 0]] != group[pairs[:, 1]]]):
        ends = group[pairs]
        np.minimum.at(group, ends.max(axis=1), ends.min(axis=1))
        group = followed(group)
    return group


def followed(step: Ints) -> Ints:
    """Where each joint's steps come to rest."""
    while (step != step[step]).any():
        step = step[step]
    return step


def group_extreme(extreme: np.ufunc, group: Ints, values: Floats, count: int) -> Floats:
    """`np.fmin` or `np.fmax` of each group's values; NaN for a group without any."""
    found = np.full(count, np.nan)
    extreme.at(found, group, values)
    return found


def _spread(counts: Ints) -> tuple[Ints, Ints]:
    """Each index as often as its count, and which of those times it is."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)


def joints_in_boxes(xyz: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """Each box with each joint inside it, found through a grid."""
    if not len(low):
        return np.empty(0, np.intp), np.empty(0, np.intp)
    cell = max(float(np.median((high - low).max(axis=1))), float(np.ptp(xyz, axis=0).max()) / 1e5, 1e-9)
    while True:
        corner = np.minimum(low.min(axis=0), xyz.min(axis=0)) - _GRID_SHIFT * cell
        first, last, own = (((points - corner) // cell).astype(np.intp) for points in (low, high, xyz))
        spans = last - first + 1
        if spans.prod(axis=1, dtype=np.float64).sum() <= _CELLS_PER_BOX * len(low):
            break
        cell *= 2
    size = np.maximum(last.max(axis=0), own.max(axis=0)) + 1
    strides = np.array([size[1] * size[2], size[2], 1])
    box, number = _spread(spans.prod(axis=1))
    rest, up = np.divmod(number, spans[box, 2])
    cells = (first[box] + np.column_stack([*np.divmod(rest, spans[box, 1]), up])) @ strides
    order = np.argsort(own @ strides, kind="stable")
    start, end = (np.searchsorted((own @ strides)[order], cells, side) for side in ("left", "right"))
    visit, offset = _spread(end - start)
    box, joint = box[visit], order[start[visit] + offset]
    inside = ((xyz[joint] >= low[box]) & (xyz[joint] <= high[box])).all(axis=1)
    return box[inside], joint[inside]
