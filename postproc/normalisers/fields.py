"""Spreads a column over a grid, such as cases by stories, in which each cell remembers its row."""

from enum import IntEnum

import numpy as np

from postproc.core import limits
from postproc.core.errors import InputError, place
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.tracing import Origin, exported
from postproc.model import Floats, Ints, Profile
from postproc.normalisers.source import Flags, Rows

# Formatted exports keep about four figures, and six decimals of a drift or a length in m.
ROUNDING, RESOLUTION = 1e-3, 1.1e-6
_LARGEST_GRID = 4 * limits.ROWS


class Bound(IntEnum):
    """What a row is to its case."""

    ONLY = 0
    MAX = 1
    MIN = 2
    INSTANT = 3  # one moment of a time history


@frozen(eq=False)
class Field:
    """Values as lanes × places. NaN is a blank cell where `index` names a row, and no row where that is -1."""

    values: Floats
    index: Ints
    rows: Rows

    @property
    def present(self) -> Flags:
        return self.index >= 0

    @property
    def lanes(self) -> list[int]:
        """The lanes that have any row."""
        return [int(lane) for lane in np.flatnonzero(self.present.any(axis=1))]

    def origin(self, lane: int, position: int) -> Origin:
        """The cell's row or, where it has none, the table that lacks it."""
        if (index := int(self.index[lane, position])) >= 0:
            return self.rows.origin(index)
        return self.rows.locate(max(int(self.index[lane].max()), 0))[0].origin()

    def magnitude(self, lane: int, position: int) -> float | None:
        value = abs(float(self.values[lane, position]))
        return None if np.isnan(value) else exported(value, self.origin(lane, position))

    def profile(self, lane: int = 0) -> Profile:
        return tuple(self.magnitude(lane, position) for position in range(self.values.shape[1]))


def gather(
    rows: Rows,
    column: str,
    values: Floats,
    places: Ints,
    width: int,
    *,
    lanes: Ints | None = None,
    height: int = 1,
    bounds: Ints | None = None,
    resolution: float = RESOLUTION,
) -> Field:
    """Rows whose lane or place is -1 are left out. Max and Min give the larger magnitude; repeats must agree."""
    if height * width > _LARGEST_GRID:
        raise InputError(Message("error.too_many_results", limit=_LARGEST_GRID), rows.origin())
    lanes = np.zeros(len(rows), np.intp) if lanes is None else lanes
    bounds = np.zeros(len(rows), np.intp) if bounds is None else bounds
    cells = lanes * width + places
    kept = np.flatnonzero((lanes >= 0) & (places >= 0))
    index = np.full(height * width, -1, np.intp)
    index[cells[kept]] = kept
    if np.count_nonzero(index >= 0) < len(kept):
        shared = kept[np.bincount(cells[kept])[cells[kept]] > 1]
        rising = shared[np.argsort(np.nan_to_num(np.abs(values[shared]), nan=-1), kind="stable")]
        index[cells[rising]] = rising
        repeats = rising[bounds[rising] != Bound.INSTANT]
        _refuse_differing(rows, column, values, repeats, cells[repeats] * len(Bound) + bounds[repeats], resolution)
    grid = np.append(values, np.nan)[index]
    _blank_incomplete_peaks(grid, width, cells[kept], bounds[kept], np.isnan(values[kept]))
    return Field(grid.reshape(height, width), index.reshape(height, width), rows)


def agree(first: float, second: float, resolution: float = RESOLUTION) -> bool:
    return abs(first - second) <= ROUNDING * max(abs(first), abs(second)) + resolution


def disagreement(column: str, here: Origin | None, there: Origin | None) -> InputError:
    return InputError(Message("error.rows_disagree", column=column, other=place(there) if there else "?"), here)


def _refuse_differing(rows: Rows, column: str, values: Floats, rising: Ints, keys: Ints, resolution: float) -> None:
    groups, group = np.unique(keys, return_inverse=True)
    largest = np.empty(len(groups), np.intp)
    largest[group] = rising
    others = largest[group]
    differing = np.abs(values[rising] - values[others]) > ROUNDING * np.abs(values[others]) + resolution
    if differing.any():
        first, second = sorted((int(rising[differing][0]), int(others[differing][0])))
        raise disagreement(rows.header(column, second), rows.origin(second), rows.origin(first))


def _blank_incomplete_peaks(grid: Floats, width: int, cells: Ints, bounds: Ints, blank: Flags) -> None:
    """A peak is unknown where one of its Max and Min, or one moment of its history, is."""
    if not (bounds > Bound.MAX).any():
        return
    grid[cells[blank & (bounds == Bound.INSTANT)]] = np.nan
    for bound in (Bound.MAX, Bound.MIN):
        expected, found = np.zeros(len(grid) // width, np.bool_), np.zeros(len(grid), np.bool_)
        expected[cells[bounds == bound] // width] = True
        found[cells[(bounds == bound) & ~blank]] = True
        grid[np.repeat(expected, width) & ~found] = np.nan
