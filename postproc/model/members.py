"""What is known of the members: columns as they were found, piers, sections and their modifiers, and mass sources."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias

from postproc.core.frozen import frozen
from postproc.model.quantities import Floats, Ints

MemberKind: TypeAlias = Literal["column", "beam", "coupling_beam", "wall", "slab"]
PatternKind: TypeAlias = Literal["dead", "live", "snow", "other"]


@frozen(eq=False)
class Columns:
    """Each column and wall edge from end to end, once for each story that it counts for."""

    names: tuple[str, ...]
    levels: Ints
    bottoms: Floats  # columns × (x, y, z)
    tops: Floats


class Arm(NamedTuple):
    """A straight piece of wall in plan: its middle, its angle from X in radians, and its size."""

    x: float
    y: float
    angle: float
    length: float
    thickness: float

    @classmethod
    def through(cls, points: Sequence[Sequence[float]], thickness: float) -> "Arm":
        """Between the two of these points in plan that are farthest apart."""
        start, end = max(combinations(points, 2), key=lambda pair: math.dist(*pair))
        (x1, y1), (x2, y2) = start, end
        return cls((x1 + x2) / 2, (y1 + y2) / 2, math.atan2(y2 - y1, x2 - x1), math.dist(start, end), thickness)

    @property
    def ends(self) -> tuple[tuple[float, float], tuple[float, float]]:
        x, y, half = float(self.x), float(self.y), float(self.length) / 2
        dx, dy = half * math.cos(self.angle), half * math.sin(self.angle)
        return (x - dx, y - dy), (x + dx, y + dy)


@frozen
class Pier:
    """A wall, or a part of one, at the bottom of a story."""

    name: str
    level: int
    x: float
    y: float
    area: float
    angle: float  # of its axis 2 from X, in radians
    arms: tuple[Arm, ...]
    # It is thicker than its wall section, so it has an arm across that the export does not show.
    hides_arm: bool = False
    # No table shows its arms, and it is thicker than other piers.
    may_hide_arm: bool = False
    # Where the user named it as a whole wall or braced frame: the joints that it stands on.
    supports: frozenset[int] = frozenset()
    # It is a label on frames, which count among the columns' areas too.
    of_frames: bool = False

    @property
    def named(self) -> bool:
        return bool(self.supports)


class PierForce(NamedTuple):
    """Signed, with tension positive."""

    p: float
    m2: float
    m3: float


@frozen
class MemberGroup:
    """The concrete members of one kind and story that have one section and the same stiffness modifiers."""

    kind: MemberKind
    section: str
    level: int | None
    count: int
    # The section's times the member's own: i22, i33, f22, f12, m11, m22.
    modifiers: Mapping[str, float]
    # Whether the members' own modifiers are known, be it that they have none.
    own_known: bool


@frozen
class LoadPattern:
    name: str
    kind: PatternKind
    self_weight: float | None


@frozen
class MassSource:
    name: str
    is_default: bool
    self_mass: bool
    added_mass: bool
    patterns: Mapping[str, float] = field(default_factory=dict)
    # The modal cases that are defined to run on it.
    modal_cases: tuple[str, ...] = ()


@frozen
class Members:
    piers: tuple[Pier, ...] = ()
    # The sum of the columns' cross-sections, by level.
    column_areas: Mapping[int, float] = field(default_factory=dict)
    # By level, the part of those areas that is of frames with a wall's proportions.
    wall_like_areas: Mapping[int, float] = field(default_factory=dict)
    # By level, the height of the shortest column that stands on a step, where the drift tables take no note of it.
    short_columns: Mapping[int, float] = field(default_factory=dict)
    # By level, the wall objects that no exported pier holds.
    loose_walls: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    # None where the areas were not exported.
    has_walls: bool | None = None
    groups: tuple[MemberGroup, ...] = ()
    # The kinds of member whose sections or assignments were not exported.
    unseen: tuple[MemberKind, ...] = ()
    patterns: tuple[LoadPattern, ...] = ()
    mass_sources: tuple[MassSource, ...] = ()


class DrawnWall(NamedTuple):
    name: str
    arms: tuple[Arm, ...]
    # Its MDEV over Mo; None where it does not count in this direction.
    share: float | None
    on_edge: bool


@frozen
class WallPlan:
    """The walls of one direction as they were grouped, with the corners of the plan where those are known."""

    walls: tuple[DrawnWall, ...]
    outline: tuple[float, float, float, float] | None  # left, right, front, back
