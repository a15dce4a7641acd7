"""Chapters 3, 4, 6 and 13 as plain functions. Periods are in s, lengths in m and spectral values in g."""

import math

from postproc.core.tracing import above, at_most, below, largest, power, rounded, smallest, where
from postproc.core.units import G

DRIFT_LIMITS = {"attached": 0.008, "separated": 0.016}  # Eq 4.34
SINGLE_STORY_STEEL_ALLOWANCE = 1.5  # 4.9.1.5
KAPPA = {"concrete": 1.0, "steel": 0.5, "composite": 0.5}  # 4.9.1.4
C_H = {"concrete": 0.5, "steel": 1.0, "composite": 1.0}  # 4.9.2.2
PERIOD_CAP = 1.4  # 4.7.3.2
WALL_CT = 0.07  # Eq 4.28
SUSPENDED_FACTOR = 1.4  # 6.2.5
RECORDS = 11  # 4B.3.5: pairs, each also turned by 90°
BASEMENT_PERIOD_RATIO = 1.1  # 3.3.1.1
BASEMENT_R_OVER_I, BASEMENT_D = 2.5, 1.5  # 4.3.6.1
WEAK_STORY, FORBIDDEN_STORY = 0.80, 0.60  # Table 3.6, 3.6.2.3
LEAST_LIVE_SHARE, SNOW_SHARE = 0.30, 0.30  # Table 4.3, 4.5.9.2
# Table 4.2.
STIFFNESS = {
    "column": {"i22": 0.70, "i33": 0.70},
    "beam": {"i33": 0.35},
    "coupling_beam": {"i33": 0.15},
    "wall": {"f22": 0.50, "f12": 0.50, "m11": 0.25, "m22": 0.25},
    "basement_wall": {"f22": 0.80, "f12": 0.50, "m11": 0.50, "m22": 0.50},
    "slab": {"m11": 0.25, "m22": 0.25},
}

# Table 3.3: the heights above which BYS 1 to 7 begin.
_BYS_DTS_1_2 = (70, 56, 42, 28, 17.5, 10.5, 7)
_BYS_DTS_3 = (91, 70, 56, 42, 28, 17.5, 10.5)
_BYS_DTS_4 = (105, 91, 56, 42, 28, 17.5, 10.5)
LOWEST_TALL_HEIGHT = _BYS_DTS_1_2[0]


def bks(importance: float) -> float:
    """Table 3.1: BKS, the use class, from the importance factor I."""
    return where(above(importance, 1.2), 1, where(above(importance, 1), 2, 3))


def dts(sds: float) -> float:
    """Table 3.2: DTS, the earthquake design class, without its suffix."""
    value = rounded(sds)
    return where(below(value, 0.33), 4, where(below(value, 0.5), 3, where(below(value, 0.75), 2, 1)))


def bys(height: float, design_class: float) -> float:
    """Table 3.3: BYS, the height class, from HN and DTS."""

    def within(bounds: tuple[float, ...]) -> float:
        result: float = len(bounds) + 1
        for number, bound in reversed(list(enumerate(bounds, 1))):
            result = where(above(height, bound), number, result)
        return result

    quiet = where(at_most(design_class, 3), within(_BYS_DTS_3), within(_BYS_DTS_4))
    return where(at_most(design_class, 2), within(_BYS_DTS_1_2), quiet)


def r_a(period: float, t_b: float, r: float, d: float, importance: float) -> float:
    """Eq 4.1: Ra, the load reduction factor."""
    return where(above(period, t_b), r / importance, d + (r / importance - d) * period / t_b)


def t_pa(ct: float, height: float) -> float:
    """Eq 4.27: TpA, the empirical dominant period, from HN."""
    return ct * power(height, 0.75)


def wall_ct(area: float) -> float:
    """Eq 4.28a: Ct of a building whose walls take all the load, from their equivalent area At in m²."""
    return smallest(0.1 / area**0.5, WALL_CT)


def minimum_shear(weight: float, importance: float, sds: float) -> float:
    """Eq 4.19: the least equivalent base shear, in the unit of the weight."""
    return 0.04 * weight * importance * sds


def basement_load(weight: float, ground: float) -> float:
    """4.7.5: the basements' own equivalent load, from Sae(0) = 0.4·SDS, in the unit of the weight."""
    return weight * ground / BASEMENT_D


def alpha_h(height: float) -> float:
    """13.4.3.4: αH, the factor on a tall building's least base shear, from HN."""
    return where(at_most(height, 105), 1, where(at_most(height, 155), 2.05 - 0.01 * height, 0.5))


def tall_shear(weight: float, alpha: float, sds: float) -> float:
    """13.4.3.4: the least base shear of a tall building, in the unit of the weight."""
    return 0.04 * alpha * weight * sds


def theta_limit(r: float, d: float, c_h: float) -> float:
    """Eq 4.36: the largest θ at which second-order effects may be neglected."""
    return 0.12 * d / (c_h * r)


def beta_ii(theta_max: float, r: float, d: float, c_h: float) -> float:
    """Eq 4.37: βII, the factor on the internal forces for second-order effects."""
    return largest(1, 0.88 + c_h * r / d * theta_max)


def a_ie(amplification: float, period: float, displacement: float) -> float:
    """Eq 6.2: Aie, a floor's largest total acceleration in m/s², with R/I as the amplification."""
    return amplification * (math.tau / period) ** 2 * displacement


def f_ie(mass: float, aie: float, be: float, re: float) -> float:
    """Eq 6.1: Fie, an element's equivalent load, in N from kg and m/s²."""
    return mass * aie * be / re


def least_f_ie(mass: float, importance: float, sds: float) -> float:
    """Eq 6.5: the least Fie, in N from kg. It is also the vertical load of 6.2.4."""
    return 0.3 * mass * importance * sds * G


def a_e(columns: float, walls: float, infill: float) -> float:
    """Table 3.6, B1: ΣAe, a story's effective shear area in m², from ΣAw, ΣAg and ΣAk."""
    return columns + walls + 0.15 * infill


def weak_story_factor(least_eta: float) -> float:
    """3.6.2.3: the factor on R of a building with B1, from the smallest ηci."""
    return smallest(1.25 * least_eta, 1)


def joint_alpha(amplification: float, aligned: bool) -> float:
    """4.9.3.1: α, the factor on the displacements at a seismic joint, from R/I."""
    return (0.25 if aligned else 0.5) * amplification


def joint_gap(alpha: float, own: float, neighbour: float) -> float:
    """4.9.3.1: the gap in m, from the two buildings' average reduced displacements."""
    return alpha * power(own**2 + neighbour**2, 0.5)


def least_gap(height: float) -> float:
    """4.9.3.2: 30 mm up to 6 m, and 10 mm more for each further 3 m or part of it; in m."""
    return (30 + 10 * max(math.ceil(round((height - 6) / 3, 6)), 0)) / 1000
