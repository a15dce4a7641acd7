"""Story results from the joint tables, where the story tables lack them. A label names one column line."""

import re
from collections.abc import Collection

import numpy as np

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.units import Dimension
from postproc.model import (
    DIRECTIONS,
    ColumnDrift,
    Direction,
    Floats,
    Ints,
    Kind,
    ModalCases,
    across,
    holds_any,
    value_at,
)
from postproc.normalisers.etabs.masses import joint_masses
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.fields import Field
from postproc.normalisers.gravity import without_gravity
from postproc.normalisers.lines import (
    Lines,
    differences,
    exported_lines,
    floor_middles,
    floor_peaks,
    held_still,
    in_any,
    story_drifts,
)
from postproc.normalisers.names import natural_key
from postproc.normalisers.results import Drifts, Results
from postproc.normalisers.runs import DEMANDS, Runs
from postproc.normalisers.shapes import FREEDOMS, JointModel, read_shapes
from postproc.normalisers.source import Rows, Source, numbered

_BETWEEN_FLOORS = re.compile(r"\d+-\d+|~.*")  # ETABS labels a joint beneath a floor 12-1, and a mesh joint ~12
_FEW_JOINTS = 8
# How far a floor may reach beyond its column lines: as a share of its width, or of its displacement.
_OVERHANG, _SLIGHT_TWIST = 0.2, 0.01
# A joint beyond the diaphragms' Δmax is on none of them. One a little beyond the story's may be a balcony's tip.
_BEYOND_DIAPHRAGMS, _BEYOND_STORY = 1.02, 1.15
_ROUNDED = 1e-4  # m


@frozen(eq=False)
class _Joints:
    """The joints of one table, in order of level and label. Each joint of level 1 has one beneath it."""

    labels: dict[str, int]
    keys: Ints
    places: Ints
    level: Ints
    floor: Ints  # the level, or -1 between floors
    beneath: Ints
    names: list[str]
    has_base: bool

    def find(self, rows: Rows, stack: Stack) -> Ints:
        """The joint of each row of another table, or -1."""
        return _positions(self.keys, _keys(rows, stack, self.labels))

    def lines(self, stories: int) -> Lines:
        top = np.flatnonzero((self.floor > 0) & (self.beneath >= 0))
        return Lines.of_floors(top, self.beneath[top], self.level[top], stories, self.names)


def _keys(rows: Rows, stack: Stack, labels: dict[str, int]) -> Ints:
    levels, codes = stack.levels(rows), rows.indices("label", labels)
    return np.where((levels >= 0) & (codes >= 0), levels * len(labels) + codes, -1)


def _positions(keys: Ints, wanted: Ints) -> Ints:
    found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[found] == wanted, found, -1)


