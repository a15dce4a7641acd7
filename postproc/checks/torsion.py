"""Table 3.6, A1: torsional irregularity."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.codes import common
from postproc.codes.working import Note, advice, reading
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import both, exceeds, given, negated, where
from postproc.model import Direction, Response, Role, Story
from postproc.study.advice import wanting
from postproc.study.cases.eccentricity import NO_TWIST
from postproc.study.cases.irregularity import irregularity_cases
from postproc.study.doubts import unnamed_cases
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Flaws, drift_flaws, judge, peak_of
from postproc.verdicts.result import Check, Line, Status
from postproc.verdicts.weighing import weighed

_DIGITS = 3


def check(study: Study, direction: Direction) -> Check:
    if study.model.plane:
        raise Lacking(Message("lack.plane_torsion"))
    flaws, loading = Flaws(), study.along[direction]
    responses, static = irregularity_cases(study, direction, flaws)
    lines = _lines(study, responses, flaws)
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(wanting(study.model, "drifts", direction))
    vouched = study.project.options.confirms("eccentricity") or all(response.declared for response in responses)
    centric = static and not vouched and (len(loading.eccentricity.distinct) == 1 or peak < NO_TWIST)
    unproven = Message("warning.eccentricity_unconfirmed", direction=direction) if centric else None
    criterion = Criterion(given(common.TORSION_LIMIT), Status.IRREGULAR, Status.REGULAR)
    result = judge("torsion", direction, lines, peak, criterion, flaws, _DIGITS, unproven)
    found = result.exceeded if static and not study.gravity_doubt(responses) else False
    severe, plain = exceeds(peak, common.SEVERE_TORSION), {one.label for one in loading.eccentricity.plain}
    factor = common.d_bi(peak_of(line for line in lines if line.case in plain) or peak)
    one_sign = static and not (vouched or centric or loading.eccentricity.both_signs)
    notes = [
        Note(
            Message("remark.dbi_modal" if study.project.building.method == "modal" else "remark.dbi", factor=factor),
            both(found, negated(severe)),
        ),
        advice(Message("advice.severe_torsion"), both(found, severe)),
        Note(Message("warning.both_eccentricities", direction=direction), one_sign),
        reading("average_drift"),
        reading("diaphragm_twist", any(response.twists for response in responses)),
    ]
    if study.geometry.basements and (upper := peak_of(line for line in lines if line.story.role is Role.STORY)):
        text = Message("remark.basement_torsion", direction=direction, value=upper)
        notes.append(Note(text, both(found, negated(exceeds(upper, common.TORSION_LIMIT)))))
    result = replace(result, exceeded=found, notes=[*result.notes, *notes])
    return weighed(
        result, unnamed_cases(loading, responses), lambda worst: peak_of(_lines(study, worst.cases, Flaws()))
    )


def _lines(study: Study, responses: Sequence[Response], flaws: Flaws) -> list[Line]:
    stories = study.geometry.checked(Role.BASEMENT, Role.STORY)
    return [line for response in responses for story in stories if (line := _line(response, story, flaws))]


def _line(response: Response, story: Story, flaws: Flaws) -> Line | None:
    of_story = response.drift_max[story.level - 1], response.drift_avg[story.level - 1]
    peak, average = response.twists.get(story.level, of_story)
    if peak == 0 and story.role is Role.BASEMENT:
        return None  # a basement that is held does not twist
    eta = common.eta_bi(peak, average) if peak is not None and average else None
    odd = {"zero": average == 0, "inverted": eta is not None and eta < common.LEAST_ETA_BI}
    doubtful = flaws.at(story, response, **odd, **drift_flaws(response, story, peak, average))
    values: dict[str, Any] = {"drift_max": peak, "drift_avg": average, "dbi": None}
    if eta is not None:
        values["dbi"] = where(exceeds(eta, common.SEVERE_TORSION), "—", common.d_bi(eta))
    return Line(story, response.label, eta, values, doubtful=doubtful)
