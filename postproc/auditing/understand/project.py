"""The project that a submission is held to: the project file, completed from the submission's own parameters."""

import math
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import field
from typing import Any

from postproc.assessment import Assessment, assess
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.understand.submission import Submission
from postproc.auditing.understand.vocabulary import stated_in
from postproc.codes import EDITIONS
from postproc.codes.rules import WallShares
from postproc.core.errors import InputError, attempt
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.model import DIRECTIONS, HazardReport, StoryModel
from postproc.project.schema import Project
from postproc.project.validation import validate_project

_DIRECTED = {"R": "R", "D": "D", "period": "periods"}
_SITE = ("sds", "sd1", "ss", "s1")
_MIDDLING_SHARE = 0.5  # any will do: the factor for the walls' layout does not depend on it


@frozen
class Given:
    """What the reviewer has besides the submission."""

    project: Project
    has_project: bool
    model: StoryModel | None = None
    hazards: Sequence[HazardReport] = ()
    warnings: Sequence[Message] = ()
    digests: Sequence[str] = ()  # of the input files
    block: int | None = None  # which of the exported blocks the tables are held to
    gap: int | None = None  # see Stories.gaps
    _assessed: list[tuple[Project, Assessment]] = field(default_factory=list, repr=False)

    def assessed(self, project: Project) -> Assessment | None:
        """The full check, which is made once for each project that is tried."""
        if self.model and all(project != tried for tried, _ in self._assessed):
            self._assessed.append((project, assess(self.model, project, self.hazards, self.warnings)))
        found = next((assessment for tried, assessment in self._assessed if tried == project and self.model), None)
        return found.blocks[self.block] if found and self.block is not None else found


@frozen
class HeldProject:
    project: Project
    # The project file's keys that were taken from the submission, with their values.
    borrowed: dict[str, Any]


def keyed(parameters: Sequence[Stated]) -> dict[str, Any]:
    """Stated parameters under the project file's keys. The first statement counts."""
    found: dict[str, Any] = {}
    for one in sorted(parameters, key=lambda one: one.direction is None):
        name, level = one.name.removesuffix("_dd3"), "dd3" if one.name.endswith("_dd3") else "dd2"
        if name in _DIRECTED:
            keys = [f"building.{_DIRECTED[name]}.{way.lower()}" for way in DIRECTIONS if one.direction in (None, way)]
        else:
            keys = (
                [f"site.{level}.{name}"]
                if name in _SITE
                else {"I": ["building.importance"], "zone": ["site.zone"]}.get(name, [])
            )
        for key in keys:
            found.setdefault(key, one.span.value)
    return found


def with_values(project: Project, values: dict[str, Any], hazards: Sequence[HazardReport] = ()) -> Project | None:
    """The project with other values under some keys, or None if the edition refuses them."""
    data = deepcopy(project.model_dump(exclude_defaults=True))
    data.setdefault("building", {})
    for key, value in values.items():
        *sections, name = key.split(".")
        section = data
        for part in sections:
            section = section.setdefault(part, {})
        section[name] = value
    try:
        changed = validate_project(data, project.path)
        EDITIONS[changed.code](changed, hazards, 1, 1)
    except InputError:
        return None
    return changed


def _value(project: Project, key: str) -> Any:
    value: Any = project
    for part in key.split("."):
        value = getattr(value, part)
    return value


def _is_settled(project: Project, key: str, hazards: Sequence[HazardReport], has_modes: bool) -> bool:
    """Whether the reviewer's own files give this value, or what it follows from."""
    if _value(project, key) is not None:
        return True
    if key.startswith(("building.R", "building.D")):
        return project.building.system.of(key[-1].upper()) is not None
    if key.startswith("site.dd"):
        typed = _value(project, key[:8])
        return any(getattr(typed, name) for name in _SITE) or any(str(report.level) == key[7] for report in hazards)
    return (key.startswith("building.periods") and has_modes) or (key == "site.soil" and bool(hazards))


def _statements(submission: Submission) -> Iterator[tuple[str, str | None]]:
    for section, subject in (
        ("building", "material"),
        ("building", "infill"),
        ("building", "method"),
        ("site", "soil"),
    ):
        yield f"{section}.{subject}", stated_in(subject, submission.texts)


def _code_by_limit(submission: Submission) -> str | None:
    limits = {number for table in submission.tables for column in table.having("limit") for number in column.numbers}
    return next((name for name, one in EDITIONS.items() if limits & set(one.story_limits.drift.values())), None)


def _lowered_r(
    submission: Submission, parameters: Sequence[Stated], project: Project, hazards: Sequence[HazardReport]
) -> Iterator[tuple[str, float]]:
    """A stated R that is the system's, lowered as the code asks for a weak story or for the walls' layout."""
    edition = EDITIONS[project.code](project, hazards, 1, 1)
    rule, etas = (
        edition.weak_story_rule,
        [n for table in submission.tables for c in table.having("eta_c") for n in c.numbers],
    )
    is_weak = rule and ("B1" in project.building.irregularities or any(0 < eta < rule.irregular for eta in etas))
    for way in DIRECTIONS:
        row = edition.table_r(way)
        stated = [one.span.value for one in parameters if one.name == "R" and one.direction in (None, way)]
        if row is None or project.building.R.of(way) is not None or not stated:
            continue
        walls = attempt(edition.wall_verdict, way, WallShares(_MIDDLING_SHARE)) if edition.has_walls(way) else None
        for_walls = row * float(walls.worst_factor) if walls else row
        least = for_walls * rule.r_factor(rule.forbidden) if rule and is_weak else for_walls
        if min(stated) < row and (math.isclose(min(stated), for_walls) or (is_weak and min(stated) >= least)):
            yield f"building.R.{way.lower()}", min(stated)


def held_project(
    submission: Submission,
    parameters: Sequence[Stated],
    project: Project,
    has_project: bool,
    hazards: Sequence[HazardReport],
    has_modes: bool,
) -> HeldProject:
    borrowed: dict[str, Any] = {}
    if not has_project:
        borrowed["code"] = stated_in("code", submission.texts) or _code_by_limit(submission) or project.code
        project = with_values(project, borrowed, hazards) or project
    offered = (
        keyed(parameters) | {key: value for key, value in _statements(submission) if value} | submission.statements
    )
    for level in ("dd2", "dd3"):
        # The design values are what the sheet computes with; the mapped ones stand in where it gives no others.
        if {f"site.{level}.sds", f"site.{level}.sd1"} <= offered.keys():
            offered = {
                key: value for key, value in offered.items() if key not in (f"site.{level}.ss", f"site.{level}.s1")
            }
    wanted = {key: value for key, value in offered.items() if not _is_settled(project, key, hazards, has_modes)}
    wanted |= dict(_lowered_r(submission, parameters, project, hazards))
    for key, value in wanted.items():
        if changed := with_values(project, {key: value}, hazards):
            project, borrowed[key] = changed, value
    return HeldProject(project, borrowed)
