"""Each verdict against the value and the limit that it stands beside."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import Span, exact
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.limits import drift_limits, theta_limits
from postproc.core.text import fold

CONTRADICTION = Fault("verdict_contradicts_value")
_LONGEST_ADMISSION = 8  # words


def is_over(value: Span | None, limit: Span | None, recomputed: float | None = None) -> bool | None:
    """None where rounding leaves it open. A value that is over as written is over, unless its inputs say otherwise."""
    if value is None or limit is None:
        return None
    if value.above(limit) or exact(min(value.value, recomputed or value.value)).above(limit):
        return True
    return False if value.high <= limit.low else None


def exceeds_as_held(series: Series, line: Line) -> bool | None:
    limit = line.held("limit") if "limit" in line.faulty else line.true("limit")
    return None if line.exempt else is_over(line.held(series.result), limit, line.recomputed.get(series.result))


def exceeds_in_truth(series: Series, line: Line) -> bool | None:
    return (
        None
        if line.exempt
        else is_over(line.true(series.result), line.true("limit"), line.recomputed.get(series.result))
    )


def read_verdicts(context: Context, series: Series) -> Iterator[Cell]:
    """Sets what each line's verdict says, and yields the cells that could not be read."""
    column, mapping = series.columns.get("verdict"), context.factors.project.audit
    if column is None:
        for line in series.lines:
            line.said = line.cells["verdict"].says_over if "verdict" in line.cells else None
        return
    own = {fold(word): "satisfied" for word in mapping.satisfied} | {
        fold(word): "exceeded" for word in mapping.exceeded
    }
    said = {
        line: own.get(fold(cell.text)) or words.verdict_in(cell.text)
        for line in series.lines
        if (cell := line.cells.get("verdict"))
    }
    found = words.features(column.header[-1] if column.header else "") & {"yes_is_exceeded", "yes_is_satisfied"}
    if len(found) == 1:
        yes = "yes_is_exceeded" in found
    else:
        votes = [
            (word == "yes") == exceeds_as_held(series, line)
            for line, word in said.items()
            if word in ("yes", "no") and exceeds_as_held(series, line) is not None
        ]
        yes = sum(votes) * 2 > len(votes)
    for line, word in said.items():
        line.said = {"satisfied": False, "exceeded": True, "yes": yes, "no": not yes}.get(word or "")
        if word is None:
            yield line.cells["verdict"]


def verify(context: Context, all_series: Sequence[Series]) -> None:
    by_cell: dict[Cell, list[tuple[Series, Line]]] = defaultdict(list)
    for series in all_series:
        for line in series.lines if series.check in STORY_CHECKS else ():
            if line.said is not None:
                by_cell[line.cells["verdict"]].append((series, line))
    for cell, claims in by_cell.items():
        _judge(context, cell, bool(claims[0][1].said), claims)
    for table in dict.fromkeys(series.table for series in all_series):
        for cell in table.closing:
            _sentence(
                context,
                cell,
                [series for series in all_series if series.table is table and series.check in STORY_CHECKS],
            )


def _judge(context: Context, cell: Cell, said: bool, claims: list[tuple[Series, Line]]) -> None:
    """A verdict that agrees with the true value only shows again that the value beside it is wrong."""
    if said:
        is_wrong = all(exceeds_as_held(*claim) is False and exceeds_in_truth(*claim) is False for claim in claims)
        culprits = claims[:1] if is_wrong else []
    else:
        culprits = [
            (series, line)
            for series, line in claims
            if exceeds_as_held(series, line)
            and exceeds_in_truth(series, line) is not False
            and not (series.shares_verdict and series.check in ("torsion", "soft_story"))
        ]
    for series, line in culprits[:1]:
        figure = line.figures[series.result]
        fault = _behind(context, series, line) or CONTRADICTION
        context.ledger.slips.append(
            Slip(
                fault,
                series.check,
                series.direction,
                cell,
                cell.text,
                figure.span.value / figure.factor,
                line.story,
                not said,
                series,
                line,
                True,
            )
        )


def _behind(context: Context, series: Series, line: Line) -> Fault | None:
    """The stated parameter whose mistake gives this verdict, in a table that shows no limit."""
    if "limit" in line.figures or series.check not in ("drift", "second_order"):
        return None
    found = {slip.fault.cause for slip in context.ledger.slips}
    limits = drift_limits if series.check == "drift" else theta_limits
    for option in limits(context.factors, series.direction):
        if (
            len(option.faults) == 1
            and option.faults[0].cause in found
            and is_over(line.held(series.result), option.span) in (None, line.said)
        ):
            return option.faults[0]
    return None


def _sentence(context: Context, cell: Cell, table_series: list[Series]) -> None:
    """A conclusion under a table speaks for all of its rows."""
    said = words.verdict_in(cell.text) if cell.is_word else None
    if said not in ("satisfied", "exceeded") or "conditional" in words.features(cell.text):
        return
    if said == "exceeded" and len(cell.text.split()) > _LONGEST_ADMISSION:
        return  # it may as well state the rule, and it hides nothing
    checks, direction = words.checks_in(cell.text), words.direction_in(cell.text)
    if not checks and len({series.check for series in table_series}) > 1:
        return
    spoken = [
        series
        for series in table_series
        if (not checks or series.check in checks) and direction in (None, series.direction)
    ]
    under = [series for series in spoken if any(column.position == cell.column for column in series.columns.values())]
    claims = [(series, line) for series in under or spoken for line in series.lines if series.result in line.figures]
    # Rows that already say the same have been judged one by one.
    if claims and not any(
        line.said is (said == "exceeded") and (said == "exceeded" or exceeds_as_held(series, line))
        for series, line in claims
    ):
        _judge(context, cell, said == "exceeded", claims)
