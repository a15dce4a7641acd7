"""The code's factors for one project, each beside the values that a mistake would give it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from postproc.assessment import Assessment
from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import ONE, Span, exact, hull
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.understand.project import keyed, with_values
from postproc.auditing.verify.faults import Fault
from postproc.auditing.verify.hypotheses import Option, combined, inverted
from postproc.codes import EDITIONS
from postproc.codes.edition import Edition
from postproc.core.errors import attempt
from postproc.core.memo import remembered
from postproc.model import DIRECTIONS, Direction, HazardReport
from postproc.project.schema import Project

# What an unknown factor may be.
_ANY_LAMBDA, _ANY_AMPLIFICATION = Span(0.45, 0.2, 0.9), Span(6, 1.3, 8)
_SITE_ALLOWANCE = 0.005  # AFAD rounds the site coefficient before it multiplies
_THIRD_DECIMAL = 0.0005
_PERIOD_ALLOWANCE = 0.01  # periods are typed to two or three decimals
_OTHER_PERIOD = 0.10  # within this, a period may be Rayleigh's where ours is a mode's


def check_of(parameter: str) -> str:
    """The check under which a wrong parameter is reported."""
    return "second_order" if parameter in ("D", "Ch") else "drift"


def differs(name: str) -> Fault:
    return Fault("parameter_differs", name, check_of(name))


def mistake(span: Span, cause: str, rarity: float = 1.0) -> Option:
    return Option(span, (Fault(cause),), rarity=rarity)


class Factors:
    """A factor is a list of options, the right ones first; `direction` is None where a table names none."""

    def __init__(
        self,
        project: Project,
        hazards: Sequence[HazardReport],
        stated: Sequence[Stated],
        assessment: Assessment | None,
        story_count: int,
    ) -> None:
        self.project, self.hazards, self.parameters, self.assessment = project, hazards, stated, assessment
        self.story_count = story_count
        # Where the submission says that it used the equivalent load method.
        self.method_stated: Cell | None = None
        self.edition = assessment.study.edition if assessment else self.edition_for(project)
        self.limits = self.edition.story_limits

    @property
    def drift_factors(self) -> frozenset[str]:
        """What stands between Δ and the value which the limit is for."""
        return frozenset({"amplification", "height", *(["lambda"] if self.limits.has_lambda else [])})

    @property
    def theta_fails(self) -> bool:
        return self.limits.beta_ii is None

    def edition_for(self, project: Project, height: float = 1, story_count: int = 0) -> Edition:
        return EDITIONS[project.code](project, self.hazards, height, story_count or self.story_count)

    def stated(self, name: str, direction: Direction | None) -> list[Stated]:
        return [
            one
            for one in self.parameters
            if one.name == name and (None in (one.direction, direction) or one.direction == direction)
        ]

    @remembered
    def options(self, name: str, direction: Direction | None) -> list[Option]:
        """The options of R, D, I, Ch, amplification, lambda, kappa, scale, period or a site parameter."""
        ways = [direction] if direction else DIRECTIONS
        known = list(dict.fromkeys(option for way in ways for option in self._known(name, way)))
        right = [option for option in known if not option.faults]
        wrong = [option for option in known if option.faults]
        is_open = all(option.free for option in right)
        for one in self.stated(name, direction):
            named = [option for option in wrong if one.span.meets(option.span)]
            if any(one.span.meets(option.span) for option in right if not option.free) or (is_open and not named):
                right = [*(option for option in right if not option.free), Option(one.span)]
            else:
                wrong.append(Option(one.span, named[0].faults if named else (differs(name),), rarity=0.5))
        return list(dict.fromkeys((*right, *wrong)))

    def is_known(self, name: str, direction: Direction | None) -> bool:
        """Whether the factor follows from the code, and not from the submission's word for it."""
        ways = [direction] if direction else DIRECTIONS
        return all(any(not one.faults and not one.free for one in self._known(name, way)) for way in ways)

    def _known(self, name: str, direction: Direction) -> list[Option]:
        source = {
            "R": self._behaviour,
            "D": self._overstrength,
            "I": self._importance,
            "Ch": self._c_h,
            "amplification": self._amplification,
            "lambda": self._lambda,
            "kappa": self._kappa,
            "scale": self._scale,
            "period": self._period,
        }.get(name)
        if source:
            return list(source(direction))
        site = {quantity.key: quantity.value for quantity in self.edition.site_parameters()}
        return [Option(exact(site[name]).widened(_SITE_ALLOWANCE))] if name in site else []

    def _behaviour(self, direction: Direction) -> Iterator[Option]:
        if value := attempt(lambda: self.edition.behaviour_factor(direction)):
            yield Option(exact(value))

    def _overstrength(self, direction: Direction) -> Iterator[Option]:
        yield from (Option(exact(one.value)) for one in self.edition.system_parameters(direction) if one.key == "d")

    def _importance(self, direction: Direction) -> Iterator[Option]:
        if self.project.building.importance:
            yield Option(exact(self.project.building.importance))

    def _by_material(self, values: Mapping[str, float], causes: dict[float, Option]) -> Iterator[Option]:
        material = self.project.building.material
        for value in sorted(set(values.values())):
            if material is None:
                yield Option(exact(value), free=True)
            else:
                yield Option(exact(value)) if value == values[material] else causes[value]

    def _kappa(self, direction: Direction) -> Iterator[Option]:
        kappas = self.limits.kappa
        causes = {
            value: mistake(exact(value), "kappa_omitted")
            if value == 1
            else mistake(exact(value), "kappa_reversed", 1.2)
            for value in kappas.values()
        }
        return self._by_material(kappas, causes)

    def _c_h(self, direction: Direction) -> Iterator[Option]:
        values = self.limits.c_h
        return self._by_material(values, {value: mistake(exact(value), "wrong_ch") for value in values.values()})

    def _amplification(self, direction: Direction) -> Iterator[Option]:
        factors = self.options("R", direction)
        importance = self.options("I", direction) if self.limits.divides_by_importance else [Option(ONE)]
        if not factors:
            yield Option(_ANY_AMPLIFICATION, free=True)
        else:
            unknown = [Option(exact(value), free=True) for value in self.edition.importance_factors]
            for option in combined(factors, inverted(importance or unknown)):
                # R/I is often typed to two decimals.
                yield option._replace(span=hull(option.span, exact(round(option.span.value, 2))))
            if importance and importance[0].span.value != 1:
                yield mistake(factors[0].span, "importance_omitted")
        yield mistake(ONE, "amplification_omitted")

    def period(self, direction: Direction) -> float | None:
        if not self.assessment:
            return self.project.building.periods.of(direction)
        loading = self.assessment.study.along[direction]
        return attempt(lambda: float(loading.period.value))

    def _period(self, direction: Direction) -> Iterator[Option]:
        period = self.period(direction)
        if period is None:
            return
        yield Option(exact(period).widened(_PERIOD_ALLOWANCE))
        allowed = (Fault("allowed_choice", "period", "drift"),)
        cap = self.edition.period_cap(direction) if self.assessment else None
        if cap and cap.period < period:
            yield Option(exact(cap.period).widened(_PERIOD_ALLOWANCE), allowed)
        if self.project.building.periods.of(direction) is None:
            yield Option(exact(period).widened(_OTHER_PERIOD), allowed)

    def periods(self, direction: Direction) -> list[Option]:
        """The code's period and the stated ones, as single values."""
        found = [Option(exact(period))] if (period := self.period(direction)) else []
        for one in self.stated("period", direction):
            faults = next(option.faults for option in self.options("period", direction) if one.span.meets(option.span))
            found.append(Option(one.span, faults))
        return found

    @cached_property
    def projects(self) -> list[tuple[Project, tuple[Fault, ...]]]:
        """The project; and the project as the submission has it, if that states another site or system."""
        names = {one.name for one in self.parameters} & {"R", "D", "I", "sds", "sd1", "sds_dd3", "sd1_dd3"}
        wrong = [one for one in self.parameters if one.name in names and self.faults_of(one)]
        values = keyed(wrong)
        for level, suffix in (("dd2", ""), ("dd3", "_dd3")):
            if any(key.startswith(f"site.{level}") for key in values):
                ours = {
                    f"site.{level}.{name}": option.span.value
                    for name in ("sds", "sd1")
                    for option in self.options(name + suffix, None)[:1]
                }
                values = ours | values | {f"site.{level}.ss": None, f"site.{level}.s1": None}
        theirs = with_values(self.project, values) if values else None
        return [(self.project, ()), *([(theirs, self.faults_of(wrong[0]))] if theirs else [])]

    def faults_of(self, one: Stated) -> tuple[Fault, ...]:
        return next(
            (option.faults for option in self.options(one.name, one.direction) if one.span.meets(option.span)), ()
        )

    def _ratio(self, edition: Edition, period: float) -> float | None:
        service = edition.service_acceleration(period)
        strong = attempt(lambda: edition.elastic_acceleration(period))
        return float(service / strong) if service and strong else None

    @cached_property
    def _site_rounding(self) -> float:
        """What λ loses where it is worked from accelerations as they are printed. On a quiet site that is over 1 %."""
        shares = {
            one.name: min(one.span.high - one.span.value, _THIRD_DECIMAL) / one.span.value
            for one in self.parameters
            if one.span.value
        }
        return max(shares.get(name, 0) + shares.get(f"{name}_dd3", 0) for name in ("sds", "sd1"))

    def _lambda(self, direction: Direction) -> Iterator[Option]:
        if not self.limits.has_lambda:
            yield Option(ONE)
            return
        found = []
        for project, faults in self.projects:
            edition = self.edition_for(project) if faults else self.edition
            for period in self.periods(direction):
                if ratio := self._ratio(edition, period.span.value):
                    # A λ that the sheet does not show may have been typed to two decimals.
                    span = hull(exact(ratio).widened(_SITE_ALLOWANCE + self._site_rounding), exact(round(ratio, 2)))
                    found.append(Option(span, (*faults, *period.faults), rarity=0.5))
        yield from found or [Option(_ANY_LAMBDA, free=True)]
        yield mistake(ONE, "lambda_omitted")
        if plateau := self._ratio(self.edition, 0):
            yield mistake(hull(exact(plateau).widened(_SITE_ALLOWANCE), exact(round(plateau, 2))), "lambda_from_sds")
        if found:
            yield mistake(found[0].span.inverse().widened(_SITE_ALLOWANCE), "lambda_inverted", 1.2)

    def _scale(self, direction: Direction) -> Iterator[Option]:
        """None, this product's, and the others that the code allows: βtE, or down to the load of 4.9.1.1."""
        if not self.assessment:
            yield Option(ONE, free=True)
            return
        yield Option(ONE)
        study = self.assessment.study
        scales = [line.values.get("scale") for line in study.results["drift", direction].lines]
        scales.append(study.results["modal_scaling", direction].value)
        if targets := attempt(lambda: study.targets(direction)):
            scales += [targets.drift / shear] if (shear := study.along[direction].static_shear) else []
        for scale in dict.fromkeys(round(float(scale), 4) for scale in scales if scale):
            if abs(scale - 1) > _PERIOD_ALLOWANCE:
                yield Option(exact(scale).widened(_SITE_ALLOWANCE))

    def scales(self, direction: Direction | None) -> list[Option]:
        """A stated scale that only raises the results is the consultant's choice."""
        stated = [
            Option(one.span) for one in self.stated("scale", direction) if one.span.value > 1 or not self.assessment
        ]
        return [
            Option(ONE),
            *(one for one in self.options("scale", direction) if not one.faults and one.span != ONE),
            *stated,
        ]
