"""The story table: results of any other program, or typed by hand, one row per story, direction and case."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, squeeze
from postproc.core.tracing import exported, origin_of
from postproc.core.units import Dimension, G
from postproc.importers.layouts import STORY_TABLE
from postproc.model import (
    DIRECTIONS,
    Case,
    Direction,
    Floats,
    Ints,
    Kind,
    Profile,
    Response,
    Story,
    StoryModel,
    holds_any,
)
from postproc.normalisers.fields import ROUNDING, Bound, Field, agree, gather
from postproc.normalisers.names import is_base_name, natural_key, order_by_name, skipped_number, story_numbers
from postproc.normalisers.results import Draft, Drifts
from postproc.normalisers.source import Flags, Rows, Source, numbered
from postproc.normalisers.stories import ELEVATION_TOLERANCE, refuse_too_many

_RESULTS = dict.fromkeys(("u_max", "u_min", "drift_max", "drift_avg"), Dimension.LENGTH) | {"shear": Dimension.FORCE}
_BRANCHES = ("equivalent", "modal", "history")
_KINDS = {
    "": Kind.UNKNOWN,
    **dict.fromkeys(("static", "statik", "equivalent", "esdeger"), Kind.STATIC),
    **dict.fromkeys(("spectrum", "spektrum", "modal"), Kind.SPECTRUM),
}
_DIRECTIONS = {
    f"{letter}{suffix}": index
    for index, letter in enumerate("xy")
    for suffix in ("", letter, "yonu", "dogrultusu", "dir", "direction")
}


def read_story_table(source: Source) -> StoryModel:
    rows = source["story_table"]
    if not rows:
        return StoryModel(STORY_TABLE)
    stories = _stories(rows)
    places = rows.indices("story", numbered([story.name for story in stories]))
    directions = rows.coded("direction", lambda text: _DIRECTIONS.get(squeeze(text), -1))
    has_results = _filled(rows, list(_RESULTS)) & (places >= 0)
    has_accelerations = _filled(rows, [f"a_{branch}" for branch in _BRANCHES]) & (places >= 0)
    if (unplaced := (has_results | has_accelerations) & (directions < 0)).any():
        raise InputError(Message("error.row_direction"), rows.origin(int(unplaced.argmax())))
    # A case that is named and left blank is a gap, not a case less.
    has_results |= has_results.any() & rows.where("case", bool) & ~has_accelerations & (places >= 0)
    responses = _responses(source, places, np.where(has_results, directions, -1), len(stories))
    cases = {response.case: Case(response.case, response.kind, load="seismic") for response in responses}
    accelerations: dict[tuple[Direction, str], Profile] = {}
    for branch in _BRANCHES:
        values = rows.numbers(f"a_{branch}", Dimension.ACCELERATION)
        # Several cases may each give a story's acceleration; the largest stands.
        lanes, bounds = np.where(np.isnan(values), -1, directions), np.full(len(rows), Bound.INSTANT, np.intp)
        field = gather(rows, f"a_{branch}", values, places, len(stories), lanes=lanes, height=2, bounds=bounds)
        accelerations |= {(DIRECTIONS[lane], branch): field.profile(lane) for lane in field.lanes}
    return StoryModel(STORY_TABLE, stories, responses=responses, cases=cases, accelerations=accelerations)


def _filled(rows: Rows, columns: list[str]) -> Flags:
    return np.asarray(np.any([rows.where(column, bool) for column in columns], axis=0))


def _stories(rows: Rows) -> tuple[Story, ...]:
    heights = rows.numbers("height", Dimension.LENGTH)
    has_height = {name for name, height in zip(rows.texts("story"), heights.tolist(), strict=True) if abs(height) > 0}
    names = [name for name in rows.distinct("story") if name in has_height or not is_base_name(name)]
    refuse_too_many(len(names), rows.origin())
    places = rows.indices("story", numbered(names))

    def per_story(column: str, values: Floats, optional: bool = True) -> dict[str, float]:
        """A story's value may stand in any of its rows. A column with no value at all counts as absent."""
        field = gather(rows, column, values, places, len(names))
        blank = np.isnan(field.values[0])
        if optional and not (rows.where(column, bool) & (places >= 0)).any():
            return {}
        if blank.any():
            raise rows.blank_cell(column, int(field.index[0, blank.argmax()]))
        return {name: exported(float(field.values[0, n]), field.origin(0, n)) for n, name in enumerate(names)}

    height = per_story("height", heights, optional=False)
    mass = per_story("mass", rows.numbers("mass", Dimension.MASS))
    from_weight = per_story("weight", rows.numbers("weight", Dimension.FORCE) / G)
    for name in mass.keys() & from_weight.keys():
        if not agree(mass[name], from_weight[name]):
            raise InputError(Message("error.weight_and_mass", story=name), origin_of(mass[name]))
    elevation = per_story("elevation", rows.numbers("elevation", Dimension.LENGTH))
    order = _order(rows, names, per_story("level", rows.numbers("level")), elevation)
    for lower, upper in pairwise(order if elevation else []):
        if abs(elevation[upper] - elevation[lower] - height[upper]) > ELEVATION_TOLERANCE:
            raise InputError(Message("error.elevations_differ", story=upper), origin_of(elevation[upper]))
    return tuple(
        Story(level, name, height[name], (from_weight or mass).get(name), elevation.get(name))
        for level, name in enumerate(order, 1)
    )


