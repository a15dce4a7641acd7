"""Turns plain data into a `Project`, or into messages that name the key and the cure."""

import typing
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from postproc.core.errors import InputError, field_name
from postproc.core.messages import Message, Numeral
from postproc.core.text import fold, nearest
from postproc.core.tracing import Origin
from postproc.project.schema import FORMAT, Project

_OUT_OF_SCOPE = {"masonry", "timber", "wood", "light steel", "yigma", "ahsap", "hafif celik"}
_BOUNDS = {"greater_than", "greater_than_equal", "less_than_equal"}


class ProjectError(InputError):
    """A fault in the project's values. `faults` holds every one, by dotted key."""

    def __init__(self, faults: Mapping[str, Message], path: Path | None = None) -> None:
        key, reason = next(iter(faults.items()))
        super().__init__(reason, Origin(path.name) if path else None)
        self.key, self.faults = key, dict(faults)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.faults, Path(self.origin.file) if self.origin else None)

    @property
    def message(self) -> Message:
        keyed = Message("place.prefix", place=field_name(self.key), text=self.reason)
        return InputError(keyed, self.origin).message


def validate_project(data: Mapping[str, Any], path: Path | None = None) -> Project:
    try:
        project = Project.model_validate(data)
    except ValidationError as error:
        # A misspelt key also shows as a missing one; the misspelling is the better clue.
        details = sorted(error.errors(), key=lambda detail: detail["type"] != "extra_forbidden")
        raise ProjectError({_dotted(detail["loc"]): _explain(detail) for detail in details}, path) from None
    project._path = path
    return project


def _dotted(location: tuple[int | str, ...]) -> str:
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in location)


def section_of(annotation: Any) -> type[BaseModel] | None:
    """The model inside an annotation such as ``tuple[Element, ...]``."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(section_of, typing.get_args(annotation))), None)


def _keys(section: type[BaseModel], prefix: str = "") -> list[str]:
    keys = []
    for name, field in section.model_fields.items():
        inner = section_of(field.annotation)
        keys += [prefix + name, *(_keys(inner, f"{prefix}{name}.") if inner else [])]
    return keys


def _suggestion(location: tuple[int | str, ...]) -> str:
    *parents, typed = [part for part in location if isinstance(part, str)]
    prefix = "".join(f"{parent}." for parent in parents)
    keys = _keys(Project)
    siblings = [key.removeprefix(prefix) for key in keys if key.startswith(prefix) and "." not in key[len(prefix) :]]
    elsewhere = [key for key in keys if key.rpartition(".")[2] == typed]
    return elsewhere[0] if elsewhere else nearest(typed, siblings) or ", ".join(siblings)


def _explain(detail: ErrorDetails) -> Message:
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    if kind == "extra_forbidden":
        return Message("project_error.unknown_key", nearest=_suggestion(detail["loc"]))
    if kind == "missing":
        return Message("project_error.missing")
    if kind in ("ambiguous", "string_too_long"):
        return Message(f"project_error.{kind}", value=str(value)[:60])
    if detail["loc"] == ("format",):
        return Message("project_error.format", value=str(value), known=FORMAT)
    if kind == "literal_error":
        if fold(str(value)) in _OUT_OF_SCOPE:
            return Message("project_error.out_of_scope", value=str(value))
        choices = context["expected"].replace(" or ", ", ").replace("'", '"')
        return Message("project_error.choice", value=str(value), choices=choices)
    if kind in _BOUNDS:
        key = "project_error.too_large" if "le" in context else "project_error.too_small"
        return Message(key, value=value, bound=Numeral(f"{next(iter(context.values()), 0):g}"))
    if kind == "value_error":
        return Message("project_error.invalid", value=str(value)[:60], reason=str(context["error"]))
    expected = {
        "float": "number",
        "finite": "number",
        "int": "integer",
        "bool": "flag",
        "string": "text",
        "tuple": "list",
    }
    return Message(f"project_error.not_{expected.get(kind.split('_')[0], 'table')}", value=str(value)[:60])
