"""4.9.1: effective story drift."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.codes import common
from postproc.codes.rules import DriftRule
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.tracing import Flag, both, either, exceeds, fixed, largest, negated, smallest, where
from postproc.model import Direction, Kind, Response, Role, Story, holds_any
from postproc.study import doubts
from postproc.study.advice import wanting
from postproc.study.cases.shears import OVERLOAD, case_shear, least_shear, overload_warning
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Flaws, drift_flaws, governing, judge, peak_of
from postproc.verdicts.result import Check, Line, Listing, Status
from postproc.verdicts.weighing import AS_EXPORTED, Worst, weighed

_DIGITS = 5


@frozen
class _Level:
    """How one case's load compares with the code's."""

    response: Response
    shear: float | None
    scale: float
    # The scale with `drift_relief`; None where the load level is unknown.
    relieved: float | None = None
    shortfall: float | None = None
    # Where Vr is unknown, the least that the scale with `drift_relief` could be.
    least: float | None = None


class _Drifts:
    """Every story under every case, as exported or with some doubt at its worst."""

    def __init__(self, study: Study, direction: Direction, worst: Worst) -> None:
        self.study, self.loading, self.worst = study, study.along[direction], worst
        # Its own complaint says best why the period is unknown.
        period = self.loading.period if study.edition.service_acceleration(1) else self.loading.known_period
        self.rule: DriftRule = study.edition.drift_rule(direction, worst.period or (period.value if period else None))
        self.flaws = Flaws()
        self.lower = self._lower_cases()
        self.levels = [self._load_level(one) for one in (*self.loading.drift_cases.responses, *worst.cases)]
        roles = [role for role in Role if role is not Role.FOUNDATION or worst.foundation_is_story]
        stories = study.geometry.checked(*roles)
        self.by_case = [[self._line(level, story) for story in stories] for level in self.levels]
        self.lines = [line for group in self.by_case for line in group]
        self.peak = peak_of(self.lines)

    def _lower_cases(self) -> list[Response]:
        """Of the method's kind, else of the other."""
        lower = self.loading.cases.lower if self.study.edition.basement_rule else ()
        own = [one for one in lower if (one.kind is Kind.SPECTRUM) == self.loading.is_modal]
        cases = self.loading.with_true_drifts(own or lower).responses
        return [one for one in cases if holds_any(one.drift_max) or one.columns]

    def _load_level(self, response: Response) -> _Level:
        loading, relief = self.loading, self.study.project.options.drift_relief
        shear = case_shear(response, self.study.geometry)
        targets = attempt(self.study.targets_at, loading.direction, self.worst.period)
        if shear is None or targets is None:
            return _Level(response, shear, fixed(1))
        if not loading.is_modal:
            relieved = targets.drift / shear
            scale = relieved if relief else common.make_up(shear, targets.drift, common.LOAD_ALLOWANCE)
            return _Level(response, shear, scale, relieved)
        lift, is_spectrum = targets.drift_gamma * targets.drift / shear, response.kind is Kind.SPECTRUM
        shortfall = loading.shortfall(response) if is_spectrum else None
        scale = largest(1, lift, *([shortfall] if shortfall else []))
        if share := self.study.design_share(response):
            # Only a tested Vr can raise a case.
            relieved = largest(lift, share if shortfall or not is_spectrum else smallest(share, 1))
        else:
            # Without Vr the design level is unknown, so only an unreduced case comes down, and only to VtE.
            full = loading.code_shears.equivalent
            relieved = where(exceeds(shear, OVERLOAD * full), full / shear, scale)
        return _Level(response, shear, relieved if relief else scale, relieved, shortfall, None if share else lift)

    def _line(self, level: _Level, story: Story) -> Line:
        response, rule = level.response, self.rule
        column = response.governing_column(story.level, story.height)
        peak, average = response.drift_max[story.level - 1], response.drift_avg[story.level - 1]
        still = column is not None and column.drift == 0 and story.role is Role.STORY
        inverted = peak is not None and average is not None and peak < common.LEAST_ETA_BI * average
        doubtful = self.flaws.at(
            story, response, zero=still, inverted=inverted, **drift_flaws(response, story, column and column.drift)
        )
        values: dict[str, Any] = {"joint": column and column.name} if response.joints else {}
        values |= {"height": story.height, "drift_max": None, "scale": level.scale}
        if column is None:
            return Line(story, response.label, None, values | {"effective_drift": None})
        # The story's own cell stands for a column that is as high.
        height = story.height if abs(column.height - story.height) < common.SAME_LENGTH else column.height
        values |= {"height": height, "drift_max": column.drift}
        effective = rule.amplification * level.scale * self._at_worst(column.drift, level, story)
        if (basement := self.study.edition.basement_rule) and story.role is Role.BASEMENT and self.lower:
            drifts = [own.drift for one in self.lower if (own := one.governing_column(story.level, story.height))]
            for one in self.lower:
                differenced = story.level in one.differenced and story.level > 1
                gap = one.governing_column(story.level, story.height) is None
                doubtful |= self.flaws.at(story, one, differenced=differenced, gap=gap)
            if drifts:
                values["lower_drift"] = largest(*drifts)
                effective = effective + basement.amplification * values["lower_drift"]
        ratio = effective / height if rule.lambda_ is None else rule.lambda_ * effective / height
        return Line(story, response.label, ratio, values | {"effective_drift": effective}, doubtful=doubtful)

    def _at_worst(self, drift: float, level: _Level, story: Story) -> float:
        if self.worst is AS_EXPORTED:
            return drift
        twist = self.worst.twist.get(story.level, 0.0) if level.response.kind is Kind.SPECTRUM else 0.0
        short = None if story.level in level.response.columns else self.worst.heights.get(story.level)
        steeper = float(story.height) / short if short else 1.0
        return (float(drift) + twist * float(level.shear or 0)) * self.worst.edge * self.worst.sway * steeper

    def rescaled(self, scales: Sequence[float]) -> float:
        """The value with these scales in place of the cases' own."""
        cases = zip(self.levels, self.by_case, scales, strict=True)
        return largest(
            *(peak / level.scale * scale for level, lines, scale in cases if (peak := peak_of(lines)) is not None)
        )


