"""Writes project.toml, with each key explained and every blank one commented out."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from postproc.core.messages import Message
from postproc.project.fields import ELEMENTS, Field, Group, Kind
from postproc.project.filling import Filling
from postproc.project.schema import GROUPED_OR_DECIMAL

_WIDTH = 110
# Longer lists, such as Table 4.1, are given as bare values; the reference explains them.
_EXPLAINED_CHOICES = 4


def write_toml(groups: Sequence[Group], filling: Filling, language: str, rest: Mapping[str, Any] | None = None) -> str:
    """`rest` holds sections that no group describes, which are kept as they are."""
    lines = [*_remark(Message("form.title").text(language)), *_remark(Message("form.toml_intro").text(language))]
    for group in groups:
        lines += ["", "", *_remark(f"=== {group.label.text(language)} ==="), *_remark(group.help.text(language))]
        lines += _note(filling, group.key, language)
        lines += _elements(group, filling, language) if group.key == ELEMENTS else _table(group, filling, language)
    for name, table in (rest or {}).items():
        lines += ["", "", f"[{name}]", *(f"{_key(key)} = {_value(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"


def _table(group: Group, filling: Filling, language: str) -> Iterator[str]:
    if group.key:
        yield f"[{group.key}]"
    for field in group.fields:
        yield from ["", *_explanation(field, language), *_note(filling, field.key, language)]
        values = filling.values(field)
        differ = values[0] != values[-1]
        yield _assignment(field, dict(zip("xy", values, strict=True)) if differ else values[0])


def _elements(group: Group, filling: Filling, language: str) -> Iterator[str]:
    for element in filling.elements():
        yield from ["", f"[[{ELEMENTS}]]", *(f"{name} = {_element_value(value)}" for name, value in element.items())]
    yield from ["", f"# [[{ELEMENTS}]]"]
    for field in group.fields:
        yield from [*_explanation(field, language), _assignment(field, None)]


def _explanation(field: Field, language: str) -> Iterator[str]:
    yield from _remark(f"{field.label.text(language)}. {field.help.text(language)}")
    if len(field.choices) > _EXPLAINED_CHOICES:
        values = [_value(value) for value in field.choices]
        count = _WIDTH // (2 + max(map(len, values)))
        yield from ("#   " + ", ".join(values[start : start + count]) for start in range(0, len(values), count))
    else:
        yield from (f"#   {_value(value)}: {field.choice_text(value, language)}" for value in field.choices)
    if field.per_direction:
        blank = "[…]" if field.many else {Kind.TEXT: '"…"'}.get(field.kind, "…")
        example = f"{field.name} = {{ x = {blank}, y = {blank} }}"
        yield from _remark(Message("form.per_direction", example=example).text(language), "#   ")


def _assignment(field: Field, value: Any) -> str:
    if value is not None:
        return f"{field.name} = {_value(value)}"
    return f"# {field.name} = {_blank(field)}".rstrip()


def _blank(field: Field) -> str:
    if field.many:
        return "{}" if field.named else "[]"
    return {Kind.TEXT: '""', Kind.FLAG: "true"}.get(field.kind, "")


def _note(filling: Filling, key: str, language: str) -> list[str]:
    return _remark(filling.notes[key].text(language), "# >> ") if key in filling.notes else []


def _remark(text: str, prefix: str = "# ") -> list[str]:
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)  # as numbers must be typed in this file
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(printable, _WIDTH, initial_indent=prefix, subsequent_indent=prefix, break_on_hyphens=False)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_key(key)} = {_value(item)}" for key, item in value.items() if item is not None)
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    # JSON writes texts, numbers and truth values as TOML does, but for the DEL character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _element_value(value: Any) -> str:
    """A mass of 1.234 is written 1.2340, which cannot be taken for a thousand and more."""
    text = _value(value)
    return text + "0" if GROUPED_OR_DECIMAL.fullmatch(text) else text
