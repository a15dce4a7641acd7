"""The heights, drifts, weights and shears that a table starts from."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from postproc.auditing.rounding import ONE, ZERO, Span, around, exact, greatest, hull, summed
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.vocabulary import features
from postproc.auditing.verify.context import Context, View, difference, edges, ways
from postproc.auditing.verify.faults import Fault
from postproc.auditing.verify.hypotheses import Option, Way, fit, flatters
from postproc.auditing.verify.references import EXPORT_ALLOWANCE, OF_CASE, Reference, case_key
from postproc.model import DIRECTIONS, Kind

_USED = {
    "drift": ("height", "drift_max"),
    "second_order": ("height", "weight", "weight_sum", "shear", "drift_avg", "ratio_avg"),
    "torsion": ("drift_max", "drift_avg"),
    "soft_story": ("height", "drift_avg", "ratio_avg"),
    "equivalent_load": ("height", "weight"),
}
# Tables of one submission may hold cases that differ a little without saying so.
APART = 0.05
# Axial forces hold a part of the columns that the floor masses do not.
_AXIAL_ALLOWANCE = 0.15
_LIGHTEST_STORY = 0.25  # of the average one
_TWO_STORIES = 1.5  # weigh at least this much of the upper one
_LIVE_SHARES = (0.3, 0.6, 0.8)  # Table 4.3
# Spectrum results may be raised by a βtE of the consultant's own finding.
OWN_SCALE = Option(Span(1.25, 1, 4), (Fault("own_scale"),), free=True, rarity=1.5)
UNIT_SLIPS = [Option(exact(factor), (Fault("unit_mismatch"),), rarity=2) for factor in (1e-3, 1e-2, 0.1, 10, 100, 1000)]


def verify(context: Context, series: Series) -> None:
    if series.check in ("second_order", "equivalent_load") and series.has("dead") and series.has("live"):
        _weights(context, series)
    # ETABS gives a diaphragm's drifts as ratios.
    is_of_ratios = series.check == "torsion" and not series.has("drift_max", "drift_avg")
    for role in ("ratio_max", "ratio_avg") if is_of_ratios else _USED.get(series.check or "", ()):
        if series.has(role):
            if role == "weight_sum":
                _cumulative(context, series)
            is_compared = _against_sources(context, series, role)
            _against_own(context, series, role, is_compared and bool(context.exported))
    if not context.exported and series.check in ("drift", "second_order"):
        _differenced(context, series)


def _weights(context: Context, series: Series) -> None:
    """w = G + n·Q. A roof's Q is often snow, with a share of its own."""
    stated = [one.span.value for one in context.factors.stated("n", None)]
    known = context.factors.project.building.n
    shares = [known] if known else stated or list(_LIVE_SHARES)

    def weight(share: float, line: Line, corrected: bool) -> Span | None:
        dead, live = line.held("dead"), line.held("live")
        return summed([dead, live.scaled(share)]) if dead and live else None

    whole = Way(partial(weight, 1), Fault("live_load_unreduced", check="equivalent_load"))
    found = [*(Way(partial(weight, share)) for share in shares), whole]
    fit(context.ledger, series, "weight", found, tentative=True, heeded=lambda claimed, right: False)


def _of(role: str) -> Callable[[View, Line], Span | None]:
    return lambda view, line: view.get(role, line.level)


def _against_sources(context: Context, series: Series, role: str) -> bool:
    of_building = role in ("height", "weight", "weight_sum")
    sources = context.storeys(series) if of_building else context.sources(series)
    if role == "weight_sum":  # another column of sums may have the same mistake
        sources = [source for source in sources if "weight" in source.values] or sources
    if not sources:
        return False
    if of_building:
        right = [Way(partial(_storey, context, source, role)) for source in sources]
        right += [Way(partial(_roof_with_rooms, context, source)) for source in sources if role == "weight"]
    else:
        right = list(ways(context, series, _of(role), sources=sources, source_only=True))
    options = [Option(ONE)] if of_building else context.factors.scales(series.direction)
    if role == "weight_sum" and "axial" in features(series.columns[role].title if role in series.columns else ""):
        options = [*options, Option(ONE.widened(_AXIAL_ALLOWANCE), (Fault("weight_from_axial_force"),))]
    if any(source.kind is Kind.SPECTRUM for source in sources) and _is_spectrum(context, series):
        options = [*options, OWN_SCALE]
    hypotheses = list(_hypotheses(context, series, role, sources))
    if context.exported or (of_building and context.building):
        return fit(
            context.ledger, series, role, right + hypotheses, [*options, *UNIT_SLIPS], otherwise="differs_from_export"
        )
    is_outvoted = len({one.series.check for one in sources if one.series and role in one.values} - {series.check}) > 1

    def heeded(claimed: Span, other: Span) -> bool:
        # Of two tables that disagree, the one that flatters is named.
        is_apart = abs(claimed.value - other.value) > APART * other.value
        return is_apart and (is_outvoted or flatters(role, claimed.value, other.value, None))

    return fit(
        context.ledger,
        series,
        role,
        right + hypotheses,
        options,
        otherwise="tables_disagree",
        tentative=True,
        heeded=heeded,
    )


