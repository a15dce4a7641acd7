"""What the checks ask of an edition. A method raises `Lacking` where the project does not give what it needs."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar, Literal, Self

from postproc.codes.working import Clause, Note, Quantity, Requirement
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.messages import Message, numerals
from postproc.core.tracing import given
from postproc.model import DIRECTIONS, Direction, HazardReport
from postproc.project.schema import Element, Project
from postproc.project.validation import ProjectError

_OTHER_MATERIALS = ("D", "E", "F")  # light steel, masonry and timber have rules of their own


@dataclass(frozen=True)
class Provision:
    """Where a check stands in the edition, and its formula in words."""

    clause: Clause
    formula: Message
    confirmed: bool = True


@dataclass(frozen=True)
class Coverage:
    """How far one clause is covered, by which check, and the function that holds it."""

    clause: str
    subject: str
    how: Literal["checked", "declared", "not_covered"]
    check: str = ""
    function: str = ""

    @property
    def message(self) -> Message:
        return Message(f"coverage.{self.subject}")


@dataclass(frozen=True)
class PeriodCap:
    period: float
    steps: Sequence[Quantity] = ()
    notes: Sequence[Note] = ()
    # Set where the true cap may be lower, so that a shear which reaches this one proves nothing.
    doubt: Message | None = None


@dataclass(frozen=True)
class DriftRule:
    amplification: float
    limit: float
    lambda_: float | None = None
    kappa: float | None = None
    steps: Sequence[Quantity] = ()
    notes: Sequence[Note] = ()
    doubt: Message | None = None


@dataclass(frozen=True)
class ThetaRule:
    limit: float
    # βII, which also says that a θ above the limit is amplified and does not fail.
    amplification: float | None = None
    steps: Sequence[Quantity] = ()


@dataclass(frozen=True)
class StoryLimits:
    """The limits of drift and θ for any building, by which an audit knows one that was taken for another."""

    drift: Mapping[str, float]  # by the infill's connection, before κ
    # A number; or, where θ above it is amplified, the limit from R, D and Ch.
    theta: float | Callable[[float, float, float], float]
    beta_ii: Callable[[float, float, float, float], float] | None = None  # from θmax, R, D and Ch
    kappa: Mapping[str, float] = field(default_factory=dict)  # by material
    c_h: Mapping[str, float] = field(default_factory=dict)
    has_lambda: bool = False
    divides_by_importance: bool = False


@dataclass(frozen=True)
class MethodHeights:
    """The greatest HN, in m, at which the equivalent load method may be used."""

    regular: float
    soft_story: float
    severe_torsion: float


@dataclass(frozen=True)
class ShearTargets:
    """The shears that modal results and drifts are held to."""

    modal: float
    drift: float
    gamma_e: float
    drift_gamma: float
    steps: Sequence[Quantity] = ()


@dataclass(frozen=True)
class AccelerationRule:
    # Aie from the amplification, the period and a floor's displacement.
    from_displacement: Callable[[float, float, float], float]
    least_records: int


@dataclass(frozen=True)
class BasementRule:
    period_ratio: float
    # From the reduced to the effective displacement under the basements' own load.
    amplification: float
    # That load, from the basements' weight and the spectrum at T = 0.
    load: Callable[[float, float], float]


@dataclass(frozen=True)
class WeakStoryRule:
    irregular: float
    forbidden: float
    # From the areas of the columns, the walls and the infill.
    area: Callable[[float, float, float], float]
    r_factor: Callable[[float], float]


@dataclass(frozen=True)
class JointRule:
    alpha: Callable[[float, bool], float]
    gap: Callable[[float, float, float], float]
    least: Callable[[float], float]


@dataclass(frozen=True)
class ModellingRule:
    # The largest stiffness modifiers, by kind of member.
    stiffness: Mapping[str, Mapping[str, float]]
    least_live_share: float
    snow_share: float


@dataclass(frozen=True)
class WallShares:
    """Over Mo. None is what a typed share leaves unknown."""

    total: float
    largest: float | None = None
    least_edge: float | None = None
    coupled: bool | None = None


@dataclass(frozen=True)
class WallVerdict:
    """The row of the system table that the walls' share leads to."""

    row: str
    r: float
    d: float
    # The factor on R for one dominant wall or a bare edge, and what it would be if either were so.
    factor: float
    worst_factor: float
    # How far the share is from the nearest limit.
    margin: float
    requirements: Sequence[Requirement] = ()
    notes: Sequence[Note] = ()


@dataclass(frozen=True)
class ElementForce:
    force: float  # N
    values: Mapping[str, Any] = field(default_factory=dict)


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
