"""The submission's results against a full check of the exports, and the state of the building by either."""

from collections.abc import Iterator, Sequence

from postproc.assessment import Assessment
from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.roles import DRIFT_STAGES, STORY_CHECKS
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.verdicts import exceeds_in_truth
from postproc.core.tracing import now
from postproc.verdicts.result import Status

_APART = 0.02


def verify(context: Context, all_series: Sequence[Series], assessment: Assessment) -> Iterator[Slip]:
    """What still differs when every mistake is corrected comes from this product's readings of the code."""
    left_out = {
        (slip.check, slip.direction)
        for slip in context.ledger.slips
        if slip.fault.cause.startswith(("case_", "story_"))
    }
    for check in assessment.checks:
        claims = [
            (true, limit, series, line)
            for series in all_series
            if (series.check, series.direction) == (check.id, check.direction) and check.id in STORY_CHECKS
            for line in series.lines
            if (true := line.true(series.result)) and (limit := line.true("limit")) and series.result in line.figures
        ]
        if (
            not claims
            or not check.utilisation
            or (check.id, check.direction) in left_out
            or now(check.status) is Status.INCONCLUSIVE
        ):
            continue
        true, limit, series, line = max(claims, key=lambda claim: claim[0].value / claim[1].value)
        figure, ours = line.figures[series.result], float(check.utilisation) * limit.value
        tips = exceeds_in_truth(series, line) is (check.utilisation <= 1)
        if not true.widened(0 if tips else _APART).low <= ours <= true.widened(0 if tips else _APART).high:
            numbers = figure.span.value / figure.factor, ours / figure.factor
            yield Slip(
                Fault("reading_differs"),
                check.id,
                check.direction,
                figure.cell,
                *numbers,
                line.story,
                changes_verdict=tips,
                case=str(now(check.case)),
            )


def building_state(context: Context, all_series: Sequence[Series]) -> list[tuple[str, str | None, bool]]:
    """Each check and direction that is over its limit, and whether that fails the building."""
    factors = context.factors
    found: list[tuple[str, str | None, bool]] = []
    for check in factors.assessment.checks if factors.assessment else ():
        if now(check.status) in (Status.FAIL, Status.IRREGULAR, Status.AMPLIFY):
            found.append((check.id, check.direction, now(check.status) is Status.FAIL))
    for series in all_series:
        result = (
            factors.assessment.study.results.get((series.check or "", series.direction)) if factors.assessment else None
        )
        is_settled = result is not None and now(result.status) not in (Status.NOT_CHECKED, Status.INCONCLUSIVE)
        states = [exceeds_in_truth(series, line) if line.true("limit") else line.said for line in series.lines]
        if series.check in STORY_CHECKS and not is_settled and any(states):
            fails = series.result in DRIFT_STAGES or (series.check == "second_order" and factors.theta_fails)
            found.append((series.check, series.direction, fails))
    return found
