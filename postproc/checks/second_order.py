"""Second-order effects."""

from collections.abc import Mapping
from dataclasses import replace

from postproc.codes import common
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.model import Direction, Kind, Response, holds_any
from postproc.study.cases.shears import applied_shears, distributed
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Doubts, flaws, judge, peak_of
from postproc.verdicts.result import Check, Line, Status

_DIGITS = 4


def check(study: Study, direction: Direction) -> Check:
    cases = study.along[direction].drift_cases
    if not any(holds_any(response.drift_avg) for response in cases.responses):
        raise Lacking(Message("lack.average_drifts", direction=direction))
    above = study.geometry.weights_above
    doubts, lines, notes, guessed = Doubts(), [], [*cases.notes, reading("average_drift")], False
    for response in cases.responses:
        doubts.add(Message("doubt.envelope", case=response.label) if response.kind is Kind.ENVELOPE else None)
        shears = applied_shears(response, study.geometry)
        if shears is None:
            shears = _code_shears(study, direction, response, notes, doubts)
            guessed |= not study.loads_confirmed(response)
        elif not holds_any(response.shear):
            notes.append(Note(Message("remark.shears_from_reaction")))
        for story in reversed(study.geometry.upper):
            drift, shear, weight = response.drift_avg[story.level - 1], shears[story.level], above[story.level]
            still = drift == 0 or (shear == 0 and weight > 0)
            doubtful = doubts.at(story, response, zero=still, **flaws(response, story, drift, shear))
            values = {"height": story.height, "drift_avg": drift, "weight_above": weight, "shear": shear}
            if weight > 0:
                value = common.theta(drift, weight, shear, story.height) if drift is not None and shear else None
                lines.append(Line(story, response.label, value, values, doubtful=doubtful))
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(Message("lack.story_shears", direction=direction))
    period = study.along[direction].known_period
    doubts.add(period.doubt if period else None)
    doubts.add(study.mass_doubt)
    rule = study.edition.theta_rule(direction, peak)
    over = Status.AMPLIFY if rule.amplification is not None else Status.FAIL
    criterion = Criterion(rule.limit, Status.INCONCLUSIVE if guessed else over)
    result = judge("second_order", direction, lines, peak, criterion, doubts, _DIGITS)
    if "differenced" in doubts and cases.obstacle:
        notes.append(advice(cases.obstacle))
    if rule.amplification is None:
        notes.append(advice(Message("advice.second_order_fail"), result.exceeded))
    else:
        notes.append(
            advice(Message("advice.second_order", direction=direction, factor=rule.amplification), result.exceeded)
        )
    after = [Quantity("beta_ii", rule.amplification)] if rule.amplification is not None else []
    return replace(
        result,
        factors={"beta_ii": rule.amplification},
        steps=[*rule.steps, *after],
        notes=[*result.notes, *notes],
    )


def _code_shears(
    study: Study, direction: Direction, response: Response, notes: list[Note], doubts: Doubts
) -> Mapping[int, float | None]:
    """VtE in place of the shears that the files do not hold."""
    try:
        shears = distributed(study.along[direction].code_shears.equivalent, study.geometry)
    except Lacking as lack:
        first = Message("lack.story_shears", direction=direction)
        raise Lacking(Message("term.sentences", first=first, second=lack.message)) from None
    notes.append(Note(Message("remark.shears_from_vte")))
    if study.loads_confirmed(response):
        notes.append(warning(Message("warning.load_level_declared")))
    else:
        doubts.add(Message("doubt.load_level"))
    return shears
