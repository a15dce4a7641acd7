"""The story model: the same whatever program wrote the files."""

from collections.abc import Mapping
from dataclasses import field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.units import G
from postproc.model.cases import Case, Response, SeismicDefinition
from postproc.model.members import Columns, Members
from postproc.model.modes import ModalCases, Mode
from postproc.model.quantities import Direction, Floats, Profile
from postproc.model.sources import SourceTable


class Role(Enum):
    FOUNDATION = "foundation"
    BASEMENT = "basement"
    STORY = "story"
    APPENDAGE = "appendage"

    @property
    def message(self) -> Message:
        return Message(f"story_role.{self.value}")


class Outline(NamedTuple):
    """The outermost joints of a floor."""

    left: float
    right: float
    front: float
    back: float

    @classmethod
    def of(cls, plan: Floats) -> "Outline | None":
        """Of these points, given as rows of x and y."""
        plan = plan[~np.isnan(plan).any(axis=1)]
        return cls(*np.column_stack([plan.min(axis=0), plan.max(axis=0)]).ravel().tolist()) if len(plan) else None

    def across(self, direction: Direction) -> tuple[float, float]:
        return (self.front, self.back) if direction == "X" else (self.left, self.right)


@frozen
class Story:
    level: int
    name: str
    height: float
    # Of a story that blocks share, this block's part.
    mass: float | None = None
    elevation: float | None = None
    role: Role = Role.STORY
    outline: Outline | None = None
    # A story that blocks share is checked once, in the tallest, under the mass of all that stands on it.
    is_shared: bool = False
    checked_elsewhere: bool = False
    mass_carried: float | None = None

    @cached_property
    def weight(self) -> float | None:
        return None if self.mass is None else self.mass * G


@frozen
class StoryModel:
    """A building, or one block of it. A building of several blocks is its tallest one, with `blocks` listing all."""

    program: str
    stories: tuple[Story, ...] = ()
    modal: ModalCases = field(default_factory=ModalCases)
    responses: tuple[Response, ...] = ()
    cases: Mapping[str, Case] = field(default_factory=dict)
    # Final floor accelerations from a story table, by direction and branch.
    accelerations: Mapping[tuple[Direction, str], Profile] = field(default_factory=dict)
    definitions: tuple[SeismicDefinition, ...] = ()
    members: Members = field(default_factory=Members)
    columns: Columns | None = None
    # How the stories were found, where the program has none.
    story_source: Message | None = None
    # The one direction of a plane frame.
    plane: Direction | None = None
    # The building is turned in plan, and its mass ratios are still along the global axes.
    ratios_are_skew: bool = False
    # The mass at the base that moves on springs.
    base_mass: float = 0.0
    # A block's name, and whether only its diaphragms tell it from the others.
    block: str = ""
    by_diaphragms: bool = False
    blocks: tuple["StoryModel", ...] = ()
    tables: tuple[SourceTable, ...] = ()
    warnings: tuple[Message, ...] = ()
    # What forbids a check. `inspect` shows these; `check` raises the first.
    problems: tuple[InputError, ...] = ()

    @property
    def modes(self) -> tuple[Mode, ...]:
        return self.modal.upper.modes

    @property
    def parts(self) -> tuple["StoryModel", ...]:
        """Its blocks, or itself."""
        return self.blocks or (self,)

    @cached_property
    def buried(self) -> int:
        """How many stories are foundation or basements, which is the index of the first one above them."""
        return sum(story.role in (Role.FOUNDATION, Role.BASEMENT) for story in self.stories)

    @cached_property
    def has_basements(self) -> bool:
        return any(story.role is Role.BASEMENT for story in self.stories)

    def case(self, response: Response) -> Case:
        return self.cases.get(response.case) or Case(response.case)

    def has_table(self, kind: str) -> bool:
        return any(table.kind == kind for table in self.tables)
