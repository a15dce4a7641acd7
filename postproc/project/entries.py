"""Between a project's nested data and the flat, typed-in entries of the Excel form and the page."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from postproc.core.messages import render
from postproc.core.text import fold
from postproc.project.fields import ELEMENTS, Field, Kind, field_at

_EMPTY_GROUP = "-"
_FLAGS = dict.fromkeys(("true", "yes", "evet", "dogru", "1"), True) | dict.fromkeys(
    ("false", "no", "hayir", "yanlis", "0"), False
)


def flatten(data: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Values by dotted key, as in ``building.R.x`` and ``elements.1.name``. What is empty is left out."""
    entries: dict[str, Any] = {}
    for name, value in data.items():
        key, field = prefix + name, field_at(prefix + name)
        if key == ELEMENTS and isinstance(value, list | tuple):
            value = {str(number): element for number, element in enumerate(value, 1)}
        elif field and field.per_direction and key == field.key and not isinstance(value, Mapping):
            value = {"x": value, "y": value}
        if isinstance(value, Mapping) and not (field and field.named):
            entries |= flatten(value, f"{key}.")
        elif value not in (None, "", (), [], {}):
            entries[key] = value
    return entries


def nest(entries: Mapping[str, Any]) -> dict[str, Any]:
    """The data for `validate_project`. Blank entries are left out, and elements keep their order."""
    data: dict[str, Any] = {"building": {}}
    for key, entry in entries.items():
        value = _parse(entry, field_at(key))
        if value in (None, "", [], {}):
            continue
        *parents, name = key.split(".")
        table = data
        for parent in parents:
            if not isinstance(table.get(parent), dict):
                table[parent] = {}
            table = table[parent]
        table[name] = value
    if isinstance(data.get(ELEMENTS), dict):
        data[ELEMENTS] = list(data[ELEMENTS].values())
    return data


def as_text(value: Any, language: str = "en") -> str:
    """A value as it is typed into a field; `nest` reads it back."""
    if isinstance(value, Mapping):
        return _join(f"{name}: {_join_group(group)}" for name, group in value.items())
    if isinstance(value, list | tuple) and any(isinstance(item, list | tuple) for item in value):
        return _join(map(_join_group, value))
    if isinstance(value, list | tuple):
        items = [as_text(item, language) for item in value]
        return _join(items) if any(isinstance(item, str) for item in value) else "; ".join(items)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    return render(int(value) if isinstance(value, float) and value.is_integer() else value, language)


def _join(items: Iterable[str]) -> str:
    quoted = ['"' + item.replace('"', '""') + '"' if re.search('[;,"]', item) else item for item in items]
    return "; ".join(quoted)


def _join_group(names: Iterable[Any]) -> str:
    """The plus sign has spaces round it, since a name may hold one."""
    return " + ".join(map(as_text, names)) or _EMPTY_GROUP


def _split_group(text: str) -> list[str]:
    names = (name.strip() for name in text.split(" + " if " + " in text else "+"))
    return [name for name in names if name not in ("", _EMPTY_GROUP)]


def _parse(entry: Any, field: Field | None) -> Any:
    entry = entry.strip() if isinstance(entry, str) else entry
    if field is None or entry is None or isinstance(entry, list | tuple | Mapping):
        return entry
    if field.named:
        pairs = (item.rpartition(":") for item in _split_names(as_text(entry)))
        return {name.strip() or group.strip(): _split_group(group) for name, _, group in pairs}
    if field.grouped:
        return [_split_group(item) for item in _split_names(as_text(entry))]
    if field.kind is Kind.FLAG:
        return _FLAGS.get(fold(as_text(entry)), entry)
    if field.many:
        return _split_numbers(as_text(entry)) if field.kind is Kind.NUMBER else _split_names(as_text(entry))
    return as_text(entry) if field.kind is Kind.TEXT else entry


def _split_numbers(text: str) -> list[str]:
    return [item for item in re.split(r",?[;\s]+", text) if item]


def _split_names(text: str) -> list[str]:
    delimiter = ";" if ";" in re.sub(r'"[^"]*"', "", text) else ","
    rows = csv.reader(io.StringIO(text[: csv.field_size_limit()], None), delimiter=delimiter, skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]
