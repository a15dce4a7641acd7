"""A1, torsional irregularity."""

from dataclasses import replace
from typing import Any

from postproc.codes import common
from postproc.codes.working import advice, reading, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import both, exceeds, given, negated, where
from postproc.model import Direction, Response, Story
from postproc.study.cases.irregularity import irregularity_cases
from postproc.study.cases.shears import case_shear
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Doubts, flaws, judge, peak_of
from postproc.verdicts.result import Check, Line, Status

_DIGITS = 3
# With an eccentricity of 5 %, some story twists by more than this.
_NO_TWIST = 1.0005


def check(study: Study, direction: Direction) -> Check:
    doubts = Doubts()
    responses, static = irregularity_cases(study, direction, doubts)
    stories = study.geometry.stories[::-1]
    lines = [line for response in responses for story in stories if (line := _line(study, response, story, doubts))]
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(Message("lack.drifts", direction=direction))
    vouched = study.project.options.eccentricity_confirmed or all(response.declared for response in responses)
    # Plus and minus eccentricity twist a symmetric building alike; so does one case run at two load levels.
    alike = (
        len({tuple(round(line.value or 0, 3) for line in lines if line.case == one.label) for one in responses}) == 1
    )
    shears = [case_shear(response, study.geometry) or 0 for response in responses]
    single = len(responses) == 1 or (alike and min(shears) < common.LOAD_ALLOWANCE * max(shears))
    centric = static and not vouched and (single or peak < _NO_TWIST)
    unproven = Message("warning.eccentricity_unconfirmed", direction=direction) if centric else None
    criterion = Criterion(given(common.TORSION_LIMIT), Status.IRREGULAR, Status.REGULAR)
    result = judge("torsion", direction, lines, peak, criterion, doubts, _DIGITS, unproven)
    found, severe = result.exceeded if static else False, exceeds(peak, common.SEVERE_TORSION)
    notes = [
        advice(Message("advice.torsion", factor=common.d_bi(peak)), both(found, negated(severe))),
        advice(Message("advice.severe_torsion"), both(found, severe)),
        warning(
            Message("warning.both_eccentricities", direction=direction),
            static and not (vouched or centric) and (alike or len(responses) == 2),
        ),
        reading("average_drift"),
    ]
    return replace(result, exceeded=found, notes=[*result.notes, *notes])


def _line(study: Study, response: Response, story: Story, doubts: Doubts) -> Line | None:
    peak, average = response.drift_max[story.level - 1], response.drift_avg[story.level - 1]
    if peak == 0 and story.level <= study.geometry.basements:
        return None  # a basement that is held does not twist
    eta = common.eta_bi(peak, average) if peak is not None and average else None
    odd = {"zero": average == 0, "inverted": eta is not None and eta < common.LEAST_ETA_BI}
    doubtful = doubts.at(story, response, **odd, **flaws(response, story, peak, average))
    values: dict[str, Any] = {"drift_max": peak, "drift_avg": average, "dbi": None}
    if eta is not None:
        values["dbi"] = where(exceeds(eta, common.SEVERE_TORSION), "—", common.d_bi(eta))
    return Line(story, response.label, eta, values, doubtful=doubtful)
