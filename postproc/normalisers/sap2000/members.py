"""Which section each frame and area has, and what of them a cut through each story meets."""

from collections.abc import Iterator

import numpy as np

from postproc.core.tracing import exported
from postproc.model import Arm, Floats, Ints, MemberKind, Members, Pier
from postproc.normalisers.sap2000.mesh import GENTLE, LEAN, area_slopes, plan_lengths
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sections import Member, Section, grouped, own_modifiers, read_sections
from postproc.normalisers.source import Source

_CUT = 0.45  # of a story's height: near its middle, but not where a mesh has its joints


def read_members(source: Source, plan: Plan) -> Members:
    structure = plan.structure
    run = np.diff(structure.xyz[structure.frames], axis=1)[:, 0]
    slopes = np.abs(run[:, 2]) / plan_lengths(run)
    frames = _Family(source, plan, "frame", structure.frames, structure.frame_names, slopes)
    areas = _Family(source, plan, "area", structure.areas, structure.area_names, area_slopes(structure))
    frame_groups, unseen_frames = grouped(frames.members("column", "beam"), frames.sections)
    area_groups, unseen_areas = grouped(areas.members("wall", "slab"), areas.sections)
    unseen: set[MemberKind] = unseen_frames | unseen_areas | (set() if len(structure.edges) else {"column", "beam"})
    levels, origin = range(1, len(plan.floors) + 1), source["frame_sections"].origin() if frames.sections else None
    sizes = {level: [frames.size(index) for index in frames.cut(level)] for level in levels}
    known = frames.sections and len(structure.frames) and not any(None in own for own in sizes.values())
    piers = [_pier(plan, areas, index, level) for level in levels for index in areas.cut(level)]
    return Members(
        piers=() if None in piers else tuple(filter(None, piers)),
        column_areas={level: exported(sum(filter(None, own)), origin) for level, own in sizes.items() if known},
        wall_like_areas={level: sum(map(frames.wall_like_size, frames.cut(level))) for level in levels},
        has_walls=bool(piers) if source["areas"] else None,
        groups=(*frame_groups, *area_groups),
        unseen=tuple(sorted(unseen)),
    )


class _Family:
    """The frames, or the areas, of one block."""

    def __init__(self, source: Source, plan: Plan, what: str, joints: Ints, names: list[str], slopes: Floats) -> None:
        self.plan, self.joints, self.names = plan, joints, names
        assigned, modifiers = source[f"{what}_assignments"], source[f"{what}_modifiers"]
        self.assigned = dict(zip(assigned.texts("name"), assigned.texts("section"), strict=True))
        self.own = own_modifiers(modifiers, modifiers.texts("name"))
        self.sections: dict[str, Section] = read_sections(source, f"{what}_sections")
        z = plan.structure.z[joints]
        self.low, self.high = z.min(axis=1), z.max(axis=1)
        self.level = np.minimum(
            np.searchsorted(plan.floors.elevations + plan.floors.tolerance, self.high), len(plan.floors)
        )
        inside = plan.block.joints[joints].all(axis=1) & (self.level > 0)
        self.upright, self.flat = inside & (slopes > 1 / LEAN), inside & (slopes <= GENTLE)

    def members(self, upright: MemberKind, flat: MemberKind) -> Iterator[Member]:
        for kind, chosen in ((upright, self.upright), (flat, self.flat)):
            for index, level in zip(np.flatnonzero(chosen).tolist(), self.level[chosen].tolist(), strict=True):
                name = self.names[index]
                if (section := self.assigned.get(name, "")).lower() != "none":
                    yield Member(kind, section, level, self.own.get(name, ()) if self.own else None)

    def cut(self, level: int) -> list[int]:
        below, above = self.plan.floors.elevations[level - 1 : level + 1]
        z = above - _CUT * (above - below)
        return list(np.flatnonzero(self.upright & (self.low < z) & (self.high >= z)).tolist())

    def _section(self, index: int) -> Section | None:
        return self.sections.get(self.assigned.get(self.names[index], ""))

    def size(self, index: int) -> float | None:
        section = self._section(index)
        return section.size if section else None

    def wall_like_size(self, index: int) -> float:
        section = self._section(index)
        return section.size if section and section.size and section.is_wall_like else 0.0


def _pier(plan: Plan, areas: _Family, index: int, level: int) -> Pier | None:
    if (thickness := areas.size(index)) is None:
        return None
    arm = Arm.through(plan.structure.xyz[areas.joints[index], :2].tolist(), thickness)
    return Pier(areas.names[index], level, arm.x, arm.y, arm.length * thickness, arm.angle, (arm,))