def _order(rows: Rows, names: list[str], levels: dict[str, float], elevations: dict[str, float]) -> list[str]:
    if levels:
        order = sorted(names, key=levels.__getitem__)
        for lower, upper in pairwise(order):
            if levels[lower] == levels[upper]:
                message = Message("error.level_shared", first=lower, second=upper)
                raise InputError(message, origin_of(levels[upper]))
        counted = [round(level) for level in levels.values()]
    elif elevations:
        return sorted(names, key=elevations.__getitem__)
    else:
        order = names if len(names) < 2 else order_by_name(names) or []
        if names and not order:
            raise InputError(Message("error.typed_order"), rows.origin())
        counted = list((story_numbers(names) or {}).values())
    if (skipped := skipped_number(counted)) is not None:
        raise InputError(Message("error.level_lost", level=skipped), rows.origin())
    return order


def _responses(source: Source, places: Ints, directions: Ints, stories: int) -> tuple[Response, ...]:
    rows = source["story_table"]
    keys = _keys(rows, directions)
    runs = sorted({key for key in keys if key}, key=lambda key: (natural_key(key[0]), key[1], key[2].value))
    lane_of = {key: lane for lane, key in enumerate(runs)}
    lanes = np.array([lane_of[key] if key else -1 for key in keys], np.intp)
    fields = {
        column: gather(rows, column, rows.numbers(column, dimension), places, stories, lanes=lanes, height=len(runs))
        for column, dimension in _RESULTS.items()
    }
    responses = []
    for lane, (case, direction, kind) in enumerate(runs):
        static = kind is Kind.STATIC or (kind is Kind.UNKNOWN and source.project.building.method == "equivalent")
        edges = [fields[column].profile(lane) for column in ("u_max", "u_min")]
        draft = Draft(_drifts(fields, lane, static), shear=fields["shear"].profile(lane))
        draft.displacement = tuple(
            None if upper is None else max(upper, lower or 0.0) for upper, lower in zip(*edges, strict=True)
        )
        if response := draft.response(case, "", direction, kind, stories):
            responses.append(replace(response, declared=True))
    return tuple(responses)


def _keys(rows: Rows, directions: Ints) -> list[tuple[str, Direction, Kind] | None]:
    """Each row's case, direction and kind. A case's kind may stand in any of its rows."""
    for text in rows.distinct("kind"):
        if fold(text) not in _KINDS:
            raise InputError(Message("error.row_kind", kind=text), rows.first("kind", text))
    cases, kinds = rows.texts("case"), [_KINDS[fold(text)] for text in rows.texts("kind")]
    if not any(cases) and {Kind.STATIC, Kind.SPECTRUM} <= set(kinds):
        cases = [kind.value for kind in kinds]
    stated: dict[str, Kind] = {}
    for index, (case, kind) in enumerate(zip(cases, kinds, strict=True)):
        if kind is not Kind.UNKNOWN and stated.setdefault(case, kind) is not kind:
            raise InputError(Message("error.case_types_differ", case=case), rows.origin(index))
    return [
        (case, DIRECTIONS[direction], stated.get(case, Kind.UNKNOWN)) if direction >= 0 else None
        for case, direction in zip(cases, directions.tolist(), strict=True)
    ]


def _drifts(fields: dict[str, Field], lane: int, static: bool) -> Drifts:
    largest, average = fields["drift_max"].profile(lane), fields["drift_avg"].profile(lane)
    for peak, mean in zip(largest, average, strict=True):
        if peak is not None and mean is not None and mean > peak * (1 + ROUNDING):
            raise InputError(Message("error.average_above_largest"), origin_of(mean))
    drifts = Drifts(largest, average)
    edges = [fields[column] for column in ("u_max", "u_min") if not np.isnan(fields[column].values[lane]).all()]
    # Peaks' differences are of no use beside a true Δmax, and would only cast doubt on it.
    lacking = [
        peak is None or (static and mean is None and len(edges) == 2)
        for peak, mean in zip(largest, average, strict=True)
    ]
    if edges and any(lacking):
        moves = np.array([edge.values[lane] for edge in edges])
        lines = np.diff(moves if static else np.abs(moves), prepend=0.0)

        def profile(values: Floats) -> Profile:
            return tuple(
                exported(abs(value), edges[0].origin(lane, n)) if lacking[n] and not np.isnan(value) else None
                for n, value in enumerate(values.tolist())
            )

        levels = frozenset(level for level, lacks in enumerate(lacking, 1) if lacks)
        one_edge = len(edges) == 1
        drifts.add(
            Drifts(
                profile(np.abs(lines).max(axis=0)),
                () if one_edge else profile(lines.mean(axis=0)),
                differenced=levels if one_edge or not static else frozenset(),
                partial=levels if one_edge else frozenset(),
            )
        )
    given = drifts.largest if holds_any(drifts.largest) else drifts.average
    if holds_any(given) or all(np.isnan(field.values[lane]).all() for field in fields.values()):
        drifts.gaps = {n + 1: fields["drift_max"].origin(lane, n) for n, value in enumerate(given) if value is None}
    return drifts
