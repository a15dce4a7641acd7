"""The one catalogue of wording, shared by the workbook, the terminal and the page.

A template may hold ``{name}`` or ``{name:.3f}`` fields, ``{0.008}`` constants and ``V~tE~`` subscripts. Arguments are
never read as markup. Floats, constants and `Numeral`s get the language's decimal mark; thousands are never grouped.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cache
from string import Formatter
from typing import Any, NamedTuple

from postproc.core.resources import bundled
from postproc.core.tracing import now

LANGUAGES = ("tr", "en")
DEFAULT_LANGUAGE = "tr"
_SECTION = re.compile(r"^\[(\w+)\]$", re.MULTILINE)
_PLAIN_ENTRY = re.compile(r'^(\w+) = "([^"\\\n]*)"$', re.MULTILINE)
_ANY_ENTRY = re.compile(r"^[^#\n]", re.MULTILINE)
DECIMAL = re.compile(r"\d+\.(\d+)")
_DECIMAL_MARKS = {"tr": ",", "en": "."}
_ON_PAGE = ContextVar("on_page", default=False)


@contextmanager
def page_wording() -> Iterator[None]:
    """Within this, a message that names a project key or a command gives way to its entry under ``on_page``."""
    token = _ON_PAGE.set(True)
    try:
        yield
    finally:
        _ON_PAGE.reset(token)


def _on_page(key: str) -> str:
    other = f"on_page.{key.replace('.', '_')}"
    return other if has_message(other) else key


class Numeral(str):
    """Numbers that are already written out, with decimal points. It holds no name and no clause."""


class Constant(Numeral):
    """A number in a template's own text."""


def numerals(values: Iterable[float], spec: str = "g") -> Numeral:
    """Semicolons part them, since a comma may be the decimal mark."""
    return Numeral("; ".join(format(value, spec) for value in values))


class Piece(NamedTuple):
    """A run of a message: literal text or an argument with its format."""

    content: Any
    spec: str = ""
    subscript: bool = False


class _Worded(NamedTuple):
    language: str
    on_page: bool
    pieces: list[Piece]
    text: str


class Message:
    """A catalogue key and its arguments; it has no language until it is shown."""

    __slots__ = ("_worded", "args", "key")

    def __init__(self, key: str, /, **args: Any) -> None:
        self.key, self.args = key, args
        # A cell's message is worded several times over: for its height, its value and its formula.
        self._worded: _Worded | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.args) == (other.key, other.args)

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.args!r})"

    @property
    def code(self) -> str:
        return self.key.rpartition(".")[2]

    def pieces(self, language: str) -> list[Piece]:
        return self._in(language).pieces

    def text(self, language: str) -> str:
        return self._in(language).text

    def _in(self, language: str) -> _Worded:
        on_page, known = _ON_PAGE.get(), self._worded
        if known and known.language == language and known.on_page == on_page:
            return known
        pieces, text = [], ""
        for part in _template(_on_page(self.key) if on_page else self.key, language):
            if isinstance(part, Piece):
                pieces.append(part)
                text += render(part.content, language)
            elif isinstance(argument := self.args[part[0]], Message):
                pieces += argument.pieces(language)
                text += argument.text(language)
            else:
                pieces.append(Piece(argument, part[1]))
                text += render(argument, language, part[1])
        self._worded = worded = _Worded(language, on_page, pieces, text)
        return worded


@cache
def _template(key: str, language: str) -> list[Piece | tuple[str, str]]:
    """Literal runs, and fields as their name and format."""
    parts: list[Piece | tuple[str, str]] = []
    for literal, field, spec, _ in Formatter().parse(_section(key.partition(".")[0], language)[key]):
        parts += [Piece(run, subscript=index % 2 == 1) for index, run in enumerate(literal.split("~")) if run]
        if field is not None:
            parts.append(Piece(Constant(field)) if DECIMAL.fullmatch(field) else (field, spec or ""))
    return parts


def render(content: Any, language: str, spec: str = "") -> str:
    """Any argument as text: a message, something that has one (a status), a number or the user's own words."""
    if type(content) is str and not spec:
        return content
    if isinstance(content, Message):
        return content.text(language)
    value = now(content)
    value = getattr(value, "message", value)
    if isinstance(value, Message):
        return value.text(language)
    if isinstance(value, float | Numeral):
        return _with_point(value, spec).replace(".", _DECIMAL_MARKS[language])
    return format(value, spec)


def _with_point(value: float | Numeral, spec: str) -> str:
    if isinstance(value, float) and spec.endswith("f") and abs(value) < 1e15:
        # Halves round away from zero, as in Excel, so that a sentence reads the same once it is recalculated.
        with localcontext(rounding=ROUND_HALF_UP):
            return format(Decimal(f"{value:.15g}"), spec)
    return format(value, spec)


def joined(parts: list[Any], key: str = "term.sentences") -> Any:
    """Several messages as one, chained through a two-field template."""
    if len(parts) < 2:
        return parts[0] if parts else ""
    middle = len(parts) // 2
    return Message(key, first=joined(parts[:middle], key), second=joined(parts[middle:], key))


def listed(parts: Iterable[Any], most: int = 12) -> Any:
    """As `text.listing`, for parts that have no language yet."""
    items = list(dict.fromkeys(parts))
    return joined([*items[:most], *([f"… (+{len(items) - most})"] if len(items) > most else [])], "term.parted")


@cache
def _sections(language: str) -> dict[str, list[str]]:
    """The catalogue's text by section. A run needs few of them, so they are parsed on demand."""
    sections: dict[str, list[str]] = {}
    # Symbols and formulas that read the same in every language stand once, under "any".
    for folder in ("any", language):
        for path in sorted(bundled(f"templates/messages/{folder}").glob("*.toml")):
            _, *parts = _SECTION.split(path.read_text("utf-8"))
            for name, body in zip(parts[::2], parts[1::2], strict=True):
                sections.setdefault(name, []).append(body)
    return sections


@cache
def _section(name: str, language: str) -> dict[str, str]:
    bodies = _sections(language).get(name, ())
    return {f"{name}.{key}": text for body in bodies for key, text in _entries(body).items()}


def _entries(body: str) -> dict[str, str]:
    """Most sections hold only texts without escapes, which are read ten times faster without the TOML parser."""
    plain = dict(_PLAIN_ENTRY.findall(body))
    return plain if len(plain) == len(_ANY_ENTRY.findall(body)) else tomllib.loads(body)


def has_message(key: str) -> bool:
    return key in _section(key.partition(".")[0], DEFAULT_LANGUAGE)


def catalogue(language: str) -> dict[str, str]:
    return {key: text for name in _sections(language) for key, text in _section(name, language).items()}
