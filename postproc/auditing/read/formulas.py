"""Works out the plain formulas of a workbook that holds no results. Anything else has no value, never a zero."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from decimal import ROUND_HALF_UP, Decimal
from statistics import fmean
from typing import Any, TypeAlias

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import range_boundaries

Place: TypeAlias = tuple[str, int, int]
Lazy: TypeAlias = Callable[[], Any]
_LARGEST_RANGE = 100_000
_FAILURES = (ArithmeticError, LookupError, TypeError, ValueError, RecursionError, TokenizerError)


class Area(list[Any]):
    """The values of a range, row by row."""

    width = 1


def _flat(arguments: tuple[Any, ...]) -> Iterator[Any]:
    for argument in arguments:
        yield from argument if isinstance(argument, list) else [argument]


def _numbers(*arguments: Any) -> list[float]:
    return [value for value in _flat(arguments) if isinstance(value, float)]


def _single(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _text(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)


def _key(value: Any, other: Any = "") -> tuple[bool, Any]:
    """Excel's order: any text is above any number, letter case does not count, and a blank is like the other."""
    if value is None:
        value = "" if isinstance(other, str) else 0.0
    return isinstance(value, str), value.lower() if isinstance(value, str) else value


def _round(value: float, digits: float = 0) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(10) ** -int(digits), ROUND_HALF_UP))


def _fixed(value: float, digits: float = 2, _without_separators: bool = True) -> str:
    return f"{_round(value, digits):.{int(digits)}f}"


def _match(wanted: Any, values: list[Any], kind: Any = 1) -> int:
    key, keys = _key(_single(wanted)), [_key(value) for value in values]
    return max(n for n, other in enumerate(keys, 1) if other <= key) if _single(kind) else keys.index(key) + 1


def _index(area: Area, row: Any, column: Any = 1) -> Any:
    down, across = int(_single(row)) - 1, int(_single(column)) - 1
    return area[down if area.width == len(area) and not across else down * area.width + across]


def _look_up(wanted: Any, area: Area, column: Any, kind: Any = 1) -> Any:
    return _index(area, _match(wanted, area[:: area.width], kind), column)


def _count_if(area: Area, test: Any) -> int:
    wanted = _text(_single(test))
    if bound := re.fullmatch(r"([<>]=?)([\d.]+)", wanted):
        return sum(_OPERATORS[bound[1]][1](value, float(bound[2])) for value in _numbers(area))
    return sum(_text(value).lower() == wanted.lower() for value in area)


def _arithmetic(function: Callable[[float, float], float]) -> Callable[[Any, Any], Any]:
    return lambda left, right: function(float(left or 0), float(right or 0))


def _comparison(function: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Any]:
    return lambda left, right: function(_key(left, right), _key(right, left))


_COMPARISONS = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    **{sign: (1, _comparison(getattr(operator, name))) for sign, name in _COMPARISONS.items()},
    "&": (2, lambda left, right: _text(left) + _text(right)),
    "+": (3, _arithmetic(operator.add)),
    "-": (3, _arithmetic(operator.sub)),
    "*": (4, _arithmetic(operator.mul)),
    "/": (4, _arithmetic(operator.truediv)),
    "^": (5, _arithmetic(math.pow)),
}
_OF_RANGES: dict[str, Callable[..., Any]] = {
    "SUM": lambda *items: math.fsum(_numbers(*items)),
    "MAX": lambda *items: max(_numbers(*items), default=0.0),
    "MIN": lambda *items: min(_numbers(*items), default=0.0),
    "AVERAGE": lambda *items: fmean(_numbers(*items)),
    "COUNT": lambda *items: len(_numbers(*items)),
    "COUNTA": lambda *items: sum(value is not None for value in _flat(items)),
    "AND": lambda *items: all(_flat(items)),
    "OR": lambda *items: any(_flat(items)),
    "SUMPRODUCT": lambda *items: math.fsum(math.prod(v or 0 for v in row) for row in zip(*items, strict=True)),
    "INDEX": _index,
    "MATCH": _match,
    "VLOOKUP": _look_up,
    "COUNTIF": _count_if,
}
_OF_VALUES: dict[str, Callable[..., Any]] = {
    "ABS": abs,
    "SQRT": math.sqrt,
    "POWER": math.pow,
    "PI": lambda: math.pi,
    "ROUND": _round,
    "NOT": operator.not_,
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "ISNUMBER": lambda value: isinstance(value, float),
    "CONCATENATE": lambda *items: "".join(map(_text, items)),
    "FIXED": _fixed,
    "TEXT": lambda value, form: f"{value:.{len(re.split('[.,]', form + '.')[1])}f}",
}


