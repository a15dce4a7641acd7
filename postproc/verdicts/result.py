"""What a check answers. A result keeps its inputs and intermediate values, so that a report can show its working."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum
from functools import cached_property
from typing import Any

from postproc.codes.working import Note, Quantity, Requirement
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.tracing import Flag, Live
from postproc.model import Direction, Story, WallPlan
from postproc.verdicts.conditions import Condition


class Status(Enum):
    PASS = "pass"
    REGULAR = "regular"  # a pass, in the words that suit an irregularity
    FAIL = "fail"
    IRREGULAR = "irregular"
    AMPLIFY = "amplify"
    INCONCLUSIVE = "inconclusive"
    NOT_CHECKED = "not_checked"
    INFO = "info"

    @property
    def code(self) -> str:
        return "pass" if self is Status.REGULAR else self.value

    @property
    def message(self) -> Message:
        return Message(f"status.{self.value}")

    def worded_for(self, check_id: str) -> "Status":
        """The status that a JSON code stands for in this check."""
        return Status.REGULAR if self is Status.PASS and check_id in ("torsion", "soft_story", "weak_story") else self


class Verdict(Enum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    # A pass that rests on conditions. It is a headline only, and never the verdict itself.
    CONDITIONAL = "conditional"

    @property
    def message(self) -> Message:
        return Message(f"verdict.{self.value}")

    @property
    def exit_code(self) -> int:
        return {"pass": 0, "fail": 1, "incomplete": 3, "conditional": 0}[self.value]


@frozen(eq=False)
class Line:
    """One story under one case. `values` holds what went into `value`, by quantity key and in reading order."""

    story: Story
    case: Live[str]
    value: float | None
    values: Mapping[str, Any] = field(default_factory=dict)
    status: Live[Status] = Status.INFO
    name: str = ""  # of an element
    # The value is there, but cannot prove a pass.
    doubtful: bool = False


@frozen(eq=False)
class Listing:
    """A side table of a check, such as its load cases or its modes."""

    key: str
    rows: Sequence[Mapping[str, Any]]
    # The rows are a story, a case and one value, and read best with the cases side by side.
    crosswise: bool = False


@frozen(eq=False)
class Check:
    id: str
    direction: Direction | None
    status: Live[Status]
    conclusion: Message
    value: float | None = None
    limit: float | None = None
    limit_is_least: bool = False
    # What belongs beside the value in a summary, where that is no limit of the code's.
    beside: Message | None = None
    factors: Mapping[str, float | None] = field(default_factory=dict)
    # Every story under every case, top story first; and each story's worst.
    lines: Sequence[Line] = ()
    rows: Sequence[Line] = ()
    story: Live[str] = ""
    case: Live[str] = ""
    # The factors, then the governing story worked through.
    steps: Sequence[Quantity] = ()
    worked: Sequence[Quantity] = ()
    listings: Sequence[Listing] = ()
    requirements: Sequence[Requirement] = ()
    notes: Sequence[Note] = ()
    # Whether the value is over its limit, and whether the data could have shown that it is not.
    exceeded: Flag = False
    complete: bool = False
    conditions: Sequence[Condition] = ()
    block: str = ""
    plan: WallPlan | None = None

    @property
    def title(self) -> Message:
        return Message(f"check.{self.id}")

    @cached_property
    def utilisation(self) -> float | None:
        if not self.value or not self.limit:
            return None
        return self.limit / self.value if self.limit_is_least else self.value / self.limit


def not_checked(check_id: str, direction: Direction | None, reason: Message, *conditions: Condition) -> Check:
    return Check(check_id, direction, Status.NOT_CHECKED, reason, conditions=conditions)
