"""TBEC-2018, applied to one project."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Self

from postproc.codes.edition import Edition
from postproc.codes.elements import unknown_type
from postproc.codes.rules import (
    AccelerationRule,
    BasementRule,
    DriftRule,
    ElementForce,
    JointRule,
    MethodHeights,
    ModellingRule,
    PeriodCap,
    ShearTargets,
    StoryLimits,
    ThetaRule,
    WallShares,
    WallVerdict,
    WeakStoryRule,
)
from postproc.codes.tbec2018 import clauses
from postproc.codes.tbec2018.coverage import COVERAGE
from postproc.codes.tbec2018.element_forces import element_force
from postproc.codes.tbec2018.empirical_period import period_cap
from postproc.codes.tbec2018.overturning import possible_rows, wall_verdict
from postproc.codes.tbec2018.provisions import PROVISIONS, STEP_CLAUSES
from postproc.codes.tbec2018.remarks import remarks
from postproc.codes.tbec2018.site import Site
from postproc.codes.tbec2018.spectrum import Spectrum
from postproc.codes.tbec2018.systems import (
    SYSTEMS,
    Classes,
    System,
    factor_requirements,
    find_system,
    material_and_ductility,
    requirements,
)
from postproc.codes.working import Note, Quantity, Requirement, Source, equation, known, reading, table, warning
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import below, equal, given, where
from postproc.model import DIRECTIONS, Direction, HazardReport, across
from postproc.project.schema import Element, Project

# On AFAD's map λ lies between about 0.3 and 0.7; far below that, a DD-3 value was mistyped.
_LOW_LAMBDA, _IMPOSSIBLE_LAMBDA = 0.25, 0.15


class Tbec2018(Edition):
    name = "TBEC-2018"
    importance_factors = (1.0, 1.2, 1.5)
    modal_mass_limit = 0.95
    story_limits = StoryLimits(
        drift=clauses.DRIFT_LIMITS,
        theta=clauses.theta_limit,
        beta_ii=clauses.beta_ii,
        kappa=clauses.KAPPA,
        c_h=clauses.C_H,
        has_lambda=True,
        divides_by_importance=True,
    )
    acceleration_rule = AccelerationRule(clauses.a_ie, clauses.RECORDS)
    basement_rule = BasementRule(clauses.BASEMENT_PERIOD_RATIO, clauses.BASEMENT_R_OVER_I, clauses.basement_load)
    weak_story_rule = WeakStoryRule(clauses.WEAK_STORY, clauses.FORBIDDEN_STORY, clauses.a_e, clauses.weak_story_factor)
    joint_rule = JointRule(clauses.joint_alpha, clauses.joint_gap, clauses.least_gap)
    modelling_rule = ModellingRule(clauses.STIFFNESS, clauses.LEAST_LIVE_SHARE, clauses.SNOW_SHARE)
    _of_height = ("height_class", "classes")
    provisions, step_clauses, coverage = PROVISIONS, STEP_CLAUSES, COVERAGE

    def __init__(self, project: Project, hazards: Sequence[HazardReport], height: float, story_count: int) -> None:
        super().__init__(project, hazards, height, story_count)
        self.site = Site(project, hazards)
        self.systems = {direction: self._read_system(direction) for direction in DIRECTIONS}
        for number, element in enumerate(project.elements, 1):
            if element.type and (reason := unknown_type(element.type)):
                raise self.fault(f"elements.{number}.type", reason)

    def _read_system(self, direction: Direction) -> System | None:
        text, material = self.building.system.of(direction), self.building.material
        if text is None:
            possible = (one for one in SYSTEMS.values() if material is None or one.is_steel == (material != "concrete"))
            self._limit_ct(direction, max(one.ct(material) for one in possible), f'material = "{material}"')
            return None
        system, key = find_system(text), "building.system"
        if system is None:
            alike = [code for code in SYSTEMS if code.startswith(text.strip().upper()[:3])] or list(SYSTEMS)
            raise self.fault(key, Message("project_error.choice", value=text, choices=listing(alike, len(SYSTEMS))))
        if material == ("concrete" if system.is_steel else "steel"):
            raise self.fault(key, Message("project_error.system_material", code=system.code, material=material))
        self._limit_ct(direction, system.ct(material), system.code)
        return system

    def _limit_ct(self, direction: Direction, most: float, subject: str) -> None:
        if (self.building.Ct.of(direction) or 0) > most:
            raise self.fault("building.Ct", Message("project_error.ct_too_large", code=subject, bound=most))

    @property
    def _named_systems(self) -> list[System]:
        return [system for system in dict.fromkeys(self.systems.values()) if system]

    @property
    def design(self) -> Spectrum:
        return self.site.spectrum(2)

    @cached_property
    def use_class(self) -> float:
        return clauses.bks(self.importance)

    @cached_property
    def design_class(self) -> float:
        return clauses.dts(self.design.sds)

    @cached_property
    def height_class(self) -> float:
        return clauses.bys(self.height, self.design_class)

    @cached_property
    def classes(self) -> Classes:
        critical = equal(self.use_class, 1)
        return Classes(self.design_class, critical, self.height_class, self.height, self.story_count)

    @remembered
    def behaviour_factor(self, direction: Direction) -> float:
        system = self.systems[direction]
        return _factor(self.building.R.of(direction) or (system.r if system else None), "R", direction)

    @remembered
    def overstrength(self, direction: Direction) -> float:
        system = self.systems[direction]
        return _factor(self.building.D.of(direction) or (system.d if system else None), "D", direction)

    @remembered
    def amplification(self, direction: Direction) -> float:
        return self.behaviour_factor(direction) / self.importance

    def elastic_acceleration(self, period: float) -> float:
        return self.design.s_ae(period)

    def service_acceleration(self, period: float) -> float | None:
        return attempt(lambda: self.site.spectrum(3).s_ae(period))

    def corner_periods(self) -> list[float]:
        service = attempt(lambda: self.site.spectrum(3))
        return [self.design.t_a, self.design.t_b, *([service.t_a, service.t_b] if service else [])]

    def reduction(self, direction: Direction, period: float) -> float:
        if period > self.design.t_b and attempt(lambda: self.overstrength(direction)) is None:
            return self.amplification(direction)
        r, d = self.behaviour_factor(direction), self.overstrength(direction)
        return clauses.r_a(period, self.design.t_b, r, d, self.importance)

    def for_block(self, height: float, story_count: int) -> Self:
        for direction in DIRECTIONS:
            attempt(self.overstrength, direction)
        return super().for_block(height, story_count)

    def period_cap(self, direction: Direction) -> PeriodCap:
        return period_cap(
            self.systems[direction], self.systems[across(direction)], self.building, direction, self.height
        )

    def minimum_shear(self, weight: float) -> float:
        return clauses.minimum_shear(weight, self.importance, self.design.sds)

    def shear_targets(self, weight: float, equivalent: float, uncapped: float, gamma_e: float) -> ShearTargets:
        if self.height <= clauses.LOWEST_TALL_HEIGHT:
            return ShearTargets(equivalent, uncapped, gamma_e, gamma_e)
        tall, alpha = equal(self.height_class, 1), clauses.alpha_h(self.height)
        least = clauses.tall_shear(weight, alpha, self.design.sds)
        steps = [Quantity("alpha_h", alpha, "13.4.3.4"), Quantity("tall_shear", least, "13.4.3.4")]
        # That clause speaks of internal forces, so drift is scaled as in any other building.
        return ShearTargets(where(tall, least, equivalent), uncapped, where(tall, 1, gamma_e), gamma_e, steps)

    def drift_rule(self, direction: Direction, period: float | None) -> DriftRule:
        material, system = needed(self.building.material, "building.material"), self.systems[direction]
        base = given(clauses.DRIFT_LIMITS[needed(self.building.infill, "building.infill")])
        amplification, kappa = self.amplification(direction), given(clauses.KAPPA[material])
        design, service = self.design, self.site.spectrum(3)
        if period is None:
            raise Lacking(Message("lack.period", direction=direction))
        strong, frequent = design.s_ae(period), service.s_ae(period)
        ratio, limit = frequent / strong, base * kappa
        notes = [warning(Message("warning.low_lambda", direction=direction, value=ratio), below(ratio, _LOW_LAMBDA))]
        if self.story_count == 1 and material == "steel" and system and system.steel_moment_frame:
            limit *= clauses.SINGLE_STORY_STEEL_ALLOWANCE
            notes.append(Note(Message("remark.single_story_steel")))
        if material == "composite":
            notes.append(reading("composite_kappa"))
        if self.building.infill == "separated":
            notes.append(Note(Message("remark.separated_infill")))
        steps = [
            Quantity("tp", period, "4.9.1.4"),
            Quantity("sae_dd2", strong, equation("2.2")),
            Quantity("sae_dd3", frequent, equation("2.2")),
            Quantity("lambda", ratio, "4.9.1.4"),
            Quantity("r_over_i", amplification, equation("4.33")),
            Quantity("base_limit", base, equation("4.34"), "table"),
            Quantity("kappa", kappa, "4.9.1.4", "table"),
        ]
        doubt = Message("doubt.lambda") if ratio < _IMPOSSIBLE_LAMBDA else None
        return DriftRule(amplification, limit, ratio, kappa, steps, notes, doubt)

    def theta_rule(self, direction: Direction, theta_max: float) -> ThetaRule:
        c_h = given(clauses.C_H[needed(self.building.material, "building.material")])
        r, d = self.behaviour_factor(direction), self.overstrength(direction)
        steps = [one for one in self.system_parameters(direction) if one.key in ("r", "d")]
        steps.append(Quantity("ch", c_h, "4.9.2.2", "table"))
        return ThetaRule(clauses.theta_limit(r, d, c_h), clauses.beta_ii(theta_max, r, d, c_h), steps)

    def method_heights(self) -> MethodHeights:
        # Table 4.4 names height classes; in every DTS they come to these heights.
        return MethodHeights(regular=42, soft_story=28, severe_torsion=28)

    def system_requirements(self, walls: Mapping[Direction, WallVerdict]) -> list[Requirement]:
        systems, classes = self._named_systems, attempt(lambda: self.classes)
        found = [one for system in systems if classes for one in requirements(system, classes)]
        found += material_and_ductility(systems, self.building.material)
        for direction, system in self.systems.items():
            r, d = attempt(self.behaviour_factor, direction), attempt(self.overstrength, direction)
            if direction in walls:
                allowed = [walls[direction].d]
            else:
                # Until the walls' share is known, D may be that of any row that it could lead to.
                rows = possible_rows(system) if system else []
                allowed = [row.d for row in rows if row is system or (r or 0) <= row.r]
            found += factor_requirements(system, direction, r, d, allowed)
        if all(one.met for one in found):
            # A failure stands on part of the data; a pass needs all of it.
            needed(self.systems["X"] and self.systems["Y"] and self.classes, "building.system")
        return found

    def table_r(self, direction: Direction) -> float | None:
        return system.r if (system := self.systems[direction]) else None

    def has_walls(self, direction: Direction) -> bool:
        return (system := self.systems[direction]) is not None and system.has_walls_or_braces

    def wall_verdict(self, direction: Direction, shares: WallShares) -> WallVerdict:
        return wall_verdict(needed(self.systems[direction], "building.system"), self.classes, shares, direction)

    def element_force(self, element: Element, mass: float, elevation: float, aie: float | None) -> ElementForce:
        return element_force(element, mass, aie, self.importance, self.design.sds)

    def site_parameters(self) -> Iterator[Quantity]:
        yield from known(
            "soil", lambda: self.site.soil, table("16.1"), "given" if self.project.site.soil else "exported"
        )
        yield from self.site.parameters()

    def building_parameters(self) -> Iterator[Quantity]:
        yield from known("importance", lambda: self.importance, table("3.1"))
        yield from known("bks", lambda: self.use_class, table("3.1"))
        yield from known("dts_number", lambda: self.design_class, table("3.2"))
        yield from known("dts", self._design_class_name, table("3.2"), "derived")
        yield from known("bys", lambda: self.height_class, table("3.3"))
        if self.building.infill:
            yield Quantity("infill", Message(f"infill.{self.building.infill}"), "4.9.1.3", "given")

    def _design_class_name(self) -> Message:
        return Message("term.design_class", number=self.design_class, suffix=where(self.classes.critical, "a", ""))

    def system_parameters(self, direction: Direction) -> Iterator[Quantity]:
        def source(typed: float | None) -> Source:
            return "table" if typed is None else "given"

        if system := self.systems[direction]:
            yield Quantity("system", system.code, table("4.1"), "given")
        r, d = self.building.R.of(direction), self.building.D.of(direction)
        yield from known("r", lambda: self.behaviour_factor(direction), table("4.1"), source(r))
        yield from known("d", lambda: self.overstrength(direction), table("4.1"), source(d))
        yield from known("r_over_i", lambda: self.amplification(direction), equation("4.1"))

    def notes(self, subject: str) -> list[Note]:
        return remarks(subject, self.building, self._named_systems, attempt(lambda: self.classes))


def _factor(value: float | None, symbol: str, direction: Direction) -> float:
    if value is None:
        raise Lacking(Message("lack.system", symbol=symbol, direction=direction))
    return given(value)
