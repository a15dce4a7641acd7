"""The walls' moments in both directions, beside a plan that shows how the piers were grouped."""

from collections.abc import Sequence
from typing import Any

from postproc.core.messages import Message, listed
from postproc.model import Arm
from postproc.report.checking import parts
from postproc.report.kit import Column, Plan, Shape, Sheet, table
from postproc.verdicts.result import Check

LISTINGS = ("walls", "coupling")
_LONGEST_NAME = 14
_KEYS = ("edge", "mdev", "wall_share")


def fill(sheet: Sheet, checks: Sequence[Check]) -> None:
    by_wall = {
        check.direction: {row["wall"]: row for row in listing.rows}
        for check in checks
        for listing in check.listings
        if listing.key == "walls"
    }
    if not by_wall:
        return
    columns = [Column(Message("quantity.wall"), 2, "wrapped")]
    for check in (check for check in checks if check.direction in by_wall):
        group = Message("term.with_unit", text=parts.name_of(check), unit=check.case)
        columns += [parts.column(key, group) for key in _KEYS]
    rows: list[list[Any]] = [
        [name, *(own.get(name, {}).get(key) for own in by_wall.values() for key in _KEYS)]
        for name in dict.fromkeys(name for own in by_wall.values() for name in own)
    ]
    sheet.heading(Message("heading.walls"))
    table(sheet, columns, rows, chart=_plan(checks))
    for check in checks:
        for listing in (one for one in check.listings if one.key == "coupling"):
            degrees = listed(Message("report.omega", wall=row["wall"], value=row["omega"]) for row in listing.rows)
            name = Message("term.beside", first=parts.name_of(check), second=Message("listing.coupling"))
            sheet.paragraph(Message("place.prefix", place=name, text=degrees))


def _plan(checks: Sequence[Check]) -> Plan | None:
    """Where the directions group the piers differently, as coupling does, the smaller groups are drawn."""
    plans = [check.plan for check in checks if check.plan]
    shapes: dict[str, Shape] = {}
    drawn: set[Arm] = set()
    for wall in sorted((wall for plan in plans for wall in plan.walls), key=lambda wall: len(wall.arms)):
        if wall.arms and drawn.isdisjoint(wall.arms):
            shapes[wall.name] = Shape(_short(wall.name), [arm.ends for arm in wall.arms])
            drawn.update(wall.arms)
    if not shapes:
        return None
    outline = []
    if plans[0].outline:
        left, right, front, back = map(float, plans[0].outline)
        outline = [(left, front), (right, front), (right, back), (left, back)]
    return Plan(Message("chart.walls"), [shapes[name] for name in sorted(shapes)], outline)


def _short(name: str) -> str:
    """A wall of many piers goes by its first."""
    first, plus, _ = name.partition(" + ")
    return f"{first} + …" if plus and len(name) > _LONGEST_NAME else name
