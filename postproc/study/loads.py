"""One direction's period, code shears and load cases: what several checks stand on."""

from dataclasses import dataclass, field
from functools import cached_property

from postproc.codes import common
from postproc.codes.edition import Edition, PeriodCap
from postproc.codes.working import Note, Quantity, reading, warning
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.messages import Message
from postproc.core.tracing import both, equal, largest, negated, smallest, sum_over
from postproc.model import Direction, Kind, Response, StoryModel
from postproc.study.cases.rebuilding import Rebuilder, needs_rebuilding
from postproc.study.cases.selection import Selection
from postproc.study.cases.shears import least_shear
from postproc.study.geometry import Geometry
from postproc.study.periods import Period, dominant_period
from postproc.verdicts.result import Listing


@dataclass(frozen=True)
class CodeShears:
    equivalent: float  # VtE
    uncapped: float  # Vd
    cap: PeriodCap | None
    steps: list[Quantity]


@dataclass(frozen=True)
class DriftCases:
    responses: list[Response]
    notes: list[Note] = field(default_factory=list)
    # Why differences of peaks could not be replaced by true drifts.
    obstacle: Message | None = None


@dataclass(frozen=True, eq=False)
class Loading:
    direction: Direction
    model: StoryModel
    geometry: Geometry
    edition: Edition
    cases: Selection

    def s_ar(self, period: float) -> float:
        return self.edition.reduced_acceleration(self.direction, period)

    @cached_property
    def period(self) -> Period:
        typed = self.edition.building.periods.of(self.direction)
        return dominant_period(self.direction, typed, self.model.modes, self.cases.static, self.geometry)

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
        weight, period, cap = self.geometry.weight, self.period.value, self.edition.period_cap(self.direction)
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
        if self.geometry.basements:
            raise Lacking(Message("remark.spectrum_untested_basements"))
        modes = [mode for mode in self.model.modes if self.direction in mode.mass_ratio]
        if not any(mode.mass_ratio[self.direction] for mode in modes):
            raise Lacking(Message("remark.spectrum_untested"))
        periods, ratios = [mode.period for mode in modes], [mode.mass_ratio[self.direction] for mode in modes]
        spectral = [self.s_ar(period) for period in periods]
        shears = [ratio * self.geometry.weight * value for ratio, value in zip(ratios, spectral, strict=True)]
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

    def shortfall(self, shear: float) -> float | None:
        """By how much a spectrum case with this shear ran below the project's spectrum; None if that is unknown."""
        expected = attempt(lambda: self.expected_spectrum_shear[0])
        return None if expected is None else common.make_up(shear, expected, common.SPECTRUM_ALLOWANCE)

    @cached_property
    def rebuilder(self) -> Rebuilder:
        return Rebuilder(self.model, self.geometry, self.direction, self.s_ar)

    @cached_property
    def rebuilt_warning(self) -> Note:
        """Comes to hold if R or I is edited in the workbook: the modes were combined under the old ones."""
        inputs = (self.edition.behaviour_factor(self.direction), self.edition.importance)
        edited = negated(both(*(equal(value, float(value)) for value in inputs)))
        return warning(Message("warning.rebuilt_stale", direction=self.direction), edited)

    @cached_property
    def spectrum_cases(self) -> DriftCases:
        return self._with_true_drifts(self.cases.spectrum)

    @cached_property
    def drift_cases(self) -> DriftCases:
        """The cases of drift and θ."""
        if self.cases.drift:
            return self._with_true_drifts(self.cases.drift)
        modal = needed(self.edition.building.method, "building.method") == "modal"
        cases = self.spectrum_cases if modal else DriftCases(list(self.cases.static))
        if not cases.responses:
            raise Lacking(Message("lack.spectrum_cases" if modal else "lack.static_cases", direction=self.direction))
        return cases

    def _with_true_drifts(self, responses: tuple[Response, ...]) -> DriftCases:
        wanting = [one for one in responses if one.kind is Kind.SPECTRUM and needs_rebuilding(one) and not one.declared]
        others = [one for one in responses if one.kind is Kind.SPECTRUM and one not in wanting]
        if not wanting:
            return DriftCases(list(responses), self._eccentricity_notes(others))
        try:
            rebuilder = self.rebuilder
        except Lacking as lack:
            return DriftCases(list(responses), self._eccentricity_notes([*others, *wanting]), lack.message)
        torsion = rebuilder.torsion(self.cases.static)
        missing = warning(Message("warning.torsion_not_added", direction=self.direction))
        notes = [
            Note(Message("remark.rebuilt")),
            self.rebuilt_warning,
            missing if torsion is None else reading("accidental_torsion"),
        ]
        rebuilt = [rebuilder.rebuilt(one, torsion) if one in wanting else one for one in responses]
        return DriftCases(rebuilt, notes + self._eccentricity_notes(others))

    def _eccentricity_notes(self, responses: list[Response]) -> list[Note]:
        known = self.model.cases
        unshown = [
            one for one in responses if not one.declared and not (one.case in known and known[one.case].eccentric)
        ]
        return [warning(Message("warning.spectrum_eccentricity", direction=self.direction))] if unshown else []