def _storey(context: Context, source: Reference, role: str, line: Line, corrected: bool) -> Span | None:
    if role != "weight_sum" or role in source.values:
        return source.get(role, line.level)
    weights = [source.get("weight", level) for level in range(line.level or 0, len(context.stories) + 1)]
    return summed(filter(None, weights)) if all(weights) else None


def _roof_with_rooms(context: Context, source: Reference, line: Line, corrected: bool) -> Span | None:
    """Eq 4.23 takes a lift room's weight as part of the roof's."""
    stories = context.stories
    is_roof = stories.appendages and line.level == len(stories) - stories.appendages
    return _storey(context, source, "weight_sum", line, corrected) if is_roof else None


def _hypotheses(context: Context, series: Series, role: str, sources: list[Reference]) -> Iterator[Way]:
    def guess(formula: Callable[[View, Line], Span | None], cause: str) -> Iterator[Way]:
        return ways(context, series, formula, cause, sources=sources, source_only=True)

    if role == "weight_sum":
        yield from (Way(partial(_storey, context, one, "weight"), Fault("weight_not_cumulative")) for one in sources)
    if context.exported and role in OF_CASE:
        for step in (1, -1):
            moved = ways(context, series, _of(role), sources=sources, source_only=True, shift=(role, step))
            yield from (way._replace(fault=Fault("row_shifted", role)) for way in moved)
    if role not in ("drift_max", "drift_avg", "ratio_avg"):
        return
    if role != "ratio_avg":
        cause = "eta_from_displacements" if series.check == "torsion" else "displacement_for_drift"
        yield from guess(lambda view, line: displacement(view, role, line), cause)
    if not context.exported:
        return
    if role == "drift_max":
        yield from guess(_of("drift_avg"), "average_for_largest")
        yield from guess(_of_centre, "average_for_largest")
    else:
        yield from guess(
            lambda view, line: _per_height(view, role, line, view.get("drift_max", line.level)), "largest_for_average"
        )
    spectra = [source for source in sources if source.kind is Kind.SPECTRUM]
    if spectra:
        yield from ways(
            context,
            series,
            lambda view, line: _peak_difference(view, role, line),
            "spectrum_differenced",
            sources=spectra,
            source_only=True,
        )
    if spectra and _is_spectrum(context, series):
        yield Way(lambda line, _: _own_drift(series, role, line), Fault("spectrum_differenced"))


def _of_centre(view: View, line: Line) -> Span | None:
    """The mass centre is seldom in the middle of the plan, so its drift is only near the average."""
    average, largest = view.get("drift_avg", line.level), view.get("drift_max", line.level)
    is_centre = any("centre" in features(column.title) for column in view.series.columns.values())
    if not average or not largest or not is_centre:
        return None
    return around(average.value, max(largest.value - average.value, APART * average.value) / 2)


def _per_height(view: View, role: str, line: Line, drift: Span | None) -> Span | None:
    height = view.get("height", line.level) if role == "ratio_avg" else ONE
    return drift.over(height) if drift and height else None


def displacement(view: View, role: str, line: Line) -> Span | None:
    """The floor's largest or average displacement: the export's own, or the sum of the drifts below."""
    exported = view.get("u_max", line.level) if role == "drift_max" and view.source and not view.source.series else None
    found = [span for span in (exported, view.total(role, line.level)) if span]
    return hull(*found).widened(EXPORT_ALLOWANCE) if found else None


def _peak_difference(view: View, role: str, line: Line) -> Span | None:
    upper, lower = view.get("u_max", line.level), ZERO if line.level == 1 else view.get("u_max", (line.level or 0) - 1)
    return _per_height(view, role, line, upper.minus(lower).magnitude()) if upper and lower else None


