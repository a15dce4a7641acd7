"""Assembled joint masses, and their sums by floor."""

from dataclasses import field

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import exported
from postproc.core.units import Dimension
from postproc.model import Floats
from postproc.normalisers.fields import gather
from postproc.normalisers.lines import sum_by_level
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sap2000.structure import Structure, is_checksum
from postproc.normalisers.shapes import FREEDOMS
from postproc.normalisers.source import Flags, Source, is_yes

# How much of the total may be unaccounted for. Printed tables round each joint's mass to three decimals.
_CHECKSUM_TOLERANCE = 0.002
_TRACE = 0.2  # of the heaviest joint


@frozen(eq=False)
class JointMasses:
    """Each joint's mass by freedom, for each mass source. It is empty without the whole table."""

    by_source: dict[str, dict[str, Floats]] = field(default_factory=dict)
    # What the stories weigh: the earthquake's source and, in the basements, the source that holds them.
    lateral: Floats | None = None
    modal_sources: dict[str, str] = field(default_factory=dict)

    def of_modal_case(self, name: str) -> list[dict[str, Floats]]:
        """The masses that it is defined on, else all that it may have run on."""
        defined = self.by_source.get(self.modal_sources.get(name, "?"))
        return [defined] if defined else list(self.by_source.values())


def read_masses(source: Source, structure: Structure, modal_case: str) -> JointMasses:
    if not (rows := source["joint_masses"]):
        return JointMasses()
    cases = source["case_definitions"]
    modal_sources = dict(zip(cases.texts("name"), cases.texts("source"), strict=True))
    names = [name for name in rows.distinct("source") if name]
    if len(names) < 2:
        by_source = {"": _masses(source, structure, np.ones(len(rows), np.bool_))}
        chosen = ""
    else:
        by_source = {name: _masses(source, structure, rows.where("source", name.__eq__)) for name in names}
        chosen = _seismic_source(source, names, modal_sources.get(modal_case))
    if not by_source[chosen]:
        return JointMasses()
    by_source = {name: masses for name, masses in by_source.items() if masses}
    lateral = {name: np.maximum(masses["ux"], masses["uy"]) for name, masses in by_source.items()}
    total = lateral[chosen]
    if total.any():
        # An upper part's source holds nothing of the basements, or only its own columns' feet.
        lowest = structure.z[total > _TRACE * total.max()].min()
        total = np.where(structure.z < lowest - structure.tolerance, np.max(list(lateral.values()), axis=0), total)
    return JointMasses(by_source, total, modal_sources)


def _masses(source: Source, structure: Structure, chosen: Flags) -> dict[str, Floats]:
    rows = source["joint_masses"]
    places = np.where(chosen, structure.joints(rows), -1)
    masses = {}
    for column, dimension in FREEDOMS.items():
        values = rows.required(column, dimension, places >= 0) if column in rows else np.zeros(len(rows))
        masses[column] = np.nan_to_num(gather(rows, column, values, places, len(structure)).values[0])
    along_x, total = rows.numbers("ux", Dimension.MASS), float(masses["ux"].sum())
    stray = np.where(chosen & (places < 0) & ~rows.where("joint", is_checksum), np.nan_to_num(along_x), 0.0)
    if stray.sum() > _CHECKSUM_TOLERANCE * total:
        index = int(stray.argmax())
        raise InputError(Message("error.joint_unplaced", joint=rows.texts("joint")[index]), rows.origin(index))
    checksums = np.flatnonzero(chosen & rows.where("joint", lambda name: name.lower() == "sumaccelux")).tolist()
    # Without its total, only a row for every joint of a member shows that the table is whole.
    expected = structure.edges.ravel() if len(structure.edges) else np.arange(len(structure))
    raised = ~structure.supported & (structure.z > structure.z.min() + structure.tolerance)
    lacking = np.setdiff1d(expected[raised[expected]], places).tolist()
    if lacking and not checksums:
        source.warn(Message("warning.masses_incomplete", joints=listing(structure.names[joint] for joint in lacking)))
        return {}
    for index in checksums:
        if abs(along_x[index] - total) > _CHECKSUM_TOLERANCE * total:
            reason = Message("error.mass_checksum", found=total, stated=float(along_x[index]))
            raise InputError(reason, rows.origin(index))
    return masses


def _seismic_source(source: Source, names: list[str], of_modal_case: str | None) -> str:
    """That of the modal case, else the default one."""
    if of_modal_case in names:
        return str(of_modal_case)
    definitions = source["mass_sources"]
    pairs = zip(definitions.texts("source"), definitions.texts("default"), strict=True)
    default = next((name for name, flag in pairs if is_yes(flag) and name in names), None)
    if default is None:
        origin = source["joint_masses"].origin()
        raise InputError(Message("error.several_mass_sources", sources=listing(names)), origin)
    source.warn(Message("warning.default_mass_source", name=default))
    return default


def story_masses(source: Source, plan: Plan, masses: JointMasses) -> list[float | None]:
    """Each joint's mass goes to the nearest floor. What goes to the base is dropped."""
    if masses.lateral is None:
        return [None] * len(plan.floors)
    totals = sum_by_level(masses.lateral, np.where(plan.block.joints, plan.mass_level, -1), len(plan.floors))[1:]
    if not totals.any():
        source.warn(Message("warning.no_mass"))
        return [None] * len(plan.floors)
    origin = source["joint_masses"].origin()
    # A floor always has mass, so one without any has lost its rows.
    return [exported(total, origin) if total else None for total in totals.tolist()]
