"""A check's limit, wherever the submission states it, and the share of it that is used."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from postproc.auditing.rounding import ONE, Span, around, carried, exact, hull
from postproc.auditing.understand.claims import Figure, Line, Series, headers_of
from postproc.auditing.understand.vocabulary import checks_in, plain
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.factors import Factors, mistake
from postproc.auditing.verify.hypotheses import Option, Way, combined, fit
from postproc.codes import EDITIONS
from postproc.codes.rules import StoryLimits
from postproc.core.errors import attempt
from postproc.model import Direction

# A limit of 0.02 is no rounding of 0.016; one of 0.09 may be a rounding of 0.0857.
_COARSEST = 0.06
_RANGES = {"drift": (0.0005, 0.029), "second_order": (0.03, 0.5), "torsion": (1.05, 1.6), "soft_story": (1.5, 2.5)}
_TIMES_KAPPA = re.compile(r"\b0 (008|016) ?[κk]$")
_LEAST_PERCENTAGE = 5  # a utilisation above this is in per cent
CONSTANT = Way(lambda line, corrected: ONE)


def drift_limits(factors: Factors, direction: Direction | None, with_kappa: bool = True) -> list[Option]:
    infill, by_infill = factors.project.building.infill, factors.limits.drift
    own = [by_infill[infill]] if infill else list(by_infill.values())
    bases = [
        Option(exact(limit)) if limit in own else mistake(exact(limit), "wrong_infill", 1.1)
        for limit in dict.fromkeys((*own, *by_infill.values()))
    ]
    if not with_kappa:
        return bases
    kappas = [one._replace(free=False) for one in factors.options("kappa", direction)]
    rule = attempt(lambda: factors.edition.drift_rule(direction or "X", 1.0))
    allowed = [Option(exact(rule.limit))] if rule else []
    foreign = dict.fromkeys(limit for other in _other_editions(factors) for limit in other.drift.values())
    limits = combined(bases, kappas) if kappas else bases
    return [*allowed, *limits, *(mistake(exact(limit), "limit_of_other_edition") for limit in foreign)]


def theta_limits(factors: Factors, direction: Direction | None) -> list[Option]:
    rule = factors.limits.theta
    if not callable(rule):
        return [Option(exact(rule))]
    limits = [
        Option(
            carried(rule, r.span, d.span, c_h.span),
            (*r.faults, *d.faults, *c_h.faults),
            rarity=r.rarity + d.rarity + c_h.rarity - 2,
        )
        for r, d, c_h in product(*(factors.options(name, direction) for name in ("R", "D", "Ch")))
    ]
    foreign = [other.theta for other in _other_editions(factors) if not callable(other.theta)]
    return [*limits, *(mistake(exact(limit), "limit_of_other_edition", 1.1) for limit in foreign)] if limits else []


def _other_editions(factors: Factors) -> list[StoryLimits]:
    return [edition.story_limits for edition in EDITIONS.values() if edition.story_limits is not factors.limits]


def verify_limit(context: Context, series: Series, options: Sequence[Option], way: Way = CONSTANT) -> None:
    """Leaves each line with its true limit, where the code's is known."""
    right = [option for option in options if not option.faults]
    if not series.has("limit"):
        _find_limit(context, series, right)
    # 0.008, 1.2 and 2 have no digits to lose.
    is_round = series.check != "second_order" and all(
        option.span.value == round(option.span.value, 3) for option in right
    )
    for line in series.lines:
        if (figure := line.figures.get("limit")) and not figure.implied:
            margin = (
                0
                if is_round and way is CONSTANT
                else min(figure.span.high - figure.span.value, _COARSEST * figure.span.value)
            )
            line.figures["limit"] = replace(figure, span=around(figure.span.value, margin))
    fit(context.ledger, series, "limit", [way], options)
    for line in series.lines:
        base, held = way.formula(line, True), line.held("limit")
        limits = [base.times(option.span) for option in right if base and not option.free]
        if "limit" not in line.faulty and (limits := [span for span in limits if held is None or held.meets(span)]):
            line.truth["limit"] = limits[0] if held else hull(*limits)
    fit(
        context.ledger,
        series,
        "utilisation",
        [Way(lambda line, corrected: _utilisation(series, line, corrected))],
        [Option(ONE), Option(exact(100))],
    )


def _utilisation(series: Series, line: Line, corrected: bool) -> Span | None:
    value, limit = ((line.true if corrected else line.held)(role) for role in (series.result, "limit"))
    return (
        value.over(limit)
        if value and limit and not ("limit" in line.figures and line.figures["limit"].implied)
        else None
    )


def _limit_in_header(context: Context, series: Series) -> Figure | None:
    """A header like ``≤ 0.008κ``, where κ is known."""
    if series.result != "drift" or not context.factors.is_known("kappa", series.direction):
        return None
    kappa = context.factors.options("kappa", series.direction)[0].span
    for cell in headers_of(series.table, series.columns.get("verdict"), series.columns[series.result]):
        if found := _TIMES_KAPPA.search(plain(cell.text)):
            return Figure(kappa.scaled(float(f"0.{found[1]}")), cell)
    return None


def _find_limit(context: Context, series: Series, right: Sequence[Option]) -> None:
    """Without a column of its own, the limit stands among the parameters or follows from the utilisation."""
    if headed := _limit_in_header(context, series):
        for line in series.lines:
            line.figures["limit"] = headed
        return
    low, high = _RANGES[series.check or ""]
    stated = [
        one
        for one in context.factors.stated("limit", series.direction)
        if low <= one.span.value <= high and (series.check in checks_in(one.label) or not checks_in(one.label))
    ]
    first = series.table.cells[0]
    stated.sort(
        key=lambda one: (
            not any(one.span.value == option.span.value for option in right),
            one.cell.sheet != first.sheet,
            abs(one.cell.row - first.row),
        )
    )
    # 0.008 beside a right κ is the limit before κ.
    is_before_kappa = (
        series.check == "drift"
        and len(stated) == 1
        and any(one.span.value != 1 for one in context.factors.stated("kappa", None))
    )
    for line in series.lines:
        value, used = line.held(series.result), line.figures.get("utilisation")
        if value and used and used.span.value:
            share = used.span.scaled(0.01) if used.span.value > _LEAST_PERCENTAGE else used.span
            if (limit := value.over(share)).high - limit.low < 2 * _COARSEST * limit.value:
                line.figures["limit"] = Figure(limit, used.cell, implied=True)
        elif stated and not is_before_kappa:
            line.figures["limit"] = Figure(around(stated[0].span.value, stated[0].cell.step / 2), stated[0].cell)
