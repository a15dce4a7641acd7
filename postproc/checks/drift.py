"""Effective story drift."""

from dataclasses import dataclass, replace
from typing import Any

from postproc.codes import common
from postproc.codes.edition import DriftRule
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.messages import Message
from postproc.core.tracing import Flag, both, exceeds, fixed, largest, negated
from postproc.model import Direction, Kind, Response, Story, holds_any
from postproc.study.cases.shears import case_shear, least_shear, overload_warning
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Doubts, flaws, governing, judge, peak_of
from postproc.verdicts.result import Check, Line, Listing, Status

_DIGITS = 5


@dataclass(frozen=True)
class _Level:
    """How one case's load compares with the code's."""

    response: Response
    shear: float | None
    scale: float
    verified: bool
    shortfall: float | None = None


def check(study: Study, direction: Direction) -> Check:
    loading = study.along[direction]
    cases = loading.drift_cases
    if not any(holds_any(response.drift_max) for response in cases.responses):
        raise Lacking(Message("lack.drifts", direction=direction))
    period = loading.known_period
    rule = study.edition.drift_rule(direction, period.value if period else None)
    modal = needed(study.project.building.method, "building.method") == "modal"
    levels = [_load_level(study, direction, response, modal) for response in cases.responses]

    doubts, notes = Doubts(), [*rule.notes, *cases.notes, *(period.notes if period else ())]
    notes.append(
        reading("drift_scale_modal" if modal else "drift_scale", modal or not study.project.options.drift_relief)
    )
    by_case = [
        [_line(study, level, story, rule, doubts) for story in reversed(study.geometry.stories)] for level in levels
    ]
    lines = [line for group in by_case for line in group]
    for level in levels:
        if not level.verified and study.loads_confirmed(level.response):
            notes.append(warning(Message("warning.load_level_declared")))
        elif not level.verified:
            doubts.add(Message("doubt.load_level"))
    doubts.add(rule.doubt)
    doubts.add(study.mass_doubt)
    doubts.add(period.doubt if period else None)
    peak = peak_of(lines)
    assert peak is not None
    result = judge("drift", direction, lines, peak, Criterion(rule.limit, Status.FAIL), doubts, _DIGITS)
    if "differenced" in doubts and cases.obstacle:
        notes.append(advice(cases.obstacle))
    notes.append(advice(Message("advice.drift"), result.exceeded))

    steps = list(rule.steps)
    if all(level.verified for level in levels):
        targets = study.targets(direction)
        steps += [Quantity("vd", targets.drift), *([Quantity("gamma_e", targets.gamma_e)] if modal else [])]
        if loading.cases.drift:
            notes += overload_warning(
                direction, least_shear(cases.responses, study.geometry), loading.code_shears.equivalent
            )
        other_steps, other_notes = _other_practice(study, direction, levels, by_case, rule.limit, result.exceeded)
        steps, notes = steps + other_steps, notes + other_notes
    scale = governing(peak, lines, lambda line: line.values["scale"])
    return replace(
        result,
        factors={"lambda": rule.lambda_, "kappa": rule.kappa, "scale": scale},
        steps=steps,
        listings=[Listing("load_levels", [_level_row(level) for level in levels])],
        notes=[*result.notes, *notes],
    )


def _load_level(study: Study, direction: Direction, response: Response, modal: bool) -> _Level:
    shear, targets = case_shear(response, study.geometry), attempt(lambda: study.targets(direction))
    if shear is None or targets is None:
        return _Level(response, shear, fixed(1), verified=False)
    if modal:
        shortfall = study.along[direction].shortfall(shear) if response.kind is Kind.SPECTRUM else None
        scale = largest(1, targets.gamma_e * targets.drift / shear, *([shortfall] if shortfall else []))
        return _Level(response, shear, scale, True, shortfall)
    if study.project.options.drift_relief:
        return _Level(response, shear, targets.drift / shear, True)
    return _Level(response, shear, common.make_up(shear, targets.drift, common.LOAD_ALLOWANCE), True)


def _level_row(level: _Level) -> dict[str, Any]:
    return {"case": level.response.label, "case_shear": level.shear, "shortfall": level.shortfall, "scale": level.scale}


def _line(study: Study, level: _Level, story: Story, rule: DriftRule, doubts: Doubts) -> Line:
    response = level.response
    drift, average = response.drift_max[story.level - 1], response.drift_avg[story.level - 1]
    still = drift == 0 and story.level > study.geometry.basements
    inverted = drift is not None and average is not None and drift < common.LEAST_ETA_BI * average
    doubtful = doubts.at(story, response, zero=still, inverted=inverted, **flaws(response, story, drift))
    joint = response.joints[story.level - 1] if response.joints else None
    values: dict[str, Any] = {"joint": joint} if response.joints else {}
    values |= {"height": story.height, "drift_max": drift, "scale": level.scale, "effective_drift": None}
    if drift is None:
        return Line(story, response.label, None, values)
    effective = values["effective_drift"] = rule.amplification * level.scale * drift
    ratio = effective / story.height if rule.lambda_ is None else rule.lambda_ * effective / story.height
    return Line(story, response.label, ratio, values, doubtful=doubtful)


def _other_practice(
    study: Study, direction: Direction, levels: list[_Level], by_case: list[list[Line]], limit: float, exceeded: Flag
) -> tuple[list[Quantity], list[Note]]:
    """The result under the other scaling that offices use, and a note for when that changes the verdict."""
    peaks = [(level, peak) for level, lines in zip(levels, by_case, strict=True) if (peak := peak_of(lines))]
    if not peaks:
        return [], []
    if study.project.building.method == "modal":
        beta = study.results["modal_scaling", direction].value
        if beta is None:
            return [], []
        value = largest(*(peak / level.scale * largest(beta, level.scale) for level, peak in peaks))
        note = warning(
            Message("warning.full_beta", direction=direction, value=value),
            both(negated(exceeded), exceeds(value, limit)),
        )
        return [Quantity("with_full_beta", value)], [note]
    if study.project.options.drift_relief:
        return [], [Note(Message("remark.drift_relief"))]
    required = study.targets(direction).drift
    value = largest(*(peak / level.scale * required / level.shear for level, peak in peaks if level.shear))
    note = advice(Message("advice.relief", value=value), both(exceeded, negated(exceeds(value, limit))))
    return [Quantity("with_relief", value)], [note]
