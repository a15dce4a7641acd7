"""The mistakes that the audit can name, and the record of the cells at which it met them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import Span
from postproc.auditing.understand.claims import Line, Series
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.model import Direction

Severity: TypeAlias = Literal["error", "omission", "note"]
# A check and direction that is over its limit, and whether that fails the building.
State: TypeAlias = tuple[str, str | None, bool]
OMISSIONS = ("check_missing", "direction_missing")
NOTES = (
    "allowed_choice",
    "basement_left_out",
    "case_slightly_worse",
    "drift_relief",
    "factor_unverified",
    "hidden_rows",
    "input_edited",
    "load_higher",
    "not_recomputed",
    "own_scale",
    "reading_differs",
    "typed_number",
    "unit_mislabelled",
    "weight_from_axial_force",
)


class Fault(NamedTuple):
    """One mistake, wherever it shows. `subject` names the parameter or the column that it is about."""

    cause: str
    subject: str = ""
    # Set for a parameter, whose mistake is the same one in every check that uses it.
    check: str | None = None
    # Put to the designer as a question: there may be a reason that the submission does not show.
    asked: bool = False

    @property
    def severity(self) -> Severity:
        return "omission" if self.cause in OMISSIONS else "note" if self.asked or self.cause in NOTES else "error"


@frozen
class Slip:
    """A fault at one place. The numbers are in the sheet's own units."""

    fault: Fault
    check: str | None
    direction: Direction | None = None
    cell: Cell | None = None
    claimed: float | str | None = None
    recomputed: float | str | None = None
    story: str | None = None
    # Whether it makes the building look better than it is, where that can be told.
    unsafe: bool | None = None
    series: Series | None = None
    line: Line | None = None
    changes_verdict: bool = False
    case: str = ""
    # Further arguments of its comment.
    details: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def deciding(self, **details: Any) -> "Slip":
        """The same, as one that changes a verdict."""
        return replace(self, changes_verdict=True, details={**self.details, **details})


@frozen
class Compared:
    """A claimed result beside the right one, in the sheet's units."""

    check: str
    direction: Direction | None
    case: str
    story: str
    cell: str | Message
    claimed: float
    recomputed: float | None
    claimed_limit: float | None
    limit: float | None
    is_right: bool
    # Whether the right value is over the right limit.
    exceeds: bool = False


@dataclass
class Ledger:
    slips: list[Slip] = field(default_factory=list)
    # How much of the sheet was explained; the reading with the most is taken.
    score: float = 0.0
    # The right value of each wrong cell, for the other checks that read it.
    corrected: dict[tuple[Cell, str], Span] = field(default_factory=dict)
    # The series whose result was reproduced or refuted.
    recomputed: set[Series] = field(default_factory=set)
    # The stated values that a table was held to.
    examined: set[Cell] = field(default_factory=set)
    # The columns that follow from others or match the export, with how much each proves about their table.
    agreed: dict[Series, dict[str, float]] = field(default_factory=dict)

    def add(
        self, fault: Fault, series: Series, line: Line, role: str, right: float | None, unsafe: bool | None
    ) -> None:
        figure = line.figures[role]
        claimed, recomputed = figure.span.value / figure.factor, None if right is None else right / figure.factor
        self.slips.append(
            Slip(
                fault,
                series.check,
                series.direction,
                figure.cell,
                claimed,
                recomputed,
                line.story,
                unsafe,
                series,
                line,
            )
        )

    def mark(self, fault: Fault, series: Series, line: Line, cell: Cell | None, *, unsafe: bool | None = None) -> None:
        """For a fault that has no right number."""
        claimed = None if cell is None else cell.text if cell.number is None else cell.number
        self.slips.append(
            Slip(fault, series.check, series.direction, cell, claimed, None, line.story, unsafe, series, line)
        )
