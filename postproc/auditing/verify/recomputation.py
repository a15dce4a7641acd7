"""The submission's results against a full check of the exports, and the state of the building by either."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from postproc.assessment import Assessment
from postproc.auditing.rounding import Span, exact
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.roles import DRIFT_STAGES, STORY_CHECKS
from postproc.auditing.understand.vocabulary import features
from postproc.auditing.verify import weak_story
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Ledger, Slip, State
from postproc.auditing.verify.modal import short_of_mass
from postproc.auditing.verify.verdicts import exceeds_in_truth
from postproc.core.messages import Numeral
from postproc.core.tracing import now
from postproc.model import DIRECTIONS
from postproc.verdicts.result import Check, Status

_APART = 0.02  # a smaller difference that changes no verdict is not worth a note
# Mistakes after which the drifts are scaled too little.
_UNDERSCALING = ("base_shear_wrong", "minimum_force_omitted", "period_cap_omitted", "gamma_wrong", "scaling_wrong")
_RULES = ("method_not_allowed", "system_not_allowed", "r_not_lowered", "stiffness_too_high", "live_share_low")


class _Claim(NamedTuple):
    """A line's value and limit, with every named mistake corrected."""

    value: Span
    limit: Span
    series: Series
    line: Line


def verify(context: Context, all_series: Sequence[Series], assessment: Assessment) -> Iterator[Slip]:
    """What still differs when every named mistake is corrected."""
    gaps = {(slip.check, slip.direction) for slip in context.ledger.slips if slip.fault.cause == "story_missing"}
    for check in assessment.checks:
        claims = [
            _Claim(true, limit, series, line)
            for series in all_series
            if (series.check, series.direction) == (check.id, check.direction) and check.id in STORY_CHECKS
            for line in series.lines
            if (true := line.true(series.result))
            and (limit := line.true("limit"))
            and series.result in line.figures
            and not line.exempt
        ]
        is_open = (check.id, check.direction) in gaps or now(check.status) is Status.INCONCLUSIVE
        if claims and check.utilisation and not is_open:
            yield from _difference(context, check, claims)


def _difference(context: Context, check: Check, claims: list[_Claim]) -> Iterator[Slip]:
    worst = max(claims, key=lambda claim: claim.value.value / claim.limit.value)
    is_over, ours = float(check.utilisation or 0) > 1, float(check.utilisation or 0) * worst.limit.value
    tips = bool(exceeds_in_truth(worst.series, worst.line)) != is_over
    if worst.value.widened(0 if tips else _APART).meets(exact(ours)):
        return
    hides, scale = tips and is_over, float(check.factors.get("scale") or 1)
    # The factor by which the submission has scaled the exported drifts.
    applied = worst.value.scaled(scale / ours).widened(_APART / 2)
    if check.id == "drift" and applied.high >= 1 and applied.high < scale:
        yield from _unscaled(context, check, claims, ours / worst.value.value, hides)
        return
    # 4.9.1.1 allows drifts under a lower load; and the code does not say from which cases θ, ηbi and ηki come.
    is_relieved = applied.high < 1 and any(applied.meets(one.span) for one in context.factors.scales(check.direction))
    is_error = hides and check.id == "drift" and not is_relieved
    figure = worst.line.figures[worst.series.result]
    numbers = figure.span.value / figure.factor, ours / figure.factor
    fault = Fault("understated" if is_error else "drift_relief" if is_relieved else "reading_differs")
    slip = Slip(fault, check.id, check.direction, None, *numbers, worst.line.story, ours > worst.value.value)
    if is_error:
        worst.line.truth[worst.series.result] = exact(ours)
        slip = replace(slip, cell=figure.cell, series=worst.series, line=worst.line)
    yield replace(slip, changes_verdict=tips, case=str(now(check.case)))


def _unscaled(context: Context, check: Check, claims: list[_Claim], factor: float, hides: bool) -> Iterator[Slip]:
    factors = context.factors
    is_modal = factors.project.building.method == "modal"
    own = (slip for slip in context.ledger.slips if slip.direction in (None, check.direction))
    causes = (slip for slip in own if slip.fault.cause in _UNDERSCALING or slip.fault.subject == "modal_shear")
    root = next((slip for slip in causes if slip.check != "element_force"), None)
    # A submission that works βtE out has no reason to leave it off the drifts.
    is_known = is_modal and any(one.span.low > 1 for one in factors.stated("scale", check.direction))
    is_unscaled = abs(factor / float(check.factors["scale"] or 1) - 1) < _APART
    fault = Fault("modal_unscaled" if is_modal else "load_too_low", asked=not hides and not (is_known and is_unscaled))
    if root:
        fault = root.fault._replace(check=root.check)
    ledger = Ledger()
    for value, _, series, line in claims:
        if not fault.asked:
            line.truth[series.result] = value.scaled(factor)
        ledger.add(fault, series, line, series.result, value.value * factor, True)
    largest = max(ledger.slips, key=lambda slip: float(slip.claimed or 0))
    yield from [replace(largest, cell=None, line=None)] if fault.asked else ledger.slips


