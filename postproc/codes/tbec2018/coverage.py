"""The clauses of chapters 3, 4 and 6 that bear on a calculation report, and how far each is covered."""

from postproc.codes.rules import Coverage

_CLAUSES, _SYSTEMS = "codes.tbec2018.clauses", "codes.tbec2018.systems"

COVERAGE = (
    Coverage("3.1", "importance", "declared", function=f"{_CLAUSES}.bks"),
    Coverage("3.2", "design_class", "checked", function=f"{_CLAUSES}.dts"),
    Coverage("3.3.1.1", "basement_period", "checked", "basement", "checks.basement.check"),
    Coverage("3.3.1.1", "basement_walls", "declared", "basement"),
    Coverage("3.3.2", "height_class", "checked", function=f"{_CLAUSES}.bys"),
    Coverage("3.4, 3.5", "performance", "not_covered"),
    Coverage("3.6", "torsion", "checked", "torsion", "codes.common.eta_bi"),
    Coverage("3.6", "plan_irregularities", "declared"),
    Coverage("3.6.2.3", "weak_story", "checked", "weak_story", f"{_CLAUSES}.weak_story_factor"),
    Coverage("3.6", "soft_story", "checked", "soft_story", "checks.soft_story.check"),
    Coverage("3.6", "discontinuous", "declared"),
    Coverage("3.6.2.2, 3.6.2.4", "irregular_forms", "not_covered"),
    Coverage("4.2", "reduction", "checked", "equivalent_load", f"{_CLAUSES}.r_a"),
    Coverage("4.3.2, 4.3.4.1–4.3.4.3", "system", "checked", "system", f"{_SYSTEMS}.requirements"),
    Coverage(
        "4.3.2.4, 4.3.4.5–4.3.4.7", "overturning", "checked", "overturning", "codes.tbec2018.overturning.wall_verdict"
    ),
    Coverage("4.3.4.4", "flat_slabs", "not_covered"),
    Coverage("4.3.5", "overstrength", "not_covered"),
    Coverage("4.3.6", "two_parts", "not_covered"),
    Coverage("4.4", "combinations", "not_covered"),
    Coverage("4.5.3", "walls", "checked", "overturning", "codes.common.omega"),
    Coverage("4.5.6, 4.5.7", "diaphragms", "not_covered"),
    Coverage("4.5.8", "stiffness", "checked", "stiffness", "checks.stiffness.check"),
    Coverage("4.5.9", "mass_source", "checked", "mass_source", "checks.mass_source.check"),
    Coverage("4.5.10, 4.7.4", "eccentricity", "checked", "torsion", "study.cases.eccentricity.Eccentricity"),
    Coverage("4.6", "method", "checked", "method", "checks.method.check"),
    Coverage("4.7.1–4.7.3", "equivalent_load", "checked", "equivalent_load", "codes.common.story_force"),
    Coverage("4.7.5, 4.8.5", "basement_loads", "checked", "basement", f"{_CLAUSES}.basement_load"),
    Coverage("4.8.1.2", "modal_mass", "checked", "modal_mass", "checks.modal_mass.check"),
    Coverage("4.8.3", "modal_history", "not_covered"),
    Coverage("4.8.4", "modal_scaling", "checked", "modal_scaling", "codes.common.beta_te"),
    Coverage("4.9.1", "drift", "checked", "drift", "checks.drift.check"),
    Coverage("4.9.2", "second_order", "checked", "second_order", "codes.common.theta"),
    Coverage("4.9.3", "joint_gap", "checked", "joint_gap", f"{_CLAUSES}.joint_gap"),
    Coverage("4.10", "design_forces", "not_covered"),
    Coverage("6.2.1, 6.2.4, 6.2.5", "element_force", "checked", "element_force", f"{_CLAUSES}.f_ie"),
    Coverage("6.2.2", "floor_acceleration", "checked", "floor_acceleration", f"{_CLAUSES}.a_ie"),
    Coverage("6.3", "element_displacements", "not_covered"),
)
