"""Gives a table's columns their possible meanings, by their headers and by the kind of thing they hold."""

from itertools import combinations, pairwise

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.blocks import Block
from postproc.auditing.understand.relevance import drop_misfits
from postproc.auditing.understand.roles import (
    DIMENSIONS,
    DRIFT_STAGES,
    LARGEST_RATIO,
    LARGEST_THETA,
    PARAMETERS,
    RESULTS,
)
from postproc.auditing.understand.tables import Column, Table, table_of
from postproc.core.units import Dimension, unit_factor

WIDEST = 100  # columns; a wider table is left as not understood
_LARGEST_LIMIT = 0.1  # a smaller number under "κ" is the limit with κ in it
_LEAST_AMPLIFICATION, _MOST_AMPLIFICATION = 2, 9  # R/I in Table 4.1, with room for rounding
_SAME_FACTOR = 1.05  # how far one factor may seem to vary down two rounded columns
_MOST_REPEATS = 6  # a story's row comes again for each direction and case
_LEAST_RISE = 0.15  # of the lowest level: heights that differ by less are those of unequal stories
_TWO_STORIES = 1.7  # the second floor's level over the first's, at least
_GROWS, _STARTS_EQUAL = 1.5, 1.3  # a running sum over its parts: highest over lowest, and on the lowest story
_RESULTS = {"drift", "theta", "eta_b", "eta_k", "limit", "verdict"}
_DISPLACEMENT_OF = {"drift_max": "u_max", "drift_min": "u_min", "drift_avg": "u_avg"}


def read_table(block: Block, sheet: Sheet, others: set[Cell]) -> Table:
    table = table_of(block, sheet, others)
    if len(table.columns) > WIDEST:
        return table
    for column in table.columns:
        _name(column, averaged=False)
    for column in table.having("theta") if table.having("dead") else ():
        column.means(*column.meanings[-1:])  # Qi beside Gi is the live load
    if table.having("theta", *RESULTS["soft_story"]) and not table.having("eta_b", "drift", "effective_ratio"):
        for column in table.columns:
            is_taken = any(other.goes_with(column) for other in table.having("drift_avg", "ratio_avg"))
            _name(column, averaged=not is_taken or column.role == "drift_avg")
    drop_misfits(table)
    _settle_labels(table)
    _settle_story(table)
    _settle_by_content(table)
    _settle_last_stage(table)
    _settle_twins(table)
    return table


def _name(column: Column, averaged: bool) -> None:
    """Reads the lowest header alone, then with those above it."""
    parts = [words.split_unit(text)[0] for text in column.header]
    joins = [" ".join(parts[start:]) for start in range(len(parts))]
    attempts = [words.meanings(text, averaged=averaged) for text in reversed(joins)]
    found = next(filter(None, attempts), ()) or (words.meanings(joins[-1], weak=True) if joins else ())
    dimension = next((one for one in Dimension if column.unit and unit_factor(column.unit, one)), None)
    if dimension is Dimension.LENGTH or words.part_of_one(column.unit):
        fitting = tuple(role for role in found if DIMENSIONS.get(role) is dimension)
        found = fitting or found
    column.means(*found)


def _settle_labels(table: Table) -> None:
    """Columns of words are known by what they hold."""
    for column in table.columns:
        if column.is_numeric or column.role == "story":
            continue
        found = words.features(column.title)
        texts = [text for text in column.texts if words.verdict_in(text) != "none"]
        if not texts:
            column.means(*(column.meanings or ("other",)))
        elif _holds_directions(column, texts):
            column.means("direction")
        elif sum(words.verdict_in(text) is not None for text in texts) * 2 > len(texts):
            column.means("verdict")
        elif "element" in found:
            column.means("element")
        elif (
            column.role == "direction"
            or (all(map(words.direction_in, texts)) and "remark" not in found)
            or ("case" in found and "kind" not in found)
        ):
            column.means("case")
        elif "verdict" in found or column.role in ("eta_b", "eta_k"):
            column.means("verdict")
        elif column.role in (None, "other", "serial"):
            column.means(*(("other",) if column.role or "remark" in found else ()))


def _holds_directions(column: Column, texts: list[str]) -> bool:
    found = words.features(column.title)
    may_be_crosses = column.role != "direction" and "verdict" in found and "case" not in found  # an X for "fails"
    wanted = {"item_direction"} if may_be_crosses else {"item_direction", "bare_direction"}
    return all(words.features(text) & wanted for text in texts)


def _settle_story(table: Table) -> None:
    for column in table.having("story"):
        if len(set(column.texts)) == 1 and column.header[-1:] == ["I"]:
            column.means("I")
    stories = sorted(table.having("story"), key=lambda column: column.is_numeric)
    for column in stories[1:]:
        column.means("serial")
    if stories:
        return
    free = [c for c in table.columns[:3] if c.role is None and "supporting" not in words.features(c.title)]
    named = [column for column in free if not column.is_numeric and len(set(column.texts)) > 1]
    counted = [c for c in free if c is table.columns[0] and all(n.is_integer() and n < 200 for n in c.numbers)]
    levelled = [column for column in table.columns[:1] if column.role == "elevation"]
    for column in (named or table.having("serial") or counted or levelled)[:1]:
        column.means("story", found_by="content")


