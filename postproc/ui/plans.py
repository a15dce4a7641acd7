"""The geometry of the walls' plan; templates/ui/plan.html draws it."""

from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple

from postproc.core.frozen import frozen

_MARGIN = 44  # pixels, for the names of the outermost walls
_TALLEST = 380


class Wall(NamedTuple):
    data: Mapping[str, Any]
    lines: list[tuple[float, ...]]
    # Where its name stands.
    x: float
    y: float


@frozen
class Plan:
    WIDTH: ClassVar[int] = 480

    height: float
    walls: list[Wall]
    outline: tuple[float, ...] | None  # two opposite corners


def wall_plan(data: Mapping[str, Any] | None) -> Plan | None:
    """To scale, from a check's JSON. None where no wall has a place."""
    walls = [wall for wall in data["walls"] if wall["lines"]] if data else []
    if not data or not walls:
        return None
    lines, outline = [line for wall in walls for line in wall["lines"]], data["outline"] or []
    xs = [*outline[:2], *(x for line in lines for x in line[::2])]
    ys = [*outline[2:], *(y for line in lines for y in line[1::2])]
    width, depth = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)
    scale = min((Plan.WIDTH - 2 * _MARGIN) / width, (_TALLEST - 2 * _MARGIN) / depth)
    left = (Plan.WIDTH - width * scale) / 2

    def placed(x1: float, y1: float, x2: float, y2: float) -> tuple[float, ...]:
        points = ((left + (x - min(xs)) * scale, _MARGIN + (max(ys) - y) * scale) for x, y in ((x1, y1), (x2, y2)))
        return tuple(round(value, 1) for point in points for value in point)

    def drawn(wall: Mapping[str, Any]) -> Wall:
        own = [placed(*line) for line in wall["lines"]]
        across, down = ([value for line in own for value in line[axis::2]] for axis in (0, 1))
        return Wall(wall, own, (min(across) + max(across)) / 2, min(down) - 7)

    corners = placed(outline[0], outline[3], outline[1], outline[2]) if outline else None
    return Plan(depth * scale + 1.5 * _MARGIN, list(map(drawn, walls)), corners)
