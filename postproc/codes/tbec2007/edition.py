"""TBEC-2007, applied to one project. Its official text was not at hand: `confirmed` marks what studies bear out."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

from postproc.codes.edition import Edition
from postproc.codes.rules import (
    DriftRule,
    ElementForce,
    MethodHeights,
    PeriodCap,
    Provision,
    StoryLimits,
    ThetaRule,
    WallVerdict,
)
from postproc.codes.tbec2007 import clauses
from postproc.codes.working import Note, Quantity, Requirement, known, table, warning
from postproc.core.errors import Lacking, needed
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import given
from postproc.core.units import G
from postproc.model import Direction, HazardReport
from postproc.project.schema import Element, Project


class Tbec2007(Edition):
    name = "TBEC-2007"
    importance_factors = (1.0, 1.2, 1.4, 1.5)
    modal_mass_limit = 0.90
    story_limits = StoryLimits(dict.fromkeys(("attached", "separated"), clauses.DRIFT_LIMIT), clauses.THETA_LIMIT)
    acceleration_rule = None
    provisions = MappingProxyType(
        {
            "system": Provision("2.5", Message("formula.system_2007")),
            "method": Provision(table("2.6"), Message("formula.method_2007"), confirmed=False),
            "equivalent_load": Provision("2.7", Message("formula.equivalent_load_2007"), confirmed=False),
            "modal_mass": Provision("2.8.3", Message("formula.modal_mass"), confirmed=False),
            "modal_scaling": Provision("2.8.5", Message("formula.modal_scaling"), confirmed=False),
            "drift": Provision("2.10.1", Message("formula.drift_2007"), confirmed=False),
            "second_order": Provision("2.10.2", Message("formula.second_order_2007")),
            "torsion": Provision(table("2.1"), Message("formula.torsion"), confirmed=False),
            "soft_story": Provision(table("2.1"), Message("formula.soft_story")),
            "floor_acceleration": Provision("2.11", Message("lack.no_aie")),
            "element_force": Provision("2.11", Message("formula.element_force_2007"), confirmed=False),
        }
    )

    def __init__(self, project: Project, hazards: Sequence[HazardReport], height: float, story_count: int) -> None:
        super().__init__(project, hazards, height, story_count)
        if project.site.soil not in (None, *clauses.CORNERS):
            reason = Message("project_error.choice", value=project.site.soil, choices=listing(clauses.CORNERS))
            raise self.fault("site.soil", reason)

    @property
    def zone(self) -> int:
        return needed(self.project.site.zone, "site.zone")

    @cached_property
    def a0(self) -> float:
        return given(clauses.A0[self.zone])

    @cached_property
    def corners(self) -> list[float]:
        return [given(period) for period in clauses.CORNERS[needed(self.project.site.soil, "site.soil")]]

    def corner_periods(self) -> list[float]:
        return self.corners

    @remembered
    def behaviour_factor(self, direction: Direction) -> float:
        return given(needed(self.building.R.of(direction), "building.R"))

    def amplification(self, direction: Direction) -> float:
        return self.behaviour_factor(direction)

    def elastic_acceleration(self, period: float) -> float:
        return self.a0 * self.importance * clauses.s_t(period, *self.corners)

    def reduction(self, direction: Direction, period: float) -> float:
        return clauses.r_a(period, self.corners[0], self.behaviour_factor(direction))

    def period_cap(self, direction: Direction) -> PeriodCap | None:
        if self.story_count <= clauses.CAPPED_ABOVE_STORIES:
            return None
        count = given(self.story_count)
        cap = clauses.period_cap(count)
        return PeriodCap(
            cap, [Quantity("story_count", count, source="derived"), Quantity("period_cap", cap, "2.7.4.2")]
        )

    def minimum_shear(self, weight: float) -> float:
        return clauses.minimum_shear(weight, self.a0, self.importance)

    def drift_rule(self, direction: Direction, period: float | None) -> DriftRule:
        r = self.amplification(direction)
        return DriftRule(r, given(clauses.DRIFT_LIMIT), steps=[Quantity("r", r, "2.10.1")])

    def theta_rule(self, direction: Direction, theta_max: float) -> ThetaRule:
        return ThetaRule(given(clauses.THETA_LIMIT))

    def method_heights(self) -> MethodHeights:
        if self.zone <= 2:
            return MethodHeights(regular=40, soft_story=25, severe_torsion=0)
        return MethodHeights(regular=40, soft_story=40, severe_torsion=40)

    def system_requirements(self, walls: Mapping[Direction, WallVerdict]) -> list[Requirement]:
        raise Lacking(Message("lack.no_system_table"))

    def element_force(self, element: Element, mass: float, elevation: float, aie: float | None) -> ElementForce:
        weight = mass * G
        force = clauses.f_e(weight, self.a0, self.importance, elevation, self.height)
        return ElementForce(force, {"element_weight": weight, "elevation": elevation})

    def site_parameters(self) -> Iterator[Quantity]:
        yield from known("zone", lambda: self.zone, table("2.2"), "given")
        yield from known("a0", lambda: self.a0, table("2.2"), "table")
        yield from known("soil", lambda: self.project.site.soil, table("2.4"), "given")
        yield from known("ta_2007", lambda: self.corners[0], table("2.4"), "table")
        yield from known("tb_2007", lambda: self.corners[1], table("2.4"), "table")

    def building_parameters(self) -> Iterator[Quantity]:
        yield from known("importance", lambda: self.importance, table("2.3"))

    def system_parameters(self, direction: Direction) -> Iterator[Quantity]:
        yield from known("r", lambda: self.behaviour_factor(direction), table("2.5"))

    def notes(self, subject: str) -> list[Note]:
        if subject == "building":
            return [
                warning(Message("warning.edition_unconfirmed")),
                warning(Message("warning.hazard_unused"), bool(self.hazards)),
            ]
        subject = "equivalent_load" if subject == "parameters" else subject
        return [] if self.provisions[subject].confirmed else [Note(Message(f"unconfirmed.{subject}"))]
