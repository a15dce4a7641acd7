"""θ, ηbi and ηki: each a formula on a story's drifts, with the mistakes that it is known for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import TypeAlias

from postproc.auditing.rounding import G_ALLOWANCE, ONE, Span, carried, exact, greatest, summed
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.verify.context import Context, View, shifted_ways, ways
from postproc.auditing.verify.factors import mistake
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.hypotheses import Option, Way, combined, fit
from postproc.auditing.verify.inputs import APART, UNIT_SLIPS, displacement
from postproc.auditing.verify.limits import theta_limits, verify_limit
from postproc.codes import common
from postproc.core.units import G

Rule: TypeAlias = Callable[[View, Line], Span | None]
_INPUTS = {"theta": ("weight_sum", "shear", "drift_avg", "height"), "eta_b": ("drift_max", "drift_avg")}


def _clause(clause: Callable[..., float], *spans: Span | None) -> Span | None:
    return carried(clause, *filter(None, spans)) if all(span and span.value for span in spans) else None


def theta(view: View, line: Line, drift: str = "drift_avg", weight: str = "weight_sum") -> Span | None:
    loads = view.get(weight, line.level), view.get("shear", line.level)
    if drift == "drift_avg" and view.series.has("ratio_avg") and not view.source_only:
        return _clause(common.theta, view.get("ratio_avg", line.level), *loads, ONE)
    return _clause(common.theta, view.get(drift, line.level), *loads, view.get("height", line.level))


def eta_b(view: View, line: Line) -> Span | None:
    if view.series.has("ratio_max") and not view.series.has("drift_max") and not view.source_only:
        return _clause(common.eta_bi, view.get("ratio_max", line.level), view.get("ratio_avg", line.level))
    return _clause(common.eta_bi, view.get("drift_max", line.level), view.get("drift_avg", line.level))


def eta_k(view: View, line: Line, steps: Sequence[int] = (1, -1), role: str = "ratio_avg") -> Span | None:
    stories, level = view.context.stories, line.level or 0
    levels = [level + step for step in steps if stories.basements < level + step <= len(stories) - stories.appendages]
    others = [view.series.by_level.get(other) for other in levels]
    # Where each story shows its own worst case, neighbouring rows are of different ones.
    if not view.source_only and any(other and other.case != line.case for other in others):
        return None
    own, neighbours = _softness(view, role, level), [_softness(view, role, other) for other in levels]
    if not own or not neighbours or not all(span and span.value for span in neighbours):
        return None
    return greatest(own.over(span) for span in filter(None, neighbours))


def _softness(view: View, role: str, level: int) -> Span | None:
    if role != "drift_max":
        return view.get(role, level)
    drift, height = view.get(role, level), view.get("height", level)
    return drift.over(height) if drift and height else None


def _result(
    context: Context,
    series: Series,
    role: str,
    right: Sequence[Rule],
    mistakes: Sequence[tuple[str, Rule]],
    options: Sequence[Option] = (Option(ONE),),
) -> None:
    """From the table's own inputs; where it lacks some, with those of the export or of the other tables."""
    ledger, sources = context.ledger, context.sources(series)
    rules = [*((None, rule) for rule in right), *mistakes]
    computable = [bool(right[0](View(context, series), line)) for line in series.lines]
    is_complete = any(computable)
    filling = () if all(computable) or (is_complete and not context.exported) else sources
    found = [way for cause, rule in rules for way in ways(context, series, rule, cause, sources=filling)]
    if context.exported:
        # The columns of an envelope may come from different cases, and the result from a third.
        exported = [
            way
            for cause, rule in rules
            for way in ways(context, series, rule, cause, sources=sources, source_only=True)
        ]
        found += [way for way in exported if not is_complete or way.fault in (None, Fault("eta_from_displacements"))]
    found += shifted_ways(context, series, right[0], _INPUTS.get(role, ())) if is_complete else ()
    if is_complete or context.exported:
        is_compared = fit(
            ledger, series, role, found, options, otherwise="unexplained" if is_complete else "differs_from_export"
        )
    else:
        is_compared = fit(
            ledger,
            series,
            role,
            found,
            options,
            otherwise="tables_disagree",
            tentative=True,
            heeded=lambda claimed, other: claimed.value < (1 - APART) * other.value,
        )
    if is_compared:
        ledger.recomputed.add(series)


