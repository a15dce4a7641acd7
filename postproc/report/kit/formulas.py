"""Prints traced values as formulas that refer to the cells where their parts stand.

Only functions that Excel 2016 and LibreOffice share are used. A cell shows the computer's decimal mark whatever the
workbook's language, so sentences write their numbers with FIXED, which shows the same one.
"""

import re
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import lru_cache
from itertools import pairwise
from typing import Any

from postproc.core.messages import DECIMAL, Constant, Message, Numeral, Piece, render
from postproc.core.tracing import TIE, TRACED, Term, ties
from postproc.report.kit.cells import Cell

LEAF_OPS = ("given", "exported", "fixed")
_COMPARE, _JOIN, _ADD, _MULTIPLY, _POWER, _ATOM = range(6)
_BINDING = {"+": _ADD, "-": _ADD, "*": _MULTIPLY, "/": _MULTIPLY, "^": _POWER} | dict.fromkeys(
    (">", "<", "<=", "="), _COMPARE
)
_AGGREGATES = ("MAX", "MIN", "SUM", "AVERAGE")
_LONGEST_LITERAL = 240  # Excel's limit is 255
_DEEPEST_NESTING = 56  # Excel's limit is 64
_LONGEST_FORMULA, _MOST_ARGUMENTS = 8192, 255
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_Printed = tuple[str, int]  # the text, and how tightly it binds


class BeyondExcel(Exception):
    """The formula would pass one of Excel's limits, so its cell must hold a fixed value."""


def storable(text: str) -> str:
    """The text without the characters that would make the file invalid."""
    return text if text.isprintable() else _NOT_XML.sub(" ", text)


def is_live(content: Any) -> bool:
    """Whether the content follows other cells."""
    if isinstance(content, Message):
        return any(map(is_live, content.args.values()))
    return isinstance(content, TRACED)


def _has_decimals(piece: Piece) -> bool:
    return isinstance(piece.content, (float, Numeral)) and "." in render(piece.content, "en", piece.spec)


def _pieces(content: Any, language: str) -> list[Piece]:
    return content.pieces(language) if isinstance(content, Message) else [Piece(content)]


def _follows_decimal_mark(content: Any, language: str) -> bool:
    """A formula cannot show subscripts, so a clause keeps them, and its constants the language's mark."""
    if not isinstance(content, (Message, Numeral)):
        return False
    pieces = _pieces(content, language)
    decimals = [piece.content for piece in pieces if _has_decimals(piece)]
    if all(isinstance(number, Constant) for number in decimals):
        return bool(decimals) and not any(piece.subscript for piece in pieces)
    return True


def quoted(text: str) -> str:
    parts = [text[start : start + _LONGEST_LITERAL] for start in range(0, len(text), _LONGEST_LITERAL)] or [""]
    return "&".join('"' + storable(part).replace('"', '""') + '"' for part in parts)


@lru_cache(maxsize=1024, typed=True)
def _word(content: str | Enum, language: str) -> str:
    """A status or a name, of which a table repeats the same few."""
    return quoted(render(content, language))


@lru_cache(maxsize=1024)
def _number(value: float) -> _Printed:
    text = repr(float(value)).removesuffix(".0").upper()
    return (text, _ATOM) if value >= 0 else (f"({text})", _ATOM)


