"""What a column of a submission can hold."""

from postproc.core.units import Dimension

LABELS = ("story", "serial", "direction", "case", "element", "verdict", "other")
DISPLACEMENTS = ("u_max", "u_min", "u_avg")
# From the reduced drift Δ to the checked λ·δ/h, with the factors that each has taken up.
DRIFT_STAGES = {
    "drift_max": frozenset[str](),
    "ratio_max": frozenset({"height"}),
    "effective": frozenset({"amplification"}),
    "effective_ratio": frozenset({"amplification", "height"}),
    "service_drift": frozenset({"amplification", "lambda"}),
    "drift": frozenset({"amplification", "lambda", "height"}),
}
PARAMETERS = ("R", "I", "D", "Ch", "amplification", "lambda", "kappa", "scale")
DIMENSIONS = {
    **dict.fromkeys(("height", "elevation", *DISPLACEMENTS), Dimension.LENGTH),
    **dict.fromkeys(("drift_max", "drift_min", "drift_edge", "drift_avg"), Dimension.LENGTH),
    **dict.fromkeys(("effective", "service_drift", "gap"), Dimension.LENGTH),
    **dict.fromkeys(("weight", "weight_sum", "dead", "live", "shear", "force", "top_force"), Dimension.FORCE),
    **dict.fromkeys(("element_force", "formula_force", "least_force"), Dimension.FORCE),
    **dict.fromkeys(("mass", "mass_sum"), Dimension.MASS),
    "aie": Dimension.ACCELERATION,
}
RATIOS = ("ratio_max", "ratio_avg", "effective_ratio", "drift", "theta", "limit", "utilisation")
COEFFICIENTS = ("eta_b", "eta_k", "eta_above", "eta_below", "d_bi", "eta_c", "beta_ii", "be", "re")
# No story's drift over its height, and no θ, is larger. A column with more is another quantity.
LARGEST_RATIO, LARGEST_THETA = 0.05, 0.5
AREAS = ("area_columns", "area_walls", "area_infill", "area_sum")
ROLES = (*LABELS, *DIMENSIONS, *RATIOS, *COEFFICIENTS, *AREAS, *PARAMETERS)

# The columns that can hold a check's result, the last word first.
RESULTS = {
    "drift": tuple(reversed(DRIFT_STAGES)),
    "second_order": ("theta",),
    "torsion": ("eta_b",),
    "soft_story": ("eta_k", "eta_above", "eta_below"),
    "weak_story": ("eta_c",),
    "joint_gap": ("gap",),
    "equivalent_load": ("force",),
    "floor_acceleration": ("aie",),
    "element_force": ("element_force",),
}
STORY_CHECKS = ("drift", "second_order", "torsion", "soft_story")
