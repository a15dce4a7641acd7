"""Clauses that both editions share. Numbers are those of TBEC-2018."""

import math
from collections.abc import Sequence

import numpy as np

from postproc.core.tracing import exceeds, falls_short, largest, power, sum_over, where
from postproc.model import Floats

TORSION_LIMIT = 1.2
SEVERE_TORSION = 2.0
SOFT_STORY_LIMIT = 2.0
GAMMA_REGULAR, GAMMA_IRREGULAR = 0.8, 0.9
# The largest drift is never below the average, but for rounding.
LEAST_ETA_BI = 0.98
DAMPING = 0.05
WALL_RATIO, COUPLED = 6, 1 / 3  # 4.5.3.2: length over thickness; Eq 4.14: the least Ω
SAME_LENGTH = 1e-6  # m
# Readings: allowances for rounding in exports.
LOAD_ALLOWANCE, SPECTRUM_ALLOWANCE, SCALING_ALLOWANCE = 0.99, 0.97, 1.01


def top_force(base_shear: float, story_count: int) -> float:
    """Eq 4.22: ΔFN, the additional load at the top floor, in the unit of the shear."""
    return 0.0075 * base_shear * story_count


def story_force(base_shear: float, top: float, moment: float, moment_sum: float) -> float:
    """Eq 4.23: FiE, a floor's equivalent load, where its moment is mi·Hi."""
    return (base_shear - top) * moment / moment_sum


def rayleigh_period(masses: Sequence[float], forces: Sequence[float], displacements: Sequence[float]) -> float:
    """Eq 4.26: Tp, the dominant period in s, from t, kN and m."""
    inertia = sum_over(lambda mass, shift: mass * shift**2, masses, displacements)
    work = sum_over(lambda force, shift: force * shift, forces, displacements)
    return math.tau * power(inertia / work, 0.5)


def beta_te(gamma_e: float, target: float, modal_shear: float) -> float:
    """Eq 4.31: βtE, the factor that lifts modal results to γE times the equivalent base shear."""
    return largest(1, gamma_e * target / modal_shear)


def make_up(applied: float, required: float, allowance: float) -> float:
    """The factor that lifts a shear to the required one, or 1 where it is there but for rounding."""
    return where(falls_short(applied, allowance * required), required / applied, 1)


def theta(average_drift: float, weight_above: float, shear: float, height: float) -> float:
    """Eq 4.35: θ, the second-order index, from lengths in m and forces in kN."""
    return average_drift * weight_above / (shear * height)


def eta_bi(largest_drift: float, average_drift: float) -> float:
    """Table 3.6, A1: ηbi, the torsional irregularity coefficient."""
    return largest_drift / average_drift


def d_bi(eta: float) -> float:
    """Eq 4.29: Dbi, the factor on a story's accidental eccentricity. It holds up to ηbi = 2."""
    return where(exceeds(eta, TORSION_LIMIT), (eta / TORSION_LIMIT) ** 2, 1)


def omega(parts: float, whole: float) -> float:
    """Eq 4.13: Ω, the degree of coupling, from the sum of the parts' own moments and the whole wall's."""
    return 1 - parts / whole


def correlation(first: float, second: float) -> float:
    """Eq 4B.5: the CQC coefficient of two periods at equal damping."""
    ratio = first / second
    spread = (1 - ratio**2) ** 2 + round(4 * DAMPING**2, 9) * ratio * (1 + ratio) ** 2
    return round(8 * DAMPING**2, 9) * (1 + ratio) * power(ratio, 1.5) / spread


def cqc(modal: Floats, periods: Floats) -> Floats:
    """Eq 4B.4: the complete quadratic combination of quantities that are given as modes × items."""
    rho = correlation(periods[:, None], periods[None, :])  # type: ignore[arg-type]
    squares: Floats = np.einsum("mi,mi->i", modal, rho @ modal)
    return np.sqrt(np.maximum(squares, 0))
