"""The gravity load patterns, and which of them each mass source holds."""

import math
from collections import defaultdict
from collections.abc import Mapping

from postproc.core.text import squeeze
from postproc.core.tracing import exported
from postproc.model import Case, LoadPattern, MassSource, PatternKind
from postproc.normalisers.definitions import case_patterns, filled_down
from postproc.normalisers.source import Source, is_yes

_KINDS: dict[str, PatternKind] = {
    "dead": "dead",
    "superdead": "dead",
    "live": "live",
    "reduciblelive": "live",
    "reducelive": "live",
    "rooflive": "live",
    "snow": "snow",
}
_NO_LOAD = 1e-3  # kN


def load_patterns(source: Source, cases: Mapping[str, Case]) -> tuple[LoadPattern, ...]:
    """Without those that the base reactions show to be empty, as the program's unused Live often is."""
    rows, assigned = source["load_patterns"], case_patterns(source)
    reactions = {name: case.vertical_reaction for name, case in cases.items() if not case.combination}
    empty = {
        next(iter(patterns))
        for name, reaction in reactions.items()
        if reaction is not None and reaction < _NO_LOAD and len(patterns := assigned.get(name, {name: 1})) == 1
    }
    listed = zip(rows.texts("pattern"), rows.texts("type"), rows.optional("self_weight").tolist(), strict=True)
    found = {
        name: LoadPattern(name, _KINDS.get(squeeze(kind), "other"), None if math.isnan(weight) else weight)
        for name, kind, weight in listed
        if name not in empty
    }
    return tuple(found.values())


def mass_sources(source: Source) -> tuple[MassSource, ...]:
    rows = source["mass_definitions"] or source["mass_sources"]
    if "self_mass" not in rows:
        return ()
    names, factors = filled_down(rows, "source"), rows.required("factor", among=rows.where("pattern", bool))
    flags = {column: rows.where(column, is_yes) for column in ("default", "self_mass", "added_mass", "loads")}
    # Within a table a pattern that is listed twice counts twice. A second table says the same again.
    patterns: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    for index, (name, table, pattern) in enumerate(
        zip(names, rows.table_numbers().tolist(), rows.texts("pattern"), strict=True)
    ):
        held = patterns[name, table]
        if pattern:
            held[pattern] = exported(float(held.get(pattern, 0) + factors[index]), rows.origin(index))
    cases = source["modal_definitions"] or source["case_definitions"]
    users = list(zip(cases.texts("name"), cases.texts("source"), strict=True))
    return tuple(
        MassSource(
            name,
            bool(flags["default"][first := names.index(name)]) or len(set(names)) == 1,
            bool(flags["self_mass"][first]),
            bool(flags["added_mass"][first]),
            held if flags["loads"][first] else {},
            tuple(case for case, used in users if used == name),
        )
        for name, held in {name: held for (name, _), held in patterns.items()}.items()
    )
