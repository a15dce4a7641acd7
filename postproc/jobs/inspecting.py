"""`inspect`: what the files hold, which checks that allows, and what else to export."""

from pathlib import Path
from typing import Any

from postproc.assessment.readiness import obstacles
from postproc.core.errors import InputError
from postproc.core.files import write_outputs
from postproc.core.messages import Message
from postproc.importers.inputs import Progress
from postproc.jobs.loading import Loaded, PathName, Paths, ProjectSource, load
from postproc.jobs.outcome import as_json, check_targets
from postproc.model import DIRECTIONS, Direction, Kind, StoryModel
from postproc.report.data import FORMAT, case_data, proposal_data, story_data, warning_data
from postproc.study.cases.listing import case_uses
from postproc.study.cases.selection import ROLES, Selection, select_cases
from postproc.study.roles import proposals, with_roles


class Inspection:
    """What some files hold. It has no verdict."""

    def __init__(self, loaded: Loaded) -> None:
        self._loaded, self._problems = loaded, list(loaded.model.problems)
        self._model = loaded.model
        try:
            self._model = with_roles(loaded.model, loaded.project) if loaded.model.stories else loaded.model
            self._cases = self._possible = select_cases(self._model, loaded.project)
        except InputError as problem:
            self._problems.append(problem)
            self._cases = dict.fromkeys(DIRECTIONS, Selection())
            self._possible = self._cases
            if problem.code != "no_seismic_case":  # the user may yet choose any of them
                self._possible = {way: _every_case(loaded.model, way) for way in DIRECTIONS}
        if not any(selection.static or selection.spectrum for selection in self._possible.values()):
            self._possible = {way: _every_case(loaded.model, way, declared_only=True) for way in DIRECTIONS}

    @property
    def model(self) -> StoryModel:
        """For the page's drawings. Its type is no part of the public interface."""
        return self._model

    def to_dict(self, language: str | None = None) -> dict[str, Any]:
        """The JSON's content. Without a language, messages are in the project's."""
        language, model, inputs = language or self._loaded.language, self._model, self._loaded.inputs
        unitless = any(problem.code == "units_missing" for problem in self._problems)
        blank = dict.fromkeys(("height", "weight", "elevation")) if unitless else {}
        return {
            "format": FORMAT,
            "program": model.program,
            "stories": [story_data(story) | blank for story in model.stories],
            "blocks": [
                {"name": one.block, "stories": [story_data(story) | blank for story in one.stories]}
                for one in model.blocks
            ],
            "proposals": proposal_data(proposals(model, self._loaded.project), language),
            "lateral_cases": case_data(case_uses(model, self._loaded.project, self._cases), language),
            "story_source": model.story_source.text(language) if model.story_source else None,
            "periods": [float(mode.period) for mode in model.modes],
            "tables": [
                {"title": one.title, "file": one.file, "sheet": one.sheet, "rows": one.rows} for one in model.tables
            ],
            "hazard_reports": [
                {"file": one.file, "level": f"DD-{one.level}", "soil": one.soil, "ss": one.ss, "s1": one.s1}
                for one in inputs.hazards
            ],
            "load_cases": [{"name": case.name, "kind": case.kind.value} for case in model.cases.values()],
            "cases": {way.lower(): {role: self._cases[way].labels(role) for role in ROLES} for way in DIRECTIONS},
            "governing_joints": self._joints(),
            "readiness": [
                {"id": check_id, "possible": not lacks, "needs": [lack.text(language) for lack in lacks]}
                for check_id, lacks in self._obstacles().items()
            ],
            "problems": [{"code": one.code, "message": one.text(language)} for one in self._problems],
            "warnings": warning_data((*inputs.warnings, *model.warnings), language),
        }

    def _obstacles(self) -> dict[str, list[Message]]:
        model = self._model
        found = obstacles(model, self._possible)
        # Without stories no result could be placed, so it is unknown what else the files lack.
        return {key: [model.problems[0].reason] for key in found} if model.problems and not model.stories else found

    def _joints(self) -> list[dict[str, Any]]:
        """The column line with each story's largest drift, where drifts come from joints."""
        found = []
        for direction, selection in self._cases.items():
            responses = [one for one in selection.static or selection.spectrum if one.joints]
            for index, story in enumerate(self._loaded.model.stories if responses else ()):
                columns = [one.governing_column(story.level, story.height) for one in responses]
                drifts = [column.ratio if column else 0.0 for column in columns]
                worst = responses[drifts.index(max(drifts))]
                found.append(
                    {"direction": direction, "level": story.level, "case": worst.label, "joint": worst.joints[index]}
                )
        return found

    def write(self, json: PathName, language: str | None = None) -> None:
        check_targets(None, json)
        write_outputs({Path(json): as_json(self.to_dict(language)).encode()}, self._loaded.protected)


def _every_case(model: StoryModel, direction: Direction, declared_only: bool = False) -> Selection:
    held = [one for one in model.responses if one.direction == direction and (one.declared or not declared_only)]
    kinds = ((Kind.STATIC, Kind.UNKNOWN), (Kind.SPECTRUM,), (Kind.HISTORY,))
    return Selection(*(tuple(one for one in held if one.kind in group) for group in kinds))


def inspect(inputs: Paths, project: ProjectSource = None, *, progress: Progress | None = None) -> Inspection:
    """Reads the files without checking them. Raises `InputError` if they hold no table that is known."""
    loaded = load(inputs, project, progress)
    if not loaded.inputs.hazards:
        loaded.require_tables()
    return Inspection(loaded)
