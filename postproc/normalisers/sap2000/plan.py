"""One block laid out: its floors, the joints on them, and the stories that each column counts for."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import DIRECTIONS, Columns, Direction, Floats, Ints, Outline
from postproc.normalisers.lines import Lines
from postproc.normalisers.sap2000.blocks import Block, Connections
from postproc.normalisers.sap2000.columns import FoundColumns
from postproc.normalisers.sap2000.floors import Floors
from postproc.normalisers.sap2000.graph import followed, group_extreme, marked
from postproc.normalisers.sap2000.mesh import Mesh
from postproc.normalisers.sap2000.structure import Structure

_OVERLAP = 1 / 3  # of a story's height
_SHORT = 0.7  # of the longest column that joins the same two floors
_EDGE = 0.02  # of its width: how near a line must be to the edge of its story


@frozen(eq=False)
class Plan:
    mesh: Mesh
    block: Block
    floors: Floors
    columns: FoundColumns
    # The floor that each column ends at, or -1 at a mezzanine.
    top_floor: Ints
    connections: Connections

    @property
    def structure(self) -> Structure:
        return self.mesh.structure

    @cached_property
    def floor(self) -> Ints:
        """The floor that each joint is on, or -1."""
        z, columns = self.structure.z, self.columns
        floor = np.where(self.block.joints & self.floors.within_reach(z), self.floors.nearest(z), -1)
        planted = columns.bottom[~columns.footing[columns.bottom]]
        floor[planted] = self.floors.nearest(z[planted])
        floor[columns.top] = self.top_floor
        return floor

    @cached_property
    def mass_level(self) -> Ints:
        """The floor that each joint's mass and loads go to: the nearest, or what carries its block."""
        structure = self.structure
        level = np.where(self.floor > 0, self.floor, self.floors.nearest(structure.z))
        level[structure.supported & structure.fixed["X"] & structure.fixed["Y"]] = 0
        return np.where(self.block.joints, level, self.block.carried_at)

    @cached_property
    def plane(self) -> Direction | None:
        """The direction of a plane frame."""
        joints = np.concatenate([self.columns.top, np.flatnonzero(self.floor > self.block.shared)])
        reaches = np.ptp(self.structure.xyz[joints, :2], axis=0) > self.structure.tolerance
        return DIRECTIONS[int(reaches.argmax())] if reaches.sum() == 1 and self.columns.are_members else None

    def outline(self, level: int) -> Outline | None:
        return Outline.of(self.structure.xyz[self.floor == level, :2])

    @cached_property
    def lines(self) -> Lines:
        z, top, bottom = self.structure.z, self.columns.top, self.columns.bottom
        column, level = self._stories_of(z[bottom], z[top])
        chained = self._chain_bottoms()
        chains = np.flatnonzero((chained != bottom) & (self.top_floor > 0))
        tops, bottoms = np.concatenate([top[column], top[chains]]), np.concatenate([bottom[column], chained[chains]])
        level = np.concatenate([level, self.top_floor[chains]])
        own = np.concatenate([z[top[column]] - z[bottom[column]], np.full(len(chains), np.nan)]).round(9)
        beneath = self.floors.elevations[level - 1]
        stands_in = z[bottoms] >= beneath - _OVERLAP * np.diff(self.floors.elevations, prepend=beneath.min())[level - 1]
        from_below = (self.floor[bottoms] == level - 1) | (self.columns.footing[bottoms] & stands_in)
        # At a step in the floor, the column's whole line stands for it, and not its lower piece.
        goes_on = marked(len(z), bottom[self.floor[bottom] == self.top_floor])
        joins = (self.floor[tops] == level) & from_below & ~goes_on[tops]
        # Nor does the piece above a step, where it is far shorter than the story's other columns.
        rise, above_step = z[tops] - z[bottoms], marked(len(z), top[self.floor[bottom] == self.top_floor])[bottoms]
        longest = group_extreme(np.fmax, level[joins], rise[joins], len(self.floors) + 1)[level]
        joins &= ~(above_step & (rise < _SHORT * longest))
        kept = joins | ~np.isnan(own)
        lines = self.lines_between(tops[kept], bottoms[kept], level[kept])
        height = own[kept] if self.columns.are_members else lines.height
        return replace(lines, joins=joins[kept], height=height, part=self._parts(tops[kept], level[kept]))

    def _stories_of(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Each column with each story that it overlaps by over a third, else with the one that it overlaps most."""
        elevations = self.floors.elevations
        overlap = np.minimum(high[:, None], elevations[1:]) - np.maximum(low[:, None], elevations[:-1])
        counts = overlap > _OVERLAP * np.diff(elevations) + self.floors.tolerance
        short = np.flatnonzero(~counts.any(axis=1))
        counts[short, overlap[short].argmax(axis=1)] = True
        column, story = np.nonzero(counts)
        return column, story + 1

    def _chain_bottoms(self) -> Ints:
        """Where each column's line reaches the floor beneath, through mezzanines and steps in its own floor."""
        top, bottom = self.columns.top, self.columns.bottom
        beneath = np.full(len(self.structure), -1, np.intp)
        beneath[top] = np.arange(len(top))
        following = beneath[bottom]
        goes_on = (following >= 0) & ((self.floor[bottom] < 0) | (self.floor[bottom] == self.top_floor))
        return bottom[followed(np.where(goes_on, following, np.arange(len(top))))]

    def _parts(self, tops: Ints, level: Ints) -> Ints:
        """A floor's diaphragms if it has several, else its separate rooms. A part has two columns or more."""
        parts = np.zeros(len(tops), np.intp)
        for number in range(1, len(self.floors) + 1):
            lines = np.flatnonzero((level == number) & (self.floor[tops] == number))
            rooms = self.connections.part_of(tops[lines], float(self.floors.elevations[number]))
            diaphragms = self.mesh.diaphragm[tops[lines]]
            for found in (diaphragms, rooms) if self.columns.are_members else (diaphragms,):
                names, sizes = np.unique(found[found >= 0], return_counts=True)
                if len(names) > 1 and sizes.min() > 1:
                    parts[lines] = self._with_nearest(tops[lines], found)
                    break
        return parts

    def _with_nearest(self, joints: Ints, parts: Ints) -> Ints:
        """A column that is on no diaphragm goes with the nearest that is."""
        plan, known = self.structure.xyz[joints, :2], np.flatnonzero(parts >= 0)
        parts = parts.copy()
        for stray in np.flatnonzero(parts < 0).tolist():
            parts[stray] = parts[known[np.hypot(*(plan[known] - plan[stray]).T).argmin()]]
        return parts

    @cached_property
    def _extents(self) -> Floats:
        """Levels × (x, y) × (lowest, highest), over the columns that reach each story."""
        z = self.structure.z
        column, level = self._stories_of(z[self.columns.bottom], z[self.columns.top])
        extents = np.zeros((len(self.floors) + 1, 2, 2))
        for number in np.unique(level).tolist():
            plan = self.structure.xyz[self.columns.top[column[level == number]], :2]
            extents[number] = np.column_stack([plan.min(axis=0), plan.max(axis=0)])
        return extents

    def lines_between(self, top: Ints, bottom: Ints, level: Ints) -> Lines:
        edges = {}
        for direction, axis in zip(DIRECTIONS, (1, 0), strict=True):
            low, high = self._extents[level, axis].T
            offset, margin = self.structure.xyz[top, axis], _EDGE * (high - low)
            wide = (high - low > self.structure.tolerance) | (self.plane is not None)
            slack = margin + self.structure.tolerance
            edges[direction] = wide & (offset <= low + slack), wide & (offset >= high - slack)
        return replace(Lines.of_floors(top, bottom, level, len(self.floors), self.structure.names), edges=edges)

    def drawing(self) -> Columns | None:
        if not self.columns.are_members:
            return None
        lines, xyz = self.lines.only(~np.isnan(self.lines.height)), self.structure.xyz
        return Columns(tuple(map(lines.name, range(len(lines.top)))), lines.level, xyz[lines.bottom], xyz[lines.top])
