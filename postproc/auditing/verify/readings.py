"""Chooses among a table's possible readings the one under which most of it can be explained."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from postproc.auditing.rounding import exact
from postproc.auditing.understand import arithmetic
from postproc.auditing.understand.claims import Series, series_of
from postproc.auditing.understand.roles import DIMENSIONS, DISPLACEMENTS, DRIFT_STAGES, RATIOS, STORY_CHECKS
from postproc.auditing.understand.stories import Stories
from postproc.auditing.understand.tables import Column, Table
from postproc.auditing.understand.vocabulary import part_of_one
from postproc.auditing.verify import drift, elements, inputs, joint, loads, ratios, weak_story
from postproc.auditing.verify.context import Context, imply
from postproc.auditing.verify.faults import Fault, Ledger, Slip
from postproc.core.units import FORCES, LENGTHS, Dimension, G, unit_factor
from postproc.model import DIRECTIONS

_RULES: dict[str, Callable[[Context, Series], None]] = {
    "drift": drift.verify,
    "second_order": ratios.verify_theta,
    "torsion": ratios.verify_torsion,
    "soft_story": ratios.verify_soft_story,
    "weak_story": weak_story.verify,
    "joint_gap": joint.verify,
    "equivalent_load": loads.verify,
    "floor_acceleration": elements.verify_acceleration,
    "element_force": elements.verify_force,
}
# What a header's less likely meaning must gain per row: more than a hypothesis turned into a clean fit does.
_DOUBT = 0.35
_SLIGHT_DOUBT = 0.25  # of that
_LARGEST_FRACTION = 0.06  # a larger drift ratio is in per cent or per mille
_HEAVIEST_FLOOR = 20_000  # t: a larger mass is in kg
_LEAST_STEP = 0.2  # of the average one: how much a displacement grows from floor to floor
_AGREES = 0.001  # with the full check
_SHARP = 0.02  # a value that is rounded more coarsely may agree by chance
_METRIC = [LENGTHS[name] for name in ("m", "mm", "cm")]
# What is plausible, in m.
_RANGES = {"height": (1.5, 15), "elevation": (1.5, 140), "drift": (2e-5, 0.12), "displacement": (5e-5, 1.5)}
_RANGES["gap"] = (0.003, 0.9)
_SMALL_D = re.compile(r"d(?!rift|elta)")
_AS_RATIO = {"drift_max": "ratio_max", "drift_avg": "ratio_avg", "effective": "effective_ratio"}
_BY_EXPORT = ("drift_max", "drift_avg", "shear", "weight_sum", "weight", "ratio_avg", "ratio_max")


def series_in(table: Table, stories: Stories) -> list[Series]:
    found = series_of(table, stories)
    for series in found:
        imply(series)
        for line in series.lines:
            line.exempt = stories.is_exempt(series.check, line.level)
    return found


def verify(context: Context, series: Series) -> None:
    for line in series.lines:
        for role, figure in line.figures.items():
            if role not in ("limit", "utilisation") and (right := context.ledger.corrected.get((figure.cell, role))):
                line.truth[role] = right
                line.faulty.add(role)
    if series.check:
        inputs.verify(context, series)
        _RULES[series.check](context, series)
        _acquit(context, series)


def _acquit(context: Context, series: Series) -> None:
    """The full check knows more than the rules here do: a basement's second case, a column's own height, a second
    diaphragm. A result that agrees with it is right."""
    assessment, role = context.factors.assessment, series.result
    check = assessment.study.results.get((series.check or "", series.direction)) if assessment else None
    if check is None or (series.check == "drift" and role != "drift") or series.check not in STORY_CHECKS:
        return
    ours = {row.story.level: exact(row.value).widened(_AGREES) for row in check.rows if row.value}
    for line in series.lines:
        held = line.held(role) if line.faulty - {"limit"} == {role} else None
        if held and line.level in ours and held.meets(ours[line.level]) and held.high - held.low < _SHARP * held.value:
            cell = line.figures[role].cell
            context.ledger.slips[:] = [slip for slip in context.ledger.slips if slip.cell is not cell]
            context.ledger.corrected.pop((cell, role), None)
            line.faulty.discard(role)
            line.truth.pop(role, None)
            line.recomputed[role] = ours[line.level].value


def _family(column: Column) -> str:
    """Columns that state no unit are taken to share it with their family."""
    role = column.role or ""
    if role in (*DISPLACEMENTS, "effective", "service_drift"):
        return "displacement"
    if DIMENSIONS.get(role) is Dimension.LENGTH and role not in _RANGES:
        return "drift"
    return "ratio" if role in RATIOS else role


def _stated_factor(column: Column) -> float | None:
    role, unit = column.role or "", column.unit
    if role not in DIMENSIONS:
        return part_of_one(unit) or (unit_factor(unit, Dimension.LENGTH) if role == "limit" else None)
    dimension = DIMENSIONS[role]
    if factor := unit_factor(unit, dimension):
        return factor
    if dimension is Dimension.FORCE and (mass := unit_factor(unit, Dimension.MASS)):
        return mass * G
    if dimension is Dimension.MASS and (weight := unit_factor(unit, Dimension.FORCE)):
        return weight / G
    return None


def _factors(table: Table, column: Column) -> list[float]:
    """The units that a column may be in, likeliest first."""
    stated, role, family = _stated_factor(column), column.role or "", _family(column)
    if family in _RANGES:
        low, high = _RANGES[family]
        plausible = [factor for factor in _METRIC if low <= column.typical * factor <= high]
        is_absurd = stated is not None and column.found_by != "mapping" and column.typical * stated > 2 * high
        return [stated] if stated and not is_absurd else plausible or [stated or 1.0]
    if stated:
        return [stated]
    if role in DRIFT_STAGES or role == "ratio_avg":
        return [0.01, 0.001] if column.typical > _LARGEST_FRACTION else [1.0, 0.01]
    is_element = bool(table.having("element_force"))
    return {
        Dimension.FORCE: [FORCES[name] for name in (("N", "kN", "kgf") if is_element else ("kN", "tonf"))],
        Dimension.MASS: [0.001, 1.0] if is_element or column.typical > _HEAVIEST_FLOOR else [1.0, G],
        Dimension.ACCELERATION: [1.0, G, 0.001],
    }.get(DIMENSIONS.get(role), [1.0])  # type: ignore[arg-type]


def set_units(table: Table) -> None:
    for column in table.columns:
        column.factor = _factors(table, column)[0]
        if column.meanings[:2] in (("weight", "weight_sum"), ("mass", "mass_sum")) and _is_sum(table, column):
            column.means(*reversed(column.meanings[:2]))


def _is_sum(table: Table, column: Column) -> bool:
    count = len(set(table.having("story")[0].texts)) if table.having("story") else 0
    is_doubled = column.numbers[:1] == column.numbers[1:2] and len(column.numbers) > count  # a row for X, one for Y
    numbers = column.numbers[:: 2 if is_doubled else 1][:count]
    is_needed = bool(table.having("theta")) and not table.having(column.meanings[1])
    return is_needed and (inputs.is_cumulative(numbers) or inputs.is_cumulative(numbers[::-1]))


def _doubt(column: Column) -> float:
    if column.role is None or column.role in column.meanings[:1]:
        return 0
    # "Drift" without a unit is as often a ratio as a length.
    return (
        _SLIGHT_DOUBT if column.meanings and not column.unit and _AS_RATIO.get(column.meanings[0]) == column.role else 1
    )


def _score(context: Context, table: Table) -> float:
    trial = replace(context, ledger=Ledger())
    for series in series_in(table, context.stories):
        verify(trial, series)
    doubted = sum(map(_doubt, table.columns))
    # A column that nothing but the export names must match it.
    guessed = {cell for column in table.columns if column.role and not column.meanings for cell in column.cells}
    misfits = sum(slip.cell in guessed for slip in trial.ledger.slips)
    return trial.ledger.score - misfits - _DOUBT * doubted * len(table.block.rows)


def _moves(context: Context, table: Table) -> Iterator[Callable[[], None]]:
    """Each is one change of reading: a unit for some columns, or another meaning for one or for a pair."""

    def give(columns: list[Column], factor: float) -> None:
        for column in columns:
            column.factor = factor if factor in _factors(table, column) else column.factor

    def mean(changes: list[tuple[Column, str]], choice: int) -> None:
        for column, role in changes:
            column.role = role
            column.factor = _factors(table, column)[min(choice, len(_factors(table, column)) - 1)]

    open_ = [column for column in table.columns if column.is_numeric and len(_factors(table, column)) > 1]
    lengths = [column for column in open_ if _family(column) in ("drift", "displacement")]
    groups = [
        lengths,
        [column for column in open_ if DIMENSIONS.get(column.role or "") is Dimension.FORCE],
        *([column for column in open_ if _family(column) == family] for family in dict.fromkeys(map(_family, open_))),
    ]
    for group in filter(None, groups):
        yield from (
            partial(give, group, factor)
            for factor in dict.fromkeys(factor for column in group for factor in _factors(table, column))
        )
    twins: dict[tuple[str | None, ...], list[Column]] = {}
    for column in table.columns:
        if column.is_numeric and (len(column.meanings) > 1 or (column.role is None and context.exported)):
            twins.setdefault(
                (*column.meanings, column.header[-1] if column.header else str(column.position)), []
            ).append(column)
    for group in twins.values():
        for role in group[0].meanings or [role for role in _BY_EXPORT if group[0] in arithmetic.free_for(table, role)]:
            if not any(other.goes_with(group[0]) for other in table.having(role)):
                yield from (partial(mean, [(column, role) for column in group], choice) for choice in range(2))
    for others in (DISPLACEMENTS, ("drift_max", "drift_min", "drift_avg")):
        pairs = [(column, role) for column in table.columns for role in column.meanings if role in others]
        if len(pairs) > 1:
            yield from (partial(mean, pairs, choice) for choice in range(2))
    as_ratios = [
        (column, _AS_RATIO[column.role]) for column in table.having(*_AS_RATIO) if column.role and not column.unit
    ]
    yield partial(
        mean, [(column, role) for column, role in as_ratios if role in column.meanings and not table.having(role)], 0
    )


def interpret(context: Context, table: Table) -> None:
    def reading() -> tuple[tuple[str | None, float], ...]:
        return tuple((column.role, column.factor) for column in table.columns)

    def restore(state: tuple[tuple[str | None, float], ...]) -> None:
        for column, (role, factor) in zip(table.columns, state, strict=True):
            column.role, column.factor = role, factor

    # Its own columns, as they were first read, are no evidence of how to read them.
    context = replace(context, tables=[one for one in context.tables if one.series and one.series.table is not table])
    _prefer_displacements(context, table)
    _find_direction(context, table)
    scores = {reading(): _score(context, table)}
    for _ in table.columns if _is_open(context, table) else ():
        start = reading()
        for move in list(_moves(context, table)):
            move()
            if reading() not in scores:
                scores[reading()] = _score(context, table)
            restore(start)
        restore(max(scores, key=lambda state: round(scores[state], 6)))
        if reading() == start:
            break
    for column in table.columns:
        if column.role and column.role not in column.meanings[:1]:
            column.found_by = "arithmetic" if column.meanings else "export"
    arithmetic.set_aside_working(table)


def _prefer_displacements(context: Context, table: Table) -> None:
    """A small d may stand for a drift or a displacement. Only a displacement keeps growing up to the roof."""
    for series in series_in(table, context.stories):
        for role, column in series.columns.items():
            shift = next((other for other in column.meanings[1:] if other in DISPLACEMENTS), None)
            values = [abs(span.value) for line in series.lines if (span := line.held(role))]
            is_growing = len(values) > 3 and all(
                b - a > _LEAST_STEP * values[-1] / len(values) for a, b in pairwise(values)
            )
            if shift and is_growing and _SMALL_D.match("".join(column.header[-1:])) and not table.having(shift):
                column.means(shift, *(other for other in column.meanings if other != shift))
                column.factor = _factors(table, column)[0]


def _is_open(context: Context, table: Table) -> bool:
    """Whether anything is left to explain."""
    trial = replace(context, ledger=Ledger())
    found = series_in(table, context.stories)
    for series in found:
        verify(trial, series)
    lacks_unit = any(_family(column) == "drift" and not column.unit for column in table.columns)
    has_wrong_value = any(slip.line and slip.line.faulty != {"limit"} for slip in trial.ledger.slips)
    # A ratio that is taken for the wrong stage shows only in its limit.
    may_be_other_stage = bool(trial.ledger.slips and table.having("effective_ratio", "ratio_max"))
    is_untested = any(series not in trial.ledger.recomputed for series in found)
    return has_wrong_value or may_be_other_stage or lacks_unit or is_untested or bool(table.unknown)


def _find_direction(context: Context, table: Table) -> None:
    """A table that names no direction has the one in which it matches the export."""
    if not context.exported or any(series.direction for series in series_in(table, context.stories)):
        return
    scores = {}
    for direction in DIRECTIONS:
        table.direction = direction
        scores[direction] = _score(context, table)
    table.direction = None
    if max(scores.values()) > _score(context, table) - 1 and scores["X"] != scores["Y"]:
        table.direction = max(DIRECTIONS, key=lambda direction: scores[direction])


def mislabelled(series: Series) -> Iterator[Slip]:
    """Columns whose numbers cannot be in the unit that their header states."""
    for role, column in series.columns.items():
        if (stated := _stated_factor(column)) and stated != column.factor and role in DIMENSIONS:
            unit = next(name for name, factor in LENGTHS.items() if factor == column.factor)
            cell = next(filter(None, column.cells))
            yield Slip(Fault("unit_mislabelled"), series.check, series.direction, cell, column.unit, unit)
