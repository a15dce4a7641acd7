"""Floor accelerations and the loads on non-structural elements."""

from functools import partial

from postproc.auditing.rounding import G_ALLOWANCE, ONE, Span, carried, exact, greatest
from postproc.auditing.understand.claims import Figure, Line, Series
from postproc.auditing.verify.context import Context, View
from postproc.auditing.verify.faults import Fault
from postproc.auditing.verify.hypotheses import Formula, Option, Way, combined, fit
from postproc.auditing.verify.inputs import UNIT_SLIPS
from postproc.codes.tbec2018 import clauses
from postproc.core.errors import attempt
from postproc.core.units import Dimension, G, unit_factor
from postproc.model import DIRECTIONS
from postproc.project.schema import Element
from postproc.verdicts.result import Check

_ALLOWANCE = 0.01  # a sheet works from a rounded period, which Eq 6.2 squares
_IN_ANY_UNIT = [Option(ONE), *UNIT_SLIPS]


def verify_acceleration(context: Context, series: Series) -> None:
    if _by_displacement(context, series) or _by_export(context, series):
        context.ledger.recomputed.add(series)


def _by_displacement(context: Context, series: Series) -> bool:
    """Eq 6.2. Beside its column there may be those of the other branches, and of the largest."""
    factors, direction = context.factors, series.direction
    role = next((role for role in ("u_max", "u_avg", "drift_max") if series.has(role)), "")
    periods = [period for way in ([direction] if direction else DIRECTIONS) for period in factors.periods(way)]
    rates = [one._replace(span=carried(lambda period: clauses.a_ie(1, period, 1), one.span)) for one in periods]
    options = combined(rates, factors.options("amplification", direction), factors.scales(direction))
    shift = Way(lambda line, corrected: span.magnitude() if (span := line.held(role)) else None)
    has_others = len(series.table.having("aie")) > 1

    def heeded(claimed: Span, right: Span) -> bool:
        return not has_others or claimed.value < right.value

    return fit(context.ledger, series, "aie", [shift], options, tentative=has_others, heeded=heeded)


def _by_export(context: Context, series: Series) -> bool:
    def of_branch(check: Check, branch: str, line: Line, corrected: bool) -> Span | None:
        row = next((row for row in check.rows if row.story.level == line.level), None)
        value = row and (row.values.get(branch) if branch else row.value)
        return exact(value).widened(_ALLOWANCE) if value else None

    assessment = context.factors.assessment
    checks = (
        [one for one in assessment.of("floor_acceleration") if series.direction in (None, one.direction)]
        if assessment
        else []
    )
    found = [
        Way(partial(of_branch, check, branch)) for check in checks for branch in ("", "equivalent", "modal", "history")
    ]
    # The table may be of a branch for which nothing was exported.
    return fit(context.ledger, series, "aie", found, otherwise="differs_from_export", tentative=True)


def _mass(line: Line) -> Span | None:
    weight = line.held("weight")
    return line.held("mass") or (weight.scaled(1 / G).widened(G_ALLOWANCE) if weight else None)


def _shown(role: str, line: Line, corrected: bool) -> Span | None:
    return line.true(role) if corrected else line.held(role)


def _formula(line: Line, corrected: bool) -> Span | None:
    """Eq 6.1."""
    parts = [_mass(line), *(_shown(role, line, corrected) for role in ("aie", "be", "re"))]
    return carried(clauses.f_ie, *filter(None, parts)) if all(parts) else None


def _least(importance: Span, sds: Span, line: Line, corrected: bool) -> Span | None:
    """Eq 6.5."""
    mass = _mass(line)
    return carried(clauses.least_f_ie, mass, importance, sds) if mass else None


def _governing(formula: Formula, least: Formula, line: Line, corrected: bool) -> Span | None:
    spans = [formula(line, corrected), least(line, corrected)]
    return greatest(filter(None, spans)) if all(spans) else None


def _suspended(line: Line, corrected: bool) -> Span | None:
    """6.2.5. Nothing in a table says that an item hangs, so this is tried only where the force is that one."""
    mass, force = _mass(line), line.held("element_force")
    hung = mass.scaled(clauses.SUSPENDED_FACTOR * G) if mass else None
    return hung if hung and force and force.meets(hung) else None


def _take_stated(context: Context, series: Series) -> None:
    """A table of one element on every floor has its mass and factors among the parameters."""
    for name, role in (("element_mass", "mass"), ("be", "be"), ("re", "re")):
        stated = context.factors.stated(name, None)
        if len(stated) == 1 and not series.has(role, *(["weight"] if role == "mass" else [])):
            factor = unit_factor(stated[0].unit or "kg", Dimension.MASS) if role == "mass" else 1
            for line in series.lines if factor else ():
                line.figures[role] = Figure(stated[0].span.scaled(factor or 1), stated[0].cell, implied=True)


def verify_force(context: Context, series: Series) -> None:
    _take_stated(context, series)
    if context.factors.edition.acceleration_rule:
        found = _by_acceleration(context, series)
    else:
        found = [Way(lambda line, corrected: _by_elevation(context, series, line))]
    if fit(context.ledger, series, "element_force", found, _IN_ANY_UNIT):
        context.ledger.recomputed.add(series)


def _by_acceleration(context: Context, series: Series) -> list[Way]:
    """Verifies the columns of Eq 6.1 and 6.5 where there are such, and gives the ways to the force."""
    bounds = [
        Way(partial(_least, importance.span, sds.span), next(iter((*importance.faults, *sds.faults)), None))
        for importance in context.factors.options("I", None)
        for sds in context.factors.options("sds", None)
    ]
    fit(context.ledger, series, "formula_force", [Way(_formula)], _IN_ANY_UNIT)
    fit(context.ledger, series, "least_force", bounds, _IN_ANY_UNIT)
    formula: Formula = partial(_shown, "formula_force") if series.has("formula_force") else _formula
    bounds = [Way(partial(_shown, "least_force"))] if series.has("least_force") else bounds
    found = [Way(partial(_governing, formula, bound.formula), bound.fault) for bound in bounds]
    return [*found, Way(formula, Fault("minimum_force_omitted") if bounds else None), Way(_suspended)]


def _by_elevation(context: Context, series: Series, line: Line) -> Span | None:
    view, count = View(context, series), len(context.stories)
    elevation, height, mass = (
        line.held("elevation") or view.total("height", line.level),
        view.total("height", count),
        _mass(line),
    )
    if not (elevation and height and mass):
        return None
    edition, element = context.factors.edition_for(context.factors.project, height.value), Element(name="", mass_kg=1)
    return attempt(
        lambda: carried(lambda kg, level: edition.element_force(element, kg, level, None).force, mass, elevation)
    )
