"""How one case's overturning moment is shared among the walls."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from postproc.codes import common
from postproc.codes.rules import WallShares
from postproc.core.tracing import falls_short, fixed, largest, smallest, total
from postproc.model import Kind, Outline, Response, across
from postproc.study.walls import Wall, magnitude

_EDGE = 0.15  # of the plan's width


@dataclass
class WallMoments:
    response: Response
    overturning: float  # Mo
    # The walls that count in this direction, with their MDEV; and the others.
    moments: dict[Wall, float] = field(default_factory=dict)
    idle: list[Wall] = field(default_factory=list)
    omegas: dict[str, float] = field(default_factory=dict)
    has_coupled: bool = False
    pier_rows: list[dict[str, Any]] = field(default_factory=list)
    edges: list[list[Wall]] = field(default_factory=list)

    def add(self, group: Sequence[Wall]) -> None:
        """Walls that the user lists as coupled are one wall if Ω is at least a third."""
        direction, walls, coupled = self.response.direction, list(group), False
        whole = Wall(tuple(pier for wall in group for pier in wall.piers))
        if len(group) > 1 and whole.counts(direction, coupled=True) and (moment := self._moment(whole)):
            omega = self.omegas[whole.name] = fixed(common.omega(sum(map(self._moment, group)), moment))
            coupled = not falls_short(float(omega), common.COUPLED)
            walls = [whole] if coupled else walls
        self.has_coupled |= coupled
        for wall in walls:
            if not wall.counts(direction, coupled):
                self.idle.append(wall)
                continue
            parts = wall.parts(self.response.piers, direction, self.response.kind is Kind.STATIC)
            self.moments[wall] = magnitude(part for _, _, part in parts)
            for pier, lever, part in parts:
                p, m2, m3 = self.response.piers[pier.name]
                self.pier_rows.append(
                    {"pier": pier.name, "axial": p, "m2": m2, "m3": m3, "lever": lever, "pier_moment": part}
                )

    def _moment(self, wall: Wall) -> float:
        parts = wall.parts(self.response.piers, self.response.direction, self.response.kind is Kind.STATIC)
        return abs(sum(float(part) for _, _, part in parts))

    def share_of(self, wall: Wall) -> float:
        """Whether it counts or not."""
        return self._moment(wall) / float(self.overturning)

    def find_edges(self, named: Sequence[Sequence[str]] | None, outline: Outline | None) -> None:
        """By the user's lists, else by the plan's outline, else by the outermost walls."""
        side = across(self.response.direction)
        if named:
            self.edges = [
                [wall for wall in self.moments if any(pier.name in names for pier in wall.piers)] for names in named
            ]
            self.edges += [[]] * (2 - len(self.edges))
            return
        places = [wall.centroid(side) for wall in self.moments]
        # A table of points may hold only the selected ones.
        bounds = [*places, *(outline.across(self.response.direction) if outline else ())]
        low, high = min(bounds, default=0.0), max(bounds, default=0.0)
        reach = _EDGE * (high - low) + common.SAME_LENGTH
        front = [wall for wall, place in zip(self.moments, places, strict=True) if place - low <= reach]
        back = [wall for wall, place in zip(self.moments, places, strict=True) if high - place <= reach]
        self.edges = [front, [wall for wall in back if wall not in front]]

    def shares(self) -> tuple[WallShares, float, dict[Wall, float]]:
        """Also ΣMDEV, and each wall's own share."""
        own = {wall: moment / self.overturning for wall, moment in self.moments.items()}
        whole = total(*self.moments.values()) if own else fixed(0)
        edges = [total(*(own[wall] for wall in edge)) if edge else fixed(0) for edge in self.edges]
        most = largest(*own.values()) if own else fixed(0)
        return WallShares(whole / self.overturning, most, smallest(*edges), self.has_coupled), whole, own
