"""Parts the tables of a model with several towers. A tower's tables also hold the stories that it stands on."""

from collections import Counter

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import fold, listing, squeeze
from postproc.core.units import Dimension
from postproc.importers.layouts import EXTRA_KINDS
from postproc.importers.table import Table
from postproc.normalisers.source import Source
from postproc.normalisers.stories import ELEVATION_TOLERANCE

_Key = tuple[str, str]  # a tower, and a story or base of it


@frozen
class Tower:
    name: str
    source: Source
    # The stories that other towers list too.
    shared: frozenset[str]


def find_towers(source: Source) -> list[Tower]:
    """None for a model of one tower."""
    rows = source["stories"]
    listed = list(dict.fromkeys(zip(rows.texts("tower"), rows.texts("story"), strict=True)))
    towers = list(dict.fromkeys(tower for tower, _ in listed if tower))
    named = {name for table in source.tables for name in table.labels("tower")[1] if name}
    if len(towers) < 2:
        if len(named) > 1 and not towers:
            raise InputError(Message("error.towers_unlisted", towers=listing(sorted(named))), source.tables[0].origin())
        return []
    bases = _bases(source, towers)
    stacks = _stacks(source, listed, bases)
    uses = Counter(key for stack in stacks.values() for key in stack[1:])
    known = [*listed, *((tower, name) for tower, (name, _) in bases.items())]
    owners = {id(table): _owners(table, known) for table in source.tables if "story" in table}
    found = []
    for tower, stack in stacks.items():
        repeated = Counter(story for _, story in stack)
        # A shared story has one name in all its towers, so it is the tower's own story that gives way.
        names = {key: "-".join(key) if repeated[key[1]] > 1 and uses[key] == 1 else key[1] for key in stack}
        tables = [_part(table, owners.get(id(table)), names, stack[0][0]) for table in source.tables]
        found.append(Tower(tower, source.narrowed(tables), frozenset(names[key] for key in stack if uses[key] > 1)))
    return found


def _bases(source: Source, towers: list[str]) -> dict[str, tuple[str, float]]:
    """Each tower's base: its name and elevation."""
    rows = source["base"]
    stated = zip(rows.texts("name"), rows.required("elevation", Dimension.LENGTH).tolist(), strict=True)
    bases = dict(zip(rows.texts("tower"), stated, strict=True))
    if not set(towers) <= set(bases):
        raise InputError(Message("error.tower_bases_missing", towers=listing(towers)), source["stories"].origin())
    return {tower: bases[tower] for tower in towers}


def _stacks(source: Source, listed: list[_Key], bases: dict[str, tuple[str, float]]) -> dict[str, list[_Key]]:
    """From the base upwards. A tower whose base is at a floor of another one stands on that floor."""
    rows = source["stories"]
    keys = zip(rows.texts("tower"), rows.texts("story"), strict=True)
    heights = dict(zip(keys, np.nan_to_num(rows.numbers("height", Dimension.LENGTH)).tolist(), strict=True))
    stacks: dict[str, list[_Key]] = {}
    elevations: dict[_Key, float] = {}
    for tower in sorted(bases, key=lambda name: bases[name][1]):
        base, z = bases[tower]
        host = next((key for key, level in elevations.items() if abs(level - z) <= ELEVATION_TOLERANCE), None)
        stack = stacks[host[0]][: stacks[host[0]].index(host) + 1] if host else [(tower, base)]
        for key in reversed([key for key in listed if key[0] == tower and key[1] != base]):
            elevations[key] = z = z + heights[key]
            stack.append(key)
        stacks[tower] = stack
    # A podium that is a tower of its own is checked with those that stand on it.
    return {
        tower: stack for tower, stack in stacks.items() if not any(stack[-1] in other[:-1] for other in stacks.values())
    }


def _owners(table: Table, known: list[_Key]) -> list[_Key]:
    """Each row's tower and story. Without a tower column the story's name must tell, or carry the tower's."""
    found: dict[_Key, _Key] = {}
    pairs = list(zip(table.texts("tower"), table.texts("story"), strict=True))
    for tower, story in dict.fromkeys(pairs):
        options = [key for key in known if tower in ("", key[0])]
        matches = [key for key in options if fold(key[1]) == fold(story)]
        matches = matches or [key for key in options if squeeze("".join(key)) == squeeze(story)]
        if len(matches) != 1 and table.layout.kind in EXTRA_KINDS:
            matches = [("", story)]  # in no tower
        if len(matches) != 1:
            reason = Message("error.tower_unknown", story=story, table=table.title)
            if tower:
                reason = Message("error.unknown_story", story=story, stories=listing(key[1] for key in options))
            raise InputError(reason, table.origin(pairs.index((tower, story))))
        found[tower, story] = matches[0]
    return [found[pair] for pair in pairs]


def _part(table: Table, owners: list[_Key] | None, names: dict[_Key, str], grounded: str) -> Table:
    if table.layout.kind == "base":
        return table.only(np.array([tower == grounded for tower in table.texts("tower")], np.bool_))
    if owners is None:
        return table
    if table.layout.kind == "stories":
        # Top down through the whole stack, as one tower's table would run.
        order = [owners.index(key) for key in reversed(names) if key in owners]
        return table.reordered(np.array(order, np.intp)).with_texts("story", [names[owners[row]] for row in order])
    kept = np.array([key in names for key in owners], np.bool_)
    return table.only(kept).with_texts("story", [names[key] for key in owners if key in names])
