"""Which results stand for the static, spectrum, history and drift cases of each direction."""

from collections.abc import Iterable
from dataclasses import replace

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.model import DIRECTIONS, Direction, Kind, Profile, Response, StoryModel, across, holds_any
from postproc.project.schema import Project
from postproc.project.validation import ProjectError
from postproc.study.cases.lower import is_lower, loaded_stories
from postproc.study.cases.recognition import Recognition, is_ignored, recognise_cases

ROLES = ("static", "spectrum", "history", "drift")
_KINDS = {
    "static": (Kind.STATIC, Kind.ENVELOPE, Kind.UNKNOWN),
    "spectrum": (Kind.SPECTRUM, Kind.ENVELOPE, Kind.UNKNOWN),
    "history": (Kind.HISTORY, Kind.ENVELOPE, Kind.UNKNOWN),
    "drift": (Kind.STATIC, Kind.SPECTRUM, Kind.ENVELOPE, Kind.UNKNOWN),
}
_KIND_OF_ROLE = {"static": Kind.STATIC, "spectrum": Kind.SPECTRUM, "history": Kind.HISTORY}
_ROLE_OF_METHOD = {"equivalent": "static", "modal": "spectrum"}
# A case whose response across is this many times that along belongs to the other direction.
_SHEAR_ACROSS, _MOTION_ACROSS = 2, 3
_NO_LOAD = 1e-6  # kN


@frozen
class Selection:
    static: tuple[Response, ...] = ()
    spectrum: tuple[Response, ...] = ()
    history: tuple[Response, ...] = ()
    drift: tuple[Response, ...] = ()
    # Those that load the basements alone, named or not.
    lower: tuple[Response, ...] = ()
    # Earthquake cases that the project neither names nor ignores.
    unnamed: tuple[Response, ...] = ()

    def labels(self, role: str) -> list[str]:
        return [response.label for response in getattr(self, role) if response.label]


def select_cases(model: StoryModel, project: Project) -> dict[Direction, Selection]:
    """Of a model whose stories have their roles."""
    if not project.cases.named and all(response.declared for response in model.responses):
        return {direction: _declared(model, project, direction) for direction in DIRECTIONS}
    recognition = recognise_cases(model, project)
    if recognition.problem and not project.cases.named:
        for one in model.responses:
            reading = recognition.readings.get((one.case, one.step))
            if one.case in recognition.candidates and reading and one.direction in reading.directions:
                _refuse_undeclared_basements(one, model, project)
        raise recognition.problem
    return {direction: _Chooser(model, project, recognition, direction).selection() for direction in DIRECTIONS}


def _refuse_undeclared_basements(response: Response, model: StoryModel, project: Project) -> None:
    if (count := loaded_stories(response, model) or 0) > model.buried:
        reason = Message("project_error.lower_case", name=response.case, count=count - project.building.foundation)
        raise ProjectError({"building.basements": reason}, project.path)


def _declared(model: StoryModel, project: Project, direction: Direction) -> Selection:
    """A story table holds seismic cases only, and the project's method tells the kind of those that state none."""
    unstated = _KIND_OF_ROLE.get(_ROLE_OF_METHOD.get(project.building.method or "", ""), Kind.UNKNOWN)
    held = (one for one in model.responses if one.direction == direction and not is_ignored(model, project, one.case))
    responses = [_as_kind(one, unstated) for one in held]
    lower = tuple(one for one in responses if is_lower(one, model))
    responses = [one for one in responses if one not in lower]
    by_role = {role: tuple(one for one in responses if one.kind is kind) for role, kind in _KIND_OF_ROLE.items()}
    return Selection(**by_role, lower=lower)


def _as_kind(response: Response, kind: Kind) -> Response:
    """A combination that holds a spectrum case has Max and Min rows; in that case's place it is tested like one."""
    stands_in = response.kind is Kind.ENVELOPE and kind is Kind.SPECTRUM
    return replace(response, kind=kind) if stands_in or response.kind is Kind.UNKNOWN else response


def _peak(profile: Profile) -> float | None:
    return max((value for value in profile if value is not None), default=None)


def _load(response: Response) -> float | None:
    return response.base_shear if response.base_shear is not None else _peak(response.shear)


