"""4.7.3: the dominant period of one direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from postproc.codes import common
from postproc.codes.working import Note, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.tracing import given, total
from postproc.core.units import G
from postproc.model import Direction, Mode, Response
from postproc.study.cases.shears import applied_shears
from postproc.study.geometry import Geometry
from postproc.verdicts.result import Listing

_DISAGREEMENT = 0.10
_NO_DOMINANT_MODE = 0.1
# Displacements grow with the square of the period, so this is a factor of nine: more than cracking explains.
_IMPLAUSIBLY_STIFF = 3


@dataclass(frozen=True)
class Period:
    value: float
    source: Message
    notes: Sequence[Note] = ()
    working: Listing | None = None
    doubt: Message | None = None


def dominant_period(
    direction: Direction, typed: float | None, modes: Sequence[Mode], static: Sequence[Response], geometry: Geometry
) -> Period:
    found = []
    if typed is not None:
        found.append(Period(given(typed), Message("period_source.given")))
    if modal := _from_modes(direction, modes):
        found.append(modal)
    rayleigh = next(filter(None, (attempt(_rayleigh, one, geometry) for one in static)), None)
    if rayleigh:
        found.append(rayleigh)
    if not found:
        raise Lacking(Message("lack.period", direction=direction))
    chosen, *others = found
    notes = list(chosen.notes)
    for other in others:
        if abs(other.value / chosen.value - 1) > _DISAGREEMENT:
            values = {"used": float(chosen.value), "other": float(other.value)}
            text = Message(
                "warning.periods_differ", direction=direction, source=chosen.source, against=other.source, **values
            )
            notes.append(warning(text))
    stiff = rayleigh is not None and rayleigh.value * _IMPLAUSIBLY_STIFF < chosen.value
    return Period(chosen.value, chosen.source, notes, chosen.working, Message("doubt.too_stiff") if stiff else None)


def _from_modes(direction: Direction, modes: Sequence[Mode]) -> Period | None:
    ratios = {mode.number: mode.mass_ratio[direction] for mode in modes if direction in mode.mass_ratio}
    mode = max((mode for mode in modes if mode.number in ratios), key=lambda one: ratios[one.number], default=None)
    if mode is None:
        return None
    may_be_absent = ratios[mode.number] < 1 - sum(map(float, ratios.values()))
    if may_be_absent and ratios[mode.number] < _NO_DOMINANT_MODE:
        return None
    note = warning(Message("warning.dominant_mode", direction=direction), may_be_absent)
    return Period(mode.period, Message("period_source.mode", number=mode.number), [note])


def _rayleigh(response: Response, geometry: Geometry) -> Period | None:
    shears, weights, shifts = applied_shears(response, geometry), geometry.weights, _floor_shifts(response, geometry)
    if shears is None or shifts is None or response.differenced:
        return None
    rows: list[dict[str, Any]] = []
    for story in reversed(geometry.upper):
        shear, above = shears.get(story.level), shears.get(story.level + 1)
        if shear is None:
            return None
        force = shear if above is None else shear - above
        row = {"mass": weights[story.level] / G, "applied_force": force, "floor_shift": shifts[story.level - 1]}
        rows.append({"story": story.name, **row})
    masses, forces, moves = ([row[key] for row in rows] for key in ("mass", "applied_force", "floor_shift"))
    if sum(float(force) * float(move) for force, move in zip(forces, moves, strict=True)) <= 0:
        return None
    period = common.rayleigh_period(masses, forces, moves)
    source = Message("period_source.rayleigh", case=response.label or "—")
    return Period(period, source, working=Listing("rayleigh", rows)) if period > 0 else None


def _floor_shifts(response: Response, geometry: Geometry) -> list[float] | None:
    """The floors' mean displacements; else their largest."""
    drifts = [drift for drift in response.drift_avg if drift is not None]
    if len(drifts) == len(geometry.stories):
        return [total(*drifts[: count + 1]) for count in range(len(drifts))]
    shifts = [shift for shift in response.displacement if shift is not None]
    return shifts if len(shifts) == len(geometry.stories) else None
