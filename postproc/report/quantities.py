"""How each quantity is shown: its unit and its digits. Labels and symbols are in the catalogue, under the same keys."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from postproc.core.messages import Message, Numeral, has_message


class Shown(NamedTuple):
    unit: str = ""
    digits: int | None = None  # None for text
    scale: float = 1


_UNITS_AND_DIGITS = {
    Shown("", 0): "bks dts_number bys zone story_count foundation appendages basements mode level",
    Shown(
        "", 2
    ): "importance r d kappa ch gamma_e be re a0 utilisation r_row r_allowed wall_factor modifier table_modifier",
    Shown("", 3): "ss s1 fs f1 sds sd1 ss_dd3 s1_dd3 fs_dd3 f1_dd3 sds_dd3 sd1_dd3 r_over_i ra scale shortfall alpha_h "
    "base_limit beta_te beta_ii modal_factor static_factor eta_bi eta_ki eta_above eta_below dbi "
    "period_ratio eta_ci wall_share largest_wall least_edge omega r_factor alpha stiffness_ratio",
    Shown("", 4): "ct lambda shear_share theta mass_ratio mass_sum",
    Shown("", 5): "drift_value with_full_beta with_relief",
    Shown("", 6): "drift_ratio",
    Shown("s", 3): "ta tb tl ta_dd3 tb_dd3 ta_2007 tb_2007 tp tpa period period_cap design_period tp_all tp_upper",
    Shown("g", 4): "sae sar sar_uncapped sae_dd2 sae_dd3",
    Shown("m", 2): "height elevation hn z lever joint_height",
    Shown("m²", 2): "at column_area wall_area infill_area shear_area area_above",
    Shown("mm", 3, 1000): "drift_max drift_avg lower_drift floor_shift",
    Shown("mm", 2, 1000): "effective_drift displacement own_shift neighbour_shift computed_gap least_gap required_gap",
    Shown("t", 2): "mass",
    Shown("kg", 1): "element_mass",
    Shown(
        "kN", 1
    ): "weight all_weight weight_above total_weight shear code_shear case_shear spectral_shear minimum_shear vte vd vs "
    "vt vr axial tall_shear top_force story_force applied_force modal_shear coupled_shear",
    Shown("kN·m", 0): "moment moment_sum mo mdev mdev_sum m2 m3 pier_moment",
    Shown("m/s²", 3): "aie equivalent modal history reduced_acceleration peak_acceleration",
    Shown("N", 1): "element_force computed_force minimum_force vertical_force element_weight",
}
_SHOWN = {key: shown for shown, keys in _UNITS_AND_DIGITS.items() for key in keys.split()}


def shown(key: str) -> Shown:
    return _SHOWN.get(key, Shown())


def _with_unit(text: Any, key: str, template: str) -> Any:
    return Message(template, text=text, unit=shown(key).unit) if shown(key).unit else text


def label(key: str) -> Any:
    return _with_unit(Message(f"quantity.{key}"), key, "term.with_unit")


def symbol(key: str) -> Message | None:
    return Message(f"symbol.{key}") if has_message(f"symbol.{key}") else None


def axis(key: str) -> Any:
    return _with_unit(symbol(key), key, "term.with_unit")


def header(key: str) -> Any:
    """For a table's column: the symbol where there is one."""
    return _with_unit(symbol(key) or Message(f"quantity.{key}"), key, "term.above_unit")


def as_text(key: str, value: float, limit: float | None = None, exceeded: bool = False) -> Numeral:
    """A value as the workbook prints it."""
    digits, scale = shown(key).digits or 0, shown(key).scale
    text = f"{float(value) * scale:.{digits}f}"
    if exceeded and limit is not None and text == f"{float(limit) * scale:.{digits}f}":
        return Numeral(f"{'>' if value > limit else '<'}{text}")
    return Numeral(text)


# The quantity that a check's value is, and that its rows' values are, by check id.
ROW_KEYS = {
    "drift": "drift_value",
    "second_order": "theta",
    "torsion": "eta_bi",
    "soft_story": "eta_ki",
    "equivalent_load": "story_force",
    "floor_acceleration": "aie",
    "element_force": "element_force",
    "weak_story": "eta_ci",
    "joint_gap": "required_gap",
}
VALUE_KEYS = ROW_KEYS | {"equivalent_load": "vte", "modal_mass": "mass_sum", "modal_scaling": "beta_te", "method": "hn"}
VALUE_KEYS |= {"basement": "period_ratio", "overturning": "wall_share", "stiffness": "stiffness_ratio"}


def value_text(check_id: str, check: Mapping[str, Any]) -> Numeral:
    """The value of a check of the JSON. One beyond its limit never prints as equal to it."""
    exceeded = (check.get("utilisation") or 0) > 1 + 1e-9
    return as_text(VALUE_KEYS.get(check_id, ""), check["value"], check.get("limit"), exceeded)
