"""Numbers that remember how they were computed.

A clause is written once, as arithmetic on floats. Given `Term`s, the same arithmetic also records itself, and the
workbook prints that record as Excel formulas. Python's own ``if``, ``max`` and ``<`` leave no record: a decision that
must follow an edited cell is written with `where`, `largest`, `exceeds` and their kin below.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeAlias, TypeVar, overload

from postproc.core.frozen import frozen

T = TypeVar("T")


@frozen
class Origin:
    """Where a value stands in the user's files."""

    file: str
    sheet: str | None = None
    row: int | None = None


class Term(float):
    """A float and the operation that made it. A leaf's `op` is ``given``, ``exported`` or ``fixed``."""

    __slots__ = ("args", "op", "origin")
    op: str
    args: tuple[Any, ...]
    origin: Origin | None

    def __new__(cls, value: float, op: str = "fixed", args: tuple[Any, ...] = (), origin: Origin | None = None) -> Term:
        term = super().__new__(cls, value)
        term.op, term.args, term.origin = op, args, origin
        return term

    def __add__(self, other: float) -> float:
        return _arithmetic("+", self, other)

    def __radd__(self, other: float) -> float:
        return _arithmetic("+", other, self)

    def __sub__(self, other: float) -> float:
        return _arithmetic("-", self, other)

    def __rsub__(self, other: float) -> float:
        return _arithmetic("-", other, self)

    def __mul__(self, other: float) -> float:
        return _arithmetic("*", self, other)

    def __rmul__(self, other: float) -> float:
        return _arithmetic("*", other, self)

    def __truediv__(self, other: float) -> float:
        return _arithmetic("/", self, other)

    def __rtruediv__(self, other: float) -> float:
        return _arithmetic("/", other, self)

    def __pow__(self, other: float) -> float:  # type: ignore[override]
        return _arithmetic("^", self, other)


@frozen(eq=False)
class Predicate:
    """A traced truth value."""

    value: bool
    op: str
    args: tuple[Any, ...]

    def __bool__(self) -> bool:
        return self.value


@frozen(eq=False)
class Choice(Generic[T]):
    """A traced value that is not a number: a status, a name or a sentence."""

    value: T
    op: str
    args: tuple[Any, ...]


Flag: TypeAlias = bool | Predicate
Live: TypeAlias = T | Choice[T]
TRACED = (Term, Predicate, Choice)

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}
# Enough to absorb binary rounding at an exact limit, and far below any export's precision.
_COMPARISON_DIGITS = 9
TIE = 0.999999999


def _arithmetic(op: str, left: float, right: float) -> Term:
    return Term(_OPERATORS[op](float(left), float(right)), op, (left, right))


def _traced(*values: object) -> bool:
    return any(isinstance(value, TRACED) for value in values)


def given(value: float) -> float:
    """A number from the project file."""
    return Term(value, "given")


def exported(value: float, origin: Origin | None) -> float:
    """A number read from an input file."""
    return Term(value, "exported", origin=origin)


def fixed(value: float) -> float:
    """A computed or tabulated number that cannot follow an edit in the workbook."""
    return Term(value, "fixed")


def origin_of(value: float | None) -> Origin | None:
    return value.origin if isinstance(value, Term) else None


def now(value: Live[T]) -> T:
    """The value as it stands, without its history."""
    return value.value if isinstance(value, Choice) else value


def _function(name: str, compute: Callable[[list[float]], float], values: Sequence[float]) -> float:
    if len(values) == 1:
        return values[0]
    result = compute([float(value) for value in values])
    return Term(result, name, tuple(values)) if _traced(*values) else result


def power(base: float, exponent: float) -> float:
    """For a base that is not negative."""
    result: float = base**exponent
    return result


def largest(*values: float) -> float:
    return _function("MAX", max, values)


def smallest(*values: float) -> float:
    return _function("MIN", min, values)


def total(*values: float) -> float:
    return _function("SUM", math.fsum, values)


