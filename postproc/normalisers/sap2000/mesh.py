"""The members as the program meshes them: divided at every joint that lies on them."""

from functools import cached_property
from itertools import compress

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.graph import connected, joints_in_boxes, marked
from postproc.normalisers.sap2000.structure import Structure, clusters, sides
from postproc.normalisers.source import Flags, Source, is_yes

# A member is a column or a wall's edge, not a brace, if it leans less than this for each unit of its rise: 31°.
LEAN = 0.6
# Rise over run. Floors are flat but for drainage; ramps and low roofs still hold the columns that they meet.
FLAT, GENTLE = 0.02, 0.18
# The joints of one diaphragm that lie this close in height are a stepped floor: in m, and of a small model's height.
_STEP, _STEP_OF_HEIGHT = 1.0, 0.05
_NOT_ZERO = 1e-12  # stands for a length of 0 in a divisor


@frozen(eq=False)
class Mesh:
    structure: Structure
    edges: Ints  # pieces of frames and of areas' sides, as (lower joint, upper joint)
    is_frame: Flags
    on_springs: Flags  # a frame with springs assigned along it
    area_slope: Floats  # of the area that an edge is a side of; NaN for a frame
    # Each slab with each joint on it, as (a corner, the joint), and that slab's slope.
    on_slabs: Ints
    slab_slope: Floats

    @cached_property
    def slope(self) -> Floats:
        run = self.structure.xyz[self.edges[:, 1]] - self.structure.xyz[self.edges[:, 0]]
        rise = np.where(run[:, 2] > self.structure.tolerance, run[:, 2], 0.0)
        slope: Floats = rise / plan_lengths(run)
        return slope

    @cached_property
    def upright(self) -> Flags:
        return self.slope > 1 / LEAN

    @cached_property
    def _diaphragm_ties(self) -> tuple[Ints, Ints]:
        """Pairs within one level of a diaphragm, and pairs across a step in it."""
        z, level, step = self.structure.z, [np.empty((0, 2), np.intp)], [np.empty((0, 2), np.intp)]
        for joints in self.structure.diaphragms.values():
            rising = joints[np.argsort(z[joints], kind="stable")]
            pairs = np.column_stack([rising[:-1], rising[1:]])
            same = np.diff(clusters(z[rising], self.structure.tolerance)) == 0
            level.append(pairs[same])
            step.append(pairs[~same & (np.diff(z[rising]) < min(_STEP, _STEP_OF_HEIGHT * float(np.ptp(z))))])
        return np.concatenate(level), np.concatenate(step)

    @property
    def diaphragm_ties(self) -> Ints:
        return self._diaphragm_ties[0]

    @cached_property
    def diaphragm(self) -> Ints:
        """Each joint's diaphragm, or -1. Those that share joints at a level are one there."""
        count = len(self.structure)
        group = connected(np.arange(count), self.diaphragm_ties)
        return np.where(marked(count, self.diaphragm_ties.ravel()), group, -1)

    @cached_property
    def ties(self) -> Ints:
        """Every pair of joints that anything joins."""
        return np.concatenate([self.edges, self.on_slabs, self.structure.links, *self._diaphragm_ties])


def plan_lengths(runs: Floats) -> Floats:
    """Of these vectors, and safe to divide by."""
    lengths: Floats = np.maximum(np.hypot(runs[:, 0], runs[:, 1]), _NOT_ZERO)
    return lengths


def mesh_of(source: Source, structure: Structure) -> Mesh:
    meshing, names = source["frame_meshing"], structure.frame_names
    refused = ~meshing.where("meshed", is_yes) | meshing.where("at_joints", lambda text: text and not is_yes(text))
    undivided = np.isin(names, list(compress(meshing.texts("name"), refused)))
    slopes = area_slopes(structure)
    outline, side_slope = sides(structure.areas), np.repeat(slopes, 4)
    members = np.concatenate([structure.frames, outline])
    # The joints on a slab's sides are found with those inside it.
    member, edges = _divided(structure, members, np.concatenate([~undivided, side_slope > GENTLE]))
    swapped = structure.z[edges[:, 0]] > structure.z[edges[:, 1]]
    edges[swapped] = edges[swapped, ::-1]
    sprung = np.concatenate([np.isin(names, source["frame_springs"].distinct("name")), np.zeros(len(outline), bool)])
    area_slope = np.concatenate([np.full(len(names), np.nan), side_slope])
    slab, joint = _on_slabs(structure, np.flatnonzero(slopes <= GENTLE))
    on_slabs = np.column_stack([structure.areas[slab, 0], joint])
    return Mesh(structure, edges, member < len(names), sprung[member], area_slope[member], on_slabs, slopes[slab])


def _normals(structure: Structure, areas: Ints) -> Floats:
    corners = structure.xyz[areas]
    normals: Floats = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return normals


def area_slopes(structure: Structure) -> Floats:
    normal = _normals(structure, structure.areas)
    slopes: Floats = np.hypot(normal[:, 0], normal[:, 1]) / np.maximum(np.abs(normal[:, 2]), _NOT_ZERO)
    return slopes


def _divided(structure: Structure, members: Ints, divisible: Flags) -> tuple[Ints, Ints]:
    """Each piece's member, and its two joints."""
    xyz, tolerance = structure.xyz, structure.tolerance
    real = np.flatnonzero(members[:, 0] != members[:, 1])
    searched = real[divisible[real]]
    start, end = xyz[members[searched, 0]], xyz[members[searched, 1]]
    box, joint = joints_in_boxes(xyz, np.minimum(start, end) - tolerance, np.maximum(start, end) + tolerance)
    run, offset = (end - start)[box], xyz[joint] - start[box]
    length = np.maximum(np.linalg.norm(run, axis=1), _NOT_ZERO)
    along = np.einsum("ij,ij->i", offset, run) / length
    aside = np.linalg.norm(offset - run * (along / length)[:, None], axis=1)
    on = (aside <= tolerance) & (along > tolerance) & (along < length - tolerance)
    owner = np.concatenate([real, searched[box[on]], real])
    position = np.concatenate([np.zeros(len(real)), along[on], np.full(len(real), np.inf)])
    joints = np.concatenate([members[real, 0], joint[on], members[real, 1]])
    order = np.lexsort((position, owner))
    owner, joints = owner[order], joints[order]
    same = owner[1:] == owner[:-1]
    return owner[1:][same], np.column_stack([joints[:-1], joints[1:]])[same]


def _on_slabs(structure: Structure, slabs: Ints) -> tuple[Ints, Ints]:
    """Each of these slabs with each joint that lies on it."""
    xyz, tolerance = structure.xyz, structure.tolerance
    corners = xyz[structure.areas[slabs]]
    box, joint = joints_in_boxes(xyz, corners.min(axis=1) - tolerance, corners.max(axis=1) + tolerance)
    normal = _normals(structure, structure.areas[slabs])
    normal = (normal / np.maximum(np.linalg.norm(normal, axis=1), _NOT_ZERO)[:, None])[box]
    on = np.abs(np.einsum("ij,ij->i", xyz[joint] - corners[box, 0], normal)) <= tolerance
    for side in range(4):
        start = corners[box, side, :2]
        run, offset = corners[box, (side + 1) % 4, :2] - start, xyz[joint, :2] - start
        leftwards = (run[:, 0] * offset[:, 1] - run[:, 1] * offset[:, 0]) * np.sign(normal[:, 2])
        on &= leftwards >= -tolerance * np.hypot(run[:, 0], run[:, 1])
    on |= (structure.areas[slabs][box] == joint[:, None]).any(axis=1)
    return slabs[box[on]], joint[on]
