"""4.7.3: the empirical period, and the cap that it sets."""

from postproc.codes.rules import PeriodCap
from postproc.codes.tbec2018 import clauses
from postproc.codes.tbec2018.systems import System
from postproc.codes.working import Note, Quantity, equation, reading
from postproc.core.messages import Message
from postproc.core.tracing import given, smallest
from postproc.model import Direction
from postproc.project.schema import Building


def period_cap(
    system: System | None, other: System | None, building: Building, direction: Direction, height: float
) -> PeriodCap:
    typed, area = building.Ct.of(direction), building.At.of(direction)
    steps, notes, doubt = [], [], None
    if area is not None and (system is None or system.walls_alone):
        steps.append(Quantity("at", wall_area := given(area), equation("4.28")))
        ct = smallest(clauses.wall_ct(wall_area), typed) if typed else clauses.wall_ct(wall_area)
        steps.append(Quantity("ct", ct, equation("4.28")))
    elif typed is not None:
        steps.append(Quantity("ct", ct := given(typed), "4.7.3.4"))
    else:
        ct = given(system.ct(building.material) if system else clauses.WALL_CT)
        steps.append(Quantity("ct", ct, "4.7.3.4", "table" if system and not system.walls_alone else "assumed"))
        if system is None:
            notes.append(Note(Message("warning.ct_assumed")))
        elif system.walls_alone:
            doubt = Message("doubt.wall_area", code=system.code)
        elif system.braces_or_walls:
            notes.append(reading("ct_braces_or_walls"))
    if area is not None and system and not system.walls_alone:
        notes.append(Note(Message("warning.at_unused", code=system.code)))
    if other and ct > (lower := other.ct(building.material)):
        steps[-1] = Quantity("ct", ct := given(lower), "4.7.3.4", "table")
        notes.append(reading("ct_of_building"))
    empirical = clauses.t_pa(ct, height)
    cap = clauses.PERIOD_CAP * empirical
    steps += [Quantity("tpa", empirical, equation("4.27")), Quantity("period_cap", cap, "4.7.3.2")]
    return PeriodCap(cap, steps, notes, doubt)
