"""Formatted tables round their drifts, and a stiff story's are left with one figure. The Ratio column keeps four."""

import numpy as np

from postproc.model import Floats
from postproc.normalisers.source import Rows

_MOST_DECIMALS = 6
_RATIO_PRECISION = 1e-3


def exact_averages(rows: Rows, largest: Floats, average: Floats) -> Floats:
    """Δmax/ratio in the rows where rounding explains the difference and the ratio is the finer of the two."""
    if "ratio" not in rows:
        return average
    written, ratio = np.abs(rows.numbers("avg")), rows.optional("ratio")
    step = _rounding_step(np.concatenate([np.abs(rows.numbers("max")), written]))
    with np.errstate(divide="ignore", invalid="ignore"):
        explained = np.abs(np.abs(rows.numbers("max")) / ratio - written) <= step
        return np.where(explained & (step > _RATIO_PRECISION * written) & (ratio >= 1), largest / ratio, average)


def _rounding_step(values: Floats) -> float:
    """0 for values that are not rounded. Those below the last decimal are written with figures of their own."""
    values = values[values >= 10.0**-_MOST_DECIMALS]
    for decimals in range(_MOST_DECIMALS + 1):
        if np.allclose(values, values.round(decimals), rtol=1e-9, atol=0):
            return 10.0**-decimals
    return 0.0
