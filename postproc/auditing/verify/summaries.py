"""A summary's governing values against the story tables, and its verdicts against those values."""

from collections.abc import Iterator, Sequence

from postproc.auditing.read.cells import Cell, spans_of
from postproc.auditing.rounding import Span, exact, greatest
from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.summaries import Summary
from postproc.auditing.understand.vocabulary import verdict_in
from postproc.auditing.verify.faults import Fault, Slip, State
from postproc.auditing.verify.verdicts import CONTRADICTION, is_over
from postproc.model import Direction

_SAME_QUANTITY = 2  # a value that is further than this factor from the table's is another stage of the check


def _tables(summary: Summary, direction: Direction | None, all_series: Sequence[Series]) -> list[Series]:
    own = [series for series in all_series if series.check == summary.check]
    return [series for series in own if direction is None or series.direction in (None, direction)]


def _span(cell: Cell) -> Span:
    return spans_of([cell])[cell]


def verify(summary: Summary, all_series: Sequence[Series]) -> Iterator[Slip]:
    limits = [exact(summary.limit.number or 0)] if summary.limit else []
    for direction, cell in summary.values:
        tables = _tables(summary, direction, all_series)
        lowest = (line for series in tables for line in series.lines[:1])
        limits += filter(None, (line.held("limit") or line.true("limit") for line in lowest))
        if right := _other_peak(_span(cell), tables):
            fault = Fault("summary_differs")
            yield Slip(fault, summary.check, direction, cell, cell.number, right, unsafe=_span(cell).value < right)
    largest, said = greatest(_span(cell) for _, cell in summary.values), summary.verdict
    over = is_over(largest, limits[0] if limits else None)
    if said and over is not None and over != (verdict_in(said.text) == "exceeded"):
        direction = summary.values[0][0] if len(summary.values) == 1 else None
        yield Slip(CONTRADICTION, summary.check, direction, said, said.text, largest.value, unsafe=over).deciding()


def _other_peak(claimed: Span, tables: Sequence[Series]) -> float | None:
    """The tables' largest value, unless the summary gives that of one of them, or a corrected value."""
    columns = ([span for line in series.lines if (span := line.held(series.result))] for series in tables)
    peaks = [greatest(column) for column in columns if column]
    corrected = [span for series in tables for line in series.lines if (span := line.truth.get(series.result))]
    if not peaks or any(map(claimed.meets, (*peaks, *corrected))):
        return None
    right = greatest(peaks).value
    return right if right / _SAME_QUANTITY < claimed.value < right * _SAME_QUANTITY else None


def states(summaries: Sequence[Summary], all_series: Sequence[Series], theta_fails: bool) -> Iterator[State]:
    """The excesses that a summary shows by its own limit, where no story table stands behind it."""
    for summary in summaries:
        limit = exact(summary.limit.number or 0) if summary.limit else None
        fails = summary.check == "drift" or (summary.check == "second_order" and theta_fails)
        for direction, cell in summary.values:
            if is_over(_span(cell), limit) and not _tables(summary, direction, all_series):
                yield summary.check, direction, fails
