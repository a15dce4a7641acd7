"""B1: a table of effective shear areas and their ratios."""

from collections.abc import Iterator, Sequence

from postproc.auditing.rounding import ZERO, Span, carried, exact, summed
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.vocabulary import features, verdict_in
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip, State
from postproc.auditing.verify.hypotheses import Way, fit
from postproc.auditing.verify.verdicts import CONTRADICTION
from postproc.core.errors import attempt
from postproc.model import DIRECTIONS

_PARTS = ("area_columns", "area_walls", "area_infill")
_AREA_ALLOWANCE = 0.05  # offices measure a wall with or without its end columns
_R_ALLOWANCE = 0.01  # a lowered R is typed to one or two decimals


def verify(context: Context, series: Series) -> None:
    rule = context.factors.edition.weak_story_rule
    if rule is None:
        return
    is_reduced = "area_infill" in series.columns and "reduced_infill" in features(series.columns["area_infill"].title)

    def parts(line: Line, corrected: bool) -> list[Span]:
        return [(line.true if corrected else line.held)(role) or ZERO for role in _PARTS]

    def whole(line: Line, corrected: bool) -> Span | None:
        return summed(parts(line, corrected)) if line.held("area_columns") else None

    def effective(line: Line, corrected: bool) -> Span | None:
        if is_reduced or not line.held("area_columns"):
            return whole(line, corrected)
        return carried(rule.area, *parts(line, corrected))

    def bare(line: Line, corrected: bool) -> Span | None:  # 3.6.2.3 leaves the infill out where it makes B1
        return summed(parts(line, corrected)[:2]) if line.held("area_columns") else None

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
    _against_sections(context, series)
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


def _against_sections(context: Context, series: Series) -> None:
    """Only the sum of columns and walls counts, and a pier may be either. How skew walls count is a reading."""
    assessment = context.factors.assessment
    results = {way: assessment.study.results.get(("weak_story", way)) for way in DIRECTIONS} if assessment else {}
    if not series.direction or not (own := results.get(series.direction)):
        return
    has_walls = any(float(row.values["wall_area"]) for one in results.values() if one for row in one.rows)
    for row in own.rows:
        line, exported = series.by_level.get(row.story.level), float(row.values["column_area"])
        if line is None or not (columns := line.held("area_columns")):
            continue
        walls, exported_walls = line.held("area_walls") or ZERO, float(row.values["wall_area"])
        if summed([columns, walls]).meets(exact(exported + exported_walls).widened(_AREA_ALLOWANCE)):
            continue
        are_columns_right = columns.meets(exact(exported).widened(_AREA_ALLOWANCE))
        role, right = ("area_walls", exported_walls) if are_columns_right else ("area_columns", exported)
        if held := line.held(role):
            fault = Fault("differs_from_export", role, asked=has_walls)
            context.ledger.add(fault, series, line, role, right, held.value > right)
            line.truth |= {} if has_walls else {role: exact(right)}


def least_ratio(context: Context, all_series: Sequence[Series]) -> Span | None:
    """ηci,min, where the submission shows a weak story."""
    rule = context.factors.edition.weak_story_rule
    tables = [series for series in all_series if series.check == "weak_story"]
    lines = [line for series in tables for line in _weak(context, series, rule.irregular)] if rule else []
    return min(filter(None, (line.true("eta_c") for line in lines)), default=None)


def verify_r(context: Context, least: Span) -> Iterator[Slip]:
    """3.6.2.3. Leaving infill out, as that clause asks, can only lower ηci, so the table's gives the most for R."""
    factors, rule = context.factors, context.factors.edition.weak_story_rule
    if rule is None or least.value < rule.forbidden:  # no R allows that
        return
    for way in DIRECTIONS:
        row, stated = factors.edition.table_r(way), factors.stated("R", way)
        if row is None:
            yield Slip(Fault("factor_unverified", "R"), "weak_story")
            continue
        # Beside a lowered R, the table's own may be quoted.
        one = min(stated, key=lambda one: one.span.value, default=None)
        used = one.span.value if one else attempt(factors.edition.behaviour_factor, way) or 0
        if used > (1 + _R_ALLOWANCE) * row * rule.r_factor(least.high):
            fault, most = Fault("r_not_lowered", asked=one is None), float(row * rule.r_factor(least.value))
            slip = Slip(fault, "system", way, one.cell if one else None, float(used), most, unsafe=True)
            yield slip.deciding(eta=least.value)


def _weak(context: Context, series: Series, limit: float) -> list[Line]:
    top = len(context.stories) - context.stories.appendages
    lines = [line for line in series.lines if line.level and line.level < top and not line.exempt]
    return [line for line in lines if (span := line.true("eta_c")) and 0 < span.value < limit]


def states(context: Context, all_series: Sequence[Series]) -> list[State]:
    rule = context.factors.edition.weak_story_rule
    return [
        ("weak_story", series.direction, bool(_weak(context, series, rule.forbidden)))
        for series in all_series
        if rule and series.check == "weak_story" and _weak(context, series, rule.irregular)
    ]