def _settle_by_content(table: Table) -> None:
    for column in table.columns:
        if column.role in ("weight_sum", "shear") and column.numbers and not any(column.numbers):
            column.means("other")  # an export's P under a lateral case, or its shear across the load
        elif column.role == "height" and _climbs(column.numbers):
            column.means("elevation")
        elif column.role == "kappa" and column.typical < _LARGEST_LIMIT:
            column.means("limit")
        elif (
            column.role == "amplification"
            and column.typical < _LEAST_AMPLIFICATION
            and "effective" not in words.features(column.title)
        ):
            column.means("scale")
        elif column.role == "live" and column.typical < LARGEST_THETA and not column.unit and not table.having("dead"):
            column.means("theta")  # a Q stands in for the θ that a keyboard lacks
        elif column.role in ("eta_above", "eta_below") and column.typical < LARGEST_RATIO:
            column.means("other")  # the neighbour's own drift ratio
        elif column.role == "lambda" and column.typical < LARGEST_RATIO:
            column.means("drift")
        elif column.role == "lambda" and column.is_constant:
            column.means("lambda")
        elif column.is_constant and column.header and column.header[-1] == "D":
            column.means("D")
        elif column.meanings == ("eta_b", "eta_k") and (
            "soft_story" in (words.checks_in(column.title) or table.named_checks[:1])
            or min(column.numbers, default=1) < 1
        ):
            column.means("eta_k", "eta_b")
    for column in (
        table.having("drift_max", "drift_min") if "joint" in words.features(" ".join(table.titles[:1])) else ()
    ):
        column.means("gap" if column.header[-1].lower().startswith(("d", "min")) else "other")
    is_element = (
        bool(table.having("be", "re", "element", "least_force", "aie")) or "element_force" in table.named_checks
    )
    for column in table.having("force", "element_force"):
        column.means(*(("element_force",) if is_element else ("force", "shear")))
    for column in table.having("limit") if is_element else ():
        column.means("least_force")


def _settle_last_stage(table: Table) -> None:
    """A second column that is only called a drift, to the right of one of λ, has been multiplied by it."""
    stages = table.having(*DRIFT_STAGES)
    if len(stages) < 2 or table.having("drift"):
        return
    last = stages[-1]
    is_vague = not words.features(last.title) & {"over", "big_delta", "small_delta"} and "drift" in last.meanings
    if is_vague and any(stages[0].position < column.position < last.position for column in table.having("lambda")):
        last.means("drift", *(role for role in last.meanings if role != "drift"))


def _climbs(numbers: list[float]) -> bool:
    """Whether these are heights above the base, and not those of the stories."""
    levels = sorted(set(numbers) - {0})
    steps = [upper - lower for lower, upper in pairwise(levels)]
    if not steps or len(levels) * _MOST_REPEATS < len(numbers):
        return False
    is_rising = min(steps) > _LEAST_RISE * levels[0] and levels[-1] >= _TWO_STORIES * levels[0]
    # Of two or three heights, one is the typical story's and comes more often than the rest.
    comes_evenly = all(numbers.count(level) == numbers.count(levels[0]) for level in levels)
    return is_rising and (len(levels) > 3 or comes_evenly)


def _settle_twins(table: Table) -> None:
    """Two columns with one meaning, for one direction and case, are two things."""
    for first, second in combinations(table.columns, 2):
        if first.role != second.role or not first.goes_with(second):
            continue
        between = [c.role for c in table.columns if first.position < c.position < second.position]
        if first.role in ("theta", "eta_b", "eta_k", "drift", "effective_ratio") and second.is_constant:
            second.means("limit")
        elif first.role == "element_force":
            is_final = "design" in words.features(first.title) and "design" not in words.features(second.title)
            (second if is_final else first).means("formula_force")
        elif first.role == "force" and first.header != second.header:
            second.means("other")
        elif first.role == "amplification":
            min(first, second, key=lambda column: column.typical).means("scale")
        elif first.role == "drift_max" and _is_multiple(second, first):
            second.means("effective")  # in capitals, δ is written as Δ
        elif not _RESULTS.isdisjoint(between):
            continue  # each belongs to a check of its own
        elif (shift := _DISPLACEMENT_OF.get(first.role or "")) in first.meanings and _accumulates(first, second):
            first.means(shift or "")
        elif shift in second.meanings and _accumulates(second, first):
            second.means(shift or "")
        elif first.role in DRIFT_STAGES and all(role in (*DRIFT_STAGES, *PARAMETERS, "height") for role in between):
            second.means(*(role for role in second.meanings[1:] if role in DRIFT_STAGES), *second.meanings)


def _ratios(column: Column, other: Column) -> list[float]:
    pairs = zip(column.cells, other.cells, strict=True)
    return [abs(a.number / b.number) for a, b in pairs if a and b and a.number and b.number]


def _is_multiple(column: Column, other: Column) -> bool:
    """Whether one column is another times something like R/I."""
    ratios = _ratios(column, other)
    if len(ratios) < 3 or column.unit != other.unit:
        return False
    return min(ratios) >= _LEAST_AMPLIFICATION and max(ratios) < min(_SAME_FACTOR * min(ratios), _MOST_AMPLIFICATION)


def _accumulates(total: Column, part: Column) -> bool:
    """Whether one column is like another's running sum: equal on the lowest story, and far above it higher up."""
    ratios = _ratios(total, part)
    return (
        bool(ratios) and max(ratios) > _GROWS * min(ratios) and (total.unit != part.unit or min(ratios) < _STARTS_EQUAL)
    )
