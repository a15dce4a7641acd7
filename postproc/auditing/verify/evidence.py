"""Evidence before accusation: a table is taken for a check only where two independent signs say that it is one."""

from collections.abc import Sequence
from dataclasses import replace

from postproc.auditing.understand import relevance
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.auditing.understand.tables import Table
from postproc.auditing.verify import readings
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Ledger

# A sign is worth 1 where it is plain, and a half where a free factor, a mistake or a loose word had to be assumed.
_ENOUGH = 1.5
# Any table of stories may hold these rightly.
_NO_SIGN = ("height", "weight", "weight_sum", "utilisation")


def unproven_checks(context: Context, table: Table) -> set[str]:
    if any(column.found_by == "mapping" for column in table.columns):
        return set()
    trial = replace(context, ledger=Ledger())
    by_check: dict[str, list[Series]] = {}
    for series in readings.series_in(table, context.stories):
        readings.verify(trial, series)
        by_check.setdefault(series.check or "", []).append(series)
    by_check.pop("", None)
    signs = {check: _signs(trial.ledger, group) for check, group in by_check.items()}
    # A table that is shown to hold one check needs no more than the name of another.
    needed = 1 if max(signs.values(), default=0) >= _ENOUGH else _ENOUGH
    return {check for check, worth in signs.items() if worth < needed}


def _signs(ledger: Ledger, group: Sequence[Series]) -> float:
    table, check = group[0].table, group[0].check
    header = group[0].columns.get(group[0].result)
    is_hinted = check in table.named_checks or (header is not None and check in words.checks_in(header.title))
    named = 1 if relevance.is_named(table) else 0.5 if is_hinted else 0
    agreed = [(role, worth) for series in group for role, worth in ledger.agreed.get(series, {}).items()]
    follows = max((worth for role, worth in agreed if role != "limit" and role not in _NO_SIGN), default=0)
    limit = max((worth for role, worth in agreed if role == "limit"), default=0)
    if check not in STORY_CHECKS:  # these have no limit, but formulas that nothing else follows by chance
        return _ENOUGH if follows else named + 0.5 * all(slip.series not in group for slip in ledger.slips)
    return named + follows + limit