def verify_theta(context: Context, series: Series) -> None:
    mistakes: list[tuple[str, Rule]] = [
        ("weight_not_cumulative", partial(theta, weight="weight")),
        ("weight_not_cumulative", _theta_of_own_weight),
        ("largest_for_average", partial(theta, drift="drift_max")),
    ]
    amplified = [
        option.span for option in context.factors.options("amplification", series.direction)[:1] if not option.free
    ]
    options = [Option(ONE), *(mistake(span, "theta_amplified") for span in amplified), *UNIT_SLIPS]
    options += [mistake(exact(factor).widened(G_ALLOWANCE), "unit_mismatch", 2) for factor in (G, 1 / G)]
    _result(context, series, "theta", [theta], mistakes, options)
    verify_limit(context, series, theta_limits(context.factors, series.direction))
    _beta_column(context, series)


def _betas(context: Context, series: Series, value: Span | None) -> list[Span]:
    """βII for one θ, by each R, D and Ch that the project or the submission has."""
    rule = context.factors.limits.beta_ii
    options = product(*(context.factors.options(name, series.direction) for name in ("R", "D", "Ch")))
    return [carried(rule, value, *(one.span for one in three)) for three in options] if rule and value else []


def _beta_column(context: Context, series: Series) -> None:
    """It may hold each story's own βII or the governing one. Only one that is too low is a mistake."""
    for line in series.lines:
        held, rights = line.held("beta_ii"), _betas(context, series, line.held("theta"))
        if held and rights and all(right.above(held) and right.low > 1 for right in rights):
            context.ledger.add(Fault("beta_ii_wrong"), series, line, "beta_ii", rights[0].value, True)


def verify_beta_ii(context: Context, all_series: Sequence[Series]) -> Iterator[Slip]:
    """A stated βII against the largest θ of its direction."""
    for one in context.factors.stated("beta_ii", None):
        tables = [own for own in all_series if own.check == "second_order" and one.direction in (None, own.direction)]
        peaks = [(own, span) for own in tables for line in own.lines if (span := line.held("theta"))]
        alike = [other for other in context.factors.stated("beta_ii", None) if other.direction == one.direction]
        rights = _betas(context, *max(peaks, key=lambda peak: peak[1].value)) if peaks else []
        if rights and all(right.above(other.span) and right.low > 1 for right in rights for other in alike):
            numbers = one.span.value, rights[0].value
            yield Slip(
                Fault("beta_ii_wrong"),
                "second_order",
                one.direction,
                one.cell,
                *numbers,
                unsafe=True,
                changes_verdict=one.span.value <= 1,
            )


def _theta_of_own_weight(view: View, line: Line) -> Span | None:
    """θ with the story's own weight, where the table shows only the sums."""
    value, weight, above = (
        theta(view, line),
        view.get("weight_sum", line.level),
        view.get("weight_sum", (line.level or 0) + 1),
    )
    return value.times(weight.minus(above).over(weight)) if value and weight and above else value


def _eta_of_displacements(view: View, line: Line) -> Span | None:
    shown: Mapping[str, Span | None] = {role: line.held(role) for role in ("u_max", "u_min", "u_avg")}
    pair = [span for role in ("u_max", "u_min") if (span := shown[role])]
    average = shown["u_avg"] or (summed(pair).scaled(0.5) if len(pair) == 2 else None)
    if pair and average and not view.source_only:
        return greatest(span.magnitude() for span in pair).over(average.magnitude())
    return _clause(common.eta_bi, displacement(view, "drift_max", line), displacement(view, "drift_avg", line))


