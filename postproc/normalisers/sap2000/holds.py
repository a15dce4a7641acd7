"""Where a floor holds a column: at a diaphragm, a slab, or beams that tie it to other columns in both directions."""

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.graph import connected, group_extreme, marked
from postproc.normalisers.sap2000.mesh import Mesh, plan_lengths
from postproc.normalisers.source import Flags

LIGHT = 0.35  # of a floor's mass: what holds less is a mezzanine, a landing or a ring of girts
_CROSSING = 0.25  # the squared sine between two beams that tie a joint both ways: 30°
_IN_LINE = 0.02  # columns that scatter less than this across their row, for each unit along it, are one row
_PLANE = 0.1  # m across
_OFFSET = 0.35  # m; beams that meet a column this close together meet it at one floor
_OFFSET_OF_COLUMN = 0.25  # for a scale model, whose whole columns are shorter than that
_LANDING_AREA, _LANDING_SHARE = 15.0, 0.25  # m², and of the largest deck
_RING = 0.5  # a ring of girts ties only its corner columns both ways


@frozen(eq=False)
class Holds:
    held: Flags
    # Joints of a floor's beams and slabs, on which a column may stand.
    on_floor: Flags
    # Joints that only a short offset parts are one.
    knot: Ints


def find_holds(mesh: Mesh, mass: Floats | None, slope: float) -> Holds:
    """By the members that rise no more than `slope`. A deck is what such members join at one level."""
    structure, count = mesh.structure, len(mesh.structure)
    level = mesh.slope <= slope
    beams, slabs = mesh.edges[level & mesh.is_frame], mesh.on_slabs[mesh.slab_slope <= slope]
    wall_sides = mesh.edges[level & (mesh.area_slope > 1)]
    plated = marked(count, np.concatenate([slabs[:, 1], mesh.diaphragm_ties.ravel()]))
    framed = plated | marked(count, beams.ravel())
    offsets = _offsets(mesh, framed)
    knot = connected(np.arange(count), offsets)
    deck = connected(knot, np.concatenate([beams, slabs, wall_sides, mesh.diaphragm_ties]))
    on_upright = marked(count, mesh.edges[mesh.upright].ravel())
    tied = np.flatnonzero(on_upright & marked(count, knot[framed])[knot])
    goes_on = marked(count, knot[mesh.edges[mesh.upright & (knot[mesh.edges[:, 0]] != knot[mesh.edges[:, 1]]), 0]])
    both_ways = marked(count, knot[plated])[knot] | _crossed(structure.xyz, knot, np.concatenate([beams, wall_sides]))

    def per_deck(values: Floats | Flags) -> Floats:
        """The sum over the column joints that each deck ties."""
        return np.bincount(deck[tied], values[tied], count).astype(np.float64)

    # From here to `holding`, the arrays are by deck.
    columns = per_deck(on_upright)
    length, width = _extents(structure.xyz[tied, :2], deck[tied], count)
    wide = (width > _IN_LINE * length) & (width > structure.tolerance)
    passed_through = per_deck(goes_on[knot]) == columns
    small = length * width < min(_LANDING_AREA, _LANDING_SHARE * float((length * width).max()))
    # A landing lies beneath a real floor. Above the last of those, small decks are a stair tower's own floors.
    stack, large = connected(knot, mesh.edges[mesh.upright]), tied[(wide & ~small)[deck[tied]]]
    last_floor = group_extreme(np.fmax, stack[large], structure.z[large], count)[stack]
    landing = small & (per_deck(structure.z < last_floor) > 0) & (per_deck(mesh.diaphragm >= 0) == 0) & passed_through
    weight = np.zeros(count) if mass is None else np.bincount(deck, mass, count)
    light = weight < LIGHT * weight.max() if weight.any() else np.ones(count, np.bool_)
    girts = passed_through & light & (per_deck(both_ways) <= _RING * columns)
    holding = wide & ~(landing & light) & ~girts
    held = marked(count, tied) & holding[deck] & both_ways
    # In a plane frame, a beam to another column is all that a floor is.
    frame = connected(np.arange(count), mesh.ties)
    plane = ~marked(count, frame[held])[frame] & (_extents(structure.xyz[:, :2], frame, count)[1] < _PLANE)[frame]
    holding[deck[plane & (length > structure.tolerance)[deck]]] = True
    held |= marked(count, tied) & holding[deck] & plane
    along_walls = connected(knot, wall_sides)
    return Holds(marked(count, along_walls[held])[along_walls], holding[deck], knot)


def _offsets(mesh: Mesh, framed: Flags) -> Ints:
    structure = mesh.structure
    pairs = np.concatenate([mesh.edges[mesh.upright & mesh.is_frame], structure.links])
    gap = np.abs(structure.z[pairs[:, 1]] - structure.z[pairs[:, 0]])
    is_link = np.arange(len(pairs)) >= len(pairs) - len(structure.links)
    short = gap < min(_OFFSET, _OFFSET_OF_COLUMN * float(gap[~is_link].max(initial=0)))
    offsets: Ints = pairs[short & (framed[pairs].all(axis=1) | is_link)]
    return offsets


def _crossed(xyz: Floats, knot: Ints, pairs: Ints) -> Flags:
    """The joints at which these members run in two directions."""
    run = xyz[pairs[:, 1], :2] - xyz[pairs[:, 0], :2]
    x, y = (run / plan_lengths(run)[:, None]).T
    xx, yy, xy = (np.bincount(knot[pairs].ravel(), np.repeat(part, 2), len(xyz)) for part in (x * x, y * y, x * y))
    crossed: Flags = xx * yy - xy**2 >= _CROSSING
    return crossed[knot]


def _extents(plan: Floats, group: Ints, count: int) -> tuple[Floats, Floats]:
    """How far each group's points reach along and across their main axis: twice their standard deviations."""
    size = np.maximum(np.bincount(group, minlength=count), 1)
    x, y = (values - (np.bincount(group, values, count) / size)[group] for values in plan.T)
    xx, yy, xy = (np.bincount(group, part, count) / size for part in (x * x, y * y, x * y))
    radius = np.hypot((xx - yy) / 2, xy)
    return 2 * np.sqrt((xx + yy) / 2 + radius), 2 * np.sqrt(np.maximum((xx + yy) / 2 - radius, 0))
