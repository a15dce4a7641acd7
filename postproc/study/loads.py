"""One direction's period, code shears and load cases: what several checks stand on."""

from collections.abc import Sequence
from dataclasses import field
from functools import cached_property

from postproc.codes import common
from postproc.codes.edition import Edition
from postproc.codes.rules import PeriodCap
from postproc.codes.working import Note, Quantity, reading, warning
from postproc.core.errors import Lacking, attempt, field_name, needed
from postproc.core.frozen import frozen
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import both, equal, largest, negated, smallest, sum_over
from postproc.core.units import G
from postproc.model import Direction, Kind, Response, StoryModel
from postproc.study.cases.eccentricity import Eccentricity
from postproc.study.cases.rebuilding import Rebuilder, needs_rebuilding
from postproc.study.cases.selection import Selection
from postproc.study.cases.shears import carries_gravity, case_shear, least_shear
from postproc.study.geometry import Geometry
from postproc.study.periods import Period, dominant_period
from postproc.verdicts.result import Listing


@frozen
class CodeShears:
    equivalent: float  # VtE
    uncapped: float  # Vd
    cap: PeriodCap | None
    steps: list[Quantity]


@frozen
class DriftCases:
    responses: list[Response]
    notes: list[Note] = field(default_factory=list)
    # Why differences of peaks could not be replaced by true drifts.
    obstacle: Message | None = None
    # The spectrum cases that are not shown to hold the accidental eccentricity.
    centric: list[Response] = field(default_factory=list)


