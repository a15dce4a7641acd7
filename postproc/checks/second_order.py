"""4.9.2: second-order effects."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from postproc.codes import common
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import equal
from postproc.model import Direction, Kind, Response, Role, holds_any
from postproc.study.advice import wanting
from postproc.study.cases.shears import applied_shears, distributed
from postproc.study.doubts import on_sway
from postproc.study.loads import DriftCases
from postproc.study.study import Study
from postproc.verdicts.conditions import Condition
from postproc.verdicts.judging import Criterion, Flaws, drift_flaws, judge, peak_of
from postproc.verdicts.result import Check, Line, Status
from postproc.verdicts.weighing import Worst, weighed

_DIGITS = 4


def check(study: Study, direction: Direction) -> Check:
    loading = study.along[direction]
    cases = loading.drift_cases
    # A block's share of a blended spectrum shear is only an estimate.
    if any(one.apportioned and one.kind is Kind.SPECTRUM for one in cases.responses) and loading.cases.static:
        cases = DriftCases(list(loading.cases.static), [reading("block_theta")])
    if not any(holds_any(response.drift_avg) for response in cases.responses):
        raise Lacking(wanting(study.model, "average_drifts", direction))
    flaws, notes = Flaws(), [*cases.notes, reading("average_drift")]
    lines = [line for response in cases.responses for line in _lines(study, response, notes, flaws)]
    guessed = any(
        applied_shears(one, study.geometry) is None and not study.loads_confirmed(one) for one in cases.responses
    )
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(wanting(study.model, "story_shears", direction))
    flaws.add(study.gravity_doubt(cases.responses))
    period = study.along[direction].known_period
    flaws.add(period.doubt if period else None)
    flaws.add(study.mass_doubt)
    rule = study.edition.theta_rule(direction, peak)
    over = Status.AMPLIFY if rule.amplification is not None else Status.FAIL
    criterion = Criterion(rule.limit, Status.INCONCLUSIVE if guessed else over)
    result = judge("second_order", direction, lines, peak, criterion, flaws, _DIGITS)
    if "differenced" in flaws and cases.obstacle:
        notes.append(advice(cases.obstacle))
    steps, conditions = list(rule.steps), []
    if rule.amplification is None:
        notes.append(advice(Message("advice.second_order_fail"), result.exceeded))
    else:
        steps.append(Quantity("beta_ii", rule.amplification))
        text = Message("advice.second_order", direction=direction, factor=rule.amplification)
        notes.append(advice(text, result.exceeded))
        conditions.append(Condition("amplify_second_order", text, equal(result.status, Status.AMPLIFY)))
    result = replace(
        result,
        factors={"beta_ii": rule.amplification},
        steps=steps,
        notes=[*result.notes, *notes],
        conditions=conditions,
    )

    def rework(worst: Worst) -> float | None:
        further = [line for one in worst.cases for line in _lines(study, one, [], Flaws())]
        return worst.sway * float(peak_of([*lines, *further]) or 0)

    # θ does not depend on the period.
    questions = [one for one in on_sway(study, direction, cases.responses) if not (one.worst and one.worst.period)]
    return weighed(result, questions, rework)


def _lines(study: Study, response: Response, notes: list[Note], flaws: Flaws) -> Iterator[Line]:
    geometry = study.geometry
    above = geometry.weights_above
    flaws.add(Message("doubt.envelope", case=response.label) if response.kind is Kind.ENVELOPE else None)
    shears = applied_shears(response, geometry)
    if shears is None:
        shears = _code_shears(study, response.direction, response, notes, flaws)
    elif not holds_any(response.shear):
        notes.append(Note(Message("remark.shears_from_reaction")))
    for story in geometry.checked(Role.STORY, Role.APPENDAGE):
        drift = response.drift_avg[story.level - 1]
        shear = response.shared_shear.get(story.level, shears[story.level])
        weight = geometry.weight_on(story) if story.level in response.shared_shear else above[story.level]
        still = (drift == 0 and story.role is Role.STORY) or (shear == 0 and weight > 0)
        doubtful = flaws.at(story, response, zero=still, **drift_flaws(response, story, drift, shear))
        values = {"height": story.height, "drift_avg": drift, "weight_above": weight, "shear": shear}
        if weight > 0:
            value = common.theta(drift, weight, shear, story.height) if drift is not None and shear else None
            yield Line(story, response.label, value, values, doubtful=doubtful)


def _code_shears(
    study: Study, direction: Direction, response: Response, notes: list[Note], flaws: Flaws
) -> Mapping[int, float | None]:
    """VtE in place of the shears that the files do not hold."""
    try:
        shears = distributed(study.along[direction].code_shears.equivalent, study.geometry)
    except Lacking as lack:
        first = wanting(study.model, "story_shears", direction)
        raise Lacking(Message("term.sentences", first=first, second=lack.message)) from None
    notes.append(Note(Message("remark.shears_from_vte")))
    if study.loads_confirmed(response):
        notes.append(warning(Message("warning.load_level_declared")))
    else:
        flaws.add(study.load_doubt)
    return shears
