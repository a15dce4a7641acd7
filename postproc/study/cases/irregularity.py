"""The cases that irregularities are judged on."""

from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.model import Direction, Kind, Response, holds_any
from postproc.study.advice import wanting
from postproc.study.study import Study
from postproc.verdicts.judging import Flaws


def irregularity_cases(study: Study, direction: Direction, flaws: Flaws) -> tuple[list[Response], bool]:
    """The static cases, else the spectrum ones to be shown only; and whether they are plain static ones."""
    loading = study.along[direction]
    responses = list(loading.cases.static) or [one for one in loading.cases.drift if one.kind is Kind.STATIC]
    if not any(holds_any(response.drift_avg) for response in responses):
        shown = loading.spectrum_cases.responses
        if not responses and not shown:
            raise Lacking(loading.no_cases(Kind.STATIC))
        if not any(holds_any(response.drift_avg) for response in shown):
            raise Lacking(wanting(study.model, "average_drifts", direction))
        held_back = not responses and any(one.kind is Kind.STATIC for one in loading.cases.unnamed)
        flaws.add(loading.no_cases(Kind.STATIC) if held_back else Message("doubt.spectrum_only"))
        return shown, False
    if enveloped := [response for response in responses if response.kind is not Kind.STATIC]:
        flaws.add(Message("doubt.envelope", case=enveloped[0].label))
    flaws.add(study.gravity_doubt(responses))
    return responses, not enveloped