def _own_drift(series: Series, role: str, line: Line) -> Span | None:
    """The drift that the line's displacements give."""
    if role == "drift_avg" and (found := difference(series, "u_avg", line)):
        return found.magnitude()
    pair = [span for name in ("u_max", "u_min") if (span := difference(series, name, line))]
    if role == "drift_max" and pair:
        return greatest(span.magnitude() for span in pair)
    return summed(pair).scaled(0.5).magnitude() if role == "drift_avg" and len(pair) == 2 else None


def _is_spectrum(context: Context, series: Series) -> bool:
    """Whether the series' case is a response spectrum one, as far as the project and the export tell."""
    project, names = context.factors.project, {case_key(line.case) for line in series.lines if line.case}
    kinds = {source.kind for source in context.exported if names & source.names}
    listed = {case_key(name) for way in DIRECTIONS for name in project.cases.of(way).spectrum}
    if kinds or names & listed:
        return Kind.SPECTRUM in kinds or bool(names & listed)
    if names:
        return any(name.startswith(("rs", "spe", "mod")) for name in names)
    return project.building.method == "modal" and series.check in ("drift", "second_order")


def _differenced(context: Context, series: Series) -> None:
    """Without an export the true drift is not known, but that a difference of peaks is not it, is."""
    role = "drift_max" if series.check == "drift" else "drift_avg"
    pairs = [(line, line.held(role), _own_drift(series, role, line)) for line in series.lines if line.level != 1]
    lines = [line for line, held, own in pairs if held and own and held.meets(own)]
    if lines and len(lines) == len(pairs) and _is_spectrum(context, series):
        for line in lines:
            context.ledger.add(Fault("spectrum_differenced"), series, line, role, None, True)


def _against_own(context: Context, series: Series, role: str, is_exported: bool) -> None:
    """A column against those of its own table that it follows from."""
    if any(line.figures[role].implied for line in series.lines if role in line.figures):
        return
    ledger = context.ledger
    if role == "ratio_avg" and series.has("drift_avg"):
        own = ways(context, series, lambda view, line: _per_height(view, role, line, view.get("drift_avg", line.level)))
        fit(ledger, series, role, list(own), [Option(ONE), *UNIT_SLIPS])
    elif role == "drift_avg" and series.has("drift_min"):
        fit(ledger, series, role, [Way(lambda line, _: _between_edges(series, line))], tentative=True)
    elif role in ("drift_max", "drift_avg") and not is_exported:
        # Displacements may be those of another point, such as the mass centre.
        fit(
            ledger,
            series,
            role,
            [Way(lambda line, _: _own_drift(series, role, line))],
            tentative=True,
            heeded=lambda claimed, own: abs(claimed.value - own.value) > APART * own.value,
        )


def _between_edges(series: Series, line: Line) -> Span | None:
    pair = edges(series, line)
    return summed(pair).scaled(0.5).magnitude() if len(pair) == 2 and "drift_max" not in line.faulty else None


def _cumulative(context: Context, series: Series) -> None:
    ledger = context.ledger
    if series.has("weight"):

        def above(line: Line, corrected: bool) -> Span | None:
            view = View(context, series, corrected)
            weights = [view.own("weight", level) for level in range(line.level or 0, len(context.stories) + 1)]
            return summed(filter(None, weights)) if all(weights) else None

        fit(
            ledger,
            series,
            "weight_sum",
            [Way(above), Way(lambda line, _: line.held("weight"), Fault("weight_not_cumulative"))],
        )
        return
    sums = [span.value for line in series.lines if (span := line.held("weight_sum"))]
    # On the lowest story, a sum is at least half the top story's weight for each story.
    is_too_light = len(sums) > 2 and sums[0] < max(2, len(sums) / 2) * sums[-1]
    if is_too_light and not context.building and not is_cumulative(sums):
        for index, line in enumerate(series.lines[:-1]):
            if "weight_sum" in line.figures:
                right = line.truth["weight_sum"] = summed(
                    span for other in series.lines[index:] if (span := other.held("weight_sum"))
                )
                line.faulty.add("weight_sum")
                ledger.add(Fault("weight_not_cumulative"), series, line, "weight_sum", right.value, True)


def is_cumulative(values: list[float]) -> bool:
    """Whether weights, from the lowest story up, fall as sums do. One step may be a slip."""
    steps = [lower - upper for lower, upper in pairwise(values)]
    small = sum(step < _LIGHTEST_STORY * values[0] / len(values) for step in steps)
    return bool(steps) and small <= len(steps) // 3 and values[0] > _TWO_STORIES * values[-1]
