"""4.5.3: from piers to walls, and each wall's overturning moment."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations

from postproc.codes import common
from postproc.core.frozen import frozen
from postproc.core.tracing import falls_short, fixed, largest, total
from postproc.model import Arm, Direction, Pier, PierForce

_TOUCH = 0.01  # m
_PARALLEL = math.sin(math.radians(2))


def _reach(arm: Arm, angle: float) -> float:
    """Half the arm's extent in this direction."""
    turn = arm.angle - angle
    return (arm.length * abs(math.cos(turn)) + arm.thickness * abs(math.sin(turn))) / 2


def _offset(first: Arm, second: Arm, angle: float) -> float:
    return (second.x - first.x) * math.cos(angle) + (second.y - first.y) * math.sin(angle)


def _touch(first: Arm, second: Arm) -> bool:
    """Two rectangles touch unless some side of either parts them."""
    if (
        math.hypot(second.x - first.x, second.y - first.y)
        > first.length + second.length + first.thickness + second.thickness
    ):
        return False
    angles = (arm.angle + turn for arm in (first, second) for turn in (0, math.pi / 2))
    return all(abs(_offset(first, second, one)) <= _reach(first, one) + _reach(second, one) + _TOUCH for one in angles)


def _groups(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    groups = {index: [index] for index in range(count)}
    for first, second in pairs:
        if groups[first] is not groups[second]:
            merged = sorted(groups[first] + groups[second])
            groups |= dict.fromkeys(merged, merged)
    return [group for index, group in groups.items() if group[0] == index]


def straightened(arms: Sequence[Arm]) -> list[Arm]:
    """Pieces that continue one another are one arm, however they are labelled."""

    def in_line(first: Arm, second: Arm) -> bool:
        aside = abs(_offset(first, second, first.angle + math.pi / 2))
        parallel = abs(math.sin(first.angle - second.angle)) < _PARALLEL
        return parallel and aside < max(first.thickness, second.thickness) / 2 and _touch(first, second)

    found = []
    for group in _groups(
        len(arms), (pair for pair in combinations(range(len(arms)), 2) if in_line(*(arms[n] for n in pair)))
    ):
        first, pieces = arms[group[0]], [arms[index] for index in group]
        ends = [_offset(first, one, first.angle) + sign * one.length / 2 for one in pieces for sign in (-1, 1)]
        middle, length = (max(ends) + min(ends)) / 2, max(ends) - min(ends)
        thickness = (
            sum(one.length * one.thickness for one in pieces) / sum(one.length for one in pieces)
            if length
            else first.thickness
        )
        x, y = first.x + middle * math.cos(first.angle), first.y + middle * math.sin(first.angle)
        found.append(Arm(x, y, first.angle, length, thickness))
    return found


def is_slender(arm: Arm) -> bool:
    return not falls_short(arm.length / arm.thickness, common.WALL_RATIO)


def alignment(arm: Arm, direction: Direction) -> float:
    """cos² of its angle to the direction."""
    return (math.cos(arm.angle) if direction == "X" else math.sin(arm.angle)) ** 2


@frozen(eq=False)
class Wall:
    piers: tuple[Pier, ...]

    @property
    def name(self) -> str:
        return " + ".join(pier.name for pier in self.piers)

    @cached_property
    def arms(self) -> list[Arm]:
        return straightened([arm for pier in self.piers for arm in pier.arms])

    def centroid(self, direction: Direction) -> float:
        """Its coordinate along the direction."""
        moment = sum(pier.area * (pier.x if direction == "X" else pier.y) for pier in self.piers)
        return moment / sum(pier.area for pier in self.piers)

    def counts(self, direction: Direction, coupled: bool = False) -> bool:
        """It has an arm within 45° of the direction, which must be slender unless the wall is coupled."""
        any_ratio = coupled or any(pier.named for pier in self.piers)
        along = (arm for arm in self.arms if not falls_short(alignment(arm, direction), 0.5))
        return any(pier.hides_arm for pier in self.piers) or any(any_ratio or is_slender(arm) for arm in along)

    def parts(
        self, forces: Mapping[str, PierForce], direction: Direction, signed: bool
    ) -> list[tuple[Pier, float, float]]:
        """4.5.3.7: each pier with its lever from the wall's centroid, and its part of the wall's moment."""
        found = []
        for pier in self.piers:
            p, m2, m3 = forces[pier.name]
            cosine, sine = round(math.cos(pier.angle), 12), round(math.sin(pier.angle), 12)
            lever = fixed(round((pier.x if direction == "X" else pier.y) - self.centroid(direction), 9))
            of_m3, of_m2 = (cosine, -sine) if direction == "X" else (sine, cosine)
            if signed:
                found.append((pier, lever, m3 * of_m3 + m2 * of_m2 - p * lever))
            else:
                found.append((pier, lever, fixed(abs(m3 * of_m3) + abs(m2 * of_m2) + abs(p * lever))))
        return found


def magnitude(parts: Iterable[float]) -> float:
    """MDEV."""
    moment = total(*parts)
    return largest(moment, 0 - moment)


def touching(piers: Sequence[Pier]) -> list[Wall]:
    """Piers that touch in plan are one wall."""

    def touch(first: Pier, second: Pier) -> bool:
        if first.named:
            return not first.supports.isdisjoint(second.supports)
        return any(_touch(one, other) for one in first.arms for other in second.arms)

    pairs = (pair for pair in combinations(range(len(piers)), 2) if touch(piers[pair[0]], piers[pair[1]]))
    return [Wall(tuple(piers[index] for index in group)) for group in _groups(len(piers), pairs)]


def coupling_groups(walls: Sequence[Wall], listed: Iterable[Iterable[str]]) -> list[list[Wall]]:
    """A pier stands for its whole wall, and lists that share a wall are one."""
    index = {pier.name: number for number, wall in enumerate(walls) for pier in wall.piers}
    pairs = (pair for names in listed for pair in combinations([index[name] for name in names if name in index], 2))
    return [[walls[number] for number in group] for group in _groups(len(walls), pairs)]
