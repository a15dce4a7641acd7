"""Story masses: by story, else by diaphragm, else added up from the joints."""

from dataclasses import replace

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.tracing import exported
from postproc.core.units import Dimension
from postproc.model import Floats, Ints
from postproc.normalisers.etabs.stack import RESULT_TABLES, Stack
from postproc.normalisers.fields import gather
from postproc.normalisers.lines import sum_by_level
from postproc.normalisers.source import Rows, Source, numbered

_RESOLUTION = 1e-4  # t
_OFF_DIAPHRAGM = 1.005  # beyond rounding


def with_masses(stack: Stack, source: Source) -> Stack:
    if rows := source["story_masses"]:
        masses = _listed(rows, stack, np.zeros(len(rows), np.intp))
        weighed = list(zip(stack.stories, masses, strict=True))[source.project.building.foundation :]
        if lacking := [story.name for story, mass in weighed if mass is None]:
            raise InputError(Message("error.mass_row_missing", stories=listing(lacking)), rows.origin())
    elif rows := source["diaphragm_masses"]:
        # A semi-rigid diaphragm reports 0, which says nothing of its story.
        diaphragms = rows.indices("diaphragm", numbered(rows.distinct("diaphragm")))
        masses = [mass or None for mass in _listed(rows, stack, diaphragms)]
        if joints := source["joint_masses"]:
            # What is on no diaphragm weighs too.
            pairs = zip(masses, _of_joints(joints, stack), strict=True)
            masses = [whole if whole and whole > _OFF_DIAPHRAGM * (own or 0) else own for own, whole in pairs]
        if lacking := [story.name for story, mass in zip(stack.stories, masses, strict=True) if mass is None]:
            source.warn(Message("warning.diaphragm_mass_missing", stories=listing(lacking)))
    elif rows := source["joint_masses"]:
        masses = _of_joints(rows, stack)
        source.warn(Message("warning.masses_from_joints"))
    else:
        return stack
    if not any(masses):
        source.warn(Message("warning.no_mass"))
        return stack
    stories = [replace(story, mass=mass) for story, mass in zip(stack.stories, masses, strict=True)]
    with_results = {stack.level_of[name] for kind in RESULT_TABLES for name in source[kind].distinct("story")}
    while stories[-1].mass == 0 and stories[-1].level not in with_results:
        source.warn(Message("warning.top_story_dropped", story=stories.pop().name))
    return replace(stack, stories=tuple(stories))


def _of_joints(rows: Rows, stack: Stack) -> list[float | None]:
    totals = sum_by_level(joint_masses(rows, stack, "ux", Dimension.MASS), stack.levels(rows), len(stack))
    return [exported(total, rows.origin()) if total else None for total in totals[1:].tolist()]


def _listed(rows: Rows, stack: Stack, parts: Ints) -> list[float | None]:
    """The sum over each story's parts, which are its diaphragms."""
    places = stack.places(rows)
    along_x, along_y = (rows.required(column, Dimension.MASS, places >= 0) for column in ("ux", "uy"))
    # The two differ only in a plane model, or where mass was assigned in one direction.
    values, count = np.maximum(along_x, along_y), int(parts.max()) + 1
    field = gather(rows, "ux", values, places, len(stack), lanes=parts, height=count, resolution=_RESOLUTION)
    held = [np.flatnonzero(field.present[:, n]) for n in range(len(stack))]
    return [
        exported(float(field.values[lanes, n].sum()), field.origin(int(lanes[0]), n)) if len(lanes) else None
        for n, lanes in enumerate(held)
    ]


def joint_masses(rows: Rows, stack: Stack, column: str, dimension: Dimension) -> Floats:
    """Each row's mass, with 0 in the rows that repeat a joint and in version 9's totals."""
    counted = (stack.levels(rows) >= 0) & ~rows.where("label", lambda label: fold(label) == "all")
    if column not in rows:
        return np.zeros(len(rows))
    keys = [rows.indices(name, numbered(rows.distinct(name))) for name in ("story", "label", "element")]
    joints: Ints = np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()
    values = rows.required(column, dimension, counted)
    kept = gather(rows, column, values, np.where(counted, joints, -1), len(rows), resolution=_RESOLUTION).index[0]
    return np.where(np.isin(np.arange(len(rows)), kept), values, 0.0)
