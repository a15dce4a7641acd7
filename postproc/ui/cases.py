"""The form's list of load cases to tick, with what tells one from another."""

from collections.abc import Mapping, Sequence
from typing import Any

from postproc.core.errors import attempt
from postproc.core.frozen import frozen
from postproc.core.text import fold
from postproc.model import DIRECTIONS, Direction, Kind, Response, StoryModel
from postproc.project.entries import flatten, nest
from postproc.project.schema import blank_project
from postproc.study.cases.recognition import Recognition, base_shear, recognise_cases
from postproc.study.cases.shears import case_shear
from postproc.study.geometry import Geometry
from postproc.study.periods import from_modes, rayleigh

IGNORED = "cases.ignore"
_ROLES = ("static", "spectrum", "history")
TICKED_KEYS = (*(f"cases.{way}.{role}" for way in "xy" for role in (*_ROLES, "drift")), IGNORED)
# A table that does not tell a case's kind leaves the user to choose it.
_ROLES_OF_KIND = {Kind.STATIC: ("static",), Kind.SPECTRUM: ("spectrum",), Kind.HISTORY: ("history",), Kind.MODAL: ()}
_OPEN_ROLES = ("static", "spectrum")
_SHORT_LIST = 16  # rows that fit on a screen


@frozen
class CaseRow:
    name: str
    role: str
    directions: tuple[Direction, ...] = ()
    base_shear: float | None = None
    period: float | None = None
    # That it loads the basements alone, or why it is no earthquake case.
    remark: str = ""
    # Whether it seems to be an earthquake case, and whether the files hold it at all.
    likely: bool = False
    held: bool = True


@frozen
class CaseList:
    rows: Sequence[CaseRow]
    # By key, the cases that a run takes where none is ticked. Empty if the files cannot tell.
    recognised: Mapping[str, Sequence[str]]
    families: Mapping[str, str | None]
    block: str = ""  # whose shears and periods the rows give

    def ticks(self, entries: Mapping[str, Any]) -> dict[str, list[str]]:
        """The names under each key, as the list spells them."""
        stated = flatten(nest({key: entries[key] for key in TICKED_KEYS if key in entries}))
        ticks = {key: [case for name in names for case in self._called(name)] for key, names in stated.items()}
        return ticks if ticks.keys() - {IGNORED} else self._recognised_but(ticks.get(IGNORED, [])) | ticks

    def _recognised_but(self, ignored: Sequence[str]) -> dict[str, list[str]]:
        kept = {key: [name for name in names if name not in ignored] for key, names in self.recognised.items()}
        return {key: names for key, names in kept.items() if names}

    def _called(self, name: str) -> list[str]:
        alike = [case for case, family in self.families.items() if fold(name) in (fold(case), fold(family or case))]
        return [name] if name in self.families or not alike else alike

    def shown(self, entries: Mapping[str, Any]) -> list[CaseRow]:
        """Whatever the project names has a row too, so that it can be unticked."""
        rows = {(row.name, row.role): row for row in self.rows}
        for key, names in self.ticks(entries).items():
            role = key.rpartition(".")[2]
            for name in names:
                if (name, role) not in rows and (role in _ROLES or all(name != listed for listed, _ in rows)):
                    role_shown = role if role in _ROLES else _ROLES[0]
                    rows[name, role_shown] = CaseRow(name, role_shown, likely=True, held=name in self.families)
        return list(rows.values())

    def folded(self, entries: Mapping[str, Any]) -> list[CaseRow]:
        """Of a long list, the rows that need no decision: ticked records, and unticked cases that are no earthquake."""
        ticked, rows = {name for names in self.ticks(entries).values() for name in names}, self.shown(entries)
        if not ticked or len(rows) <= _SHORT_LIST:
            return []
        return [row for row in rows if row.held and (row.role == "history" if row.name in ticked else not row.likely)]

    def unfrozen(self, entries: Mapping[str, Any]) -> dict[str, Any]:
        """Ticks that only repeat what was recognised are not kept, so that a revision's new cases are taken too."""
        ticks = {key: set(names) for key, names in self.ticks(entries).items()}
        recognised = self._recognised_but(list(ticks.pop(IGNORED, ())))
        if ticks != {key: set(names) for key, names in recognised.items()}:
            return dict(entries)
        return {key: value for key, value in entries.items() if key == IGNORED or key not in TICKED_KEYS}


def case_list(model: StoryModel) -> CaseList | None:
    """Of a model whose stories have their roles. None for a story table, which states its own directions and kinds."""
    if all(response.declared for response in model.responses):
        return None
    recognition = recognise_cases(model, blank_project())
    chosen = {} if recognition.problem else flatten(recognition.cases.model_dump(), "cases.")
    lateral: dict[str, list[Response]] = {}
    for response in model.responses:
        if response.case and (response.case, response.step) in recognition.readings:
            lateral.setdefault(response.case, []).append(response)
    rows = [row for responses in lateral.values() for row in _rows(model, responses, recognition)]
    rows.sort(key=lambda row: (not row.likely, _ROLES.index(row.role), row.directions))
    families = {response.case: model.case(response).family for response in model.responses}
    return CaseList(rows, {key: names for key, names in chosen.items() if key in TICKED_KEYS}, families, model.block)


def _rows(model: StoryModel, responses: Sequence[Response], recognition: Recognition) -> list[CaseRow]:
    readings = [recognition.readings[one.case, one.step] for one in responses]
    directions = tuple(way for way in DIRECTIONS if any(way in reading.directions for reading in readings))
    strongest = max(responses, key=lambda one: (one.direction in directions, base_shear(one) or 0))
    # A base reaction would be the whole building's, and the lowest story's shear only a part of a shared one's.
    shear = case_shear(strongest, Geometry(model.stories, model)) if model.block else base_shear(strongest)
    lower = any(reading.lower for reading in readings)
    return [
        CaseRow(
            strongest.case,
            role,
            directions,
            None if shear is None else float(shear),
            None if lower else _period(model, strongest, role),
            remark="lower" if lower else readings[0].rejected,
            likely=strongest.case in recognition.candidates,
        )
        for role in _ROLES_OF_KIND.get(strongest.kind, _OPEN_ROLES)
    ]


def _period(model: StoryModel, response: Response, role: str) -> float | None:
    """Rayleigh's for a static case, which shows a model of another stiffness; else the dominant mode's."""
    geometry = Geometry(model.stories, model)
    if role != "static":
        period = from_modes(response.direction, model.modes, by_sway=bool(geometry.first))
    else:
        period = None if response.kind is Kind.ENVELOPE else attempt(rayleigh, response, geometry)
    return float(period.value) if period else None
