"""Recognises columns whose headers say nothing, by how they follow from the others."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, combinations, pairwise, permutations, product
from statistics import median

from postproc.auditing.rounding import Span, exact, greatest
from postproc.auditing.understand.roles import DIMENSIONS, DRIFT_STAGES, LARGEST_RATIO, LARGEST_THETA, RESULTS
from postproc.auditing.understand.tables import Column, Table
from postproc.auditing.understand.vocabulary import features, part_of_one, plain
from postproc.codes import common
from postproc.core.units import unit_factor

Values = list[Span | None]
_MOST_COLUMNS = 12  # a wider table has too many chance relations
_FEWEST_ROWS = 3
_AGREEMENT = 0.7  # of the rows: the others may hold mistakes
_COARSEST = 0.3  # of a value: rounding so coarse that anything would fit proves nothing
_ALLOWANCE = 0.002  # for constants such as g, which offices round differently
_EQUAL = 0.01  # what a ratio of rounded columns may be off by
_LOWEST, _TALLEST = 2.2, 12  # m: a story's height, in a column that nothing else names
_LEAST_ETA_K, _MOST_ETA = 0.3, 3  # for the middle value of such a column
_LEAST_LAMBDA, _MOST_FACTOR = 0.2, 10  # between two stages of the drift
_POWER_OF_TEN = 0.009  # in the logarithm, which lets tonf pass for 10 kN
# What a limit may be, by the role of the column that it follows.
_LIMIT_RANGES = {
    "theta": (0.01, LARGEST_THETA),
    "eta_b": (common.TORSION_LIMIT,) * 2,
    "eta_k": (common.SOFT_STORY_LIMIT,) * 2,
}
_LIMIT_RANGES |= dict.fromkeys(("drift", "effective_ratio", "ratio_max"), (0.001, 0.06))


def _values(column: Column) -> Values:
    if column.role == "height":  # "3" is a round number, not a rounded one
        return [exact(cell.number) if cell and cell.number else None for cell in column.cells]
    return [column.spans[cell].magnitude() if cell in column.spans else None for cell in column.cells]


def _rowwise(function: Callable[..., Span], *columns: Values) -> Values:
    return [function(*row) if all(span and span.value for span in row) else None for row in zip(*columns, strict=True)]


def _factor(result: Values, basis: Values) -> float | None:
    """The constant by which one column is another, if there is one."""
    ratios = [ratio for ratio in _rowwise(Span.over, result, basis) if ratio]
    if len(ratios) < _FEWEST_ROWS:
        return None
    middle = median(ratio.value for ratio in ratios)
    sharp = [ratio for ratio in ratios if ratio.high - ratio.low < _COARSEST * ratio.value]
    agreeing = sum(ratio.widened(_ALLOWANCE).meets(exact(middle)) for ratio in sharp)
    return middle if len(sharp) * 2 >= len(ratios) and agreeing >= _AGREEMENT * len(sharp) else None


def _is_but_for_units(result: Values, basis: Values) -> bool:
    factor = _factor(result, basis)
    return factor is not None and abs(math.log10(factor) - round(math.log10(factor))) < _POWER_OF_TEN


def free_for(table: Table, role: str) -> list[Column]:
    """The unknown columns that vary and whose unit suits this role."""

    def suits(column: Column) -> bool:
        if column.unit in ("", "-") or part_of_one(column.unit):
            return role not in DIMENSIONS or column.unit == ""
        return role in DIMENSIONS and unit_factor(column.unit, DIMENSIONS[role]) is not None

    return [column for column in table.unknown if suits(column) and not column.is_constant]


def _may_be(table: Table, role: str, before: Column | None = None) -> list[Column]:
    """An input that has to be guessed stands to the left of its result."""
    return table.having(role) or [c for c in free_for(table, role) if before is None or c.position < before.position]


def _assign(**columns: Column) -> None:
    for role, column in columns.items():
        if column.role is None:
            column.means(role, found_by="arithmetic")


def recognise(table: Table) -> None:
    if not table.unknown or not table.having("story"):
        return
    if len({(column.direction, column.case) for column in table.unknown} - {(None, "")}) > 1:
        for column in (column for column in table.unknown if plain(column.title) == "max"):
            _assign(other=column)  # the largest of the cases beside it, each of which is audited
    finders = {"second_order": _theta, "torsion": _eta_b, "soft_story": _eta_k, "drift": _drift}
    # Columns under "X" and under "Y" are two tables that share the rest.
    for group in dict.fromkeys((column.direction, column.case) for column in table.unknown):
        part = replace(table, columns=[c for c in table.columns if (c.direction, c.case) in (group, (None, ""))])
        _heights(part)
        _utilisations(part)
        if part.having("drift_max") and part.having("drift_avg"):
            _eta_b(part)  # a title that speaks of drifts does not rule it out
        for check in [check for check in finders if check in table.named_checks] or finders:
            if 0 < len(part.unknown) <= _MOST_COLUMNS:
                finders[check](part)
            if table.named_checks == [check]:
                _by_title(part, check)
        _limits(part)


def _heights(table: Table) -> None:
    for column in [] if table.having("height") else table.unknown:
        numbers = column.numbers
        like_heights = any(
            min(numbers) / unit >= _LOWEST and max(numbers) / unit <= _TALLEST for unit in (1, 100, 1000)
        )
        if like_heights and len(set(numbers)) <= max(2, len(numbers) // 2):
            _assign(height=column)
            return


def _utilisations(table: Table) -> None:
    """A column that is the result before it over one of the code's limits. It is no further stage of the drift."""
    for result, column in pairwise(table.columns):
        if result.role == "limit" and (index := table.columns.index(result)):
            result = table.columns[index - 1]
        if result.role in ("drift", "theta") and column in table.unknown and column.unit in ("", "-", "%"):
            low, high = _LIMIT_RANGES[result.role]
            factor = _factor(_values(column), _values(result))
            if factor and not result.unit and any(low <= whole / factor <= high for whole in (1, 100)):
                _assign(utilisation=column)


