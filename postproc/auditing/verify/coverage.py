"""What a submission leaves out or hides: checks, directions, stories, cases and rows."""

from collections.abc import Sequence
from dataclasses import replace

from postproc.auditing.read.workbooks import UNCALCULATED
from postproc.auditing.rounding import Span
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.auditing.understand.vocabulary import features, verdict_in
from postproc.auditing.verify import ratios
from postproc.auditing.verify.context import Context, View
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.references import Reference, for_line
from postproc.auditing.verify.verdicts import exceeds_as_held, exceeds_in_truth
from postproc.model import DIRECTIONS

# By how much another case must be worse to be an error. θ and ηki hardly depend on the eccentricity.
_WORSE = {"drift": 0.01, "torsion": 0.01, "second_order": 0.05, "soft_story": 0.05}
_NOTICEABLE = 0.01  # and to be noted
_FROM_ANALYSIS = {"drift_max", "drift_avg", "ratio_max"}


def verify_checks(context: Context, all_series: Sequence[Series]) -> None:
    for check in STORY_CHECKS:
        directions = [series.direction for series in all_series if series.check == check]
        if not directions:
            if check != "soft_story" or len(context.stories) > 1:
                context.ledger.slips.append(Slip(Fault("check_missing"), check))
        elif None not in directions:
            context.ledger.slips += [
                Slip(Fault("direction_missing"), check, way) for way in DIRECTIONS if way not in directions
            ]
        elif len(directions) == 1:
            context.ledger.slips.append(Slip(Fault("direction_missing"), check))


def verify_stories(context: Context, series: Series, all_series: Sequence[Series]) -> None:
    if not series.has(series.result):
        return  # its column was not understood
    fuller = (other for other in all_series if other.check == series.check and len(other.lines) > 1)
    if len(series.lines) == 1 and any(series.direction in (None, other.direction) for other in fuller):
        return  # the governing story, shown once more
    stories = context.stories
    ends = (stories.basements + 1, len(stories) - stories.appendages) if series.check == "soft_story" else ()
    for level, name in enumerate(stories.names, 1):
        line = series.by_level.get(level)
        cell = line.cells.get(series.result) if line else None
        if line and (series.result in line.figures or level in ends or (cell and cell.text == UNCALCULATED)):
            continue
        if stories.is_exempt(series.check, level) or _has_no_result(context, series, level):
            continue
        if series.check == "equivalent_load" and level > len(stories) - stories.appendages:
            continue  # its weight may be in the roof's
        if series.check in ("second_order", "soft_story") and _is_underground(context, series, level):
            continue
        is_excused = (
            level <= stories.basements or _is_proposed(context, level) or (line is not None and _is_exempt(line))
        )
        fault = Fault("basement_left_out" if is_excused else "story_missing")
        place = (cell or line.label) if line else series.lines[0 if level < (series.lines[0].level or 0) else -1].label
        slip = Slip(
            fault,
            series.check,
            series.direction,
            place,
            story=name,
            changes_verdict=_fails_there(context, series, level),
        )
        context.ledger.slips.append(slip)


def _is_underground(context: Context, series: Series, level: int) -> bool:
    """Without exports, a story may be a rigid basement whatever it is called: if its floor is at or below ±0.00, or
    if the table lists it and all below it with a dash for their results."""
    lowest = [series.by_level.get(below) for below in range(1, level + 1)]
    cells = [line.cells.get(series.result) if line else None for line in lowest]
    is_dashed = all(cell and verdict_in(cell.text) == "none" for cell in cells) and level * 2 < len(context.stories)
    elevations = [span.value for table in context.tables if (span := table.get("elevation", level))]
    is_below = context.stories.names[level - 1].startswith("-") or any(value <= 0 for value in elevations)
    return (is_below or is_dashed) and not context.exported


def _is_proposed(context: Context, level: int) -> bool:
    """Whether the exports suggest that a story is a raft, a basement or a lift room that nobody declared."""
    assessment, stories = context.factors.assessment, context.stories
    counts = {one.key: one.count for one in assessment.proposals} if assessment else {}
    lowest = counts.get("foundation", stories.foundation) + counts.get("basements", 0)
    return level <= lowest or level > len(stories) - counts.get("appendages", 0)


def _has_no_result(context: Context, series: Series, level: int) -> bool:
    """The exports give this check for other stories and not for this one, so the designer had nothing to show."""
    assessment = context.factors.assessment
    check = assessment.study.results.get((series.check or "", series.direction)) if assessment else None
    levels = {row.story.level for row in check.rows if row.value is not None} if check else set()
    return bool(levels) and level not in levels


def _is_exempt(line: Line) -> bool:
    verdict = line.cells.get("verdict")
    return line.level == 1 and verdict is not None and len(verdict.text) > 3 and verdict_in(verdict.text) == "none"


