"""One project under check: the building, the edition, each direction's loading and the results so far."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from postproc.codes import EDITIONS, common
from postproc.codes.edition import Edition
from postproc.codes.rules import ShearTargets, WallVerdict
from postproc.core.errors import InputError, Lacking, attempt
from postproc.core.frozen import frozen
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Flag, either, exceeds, fixed, where
from postproc.core.units import G
from postproc.model import DIRECTIONS, Direction, HazardReport, Kind, Pier, Response, Story, StoryModel
from postproc.project.schema import Project
from postproc.study.advice import cure
from postproc.study.cases.selection import select_cases
from postproc.study.cases.shears import carries_gravity
from postproc.study.geometry import Geometry
from postproc.study.loads import CodeShears, Loading
from postproc.study.periods import Period
from postproc.study.roles import with_roles
from postproc.verdicts.result import Check

# Of the blocks' loads together. Their periods, and so those loads, rest on the shares too.
_ALL_BLOCKS = 0.9


@frozen
class Finding:
    """An irregularity of the building: found in one direction, it counts for both."""

    found: Flag
    # Both directions had the data to show it.
    known: bool


class Study:
    """Of a building, or of one of its blocks."""

    def __init__(
        self, model: StoryModel, project: Project, hazards: Sequence[HazardReport] = (), tallest: "Study | None" = None
    ) -> None:
        """The stories have their roles. A lower block takes the site and the system from the `tallest`."""
        self.model, self.project = model, project
        self.geometry = geometry = Geometry(model.stories, model)
        size = geometry.height, len(geometry.ordinary)
        self.edition: Edition = (
            tallest.edition.for_block(*size) if tallest else EDITIONS[project.code](project, hazards, *size)
        )
        cases = select_cases(model, project)
        self.along = {way: Loading(way, model, geometry, self.edition, cases[way], not tallest) for way in DIRECTIONS}
        self.results: dict[tuple[str, Direction | None], Check] = {}
        self.neighbours: list[Study] = []
        # The row that each direction's walls lead to, once `overturning` has found it.
        self.wall_rows: dict[Direction, WallVerdict] = {}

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
        if "B3" in self.project.building.irregularities or not all(finding.known for finding in findings):
            return fixed(common.GAMMA_IRREGULAR)
        return where(either(*(finding.found for finding in findings)), common.GAMMA_IRREGULAR, common.GAMMA_REGULAR)

    @remembered
    def targets(self, direction: Direction) -> ShearTargets:
        return self._targets(self.along[direction].code_shears)

    def targets_at(self, direction: Direction, period: float | None) -> ShearTargets:
        """Were this the dominant period."""
        return self._targets(self.along[direction].shears_at(period)) if period else self.targets(direction)

    def _targets(self, shears: CodeShears) -> ShearTargets:
        return self.edition.shear_targets(self.geometry.weight, shears.equivalent, shears.uncapped, self.gamma_e)

    @property
    def weak_story_factor(self) -> float | None:
        """The factor on R that B1 brings, where it was computed."""
        checks = (self.results.get(("weak_story", direction)) for direction in DIRECTIONS)
        return next((check.factors["r_factor"] for check in checks if check and "r_factor" in check.factors), None)

    @cached_property
    def first_piers(self) -> list[Pier]:
        """Of the first story above the basements. Walls that the user named stand for those of the areas."""
        piers = [pier for pier in self.model.members.piers if pier.level == self.geometry.first + 1]
        return [pier for pier in piers if pier.named] or piers

    def sharing(self, story: Story) -> list[tuple["Study", Story]]:
        """The other blocks that stand on this story, each with its own entry for it."""
        return [
            (block, same)
            for block in self.neighbours
            for same in block.geometry.stories
            if (same.name, same.elevation) == (story.name, story.elevation) and same.is_shared and story.is_shared
        ]

    def is_shared_out(self, response: Response) -> bool:
        """Whether the case's base shear in this block is an estimate, from one that holds other blocks too."""
        return response.apportioned or (
            response.kind is Kind.SPECTRUM and self.geometry.first + 1 in response.shared_shear
        )

    def design_share(self, response: Response) -> float | None:
        """Vr/V of a spectrum case. With basements or blocks both are the whole model's, at its base."""
        loading, modal = self.along[response.direction], self.model.modal
        expected, tested = attempt(lambda: loading.expected_spectrum_shear[0]), loading.tested_shear(response)
        if expected and tested:
            return expected / tested
        # A modal case beside others holds the upper part's masses alone.
        blocks = [one.geometry for one in (self, *self.neighbours)]
        weights = [
            story.weight for one in blocks for story in (one.upper if modal.lower or modal.whole else one.stories)
        ]
        modes = [mode for mode in self.model.modes if response.direction in mode.mass_ratio]
        lowest = response.shared_shear.get(1) or (None if self.model.block else response.shear[0])
        reaction = response.base_shear or lowest
        if response.kind is not Kind.SPECTRUM or None in weights or not modes or not reaction:
            return None
        weight = sum(float(one or 0) for one in weights) + self.model.base_mass * G
        shears = [[float(mode.mass_ratio[response.direction] * loading.s_ar(mode.period)) * weight] for mode in modes]
        periods = np.array([float(mode.period) for mode in modes])
        return fixed(float(common.cqc(np.array(shears), periods)[0]) / float(reaction))

    def may_carry_more(self, direction: Direction, responses: Iterable[Response]) -> bool:
        """Whether a block that seems short of load may only have been given too small a share of it."""
        if not (shared := [one for one in responses if self.is_shared_out(one)]):
            return False
        loadings = [block.along[direction] for block in (self, *self.neighbours)]
        applied = sum(float(one.static_shear or 0) for one in loadings)
        required = attempt(lambda: sum(float(one.code_shears.equivalent) for one in loadings)) or 0
        return shared[0].kind is Kind.SPECTRUM or applied >= _ALL_BLOCKS * required

    def gravity_doubt(self, responses: Iterable[Response]) -> Message | None:
        names = [one.label for one in responses if carries_gravity(one, self.model, self.geometry)]
        return Message("doubt.gravity", cases=listing(names, 6)) if names else None

    @property
    def load_doubt(self) -> Message:
        """Names what keeps the load level from being verified."""
        try:
            for direction in DIRECTIONS:
                if self.along[direction].cases.static or self.along[direction].cases.spectrum:
                    self.targets(direction)
        except Lacking as lack:
            return Message("doubt.load_level", cure=lack.message)
        return Message("doubt.load_level", cure=cure(self.model, "story_shears"))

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


def studies(model: StoryModel, project: Project, hazards: Sequence[HazardReport] = ()) -> list[Study]:
    """One for each block, the tallest first."""
    if model.problems:
        raise model.problems[0]
    if not model.stories:
        raise InputError(Message("error.nothing_to_check"))
    first, *others = with_roles(model, project).parts
    found = [Study(first, project, hazards)]
    found += [Study(block, project, hazards, found[0]) for block in others]
    for study in found:
        study.neighbours = [other for other in found if other is not study]
    return found
