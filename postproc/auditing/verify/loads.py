"""The equivalent earthquake load: its total, its share on each floor, and the story shears."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from postproc.auditing.rounding import G_ALLOWANCE, ONE, ZERO, Span, carried, exact, hull, summed
from postproc.auditing.understand.claims import Figure, Line, Series
from postproc.auditing.understand.vocabulary import story_kind
from postproc.auditing.verify.base_shear import HEAVIEST_APPENDAGE, WRONG, code_shears
from postproc.auditing.verify.context import Context, View
from postproc.auditing.verify.faults import Fault, Ledger
from postproc.auditing.verify.hypotheses import Option, Way, fit
from postproc.codes import common
from postproc.core.units import FORCES, Dimension, G, unit_factor
from postproc.model import Role, Story
from postproc.study.geometry import Geometry

_OMITTED = Fault("top_force_omitted")
_SAME_TOTAL = 0.25  # a stated shear further than this from the forces' sum is another one, such as DD-3's


def verify(context: Context, series: Series) -> None:
    lines = [line for line in series.lines if (line.level or 0) > context.stories.basements and "force" in line.figures]
    stories = context.stories
    ordinary = len(stories) - stories.basements - stories.appendages
    is_whole = [line.level for line in lines] == [stories.basements + 1 + index for index in range(len(lines))]
    if not is_whole or len(lines) < max(1, ordinary) or not all(_moment(context, series, one, False) for one in lines):
        return
    loaded = [line for line in series.lines if line not in lines and (span := line.held("force")) and span.value]
    if not context.exported and any(story_kind(line.story) != "basement" for line in loaded):
        return  # these may be the lowest of the upper stories, in a table without the declared basements
    codes = list(_code_shears(context, series, lines, ordinary))
    # Offices count a lift room in N or not, and put ΔFN on it or on the roof.
    tops = [common.top_force(1, count) for count in dict.fromkeys((ordinary, ordinary + stories.appendages))]
    trials = [replace(context, ledger=Ledger()) for _ in tops]
    for trial, top in zip(trials, tops, strict=True) if len(tops) > 1 else ():
        copies = {
            line: replace(line, truth=dict(line.truth), faulty=set(line.faulty), recomputed={}) for line in series.lines
        }
        _verify(trial, replace(series, lines=list(copies.values())), [copies[line] for line in lines], top, codes)
    _, top = min(zip(trials, tops, strict=True), key=lambda pair: len(pair[0].ledger.slips))
    _verify(context, series, lines, top, codes)


def _verify(context: Context, series: Series, lines: list[Line], top: float, codes: list[Option]) -> None:
    """`top` is ΔFN over VtE, and `codes` what VtE may be."""
    total = _total(context, series, lines, top, codes)
    roof = len(context.stories) - context.stories.appendages

    def force(held_back: float, holder: Line | None, line: Line, corrected: bool) -> Span | None:
        if line not in lines:
            return None
        moments = [_moment(context, series, other, corrected) or ZERO for other in lines]
        share = carried(
            lambda own, whole: common.story_force(1, held_back, own, whole), moments[lines.index(line)], summed(moments)
        )
        return summed([share, exact(held_back if line is holder else 0)]).times(total.span)

    # A top row may hold ΔFN or leave it to the shears.
    shares = [
        Way(partial(force, top, holder)) for holder in (None, *(one for one in lines if (one.level or 0) >= roof))
    ]
    fit(context.ledger, series, "force", [*shares, Way(partial(force, 0, None), _OMITTED)])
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
    forces = summed(_mended_forces(context, series, lines))
    unit = lines[0].figures["force"].factor
    found = []
    for one in context.factors.stated("base_shear", series.direction):
        for factor in [unit_factor(one.unit, Dimension.FORCE) or 0] if one.unit else [unit, 1, FORCES["tonf"]]:
            found.append(Figure(one.span.scaled(factor), one.cell, factor))
    is_mended = not forces.meets(summed(line.figures["force"].span for line in lines))
    found += [lines[0].figures["shear"]] if "shear" in lines[0].figures and not is_mended else []
    whole = hull(forces, forces.scaled(1 / (1 - top)))
    if near := [figure for figure in found if whole.widened(_SAME_TOTAL).meets(figure.span)]:
        return next((figure for figure in near if whole.meets(figure.span)), near[0])
    # With or without ΔFN the forces have the same shape; only the code's total tells which was meant.
    candidates = [forces.scaled(1 / (1 - top)), forces]
    fitting = [span for option in codes for span in candidates if span.meets(option.span)]
    nearest = min(fitting, key=lambda span: min(abs(span.value - one.span.value) for one in codes), default=None)
    best = forces if _holds_top_force(context, series, lines) else nearest or candidates[0]
    return replace(lines[0].figures["force"], span=best, implied=True)


def _mended_forces(context: Context, series: Series, lines: list[Line]) -> list[Span]:
    """The forces, with a single one that is out of proportion to its w·H put right. It would else spoil their sum."""
    forces = [line.figures["force"].span for line in lines]
    moments = [_moment(context, series, line, False) or ONE for line in lines]
    rates = [force.over(moment) for force, moment in zip(forces, moments, strict=True)]
    plain = rates[: -1 - context.stories.appendages]  # the rows that cannot hold ΔFN
    usual = sorted(plain)[len(plain) // 2] if plain else ONE
    odd = [index for index, rate in enumerate(plain) if not rate.meets(usual)]
    if len(odd) == 1 and len(plain) > 2:
        forces[odd[0]] = usual.times(moments[odd[0]])
    return forces


def _holds_top_force(context: Context, series: Series, lines: list[Line]) -> bool:
    highest = lines[-2 - context.stories.appendages :]
    rates = [line.figures["force"].span.over(_moment(context, series, line, False) or ONE) for line in highest]
    return any(rate.above(rates[0]) for rate in rates)


def _shears(context: Context, series: Series, lines: list[Line], top: Span, total: Span) -> None:
    def above(line: Line, extra: Span) -> Span | None:
        return (
            summed([extra, *(other.figures["force"].span for other in lines[lines.index(line) :])])
            if line in lines
            else None
        )

    def corrected(line: Line) -> Span | None:
        return summed(other.true("force") or ZERO for other in lines[lines.index(line) :]) if line in lines else None

    is_whole = (above(lines[0], ZERO) or ZERO).meets(total) or not (corrected(lines[0]) or ZERO).widened(
        G_ALLOWANCE
    ).meets(total.minus(top))
    extra = ZERO if is_whole else top
    right = Way(lambda line, fix: summed([extra, span]) if fix and (span := corrected(line)) else above(line, extra))
    roof = len(context.stories) - context.stories.appendages
    # Where ΔFN acts on the roof, a lift room's shear lacks it.
    on_room = Way(
        lambda line, fix: (corrected(line) if fix else above(line, ZERO)) if (line.level or 0) > roof else None
    )
    fit(context.ledger, series, "shear", [right, on_room, Way(lambda line, fix: above(line, ZERO), _OMITTED)])


def _code_shears(context: Context, series: Series, lines: list[Line], ordinary: int) -> Iterator[Option]:
    """VtE on the table's own weights. Its first `ordinary` lines are stories, and the rest lift rooms."""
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
    rooms = tuple(replace(story, role=Role.APPENDAGE) for story in stories[ordinary:])
    geometry = Geometry(stories[:ordinary] + rooms)
    if geometry.height <= 0:
        return
    # The weight of a lift room without a row may be in VtE and not in the roof's row.
    has_no_row = context.stories.appendages and not rooms
    unlisted = HEAVIEST_APPENDAGE * (stories[-1].weight or 0) / (sum(one.weight or 0 for one in stories) or 1)
    for option in code_shears(context.factors, series.direction, geometry):
        yield option._replace(span=hull(option.span, option.span.scaled(1 + unlisted))) if has_no_row else option
