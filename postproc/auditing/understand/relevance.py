"""Whether a table can be a story check at all: by its rows, by its units and by the size of its numbers."""

import re
from collections.abc import Collection

from postproc.auditing.understand import vocabulary as words
from postproc.auditing.understand.roles import AREAS, DIMENSIONS, DRIFT_STAGES, RESULTS
from postproc.auditing.understand.tables import Column, Table
from postproc.codes import EDITIONS
from postproc.core.text import squeeze
from postproc.core.units import LENGTHS, Dimension, is_unit, unit_factor

STORY_HEIGHTS = (1.5, 15)  # m
# What a column's middle value may be. These leave room for any mistake, and none for another quantity.
_PLAUSIBLE = {"theta": (0, 50), "eta_b": (0.5, 30), "eta_k": (0.05, 30), "eta_above": (0, 30), "eta_below": (0, 30)}
_STORY_NAME = re.compile(r"\b(?:kat|story|floor|level|lvl|piso|nivel|kot)|^[+\-±]? ?\d+(?: \d+)?$|^(?:l|n ?\+?|f) ?\d+")
_NEAREST_TITLES = 2
_DRIFT_LIMITS = {limit for edition in EDITIONS.values() for limit in edition.story_limits.drift.values()}


def drop_misfits(table: Table) -> None:
    """Takes from each column the meanings that its unit or its size rules out."""
    for column in table.columns:
        if column.is_numeric and column.meanings and column.found_by != "mapping":
            fitting = [role for role in column.meanings if _fits(column, role)]
            if fitting != list(column.meanings):
                column.means(*(fitting or ["other"] * is_unit(column.unit)), found_by=column.found_by)


def _is_of_members(column: Column) -> bool:
    """Its unit is an area or a moment."""
    known = (Dimension.LENGTH, Dimension.FORCE, Dimension.MASS, Dimension.ACCELERATION)
    return is_unit(column.unit) and not any(unit_factor(column.unit, dimension) for dimension in known)


def _fits(column: Column, role: str) -> bool:
    if _is_of_members(column) and role not in ("other", "story"):
        return role in AREAS
    is_force = any(unit_factor(column.unit, one) for one in (Dimension.FORCE, Dimension.MASS))
    is_length = unit_factor(column.unit, Dimension.LENGTH)
    if role in _PLAUSIBLE:
        low, high = _PLAUSIBLE[role]
        return not is_force and not is_length and (not column.typical or low < column.typical < high)
    if role == "height":
        # "m" is often left above millimetres, but no unit above a number that is too small for it.
        units = [factor for factor in LENGTHS.values() if factor <= (is_length or 1)]
        return not is_force and any(
            STORY_HEIGHTS[0] <= column.typical * unit <= 10 * STORY_HEIGHTS[1] for unit in units
        )
    if DIMENSIONS.get(role) is Dimension.LENGTH and all(cell.is_fraction for cell in column.spans):
        return False
    if role in DRIFT_STAGES or DIMENSIONS.get(role) is Dimension.LENGTH:
        return not is_force
    return not is_length or DIMENSIONS.get(role) not in (Dimension.FORCE, Dimension.MASS)


def _titles(table: Table) -> list[str]:
    return [*table.titles[:-1][:_NEAREST_TITLES], table.titles[-1]]


def is_named(table: Table) -> bool:
    """Whether its headers or its titles plainly name a seismic check."""
    return any(map(words.names_a_check, (*_titles(table), *(column.title for column in table.columns))))


def _is_of_wind(table: Table) -> bool:
    cases = [text for column in table.having("case")[:1] for text in column.texts]
    return any(
        texts and all("wind_case" in words.features(one) for one in texts) for texts in (cases, table.titles[:1])
    )


def is_about_other_things(table: Table) -> bool:
    """Members, quantities, wind and the like."""
    texts = [*(_titles(table)[:1]), *(column.title for column in table.columns)]
    is_plain = any(words.names_a_check(column.title) for column in table.having("drift", "theta", "eta_b", "eta_k"))
    if any("other_subject" in words.features(text) for text in texts) and not is_plain:
        return True
    if _is_of_wind(table) and not is_plain:
        return True
    if not is_named(table) and any(map(_is_of_members, table.columns)):
        return True
    return not is_named(table) and any(
        words.features(text) & {"member", "other_unit", "other_subject"} for text in (*texts, table.titles[-1])
    )


def seems_unrelated(table: Table) -> bool:
    """Its title or its rows speak of members or works, and neither a word nor a limit speaks of a story check."""
    limits = {number for column in table.having("limit", "least_force") for number in column.numbers}
    if is_named(table) or table.named_checks or table.having("aie", "be", "re") or limits & _DRIFT_LIMITS:
        return False
    has_other_title = bool(words.features(_titles(table)[0]) & {"of_members", "of_works"})
    return has_other_title or any("names_rows" in words.features(column.title) for column in table.columns[:2])


def lists_stories(table: Table, known: Collection[str]) -> bool:
    """`known` are the story names of the exports and of the tables that have a story header."""
    for column in table.having("story")[:1]:
        if column.found_by != "content":
            return True
        if "member" in words.features(column.title):
            return False
        like = [
            squeeze(text) in known or bool(words.story_kind(text) or _STORY_NAME.search(words.plain(text)))
            for text in column.texts
        ]
        return sum(like) * 2 > len(like) or is_named(table)
    return bool(table.having(*RESULTS["element_force"]))
