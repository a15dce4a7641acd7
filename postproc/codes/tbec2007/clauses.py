"""Chapter 2 as plain functions. Periods are in s and spectral values in g."""

from postproc.core.tracing import at_most, power, where

A0 = {1: 0.40, 2: 0.30, 3: 0.20, 4: 0.10}  # Table 2.2
CORNERS = {"Z1": (0.10, 0.30), "Z2": (0.15, 0.40), "Z3": (0.15, 0.60), "Z4": (0.20, 0.90)}  # Table 2.4
DRIFT_LIMIT = 0.02  # 2.10.1
THETA_LIMIT = 0.12  # 2.10.2
CAPPED_ABOVE_STORIES = 13


def s_t(period: float, t_a: float, t_b: float) -> float:
    """Eq 2.2: S(T), the spectrum coefficient."""
    rising = 1 + 1.5 * period / t_a
    if period == 0:
        return rising
    return where(at_most(period, t_a), rising, where(at_most(period, t_b), 2.5, 2.5 * power(t_b / period, 0.8)))


def r_a(period: float, t_a: float, r: float) -> float:
    """Eq 2.3: Ra, the load reduction factor."""
    return where(at_most(period, t_a), 1.5 + (r - 1.5) * period / t_a, r)


def minimum_shear(weight: float, a0: float, importance: float) -> float:
    """Eq 2.4: the least base shear, in the unit of the weight."""
    return 0.10 * a0 * importance * weight


def period_cap(story_count: float) -> float:
    """2.7.4.2: the longest period of a building of more than 13 stories."""
    return 0.1 * story_count


def f_e(weight: float, a0: float, importance: float, elevation: float, height: float) -> float:
    """2.11: fe, the load on an element, in the unit of its weight."""
    return 0.5 * a0 * importance * weight * (1 + 2 * elevation / height)
