"""Load cases, and what each does to the stories."""

from collections.abc import Mapping
from dataclasses import field, replace
from enum import Enum
from typing import Literal, NamedTuple

from postproc.core.frozen import frozen
from postproc.core.tracing import Origin
from postproc.model.members import PierForce
from postproc.model.quantities import Direction, Floats, Profile, times


class Kind(Enum):
    STATIC = "static"
    SPECTRUM = "spectrum"
    HISTORY = "history"
    MODAL = "modal"
    ENVELOPE = "envelope"  # Max and Min rows of something else
    UNKNOWN = "unknown"


class ColumnDrift(NamedTuple):
    """A column's or wall's drift, over its own height."""

    name: str | None
    drift: float
    height: float

    @property
    def ratio(self) -> float:
        return float(self.drift) / float(self.height)


@frozen
class Response:
    """What one case, or one step of it, does in one direction. Values are magnitudes, and mappings are by level."""

    case: str
    step: str
    direction: Direction
    kind: Kind
    # Over the columns that join the story's two floors.
    drift_max: Profile
    drift_avg: Profile
    shear: Profile
    displacement: Profile
    acceleration: Profile
    # The whole model's reaction, also in a block.
    base_shear: float | None = None
    # The column line that has each story's largest drift.
    joints: tuple[str | None, ...] = ()
    # Signed drift of each line of `ModeShapes`.
    line_drifts: Floats | None = field(default=None, compare=False)
    # Where a table that holds this case lacks a drift row or has a blank one.
    gaps: Mapping[int, Origin] = field(default_factory=dict)
    # Levels whose drift is a difference of two displacements, which is no drift where those are peaks.
    differenced: frozenset[int] = frozenset()
    # Levels at which the exported joints do not reach both edges of the floor.
    partial: frozenset[int] = frozenset()
    centre_displacement: bool = False
    relative_acceleration: bool = False
    # From a story table: its author vouches for the load level and the eccentricity.
    declared: bool = False
    # The column with the largest drift ratio, where that is not simply Δmax over the story's height.
    columns: Mapping[int, ColumnDrift] = field(default_factory=dict)
    # The columns that have no results.
    unchecked: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    # Δmax and Δavg of the diaphragm that twists most, where a floor has several.
    twists: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    displacement_avg: Profile = ()
    # Each floor's mean and root-mean-square displacement, weighted by its joints' masses.
    shift: Profile = ()
    shift_rms: Profile = ()
    # The overturning moment at each story's bottom, and its signed torque as if the load pointed forwards.
    moment: Profile = ()
    torque: Profile = ()
    # At the bottom of the first story above the basements, by pier.
    piers: Mapping[str, PierForce] = field(default_factory=dict)
    # The load points in the negative direction.
    backward: bool = False
    # The shears are this block's share, by mass, of shears that blend the blocks.
    apportioned: bool = False
    # The shear of all blocks together, in the stories that they share.
    shared_shear: Mapping[int, float] = field(default_factory=dict)
    # A history's table has no row for the base, which would show that its accelerations are absolute.
    ground_unseen: bool = False

    @property
    def label(self) -> str:
        return f"{self.case} ({self.step})" if self.step else self.case

    def governing_column(self, level: int, height: float) -> ColumnDrift | None:
        if level in self.columns:
            return self.columns[level]
        drift = self.drift_max[level - 1]
        return None if drift is None else ColumnDrift(self.joints[level - 1] if self.joints else None, drift, height)

    def times(self, factor: float) -> "Response":
        """The same case under a load that is larger by this factor."""
        scaled = ("drift_max", "drift_avg", "shear", "displacement", "displacement_avg")
        return replace(
            self,
            base_shear=self.base_shear and self.base_shear * factor,
            columns={level: one._replace(drift=one.drift * factor) for level, one in self.columns.items()},
            shared_shear={level: shear * factor for level, shear in self.shared_shear.items()},
            **{name: times(getattr(self, name), factor) for name in scaled},  # type: ignore[arg-type]
        )


@frozen
class Case:
    """What the files say about a load case, apart from its results."""

    name: str
    kind: Kind = Kind.UNKNOWN
    combination: bool = False
    # Where case and step share a column, "EX 2" may be step 2 of "EX".
    family: str | None = None
    load: Literal["seismic", "wind", "other"] | None = None
    direction: Direction | None = None
    # A spectrum case's definition has the code's eccentricity.
    eccentric: bool = False
    # The signed eccentricity ratios that a static case's definition gives, by the direction of the load.
    eccentricities: Mapping[Direction, tuple[float, ...]] = field(default_factory=dict)
    modal_case: str | None = None
    vertical_reaction: float | None = None
    # Its results are half the difference between it and its opposite, and so hold no gravity.
    gravity_removed: bool = False


@frozen
class SeismicDefinition:
    """A TSC-2018 load pattern or spectrum function of the analysis model."""

    name: str
    is_spectrum: bool
    direction: Direction | None
    soil: str | None
    values: Mapping[str, float]  # ss, s1, R, D, I
