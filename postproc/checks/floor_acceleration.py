"""6.2.2, Aie: each floor's largest total acceleration, from the equivalent, modal and time-history analyses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from postproc.codes import common
from postproc.codes.rules import AccelerationRule
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import at_largest, largest, mean
from postproc.core.units import G
from postproc.model import Direction, Kind, Profile, Response, Role, holds_any
from postproc.study.study import Study
from postproc.verdicts.judging import governing, peak_of, worked_through
from postproc.verdicts.result import Check, Line, Listing, Status

_LIKE_THE_GROUND = 0.6  # of its peak: the least that a first floor's absolute acceleration comes to
_NO_TABLE = (
    "lack.static_displacements",
    "lack.spectrum_accelerations",
    "lack.history_accelerations",
    "lack.no_such_case",
)


@dataclass
class _Branch:
    values: Profile = ()
    inputs: dict[str, Profile] = field(default_factory=dict)
    steps: list[Quantity] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    refused: bool = False
    # What may be missing from each value, where the table cannot show that it is absolute.
    may_lack: float = 0.0


def check(study: Study, direction: Direction) -> Check:
    rule = study.edition.acceleration_rule
    if rule is None:
        raise Lacking(Message("lack.no_aie"))
    branches, notes, lacks = {}, [], []
    for name, compute in (("equivalent", _equivalent), ("modal", _modal), ("history", _history)):
        final = study.model.accelerations.get((direction, name), ())
        try:
            branches[name] = _Branch(final) if holds_any(final) else compute(study, direction, rule)
        except Lacking as lack:
            lacks.append(lack.message)
            notes.append(Note(Message("remark.branch_missing", branch=Message(f"branch.{name}"), reason=lack.message)))
    filled = {name: branch for name, branch in branches.items() if holds_any(branch.values)}
    notes += [note for branch in branches.values() for note in branch.notes]
    lines = [
        _line(study, index, filled)
        for index in reversed(range(len(study.geometry.stories)))
        if study.geometry.stories[index].role is not Role.FOUNDATION
    ]
    peak = peak_of(lines)
    if peak is None:
        refusals = [note.message for note in notes if note.kind == "advice"]
        causes = [lack for lack in lacks if lack.key not in _NO_TABLE]
        raise Lacking(next(iter(refusals + causes), Message("lack.floor_acceleration")))
    if gaps := [line.story.name for line in lines if line.doubtful]:
        notes.append(advice(Message("doubt.acceleration_gap", stories=listing(gaps, 6))))
    unsure = _weigh_ground_motion(filled.get("history"), lines, direction, notes)
    status = Status.INCONCLUSIVE if gaps or unsure or any(one.refused for one in branches.values()) else Status.INFO
    story, chosen = (
        governing(peak, lines, pick) for pick in (lambda one: one.story.name, lambda one: one.values["chosen"])
    )
    steps = {step.key: step for branch in filled.values() for step in branch.steps}
    return Check(
        "floor_acceleration",
        direction,
        status,
        Message("conclusion.floor_acceleration", direction=direction, value=peak, story=story, branch=chosen),
        peak,
        lines=lines,
        rows=lines,
        story=story,
        steps=list(steps.values()),
        worked=worked_through(peak, lines),
        listings=[one for branch in filled.values() for one in branch.listings],
        notes=notes,
        complete=status is Status.INFO,
    )


def _weigh_ground_motion(history: _Branch | None, lines: list[Line], direction: Direction, notes: list[Note]) -> bool:
    """Aie has no limit to cross, so the doubt counts where the lowest floor also shakes far less than the ground."""
    if history is None or not history.may_lack:
        return False
    floors = [(one.value, own) for one in lines[::-1] if one.value and (own := one.values.get("history"))]
    suspect = floors[0][1] < _LIKE_THE_GROUND * history.may_lack
    value, own = max(floors, key=lambda floor: (floor[1] + history.may_lack) / floor[0]) if suspect else floors[0]
    worst = largest(value, own + history.may_lack)
    doubt = Message("warning.ground_unseen", direction=direction)
    figures = Message("at_worst.floor_acceleration", direction=direction, worst=worst, value=value)
    if tips := suspect and worst > value:
        text = Message("weighed.tips", doubt=doubt, figures=figures, cure=Message("cure.ground_unseen"))
    else:
        text = Message("weighed.holds", doubt=doubt, figures=figures)
    notes.append(Note(text, True, "advice" if tips else "remark", doubt.code))
    return tips


def _line(study: Study, index: int, branches: dict[str, _Branch]) -> Line:
    values: dict[str, Any] = {key: one[index] for branch in branches.values() for key, one in branch.inputs.items()}
    values |= {name: branch.values[index] for name, branch in branches.items()}
    present = {name: value for name, branch in branches.items() if (value := branch.values[index]) is not None}
    aie = largest(*present.values()) if present else None
    values["chosen"] = None if aie is None else at_largest(aie, [Message(f"branch.{name}") for name in present])
    doubtful = len(present) < len(branches)
    status = Status.INCONCLUSIVE if doubtful else Status.INFO
    return Line(study.geometry.stories[index], "", aie, values, status, doubtful=doubtful)


def _across(profiles: Sequence[Profile], combine: Callable[..., float], lack: str) -> Profile:
    """Combines the cases floor by floor; a floor that one of them lacks has no value."""
    if not any(map(holds_any, profiles)):
        raise Lacking(Message(lack if profiles else "lack.no_such_case"))
    return tuple(None if None in floor else combine(*floor) for floor in zip(*profiles, strict=True))


def _by_case(
    study: Study, key: str, cases: Sequence[Response], profiles: Sequence[Profile], least: int = 2
) -> list[Listing]:
    """The values that `_across` combined."""
    rows = [
        {"story": story.name, "case": case.label, key: profile[story.level - 1]}
        for story in reversed(study.geometry.stories)
        for case, profile in zip(cases, profiles, strict=True)
    ]
    return [Listing(key, rows, crosswise=True)] if len(cases) >= least else []


def _each(profile: Profile, function: Callable[[float], float]) -> Profile:
    return tuple(None if value is None else function(value) for value in profile)


def _equivalent(study: Study, direction: Direction, rule: AccelerationRule) -> _Branch:
    loading = study.along[direction]
    static = [one for one in loading.cases.static if one.kind is Kind.STATIC]
    shifts = _across([one.displacement for one in static], largest, "lack.static_displacements")
    amplification, period = study.edition.amplification(direction), loading.period.value
    branch = _Branch(
        inputs={"displacement": shifts}, steps=[Quantity("r_over_i", amplification), Quantity("tp", period)]
    )
    branch.listings += _by_case(study, "displacement", static, [one.displacement for one in static])
    required, applied, factor = attempt(lambda: loading.code_shears.equivalent), loading.static_shear, None
    if required and applied:
        factor = common.make_up(applied, required, common.LOAD_ALLOWANCE)
        branch.steps.append(Quantity("static_factor", factor))
        branch.notes.append(reading("aie_equivalent"))
    else:
        branch.notes.append(Note(Message("remark.aie_load_level", branch=Message("branch.equivalent"))))
    branch.notes.append(Note(Message("remark.centre_displacement"), any(one.centre_displacement for one in static)))
    branch.values = _each(
        shifts, lambda shift: rule.from_displacement(amplification, period, shift * factor if factor else shift)
    )
    return branch


def _modal(study: Study, direction: Direction, rule: AccelerationRule) -> _Branch:
    loading = study.along[direction]
    spectrum = loading.cases.spectrum
    rebuilders = [attempt(loading.rebuilder, one) for one in spectrum]
    profiles = [
        own.accelerations(one) if own else one.acceleration for one, own in zip(spectrum, rebuilders, strict=True)
    ]
    reduced = _across(profiles, largest, "lack.spectrum_accelerations")
    amplification = study.edition.amplification(direction)
    branch = _Branch(inputs={"reduced_acceleration": reduced}, steps=[Quantity("r_over_i", amplification)])
    branch.listings += _by_case(study, "reduced_acceleration", spectrum, profiles)
    if factor := study.results["modal_scaling", direction].factors.get("modal_factor"):
        branch.steps.append(Quantity("modal_factor", factor))
        branch.notes.append(reading("aie_modal"))
    else:
        branch.notes.append(Note(Message("remark.aie_load_level", branch=Message("branch.modal"))))
    branch.notes += [Note(Message("remark.rebuilt_accelerations")), loading.rebuilt_warning] if any(rebuilders) else []
    branch.values = _each(reduced, lambda value: amplification * factor * value if factor else amplification * value)
    return branch


def _history(study: Study, direction: Direction, rule: AccelerationRule) -> _Branch:
    records = study.along[direction].cases.history
    if any(record.relative_acceleration for record in records):
        return _Branch(notes=[advice(Message("warning.relative_accelerations", direction=direction))], refused=True)
    branch = _Branch(_across([one.acceleration for one in records], mean, "lack.history_accelerations"))
    branch.listings += _by_case(study, "peak_acceleration", records, [one.acceleration for one in records], least=1)
    analyses = len({one.case for loading in study.along.values() for one in loading.cases.history})
    if len(records) < rule.least_records or analyses < 2 * rule.least_records:
        counts = {"count": len(records), "least": rule.least_records, "analyses": analyses}
        branch.notes.append(warning(Message("warning.few_records", direction=direction, **counts)))
    branch.notes.append(reading("aie_history"))
    if any(one.ground_unseen for one in records):
        branch.may_lack = G * float(attempt(study.edition.elastic_acceleration, 0) or 0)
    if study.project.options.history_reduced:
        amplification = study.edition.amplification(direction)
        branch.steps.append(Quantity("r_over_i", amplification))
        branch.values = _each(branch.values, lambda value: amplification * value)
    return branch
