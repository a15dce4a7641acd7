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
from postproc.auditing.verify.hypotheses import HALF_SIGN, PLAIN_SIGN

# A sign is worth 1 where it is plain, and a half where a free factor, a mistake or a loose word had to be assumed.
_ENOUGH = PLAIN_SIGN + HALF_SIGN
# Any table of stories may hold these rightly.
_NO_SIGN = ("height", "weight", "weight_sum", "utilisation")
_SWAY_LIMITS = {round(1 / parts, 4) for parts in (300, 400, 500)}


def unproven_checks(context: Context, table: Table) -> dict[str, bool]:
    """The checks that the table is not shown to hold, each with whether there is still a plain sign of it."""
    if any(column.found_by == "mapping" for column in table.columns):
        return {}
    trial = replace(context, ledger=Ledger())
    by_check: dict[str, list[Series]] = {}
    for series in readings.series_in(table, context.stories):
        readings.verify(trial, series)
        by_check.setdefault(series.check or "", []).append(series)
    by_check.pop("", None)
    signs = {check: _signs(trial.ledger, group) for check, group in by_check.items()}
    proven = [
        check for check, worth in signs.items() if worth >= _ENOUGH and not _is_belied(trial.ledger, by_check[check])
    ]
    # A table that is shown to hold one check needs no more than one sign of another.
    return {check: worth >= PLAIN_SIGN for check, worth in signs.items() if not proven or worth < PLAIN_SIGN}


def _agreed(ledger: Ledger, group: Sequence[Series]) -> dict[str, float]:
    found = sorted((worth, role) for series in group for role, worth in ledger.agreed.get(series, {}).items())
    return {role: worth for worth, role in found if role not in _NO_SIGN}


def _is_hinted(series: Series) -> bool:
    header = series.columns.get(series.result)
    return series.check in (*series.table.named_checks, *words.checks_in(header.title if header else ""))


def _is_for_wind(series: Series) -> bool:
    """A plain Δ/h against a limit of comfort."""
    limits = {round(span.value, 4) for line in series.lines if (span := line.held("limit"))}
    return series.result == "ratio_max" and bool(limits) and limits <= _SWAY_LIMITS


def _is_belied(ledger: Ledger, group: Sequence[Series]) -> bool:
    """Where nothing names the check, no column may be beyond explaining, and one ratio alone proves little."""
    first, agreed = group[0], _agreed(ledger, group)
    if _is_for_wind(first) and agreed.get("limit", 0) < PLAIN_SIGN:
        return True
    if relevance.is_named(first.table) or first.check not in STORY_CHECKS:
        return False
    if relevance.seems_unrelated(first.table) and "theta" not in agreed:
        return True
    follows = any(worth >= PLAIN_SIGN for role, worth in agreed.items() if role != "limit")
    is_plain = follows and (_is_hinted(first) or agreed.get("limit", PLAIN_SIGN) >= PLAIN_SIGN)
    # θ follows from four columns, which no other table does by chance.
    return not all(agreed.values()) or not (is_plain or "theta" in agreed)


def _signs(ledger: Ledger, group: Sequence[Series]) -> float:
    table, check, agreed = group[0].table, group[0].check, _agreed(ledger, group)
    named = PLAIN_SIGN if relevance.is_named(table) else HALF_SIGN if _is_hinted(group[0]) else 0
    follows = max((worth for role, worth in agreed.items() if role != "limit"), default=0)
    if check not in STORY_CHECKS:  # these have no limit, but formulas that nothing else follows by chance
        if follows and (named or check != "joint_gap"):
            return _ENOUGH
        return named + HALF_SIGN * all(slip.series not in group for slip in ledger.slips)
    # Under a title of irregularities, a column headed A1 or B2 with its verdict can hardly be anything else.
    header = group[0].columns.get(group[0].result)
    is_headed = check in ("torsion", "soft_story") and header and check in words.checks_in(header.title)
    is_named_twice = is_headed and words.names_a_check(table.titles[0]) and "verdict" in group[0].columns
    return named + follows + agreed.get("limit", 0) + HALF_SIGN * bool(is_named_twice)