def _joints(rows: Rows, stack: Stack) -> _Joints | None:
    names = sorted(filter(None, rows.distinct("label")), key=natural_key)
    labels, width = numbered(names), len(names)
    row_keys = _keys(rows, stack, labels)
    keys = np.flatnonzero(np.bincount(row_keys[row_keys >= 0]))
    if not len(keys):
        return None
    has_base = bool(keys[0] < width)
    keys = np.union1d(keys[keys // width == 1] - width, keys)
    level, label = np.divmod(keys, width)
    between = np.array([_BETWEEN_FLOORS.fullmatch(name) is not None for name in names])[label]
    beneath = _positions(keys, keys - width)
    joint_names = [names[code] for code in label.tolist()]
    places = _positions(keys, row_keys)
    return _Joints(labels, keys, places, level, np.where(between, -1, level), beneath, joint_names, has_base)


def _moves(rows: Rows, joints: _Joints, runs: Runs, direction: Direction) -> Field:
    column = f"u{direction.lower()}"
    values = rows.numbers(column, Dimension.LENGTH)
    field = runs.spread(rows, column, values, joints.places, len(joints.keys), (*DEMANDS, Kind.MODAL))
    base = joints.level == 0
    if (np.abs(field.values[:, base]) > 0).any():
        return field  # on springs, a joint without a base row has no known drift
    # A joint of level 1 that never moves is itself a support, and no column's top.
    supports = joints.beneath[(joints.level == 1) & ~in_any(np.abs(field.values) > 0)]
    base[supports] = not joints.has_base
    return held_still(field, base)


def read_drifts(source: Source, stack: Stack, results: Results) -> None:
    rows, runs = source["joint_drifts"], results.runs
    if (joints := _joints(rows, stack)) is None:
        return
    top = np.flatnonzero(joints.floor > 0)
    lines = Lines.of_floors(top, top, joints.level[top], len(stack), joints.names)
    heights = np.array([story.height for story in stack.stories])[lines.level - 1]
    static, served = runs.are(Kind.STATIC)[:, None], _served(results)
    for direction in DIRECTIONS:
        column = f"drift_{direction.lower()}"
        ratios = runs.spread(rows, column, np.abs(rows.numbers(column)), joints.places, len(joints.keys))
        moves = _moves(rows, joints, runs, direction)
        signs = np.where(static & (f"u{direction.lower()}" in rows), _signs(moves.values, joints)[:, top], 1.0)
        drifts = Field(signs * ratios.values[:, top] * heights, ratios.index[:, top], rows)
        short = _short_of_plan(source, stack, lines, direction)
        for lane, found in story_drifts(drifts, lines, runs, direction, differenced=False).items():
            found.partial |= short
            if runs[lane].kind is Kind.STATIC and f"u{direction.lower()}" not in rows:
                found.average = ()  # without the signs an average would hide a floor that twists about itself
            if _offer(source, stack, results[lane, direction].drifts, found) and lane not in served:
                _warn_if_few(source, lines)
        _offer_displacements(results, moves, joints, len(stack), direction)


def _signs(moves: Floats, joints: _Joints) -> Floats:
    """Which way each joint drifts. One with no joint beneath it is set against the middle of the floor beneath."""
    beneath = moves[:, joints.beneath]
    beneath[np.isnan(beneath) & (joints.level == 1)] = 0
    for level in np.unique(joints.level[(joints.beneath < 0) & (joints.level > 0)]).tolist():
        floor = moves[:, joints.level == level - 1]
        middle = (np.fmax.reduce(floor, axis=1) + np.fmin.reduce(floor, axis=1)) / 2 if floor.shape[1] else np.zeros(1)
        beneath[:, (joints.beneath < 0) & (joints.level == level)] = middle[:, None]
    signs = np.sign(moves - beneath)
    return np.where(signs == 0, np.where(moves < 0, -1.0, 1.0), signs)


def read_displacements(source: Source, stack: Stack, results: Results, modal: ModalCases) -> ModalCases:
    rows, runs = source["joint_displacements"], results.runs
    if (joints := _joints(rows, stack)) is None:
        return modal
    all_lines, served = joints.lines(len(stack)), _served(results)
    moves = {direction: _moves(rows, joints, runs, direction) for direction in DIRECTIONS}
    moves = without_gravity(moves, results, served)
    unsure = () if joints.has_base else (1,)  # a base on springs moves
    for direction, field in moves.items():
        lines = exported_lines(field, all_lines, runs)
        short = _short_of_plan(source, stack, lines, direction)
        for lane, found in story_drifts(differences(field, lines, runs), lines, runs, direction, True).items():
            found.partial |= short | _short_of_edges(field.values[lane], joints, lines)
            if _offer(source, stack, results[lane, direction].drifts, found, unsure) and lane not in served:
                _warn_if_few(source, lines)
                if not joints.has_base:
                    source.warn(Message("warning.base_assumed_still"))
        _offer_displacements(results, field, joints, len(stack), direction)
    if not (weights := source["joint_masses"]) or not moves["X"].present[runs.are(Kind.MODAL)].any():
        return modal
    places = joints.find(weights, stack)
    masses = {column: joint_masses(weights, stack, column, dimension) for column, dimension in FREEDOMS.items()}
    if masses["ux"][(places < 0) & (stack.levels(weights) > 0)].any():
        source.warn(Message("warning.shapes_incomplete"))
        return modal
    at_joints = {
        column: np.bincount(places[places >= 0], mass[places >= 0], len(joints.keys)).astype(np.float64)
        for column, mass in masses.items()
    }
    model = JointModel(joints.places, joints.floor, joints.level, joints.level > 0, at_joints, all_lines)
    return modal.with_shapes(lambda case: read_shapes(source, results, model, moves, case))


def _short_of_edges(moves: Floats, joints: _Joints, lines: Lines) -> frozenset[int]:
    """The levels at which joints on no line show that a twisting floor reaches well beyond its lines."""
    levels = set()
    for level in np.unique(np.delete(joints.floor, lines.top)).tolist():
        floor, lined = moves[(joints.floor == level) & (moves != 0)], moves[lines.top[lines.level == level]]
        if level > 0 and len(lined) and not np.isnan(floor).all():
            low, high = np.nanmin(floor), np.nanmax(floor)
            beyond = max(lined.min() - low, high - lined.max())
            if beyond > max(_OVERHANG * (high - low), _SLIGHT_TWIST * max(-low, high)):
                levels.add(level)
    return frozenset(levels)


def _short_of_plan(source: Source, stack: Stack, lines: Lines, direction: Direction) -> frozenset[int]:
    """The levels at which the table of points shows a floor that reaches well beyond the lines."""
    rows, levels = source["points"], set()
    if "label" not in rows:
        return frozenset()
    at, labels = stack.levels(rows), np.array(rows.texts("label"))
    places = rows.optional(across(direction).lower(), Dimension.LENGTH)
    for level, members in lines.by_story():
        names = {lines.joint_names[top] for top in lines.top[members].tolist()}
        floor = (at == level) & ~np.isnan(places)
        place_of = dict(zip(labels[floor].tolist(), places[floor].tolist(), strict=True))
        # A line without coordinates may be anywhere.
        if names and names <= place_of.keys():
            whole, lined = places[floor], [place_of[name] for name in names]
            if max(min(lined) - whole.min(), whole.max() - max(lined)) > _OVERHANG * np.ptp(whole):
                levels.add(level)
    return frozenset(levels)


def _served(results: Results) -> set[int]:
    """The runs whose drifts are known in one direction, so that the joints add only the other, which ETABS omits."""
    lanes = range(len(results.runs))
    return {lane for lane in lanes for direction in DIRECTIONS if holds_any(results[lane, direction].drifts.average)}


def _offer(source: Source, stack: Stack, known: Drifts, found: Drifts, unsure: Collection[int] = ()) -> bool:
    """The joints serve the stories that lack a Δmax or a Δavg, and say whether there are any.

    In the others they count only where one drifts more than the story's table says, unless its level is `unsure`.
    """
    margin = _BEYOND_STORY if source["story_drifts"] or source["story_avg_drifts"] else _BEYOND_DIAPHRAGMS
    lacking = set()
    for story in stack.stories:
        level = story.level
        listed, own = value_at(known.largest, level), value_at(found.largest, level)
        adds_average = value_at(known.average, level) is None and value_at(found.average, level) is not None
        if listed is None or (adds_average and not found.differenced):
            lacking.add(level)
        if own is not None and listed is not None and level not in unsure:
            to_beat = known.columns[level].drift if level in known.columns else margin * listed + _ROUNDED
            if own > to_beat:
                known.columns[level] = ColumnDrift(found.joints[level - 1], own, story.height)
    if lacking:
        known.add(found.at(lacking))
    return bool(lacking)


def _warn_if_few(source: Source, lines: Lines) -> None:
    if (most := int(np.bincount(lines.level).max(initial=0))) <= _FEW_JOINTS:
        source.warn(Message("warning.selected_joints", count=most))


def _offer_displacements(results: Results, moves: Field, joints: _Joints, stories: int, direction: Direction) -> None:
    for lane, profile in floor_peaks(moves, joints.floor, stories, results.runs.are(*DEMANDS)).items():
        draft = results[lane, direction]
        if not holds_any(draft.displacement):
            draft.displacement = profile
    for lane, profile in floor_middles(moves, joints.floor, stories, results.runs).items():
        draft = results[lane, direction]
        if not holds_any(draft.displacement_avg):
            draft.displacement_avg = profile
        if not np.isnan(moves.values[lane]).all():
            draft.points(np.nansum(moves.values[lane]))
