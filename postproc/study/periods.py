"""4.7.3: the dominant period of one direction."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from postproc.codes import common
from postproc.codes.working import Note, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.tracing import fixed, given, total
from postproc.core.units import G
from postproc.model import Direction, Mode, Profile, Response, StoryModel, value_at
from postproc.study.advice import cure
from postproc.study.cases.shears import applied_shears
from postproc.study.geometry import Geometry
from postproc.verdicts.result import Listing

_DISAGREEMENT = 0.10
_NO_DOMINANT_MODE = 0.1
# Displacements grow with the square of the period, so this is a factor of nine: more than cracking explains.
_IMPLAUSIBLY_STIFF = 3
_TOLD_APART = 0.55  # of a block's mass: a mode that moves so much of it is that block's
_BENDING = 1.001


@frozen
class Period:
    value: float
    source: Message
    notes: Sequence[Note] = ()
    working: Listing | None = None
    doubt: Message | None = None
    # The modes' period, where a typed one differs from it, and the sentence that says so.
    rival: tuple[float, Message] | None = None


def dominant_period(
    direction: Direction, typed: float | None, model: StoryModel, static: Sequence[Response], geometry: Geometry
) -> Period:
    stated = None if typed is None else Period(given(typed), Message("period_source.given"))
    # Where buried masses are in the modes, theirs may have the largest mass ratio.
    modal = from_modes(direction, _own_modes(model, direction), bool(geometry.first) and not model.modal.whole)
    estimated = next(filter(None, (attempt(rayleigh, one, geometry) for one in static)), None)
    if not (found := [one for one in (stated, modal, estimated) if one]):
        key = "block_period" if model.block else "period_modes" if model.has_table("mass_ratios") else "period"
        raise Lacking(Message(f"lack.{key}", direction=direction, cure=cure(model, "story_shears")))
    chosen, *others = found
    notes, rival = list(chosen.notes), None
    for other in (one for one in others if abs(one.value / chosen.value - 1) > _DISAGREEMENT):
        values = {"used": float(chosen.value), "other": float(other.value), "against": other.source}
        text = Message("warning.periods_differ", direction=direction, source=chosen.source, **values)
        if other is modal:
            rival = float(other.value), text
        else:
            notes.append(Note(text))
    stiff = estimated is not None and estimated.value * _IMPLAUSIBLY_STIFF < chosen.value
    return replace(chosen, notes=notes, doubt=Message("doubt.too_stiff") if stiff else None, rival=rival)


def _own_modes(model: StoryModel, direction: Direction) -> Sequence[Mode]:
    """A block's modes can be told only by their shapes. They get the mass ratios of the block's own mass."""
    shapes = model.modal.upper.shapes
    if not model.block:
        return model.modes
    if shapes is None or len(shapes.numbers) != len(model.modes):
        return ()
    shared = sum(story.mass_carried is not None for story in model.stories)
    mass = np.where(shapes.mass_level > shared, shapes.mass[direction], 0.0)
    ratios = (shapes.translation[direction] @ mass) ** 2 / shapes.generalised_mass / max(float(mass.sum()), 1e-12)
    if ratios.max() < _TOLD_APART:
        return ()
    return [
        replace(mode, mass_ratio={direction: ratio}) for mode, ratio in zip(model.modes, ratios.tolist(), strict=True)
    ]


def from_modes(direction: Direction, modes: Sequence[Mode], by_sway: bool = False) -> Period | None:
    """The mode with the largest mass ratio or, `by_sway`, with the largest ratio × T²."""
    ratios = {mode.number: float(mode.mass_ratio[direction]) for mode in modes if direction in mode.mass_ratio}
    if not ratios:
        return None
    held = (mode for mode in modes if mode.number in ratios)
    mode = max(held, key=lambda one: ratios[one.number] * (float(one.period) ** 2 if by_sway else 1))
    may_be_absent = max(ratios.values()) < 1 - sum(ratios.values())
    if not ratios[mode.number] or (may_be_absent and ratios[mode.number] < _NO_DOMINANT_MODE):
        return None
    # The mass that the exported modes lack is then the basements', in modes that sway little.
    note = warning(Message("warning.dominant_mode", direction=direction), may_be_absent and not by_sway)
    return Period(mode.period, Message("period_source.mode", number=mode.number), [note])


def mean_period(direction: Direction, modes: Sequence[Mode]) -> float | None:
    """√(Σ rn·Tn² / Σ rn), which Rayleigh's period of the same model cannot fall far below."""
    pairs = [(float(mode.mass_ratio.get(direction, 0)), float(mode.period)) for mode in modes]
    moved = sum(ratio for ratio, _ in pairs)
    return math.sqrt(sum(ratio * period**2 for ratio, period in pairs) / moved) if moved > _NO_DOMINANT_MODE else None


def rayleigh(response: Response, geometry: Geometry, with_basements: bool = False) -> Period | None:
    """Eq 4.26, on the upper part's forces."""
    shears, weights, shifts = applied_shears(response, geometry), geometry.weights, _floor_shifts(response, geometry)
    if shears is None or shifts is None or response.differenced or None in shears.values():
        return None
    rows: list[dict[str, Any]] = []
    for story in reversed([*(geometry.basements if with_basements else ()), *geometry.upper]):
        shear, above = shears.get(story.level), shears.get(story.level + 1)
        force = fixed(0) if shear is None else shear if above is None else shear - above
        shift, spread = shifts[story.level], value_at(response.shift_rms, story.level)
        mass = weights[story.level] / G if story.level in weights else story.mass
        # Where a floor bends or twists, its joints hold more energy than its mean displacement shows.
        if mass and spread and shift and spread > _BENDING * shift:
            mass = mass * fixed((spread / shift) ** 2)
        rows.append({"story": story.name, "mass": mass, "applied_force": force, "floor_shift": shift})
    masses, forces, moves = ([row[key] for row in rows] for key in ("mass", "applied_force", "floor_shift"))
    if None in masses or sum(float(force) * float(move) for force, move in zip(forces, moves, strict=True)) <= 0:
        return None
    period = common.rayleigh_period(masses, forces, moves)
    source = Message("period_source.rayleigh", case=response.label or "—")
    return Period(period, source, working=Listing("rayleigh", rows)) if period > 0 else None


def _floor_shifts(response: Response, geometry: Geometry) -> dict[int, float] | None:
    """By level, above the foundation: the floors' mean displacements; else their largest."""
    levels = [story.level for story in (*geometry.basements, *geometry.upper)]
    drifts = [drift for level in levels if (drift := response.drift_avg[level - 1]) is not None]
    if len(drifts) == len(levels):
        summed = {level: total(*drifts[: count + 1]) for count, level in enumerate(levels)}
        return _at_every(levels, response.shift) or summed
    profiles = (response.shift, response.displacement_avg, response.displacement)
    return next(filter(None, (_at_every(levels, profile) for profile in profiles)), None)


def _at_every(levels: list[int], profile: Profile) -> dict[int, float] | None:
    values = {level: value for level in levels if (value := value_at(profile, level)) is not None}
    return values if len(values) == len(levels) else None