def check(study: Study, direction: Direction) -> Check:
    loading = study.along[direction]
    cases = loading.drift_cases
    if not any(holds_any(response.drift_max) or response.columns for response in cases.responses):
        raise Lacking(wanting(study.model, "drifts", direction))
    found = _Drifts(study, direction, AS_EXPORTED)
    rule, flaws, lines, peak, period = found.rule, found.flaws, found.lines, found.peak, loading.known_period
    if peak is None:
        raise Lacking(wanting(study.model, "drifts", direction))
    modal, notes = loading.is_modal, [*rule.notes, *cases.notes, *(period.notes if period else ())]
    notes.append(
        reading("drift_scale_modal" if modal else "drift_scale", modal or not study.project.options.drift_relief)
    )
    notes.append(reading("own_height", any(line.values["height"] is not line.story.height for line in lines)))
    if study.edition.basement_rule and study.geometry.checked(Role.BASEMENT):
        notes.append(reading("lower_drift") if found.lower else Note(Message("remark.no_lower_case")))
    for level in (level for level in found.levels if level.relieved is None):
        if study.loads_confirmed(level.response):
            notes.append(warning(Message("warning.load_level_declared")))
        else:
            flaws.add(study.load_doubt)
    for doubt in (rule.doubt, study.mass_doubt, period.doubt if period else None, study.gravity_doubt(cases.responses)):
        flaws.add(doubt)

    steps, exceeded = list(rule.steps), exceeds(peak, rule.limit)
    excused: Flag = False
    if all(level.relieved is not None for level in found.levels):
        targets = study.targets(direction)
        steps += [Quantity("vd", targets.drift), *([Quantity("gamma_e", targets.drift_gamma)] if modal else [])]
        if loading.cases.drift:
            notes += overload_warning(
                direction, least_shear(cases.responses, study.geometry), loading.code_shears.equivalent
            )
        other_steps, other_notes, excused = _other_practice(found, exceeded)
        steps, notes = steps + other_steps, notes + other_notes
        if study.may_carry_more(direction, cases.responses):
            by_share = both(exceeded, negated(exceeds(found.rescaled([1] * len(found.levels)), rule.limit)))
            notes.append(advice(Message("doubt.block_load"), by_share))
            excused = either(excused, by_share)
    result = judge("drift", direction, lines, peak, Criterion(rule.limit, Status.FAIL, excused=excused), flaws, _DIGITS)
    if "differenced" in flaws and cases.obstacle:
        notes.append(advice(cases.obstacle))
    notes += doubts.storylike_foundation(study, cases.responses)
    notes.append(advice(Message("advice.drift"), both(exceeded, negated(excused))))
    scale = governing(peak, lines, lambda line: line.values["scale"])
    result = replace(
        result,
        factors={"lambda": rule.lambda_, "kappa": rule.kappa, "scale": scale},
        steps=steps,
        listings=[Listing("load_levels", [_level_row(level) for level in found.levels])],
        notes=[*result.notes, *notes],
    )
    questions = [
        *doubts.on_sway(study, direction, cases.responses),
        *doubts.eccentricity(study, direction, cases),
        *doubts.short_columns(study, cases.responses),
        *doubts.swaying_foundation(study, cases.responses),
    ]
    return weighed(result, questions, lambda worst: _Drifts(study, direction, worst).peak)


def _level_row(level: _Level) -> dict[str, Any]:
    return {"case": level.response.label, "case_shear": level.shear, "shortfall": level.shortfall, "scale": level.scale}


def _other_practice(found: _Drifts, exceeded: Flag) -> tuple[list[Quantity], list[Note], Flag]:
    """The result under the other scalings that offices use, and whether an unreduced case alone brings the excess."""
    study, loading, limit, levels = found.study, found.loading, found.rule.limit, found.levels
    steps: list[Quantity] = []
    notes: list[Note] = []
    if loading.is_modal and (beta := study.results["modal_scaling", loading.direction].value):
        value = found.rescaled([where(exceeds(beta, 1), largest(beta, level.scale), level.scale) for level in levels])
        text = Message("warning.full_beta", direction=loading.direction, value=value)
        steps, notes = (
            [Quantity("with_full_beta", value)],
            [warning(text, both(negated(exceeded), exceeds(value, limit)))],
        )
    if study.project.options.drift_relief:
        notes.append(Note(Message("remark.drift_relief")))
        if not any(level.least for level in levels):
            return steps, notes, False
        value = found.rescaled([level.least or level.scale for level in levels])
        unknown = both(exceeded, negated(exceeds(value, limit)))
        return steps, [*notes, advice(Message("advice.relief_unknown", value=value), unknown)], unknown
    value = found.rescaled([level.relieved or level.scale for level in levels])
    cured = both(exceeded, negated(exceeds(value, limit)))
    heaviest = largest(*(level.shear for level in levels if level.shear))
    excused = both(cured, exceeds(heaviest, OVERLOAD * loading.code_shears.equivalent))
    notes.append(advice(Message("advice.unreduced", value=value), excused))
    notes.append(advice(Message("advice.relief", value=value), both(cured, negated(excused))))
    return [*steps, *([] if loading.is_modal and not cured else [Quantity("with_relief", value)])], notes, excused