def _theta(table: Table) -> None:
    for result, height in product(_may_be(table, "theta"), table.having("height")[:1]):
        roles = ("drift_avg", "weight_sum", "shear") if 0 < result.typical < LARGEST_THETA else ("theta",)
        for parts in product(*(_may_be(table, role, result) for role in roles)):
            if len({result, *parts}) < 4 or parts[1].typical < parts[0].typical:
                continue
            theta = _rowwise(lambda d, w, v, h: d.times(w).over(v.times(h)), *map(_values, (*parts, height)))
            if _is_but_for_units(_values(result), theta):
                _assign(theta=result, **dict(zip(roles, parts, strict=True)))
                return


def _is_equal(result: Column, expected: Values) -> bool:
    return abs((_factor(_values(result), expected) or 0) - 1) < _EQUAL


def _eta_b(table: Table) -> None:
    for result in (column for column in _may_be(table, "eta_b") if 1 <= column.typical < _MOST_ETA):
        for largest, average in product(_may_be(table, "drift_max", result), _may_be(table, "drift_avg", result)):
            if largest is not average and _is_equal(result, _rowwise(Span.over, _values(largest), _values(average))):
                if features(table.titles[0]) & {"displacement", "any_drift"} == {"displacement"}:
                    _assign(eta_b=result, u_max=largest, u_avg=average)
                else:
                    _assign(eta_b=result, drift_max=largest, drift_avg=average)
                return


def _neighbour_ratios(ratios: Values) -> Iterator[Values]:
    before, after = _rowwise(Span.over, ratios, [None, *ratios[:-1]]), _rowwise(Span.over, ratios, [*ratios[1:], None])
    yield [greatest(found) if (found := list(filter(None, pair))) else None for pair in zip(before, after, strict=True)]
    yield from (before, after)


def _eta_k(table: Table) -> None:
    heights = [_values(column) for column in table.having("height")[:1]]
    for result in (column for column in _may_be(table, "eta_k") if _LEAST_ETA_K < column.typical < _MOST_ETA):
        drifts = [(c, _rowwise(Span.over, _values(c), h)) for h in heights for c in _may_be(table, "drift_avg", result)]
        ratios = [column for column in _may_be(table, "ratio_avg", result) if column.typical < LARGEST_RATIO]
        bases = [
            {"drift_avg": c, "ratio_avg": r}
            for c, over in drifts
            for r in ratios
            if c.position < r.position and _is_but_for_units(_values(r), over)
        ]
        bases += [*({"drift_avg": column} for column, _ in drifts), *({"ratio_avg": column} for column in ratios)]
        for basis in bases:
            values = _values(basis["ratio_avg"]) if "ratio_avg" in basis else dict(drifts)[basis["drift_avg"]]
            if any(_is_equal(result, expected) for expected in _neighbour_ratios(values)):
                _assign(eta_k=result, **basis)
                return