def _fails_there(context: Context, series: Series, level: int) -> bool:
    assessment = context.factors.assessment
    if not assessment or not series.direction:
        return False
    check = assessment.study.results[series.check or "", series.direction]
    return any(row.story.level == level and (row.value or 0) > (check.limit or float("inf")) for row in check.rows)


def verify_cells(context: Context, series: Series) -> None:
    """Hidden rows, and numbers typed into a column of formulas."""
    ledger = context.ledger
    for line in series.lines:
        if line.label.hidden:
            hides = exceeds_in_truth(series, line) or exceeds_as_held(series, line)
            ledger.mark(
                Fault("hidden_excess" if hides else "hidden_rows"), series, line, line.label, unsafe=hides or None
            )
    for role, column in series.columns.items():
        cells = [
            cell for cell in column.cells if cell and (cell.formula or cell.number is not None or role == "verdict")
        ]
        if sum(bool(cell.formula) for cell in cells) * 2 <= len(cells) or role in ("story", "serial"):
            continue
        for line in series.lines:
            cell = line.cells.get(role)
            if cell in cells and cell and not cell.formula and (cell.number != 0 and verdict_in(cell.text) != "none"):
                ledger.mark(Fault("typed_number"), series, line, cell)


def _metric(context: Context, series: Series, source: Reference, line: Line) -> Span | None:
    view = View(context, series, True, source, source_only=True)
    if series.check == "drift":
        return view.get("drift_max", line.level)
    return {"second_order": ratios.theta, "torsion": ratios.eta_b, "soft_story": ratios.eta_k}[series.check or ""](
        view, line
    )


def _shown(context: Context, series: Series, line: Line) -> list[tuple[Reference, Span]]:
    """The exported cases that a line shows, each with its own value of the check."""
    sources = [
        (source, span)
        for source in for_line(context.sources(series), line)
        if (span := _metric(context, series, source, line))
    ]
    role = "drift_max" if series.check == "drift" else series.result
    held = line.true(role)
    if held is None:
        return sources
    scales = context.factors.scales(series.direction) if series.check == "drift" else []
    matching = [
        (source, span)
        for source, span in sources
        if held.meets(span) or any(held.meets(span.times(one.span)) for one in scales)
    ]
    return matching or sources


def verify_cases(context: Context, group: Sequence[Series]) -> None:
    """`group` holds the series of one check and direction."""
    check = group[0].check or ""
    for level in range(1, len(context.stories) + 1):
        if level <= context.stories.basements or context.stories.is_exempt(check, level):
            continue
        shown = [
            (span, source, series, line)
            for series in group
            if (line := series.by_level.get(level)) and series.result in line.figures
            for source, span in _shown(context, series, line)
        ]
        if not shown or any(level not in series.by_level for series in group if len(series.lines) > 1):
            continue
        span, source, series, line = max(shown, key=lambda item: item[0].value)
        others = [
            one
            for one in context.sources(series)
            if check in one.checks and one.kind is source.kind and one.names != source.names
        ]
        worse = [
            (found.value / span.value, one)
            for one in others
            if span.value and (found := _metric(context, series, one, line)) and found.above(span)
        ]
        ratio, worst = max(worse, key=lambda item: item[0], default=(1, source))
        value, limit = line.true(series.result), line.true("limit")
        if ratio > 1 + _NOTICEABLE and value:
            tips = limit is not None and value.value <= limit.value < value.value * ratio
            fault = Fault("case_missing" if tips or ratio > 1 + _WORSE[check] else "case_slightly_worse")
            if check == "drift" and _is_average(series, source):
                fault = Fault("average_for_largest")
            if fault.severity == "error":
                line.truth[series.result] = value.scaled(ratio)
            figure = line.figures[series.result]
            numbers = figure.span.value / figure.factor, value.value * ratio / figure.factor
            slip = Slip(fault, check, series.direction, figure.cell, *numbers, line.story, True, series, line, tips)
            if fault.severity == "error" and line.faulty & _FROM_ANALYSIS:
                continue  # its own mistake is named, and its right value is now the worst case's
            context.ledger.slips.append(replace(slip, case=worst.label))


def _is_average(series: Series, source: Reference) -> bool:
    """Without eccentricity a symmetric floor moves as its centre does. A table that says "max" or names that case
    has left the others out; any other has taken the centre's drift."""
    headers = (column.title for role, column in series.columns.items() if role in ("drift_max", "u_max", "ratio_max"))
    pairs = [(source.get("drift_max", line.level), source.get("drift_avg", line.level)) for line in series.lines]
    is_plain = not any(line.case for line in series.lines) and not any("max" in features(text) for text in headers)
    return is_plain and all(largest and average and largest.meets(average) for largest, average in pairs)
