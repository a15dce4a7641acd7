"""One project under check: the building, the edition, each direction's loading and the results so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from postproc.codes import EDITIONS, common
from postproc.codes.edition import ShearTargets
from postproc.core.errors import InputError
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Flag, either, exceeds, fixed, where
from postproc.model import DIRECTIONS, Direction, HazardReport, Response, StoryModel
from postproc.project.schema import Project
from postproc.project.validation import ProjectError
from postproc.study.cases.selection import select_cases
from postproc.study.geometry import Geometry
from postproc.study.loads import Loading
from postproc.study.periods import Period
from postproc.verdicts.result import Check


@dataclass(frozen=True)
class Finding:
    """An irregularity of the building: found in one direction, it counts for both."""

    found: Flag
    # Both directions had the data to show it.
    known: bool


class Study:
    def __init__(self, model: StoryModel, project: Project, hazards: Sequence[HazardReport] = ()) -> None:
        if model.problems:
            raise model.problems[0]
        if not model.stories:
            raise InputError(Message("error.nothing_to_check"))
        if project.building.basements >= len(model.stories):
            reason = Message("project_error.too_many_basements", count=len(model.stories))
            raise ProjectError({"building.basements": reason}, project.path)
        self.model, self.project = model, project
        self.geometry = Geometry(model.stories, project.building.basements)
        self.edition = EDITIONS[project.code](project, hazards, self.geometry.height, len(self.geometry.upper))
        cases = select_cases(model, project)
        self.along = {way: Loading(way, model, self.geometry, self.edition, cases[way]) for way in DIRECTIONS}
        self.results: dict[tuple[str, Direction | None], Check] = {}

    @property
    def periods(self) -> dict[Direction, Period]:
        """Of the directions that have one."""
        return {way: period for way, loading in self.along.items() if (period := loading.known_period)}

    def irregularity(self, check_id: str, limit: float | None = None) -> Finding:
        """What `torsion` or `soft_story` found; with a limit, whether it went beyond that one."""
        checks = [self.results[check_id, direction] for direction in DIRECTIONS]
        flags = [
            exceeds(one.value, limit) if limit and one.value and one.exceeded is not False else one.exceeded
            for one in checks
        ]
        return Finding(either(*flags), all(one.complete for one in checks))

    @cached_property
    def gamma_e(self) -> float:
        findings = [self.irregularity("torsion"), self.irregularity("soft_story")]
        if self.project.building.irregularities or not all(finding.known for finding in findings):
            return fixed(common.GAMMA_IRREGULAR)
        return where(either(*(finding.found for finding in findings)), common.GAMMA_IRREGULAR, common.GAMMA_REGULAR)

    @remembered
    def targets(self, direction: Direction) -> ShearTargets:
        shears = self.along[direction].code_shears
        return self.edition.shear_targets(self.geometry.weight, shears.equivalent, shears.uncapped, self.gamma_e)

    @property
    def mass_doubt(self) -> Message | None:
        """A story without mass lowers every load, and no floor weighs nothing."""
        massless = [story.name for story in self.geometry.upper if story.mass == 0]
        return (
            Message("doubt.massless", stories=listing(massless))
            if massless and not self.project.options.loads_confirmed
            else None
        )

    def loads_confirmed(self, response: Response) -> bool:
        return self.project.options.loads_confirmed or response.declared