def _drift(table: Table) -> None:
    """Each stage is an earlier one times a constant, with or without the height. Which stage, is left to the audit."""
    heights = [_values(column) for column in table.having("height")[:1]]
    varying = [
        c
        for c in table.columns
        if c.role in DRIFT_STAGES or c in free_for(table, "drift_max") or c in free_for(table, "drift")
    ]
    for first, second in combinations(varying, 2):
        if first.role and second.role:
            continue
        may_be_ratio = second.role is None and second in free_for(table, "drift") and second.typical < LARGEST_RATIO
        over_height = [_rowwise(Span.over, _values(first), height) for height in heights]
        is_ratio = "height" in DRIFT_STAGES.get(first.role or "", ())
        factor = _factor(_values(second), _values(first)) or 0
        roles: tuple[str, ...]
        if is_ratio and may_be_ratio and _LEAST_LAMBDA < factor <= _MOST_FACTOR:
            roles = ("drift", "effective_ratio")
        elif not is_ratio and 1 - _EQUAL < factor <= _MOST_FACTOR and (second is not varying[-1] or not may_be_ratio):
            roles = ("effective",)
        elif (may_be_ratio or second.role) and any(_factor(_values(second), basis) for basis in over_height):
            roles = ("drift", "effective_ratio", "ratio_max")
        else:
            continue
        if first.role is None:
            first.means("drift_max", "effective", found_by="arithmetic")
        if second.role is None:
            for earlier in table.having("drift") if "drift" in roles else ():
                if earlier.found_by == "arithmetic":
                    earlier.means("effective_ratio", "ratio_max", found_by="arithmetic")
            second.means(*roles, found_by="arithmetic")


def _by_title(table: Table, check: str) -> None:
    """Under a title that names one check, the last number before the limit or the verdict is its result."""
    roles = RESULTS[check][:1] if check != "drift" else ("drift", "effective_ratio", "ratio_max")
    if table.having(*roles):
        return
    low, high = (0.3, 5) if check in ("torsion", "soft_story") else (0, LARGEST_THETA)
    for column in [column for column in free_for(table, roles[0]) if low < column.typical < high][-1:]:
        column.means(*roles, found_by="title")


def _limits(table: Table) -> None:
    for before, column in pairwise(table.columns):
        low, high = _LIMIT_RANGES.get(before.role or "", (1, 0))
        if column in table.unknown and len(set(column.numbers)) <= 2 and low <= column.typical <= high:
            _assign(limit=column)


def set_aside_working(table: Table) -> None:
    """Columns that are constants or plain steps between the others claim nothing of their own."""
    known = [_values(column) for column in table.columns if column.role and column.is_numeric][:_MOST_COLUMNS]
    for column in table.unknown:
        following = table.columns[table.columns.index(column) + 1 :][:1]
        if any(other.role in ("limit", "verdict") for other in following):
            if _is_utilisation(table, column):
                column.means("utilisation", found_by="arithmetic")
            continue
        if column.is_constant or any(_factor(_values(column), step) for step in _steps(known)):
            column.means("other", found_by="arithmetic")
            known.append(_values(column))


def _is_utilisation(table: Table, column: Column) -> bool:
    values = table.having(*DRIFT_STAGES, "theta", "eta_b", "eta_k")
    shares = (_rowwise(Span.over, _values(one), _values(limit)) for limit in table.having("limit") for one in values)
    return any(_is_but_for_units(_values(column), share) for share in shares)


def _steps(known: Sequence[Values]) -> Iterator[Values]:
    for values in known:
        yield from (values, [None, *values[:-1]], [*values[1:], None])
        for order in (1, -1):
            present = [span for span in values[::order] if span]
            if len(present) == len(values):
                yield list(accumulate(present, lambda a, b: a.minus(b.scaled(-1))))[::order]
    for first, second in permutations(known, 2):
        yield from (_rowwise(Span.times, first, second), _rowwise(Span.over, first, second))