def ask_about_scaling(context: Context, all_series: Sequence[Series]) -> Iterator[Slip]:
    """Without exports: drifts that show no sign of the submission's own βtE, and that it would bring over the limit."""
    for series in (series for series in all_series if series.check == "drift"):
        beta = max(context.factors.stated("scale", series.direction), key=lambda one: one.span.value, default=None)
        headers = (*series.table.titles[:2], *(column.title for column in series.table.columns))
        formulas = (cell.formula.replace("$", "") for cell in series.table.cells if cell.formula)
        if beta is None or any(features(text) & {"scale", "beta", "scaled"} for text in headers):
            continue
        if any(re.search(rf"\b{beta.cell.address}\b|beta", formula, re.IGNORECASE) for formula in formulas):
            continue
        for line in () if any(exceeds_in_truth(series, line) for line in series.lines) else series.lines:
            value, limit = line.true(series.result), line.true("limit")
            if value and limit and value.times(beta.span).above(limit):
                figure, fault = line.figures[series.result], Fault("scaling_unshown", asked=True)
                numbers = figure.span.value / figure.factor, value.value * beta.span.value / figure.factor
                yield Slip(fault, "drift", series.direction, None, *numbers, line.story, True).deciding()


def ask_about_infill(context: Context, all_series: Sequence[Series]) -> Iterator[Slip]:
    """Drifts that pass only by the limit for separated infill, which nothing shows the building to have."""
    factors, limits = context.factors, context.factors.limits.drift
    if factors.project.building.infill or not factors.limits.has_lambda:
        return
    for series in (series for series in all_series if series.result == "drift"):
        kappa = max(one.span.value for one in factors.options("kappa", series.direction) if not one.faults)
        attached = exact(kappa * limits["attached"])
        for line in () if any(exceeds_in_truth(series, line) for line in series.lines) else series.lines:
            value, limit = line.true("drift"), line.true("limit")
            if value and limit and not line.said and value.above(attached) and not value.above(limit):
                fault, cell = Fault("infill_unshown", asked=True), line.cells.get("drift")
                slip = Slip(fault, "drift", series.direction, cell, value.value, None, line.story, True)
                yield slip.deciding(limit=Numeral(f"{attached.value:g}"))


def exported_state(assessment: Assessment | None) -> list[State]:
    over = (Status.FAIL, Status.IRREGULAR, Status.AMPLIFY)
    checks = [check for check in assessment.checks if now(check.status) in over] if assessment else []
    return [(check.id, check.direction, now(check.status) is Status.FAIL) for check in checks]


def building_state(context: Context, all_series: Sequence[Series]) -> list[State]:
    """Each check and direction that is over its limit, and whether that fails the building."""
    factors = context.factors
    found = exported_state(factors.assessment)
    questioned = {slip.line for slip in context.ledger.slips if slip.fault.asked and slip.line and not slip.line.said}
    for series in all_series:
        result = (
            factors.assessment.study.results.get((series.check or "", series.direction)) if factors.assessment else None
        )
        is_settled = result is not None and now(result.status) not in (Status.NOT_CHECKED, Status.INCONCLUSIVE)
        lines = [line for line in series.lines if line not in questioned]
        states = [_exceeds(series, line) for line in lines]
        if series.check in STORY_CHECKS and not is_settled and any(states):
            fails = series.result in DRIFT_STAGES or (series.check == "second_order" and factors.theta_fails)
            found.append((series.check, series.direction, fails))
    short = (way for way in DIRECTIONS if not factors.assessment and short_of_mass(context, way))
    found += [("modal_mass", way, True) for way in short if factors.project.building.method == "modal"]
    return [*found, *weak_story.states(context, all_series), *broken_rules(context.ledger.slips)]


def _exceeds(series: Series, line: Line) -> bool | None:
    """Where the limit is not known closely enough to tell, the submission's own verdict stands."""
    found = exceeds_in_truth(series, line)
    return line.said if found is None and not (line.true("limit") and (line.exempt or series.shares_verdict)) else found


def broken_rules(slips: Sequence[Slip]) -> list[State]:
    """The errors that are failures of the design itself, and not of its arithmetic."""
    broken = (slip for slip in slips if slip.fault.cause in _RULES and not slip.fault.asked)
    return [(slip.check or "", slip.direction, True) for slip in broken]
