"""Parts of a SAP2000 model that nothing joins above some floor."""

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.columns import FoundColumns
from postproc.normalisers.sap2000.floors import Floors
from postproc.normalisers.sap2000.graph import connected, marked
from postproc.normalisers.sap2000.mesh import Mesh
from postproc.normalisers.source import Flags

# Above the ground some block has two stories or more; each has three where only diaphragms show it.
_FEWEST_STORIES, _FEWEST_BY_DIAPHRAGMS = 2, 3
_ROOM = 0.25  # of the mass of the floor that it stands on


@frozen(eq=False)
class Block:
    joints: Flags  # its own, and those of the stories that it shares
    # How many of the whole model's floors it shares with another block.
    shared: int
    # For each joint of another block, the highest of those floors that carries it; 0 for the base.
    carried_at: Ints

    @classmethod
    def whole(cls, joints: int) -> "Block":
        return cls(np.ones(joints, np.bool_), 0, np.zeros(joints, np.intp))


class Connections:
    """What is joined to what above each floor of the whole model."""

    def __init__(self, mesh: Mesh, columns: FoundColumns, floors: Floors, mass: Floats | None, buried: int) -> None:
        """Up to floor `buried` the building is in the ground."""
        self._structure, self._columns, self._floors = mesh.structure, columns, floors
        self._mass, self._buried = mass, buried
        z, count = mesh.structure.z, len(mesh.structure)
        self._story = np.searchsorted(floors.elevations + floors.tolerance, z)  # 0 at the base
        ties = np.concatenate([mesh.ties, np.column_stack([columns.top, columns.bottom])])
        lowest = np.minimum(self._story[ties].min(axis=1), len(floors))
        group, self._above = np.arange(count), dict[int, Ints]()
        for cut in range(len(floors) - 1, -1, -1):
            group = self._above[cut] = connected(group, ties[lowest == cut + 1])
        # Without members, only diaphragms can show that anything is apart.
        self._told = columns.are_members or bool(mesh.structure.diaphragms)

    def part_of(self, joints: Ints, elevation: float) -> Ints:
        """The connected part of each of these joints, above the floor beneath this elevation."""
        cut = int(np.searchsorted(self._floors.elevations + self._floors.tolerance, elevation)) - 1
        return self._above[min(max(cut, 0), len(self._floors) - 1)][joints]

    def blocks(self) -> list[Block]:
        return self._split(Block.whole(len(self._structure)), 0)

    def _split(self, block: Block, start: int) -> list[Block]:
        for cut in range(start, len(self._floors) if self._told else 0):
            above, part = block.joints & (self._story > cut), self._above[cut]
            tops = self._columns.top[above[self._columns.top]]
            names = np.unique(part[tops]).tolist()
            if len(names) > 1 and len(parts := self._blocks_among(part, names, cut)) > 1:
                owner = self._with_strays(part, above, parts)
                return [
                    found
                    for one in parts
                    for found in self._split(self._part(block, above, owner == one, cut), cut + 1)
                ]
        return [block]

    def _part(self, block: Block, above: Flags, own: Flags, cut: int) -> Block:
        return Block(block.joints & (own | ~above), cut, np.where(above & ~own, cut, block.carried_at))

    def _blocks_among(self, part: Ints, names: list[int], cut: int) -> list[int]:
        stories = {name: self._stories_of(part == name, cut) for name in names}
        are_members = self._columns.are_members
        # A hall beside a tower is a block; the two halves of a top story are not.
        any_height = are_members and (cut <= self._buried or max(stories.values()) >= _FEWEST_STORIES)
        fewest = 1 if any_height else _FEWEST_STORIES if are_members else _FEWEST_BY_DIAPHRAGMS
        return [name for name in names if stories[name] >= fewest]

    def _stories_of(self, joints: Flags, cut: int) -> int:
        """0 for a lone column, or a light room on a roof."""
        tops = self._columns.top[joints[self._columns.top]]
        stories = len(np.unique(self._floors.nearest(self._columns.marks[tops])))
        if cut > self._buried and stories < _FEWEST_BY_DIAPHRAGMS:
            sizes = self._mass if self._mass is not None else marked(len(joints), self._columns.top).astype(np.float64)
            if sizes[joints].sum() <= _ROOM * sizes[self._floors.nearest(self._structure.z) == cut].sum():
                return 0
        return stories if len(tops) >= 2 * stories else 0

    def _with_strays(self, part: Ints, above: Flags, parts: list[int]) -> Ints:
        """Each joint's block. Whatever is no block goes with the one whose outline is nearest."""
        plan, owner = self._structure.xyz[:, :2], np.where(above, part, -1)
        strays = np.flatnonzero(above & ~np.isin(part, parts))
        size = np.bincount(part[strays], minlength=len(part))[part[strays]]
        centres = np.column_stack(
            [np.bincount(part[strays], plan[strays, axis], len(part))[part[strays]] / size for axis in (0, 1)]
        )
        gaps = [
            np.hypot(*(centres - centres.clip(plan[part == one].min(axis=0), plan[part == one].max(axis=0))).T)
            for one in parts
        ]
        owner[strays] = np.array(parts)[np.argmin(gaps, axis=0)]
        return owner
