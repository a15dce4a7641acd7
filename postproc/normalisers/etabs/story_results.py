"""The tables in which ETABS has already reduced the results to stories."""

import math

import numpy as np

from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Ints, Kind, across
from postproc.normalisers.etabs.diaphragms import Diaphragms, along
from postproc.normalisers.etabs.ratios import exact_averages
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.fields import Field
from postproc.normalisers.results import (
    ACCELERATED,
    ACCELERATION_RESOLUTION,
    FORCE_RESOLUTION,
    Drifts,
    Results,
    looks_relative,
)
from postproc.normalisers.source import Flags, Rows, Source

# Two tables of one analysis give the same Δmax, but for rounding and for joints off the diaphragm.
_SAME_DRIFT, _SMALL_DRIFT = 1.5, 1e-4


def _places(rows: Rows, stack: Stack, direction: Direction) -> Ints:
    return np.where(along(rows, direction), stack.places(rows), -1)


def read_drifts(source: Source, stack: Stack, results: Results, diaphragms: Diaphragms) -> None:
    averages, ratios = source["story_avg_drifts"], source["story_drifts"]
    heights = np.array([story.height for story in stack.stories])
    largest = np.abs(averages.numbers("max", Dimension.LENGTH))
    average = exact_averages(averages, largest, np.abs(averages.numbers("avg", Dimension.LENGTH)))
    for direction in DIRECTIONS:
        places = _places(averages, stack, direction)
        fields = [
            results.runs.spread(averages, column, values, places, len(stack))
            for column, values in (("max", largest), ("avg", average))
        ]
        for lane in fields[0].lanes:
            results[lane, direction].drifts.add(_drifts(fields, lane, averages.texts("label")))
        for lane, drifts in diaphragms.drifts(direction, diaphragms.by_level).items():
            results[lane, direction].drifts.add(drifts)
        values = np.fmax(np.abs(ratios.numbers("drift")), np.abs(ratios.numbers(f"drift_{direction.lower()}")))
        field = results.runs.spread(ratios, "drift", values, _places(ratios, stack, direction), len(stack))
        field, labels = Field(field.values * heights, field.index, ratios), ratios.texts("label")
        for lane in field.lanes:
            drifts, known = _drifts([field], lane, labels), results[lane, direction].drifts
            if averages:
                _warn_if_unlike(source, known, drifts, stack)
            known.add(drifts)


def _drifts(fields: list[Field], lane: int, labels: list[str]) -> Drifts:
    gaps = {
        int(position) + 1: field.origin(lane, int(position))
        for field in fields
        for position in np.flatnonzero(np.isnan(field.values[lane]))
    }
    joints = tuple(labels[index] or None if index >= 0 else None for index in fields[0].index[lane].tolist())
    return Drifts(fields[0].profile(lane), fields[1].profile(lane) if len(fields) > 1 else (), joints, gaps)


def _warn_if_unlike(source: Source, first: Drifts, second: Drifts, stack: Stack) -> None:
    unlike = [
        story.name
        for story, a, b in zip(stack.stories, first.largest, second.largest, strict=False)
        if a is not None and b is not None and max(a, b) > _SAME_DRIFT * min(a, b) + _SMALL_DRIFT
    ]
    if unlike and not any(warning.code == "drift_tables_differ" for warning in source.warnings):
        source.warn(Message("warning.drift_tables_differ", stories=listing(unlike)))


def bottom_rows(rows: Rows) -> Flags:
    """Of a table that has a Top and a Bottom row for each story, or one row."""
    bottom = rows.where("location", lambda text: fold(text) == "bottom")
    return bottom | np.array(["location" not in table for table in rows.tables], np.bool_)[rows.table_numbers()]


def read_forces(source: Source, stack: Stack, results: Results) -> None:
    rows, runs = source["story_forces"], results.runs
    bottom = bottom_rows(rows)
    places = np.where(bottom | (not bottom.any()), stack.places(rows), -1)
    # These three serve optional checks, so rows that disagree on them stop nothing.
    axial = runs.spread(rows, "p", rows.optional("p", Dimension.FORCE), places, len(stack), resolution=np.inf)
    torque = runs.spread(rows, "t", rows.optional("t", Dimension.MOMENT), places, len(stack), (Kind.STATIC,), np.inf)
    for direction in DIRECTIONS:
        column, about = f"v{direction.lower()}", f"m{across(direction).lower()}"
        field = runs.shears(rows, column, rows.numbers(column, Dimension.FORCE), places, len(stack), FORCE_RESOLUTION)
        values = rows.optional(about, Dimension.MOMENT)
        moments = runs.spread(rows, about, values, np.where(bottom, places, -1), len(stack), resolution=np.inf)
        for lane in field.lanes:
            draft, shears = results[lane, direction], np.nan_to_num(field.values[lane])
            draft.shear, draft.moment = field.profile(lane), moments.profile(lane)
            draft.points(-shears[np.abs(shears).argmax()])
            forward = torque.values[lane] * (-1 if draft.backward else 1)
            draft.torque = tuple(None if math.isnan(value) else value for value in forward.tolist())
            if runs[lane].kind is Kind.STATIC:
                results.note_vertical(lane, max(filter(None, axial.profile(lane)), default=None))


def read_displacements(source: Source, stack: Stack, results: Results) -> None:
    rows = source["story_displacements"]
    for direction in DIRECTIONS:
        places = _places(rows, stack, direction)
        largest, average = (
            results.runs.spread(rows, column, np.abs(read(column, Dimension.LENGTH)), places, len(stack))
            for column, read in (("max", rows.numbers), ("avg", rows.optional))
        )
        for lane in largest.lanes:
            draft = results[lane, direction]
            draft.displacement, draft.displacement_avg = largest.profile(lane), average.profile(lane)


def read_accelerations(source: Source, stack: Stack, results: Results) -> None:
    rows = source["story_accelerations"]
    for direction in DIRECTIONS:
        column = f"u{direction.lower()}"
        values = np.abs(rows.numbers(column, Dimension.ACCELERATION))
        field = results.runs.spread(
            rows, column, values, stack.levels(rows), len(stack) + 1, ACCELERATED, ACCELERATION_RESOLUTION
        )
        for lane in field.lanes:
            draft = results[lane, direction]
            ground, *floors = field.profile(lane)
            draft.acceleration, draft.ground_unseen = tuple(floors), ground is None
            draft.relative_acceleration = looks_relative(field.values[lane, :1], results.runs[lane].kind)


STEPS = (read_forces, read_displacements, read_accelerations)
