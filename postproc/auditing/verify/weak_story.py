"""B1: a table of effective shear areas and their ratios."""

from collections.abc import Sequence

from postproc.auditing.rounding import ZERO, Span, carried, summed
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.vocabulary import features, verdict_in
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.hypotheses import Way, fit
from postproc.auditing.verify.verdicts import CONTRADICTION
from postproc.model import Direction

_PARTS = ("area_columns", "area_walls", "area_infill")


def verify(context: Context, series: Series) -> None:
    rule = context.factors.edition.weak_story_rule
    if rule is None:
        return
    is_reduced = "area_infill" in series.columns and "reduced_infill" in features(series.columns["area_infill"].title)

    def parts(line: Line) -> list[Span]:
        return [line.held(role) or ZERO for role in _PARTS]

    def whole(line: Line, corrected: bool) -> Span | None:
        return summed(parts(line)) if line.held("area_columns") else None

    def effective(line: Line, corrected: bool) -> Span | None:
        return (
            whole(line, corrected) if is_reduced or not line.held("area_columns") else carried(rule.area, *parts(line))
        )

    def bare(line: Line, corrected: bool) -> Span | None:  # 3.6.2.3 leaves the infill out where it makes B1
        return summed(parts(line)[:2]) if line.held("area_columns") else None

    def area(line: Line | None, corrected: bool) -> Span | None:
        if line is None:
            return None
        return (line.true if corrected else line.held)("area_sum") or effective(line, corrected)

    def ratio(line: Line, corrected: bool) -> Span | None:
        own, above = area(line, corrected), area(series.by_level.get((line.level or 0) + 1), corrected)
        return own.over(above) if own and above and above.value else None

    def inverted(line: Line, corrected: bool) -> Span | None:
        return span.inverse() if (span := ratio(line, corrected)) else None

    ledger = context.ledger
    fit(ledger, series, "area_sum", [Way(effective), Way(bare), Way(whole, Fault("infill_unreduced"))])
    if fit(ledger, series, "eta_c", [Way(ratio), Way(inverted, Fault("ratio_inverted"))]):
        ledger.recomputed.add(series)
    for line in _weak(context, series, rule.irregular):
        cell, held = line.cells.get("verdict"), line.held("eta_c")
        if "eta_c" in line.truth and held and held.high >= rule.irregular:
            ledger.slips[:] = [slip.deciding() if slip.line is line else slip for slip in ledger.slips]
        elif cell and held and verdict_in(cell.text) == "satisfied":
            slip = Slip(CONTRADICTION, "weak_story", series.direction, cell, cell.text, held.value, line.story, True)
            ledger.slips.append(slip.deciding())


def _weak(context: Context, series: Series, limit: float) -> list[Line]:
    top = len(context.stories) - context.stories.appendages
    lines = [line for line in series.lines if line.level and line.level < top and not line.exempt]
    return [line for line in lines if (span := line.true("eta_c")) and 0 < span.value < limit]


def states(context: Context, all_series: Sequence[Series]) -> list[tuple[str, Direction | None, bool]]:
    rule = context.factors.edition.weak_story_rule
    return [
        ("weak_story", series.direction, bool(_weak(context, series, rule.forbidden)))
        for series in all_series
        if rule and series.check == "weak_story" and _weak(context, series, rule.irregular)
    ]
