"""What several checks, or X and Y, say in the same words is printed once."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from postproc.codes.working import Note, Requirement
from postproc.core.messages import Message
from postproc.core.tracing import TRACED, Flag, Live, both, either, where
from postproc.model import DIRECTIONS
from postproc.verdicts.result import Check


class Remark(NamedTuple):
    note: Note
    checks: list[Check]
    # Those in which it holds, also after an edit.
    directions: Live[str]

    @property
    def names_direction(self) -> bool:
        return "direction" in self.note.message.args


def _wording(content: Any) -> Hashable:
    """Equal for two texts that no edit can make differ."""
    if isinstance(content, Message):
        return content.key, *map(_wording, content.args.values())
    return id(content) if isinstance(content, TRACED) else repr(content)


def merged(requirements: Iterable[Requirement]) -> list[Requirement]:
    """One that X and Y put in the same words is met only if it is in both."""
    groups: dict[Hashable, list[Requirement]] = {}
    for one in requirements:
        groups.setdefault((_wording(one.text), _wording(one.clause)), []).append(one)
    return [replace(group[0], met=both(*(one.met for one in group))) for group in groups.values()]


def gathered(notes: Iterable[tuple[Note, Check]]) -> list[Remark]:
    groups: dict[Hashable, list[tuple[Note, Check]]] = {}
    for note, check in notes:
        if note.when is not False:
            groups.setdefault(_group(note, check), []).append((note, check))
    return [_remark(group) for group in groups.values()]


def _group(note: Note, check: Check) -> Hashable:
    words = _wording(_said_of(note.message, ""))
    if note.when is not True:
        return words, check.block, check.id
    return words, check.block if "direction" in note.message.args else ""


def _remark(group: list[tuple[Note, Check]]) -> Remark:
    holds: dict[str, Flag] = {}
    for note, check in group:
        direction = note.message.args.get("direction", check.direction) or ""
        holds[direction] = either(holds.get(direction, False), note.when)
    first, directions = group[0][0], _directions(holds)
    note = replace(first, message=_said_of(first.message, directions), when=either(*holds.values()))
    return Remark(note, [check for _, check in group], directions)


def _directions(holds: Mapping[str, Flag]) -> Live[str]:
    every = ", ".join(filter(None, sorted(holds)))
    if not set(DIRECTIONS) <= holds.keys() or holds["X"] is holds["Y"]:
        return every
    return where(both(holds["X"], holds["Y"]), every, where(holds["X"], "X", "Y"))


def _said_of(message: Message, directions: Live[str]) -> Message:
    """A message that names one direction, said of these instead."""
    if message.args.get("direction") not in DIRECTIONS:
        return message
    return Message(message.key, **message.args | {"direction": directions})
