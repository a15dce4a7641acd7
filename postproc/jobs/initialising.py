"""`init`: a project file, filled in as far as the input files allow."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from postproc.codes.elements import ELEMENT_TYPES
from postproc.codes.tbec2018.systems import SYSTEMS
from postproc.core.errors import InputError
from postproc.core.files import write_outputs
from postproc.core.messages import DEFAULT_LANGUAGE, Message
from postproc.core.text import listing
from postproc.core.tracing import Origin
from postproc.importers.inputs import Progress
from postproc.jobs.loading import PathName, Paths, load
from postproc.model import StoryModel
from postproc.project.entries import flatten, nest
from postproc.project.fields import TOML_ONLY, Group, describe
from postproc.project.filling import Filling
from postproc.project.proposals import from_definitions, from_hazard_reports
from postproc.project.schema import FORMAT, Project
from postproc.project.toml_writing import write_toml
from postproc.study.cases.recognition import recognise_cases
from postproc.study.roles import declaring, proposals, with_roles

_BLANK = Filling({"format": FORMAT})
_CODE_IN_FORCE = "TBEC-2018"
_MOST_CANDIDATES = 60
_UNIT_KEYS = ("units.force", "units.length")
# By edition: each usual key, and those that can stand for it.
_SHARED: dict[str, tuple[str, ...]] = dict.fromkeys(("site.soil", "building.method", "building.importance"), ())
_USUAL = {
    "TBEC-2018": _SHARED
    | {f"site.dd{level}.{name}": (f"site.dd{level}.sds.",) for level in (2, 3) for name in ("ss", "s1")}
    | {"building.material": (), "building.infill": (), "building.system": ()},
    "TBEC-2007": _SHARED | {"site.zone": (), "building.R": ()},
}


@cache
def field_groups() -> tuple[Group, ...]:
    """The project's fields, with the choices that belong to the code."""
    return describe(
        {
            "building.system": {code: system.message for code, system in SYSTEMS.items()},
            "elements.type": {key: kind.message for key, kind in ELEMENT_TYPES.items()},
        }
    )


@dataclass(frozen=True)
class Draft:
    """A project file that is still to be completed."""

    filling: Filling = _BLANK
    # Sections of an earlier project file that only TOML can hold.
    rest: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, project: Project) -> "Draft":
        """What a project states, without its defaults."""
        stated = project.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
        rest = {name: stated.pop(name) for name in TOML_ONLY if name in stated}
        return cls(Filling(flatten(stated)), rest)

    def to_dict(self) -> dict[str, Any]:
        """The values, in the shape that `check` takes as its project."""
        return nest(self.filling.entries) | dict(self.rest)

    def blanks(self) -> list[str]:
        """The keys that nearly every project needs and this one still lacks."""
        given = [f"{key}." for key in self.filling.entries]
        usual = _USUAL.get(self.filling.entries.get("code", ""), {}) | {
            key: () for key in _UNIT_KEYS if key in self.filling.notes
        }
        return [key for key, others in usual.items() if not any(one.startswith((f"{key}.", *others)) for one in given)]

    def toml(self, language: str = DEFAULT_LANGUAGE) -> str:
        return write_toml(field_groups(), self.filling, language, self.rest)

    def form(self, language: str = DEFAULT_LANGUAGE) -> bytes:
        """The Excel form."""
        from postproc.project.form_writing import write_form

        return write_form(field_groups(), self.filling, language)

    def write(self, path: PathName, language: str = DEFAULT_LANGUAGE) -> None:
        """Writes TOML or the form, by the file's ending. A file that exists is never replaced."""
        target = Path(path)
        check_target(target)
        content = self.form(language) if target.suffix.lower() == ".xlsx" else self.toml(language).encode()
        write_outputs({target: content})


def check_target(target: Path) -> None:
    if target.suffix.lower() not in (".toml", ".xlsx"):
        raise InputError(Message("error.project_suffix"), Origin(target.name))
    if target.exists():
        raise InputError(Message("error.project_exists"), Origin(str(target)))


def init(inputs: Paths, *, progress: Progress | None = None) -> Draft:
    """Drafts a project file from exports and AFAD reports. A project file among them keeps its values."""
    loaded = load(inputs, progress=progress)
    if not (loaded.inputs.hazards or loaded.has_project):
        loaded.require_tables()
    edition = Filling({"format": FORMAT, "code": _CODE_IN_FORCE}, {"code": Message("proposal.code")})
    draft = Draft.of(loaded.project) if loaded.has_project else Draft(edition)
    filling = draft.filling.over(_cases(loaded.model, loaded.project)).over(_units(loaded.model))
    if filling.entries["code"] == _CODE_IN_FORCE:
        filling = filling.over(from_hazard_reports(loaded.inputs.hazards))
        filling = filling.over(from_definitions(loaded.model.definitions))
    # They are only proposed: a count that is wrong would take a story out of the checks.
    roles = {
        f"building.{one.key}": Message("proposal.role", count=one.count, evidence=one.evidence)
        for one in proposals(loaded.model, loaded.project)
    }
    return replace(draft, filling=replace(filling, notes={**roles, **filling.notes}))


def _units(model: StoryModel) -> Filling:
    needed = any(problem.code == "units_missing" for problem in model.problems)
    return Filling(notes=dict.fromkeys(_UNIT_KEYS if needed else (), Message("proposal.units")))


def _cases(model: StoryModel, project: Project) -> Filling:
    """A remark only. Names in the file would freeze the choice, and a later revision's cases must count too."""
    if all(response.declared for response in model.responses):
        return Filling()  # a story table states its own directions and kinds
    with suppress(InputError):
        model = with_roles(model, declaring(project, proposals(model, project))) if model.stories else model
    recognition = recognise_cases(model, project)
    names = listing(recognition.candidates or [response.case for response in model.responses], _MOST_CANDIDATES)
    return Filling(
        notes={"cases": Message("proposal.candidates" if recognition.problem else "proposal.recognised", names=names)}
    )
