"""From the lines of a story check to its result: each story's worst case, the governing story and the status."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from postproc.codes.working import Note, Quantity, advice
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Flag, Live, at_largest, exceeds, largest, now, where
from postproc.model import Direction, Response, Story
from postproc.verdicts.result import Check, Line, Status


class Flaws:
    """Collects why a check cannot be trusted, with the stories and cases that each reason touches."""

    def __init__(self) -> None:
        self._places: dict[str, list[tuple[str, str]]] = {}
        self._general: list[Message] = []
        self._details: dict[str, str] = {}

    def add(self, message: Message | None) -> None:
        if message is not None and message not in self._general:
            self._general.append(message)

    def at(self, story: Story, response: Response, **reasons: object) -> bool:
        """Notes each reason that holds, by its key under ``doubt``, and says whether any does."""
        for reason in (reason for reason, holds in reasons.items() if holds):
            self._places.setdefault(reason, []).append((story.name, response.label or "—"))
            self._details.setdefault(reason, str(reasons[reason]))
        return any(reasons.values())

    def __contains__(self, reason: str) -> bool:
        return reason in self._places

    def __bool__(self) -> bool:
        return bool(self._places or self._general)

    @property
    def general(self) -> bool:
        return bool(self._general)

    @property
    def notes(self) -> list[Note]:
        placed = [
            Message(
                f"doubt.{reason}",
                stories=listing((story for story, _ in places), 6),
                cases=listing((case for _, case in places), 6),
                detail=self._details[reason],
            )
            for reason, places in self._places.items()
        ]
        return [advice(message) for message in (*placed, *self._general)]


@frozen
class Criterion:
    limit: float
    over: Status
    under: Status = Status.PASS
    # Holds where the excess may come from the load level alone.
    excused: Flag = False

    def status(self, value: float | None, doubtful: bool, unproven: bool = False) -> Live[Status]:
        """Doubt leaves only a failure standing. What is merely unproven may still be shown over its limit."""
        if value is None:
            return Status.INCONCLUSIVE
        over = Status.INCONCLUSIVE if doubtful and self.over is not Status.FAIL else self.over
        return where(
            exceeds(value, self.limit),
            where(self.excused, Status.INCONCLUSIVE, over),
            Status.INCONCLUSIVE if doubtful or unproven else self.under,
        )


def shown(value: float, limit: float, exceeded: Flag, digits: int) -> float:
    """The value for a sentence: just over its limit, it must not print as equal to it."""
    return where(exceeded, largest(value, limit + 10.0**-digits), value)


def peak_of(lines: Iterable[Line]) -> float | None:
    values = [line.value for line in lines if line.value is not None]
    return largest(*values) if values else None


def governing(peak: float, lines: Sequence[Line], pick: Callable[[Line], Any]) -> Any:
    """What the line that has the peak holds."""
    return at_largest(peak, [pick(line) for line in lines if line.value is not None])


def _worst_by_story(lines: Sequence[Line]) -> list[Line]:
    groups: dict[int, list[Line]] = {}
    for line in lines:
        groups.setdefault(line.story.level, []).append(line)
    rows = []
    for group in groups.values():
        peak = peak_of(group)
        case = group[0].case if peak is None else governing(peak, group, lambda line: line.case)
        worst = next((line for line in group if line.case == now(case)), group[0])
        doubtful = any(line.doubtful or line.value is None for line in group)
        rows.append(Line(worst.story, case, peak, worst.values, doubtful=doubtful))
    return rows


def worked_through(peak: float, lines: Sequence[Line]) -> list[Quantity]:
    """The values of the line that has the peak."""
    valued = [line.values for line in lines if line.value is not None]
    every = dict.fromkeys(key for values in valued for key in values if key != "dbi")
    keys = [key for key in every if any(values.get(key) is not None for values in valued)]
    return [
        Quantity(key, at_largest(peak, ["—" if one.get(key) is None else one[key] for one in valued])) for key in keys
    ]


def judge(
    check_id: str,
    direction: Direction,
    lines: Sequence[Line],
    peak: float,
    criterion: Criterion,
    flaws: Flaws,
    digits: int,
    unproven: Message | None = None,
) -> Check:
    """`peak` is `peak_of(lines)`. `unproven` says why no pass can follow, though an excess would stand."""

    def with_status(line: Line) -> Line:
        return replace(line, status=criterion.status(line.value, line.doubtful or flaws.general, bool(unproven)))

    judged = [with_status(line) for line in lines]
    rows = [with_status(row) for row in _worst_by_story(lines)]
    status, exceeded = criterion.status(peak, bool(flaws), bool(unproven)), exceeds(peak, criterion.limit)
    if criterion.over is Status.IRREGULAR and not flaws.general and flaws:
        # One sound story proves an irregularity, whatever the others lack.
        sound = peak_of(line for line in lines if not line.doubtful)
        status = where(exceeds(sound, criterion.limit), Status.IRREGULAR, status) if sound else status
    story, case = governing(peak, lines, lambda line: line.story.name), governing(peak, lines, lambda line: line.case)
    place = Message("term.story_and_case", story=story, case=case) if any(line.case for line in lines) else story
    value = shown(peak, criterion.limit, exceeded, digits)
    conclusion = Message(
        f"conclusion.{check_id}", direction=direction, value=value, limit=criterion.limit, place=place, status=status
    )
    return Check(
        check_id,
        direction,
        status,
        conclusion,
        peak,
        criterion.limit,
        lines=judged,
        rows=rows if len(rows) < len(lines) else judged,
        story=story,
        case=case,
        worked=worked_through(peak, lines),
        notes=flaws.notes + ([advice(unproven)] if unproven else []),
        exceeded=exceeded,
        complete=not flaws and not unproven,
    )


def drift_flaws(response: Response, story: Story, *values: float | None) -> dict[str, object]:
    """The reasons, for `Flaws.at`, why these drifts of a story prove no pass."""
    return {
        "unchecked": listing(response.unchecked.get(story.level, ()), 4),
        "gap": story.level in response.gaps or (None in values and story.level not in response.unchecked),
        "differenced": story.level in response.differenced,
        "partial": story.level in response.partial,
    }