@frozen(eq=False)
class Loading:
    direction: Direction
    model: StoryModel
    geometry: Geometry
    edition: Edition
    cases: Selection
    # A typed period is the tallest block's.
    is_tallest: bool = True

    def s_ar(self, period: float) -> float:
        return self.edition.reduced_acceleration(self.direction, period)

    @cached_property
    def period(self) -> Period:
        typed = self.edition.building.periods.of(self.direction) if self.is_tallest else None
        static = sorted(self.cases.static, key=lambda one: carries_gravity(one, self.model, self.geometry))
        return dominant_period(self.direction, typed, self.model, static, self.geometry)

    @property
    def known_period(self) -> Period | None:
        return attempt(lambda: self.period)

    def parameters(self) -> list[Quantity]:
        found = list(self.edition.system_parameters(self.direction))
        if period := self.known_period:
            found += [Quantity("tp", period.value), Quantity("period_source", period.source)]
        return found

    @cached_property
    def code_shears(self) -> CodeShears:
        return self.shears_at(None)

    def shears_at(self, other_period: float | None) -> CodeShears:
        weight, period = self.geometry.weight, other_period or self.period.value
        cap = self.edition.period_cap(self.direction)
        used = smallest(period, cap.period) if cap else period
        elastic, reduction = self.edition.elastic_acceleration(used), self.edition.reduction(self.direction, used)
        reduced = elastic / reduction
        spectral, least = weight * reduced, self.edition.minimum_shear(weight)
        equivalent = largest(spectral, least)
        at_period = self.s_ar(period)
        uncapped = weight * at_period
        steps = [
            Quantity("tp", period),
            *(cap.steps if cap else ()),
            *([Quantity("design_period", used)] if cap else ()),
            Quantity("sae", elastic),
            Quantity("ra", reduction),
            Quantity("sar", reduced),
            Quantity("total_weight", weight),
            Quantity("spectral_shear", spectral),
            Quantity("minimum_shear", least),
            Quantity("vte", equivalent),
            Quantity("sar_uncapped", at_period),
            Quantity("vd", uncapped),
        ]
        return CodeShears(equivalent, uncapped, cap, steps)

    @cached_property
    def static_shear(self) -> float | None:
        """Vs."""
        return least_shear(self.cases.static, self.geometry)

    @cached_property
    def spectrum_shear(self) -> float | None:
        """Vt."""
        return least_shear(self.spectrum_cases.responses, self.geometry)

    @cached_property
    def expected_spectrum_shear(self) -> tuple[float, Listing]:
        """Vr: the base shear that the project's spectrum gives with the exported modes."""
        if not self.geometry.reaction_is_shear:
            raise Lacking(Message("remark.spectrum_untested_basements"))
        weight = self.geometry.weight + self.model.base_mass * G if self.geometry.on_springs else self.geometry.weight
        modes = [mode for mode in self.model.modes if self.direction in mode.mass_ratio]
        if not any(mode.mass_ratio[self.direction] for mode in modes):
            raise Lacking(Message("remark.spectrum_untested"))
        periods, ratios = [mode.period for mode in modes], [mode.mass_ratio[self.direction] for mode in modes]
        spectral = [self.s_ar(period) for period in periods]
        shears = [ratio * weight * value for ratio, value in zip(ratios, spectral, strict=True)]
        coupled = [
            sum_over(
                lambda own, other, shear: common.correlation(own, other) * shear, periods, shears, scalars=[period]
            )
            for period in periods
        ]
        keys = ("mode", "period", "mass_ratio", "sar", "modal_shear", "coupled_shear")
        columns = ([mode.number for mode in modes], periods, ratios, spectral, shears, coupled)
        rows = [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]
        return sum_over(lambda own, other: own * other, shears, coupled) ** 0.5, Listing("modal_shears", rows)

    def tested_shear(self, response: Response) -> float | None:
        """What Vr is compared with: on springs the base reaction, which holds the raft's force as Vr does."""
        return response.base_shear if self.geometry.on_springs else case_shear(response, self.geometry)

    def shortfall(self, response: Response) -> float | None:
        """By how much a spectrum case ran below the project's spectrum; None if that is unknown."""
        expected, shear = attempt(lambda: self.expected_spectrum_shear[0]), self.tested_shear(response)
        return common.make_up(shear, expected, common.SPECTRUM_ALLOWANCE) if expected and shear else None

    @cached_property
    def eccentricity(self) -> Eccentricity:
        static = self.cases.static or [one for one in self.cases.drift if one.kind is Kind.STATIC]
        return Eccentricity(self.model, self.geometry, self.direction, static)

    def rebuilder(self, response: Response) -> Rebuilder:
        """On the modes that this spectrum case ran on."""
        modal = self.model.modal
        own = modal.named(self.model.case(response).modal_case)
        return self._rebuilder((own or (response in self.cases.lower and modal.lower) or modal.upper).name)

    @remembered
    def _rebuilder(self, name: str) -> Rebuilder:
        modal = self.model.modal.named(name) or self.model.modal.upper
        return Rebuilder(self.model, modal, self.geometry, self.direction, self.s_ar)

    @cached_property
    def rebuilt_warning(self) -> Note:
        """Comes to hold if R or I is edited in the workbook: the modes were combined under the old ones."""
        inputs = (self.edition.behaviour_factor(self.direction), self.edition.importance)
        edited = negated(both(*(equal(value, float(value)) for value in inputs)))
        return warning(Message("warning.rebuilt_stale", direction=self.direction), edited)

    @cached_property
    def spectrum_cases(self) -> DriftCases:
        return self.with_true_drifts(self.cases.spectrum)

    @property
    def is_modal(self) -> bool:
        return needed(self.edition.building.method, "building.method") == "modal"

    @cached_property
    def design_cases(self) -> DriftCases:
        """Those of the project's method."""
        return self.spectrum_cases if self.is_modal else DriftCases(list(self.cases.static))

    @cached_property
    def drift_cases(self) -> DriftCases:
        """The cases of drift and θ."""
        if self.cases.drift:
            return self.with_true_drifts(self.cases.drift)
        if not self.design_cases.responses:
            raise Lacking(self.no_cases(Kind.SPECTRUM if self.is_modal else Kind.STATIC))
        return self.design_cases

    def no_cases(self, kind: Kind) -> Message:
        if self.model.plane not in (None, self.direction):
            return Message("lack.out_of_plane", direction=self.direction)
        if held := [one.case for one in self.cases.unnamed if one.kind is kind]:
            key = f"cases.{self.direction.lower()}.{kind.value}"
            return Message("lack.cases_unnamed", direction=self.direction, cases=listing(held), name=field_name(key))
        return Message(f"lack.{kind.value}_cases", direction=self.direction)

    def with_true_drifts(self, responses: Sequence[Response]) -> DriftCases:
        found, notes, obstacle, centric = [], [], None, []
        for one in responses:
            shown = one.kind is not Kind.SPECTRUM or one.declared or self.model.case(one).eccentric
            found.append(one)
            try:
                rebuilder = self.rebuilder(one) if needs_rebuilding(one) else None
            except Lacking as lack:
                rebuilder, obstacle = None, lack.message
            if rebuilder:
                added = one not in self.cases.lower and len(self.eccentricity.distinct) > 1
                torsion = rebuilder.torsion(self.cases.static) if added else None
                found[-1], shown = rebuilder.rebuilt(one, torsion), torsion is not None
                missing = Note(Message("warning.torsion_not_added", direction=self.direction))
                notes = [Note(Message("remark.rebuilt")), self.rebuilt_warning]
                notes.append(reading("accidental_torsion") if shown else missing)
            centric += [] if shown else found[-1:]
        return DriftCases(found, notes, obstacle, centric)
