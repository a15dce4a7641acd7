"""One mistake is one finding: what merely follows from a mistake is filed under it."""

from collections.abc import Sequence
from dataclasses import replace

from postproc.assessment import CHECK_IDS
from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.roles import DRIFT_STAGES, STORY_CHECKS
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.hypotheses import MAJORITY
from postproc.auditing.verify.verdicts import exceeds_as_held, exceeds_in_truth

_RESULTS = (*DRIFT_STAGES, "drift_avg", "ratio_avg", "theta")
_WEIGHED = ("weight", "weight_sum", "shear", "theta")
# Another model of one building is stiffer or softer by less than this.
_MOST_APART = 2.5
_FEWEST_STORIES = 3
_ROUNDING = 0.02  # how far one factor may seem to vary down a rounded column


def _differences(slips: Sequence[Slip]) -> list[Slip]:
    return [slip for slip in slips if slip.fault.cause == "differs_from_export"]


def _revised_checks(slips: Sequence[Slip]) -> list[str]:
    """The checks that have a table whose drifts are all near the exported ones, and hardly any of them the same."""
    near: dict[Series, set[int | None]] = {}
    for slip in _differences(slips):
        ratio = float(slip.claimed or 0) / float(slip.recomputed) if slip.line and slip.recomputed else 0
        if slip.series and slip.line and slip.fault.subject in _RESULTS and 1 / _MOST_APART < ratio < _MOST_APART:
            near.setdefault(slip.series, set()).add(slip.line.level)
    revised = {
        one.check for one, levels in near.items() if len(levels) >= max(_FEWEST_STORIES, MAJORITY * len(one.lines))
    }
    return [check for check in STORY_CHECKS if check in revised]


def _refiled(slips: Sequence[Slip], which: Sequence[Slip], fault: Fault) -> list[Slip]:
    chosen = set(map(id, which))
    return [replace(slip, fault=fault) if id(slip) in chosen else slip for slip in slips]


def _one_input(slips: Sequence[Slip]) -> list[list[Slip]]:
    """Differences that several checks owe to one input: a story's height, or a row of a table that they share."""
    groups: dict[object, list[Slip]] = {}
    for slip in _differences(slips):
        if slip.series and not slip.fault.check:
            groups.setdefault("height" if slip.fault.subject == "height" else slip.series.table, []).append(slip)
    return [
        same
        for same in groups.values()
        if len({(one.story, one.check) for one in same}) > len({one.story for one in same})
    ]


def _one_result(slips: Sequence[Slip]) -> list[Slip]:
    """Differences in several checks' tables that come from the same few stories' drifts, copied wrongly once."""
    drifts = [
        slip for slip in _differences(slips) if slip.line and slip.fault.subject in _RESULTS and not slip.fault.check
    ]
    places: dict[tuple[str | None, str], set[tuple[object, ...]]] = {}
    for slip in drifts:
        places.setdefault((slip.check, slip.fault.subject), set()).add((slip.direction, slip.line and slip.line.level))
    first, *others = places.values() or [set()]
    return drifts if others and all(one == first for one in others) else []


def traced(found: Sequence[Slip]) -> list[Slip]:
    slips = list(found)
    if root := next((slip.fault for slip in slips if slip.fault.cause == "live_load_unreduced"), None):
        heavier = [slip for slip in _differences(slips) if float(slip.claimed or 0) > float(slip.recomputed or 0)]
        slips = _refiled(slips, [slip for slip in heavier if slip.fault.subject in _WEIGHED], root)
    if checks := _revised_checks(slips):
        # The other model's weights, shears and periods differ too.
        periods = [slip for slip in slips if slip.fault[:2] == ("parameter_differs", "period")]
        first = [slip for slip in _differences(slips) if slip.check == checks[0] and slip.fault.subject in _RESULTS]
        ratios = [float(slip.claimed or 0) / float(slip.recomputed or 1) for slip in first]
        # One factor on every story is another load, and not another model.
        is_scaled = max(ratios) < (1 + _ROUNDING) * min(ratios)
        fault = first[0].fault if is_scaled else Fault("other_revision")
        slips = _refiled(slips, [*_differences(slips), *periods], fault._replace(check=checks[0]))
    for same in [copied] if (copied := _one_result(slips)) else _one_input(slips):
        earliest = min(same, key=lambda slip: CHECK_IDS.index(slip.check or ""))
        slips = _refiled(slips, same, earliest.fault._replace(check=earliest.check))
    wrong = {slip.cell for slip in slips if slip.fault.severity == "error"}
    slips = [slip for slip in slips if slip.fault.cause != "case_slightly_worse" or slip.cell not in wrong]
    return [_with_final_value(slip) for slip in slips]


def _with_final_value(slip: Slip) -> Slip:
    """A cell that two mistakes touch has one right value: that with both corrected."""
    line = slip.line
    if line is None or slip.recomputed is None or not isinstance(slip.claimed, float):
        return slip
    for role, figure in line.figures.items():
        if figure.cell is slip.cell and role in line.truth and figure.span.value / figure.factor == slip.claimed:
            return replace(slip, recomputed=line.truth[role].value / figure.factor)
    return slip


def as_questions(slips: Sequence[Slip], has_exports: bool) -> list[Slip]:
    """A report prints results without their working, so a value that does not follow may have a reason unseen.

    It stays an error where the exports show that it hides an excess.
    """

    def is_question(slip: Slip) -> bool:
        series, line = slip.series, slip.line
        hides = series and line and exceeds_in_truth(series, line) and not exceeds_as_held(series, line)
        return slip.fault.cause in ("unexplained", "tables_disagree") and not (has_exports and hides)

    return [replace(slip, fault=slip.fault._replace(asked=True)) if is_question(slip) else slip for slip in slips]