def mean(*values: float) -> float:
    return _function("AVERAGE", lambda items: math.fsum(items) / len(items), values)


def rounded(value: float, digits: int = _COMPARISON_DIGITS) -> float:
    return _function("ROUND", lambda items: round(items[0], digits), (value, digits))


def sum_over(function: Callable[..., float], *columns: Sequence[float], scalars: Sequence[float] = ()) -> float:
    """The sum of a function of plain arithmetic over the rows of some columns. It takes the scalars first."""
    plain = [float(scalar) for scalar in scalars]
    value = math.fsum(function(*plain, *map(float, row)) for row in zip(*columns, strict=True))
    if not all(_traced(*column) for column in columns):
        return value
    ranges = (Term(column[0], "column", tuple(column)) for column in columns)
    return Term(value, "SUMPRODUCT", (function(*scalars, *ranges),))


def _compare(op: str, value: bool, left: object, right: object) -> Flag:
    return Predicate(value, op, (left, right)) if _traced(left, right) else value


def above(left: float, right: float) -> Flag:
    return _compare(">", left > right, left, right)


def below(left: float, right: float) -> Flag:
    return _compare("<", left < right, left, right)


def at_most(left: float, right: float) -> Flag:
    return _compare("<=", left <= right, left, right)


def exceeds(value: float, limit: float) -> Flag:
    """Whether a value is over a positive limit. A value exactly at its limit is not."""
    return above(rounded(value / limit), 1)


def falls_short(value: float, limit: float) -> Flag:
    return below(rounded(value / limit), 1)


def equal(left: object, right: object) -> Flag:
    return _compare("=", now(left) == now(right), left, right)


def _logic(op: str, decisive: bool, flags: Sequence[Flag]) -> Flag:
    live = []
    for flag in flags:
        if isinstance(flag, Predicate):
            live.append(flag)
        elif bool(flag) is decisive:
            return decisive
    if len(live) < 2:
        return live[0] if live else not decisive
    return Predicate(any(live) if decisive else all(live), op, tuple(live))


def either(*flags: Flag) -> Flag:
    return _logic("OR", True, flags)


def both(*flags: Flag) -> Flag:
    return _logic("AND", False, flags)


def negated(flag: Flag) -> Flag:
    return Predicate(not flag, "NOT", (flag,)) if isinstance(flag, Predicate) else not flag


def ties(peak: float, values: Sequence[float]) -> list[int]:
    """The positions of the values that equal their largest, but for binary rounding."""
    return [index for index, value in enumerate(values) if float(value) >= float(peak) * TIE]


def _select(value: Any, op: str, args: tuple[Any, ...]) -> Any:
    return Term(value, op, args) if isinstance(value, int | float) else Choice(now(value), op, args)


@overload
def where(flag: Flag, then: float, otherwise: float) -> float: ...
@overload
def where(flag: Flag, then: Live[T], otherwise: Live[T]) -> Live[T]: ...
def where(flag: Flag, then: Any, otherwise: Any) -> Any:
    chosen = then if flag else otherwise
    if not isinstance(flag, Predicate) or then is otherwise:
        return chosen
    return _select(chosen, "IF", (flag, then, otherwise))


@overload
def at_largest(peak: float, options: Sequence[float]) -> float: ...
@overload
def at_largest(peak: float, options: Sequence[Live[T]]) -> Live[T]: ...
def at_largest(peak: float, options: Sequence[Any]) -> Any:
    """The option that belongs to the first largest of the magnitudes in ``peak = largest(*values)``."""
    if len(options) == 1:
        return options[0]
    if not isinstance(peak, Term):
        raise TypeError("at_largest needs the result of largest() over traced values")
    chosen = options[ties(peak, peak.args)[0]]
    if all(option is chosen or (isinstance(option, str) and option == chosen) for option in options):
        return chosen
    return _select(chosen, "INDEX", (peak, tuple(options)))
