"""Finds the earthquake cases, their directions and kinds, where the project file names none."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from postproc.codes.common import top_force
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.model import DIRECTIONS, Case, Direction, Kind, Profile, Response, StoryModel, across, holds_any
from postproc.project.schema import Cases, DirectionCases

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
_FEWEST_STORIES, _MOST_BASEMENTS = 3, 6


@dataclass(frozen=True)
class Recognition:
    cases: Cases
    # The lateral cases that might be earthquakes, chosen or not.
    candidates: tuple[str, ...] = ()
    # Set when the files cannot tell.
    problem: InputError | None = None


class _Reading(NamedTuple):
    """What a candidate seems to be. Without directions it could not be told."""

    role: str
    directions: tuple[Direction, ...] = ()
    shear: float | None = None


def recognise_cases(model: StoryModel) -> Recognition:
    responses: dict[str, list[Response]] = defaultdict(list)
    for response in model.responses:
        responses[response.case].append(response)
    forces = [_base_shear(one) or 0.0 for one in model.responses if not one.declared]
    noise = _NEGLIGIBLE * max([*forces, *(case.vertical_reaction or 0.0 for case in model.cases.values())], default=0)
    readings = {
        name: reading
        for name, held in responses.items()
        if (reading := _read(model.cases.get(name, Case(name)), held, model, noise))
    }
    records = {name: one for name, one in readings.items() if one.role == "history"}
    # In a set of record pairs, one pair may happen to be weak in one direction.
    if 2 * sum(one.directions == DIRECTIONS for one in records.values()) > len(records):
        readings |= {name: one._replace(directions=DIRECTIONS) for name, one in records.items()}
    doubtful = [name for name, reading in readings.items() if not reading.directions]
    chosen: dict[Direction, dict[str, tuple[str, ...]]] = {direction: {} for direction in DIRECTIONS}
    for direction in DIRECTIONS:
        for role in _ONE_WAY:
            names = [name for name, one in readings.items() if one.role == role and direction in one.directions]
            shears = [shear for name in names if (shear := readings[name].shear)]
            if shears and role in _SAME_LOAD and max(shears) > _SAME_LOAD[role] * min(shears):
                doubtful += names
            else:
                chosen[direction][role] = tuple(names)
    cases = Cases(x=DirectionCases(**chosen["X"]), y=DirectionCases(**chosen["Y"]))
    problem = None
    if doubtful:
        problem = InputError(Message("error.cases_doubtful", doubtful=listing(doubtful), cases=listing(readings, 40)))
    elif not readings and not model.accelerations and (others := [name for name in responses if name]):
        problem = InputError(Message("error.no_seismic_case", cases=listing(others, 40)))
    return Recognition(cases, tuple(readings), problem)


def _base_shear(response: Response) -> float | None:
    return response.base_shear if response.base_shear is not None else next(iter(response.shear), None)


def _words(name: str) -> str:
    """The name with its digits and signs as spaces, so that EX1 and EX_P both hold the word EX."""
    return " ".join(re.sub(r"[^a-z]", " ", fold(name)).split())


def _read(case: Case, responses: list[Response], model: StoryModel, noise: float) -> _Reading | None:
    """None for a case that is surely no earthquake."""
    if all(response.declared for response in responses):
        directions = tuple(dict.fromkeys(response.direction for response in responses))
        return _Reading("spectrum" if case.kind is Kind.SPECTRUM else "static", directions)
    words = _words(case.name)
    if case.combination or case.load in ("wind", "other") or (case.load is None and _COMBINED.search(words)):
        return None
    if case.kind is Kind.HISTORY:
        sizes = _sizes(responses, "acceleration")
        strongest = max(sizes.values())
        strong = tuple(one for one in DIRECTIONS if sizes[one] > _ONE_WAY["history"] * strongest)
        return _Reading("history", strong) if strongest else None
    if case.kind is Kind.ENVELOPE:
        return None
    shears = [shear for response in responses if (shear := _base_shear(response)) is not None]
    if shears and len({response.direction for response in responses if _base_shear(response) is not None}) == 2:
        # Gravity, a vertical spectrum, pure torsion, or a sum of gravity and something lateral.
        weighs = (case.vertical_reaction or 0.0) > max(shears)
        if max(shears) <= noise or weighs:
            return None
    role = "spectrum" if case.kind is Kind.SPECTRUM else "static"
    direction = case.direction or _direction(responses, _ONE_WAY[role])
    loaded = [response for response in responses if response.direction == direction]
    shear = min((shear for response in loaded if (shear := _base_shear(response))), default=None)
    if role == "static" and case.load is None:
        named_earthquake = _EARTHQUAKE.search(words) is not None
        if not named_earthquake and (_WIND.search(words) or _NO_EARTHQUAKE.search(words)):
            return None
        if not (named_earthquake or (loaded and all(_fits_equivalent_load(one.shear, model) for one in loaded))):
            return _Reading(role)
    if direction is None or case.kind is Kind.UNKNOWN:
        return _Reading(role)
    return _Reading(role, (direction,), shear)


def _sizes(responses: list[Response], quantity: str) -> dict[Direction, float]:
    sizes = dict.fromkeys(DIRECTIONS, 0.0)
    for response in responses:
        sizes[response.direction] += sum(float(value or 0.0) for value in getattr(response, quantity))
    return sizes


def _direction(responses: list[Response], one_way: float) -> Direction | None:
    """The one direction of every step: by the base shear, else by the motion, in which twist shows as well."""
    found = set()
    for step in {response.step for response in responses}:
        held = [response for response in responses if response.step == step]
        sizes = dict.fromkeys(DIRECTIONS, 0.0) | {one.direction: float(_base_shear(one) or 0.0) for one in held}
        limit = one_way
        for quantity in ("drift_avg", "drift_max", "displacement", "acceleration"):
            if not any(sizes.values()):
                sizes, limit = _sizes(held, quantity), max(one_way, _ONE_WAY["history"])
        found.add(next((one for one in DIRECTIONS if sizes[across(one)] < limit * sizes[one]), None))
    return found.pop() if len(found) == 1 else None


def _fits_equivalent_load(shear: Profile, model: StoryModel) -> bool:
    """Whether the story shears have the shape of Eq 4.23, above any basements. Wind has another."""
    masses = tuple(story.mass for story in model.stories)
    if not holds_any(shear) or None in shear or None in masses:
        return False
    shears, weights = np.array(shear, np.float64), np.array(masses, np.float64)
    heights = np.array([story.height for story in model.stories])
    for first in range(min(_MOST_BASEMENTS, len(shears) - _FEWEST_STORIES) + 1):
        moments = weights[first:] * np.cumsum(heights[first:])
        if moments.sum() <= 0:
            continue
        shares = np.cumsum(moments[::-1])[::-1] / moments.sum()
        for top in (top_force(1, len(shares)), 0.0):
            misfit = np.abs(shears[first:] - shears[first] * (top + (1 - top) * shares))
            if misfit.max() < _SHAPE_TOLERANCE * shears[first]:
                return True
    return False
