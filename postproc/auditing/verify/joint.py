"""The seismic joint. A submission seldom shows its neighbour, so a gap is held only to what any neighbour needs."""

from collections.abc import Iterator

from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.verify.base_shear import building_height
from postproc.auditing.verify.context import Context, View
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.hypotheses import HALF_SIGN
from postproc.codes.rules import JointRule
from postproc.core.units import Dimension, unit_factor

# Some offices count only whole steps of 3 m, or interpolate. A gap is too small if it is so by every such reading.
_STEP = 2.999  # m
_ALLOWANCE = 0.01  # gaps are rounded to the millimetre


def is_below_least(rule: JointRule, gap: float, height: float) -> bool:
    return gap < (1 - _ALLOWANCE) * rule.least(height - _STEP)


def _widest(series: Series, line: Line) -> tuple[float, bool]:
    """Of the row's gaps, which may be the formula's, the least and the chosen one; and whether it is this series'."""
    result = series.columns["gap"]
    index = result.cells.index(line.figures["gap"].cell)
    cells = {column: column.cells[index] for column in series.table.having("gap") if column.goes_with(result)}
    gaps = {column: (cell.number or 0) * column.factor for column, cell in cells.items() if cell}
    return max(gaps.values()), max(gaps, key=lambda column: gaps[column]) is result


def verify(context: Context, series: Series) -> None:
    factors, rule = context.factors, context.factors.edition.joint_rule
    known = [one.span for one in factors.options("amplification", series.direction) if not one.faults and not one.free]
    chosen = max(
        (one.span.value * (unit_factor(one.unit, Dimension.LENGTH) or 0) for one in factors.stated("gap", None)),
        default=0,
    )
    for line in (line for line in series.lines if "gap" in line.figures):
        height = line.held("elevation") or View(context, series).total("height", line.level)
        gap, is_own = _widest(series, line)
        if rule is None or height is None:
            continue
        context.ledger.recomputed.add(series)
        context.ledger.agreed.setdefault(series, {})["gap"] = HALF_SIGN
        shift = line.held("u_avg") or line.held("u_max")
        alpha = rule.alpha(known[0].value, factors.project.joint.aligned is not False) if known else 0
        needed = rule.gap(alpha, abs(shift.value), 0) if shift else 0
        is_short = is_below_least(rule, max(gap, chosen), height.value) or max(gap, chosen) < (1 - _ALLOWANCE) * needed
        if is_own and is_short:
            right = max(needed, rule.least(height.value))
            line.recomputed["gap"] = right
            line.faulty.add("gap")
            context.ledger.add(Fault("gap_too_small"), series, line, "gap", right, True)


def verify_stated(context: Context) -> Iterator[Slip]:
    """The neighbour may be lower than the building, and the gap right for that height."""
    rule = context.factors.edition.joint_rule
    height = context.factors.project.joint.neighbour_height or building_height(context)
    gaps = [
        (one, unit) for one in context.factors.stated("gap", None) if (unit := unit_factor(one.unit, Dimension.LENGTH))
    ]
    if rule and height and gaps and all(is_below_least(rule, one.span.value * unit, height) for one, unit in gaps):
        one, unit = max(gaps, key=lambda gap: gap[0].span.value * gap[1])
        numbers = one.span.value, rule.least(height) / unit
        yield Slip(
            Fault("gap_too_small", asked=True), "joint_gap", one.direction, one.cell, *numbers, unsafe=True
        ).deciding()
