"""The data types that the layers hand on: the same whatever program wrote the files. Units are m, kN, t and s."""

from postproc.model.sources import HazardReport, SourceFile, SourceTable
from postproc.model.stories import (
    DIRECTIONS,
    Case,
    Direction,
    Floats,
    Ints,
    Kind,
    Mode,
    ModeShapes,
    Profile,
    Response,
    SeismicDefinition,
    Story,
    StoryModel,
    across,
    holds_any,
)

__all__ = [
    "DIRECTIONS",
    "Case",
    "Direction",
    "Floats",
    "HazardReport",
    "Ints",
    "Kind",
    "Mode",
    "ModeShapes",
    "Profile",
    "Response",
    "SeismicDefinition",
    "SourceFile",
    "SourceTable",
    "Story",
    "StoryModel",
    "across",
    "holds_any",
]