def _apply(function: Callable[[Any, Any], Any], left: Lazy, right: Lazy) -> Lazy:
    def compute() -> Any:
        sides = _single(left()), _single(right())
        size = max((len(side) for side in sides if isinstance(side, list)), default=0)
        if not size:
            return function(*sides)
        return list(map(function, *(side if isinstance(side, list) else [side] * size for side in sides)))

    return compute


def _call(name: str, arguments: list[Lazy]) -> Any:
    if name == "IF":
        branches: list[Lazy] = [*arguments[1:], lambda: False]
        return branches[0 if _single(arguments[0]()) else 1]()
    if name == "IFERROR":
        try:
            return arguments[0]()
        except ArithmeticError:  # a function that is unknown here is no error in Excel
            return arguments[1]()
    values = [argument() for argument in arguments]
    result = _OF_RANGES[name](*values) if name in _OF_RANGES else _OF_VALUES[name](*map(_single, values))
    return float(result) if type(result) is int else result


class Calculator:
    def __init__(self, values: Mapping[Place, Any], formulas: Mapping[Place, str], names: Mapping[str, str]) -> None:
        self._values, self._formulas, self._names = values, formulas, names
        self._results: dict[Place, Any] = {}

    def result(self, place: Place) -> Any:
        """A formula's value, or None if it cannot be worked out."""
        try:
            value = self._value(place)
        except _FAILURES:
            return None
        return None if isinstance(value, list) or (isinstance(value, float) and not math.isfinite(value)) else value

    def _value(self, place: Place) -> Any:
        if place not in self._formulas:
            return self._values.get(place)
        if place not in self._results:
            self._results[place] = ValueError("circular reference")
            try:
                self._results[place] = _single(self._parsed(self._formulas[place], place[0])())
            except _FAILURES as error:
                self._results[place] = error
        if isinstance(self._results[place], Exception):
            raise self._results[place].with_traceback(None)
        return self._results[place]

    def _parsed(self, formula: str, sheet: str) -> Lazy:
        tokens = [token for token in reversed(Tokenizer(formula).items) if token.type != Token.WSPACE]
        compute = self._expression(tokens, sheet, 0)
        if tokens:
            raise ValueError(formula)
        return compute

    def _expression(self, tokens: list[Token], sheet: str, least: int) -> Lazy:
        left = self._operand(tokens, sheet)
        while tokens and tokens[-1].type == Token.OP_IN and _OPERATORS[tokens[-1].value][0] > least:
            rank, function = _OPERATORS[tokens.pop().value]
            left = _apply(function, left, self._expression(tokens, sheet, rank))
        return left

    def _operand(self, tokens: list[Token], sheet: str) -> Lazy:
        token = tokens.pop()
        if token.type == Token.OP_PRE:
            return _apply(_OPERATORS[token.value][1], lambda: 0.0, self._operand(tokens, sheet))
        if token.subtype == Token.OPEN:
            arguments = []
            while tokens[-1].subtype != Token.CLOSE:
                arguments.append(self._expression(tokens, sheet, 0))
                if tokens[-1].type == Token.SEP:
                    tokens.pop()
            tokens.pop()
            return arguments[0] if token.type == Token.PAREN else lambda: _call(token.value[:-1].upper(), arguments)
        if token.subtype == Token.RANGE:
            return lambda: self._area(token.value, sheet)
        if token.subtype == Token.TEXT:
            return lambda: token.value[1:-1].replace('""', '"')
        if token.subtype == Token.LOGICAL:
            return lambda: token.value.upper() == "TRUE"
        return lambda: float(token.value)

    def _area(self, reference: str, sheet: str) -> Any:
        if reference.upper() in self._names:
            return self._parsed(f"={self._names[reference.upper()]}", sheet)()
        owner, _, address = reference.rpartition("!")
        if owner.startswith("["):
            raise ValueError("a link to another workbook")
        sheet = owner.removeprefix("'").removesuffix("'").replace("''", "'") or sheet
        left, top, right, bottom = (int(str(bound)) for bound in range_boundaries(address))
        if (right - left + 1) * (bottom - top + 1) > _LARGEST_RANGE:
            raise ValueError(reference)
        area = Area(
            self._value((sheet, row, column)) for row in range(top - 1, bottom) for column in range(left - 1, right)
        )
        area.width = right - left + 1
        return area
