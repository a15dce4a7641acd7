"""STA4CAD's weights, VtE and scaling against the inputs that it prints."""

from collections.abc import Iterator

from postproc.auditing.rounding import summed
from postproc.auditing.understand.sta4cad import Floor, Printout, figure
from postproc.auditing.verify.base_shear import HEAVIEST_APPENDAGE, code_shears
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Fault, Slip
from postproc.core.units import FORCES, G
from postproc.model import DIRECTIONS, Direction, Story
from postproc.study.geometry import Geometry

_TONF = FORCES["tonf"]
_ALLOWANCE = 0.02  # the printed periods and accelerations have three decimals
_SUM_ALLOWANCE = 0.001
_FAR_TOO_LOW = 0.75  # of VtE: no unprinted choice of period or mass takes this much off


def kinds(printout: Printout) -> dict[str, str]:
    return {row.floor.name: row.kind for case in printout.cases for row in case.rows}


def weight(floor: Floor) -> float:
    return figure(floor.weight).value * _TONF


def stories(printout: Printout) -> list[Story]:
    """From level 1 up. A story of several diaphragms has all their weight, and the elevation of the highest."""
    found, below = list[Story](), 0.0
    for number in sorted({floor.story for floor in printout.floors.values()}):
        floors = [floor for floor in printout.floors.values() if floor.story == number]
        top = max(floors, key=lambda floor: floor.elevation)
        height = round(top.elevation - below, 3) if top.elevation > below else top.height or 0
        found.append(Story(len(found) + 1, str(number), height, sum(map(weight, floors)) / G))
        below = top.elevation
    return found


def verify(printout: Printout, factors: Factors) -> Iterator[Slip]:
    yield from _weights(printout)
    yield from _appendages(printout)
    for direction in DIRECTIONS:
        yield from _shears(printout, factors, direction)


def _weights(printout: Printout) -> Iterator[Slip]:
    for floor in printout.floors.values():
        dead, live, share, printed = map(figure, (*floor.cells[2:5], floor.weight))
        right = summed([dead, live.scaled(share.value)])
        if not printed.meets(right.widened(_SUM_ALLOWANCE)):
            is_whole = printed.meets(summed([dead, live]))
            fault = Fault("live_load_unreduced") if is_whole else Fault("unexplained", "weight", asked=True)
            numbers = printed.value, right.value
            yield Slip(fault, "equivalent_load", None, floor.weight, *numbers, floor.name, numbers[0] < numbers[1])


def _appendages(printout: Printout) -> Iterator[Slip]:
    """A story that is called a lift room is left out of HN, and of A1 and B2."""
    roles = kinds(printout)
    rooms = [floor for name, floor in printout.floors.items() if roles.get(name) == "appendage"]
    others = [floor for name, floor in printout.floors.items() if roles.get(name) == "story"]
    heaviest = max(map(weight, others), default=0)
    if heaviest and sum(map(weight, rooms)) > HEAVIEST_APPENDAGE * heaviest:
        details = {"share": 100 * sum(map(weight, rooms)) / heaviest}
        fault, room = Fault("heavy_appendage", asked=True), max(rooms, key=weight)
        yield Slip(fault, "equivalent_load", None, room.weight, story=room.name, details=details)


def _shears(printout: Printout, factors: Factors, direction: Direction) -> Iterator[Slip]:
    found = printout.numbers(rf"^{direction.lower()} deprem kontrol: *# *. *# *= *# *[<>] *# *>>> *#")
    if found is None:
        return
    line, (gamma, equivalent, _, modal, design) = found
    roles, heights = kinds(printout), factors.stated("total_height", None)
    upper = [floor for name, floor in printout.floors.items() if roles.get(name) != "basement"]
    is_plain = len(upper) == len(printout.floors) == len({floor.story for floor in upper})
    if heights and upper:
        building = Story(1, "", heights[0].span.value, sum(map(weight, upper)) / G)
        options = list(code_shears(factors, direction, Geometry([building])))
        right = min((one.span.value / _TONF for one in options if not one.faults), default=0)
        held = equivalent.scaled(_TONF)
        is_known = any(held.meets(one.span) for one in options if one.faults and one.faults[0].check)
        if equivalent.value < (1 - _ALLOWANCE) * right and not is_known:
            is_uncapped = any(held.meets(one.span) and Fault("period_cap_omitted") in one.faults for one in options)
            fault = (
                Fault("period_cap_omitted", asked=True)
                if is_uncapped
                else Fault("unexplained", "base_shear", asked=True)
            )
            if is_plain and not is_uncapped and equivalent.value < _FAR_TOO_LOW * right:
                fault = Fault("base_shear_wrong", "base_shear")
            yield Slip(fault, "equivalent_load", direction, line, equivalent.value, right, unsafe=True)
    target = gamma.value * equivalent.value
    if design.value < (1 - _ALLOWANCE) * target and factors.project.building.method == "modal":
        # With basements the program scales by the whole building's shear.
        fault = Fault("modal_unscaled") if is_plain and design.meets(modal) else Fault("shear_short", asked=True)
        yield Slip(fault, "modal_scaling", direction, line, design.value, target, unsafe=True, changes_verdict=True)
