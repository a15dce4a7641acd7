"""3.3.1.1: whether the declared basements are rigid, and whether their own cases carry their load."""

from postproc.codes import common
from postproc.codes.rules import BasementRule
from postproc.codes.working import Note, Quantity, Requirement, advice, reading, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import (
    both,
    either,
    exceeds,
    falls_short,
    fixed,
    given,
    largest,
    negated,
    smallest,
    total,
    where,
)
from postproc.model import Direction, Kind, Response
from postproc.study.loads import Loading
from postproc.study.periods import Period, from_modes, rayleigh
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status

_SURELY_RIGID = 1.04  # Rayleigh's ratio runs low: it gives 1.05 for a true 1.125
_LEAST_SPECTRUM = 0.5  # of the static load: the basements' modes cannot give less


def check(study: Study, direction: Direction) -> Check | None:
    rule, loading = study.edition.basement_rule, study.along[direction]
    if rule is None or all(story.checked_elsewhere for story in study.geometry.basements):
        return None
    requirements, limit = _lower_loads(study, loading, rule), given(rule.period_ratio)
    short = either(*(negated(one.met) for one in requirements))
    notes = [advice(Message("advice.lower_load", requirement=one.text), negated(one.met)) for one in requirements]
    notes.append(Note(Message("remark.basement_walls")))
    untested = any(one.kind is Kind.STATIC for one in loading.cases.lower) and not requirements
    notes.append(warning(Message("warning.lower_load_untested"), untested))
    doubts = []
    if soft := _softer_than_above(loading):
        doubts.append(Message("doubt.soft_basement", direction=direction, stories=listing(soft)))
    load = _lower_load(study, loading, rule, Kind.SPECTRUM)
    if load and load["applied"] < _LEAST_SPECTRUM * load["required"]:
        doubts.append(Message("doubt.lower_spectrum", direction=direction, **load))
    notes += map(advice, doubts)
    try:
        with_all, with_upper = _periods(loading)
    except Lacking:
        if not doubts and not short:
            raise
        status = where(short, Status.FAIL, Status.INCONCLUSIVE)
        conclusion = Message("conclusion.basement_unrated", direction=direction, status=status)
        return Check("basement", direction, status, conclusion, requirements=requirements, notes=notes)
    estimated = with_all.working is not None
    whole, upper = with_all.value, fixed(with_upper.value) if estimated else with_upper.value
    ratio = whole / upper
    too_long, unsure = exceeds(ratio, limit), both(estimated, negated(falls_short(ratio, _SURELY_RIGID)))
    status = where(
        either(too_long, short), Status.FAIL, where(either(bool(doubts), unsure), Status.INCONCLUSIVE, Status.PASS)
    )
    notes += [
        advice(Message("advice.basement"), too_long),
        advice(Message("doubt.basement_estimate", direction=direction), both(unsure, negated(too_long))),
        reading("basement_estimate", estimated),
    ]
    return Check(
        "basement",
        direction,
        status,
        Message("conclusion.basement", direction=direction, value=ratio, limit=limit, status=status),
        ratio,
        limit,
        factors={"period_all": whole, "period_upper": upper},
        steps=[Quantity("tp_all", whole, "3.3.1.1"), Quantity("tp_upper", upper, "3.3.1.1")],
        requirements=requirements,
        notes=notes,
        listings=[with_all.working] if with_all.working else [],
        exceeded=too_long,
    )


def _periods(loading: Loading) -> tuple[Period, Period]:
    """With all masses and with the upper part's."""
    modal, direction, geometry = loading.model.modal, loading.direction, loading.geometry
    if modal.whole:
        whole = from_modes(direction, modal.whole.modes, by_sway=True)
        if whole and (upper := from_modes(direction, modal.upper.modes, by_sway=bool(loading.model.block))):
            return whole, upper
    if not all(story.mass for story in geometry.basements):
        raise Lacking(Message("lack.basement_masses"))
    for one in loading.eccentricity.cases:
        whole, upper = attempt(rayleigh, one, geometry, True), attempt(rayleigh, one, geometry)
        if whole and upper:
            return whole, upper
    raise Lacking(Message("lack.basement_periods", direction=direction))


def _softer_than_above(loading: Loading) -> list[str]:
    first = loading.geometry.upper[0]

    def sways(one: Response, level: int, height: float) -> bool:
        own, above = one.drift_avg[level - 1], one.drift_avg[first.level - 1]
        return own is not None and above is not None and own / height > above / first.height

    cases = loading.eccentricity.cases or loading.spectrum_cases.responses
    return [
        story.name
        for story in loading.geometry.basements
        if any(sways(one, story.level, story.height) for one in cases)
    ]


def _lower_load(study: Study, loading: Loading, rule: BasementRule, kind: Kind) -> dict[str, float]:
    """What the lower cases of this kind carry, and what the basements' weight asks for; empty if either is unknown."""
    blocks = (study, *study.neighbours)
    weights = [weight for block in blocks for story in block.geometry.basements if (weight := story.weight)]
    shears = [
        shear
        for one in loading.cases.lower
        if one.kind is kind
        # Soil springs take a part of the load before it reaches the lowest story.
        if (shear := largest(*filter(None, (*one.shear, *one.shared_shear.values(), one.base_shear)), 0))
    ]
    if not shears or not all(story.weight for story in study.geometry.basements):
        return {}
    return {"applied": smallest(*shears), "required": rule.load(total(*weights), study.edition.elastic_acceleration(0))}


def _lower_loads(study: Study, loading: Loading, rule: BasementRule) -> list[Requirement]:
    if not (load := _lower_load(study, loading, rule, Kind.STATIC)):
        return []
    text = Message("requirement.lower_load", direction=loading.direction, **load)
    return [Requirement(text, "4.7.5", negated(falls_short(load["applied"], common.LOAD_ALLOWANCE * load["required"])))]
