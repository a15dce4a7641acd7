"""Table 3.6, B2: stiffness irregularity between neighbouring stories."""

from collections.abc import Iterator
from dataclasses import replace

from postproc.codes import common
from postproc.codes.working import advice, reading
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import given, largest
from postproc.model import Direction, Response
from postproc.study.advice import wanting
from postproc.study.cases.irregularity import irregularity_cases
from postproc.study.doubts import unnamed_cases
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Flaws, drift_flaws, judge, peak_of
from postproc.verdicts.result import Check, Line, Status
from postproc.verdicts.weighing import weighed

_DIGITS = 3


def check(study: Study, direction: Direction) -> Check:
    if study.model.plane not in (None, direction):
        raise Lacking(Message("lack.out_of_plane", direction=direction))
    if len(study.geometry.ordinary) == 1:
        return Check("soft_story", direction, Status.REGULAR, Message("conclusion.single_story"), complete=True)
    flaws = Flaws()
    responses, static = irregularity_cases(study, direction, flaws)
    lines = [line for response in responses for line in _lines(study, response, flaws)]
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(wanting(study.model, "average_drifts", direction))
    criterion = Criterion(given(common.SOFT_STORY_LIMIT), Status.IRREGULAR, Status.REGULAR)
    result = judge("soft_story", direction, lines, peak, criterion, flaws, _DIGITS)
    found = result.exceeded if static and not study.gravity_doubt(responses) else False
    notes = [
        advice(Message("advice.soft_story"), found),
        reading("basement_neighbours", len(study.geometry.ordinary) < len(study.geometry.stories)),
    ]
    result = replace(result, exceeded=found, notes=[*result.notes, *notes])
    return weighed(
        result,
        unnamed_cases(study.along[direction], responses),
        lambda worst: peak_of(line for one in worst.cases for line in _lines(study, one, Flaws())),
    )


def _lines(study: Study, response: Response, flaws: Flaws) -> Iterator[Line]:
    drifts = {story.level: response.drift_avg[story.level - 1] for story in study.geometry.ordinary}
    ratios = {story.level: drift / story.height for story in study.geometry.ordinary if (drift := drifts[story.level])}
    for story in reversed(study.geometry.ordinary):
        drift, ratio = drifts[story.level], ratios.get(story.level)
        neighbours = [story.level + 1, story.level - 1]
        above, below = (ratio / ratios[level] if ratio and level in ratios else None for level in neighbours)
        etas = [eta for eta in (above, below) if eta is not None]
        doubtful = flaws.at(story, response, zero=drift == 0, **drift_flaws(response, story, drift))
        doubtful |= any(level in drifts and level not in ratios for level in neighbours)
        values = {
            "height": story.height,
            "drift_avg": drift,
            "drift_ratio": ratio,
            "eta_above": above,
            "eta_below": below,
        }
        yield Line(story, response.label, largest(*etas) if etas else None, values, doubtful=doubtful)
