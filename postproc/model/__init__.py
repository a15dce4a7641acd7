"""The data types that the layers hand on: the same whatever program wrote the files. Units are m, kN, t and s."""

from postproc.model.cases import Case, ColumnDrift, Kind, Response, SeismicDefinition
from postproc.model.members import (
    Arm,
    Columns,
    DrawnWall,
    LoadPattern,
    MassSource,
    MemberGroup,
    MemberKind,
    Members,
    PatternKind,
    Pier,
    PierForce,
    WallPlan,
)
from postproc.model.modes import ModalCase, ModalCases, Mode, ModeShapes
from postproc.model.quantities import DIRECTIONS, Direction, Floats, Ints, Profile, across, holds_any, times, value_at
from postproc.model.sources import HazardReport, SourceFile, SourceTable
from postproc.model.stories import Outline, Role, Story, StoryModel

__all__ = [
    "DIRECTIONS",
    "Arm",
    "Case",
    "ColumnDrift",
    "Columns",
    "Direction",
    "DrawnWall",
    "Floats",
    "HazardReport",
    "Ints",
    "Kind",
    "LoadPattern",
    "MassSource",
    "MemberGroup",
    "MemberKind",
    "Members",
    "ModalCase",
    "ModalCases",
    "Mode",
    "ModeShapes",
    "Outline",
    "PatternKind",
    "Pier",
    "PierForce",
    "Profile",
    "Response",
    "Role",
    "SeismicDefinition",
    "SourceFile",
    "SourceTable",
    "Story",
    "StoryModel",
    "WallPlan",
    "across",
    "holds_any",
    "times",
    "value_at",
]
