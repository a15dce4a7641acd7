"""What a submission says of its analysis: the modal mass, γE and βtE, and the method."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from postproc.auditing.rounding import Span, carried, exact
from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.understand.vocabulary import features, verdict_in
from postproc.auditing.verify.base_shear import building_height, force_units
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.verdicts import CONTRADICTION, exceeds_in_truth
from postproc.codes import common
from postproc.core.errors import attempt
from postproc.core.tracing import now
from postproc.model import DIRECTIONS, Direction
from postproc.verdicts.result import Check, Status

_ALLOWANCE = 0.01  # βtE is typed to two decimals
_MASS_ALLOWANCE = 0.005  # and so is a mass ratio


def _result(context: Context, check: str, direction: Direction | None) -> Check | None:
    assessment = context.factors.assessment
    return assessment.study.results.get((check, direction)) if assessment else None


def _slip(fault: Fault, check: str, one: Stated, right: float, unsafe: bool, tips: bool = False) -> Slip:
    return Slip(fault, check, one.direction, one.cell, one.span.value, right, unsafe=unsafe, changes_verdict=tips)


def irregularities(context: Context, all_series: Sequence[Series]) -> dict[str, float]:
    """The largest ηbi and ηki that are over their limits, by the exports or by the submission as corrected."""
    found: list[tuple[float, str]] = []
    for check in ("torsion", "soft_story"):
        results = filter(None, (_result(context, check, way) for way in DIRECTIONS))
        found += [(float(one.value or 0), check) for one in results if now(one.status) is Status.IRREGULAR]
        for series in (series for series in all_series if series.check == check):
            over = (line.true(series.result) for line in series.lines if exceeds_in_truth(series, line))
            found += [(span.low, check) for span in over if span]
    return {check: value for value, check in sorted(found)}


def verify_scaling(context: Context, irregular: Mapping[str, float]) -> Iterator[Slip]:
    factors = context.factors
    if factors.project.building.method == "equivalent":
        return
    is_irregular = "B3" in factors.project.building.irregularities or bool(irregular)
    gammas = factors.stated("gamma_e", None)
    # Both values may be listed, as the code lists them.
    if is_irregular and all(one.span.value < common.GAMMA_IRREGULAR for one in gammas):
        yield from (_slip(Fault("gamma_wrong"), "modal_scaling", one, common.GAMMA_IRREGULAR, True) for one in gammas)
    for direction in DIRECTIONS:
        yield from _modal_shear(context, direction)
        yield from _beta(context, direction)


def _own(context: Context, name: str, direction: Direction) -> list[Stated]:
    return [one for one in context.factors.stated(name, direction) if one.direction == direction]


def _modal_shear(context: Context, direction: Direction) -> Iterator[Slip]:
    """A Vt above the exported one hides a need to scale, unless it is given as scaled."""
    assessment = context.factors.assessment
    exported = assessment.study.along[direction].spectrum_shear if assessment else None
    shears = [
        span.times(scale.span).widened(_ALLOWANCE)
        for source in context.exported
        if source.direction == direction and source.checks
        for span in source.values["shear"].values()
        for scale in context.factors.scales(direction)
    ]
    statements = _own(context, "modal_shear", direction)
    spans = [one.span.scaled(unit) for one in statements for unit in force_units(one)]
    if not exported or not spans or any(span.meets(shear) for span in spans for shear in shears):
        return
    one = statements[0]
    unit = min(force_units(one), key=lambda unit: abs(one.span.value * unit / exported - 1))
    fault = Fault("differs_from_export", "modal_shear")
    yield _slip(fault, "modal_scaling", one, float(exported) / unit, one.span.value * unit > exported)


def _beta(context: Context, direction: Direction) -> Iterator[Slip]:
    """Held to the submission's own γE, VtE and Vt, whose mistakes are named at their own cells; else to the exports."""
    factors = context.factors
    gammas = [one.span for one in factors.stated("gamma_e", direction)]
    gammas = gammas or [exact(common.GAMMA_REGULAR), exact(common.GAMMA_IRREGULAR)]
    rights: list[Span] = [
        carried(common.beta_te, gamma, target.span.scaled(force_units(target)[0]), own.span.scaled(force_units(own)[0]))
        for gamma in reversed(gammas)
        for target in factors.stated("base_shear", direction)
        for own in _own(context, "modal_shear", direction)
    ]
    result = _result(context, "modal_scaling", direction)
    if not rights and result and result.value and (shear := result.factors.get("modal_shear")) and factors.assessment:
        target = float(factors.assessment.study.targets(direction).modal)
        rights = [exact(common.beta_te(gamma.value, target, float(shear))) for gamma in reversed(gammas)]
    betas = [one for one in factors.stated("scale", direction) if "beta" in features(one.label)]
    least = min(rights, default=None)
    # A factor under 1 is the ratio before the code's floor, and one for both directions must serve the worse.
    if least and betas and all(max(1, one.span.high) < least.widened(_ALLOWANCE).low for one in betas):
        tips = betas[0].span.value <= common.SCALING_ALLOWANCE
        yield _slip(Fault("scaling_wrong"), "modal_scaling", betas[0], rights[0].value, True, tips)


def _as_share(one: Stated) -> Span:
    return one.span.scaled(one.share_unit)


def short_of_mass(context: Context, direction: Direction) -> Stated | None:
    """The submission's largest cumulative mass ratio, if that is under the code's."""
    one = max(_own(context, "modal_mass", direction), key=lambda one: _as_share(one).value, default=None)
    is_modal = context.factors.project.building.method != "equivalent"
    return one if one and is_modal and _as_share(one).high < context.factors.edition.modal_mass_limit else None


def verify_mass(context: Context) -> Iterator[Slip]:
    factors = context.factors
    for direction in DIRECTIONS:
        short, result = short_of_mass(context, direction), _result(context, "modal_mass", direction)
        if short and short.verdict and verdict_in(short.verdict.text) == "satisfied":
            cell, value = short.verdict, short.span.value
            yield Slip(
                CONTRADICTION, "modal_mass", direction, cell, cell.text, value, unsafe=True, changes_verdict=True
            )
        modes = factors.assessment.study.model.modes if factors.assessment else ()
        sums = list(accumulate(float(mode.mass_ratio.get(direction, 0)) for mode in modes))
        for one in _own(context, "modal_mass", direction) if result and result.value else ():
            share = _as_share(one)
            # A lower one may be that of fewer modes, and the limit itself is no claim.
            if share.low > sums[-1] + _MASS_ALLOWANCE and share.value != factors.edition.modal_mass_limit:
                tips = result is not None and now(result.status) is Status.FAIL and not short
                right = sums[-1] * one.span.value / share.value
                yield _slip(Fault("differs_from_export", "modal_mass"), "modal_mass", one, right, True, tips)


def verify_method(context: Context, irregular: Mapping[str, float]) -> Iterator[Slip]:
    factors, height = context.factors, building_height(context)
    heights = attempt(factors.edition.method_heights)
    if factors.project.building.method != "equivalent" or not factors.method_stated or not heights or not height:
        return
    limit = heights.soft_story if "soft_story" in irregular else heights.regular
    limit = heights.severe_torsion if irregular.get("torsion", 0) > common.SEVERE_TORSION else limit
    if round(height, 3) > limit:
        fault, cell = Fault("method_not_allowed"), factors.method_stated
        yield Slip(fault, "method", None, cell, height, float(limit), unsafe=True, changes_verdict=True)
