"""The story model: the same whatever program wrote the files. Units are m, kN, t and s.

Story values are tuples from level 1 upwards. None stands for a value that the files do not hold.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.core.units import G
from postproc.model.sources import SourceTable

Direction: TypeAlias = Literal["X", "Y"]
DIRECTIONS: tuple[Direction, Direction] = ("X", "Y")
Profile: TypeAlias = tuple[float | None, ...]
Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]


def across(direction: Direction) -> Direction:
    return "Y" if direction == "X" else "X"


class Kind(Enum):
    STATIC = "static"
    SPECTRUM = "spectrum"
    HISTORY = "history"
    MODAL = "modal"
    ENVELOPE = "envelope"  # Max and Min rows of something else
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Story:
    level: int
    name: str
    height: float
    mass: float | None = None
    elevation: float | None = None

    @cached_property
    def weight(self) -> float | None:
        return None if self.mass is None else self.mass * G


@dataclass(frozen=True)
class Mode:
    number: int
    period: float
    mass_ratio: Mapping[Direction, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Response:
    """What one case, or one step of it, does in one direction. All values are magnitudes."""

    case: str
    step: str
    direction: Direction
    kind: Kind
    drift_max: Profile
    drift_avg: Profile
    shear: Profile
    displacement: Profile
    acceleration: Profile
    base_shear: float | None = None
    # The column line that has each story's largest drift.
    joints: tuple[str | None, ...] = ()
    # Signed drift of each line of `StoryModel.shapes`.
    line_drifts: Floats | None = field(default=None, compare=False)
    # Levels at which a table that holds this case lacks a drift row or has a blank one.
    gaps: Mapping[int, Origin] = field(default_factory=dict)
    # Levels whose drift is a difference of two displacements, which is no drift where those are peaks.
    differenced: frozenset[int] = frozenset()
    # Levels at which the exported joints do not reach both edges of the floor.
    partial: frozenset[int] = frozenset()
    centre_displacement: bool = False
    relative_acceleration: bool = False
    # From a story table: its author vouches for the load level and the eccentricity.
    declared: bool = False

    @property
    def label(self) -> str:
        return f"{self.case} ({self.step})" if self.step else self.case


@dataclass(frozen=True)
class Case:
    """What the files say about a load case, apart from its results."""

    name: str
    kind: Kind = Kind.UNKNOWN
    combination: bool = False
    # Where case and step share a column, "EX 2" may be step 2 of "EX".
    family: str | None = None
    load: Literal["seismic", "wind", "other"] | None = None
    direction: Direction | None = None
    eccentric: bool = False
    vertical_reaction: float | None = None


@dataclass(frozen=True)
class SeismicDefinition:
    """A TSC-2018 load pattern or spectrum function of the analysis model."""

    name: str
    is_spectrum: bool
    direction: Direction | None
    soil: str | None
    values: Mapping[str, float]  # ss, s1, R, D, I


@dataclass(frozen=True, eq=False)
class ModeShapes:
    """Modes at joint level, from which spectrum results are rebuilt."""

    numbers: tuple[int, ...]
    generalised_mass: Floats  # Σ m·φ² over all freedoms, per mode
    translation: Mapping[Direction, Floats]  # φ, as modes × joints
    mass: Mapping[Direction, Floats]  # per joint
    mass_level: Ints  # the floor that each joint's mass goes to; 0 is the base
    floor_level: Ints  # the floor that each joint is on, or -1
    free: NDArray[np.bool_]  # joints that are not supports
    line_drift: Mapping[Direction, Floats]  # as modes × column lines
    line_level: Ints
    line_names: tuple[str, ...]


@dataclass(frozen=True)
class StoryModel:
    program: str
    stories: tuple[Story, ...] = ()
    modes: tuple[Mode, ...] = ()
    responses: tuple[Response, ...] = ()
    cases: Mapping[str, Case] = field(default_factory=dict)
    shapes: ModeShapes | None = None
    # Final floor accelerations from a story table, by direction and branch.
    accelerations: Mapping[tuple[Direction, str], Profile] = field(default_factory=dict)
    definitions: tuple[SeismicDefinition, ...] = ()
    # How the stories were found, where the program has none.
    story_source: Message | None = None
    tables: tuple[SourceTable, ...] = ()
    warnings: tuple[Message, ...] = ()
    # What forbids a check. `inspect` shows these; `check` raises the first.
    problems: tuple[InputError, ...] = ()


def holds_any(profile: Profile) -> bool:
    return any(value is not None for value in profile)