def verify_torsion(context: Context, series: Series) -> None:
    _result(context, series, "eta_b", [eta_b], [("eta_from_displacements", _eta_of_displacements)])
    verify_limit(context, series, [Option(exact(common.TORSION_LIMIT))])

    def factor(line: Line, corrected: bool) -> Span | None:
        eta = line.true("eta_b") if corrected else line.held("eta_b")
        return (
            carried(common.d_bi, eta)
            if eta and eta.low > common.TORSION_LIMIT and eta.high <= common.SEVERE_TORSION
            else None
        )

    fit(context.ledger, series, "d_bi", [Way(factor)])


def verify_soft_story(context: Context, series: Series) -> None:
    sides = [role for role in ("eta_above", "eta_below") if series.has(role)]
    for line in series.lines:
        for role in ("eta_k", *sides):
            # 0.00 at the top or the bottom means that there is no neighbour.
            if (span := line.held(role)) and not span.value:
                del line.figures[role]
    above, below = partial(eta_k, steps=(1,)), partial(eta_k, steps=(-1,))
    for role in sides if len(sides) == 2 or "eta_k" in series.columns else ():
        unscaled: list[tuple[str, Rule]] = [
            ("height_omitted", partial(_one_side, step, "drift_avg")) for step in (1, -1)
        ]
        _result(context, series, role, [partial(_one_side, step, "ratio_avg") for step in (1, -1)], unscaled)
    for line in series.lines:
        if line.faulty & set(sides) and (spans := [span for role in sides if (span := line.true(role))]):
            line.faulty.add("eta_k")
            line.truth["eta_k"] = greatest(spans)
    mistakes: list[tuple[str, Rule]] = [
        ("one_neighbour_only", above),
        ("one_neighbour_only", below),
        ("height_omitted", partial(eta_k, role="drift_avg")),
        ("largest_for_average", partial(eta_k, role="drift_max")),
    ]
    _result(context, series, "eta_k", [eta_k, _with_basements], mistakes, combined())
    verify_limit(context, series, [Option(exact(common.SOFT_STORY_LIMIT))])
    _blank_ends(context, series)


def _one_side(step: int, role: str, view: View, line: Line) -> Span | None:
    """A column may be against either neighbour, whatever its header says; so it is not tested if one is missing."""
    levels = [(line.level or 0) + one for one in (1, -1)]
    inner = [level for level in levels if 1 <= level <= len(view.context.stories)]
    wanted = [level for level in inner if not view.context.stories.is_exempt("soft_story", level)]
    return eta_k(view, line, (step,), role) if all(view.get(role, level) for level in wanted) else None


def _with_basements(view: View, line: Line) -> Span | None:
    """Leaving basements and lift rooms out as neighbours is this product's reading, not the code's."""
    levels = range((line.level or 0) - 1, (line.level or 0) + 2)
    if not any(
        view.context.stories.is_exempt("soft_story", level) for level in levels if level <= len(view.context.stories)
    ):
        return None
    own, neighbours = (
        view.get("ratio_avg", line.level),
        [view.get("ratio_avg", (line.level or 0) + step) for step in (1, -1)],
    )
    found = [own.over(span) for span in neighbours if own and span and span.value]
    return greatest(found) if found else None


def _blank_ends(context: Context, series: Series) -> None:
    """The lowest and the top story have one neighbour, so a blank there matters only if it hides a soft story."""
    for line in series.lines:
        true = eta_k(View(context, series, corrected=True), line)
        if "eta_k" not in line.figures and not line.exempt and true and true.above(exact(common.SOFT_STORY_LIMIT)):
            line.truth["eta_k"] = true
            line.faulty.add("eta_k")
            context.ledger.mark(
                Fault("one_neighbour_only"), series, line, line.cells.get("eta_k", line.label), unsafe=True
            )
