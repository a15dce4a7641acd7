"""4.3.2.4, 4.3.4.5 to 4.3.4.7 and 4.5.3: the walls' share of the overturning moment, and the row that follows."""

from dataclasses import replace

from postproc.codes.rules import WallShares, WallVerdict
from postproc.codes.tbec2018.systems import SYSTEMS, Classes, System, requirements
from postproc.codes.working import Note, Requirement, warning
from postproc.core.messages import Message
from postproc.core.tracing import at_most, both, either, exceeds, falls_short, where

LOW_SHARE, HIGH_SHARE = 0.40, 0.75
LARGEST_WALL, LEAST_EDGE, PENALTY = 1 / 3, 1 / 6, 0.8  # 4.3.2.4

# By the declared row: the one that applies at a high share, below a high share, and without a coupled wall.
_WALLS_GOVERN = {"A14": "A12", "A15": "A13", "B12": "A12", "B13": "A13", "C14": "C12", "C15": "C13"}
_FRAMES_GOVERN = dict.fromkeys(("A21", "A22", "A23", "A24", "A33"), "A31")
_FRAMES_GOVERN |= dict.fromkeys(("B21", "B32"), "B31") | dict.fromkeys(("C21", "C22", "C33"), "C31")
_SOLID = {"A12": "A13", "A14": "A15", "A21": "A22", "A23": "A24"}


def _no_more_generous(row: System, declared: System) -> System:
    return replace(row, r=min(row.r, declared.r), least_bys=max(row.least_bys or 0, declared.least_bys or 0))


def possible_rows(system: System) -> list[System]:
    """The declared row, and those that its walls may turn it into."""
    codes = [system.family, _SOLID.get(system.family)]
    codes += [(_WALLS_GOVERN | _FRAMES_GOVERN).get(code or "") for code in codes]
    return [system, *(_no_more_generous(SYSTEMS[code], system) for code in codes[1:] if code)]


def _through_walls(requirement: Requirement) -> Requirement:
    """It stands beside the declared row's own, which may well be met."""
    return Requirement(Message("requirement.by_walls", text=requirement.text), "4.3.4.5–4.3.4.7", requirement.met)


def wall_verdict(system: System, classes: Classes, shares: WallShares, direction: str) -> WallVerdict:
    row, share, notes = system, float(shares.total), []
    if system.family in _SOLID and shares.coupled is False:
        row = SYSTEMS[_SOLID[system.family]]
        notes.append(Note(Message("remark.no_coupled_wall", direction=direction, code=system.code, row=row.code)))
    high, limits = not falls_short(share, HIGH_SHARE), [HIGH_SHARE]
    if row.family in _WALLS_GOVERN:
        limits.append(LOW_SHARE)
        if high:
            row = _no_more_generous(SYSTEMS[_WALLS_GOVERN[row.family]], system)
            notes.append(Note(Message("remark.high_share", direction=direction, row=row.code)))
        elif not exceeds(share, LOW_SHARE):
            row = replace(row, least_bys=(row.least_bys or 0) + 1)
            notes.append(Note(Message("remark.low_share", direction=direction, least=row.least_bys)))
    elif row.family in _FRAMES_GOVERN and not high:
        row = _no_more_generous(SYSTEMS[_FRAMES_GOVERN[row.family]], system)
        notes.append(Note(Message("remark.frames_govern", direction=direction, row=row.code)))
    elif not high:
        notes.append(warning(Message("warning.low_wall_share", direction=direction, code=system.code, value=share)))
    strong_shaking = at_most(classes.dts, 2)
    one_wall = both(strong_shaking, shares.largest is not None and exceeds(shares.largest, LARGEST_WALL))
    bare_edge = both(strong_shaking, shares.least_edge is not None and falls_short(shares.least_edge, LEAST_EDGE))
    notes.append(Note(Message("remark.one_wall", direction=direction), one_wall))
    notes.append(Note(Message("remark.bare_edge", direction=direction), bare_edge))
    return WallVerdict(
        row.code,
        row.r,
        row.d,
        where(either(one_wall, bare_edge), PENALTY, 1),
        where(strong_shaking, PENALTY, 1),
        min(abs(share - limit) for limit in limits),
        [_through_walls(one) for one in requirements(row, classes)] if row != system else [],
        notes,
    )