class Formulas:
    def __init__(
        self, cells: Iterable[Cell], fillers: set[tuple[str, int]], language: str, wording_fixed: bool
    ) -> None:
        """`fillers` are the rows, by sheet, that a range may run across: the headers of a continued table."""
        self._language, self._fillers, self._wording_fixed = language, fillers, wording_fixed
        self._places: dict[int, list[Cell]] = {}
        self._grid: dict[tuple[str, int], dict[int, Cell]] = {}
        for cell in cells:
            self._grid.setdefault((cell.sheet, cell.row), {})[cell.column] = cell
            if isinstance(cell.content, TRACED):
                self._places.setdefault(id(cell.content), []).append(cell)
        self._local: dict[tuple[int, str, int | None], Cell] = {}
        for key, places in ((key, places) for key, places in self._places.items() if len(places) > 1):
            places.sort(key=lambda cell: cell.rank)
            for cell in reversed(places):
                self._local[key, cell.sheet, cell.row] = self._local[key, cell.sheet, None] = cell
        # Inputs that a formula needs and no cell holds. A workbook that is meant to be edited has none.
        self.unplaced: list[Term] = []
        self._at = Cell()

    def home(self, content: Any) -> Cell | None:
        return self._places[id(content)][0] if id(content) in self._places else None

    def nearest(self, content: Any, to: Cell) -> Cell | None:
        """The cell to refer to: in the same row, else on the same sheet, else wherever the value is defined."""
        places = self._places.get(id(content))
        return self._nearest_of(places, to) if places else None

    def _nearest_of(self, places: list[Cell], to: Cell) -> Cell:
        key = id(places[0].content)
        return self._local.get((key, to.sheet, to.row)) or self._local.get((key, to.sheet, None)) or places[0]

    def of(self, cell: Cell) -> str | None:
        """The cell's formula, or None if it holds a plain value."""
        content, self._at = cell.content, cell
        if not is_live(content):
            follows = not self._wording_fixed and _follows_decimal_mark(content, self._language)
            text = self._text(content)[0] if follows else ""
            return f"={text}" if 0 < len(text) < _LONGEST_FORMULA else None
        home = self.home(content)
        if home is not None and home is not cell:
            return "=" + self._rescaled((self._address(home), _ATOM), home.scale, cell.scale)[0]
        if isinstance(content, Term) and content.op in LEAF_OPS:
            return None
        formula = "=" + self._define(content, cell.scale)[0]
        if len(formula) > _LONGEST_FORMULA:
            raise BeyondExcel
        return formula

    def _address(self, cell: Cell) -> str:
        at = self._at
        if cell.sheet == at.sheet:
            return cell.address(cell.row != at.row)
        return cell.prefix + cell.address(absolute=True)

    def _rescaled(self, printed: _Printed, have: float, want: float) -> _Printed:
        if have == want:
            return printed
        op, factor = ("*", want / have) if want > have else ("/", have / want)
        return f"{_within(printed, _MULTIPLY)}{op}{_number(factor)[0]}", _MULTIPLY

    def _use(self, node: Any, scale: float = 1) -> _Printed:
        """A part of a formula: a reference if some cell holds it, else its own formula."""
        places = self._places.get(id(node))
        if places is None:
            return self._define(node, scale)
        cell = self._nearest_of(places, self._at) if len(places) > 1 else places[0]
        reference = self._address(cell), _ATOM
        return reference if cell.scale == scale else self._rescaled(reference, cell.scale, scale)

    def _define(self, node: Any, scale: float) -> _Printed:
        if not isinstance(node, TRACED):
            return self._constant(node, scale)
        op, args = node.op, node.args
        if op in _BINDING:
            return self._binary(op, args[0], args[1], scale)
        if isinstance(node, Term) and op in LEAF_OPS:
            self.unplaced += [node] if op != "fixed" else []
            return _number(float(node) * scale)
        if op in _AGGREGATES:
            if run := self._run(args):
                return self._rescaled((f"{op}({self._range(run)})", _ATOM), run[0].scale, scale)
            if len(args) > _MOST_ARGUMENTS:
                raise BeyondExcel
            return f"{op}({','.join(self._use(arg, scale)[0] for arg in args)})", _ATOM
        if op == "IF":
            return f"IF({self._use(args[0])[0]},{self._use(args[1], scale)[0]},{self._use(args[2], scale)[0]})", _ATOM
        if op == "INDEX":
            return self._lookup(args[0], args[1], scale)
        if op == "column":
            run = self._run(args, unbroken=True)
            if run is None:
                raise ValueError("a column of a sum must stand in consecutive cells")
            return self._rescaled((self._range(run), _ATOM), run[0].scale, scale)
        return self._rescaled((f"{op}({','.join(self._use(arg)[0] for arg in args)})", _ATOM), 1, scale)

    def _constant(self, node: Any, scale: float) -> _Printed:
        if isinstance(node, bool):
            return str(node).upper(), _ATOM
        if isinstance(node, (int, float)):
            return _number(node * scale)
        if type(node) is str or isinstance(node, Enum):
            return _word(node, self._language), _JOIN
        return self._text(node)

    def _binary(self, op: str, left: Any, right: Any, scale: float) -> _Printed:
        binding = _BINDING[op]
        if op == "^":
            return self._rescaled(
                (f"{_within(self._use(left), _ATOM)}^{_within(self._use(right), _ATOM)}", binding), 1, scale
            )
        # A length in mm goes into a product as it stands, rather than being divided and multiplied again.
        if op == "*" and scale != 1 and (cell := self.nearest(right, self._at)) and cell.scale == scale:
            first, second = self._use(left), self._use(right, scale)
        else:
            first, second = self._use(left, scale), self._use(right, scale if op in "+-" else 1)
        return f"{_within(first, binding)}{op}{_within(second, binding + 1)}", binding

    def _text(self, content: Any) -> _Printed:
        parts, literal = list[str](), ""

        def add(expression: str) -> None:
            nonlocal literal
            parts.extend([quoted(literal), expression] if literal else [expression])
            literal = ""

        for piece in _pieces(content, self._language):
            if isinstance(piece.content, TRACED):
                printed, digits = self._use(piece.content), re.fullmatch(r"\.(\d)f", piece.spec)
                add(f"FIXED({printed[0]},{digits[1]},TRUE)" if digits else _within(printed, _JOIN))
            elif _has_decimals(piece):
                text, end = render(piece.content, "en", piece.spec), 0
                for number in DECIMAL.finditer(text):
                    literal, end = literal + text[end : number.start()], number.end()
                    add(f"FIXED({number[0]},{len(number[1])},TRUE)")
                literal += text[end:]
            else:
                literal += render(piece.content, self._language, piece.spec)
        return "&".join(parts + ([quoted(literal)] if literal or not parts else [])), _JOIN

    def _run(self, nodes: Sequence[Any], unbroken: bool = False) -> list[Cell] | None:
        """The cells of these values, top down, if they are all that a stretch of one column holds."""
        for anchor in self._places.get(id(nodes[0]), ()):
            run, alike = [anchor], (anchor.sheet, anchor.column, anchor.scale)
            for node in nodes[1:]:
                row, places = run[-1].row, self._places.get(id(node), ())
                free = [cell for cell in places if (cell.sheet, cell.column, cell.scale) == alike and cell.row != row]
                if not free:
                    break
                run.append(
                    min(free, key=lambda cell: (abs(cell.row - run[-1].row), -cell.row)) if free[1:] else free[0]
                )
            else:
                run.sort(key=lambda cell: cell.row)
                if unbroken and run[-1].row - run[0].row >= len(run):
                    continue
                if self._at not in run and all(self._adjoin(upper, lower) for upper, lower in pairwise(run)):
                    return run
        return None

    def _adjoin(self, upper: Cell, lower: Cell) -> bool:
        if upper.row + 1 == lower.row:
            return True

        def is_filler(row: int) -> bool:
            cell = self._grid.get((upper.sheet, row), {}).get(upper.column)
            return (upper.sheet, row) in self._fillers or (cell is not None and cell.content is None)

        return upper is not lower and all(map(is_filler, range(upper.row + 1, lower.row)))

    def _range(self, run: Sequence[Cell]) -> str:
        prefix = "" if run[0].sheet == self._at.sheet else run[0].prefix
        return f"{prefix}{run[0].address(True)}:{run[-1].address(True)}"

    def _lookup(self, peak: Term, options: Sequence[Any], scale: float) -> _Printed:
        # Where values tie, a recalculation must not pick another of them for the sake of the last bit.
        tied, run = ties(peak, peak.args), self._run(peak.args)
        if run and all(cell.content is value for cell, value in zip(run, peak.args, strict=True)):
            target, values = self._use(peak, run[0].scale)[0], self._range(run)
            position = f"MATCH({target},{values},0)"
            if len(tied) > 1:
                position = f"SUMPRODUCT(MATCH(1,ISNUMBER({values})*({values}>={target}*{TIE}),0))"
            rows = [self._grid[cell.sheet, cell.row] for cell in run]
            for column in rows[0]:
                cells = [row[column] for row in rows if column in row]
                if len(cells) == len(rows) and all(map(_holds, cells, options)) and self._at not in cells:
                    return self._rescaled((f"INDEX({self._range(cells)},{position})", _ATOM), cells[0].scale, scale)
        *tests, (_, last) = zip(peak.args, options, strict=True)
        if len(tests) > _DEEPEST_NESTING:
            raise BeyondExcel
        text, target = self._use(last, scale)[0], self._use(peak)[0]
        reaches = f">={target}*{TIE}" if len(tied) > 1 else f"={target}"
        for value, option in reversed(tests):
            text = f"IF({self._use(value)[0]}{reaches},{self._use(option, scale)[0]},{text})"
        return text, _ATOM


def _holds(cell: Cell, option: Any) -> bool:
    shown = "—" if cell.content is None else cell.content
    return shown is option or (isinstance(shown, str | Message) and shown == option)


def _within(printed: _Printed, binding: int) -> str:
    return printed[0] if printed[1] >= binding else f"({printed[0]})"
