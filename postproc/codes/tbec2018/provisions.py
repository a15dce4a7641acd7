"""Where each check, and each of its steps, stands in TBEC-2018."""

from collections.abc import Mapping
from types import MappingProxyType

from postproc.codes.rules import Provision
from postproc.codes.working import Clause, equation, table
from postproc.core.messages import Message

PROVISIONS = MappingProxyType(
    {
        "system": Provision(table("4.1"), Message("formula.system")),
        "method": Provision(table("4.4"), Message("formula.method_2018")),
        "equivalent_load": Provision("4.7", Message("formula.equivalent_load_2018")),
        "modal_mass": Provision("4.8.1.2", Message("formula.modal_mass")),
        "modal_scaling": Provision("4.8.4", Message("formula.modal_scaling")),
        "drift": Provision("4.9.1", Message("formula.drift_2018")),
        "second_order": Provision("4.9.2", Message("formula.second_order_2018")),
        "torsion": Provision(table("3.6"), Message("formula.torsion")),
        "soft_story": Provision(table("3.6"), Message("formula.soft_story")),
        "basement": Provision("3.3.1.1", Message("formula.basement")),
        "overturning": Provision("4.3.2.4, 4.3.4", Message("formula.overturning")),
        "weak_story": Provision(table("3.6"), Message("formula.weak_story")),
        "joint_gap": Provision("4.9.3", Message("formula.joint_gap")),
        "stiffness": Provision(table("4.2"), Message("formula.stiffness")),
        "mass_source": Provision("4.5.9.2", Message("formula.mass_source")),
        "floor_acceleration": Provision("6.2.2", Message("formula.floor_acceleration")),
        "element_force": Provision("6.2.1", Message("formula.element_force_2018")),
    }
)

STEP_CLAUSES: Mapping[str, Clause] = MappingProxyType(
    dict.fromkeys(("total_weight", "spectral_shear", "minimum_shear", "vte"), equation("4.19"))
    | dict.fromkeys(("gamma_e", "beta_te", "vt"), equation("4.31"))
    | dict.fromkeys(("sar", "sar_uncapped"), equation("4.8"))
    | {"sae": equation("2.2"), "ra": equation("4.1"), "top_force": equation("4.22"), "beta_ii": equation("4.37")}
    | {"moment_sum": equation("4.23"), "hn": "3.3.1", "tp": "4.7.3", "design_period": "4.7.3.2", "vd": "4.9.1.1"}
)