class _Chooser:
    def __init__(self, model: StoryModel, project: Project, recognition: Recognition, direction: Direction) -> None:
        self.model, self.project, self.direction = model, project, direction
        self.readings = recognition.readings
        self.named = (project.cases if project.cases.named else recognition.cases).of(direction)
        self.responses = {(one.case, one.step, one.direction): one for one in model.responses}

    def selection(self) -> Selection:
        named = {role: list(self._role(role)) for role in ROLES}
        listed = {(one.case, one.step): one for responses in named.values() for one in responses}
        others = [
            response
            for (case, step), reading in self.readings.items()
            if self.direction in reading.directions and not reading.rejected and (case, step) not in listed
            if (response := self.responses.get((case, step, self.direction)))
            if not is_ignored(self.model, self.project, case)
        ]
        lower = [one for one in (*listed.values(), *others) if is_lower(one, self.model)]
        for one in listed.values():
            if one not in lower and not one.declared:
                _refuse_undeclared_basements(one, self.model, self.project)
        return Selection(
            **{role: tuple(one for one in responses if one not in lower) for role, responses in named.items()},
            lower=tuple(lower),
            unnamed=tuple(one for one in others if one not in lower and not loaded_stories(one, self.model)),
        )

    def _fault(self, role: str, reason: Message) -> ProjectError:
        return ProjectError({f"cases.{self.direction.lower()}.{role}": reason}, self.project.path)

    def _role(self, role: str) -> Iterable[Response]:
        held, chosen = list(dict.fromkeys((case, step) for case, step, _ in self.responses)), set()
        for name in getattr(self.named, role):
            cases = self._cases_called(name, role)
            runs = [run for run in held if run[0] in cases]
            # One case may hold X and Y steps, and stands for those of this direction.
            chosen.update([run for run in runs if not self._is_across(*run)] or runs)
        # In the model's order, so that the order of the list cannot decide between cases that tie.
        for name, step in (run for run in held if run in chosen):
            yield _as_kind(self._along(name, step, role), self._unstated_kind(name, role))

    def _is_across(self, name: str, step: str) -> bool:
        along, other = (self.responses.get((name, step, way)) for way in (self.direction, across(self.direction)))
        return along is None or (other is not None and _acts_across(along, other))

    def _unstated_kind(self, name: str, role: str) -> Kind:
        if role == "drift":
            stated = (other for other in _KIND_OF_ROLE if name in getattr(self.named, other))
            role = next(stated, _ROLE_OF_METHOD.get(self.project.building.method or "", ""))
        return _KIND_OF_ROLE.get(role, Kind.UNKNOWN)

    def _cases_called(self, name: str, role: str) -> list[str]:
        held = list(dict.fromkeys(case for case, _, _ in self.responses))
        families = {case: self.model.cases[case].family for case in held if case in self.model.cases}
        found = (
            [case for case in held if case == name]
            or [case for case in held if fold(case) == fold(name)]
            or [case for case, family in families.items() if family and fold(family) == fold(name)]
        )
        loads_another_block = self.model.block and any(fold(case) == fold(name) for case in self.model.cases)
        if not found and not loads_another_block:
            raise self._fault(
                role, Message("error.case_not_held", name=name, held=listing(filter(None, held), 30) or "—")
            )
        return found

    def _along(self, name: str, step: str, role: str) -> Response:
        along, other = (self.responses.get((name, step, way)) for way in (self.direction, across(self.direction)))
        loads = [_load(one) for one in (along, other) if one]
        if role != "history" and all(load is not None and load < _NO_LOAD for load in loads):
            raise self._fault(role, Message("error.case_without_load", name=name))
        if along is None or self._is_across(name, step):
            raise self._fault(role, Message("error.case_other_direction", name=name, direction=across(self.direction)))
        if along.kind not in _KINDS[role]:
            raise self._fault(role, Message("error.case_kind", name=name, kind=Message(f"kind.{along.kind.value}")))
        return along


def _acts_across(along: Response, other: Response) -> bool:
    load, cross_load = _load(along), _load(other)
    if load is not None and cross_load is not None:
        return cross_load > _SHEAR_ACROSS * load
    for quantity in ("displacement", "drift_max", "acceleration"):
        ours, theirs = getattr(along, quantity), getattr(other, quantity)
        if holds_any(ours) and holds_any(theirs):
            return (_peak(theirs) or 0) > _MOTION_ACROSS * (_peak(ours) or 0)
    return False
