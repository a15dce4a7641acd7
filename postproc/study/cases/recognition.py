"""Finds the earthquake cases, their directions and kinds, from their definitions and results."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from postproc.codes.common import top_force
from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.model import (
    DIRECTIONS,
    Case,
    Direction,
    Kind,
    Profile,
    Response,
    StoryModel,
    across,
    holds_any,
    value_at,
)
from postproc.project.schema import Cases, DirectionCases, Project
from postproc.study.cases.lower import MOST_BASEMENTS, has_lower_name, is_lower

_EARTHQUAKE = re.compile(
    r"deprem|quake|seism|sism|esdeger|\b(eq|elf|edy|eqe)[a-z]{0,3}\b|\be ?[xy][a-z]{0,3}\b|\b(dep|d)[xy][pn]?\b"
)
_WIND = re.compile(r"wind|ruzgar|viento|\b(w|wl|ruz) ?([xy][pn]?)?\b")
_NO_EARTHQUAKE = re.compile(
    r"dead|live|snow|\bolu\b|hareketli|zati|kaplama|duvar|toprak|soil|sicaklik|\btemp|notional|fiktif"
    r"|^(g|q|s|d|l|dl|ll|sdl|kar)( [a-z]+)?$"
)
_COMBINED = re.compile(r"comb|komb|zarf|envelope")
# The weaker direction's share of the stronger, up to which a case acts in one direction.
_ONE_WAY = {"static": 0.1, "spectrum": 0.7, "history": 0.5}
# How far the base shears of one direction's cases may differ. Shifted masses change a spectrum case's.
_SAME_LOAD = {"static": 1.02, "spectrum": 1.15}
_NEGLIGIBLE = 1e-3  # of the largest shear or vertical reaction
_SHAPE_TOLERANCE = 0.03  # of the base shear
_FEWEST_STORIES = 3


Run: TypeAlias = tuple[str, str]  # a case and its step


class Reading(NamedTuple):
    """What a lateral case, or one step of it, seems to be. Without directions it could not be told."""

    role: str
    directions: tuple[Direction, ...] = ()
    shear: float | None = None
    # Why it is surely no earthquake case.
    rejected: str = ""
    # It loads the basements alone.
    lower: bool = False


@frozen
class Recognition:
    cases: Cases
    readings: Mapping[Run, Reading]
    # The lateral cases that might be earthquakes, chosen or not.
    candidates: tuple[str, ...] = ()
    # Set when the files cannot tell.
    problem: InputError | None = None


def is_ignored(model: StoryModel, project: Project | None, name: str) -> bool:
    family = model.cases[name].family if name in model.cases else None
    ignored = project.cases.ignore if project else ()
    return any(fold(one) in (fold(name), fold(family or name)) for one in ignored)


def recognise_cases(model: StoryModel, project: Project | None = None) -> Recognition:
    responses: dict[Run, list[Response]] = defaultdict(list)
    for response in model.responses:
        responses[response.case, response.step].append(response)
    forces = [base_shear(one) or 0.0 for one in model.responses if not one.declared]
    noise = _NEGLIGIBLE * max([*forces, *(case.vertical_reaction or 0.0 for case in model.cases.values())], default=0)
    readings = {run: reading for run, held in responses.items() if (reading := _read(held, model, noise))}
    records = {run: one for run, one in readings.items() if one.role == "history"}
    # In a set of record pairs, one pair may happen to be weak in one direction.
    if 2 * sum(one.directions == DIRECTIONS for one in records.values()) > len(records):
        readings |= {run: one._replace(directions=DIRECTIONS) for run, one in records.items()}
    open_runs = {
        run: one for run, one in readings.items() if not one.rejected and not is_ignored(model, project, run[0])
    }
    doubtful = [name for (name, _), reading in open_runs.items() if not reading.directions]
    chosen: dict[Direction, dict[str, tuple[str, ...]]] = {direction: {} for direction in DIRECTIONS}
    for direction in DIRECTIONS:
        for role in _ONE_WAY:
            runs = {run: one for run, one in open_runs.items() if one.role == role and direction in one.directions}
            shears = [one.shear for one in runs.values() if one.shear and not one.lower]
            if shears and role in _SAME_LOAD and max(shears) > _SAME_LOAD[role] * min(shears):
                doubtful += [name for (name, _), one in runs.items() if not one.lower]
            else:
                chosen[direction][role] = tuple(dict.fromkeys(name for name, _ in runs))
    cases = Cases(x=DirectionCases(**chosen["X"]), y=DirectionCases(**chosen["Y"]))
    problem, candidates = None, tuple(dict.fromkeys(name for name, _ in open_runs))
    if doubtful:
        problem = InputError(Message("error.cases_doubtful", doubtful=listing(doubtful), cases=listing(candidates, 40)))
    elif not candidates and not model.accelerations and (others := [name for name, _ in responses if name]):
        problem = InputError(Message("error.no_seismic_case", cases=listing(others, 40)))
    return Recognition(cases, readings, candidates, problem)


def base_shear(response: Response) -> float | None:
    if response.base_shear is not None:
        return response.base_shear
    return next((shear for shear in response.shear if shear is not None), None)


def _words(name: str) -> str:
    """The name with its digits and signs as spaces, so that EX1 and EX_P both hold the word EX."""
    return " ".join(re.sub(r"[^a-z]", " ", fold(name)).split())


def _read(responses: list[Response], model: StoryModel, noise: float) -> Reading | None:
    """None for a case that has no lateral load."""
    case = model.case(responses[0])
    role = "spectrum" if case.kind is Kind.SPECTRUM else "static"
    if all(response.declared for response in responses):
        return Reading(role, tuple(dict.fromkeys(response.direction for response in responses)))
    if case.kind is Kind.HISTORY:
        sizes = _sizes(responses, "acceleration")
        strong = tuple(one for one in DIRECTIONS if sizes[one] > _ONE_WAY["history"] * max(sizes.values()))
        return Reading("history", strong) if strong else None
    shears = [shear for response in responses if (shear := base_shear(response)) is not None]
    if len(shears) == 2 and max(shears) <= noise:
        return None  # gravity, a vertical spectrum or pure torsion
    direction = case.direction or _direction(responses, _ONE_WAY[role])
    loaded = next((response for response in responses if response.direction == direction), None)
    directions = (direction,) if direction else ()
    if rejected := _rejection(case, role, len(shears) == 2 and (case.vertical_reaction or 0.0) > max(shears)):
        return Reading(role, directions, rejected=rejected) if shears or rejected != "other_load" else None
    if loaded is None or case.kind is Kind.UNKNOWN:
        return Reading(role)
    lower = is_lower(loaded, model)
    if role == "static" and case.load is None and not _EARTHQUAKE.search(_words(case.name)):
        if lower and not has_lower_name(case.name):
            return Reading(role, directions, rejected="other_load")  # earth pressure, most likely
        if not lower and not _fits_equivalent_load(loaded.shear, model):
            return Reading(role)
    shear = value_at(loaded.shear, model.buried + 1) if model.buried or model.block else base_shear(loaded)
    return Reading(role, directions, shear, lower=lower)


def _rejection(case: Case, role: str, weighs: bool) -> str:
    words = _words(case.name)
    if case.combination or case.kind is Kind.ENVELOPE or (case.load is None and _COMBINED.search(words)):
        return "combination"
    by_name = role == "static" and case.load is None and not _EARTHQUAKE.search(words)
    if case.load == "wind" or (by_name and _WIND.search(words)):
        return "wind"
    if case.load == "other" or (by_name and _NO_EARTHQUAKE.search(words)):
        return "other_load"
    return "with_gravity" if weighs else ""


def _sizes(responses: list[Response], quantity: str) -> dict[Direction, float]:
    sizes = dict.fromkeys(DIRECTIONS, 0.0)
    for response in responses:
        sizes[response.direction] += sum(float(value or 0.0) for value in getattr(response, quantity))
    return sizes


def _direction(responses: list[Response], one_way: float) -> Direction | None:
    """By the base shear, else by the motion, in which twist shows as well."""
    sizes = dict.fromkeys(DIRECTIONS, 0.0) | {one.direction: float(base_shear(one) or 0.0) for one in responses}
    for quantity in ("drift_avg", "drift_max", "displacement", "acceleration"):
        if not any(sizes.values()):
            sizes, one_way = _sizes(responses, quantity), max(one_way, _ONE_WAY["history"])
    return next((one for one in DIRECTIONS if sizes[across(one)] < one_way * sizes[one]), None)


def _fits_equivalent_load(shear: Profile, model: StoryModel) -> bool:
    """Whether the story shears have the shape of Eq 4.23, above any basements. Wind has another."""
    masses = tuple(story.mass for story in model.stories)
    if not holds_any(shear) or None in shear or None in masses:
        return False
    shears, weights = np.array(shear, np.float64), np.array(masses, np.float64)
    heights = np.array([story.height for story in model.stories])
    for first in range(min(MOST_BASEMENTS, len(shears) - _FEWEST_STORIES) + 1):
        moments = weights[first:] * np.cumsum(heights[first:])
        if moments.sum() <= 0:
            continue
        shares = np.cumsum(moments[::-1])[::-1] / moments.sum()
        for top in (top_force(1, len(shares)), 0.0):
            misfit = np.abs(shears[first:] - shears[first] * (top + (1 - top) * shares))
            if misfit.max() < _SHAPE_TOLERANCE * shears[first]:
                return True
    return False
