"""Weighs doubts: a check is worked out again with each at its worst, and with all of them together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from functools import reduce

from postproc.codes.working import Note
from postproc.core.errors import attempt
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.core.tracing import Flag, both, either, equal, exceeds, fixed, negated, where
from postproc.model import Response
from postproc.verdicts.result import Check, Status


@frozen
class Worst:
    """How the building would differ from its export. The default is the export as it stands."""

    # Further cases, already brought to the named cases' shear.
    cases: tuple[Response, ...] = ()
    # By level, what the eccentricity adds to a spectrum case's Δmax for a unit base shear.
    twist: Mapping[int, float] = field(default_factory=dict)
    # Factors on the largest drifts alone, on all displacements and θ, and on the code's shears.
    edge: float = 1.0
    sway: float = 1.0
    load: float = 1.0
    period: float | None = None
    foundation_is_story: bool = False
    # The piers that may have an arm across have one.
    arms_hidden: bool = False
    # By level, the height of a short column that may drift as much as its story.
    heights: Mapping[int, float] = field(default_factory=dict)

    def __and__(self, other: "Worst") -> "Worst":
        return Worst(
            self.cases + other.cases,
            {**self.twist, **other.twist},
            self.edge * other.edge,
            self.sway * other.sway,
            self.load * other.load,
            self.period or other.period,
            self.foundation_is_story or other.foundation_is_story,
            self.arms_hidden or other.arms_hidden,
            {**self.heights, **other.heights},
        )


AS_EXPORTED = Worst()


@frozen
class Doubt:
    # A warning's message. Its cure has the same name, under ``cure``.
    message: Message
    # None where the tables give no way to weigh it.
    worst: Worst | None

    @property
    def cure(self) -> Message:
        return Message(f"cure.{self.message.code}", **self.message.args)


def weighed(
    check: Check,
    doubts: Sequence[Doubt],
    rework: Callable[[Worst], float | None],
    value: float | None = None,
    beyond: Callable[[float], Flag] | None = None,
) -> Check:
    """`rework` gives `value` again, which is the check's own unless given; `beyond` says if that would be no pass."""
    value, limit = value or check.value, check.limit
    if not doubts or not value:
        return check
    exported = value
    is_beyond = beyond or (lambda worst: exceeds(worst, limit or 0))
    passes = either(equal(check.status, Status.PASS), equal(check.status, Status.REGULAR))
    notes: list[Note] = []

    def weigh(what: Message, cure: Message, worst: Worst | None, code: str, unless: Flag = False) -> Flag:
        again = attempt(rework, worst) if worst else None
        if again is None:
            notes.extend([Note(what)] if code else [])
            return False
        # As a multiple of the value, so that it follows an edit in the workbook.
        at_worst = exported * fixed(max(float(again) / float(exported), 1.0))
        figures = Message(f"at_worst.{check.id}", direction=check.direction, worst=at_worst, value=exported)
        tips = both(passes, is_beyond(at_worst), negated(unless))
        notes.append(Note(Message("weighed.tips", doubt=what, figures=figures, cure=cure), tips, "advice", code))
        if code:
            notes.append(Note(Message("weighed.holds", doubt=what, figures=figures), negated(tips), "remark", code))
        return tips

    tipped = either(*(weigh(one.message, one.cure, one.worst, one.message.code) for one in doubts))
    if len(worsts := [one.worst for one in doubts if one.worst]) > 1:
        cures = joined([one.cure for one in doubts if one.worst])
        tipped = either(tipped, weigh(Message("weighed.together"), cures, reduce(Worst.__and__, worsts), "", tipped))
    if tipped is False:
        return replace(check, notes=[*check.notes, *notes])
    status = where(tipped, Status.INCONCLUSIVE, check.status)
    conclusion = Message(check.conclusion.key, **check.conclusion.args | {"status": status})
    return replace(
        check,
        status=status,
        conclusion=conclusion,
        notes=[*check.notes, *notes],
        complete=check.complete and not tipped,
    )
