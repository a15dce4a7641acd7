"""The two ways in which data can be wanting."""

import re
from collections.abc import Callable
from typing import TypeVar

from postproc.core.messages import Message, has_message
from postproc.core.tracing import Origin

T = TypeVar("T")
# Faults of the computer or the installation. A reader must not blame them on the file that it is reading.
NOT_THE_FILES_FAULT = (ImportError, MemoryError)


def place(origin: Origin) -> Message:
    key = "place.file" + ("_sheet" if origin.sheet else "") + ("_row" if origin.row else "")
    return Message(key, file=origin.file, sheet=origin.sheet, row=origin.row)


class InputError(Exception):
    """The input is unusable. The message names the file, the place and the cure."""

    def __init__(self, reason: Message, origin: Origin | None = None) -> None:
        super().__init__(reason, origin)
        self.reason, self.origin = reason, origin

    @property
    def code(self) -> str:
        """A stable name for the kind of fault."""
        return self.reason.code

    @property
    def message(self) -> Message:
        return Message("place.prefix", place=place(self.origin), text=self.reason) if self.origin else self.reason

    def text(self, language: str) -> str:
        """The message in ``tr`` or ``en``."""
        return self.message.text(language)

    def __str__(self) -> str:
        return self.text("en")


def complaint(error: Exception) -> Message:
    """What to tell the user of a fault, foreseen or not."""
    if isinstance(error, InputError):
        return error.message
    if isinstance(error, ImportError):
        return Message("error.library", reason=str(error).strip().partition("\n")[0] or error.name)
    if isinstance(error, MemoryError):
        return Message("error.out_of_memory")
    return Message("error.unexpected", reason=repr(error))


class Lacking(Exception):
    """A value that one check needs is absent. That check is `not_checked`; the others go on."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def field_wording(key: str) -> str:
    """A project key's name in the catalogue. Hazard levels, directions and list entries share their wording."""
    return "_".join(part for part in key.split(".") if not re.fullmatch(r"\d+|dd\d|x|y", part))


def field_name(key: str) -> Message | str:
    """A project key with the label that the forms give it."""
    label = f"field.{field_wording(key)}"
    return (
        Message("term.project_key", text=Message(label), key=key, label=field_label(key)) if has_message(label) else key
    )


def field_label(key: str) -> Message | str:
    """A field's label away from its place on the form, where levels, directions and elements must be told apart."""
    if not has_message(name := f"field.{field_wording(key)}"):
        return Message(group) if has_message(group := f"group.{key.replace('.', '_')}") else key
    label = Message(name)
    if level := re.search(r"\.dd(\d)\.", key):
        return Message("term.sentences", first=f"DD-{level[1]}", second=label)
    if part := re.search(r"\.([xy])\b|^elements\.(\d+)", key):
        return Message("term.with_unit", text=label, unit=part[2] or part[1].upper())
    return label


def needed(value: T | None, key: str) -> T:
    """A value of the project file, or the complaint that names its key."""
    if value is None:
        raise Lacking(Message("lack.project_key", name=field_name(key)))
    return value


def attempt(compute: Callable[..., T], *args: object) -> T | None:
    """What the call gives, or None if it lacks a value."""
    try:
        return compute(*args)
    except Lacking:
        return None
