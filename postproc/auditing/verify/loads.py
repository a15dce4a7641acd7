"""The equivalent earthquake load: its total, its share on each floor, and the story shears."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from postproc.auditing.rounding import ONE, ZERO, Span, carried, exact, hull, summed
from postproc.auditing.understand.claims import Figure, Line, Series
from postproc.auditing.verify.base_shear import WRONG, code_shears
from postproc.auditing.verify.context import Context, View
from postproc.auditing.verify.faults import Fault
from postproc.auditing.verify.hypotheses import Option, Way, fit
from postproc.codes import common
from postproc.core.units import FORCES, Dimension, G, unit_factor
from postproc.model import Story
from postproc.study.geometry import Geometry

_OMITTED = Fault("top_force_omitted")


def verify(context: Context, series: Series) -> None:
    lines = [line for line in series.lines if (line.level or 0) > context.stories.basements and "force" in line.figures]
    if len(lines) != len(context.stories) - context.stories.basements or not all(
        _moment(context, series, line, False) for line in lines
    ):
        return
    if context.stories.appendages:
        return  # offices share the load out over a lift room in several ways
    top, codes = common.top_force(1, len(lines)), list(_code_shears(context, series, lines))
    total = _total(context, series, lines, top, codes)

    def force(held_back: float, at_top: float, line: Line, corrected: bool) -> Span | None:
        if line not in lines:
            return None
        moments = [_moment(context, series, other, corrected) or ZERO for other in lines]
        share = carried(
            lambda own, whole: common.story_force(1, held_back, own, whole), moments[lines.index(line)], summed(moments)
        )
        return summed([share, exact(at_top if line is lines[-1] else 0)]).times(total.span)

    # The top row may hold ΔFN or leave it to the shears.
    shares = [Way(partial(force, top, extra)) for extra in (0, top)]
    fit(context.ledger, series, "force", [*shares, Way(partial(force, 0, 0), _OMITTED)])
    context.ledger.recomputed.add(series)
    _shears(context, series, lines, total.span.scaled(top), total.span)
    stated = replace(series, lines=[replace(lines[0], story="", figures={"base_shear": total}, truth={}, faulty=set())])
    fit(context.ledger, stated, "base_shear", [Way(lambda line, corrected: ONE)], codes, otherwise=WRONG.cause)
    context.ledger.examined.add(total.cell)


def _elevation(context: Context, series: Series, line: Line, corrected: bool) -> Span | None:
    view, base = View(context, series, corrected), context.stories.basements
    if elevation := line.held("elevation"):
        return elevation.minus(view.own("elevation", base) or ZERO)
    heights = [view.get("height", level) for level in range(base + 1, (line.level or 0) + 1)]
    return summed(filter(None, heights)) if all(heights) else None


def _moment(context: Context, series: Series, line: Line, corrected: bool) -> Span | None:
    weight, elevation = (
        View(context, series, corrected).get("weight", line.level),
        _elevation(context, series, line, corrected),
    )
    return weight.times(elevation) if weight and elevation else None


def _total(context: Context, series: Series, lines: list[Line], top: float, codes: list[Option]) -> Figure:
    """The base shear that the table distributes: stated, or the lowest story's shear, or what its forces add up to."""
    forces = summed(line.figures["force"].span for line in lines)
    unit = lines[0].figures["force"].factor
    found = []
    for one in context.factors.stated("base_shear", series.direction):
        for factor in [unit_factor(one.unit, Dimension.FORCE) or 0] if one.unit else [unit, 1, FORCES["tonf"]]:
            found.append(Figure(one.span.scaled(factor), one.cell, factor))
    found += [lines[0].figures["shear"]] if "shear" in lines[0].figures else []
    whole = hull(forces, forces.scaled(1 / (1 - top)))
    if near := [figure for figure in found if whole.widened(0.25).meets(figure.span)]:
        return next((figure for figure in near if whole.meets(figure.span)), near[0])
    # With or without ΔFN the forces have the same shape; only the code's total tells which was meant.
    candidates = [forces.scaled(1 / (1 - top)), forces]
    fitting = [span for option in codes for span in candidates if span.meets(option.span)]
    shares_top = _holds_top_force(context, series, lines)
    best = (
        forces
        if shares_top
        else min(
            fitting, key=lambda span: min(abs(span.value - one.span.value) for one in codes), default=candidates[0]
        )
    )
    return replace(lines[0].figures["force"], span=best, implied=True)


def _holds_top_force(context: Context, series: Series, lines: list[Line]) -> bool:
    rates = [line.figures["force"].span.over(_moment(context, series, line, False) or ONE) for line in lines[-2:]]
    return rates[-1].above(rates[0])


def _shears(context: Context, series: Series, lines: list[Line], top: Span, total: Span) -> None:
    def above(line: Line, extra: Span) -> Span | None:
        return (
            summed([extra, *(other.figures["force"].span for other in lines[lines.index(line) :])])
            if line in lines
            else None
        )

    def corrected(line: Line) -> Span | None:
        return summed(other.true("force") or ZERO for other in lines[lines.index(line) :]) if line in lines else None

    is_whole = (above(lines[0], ZERO) or ZERO).meets(total) or not (corrected(lines[0]) or ZERO).widened(0.001).meets(
        total.minus(top)
    )
    extra = ZERO if is_whole else top
    right = Way(lambda line, fix: summed([extra, span]) if fix and (span := corrected(line)) else above(line, extra))
    fit(context.ledger, series, "shear", [right, Way(lambda line, fix: above(line, ZERO), _OMITTED)])


def _code_shears(context: Context, series: Series, lines: list[Line]) -> Iterator[Option]:
    """VtE on the table's own weights."""
    view = View(context, series)
    elevations = [0, *((_elevation(context, series, line, False) or ZERO).value for line in lines)]
    stories = tuple(
        Story(
            level,
            line.story,
            elevations[level] - elevations[level - 1],
            (view.get("weight", line.level) or ZERO).value / G,
        )
        for level, line in enumerate(lines, 1)
    )
    geometry = Geometry(stories)
    return code_shears(context.factors, series.direction, geometry) if geometry.height > 0 else iter(())
