"""The units of a file whose tables have no unit row: CurrUnits, or those listed under Database Format Types."""

import math
from collections.abc import Mapping, Sequence

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import squeeze
from postproc.core.units import Dimension, UnitSystem, unit_factor
from postproc.importers.table import Table

# SAP2000's format type of each field.
_FIELDS = {
    "Coordinates": "XorR X Y Z GlobalX GlobalY GlobalZ CenterX CenterY CenterZ DiaphragmZ",
    "Translational Displ": "U1 U2 U3 Translation",
    "Rotational Displ": "R1 R2 R3",
    "Force": "F1 F2 F3 FX FY FZ GlobalFX GlobalFY GlobalFZ P V2 V3",
    "Moment": "M1 M2 M3 MX MY MZ GlobalMX GlobalMY GlobalMZ T",
    "Length": "t2 t3 tf tw Thickness BendThick",
    "Absolute Distance": "Station",
    "Angles": "Angle AngleA AngleB AngleC",
    "Period": "Period",
}
_FORMATS = {field: name for name, fields in _FIELDS.items() for field in fields.split()}
# In these tables the same fields hold other quantities.
_INSTEAD = {
    "joint_masses": {"Translational Displ": "Mass", "Rotational Displ": "Rotational Inertia"},
    "joint_accelerations": {"Translational Displ": "Acceleration-Trans"},
    "relative_accelerations": {"Translational Displ": "Acceleration-Trans"},
    "restraints": {"Translational Displ": "", "Rotational Displ": ""},
}
# These are never converted, so they must be in the usual unit.
_FIXED = {"Rotational Displ": ("rad", "radians"), "Angles": ("deg", "degrees"), "Period": ("s", "sec")}


def assign_units(tables: Sequence[Table], formats: Sequence[Mapping[str, str]]) -> None:
    """Gives one file's tables their units. `formats` are the records of its Database Format Types."""
    system = _current_units(tables)
    listed: dict[str, str] = {}
    if any(squeeze(record.get("UnitsCurr", "")) in ("no", "false") for record in formats):
        listed = {squeeze(record.get("FormatType", "")): record["Units"] for record in formats if record.get("Units")}
        if system and not _bear_out(list(listed.values()), system):
            system = None
    for table in tables:
        table.unit_system = system
        if listed:
            table.units |= _listed_units(table, listed)


def _current_units(tables: Sequence[Table]) -> UnitSystem | None:
    for table in tables:
        if table.layout.kind == "program" and len(table) and (text := table.texts("units")[0]):
            force, length, *_ = [*text.split(","), ""]
            system = UnitSystem(unit_factor(force, Dimension.FORCE), unit_factor(length, Dimension.LENGTH))
            if system.force is None or system.length is None:
                raise InputError(Message("error.unknown_unit", unit=text, column="CurrUnits"), table.origin(0))
            return system
    return None


def _bear_out(units: Sequence[str], system: UnitSystem) -> bool:
    """Whether the listed units are the current ones after all, lengths and forces among them."""
    factors = [(kind, factor) for unit in units for kind in Dimension if (factor := unit_factor(unit, kind))]
    are_listed = {Dimension.LENGTH, Dimension.FORCE} <= {kind for kind, _ in factors}
    return are_listed and all(math.isclose(factor, system.factor(kind) or 0) for kind, factor in factors)


def _listed_units(table: Table, listed: Mapping[str, str]) -> dict[str, str]:
    units = {}
    for column, header in table.headers.items():
        name = _FORMATS.get(header, "")
        name = _INSTEAD.get(table.layout.kind, {}).get(name, name)
        if name and (unit := listed.get(squeeze(name))):
            if name in _FIXED and squeeze(unit) not in _FIXED[name]:
                raise InputError(Message("error.unknown_unit", unit=unit, column=header), table.origin())
            units[column] = unit
    return units
