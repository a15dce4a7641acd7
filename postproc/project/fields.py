"""The one description of a project's fields, behind the TOML file, the Excel form, the page and the reference.

Keys, kinds and limits come from the schema; labels and help come from the catalogue.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from enum import Enum
from functools import cache
from typing import Annotated, Any, Literal, TypeAlias, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from postproc.core.errors import field_wording
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.project.schema import PerDirection, Project
from postproc.project.validation import section_of

ELEMENTS = "elements"
# The choices that belong to the code, by field key: the layers above pass them in.
CodeChoices: TypeAlias = Mapping[str, Mapping[str, Message]]
# docs/audit.md describes this section, which is written in TOML only.
TOML_ONLY = ("audit",)
_LABELLED_CHOICES = (
    "code",
    "language",
    "soil",
    "material",
    "method",
    "infill",
    "irregularities",
    "decimal",
    "confirmed",
)


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"
    INTEGER = "integer"
    FLAG = "flag"


@frozen
class Field:
    key: str
    kind: Kind
    many: bool
    per_direction: bool
    required: bool
    low: float | None
    high: float | None
    # Each allowed value, with its label unless it speaks for itself.
    choices: Mapping[str, Message | None]
    # Each of its many values is itself a list of names; a named field gives each list a name too.
    grouped: bool = False
    named: bool = False

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def entry_keys(self) -> tuple[str, ...]:
        return (f"{self.key}.x", f"{self.key}.y") if self.per_direction else (self.key,)

    @property
    def label(self) -> Message:
        return Message(f"field.{field_wording(self.key)}")

    @property
    def help(self) -> Message:
        return Message(f"field_help.{field_wording(self.key)}")

    def admits(self, value: Any) -> bool:
        if self.choices:
            return value in self.choices
        return self.low is None or self.high is None or bool(self.low <= value <= self.high)

    def choice_text(self, value: str, language: str) -> str:
        """A value that is the regulation's own code, such as A11 or ZD, stays in front of its label."""
        label = self.choices.get(value)
        if label is None:
            return value
        text = label.text(language)
        return f"{value} – {text}" if re.match(r"[A-Z][A-Z\d]\d?\b", value) and not text.startswith(value) else text


@frozen
class Group:
    """A table of the TOML file, which is a block of the form. The top level's key is empty."""

    key: str
    fields: tuple[Field, ...]

    @property
    def label(self) -> Message:
        return Message(f"group.{self.key.replace('.', '_') or 'top'}")

    @property
    def help(self) -> Message:
        return Message(f"group_help.{self.key.replace('.', '_') or 'top'}")


def describe(choices: CodeChoices) -> tuple[Group, ...]:
    def completed(field: Field) -> Field:
        return replace(field, choices=choices.get(field.key, field.choices))

    return tuple(Group(group.key, tuple(map(completed, group.fields))) for group in _groups(Project, ""))


def field_at(key: str) -> Field | None:
    """The field of an entry key such as ``building.R.x`` or ``elements.2.name``."""
    return _by_key().get(re.sub(r"\.\d+\.", ".", key))


@cache
def _by_key() -> dict[str, Field]:
    fields = [field for group in describe({}) for field in group.fields]
    return {key: field for field in fields for key in (field.key, *field.entry_keys)}


def _groups(model: type[BaseModel], key: str) -> Iterator[Group]:
    fields, inner = [], list[Group]()
    for name, info in model.model_fields.items():
        path, section = f"{key}.{name}".lstrip("."), section_of(info.annotation)
        if path in TOML_ONLY:
            continue
        if section is None:
            fields.append(_field(path, info, per_direction=False))
        elif issubclass(section, PerDirection):
            fields.append(_field(path, section.model_fields["x"], per_direction=True))
        else:
            inner += _groups(section, path)
    yield Group(key, tuple(fields))
    yield from inner


def _parts(annotation: Any) -> Iterator[Any]:
    """Every type and constraint inside an annotation."""
    yield annotation
    if isinstance(annotation, FieldInfo):
        yield from annotation.metadata
    elif get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


def _field(key: str, info: FieldInfo, per_direction: bool) -> Field:
    parts = list(_parts(Annotated[info.annotation, info]))
    values = [value for part in parts if get_origin(part) is Literal for value in get_args(part)]
    types = [*parts, *map(type, values)]
    kinds = {bool: Kind.FLAG, int: Kind.INTEGER, float: Kind.NUMBER, str: Kind.TEXT}
    name = key.rpartition(".")[2]
    containers = [origin for part in parts if (origin := get_origin(part)) in (tuple, dict)]

    def bound(*names: str) -> float | None:
        return next((getattr(part, name) for part in parts for name in names if hasattr(part, name)), None)

    def label(value: str) -> Message | None:
        word = {",": "comma", ".": "point"}.get(value, value.replace("-", "_"))
        return Message(f"choice.{name}_{word}") if name in _LABELLED_CHOICES else None

    return Field(
        key=key,
        kind=next(kind for python_type, kind in kinds.items() if python_type in types),
        many=bool(containers),
        grouped=len(containers) > 1,
        named=dict in containers,
        per_direction=per_direction,
        required=info.is_required(),
        low=bound("ge", "gt"),
        high=bound("le"),
        choices={value: label(value) for value in values if isinstance(value, str)},
    )
