"""The project's values that the input files give or suggest. What they disagree on is left for the engineer."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from postproc.core.messages import Message, Numeral, listed
from postproc.core.text import listing
from postproc.model import HazardReport, SeismicDefinition
from postproc.project.fields import field_at
from postproc.project.filling import Filling

_DEFINED = {"ss": "site.dd2.ss", "s1": "site.dd2.s1", "I": "building.importance", "R": "building.R", "D": "building.D"}


class _Statement(NamedTuple):
    key: str
    source: str
    value: Any


def from_hazard_reports(reports: Sequence[HazardReport]) -> Filling:
    statements = []
    for report in reports:
        statements.append(_Statement("site.soil", report.file, report.soil))
        if report.level in (2, 3):
            level = f"site.dd{report.level}"
            statements += [_Statement(f"{level}.{name}", report.file, getattr(report, name)) for name in ("ss", "s1")]
    return _agreed(statements, "proposal.hazard")


def from_definitions(definitions: Sequence[SeismicDefinition]) -> Filling:
    elastic = [definition for definition in definitions if definition.values.get("R") == 1]
    statements = [_Statement("site.soil", item.name, item.soil) for item in definitions if item.soil]
    for definition in definitions:
        # An elastic spectrum has R = D = I = 1 whatever the building is.
        names = ("ss", "s1") if definition in elastic else _DEFINED
        values = definition.values
        statements += [_Statement(_DEFINED[name], definition.name, values[name]) for name in names if name in values]
    proposed = _agreed(statements, "proposal.definition")
    notes = {"building.R": Message("proposal.elastic", names=listing(item.name for item in elastic))} if elastic else {}
    entries = dict(proposed.entries)
    # A definition does not say which ground-motion level it is: two that differ at all may be two levels or sites.
    if any(key in proposed.notes and key not in entries for key in ("site.soil", "site.dd2.ss", "site.dd2.s1")):
        doubtful = [key for key in entries if key.startswith("site.")]
        entries = {key: value for key, value in entries.items() if key not in doubtful}
        return Filling(entries, notes | {key: note for key, note in proposed.notes.items() if key not in doubtful})
    return Filling(entries, notes | dict(proposed.notes))


def _shown(value: Any) -> Any:
    return Numeral(f"{value:g}") if isinstance(value, float) else value


def _agreed(statements: Sequence[_Statement], source_note: str) -> Filling:
    entries, notes = dict[str, Any](), dict[str, Message]()
    for key in dict.fromkeys(statement.key for statement in statements):
        said = [statement for statement in statements if statement.key == key]
        field, value = field_at(key), said[0].value
        if any(statement.value != value for statement in said):
            values = listed(Message("place.prefix", place=one.source, text=_shown(one.value)) for one in said)
            notes[key] = Message("proposal.disagree", values=values)
        elif field and field.admits(value):
            entries |= dict.fromkeys(field.entry_keys, value)
            notes[key] = Message(source_note, names=listing(statement.source for statement in said))
    return Filling(entries, notes)
