"""What the checks ask of an edition. A method raises `Lacking` where the project does not give what it needs."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import ClassVar, Self

from postproc.codes.rules import (
    AccelerationRule,
    BasementRule,
    Coverage,
    DriftRule,
    ElementForce,
    JointRule,
    MethodHeights,
    ModellingRule,
    PeriodCap,
    Provision,
    ShearTargets,
    StoryLimits,
    ThetaRule,
    WallShares,
    WallVerdict,
    WeakStoryRule,
)
from postproc.codes.working import Clause, Note, Quantity, Requirement
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.messages import Message, numerals
from postproc.core.tracing import given
from postproc.model import DIRECTIONS, Direction, HazardReport
from postproc.project.schema import Element, Project
from postproc.project.validation import ProjectError

_OTHER_MATERIALS = ("D", "E", "F")  # light steel, masonry and timber have rules of their own


class Edition(ABC):
    name: ClassVar[str]
    provisions: ClassVar[Mapping[str, Provision]]
    # The clauses of the steps that the checks take by themselves, by quantity key.
    step_clauses: ClassVar[Mapping[str, Clause]] = MappingProxyType({})
    coverage: ClassVar[tuple[Coverage, ...]] = ()
    importance_factors: ClassVar[tuple[float, ...]]
    modal_mass_limit: ClassVar[float]
    story_limits: ClassVar[StoryLimits]
    acceleration_rule: ClassVar[AccelerationRule | None]
    basement_rule: ClassVar[BasementRule | None] = None
    weak_story_rule: ClassVar[WeakStoryRule | None] = None
    joint_rule: ClassVar[JointRule | None] = None
    modelling_rule: ClassVar[ModellingRule | None] = None
    # The cached values that follow from HN or N.
    _of_height: ClassVar[tuple[str, ...]] = ()

    def __init__(self, project: Project, hazards: Sequence[HazardReport], height: float, story_count: int) -> None:
        """`height` is HN in m, and `story_count` is N: both without rigid basements."""
        self.project, self.building = project, project.building
        self.hazards, self.height, self.story_count = hazards, height, story_count
        if self.building.importance not in (None, *self.importance_factors):
            value, choices = self.building.importance, numerals(self.importance_factors)
            raise self.fault("building.importance", Message("project_error.choice", value=value, choices=choices))

        for system in filter(None, (self.building.system.x, self.building.system.y)):
            if system.strip().upper().startswith(_OTHER_MATERIALS):
                raise self.fault("building.system", Message("project_error.out_of_scope", value=system))

    def for_block(self, height: float, story_count: int) -> Self:
        """The same site and factors, as the same cells of the workbook, for a block of another height."""
        attempt(lambda: self.importance)
        for direction in DIRECTIONS:
            attempt(self.amplification, direction)
        block = copy.copy(self)
        block.height, block.story_count = height, story_count
        for name in self._of_height:
            block.__dict__.pop(name, None)
        return block

    def fault(self, key: str, reason: Message) -> ProjectError:
        return ProjectError({key: reason}, self.project.path)

    @property
    def title(self) -> Message:
        return Message(f"edition.{self.name}")

    @cached_property
    def importance(self) -> float:
        return given(needed(self.building.importance, "building.importance"))

    @abstractmethod
    def behaviour_factor(self, direction: Direction) -> float:
        """R."""

    @abstractmethod
    def amplification(self, direction: Direction) -> float:
        """The factor from reduced to effective displacements."""

    @abstractmethod
    def elastic_acceleration(self, period: float) -> float:
        """The design spectrum, in g."""

    @abstractmethod
    def reduction(self, direction: Direction, period: float) -> float:
        """Ra."""

    def reduced_acceleration(self, direction: Direction, period: float) -> float:
        """SaR, in g."""
        return self.elastic_acceleration(period) / self.reduction(direction, period)

    @abstractmethod
    def period_cap(self, direction: Direction) -> PeriodCap | None:
        """The longest period that the equivalent load may be computed with."""

    @abstractmethod
    def minimum_shear(self, weight: float) -> float:
        """In the unit of the weight."""

    def shear_targets(self, weight: float, equivalent: float, uncapped: float, gamma_e: float) -> ShearTargets:
        return ShearTargets(equivalent, uncapped, gamma_e, gamma_e)

    @abstractmethod
    def drift_rule(self, direction: Direction, period: float | None) -> DriftRule: ...

    @abstractmethod
    def theta_rule(self, direction: Direction, theta_max: float) -> ThetaRule: ...

    @abstractmethod
    def method_heights(self) -> MethodHeights: ...

    @abstractmethod
    def system_requirements(self, walls: Mapping[Direction, WallVerdict]) -> list[Requirement]: ...

    def table_r(self, direction: Direction) -> float | None:
        """R of the system that the project names."""
        return None

    def has_walls(self, direction: Direction) -> bool:
        """Whether the system that the project names has walls or braces."""
        return False

    def wall_verdict(self, direction: Direction, shares: WallShares) -> WallVerdict:
        raise Lacking(Message("lack.no_system_table"))

    @abstractmethod
    def element_force(self, element: Element, mass: float, elevation: float, aie: float | None) -> ElementForce:
        """For a mass in kg, at an elevation in m above the base, on a floor with this Aie in m/s²."""

    @abstractmethod
    def site_parameters(self) -> Iterator[Quantity]: ...

    @abstractmethod
    def building_parameters(self) -> Iterator[Quantity]: ...

    @abstractmethod
    def system_parameters(self, direction: Direction) -> Iterator[Quantity]: ...

    @abstractmethod
    def corner_periods(self) -> list[float]:
        """Where the spectrum bends."""

    def service_acceleration(self, period: float) -> float | None:
        """The spectrum that drift is checked at, in g, where the edition has a second one."""
        return None

    def notes(self, subject: str) -> list[Note]:
        """Remarks on a check, by its id, on the ``parameters``, or on the whole ``building``."""
        return []
