"""The form's list of load cases to tick, with what tells one from another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from postproc.codes.common import rayleigh_period
from postproc.core.text import fold
from postproc.model import DIRECTIONS, Direction, Kind, Response, StoryModel
from postproc.project.entries import flatten, nest
from postproc.study.cases.recognition import recognise_cases

IGNORED = "cases.ignore"
_ROLES = ("static", "spectrum", "history")
TICKED_KEYS = (*(f"cases.{way}.{role}" for way in "xy" for role in (*_ROLES, "drift")), IGNORED)
# A table that does not tell a case's kind leaves the user to choose it.
_ROLES_OF_KIND = {Kind.STATIC: ("static",), Kind.SPECTRUM: ("spectrum",), Kind.HISTORY: ("history",), Kind.MODAL: ()}
_OPEN_ROLES = ("static", "spectrum")
_ACROSS = 0.5  # of the stronger direction's load, from which a case counts as acting in the other too
_SHORT_LIST = 16
_NO_LOAD = 1e-3  # of the largest base shear


@dataclass(frozen=True)
class CaseRow:
    name: str
    role: str
    directions: tuple[Direction, ...] = ()
    base_shear: float | None = None
    period: float | None = None
    combination: bool = False
    # Whether it seems to be an earthquake case, and whether the files hold it at all.
    likely: bool = False
    held: bool = True


@dataclass(frozen=True)
class CaseList:
    rows: Sequence[CaseRow]
    # By key, the cases that a run takes where none is ticked. Empty if the files cannot tell.
    recognised: Mapping[str, Sequence[str]]
    families: Mapping[str, str | None]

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
        settled = [
            row for row in rows if (row.role == "history" if row.name in ticked else not row.likely) and row.held
        ]
        return settled if ticked and len(rows) > _SHORT_LIST else []

    def unfrozen(self, entries: Mapping[str, Any]) -> dict[str, Any]:
        """Ticks that only repeat what was recognised are not kept, so that a revision's new cases are taken too."""
        ticks = {key: set(names) for key, names in self.ticks(entries).items()}
        is_recognised = ticks == {key: set(names) for key, names in self.recognised.items()}
        return {key: value for key, value in entries.items() if not (is_recognised and key in TICKED_KEYS)}


def case_list(model: StoryModel) -> CaseList | None:
    """None where there is nothing to choose from: a story table states its own directions and kinds."""
    if all(response.declared for response in model.responses):
        return None
    recognition = recognise_cases(model)
    chosen = {} if recognition.problem else flatten(recognition.cases.model_dump(), "cases.")
    by_case: dict[str, list[Response]] = {}
    for response in model.responses:
        by_case.setdefault(response.case, []).append(response)
    noise = _NO_LOAD * max(_shear(response) or 0 for response in model.responses)
    rows = [
        row
        for name, responses in by_case.items()
        for row in _rows(model, responses, name in recognition.candidates)
        if name and (row.likely or row.base_shear is None or row.base_shear > noise)
    ]
    rows.sort(key=lambda row: (not row.likely, _ROLES.index(row.role), row.directions))
    families = {name: model.cases[name].family if name in model.cases else None for name in by_case}
    return CaseList(rows, {key: names for key, names in chosen.items() if key in TICKED_KEYS}, families)


def _shear(response: Response) -> float | None:
    shear = response.base_shear if response.base_shear is not None else next(iter(response.shear), None)
    return None if shear is None else float(shear)


def _size(response: Response, by_shear: bool) -> float:
    motion = (*response.drift_max, *response.displacement, *response.acceleration)
    return (_shear(response) or 0) if by_shear else sum(float(value or 0) for value in motion)


def _rows(model: StoryModel, responses: Sequence[Response], likely: bool) -> list[CaseRow]:
    by_shear = any(map(_shear, responses))
    strongest = max(responses, key=lambda one: _size(one, by_shear))
    strong = {one.direction for one in responses if _size(one, by_shear) > _ACROSS * _size(strongest, by_shear)}
    name, directions = strongest.case, tuple(way for way in DIRECTIONS if way in strong)
    combination = name in model.cases and model.cases[name].combination
    return [
        CaseRow(name, role, directions, _shear(strongest), _period(model, strongest, role), combination, likely)
        for role in _ROLES_OF_KIND.get(strongest.kind, _OPEN_ROLES)
    ]


def _period(model: StoryModel, response: Response, role: str) -> float | None:
    """Rayleigh's for a static case, which shows a model of another stiffness; else the dominant mode's."""
    if role != "static":
        modes = [mode for mode in model.modes if response.direction in mode.mass_ratio]
        return float(max(modes, key=lambda mode: mode.mass_ratio[response.direction]).period) if modes else None
    masses, shears, drifts = (
        [float(value) for value in values if value is not None]
        for values in ([story.mass for story in model.stories], response.shear, response.drift_avg)
    )
    if not (len(masses) == len(shears) == len(drifts) == len(model.stories)) or response.kind is Kind.ENVELOPE:
        return None
    forces = [shear - above for shear, above in zip(shears, [*shears[1:], 0], strict=True)]
    shifts = [sum(drifts[: index + 1]) for index in range(len(drifts))]
    has_work = sum(force * shift for force, shift in zip(forces, shifts, strict=True)) > 0
    return float(rayleigh_period(masses, forces, shifts)) if has_work else None
