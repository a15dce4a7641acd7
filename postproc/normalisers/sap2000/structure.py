"""The joints of a SAP2000 model, and what joins and holds them."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.core.tracing import Origin
from postproc.core.units import Dimension
from postproc.model import Direction, Floats, Ints
from postproc.normalisers.fields import gather
from postproc.normalisers.source import Flags, Rows, Source, is_yes, numbered

_TOLERANCE, _PARTS_OF_HEIGHT = 0.01, 2000  # m; scale models need a finer one
_SMALL_BODY = 1.5  # m; a body constraint of this size is a rigid offset


@frozen(eq=False)
class Structure:
    names: list[str]
    index: dict[str, int]
    xyz: Floats  # joints × 3, ordered by position so that no result depends on the joints' names
    origins: list[tuple[Rows, int]]
    frames: Ints  # members × 2
    frame_names: list[str]
    areas: Ints  # members × 4; a triangle repeats its last corner
    area_names: list[str]
    links: Ints  # pairs of joints that a link or a small body constraint joins
    supported: Flags  # vertically, by a restraint or a spring
    fixed: dict[Direction, Flags]
    sprung: Flags  # sideways
    diaphragms: dict[str, Ints]
    # The building's own X axis, from the global one, in radians. `xyz` is in those axes.
    skew: float = 0.0

    def __len__(self) -> int:
        return len(self.names)

    @property
    def z(self) -> Floats:
        return self.xyz[:, 2]

    @cached_property
    def tolerance(self) -> float:
        return min(_TOLERANCE, float(np.ptp(self.z)) / _PARTS_OF_HEIGHT)

    @cached_property
    def edges(self) -> Ints:
        """The frames and the sides of the areas, as pairs of joints."""
        return np.concatenate([self.frames, sides(self.areas)])

    def origin(self, joint: int) -> Origin:
        rows, index = self.origins[joint]
        return rows.origin(index)

    def turned(self, skew: float) -> "Structure":
        plan = (self.xyz[:, 0] + 1j * self.xyz[:, 1]) * np.exp(-1j * skew)
        return replace(self, xyz=np.column_stack([plan.real, plan.imag, self.z]), skew=skew)

    def joints(self, rows: Rows, column: str = "joint") -> Ints:
        return rows.indices(column, self.index)


def sides(areas: Ints) -> Ints:
    return np.stack([areas, np.roll(areas, 1, axis=1)], axis=2).reshape(-1, 2)


def is_checksum(joint: str) -> bool:
    return joint.lower().startswith("sumaccel")


def clusters(values: Floats, tolerance: float) -> Ints:
    """Numbers the groups of nearly equal values, in rising order."""
    order = np.argsort(values)
    groups = np.empty(len(values), np.intp)
    groups[order] = np.cumsum(np.diff(values[order], prepend=values[order[:1]]) > tolerance)
    return groups


def read_structure(source: Source) -> Structure:
    found = _positions(source)
    if not found:
        raise InputError(Message("error.coordinates_missing"), source.tables[0].origin() if source.tables else None)
    names = list(found)
    xyz = np.array([position for position, _ in found.values()])
    order = np.lexsort([clusters(column, _TOLERANCE / 100) for column in xyz.T])
    names = [names[joint] for joint in order.tolist()]
    index = numbered(names)
    restraints = source["restraints"]
    held = _named_joints(restraints, ("joint",), index)[:, 0]

    def restrained(column: str) -> Flags:
        return np.isin(np.arange(len(names)), held[restraints.where(column, is_yes)])

    areas, area_names = _areas(source, index)
    frames = _named_joints(source["frames"], ("joint1", "joint2"), index)
    whole = (frames >= 0).all(axis=1)
    links = np.column_stack([source["links"].indices(column, index) for column in ("joint1", "joint2")])
    springs = source["springs"]
    on_springs = {
        column: np.isin(np.arange(len(names)), springs.indices("joint", index)[springs.optional(column) > 0])
        for column in ("ux", "uy", "uz")
    }
    bedded = areas[np.isin(area_names, source["area_springs"].distinct("name"))]
    on_springs["uz"][bedded[np.ptp(xyz[order][bedded, 2], axis=1) < _TOLERANCE]] = True
    diaphragms, offsets = _constraints(source, index, xyz[order])
    return Structure(
        names,
        index,
        xyz[order],
        [found[name][1] for name in names],
        frames[whole],
        list(compress(source["frames"].texts("name"), np.asarray(whole).tolist())),
        areas,
        area_names,
        np.concatenate([links[(links >= 0).all(axis=1)], *offsets]),
        restrained("uz") | on_springs["uz"],
        {"X": restrained("ux"), "Y": restrained("uy")},
        on_springs["ux"] | on_springs["uy"],
        diaphragms,
    )


def _areas(source: Source, index: dict[str, int]) -> tuple[Ints, list[str]]:
    """Without those that only carry a load. One of over four corners goes on in further rows, and is fanned out."""
    rows, sections = source["areas"], source["area_assignments"]
    unreal = set(compress(sections.texts("name"), sections.where("section", lambda name: fold(name) == "none")))
    corners = _named_joints(rows, ("joint1", "joint2", "joint3", "joint4"), index)
    names = rows.texts("name")
    if len(set(names)) < len(names):
        outlines: dict[str, dict[int, None]] = defaultdict(dict)
        for name, row in zip(names, corners.tolist(), strict=True):
            outlines[name] |= dict.fromkeys(joint for joint in row if joint >= 0)
        rings = [(name, list(outline)) for name, outline in outlines.items()]
        fans = [(name, [ring[0], *ring[n : n + 3], -1][:4]) for name, ring in rings for n in range(1, len(ring) - 1, 2)]
        names, corners = [name for name, _ in fans], np.array([fan for _, fan in fans], np.intp).reshape(-1, 4)
    corners[:, 3] = np.where(corners[:, 3] < 0, corners[:, 2], corners[:, 3])
    kept = (corners >= 0).all(axis=1) & np.array([name not in unreal for name in names], np.bool_)
    return corners[kept], list(compress(names, kept))


def _positions(source: Source) -> dict[str, tuple[list[float], tuple[Rows, int]]]:
    """Each joint's place and row: from the coordinates, else the mesh's joints, else the centres of the masses."""
    found: dict[str, tuple[list[float], tuple[Rows, int]]] = {}
    for kind in ("coordinates", "mesh_coordinates", "joint_masses"):
        rows = source[kind]
        names = [name for name in rows.distinct("joint") if name not in found and not is_checksum(name)]
        if not names or not ("z" in rows or "global_z" in rows):
            continue
        places = rows.indices("joint", numbered(names))
        if kind == "joint_masses":
            places[~(rows.numbers("ux") > 0)] = -1  # a joint without mass has no centre
        fields = [
            gather(rows, axis, _coordinate(source, rows, axis, places >= 0), places, len(names)) for axis in "xyz"
        ]
        positions = np.column_stack([field.values[0] for field in fields]).tolist()
        for name, position, row in zip(names, positions, fields[2].index[0].tolist(), strict=True):
            if row >= 0:
                found[name] = position, (rows, row)
    return found


def _coordinate(source: Source, rows: Rows, axis: str, needed: Flags) -> Floats:
    plain = rows.where("system", lambda text: fold(text) in ("", "global"))
    plain &= rows.where("type", lambda text: fold(text) in ("", "cartesian"))
    own, derived = (rows.numbers(column, Dimension.LENGTH) for column in (axis, f"global_{axis}"))
    if (plain & (np.abs(own - derived) > _TOLERANCE)).any():
        source.warn(Message("warning.global_coordinates_stale"))
    values = np.where(plain & ~np.isnan(own), own, derived)
    if (blank := needed & np.isnan(values)).any():
        index = int(blank.argmax())
        if not plain[index] and f"global_{axis}" not in rows:
            raise InputError(Message("error.coordinate_system"), rows.origin(index))
        raise rows.blank_cell(axis if axis in rows else f"global_{axis}", index)
    return values


def _named_joints(rows: Rows, columns: tuple[str, ...], index: dict[str, int]) -> Ints:
    """Rows × columns of joints, with -1 for a blank. A joint without coordinates means that rows were lost."""
    for column in columns:
        if lost := next((name for name in rows.distinct(column) if name and name not in index), None):
            raise InputError(Message("error.joint_unplaced", joint=lost), rows.first(column, lost))
    return np.column_stack([rows.indices(column, index) for column in columns])


def _constraints(source: Source, index: dict[str, int], xyz: Floats) -> tuple[dict[str, Ints], list[Ints]]:
    """The diaphragms, among them body constraints that span a floor; and the pairs that small bodies join."""
    definitions, rows = source["diaphragms"], source["constraints"]
    axes = dict(zip(definitions.texts("name"), map(fold, definitions.texts("axis")), strict=True))
    joints = _named_joints(rows, ("joint",), index)[:, 0].tolist()
    members: dict[tuple[str, str], list[int]] = defaultdict(list)
    for joint, name, kind in zip(joints, rows.texts("constraint"), rows.texts("type"), strict=True):
        if name and joint >= 0 and axes.get(name) not in ("x", "y"):
            members[name, "diaphragm" if name in axes else fold(kind)].append(joint)
    diaphragms, offsets = {}, []
    for (name, kind), listed in members.items():
        held = np.unique(np.array(listed, np.intp))
        size = np.ptp(xyz[held], axis=0)
        if kind == "body" and size.max() <= _SMALL_BODY:
            offsets.append(np.column_stack([held[1:], held[:-1]]))
        elif kind == "diaphragm" or (kind == "body" and size[2] < _TOLERANCE):
            diaphragms[name] = held
    return diaphragms, offsets
