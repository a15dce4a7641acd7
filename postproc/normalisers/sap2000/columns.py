"""Finds each column and wall edge, from support to floor and from floor to floor."""

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Floats, Ints
from postproc.normalisers.sap2000.graph import connected, followed, group_extreme, marked
from postproc.normalisers.sap2000.holds import LIGHT, find_holds
from postproc.normalisers.sap2000.mesh import FLAT, GENTLE, Mesh
from postproc.normalisers.source import Flags

_STORY_HIGH = 0.6  # of the typical column: a member this tall under a floor is a column, whatever it stands on


@frozen(eq=False)
class FoundColumns:
    top: Ints
    bottom: Ints
    # For each joint, the elevation of the floor that it marks if a column ends there: a gable's is the eaves'.
    marks: Floats
    # Joints at which a column stands on the ground.
    footing: Flags
    # Whether these are the model's members, rather than joints that stand one above the other.
    are_members: bool = True

    def __len__(self) -> int:
        return len(self.top)

    def only(self, kept: Flags) -> "FoundColumns":
        return FoundColumns(self.top[kept], self.bottom[kept], self.marks, self.footing, self.are_members)


def typical_height(heights: Floats) -> float:
    """The height that holds the middle of their whole length, so that stubs and split levels do not drag it down."""
    rising = np.sort(heights)
    return float(rising[np.searchsorted(np.cumsum(rising), rising.sum() / 2)]) if len(rising) else 0.0


def find_columns(mesh: Mesh, mass: Floats | None, base: float, at_given_floors: Flags) -> FoundColumns:
    structure, count, z = mesh.structure, len(mesh.structure), mesh.structure.z
    holds = find_holds(mesh, mass, GENTLE)
    uprights = np.flatnonzero(mesh.upright & (z[mesh.edges[:, 1]] > base + structure.tolerance))
    lower, upper = mesh.edges[uprights].T
    has_above, has_below = marked(count, lower), marked(count, upper)
    sideways = marked(count, np.concatenate([mesh.edges[~mesh.upright], structure.links]).ravel())
    attached = sideways | holds.held | (mesh.diaphragm >= 0)
    loose_foot = has_above & ~has_below & ~attached & (not structure.supported.any())
    # A pile's springs hold it vertically too, but it is one member.
    supported = structure.supported & ~(structure.sprung & has_below)
    footing = supported | loose_foot | (z <= base + structure.tolerance)
    lumped = _lumped(mass, z, has_below & ~sideways & ~structure.sprung, holds.held)
    ends = holds.held | footing | at_given_floors | lumped

    # Each joint is followed down its steepest member until a column ends.
    below = np.arange(count)
    steepest_last = np.lexsort((lower, mesh.slope[uprights].clip(max=1e6).round(6)))
    below[upper[steepest_last]] = lower[steepest_last]
    rest = followed(np.where(ends, np.arange(count), below))
    # A joint with springs that a frame runs through makes the whole run a pile.
    run = connected(np.arange(count), mesh.edges[uprights][~ends[lower] & ~ends[upper]])
    bedded = structure.sprung & ~ends & marked(count, lower[mesh.is_frame[uprights]]) & has_below
    pile = (marked(count, run[bedded])[run[lower]] & ~ends[lower]) | mesh.on_springs[uprights]

    # A column stands on something, or is a story high; a post with a free top is none.
    starts = (ends[upper] | ~has_above[upper]) & ~pile
    top, bottom = np.unique(np.column_stack([upper[starts], rest[lower[starts]]]), axis=0).T
    footing |= marked(count, upper[pile & ends[upper]])
    height = z[top] - z[bottom]
    stands = footing[bottom] | holds.on_floor[bottom] | ends[bottom]
    hangs = ends[top] & (height >= _STORY_HIGH * typical_height(height[stands]))
    is_post = ~attached[top] & ~ends[top] & ~footing[bottom]
    kept = (stands | hangs) & ~is_post & (holds.knot[top] != holds.knot[bottom])
    top, bottom = top[kept], bottom[kept]
    marks = group_extreme(np.fmax, holds.knot, z, count)[holds.knot]
    return FoundColumns(top, bottom, _down_to_eaves(mesh, mass, marks, top, has_above), footing)


def _lumped(mass: Floats | None, z: Floats, bare: Flags, held: Flags) -> Flags:
    """In a stick model the floors are only masses on the column."""
    if mass is None or held.any() or not mass[bare].any():
        return np.zeros(len(z), np.bool_)
    return bare & (mass >= LIGHT * float(mass.max()))


def _down_to_eaves(mesh: Mesh, mass: Floats | None, marks: Floats, tops: Ints, has_above: Flags) -> Floats:
    """The columns that end in one pitched roof all mark its lowest such end."""
    if not ((mesh.slope > FLAT) & ~mesh.upright).any():
        return marks
    count = len(marks)
    flat = find_holds(mesh, mass, FLAT)
    pitched = ~flat.held & ~flat.on_floor
    members = mesh.edges[~mesh.upright]
    # A brace ends on a column that goes on upwards, and is no part of a roof.
    members = members[pitched[members].any(axis=1) & ~(has_above[members[:, 0]] & flat.held[members[:, 0]])]
    roof, last = connected(np.arange(count), members), tops[~has_above[tops]]
    eaves = group_extreme(np.fmin, roof[last], marks[last], count)[roof]
    return np.where(pitched & ~has_above & ~np.isnan(eaves), eaves, marks)
