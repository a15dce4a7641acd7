"""The page's form: the project's fields in a few cards, with what was typed and what is wrong with it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Any

from werkzeug.datastructures import MultiDict

from postproc.codes.tbec2018.uses import USES
from postproc.core.frozen import frozen
from postproc.core.messages import LANGUAGES, Message
from postproc.core.text import listing
from postproc.jobs.initialising import Draft
from postproc.project.entries import as_text
from postproc.project.fields import ELEMENTS, Field, Group, Kind, field_at
from postproc.project.filling import Filling
from postproc.project.schema import FORMAT

_CONFIRMED = "options.confirmed"
# The cards, and the sections or fields in each. A field belongs to the card that names it most closely.
_CARDS = {
    "site": ("code", "site"),
    "building": ("building",),
    "stories": ("building.foundation", "building.basements", "building.appendages", "stories"),
    "cases": ("cases",),
    "walls": ("walls", "areas"),
    "joint": ("joint",),
    "conditions": (_CONFIRMED,),
    "elements": (ELEMENTS,),
    "title": ("project",),
    "advanced": ("building.Ct", "building.At", "building.periods", "cases.modal", "options", "units"),
}
_ALWAYS_OPEN = ("site", "building", "stories", "cases")
_OPEN_IN_USE = ("advanced", "walls", "joint", "conditions")
_FIRST = ("building.importance", "building.n")  # they follow from the use, which is asked for before them
_TICK = "tick."  # before the key of a list whose items are ticked


@frozen
class Card:
    name: str
    groups: list[Group]
    opened: bool
    # What the card says of its content while it is folded.
    gist: Message | str


@frozen
class Form:
    filling: Filling
    faults: Mapping[str, Message] = field(default_factory=dict)

    @property
    def notes(self) -> Mapping[str, Message]:
        return self.filling.notes

    @property
    def element_rows(self) -> int:
        return max(1, len(self.filling.elements()))

    @property
    def blanks(self) -> list[str]:
        return Draft(self.filling).blanks()

    def text(self, key: str, language: str = "en") -> str:
        return as_text(self.filling.entries.get(key, ""), language)

    def fault(self, key: str) -> Message | None:
        """A fault may name the entry, an item of its list, or its field in both directions."""
        described = field_at(key)
        for faulty, fault in self.faults.items():
            if re.sub(r"\.\d+$", "", faulty) == key or (described and faulty == described.key):
                return fault
        return None

    def confirming(self, codes: Sequence[str]) -> "Form":
        """With these conditions declared, and no other."""
        replaced = (_CONFIRMED, "options.eccentricity_confirmed")
        entries = {key: value for key, value in self.filling.entries.items() if key not in replaced}
        return Form(Filling(entries | ({_CONFIRMED: "; ".join(codes)} if codes else {}), self.notes))

    def touches(self, section: str) -> bool:
        return any(_within(key, section) for key in (*self.filling.entries, *self.faults))

    def faults_of(self, described: Field) -> list[Message]:
        return list(dict.fromkeys(filter(None, map(self.fault, described.entry_keys))))

    def cards(self, groups: Sequence[Group]) -> list[Card]:
        in_use = {_card_of(key) for key in (*self.filling.entries, *self.blanks)}
        opened = {*_ALWAYS_OPEN, *map(_card_of, self.faults), *(name for name in _OPEN_IN_USE if name in in_use)}
        cards = []
        for name in _CARDS:
            parts = [Group(group.key, fields) for group in groups if (fields := _fields_on(name, group))]
            if not parts[0].key:  # the code alone would leave a row nearly empty
                parts[:2] = [Group(parts[1].key, parts[0].fields + parts[1].fields)]
            cards.append(Card(name, parts, name in opened, self._gist(name)))
        return cards

    def _gist(self, card: str) -> Message | str:
        keys = [key for key in self.filling.entries if _card_of(key) == card and key.endswith(".name")]
        return listing(map(self.text, keys), 8) or Message("page.optional")

    @property
    def use(self) -> str | None:
        """The building's use, as far as I and n tell it."""
        given = tuple(self.comparable(self.filling.entries).get(f"building.{name}") for name in ("importance", "n"))
        return next((name for name, use in USES.items() if given == tuple(map(as_text, use))), None)

    @staticmethod
    def comparable(entries: Mapping[str, Any]) -> dict[str, str]:
        """One spelling of each value, be it read from a file or typed with either decimal mark."""
        texts = {key: as_text(value) for key, value in entries.items() if value is not False}
        return {key: _plain_numbers(text) if _is_numeric(key) else text for key, text in texts.items()}


def _fields_on(card: str, group: Group) -> tuple[Field, ...]:
    fields = (one for one in group.fields if _card_of(one.key) == card)
    return tuple(sorted(fields, key=lambda one: one.key not in _FIRST))


def _is_numeric(key: str) -> bool:
    described = field_at(key)
    return described is not None and described.kind is Kind.NUMBER


def _plain_numbers(text: str) -> str:
    return re.sub(r"\.0\b", "", text.replace(",", "."))


def _card_of(key: str) -> str | None:
    matches = [(len(start), name) for name, starts in _CARDS.items() for start in starts if _within(key, start)]
    return max(matches)[1] if matches else None


def _within(key: str, start: str) -> bool:
    return f"{key}.".startswith(f"{start}.")


def typed(posted: "MultiDict[str, str]", before: Filling) -> Filling:
    """What the user sent. Elements are numbered anew, as their faults are; a changed value loses its remark."""
    entries: dict[str, object] = {"format": FORMAT}
    numbers: dict[str, int] = {}
    for key, values in posted.lists():
        text = as_text(values) if key.startswith(_TICK) else "; ".join(value.strip() for value in values)
        key = key.removeprefix(_TICK)
        if not text or field_at(key) is None:
            continue
        if element := re.fullmatch(rf"{ELEMENTS}\.(\d+)\.(\w+)", key):
            key = f"{ELEMENTS}.{numbers.setdefault(element[1], len(numbers) + 1)}.{element[2]}"
        entries[key] = text
    return Filling(entries, _notes_apart_from(_changed(entries, before), before))


def carried_over(current: Filling, before: Filling, after: Filling) -> Filling:
    """The user's changes to an earlier draft, on top of a new one."""
    changed = _changed(current.entries, before)
    entries = {key: value for key, value in after.entries.items() if key not in changed}
    entries |= {key: value for key, value in current.entries.items() if key in changed}
    return Filling(entries, _notes_apart_from(changed, after))


def _changed(entries: Mapping[str, object], before: Filling) -> set[str]:
    def is_same(key: str) -> bool:
        return any(
            as_text(entries.get(key, ""), language) == Form(before).text(key, language) for language in LANGUAGES
        )

    return {key for key in {*entries, *before.entries} if not is_same(key)}


def _notes_apart_from(changed: set[str], filling: Filling) -> dict[str, Message]:
    return {key: note for key, note in filling.notes.items() if not any(_within(entry, key) for entry in changed)}
