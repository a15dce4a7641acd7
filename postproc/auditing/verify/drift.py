"""Story drift: each step from Δ to the checked value, and the limit that goes with the last of them."""

from postproc.auditing.rounding import ONE, Span, exact
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.roles import DRIFT_STAGES
from postproc.auditing.understand.vocabulary import features
from postproc.auditing.verify.context import Context, View, shifted_ways, ways
from postproc.auditing.verify.hypotheses import Option, Way, combined, fit, inverted
from postproc.auditing.verify.inputs import APART, OWN_SCALE, UNIT_SLIPS
from postproc.auditing.verify.limits import CONSTANT, drift_limits, verify_limit


def _factors(context: Context, series: Series, names: frozenset[str]) -> list[Option]:
    factors = context.factors
    found = [factors.options(name, series.direction) for name in ("amplification", "lambda") if name in names]
    return combined(*found, *([factors.scales(series.direction)] if found else []))


def _is_over_kappa(series: Series) -> bool:
    return "over_kappa" in features(series.columns[series.result].title)


def verify(context: Context, series: Series) -> None:
    last = list(DRIFT_STAGES).index(series.result)
    stages = [stage for stage in list(DRIFT_STAGES)[: last + 1] if series.has(stage)]
    for index, stage in enumerate(stages):
        earlier = [other for other in stages[:index] if DRIFT_STAGES[other] <= DRIFT_STAGES[stage]]
        is_compared = (
            _step(context, series, earlier[-1] if earlier else None, stage)
            if stage != "drift_max"
            else bool(context.exported)
        )
        if is_compared and stage == series.result:
            context.ledger.recomputed.add(series)
    _limit(context, series)


def _step(context: Context, series: Series, start: str | None, stage: str) -> bool:
    names = DRIFT_STAGES[stage] - DRIFT_STAGES[start or "drift_max"]

    def formula(view: View, line: Line) -> Span | None:
        drift = view.get(start or "drift_max", line.level)
        height = view.get("height", line.level) if "height" in names else ONE
        return drift.over(height) if drift and height else None

    options = _factors(context, series, names)
    if stage == series.result and _is_over_kappa(series):
        options = combined(options, inverted(context.factors.options("kappa", series.direction)))
    plain = [option for option in options if not option.faults and not option.free][:1]
    options += combined(plain, UNIT_SLIPS)
    if "amplification" in names and not context.exported and context.factors.project.building.method == "modal":
        options += combined(plain, [OWN_SCALE])
    if start:
        own = [*ways(context, series, formula), *shifted_ways(context, series, formula, (start, "height"))]
        return fit(context.ledger, series, stage, own, options)
    sources = context.sources(series)
    found = list(ways(context, series, formula, sources=sources)) if sources else []
    if not context.exported:
        return fit(
            context.ledger,
            series,
            stage,
            found,
            options,
            otherwise="tables_disagree",
            tentative=True,
            heeded=lambda claimed, other: claimed.value < (1 - APART) * other.value,
        )

    def from_average(view: View, line: Line) -> Span | None:
        largest, average, value = (
            view.get("drift_max", line.level),
            view.get("drift_avg", line.level),
            formula(view, line),
        )
        return value.times(average.over(largest)) if value and average and largest else None

    found += ways(context, series, from_average, "average_for_largest", sources=sources)
    return fit(context.ledger, series, stage, found, options, otherwise="differs_from_export")


def _limit(context: Context, series: Series) -> None:
    """A factor that the value lacks may divide the limit instead. If it does neither, it was left out."""
    lacking = context.factors.drift_factors - DRIFT_STAGES[series.result]
    limits = drift_limits(context.factors, series.direction, with_kappa=not _is_over_kappa(series))
    divisors = _factors(context, series, lacking)
    held = {span.value for line in series.lines if (span := line.held("limit"))}
    if lacking and held & {limit.span.value for limit in limits}:
        # One of the code's round limits was not divided by a factor, whatever an unknown factor might be.
        divisors = [one._replace(span=exact(one.span.value), free=False) for one in divisors]
    options = combined(limits, inverted(divisors))

    def length(line: Line, corrected: bool) -> Span | None:
        return View(context, series, corrected).get("height", line.level)

    verify_limit(context, series, options, Way(length) if "height" in lacking else CONSTANT)
