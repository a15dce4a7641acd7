"""One finding for each mistake, with all of its cells and a comment that can be sent as it is."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.assessment import CHECK_IDS
from postproc.auditing.read.cells import Cell, ranges
from postproc.auditing.verify.faults import Fault, Severity, Slip
from postproc.auditing.verify.verdicts import exceeds_as_held, exceeds_in_truth
from postproc.core.frozen import frozen
from postproc.core.messages import Message, Numeral, joined, listed
from postproc.core.text import listing
from postproc.model import Direction

_ORDER: tuple[Severity, ...] = ("error", "omission", "note")
_MOST_LISTED = 6
_OF_A_FACTOR = ("lambda_from_sds", "lambda_inverted", "lambda_omitted", "kappa_omitted", "kappa_reversed", "wrong_ch")
# Their comments already give the numbers, or need none.
_SELF_EVIDENT = (
    "parameter_differs",
    "allowed_choice",
    "unit_mislabelled",
    "hidden_rows",
    "hidden_excess",
    "method_not_allowed",
    "system_not_allowed",
    "beams_in_share",
)


def figure(value: float | str | None) -> str:
    if isinstance(value, str | None):
        return (value or "—")[:80]
    return Numeral(
        f"{value:.1f}" if abs(value) >= 1000 else f"{value:.4g}" if abs(value) >= 1e-4 or not value else f"{value:.7f}"
    )


@frozen
class Finding:
    fault: Fault
    check: str | None
    slips: tuple[Slip, ...]  # the most telling first

    @property
    def severity(self) -> Severity:
        return self.fault.severity

    @property
    def first(self) -> Slip:
        return self.slips[0]

    @property
    def direction(self) -> Direction | None:
        directions = {slip.direction for slip in self.slips}
        return directions.pop() if len(directions) == 1 else None

    @property
    def directions(self) -> str:
        return ", ".join(sorted({slip.direction for slip in self.slips if slip.direction}))

    @property
    def cells(self) -> list[Cell]:
        return list(dict.fromkeys(slip.cell for slip in self.slips if slip.cell))

    @property
    def stories(self) -> list[str]:
        return list(dict.fromkeys(slip.story for slip in self.slips if slip.story))

    @property
    def changes_verdict(self) -> bool:
        return any(slip.changes_verdict for slip in self.slips)

    @property
    def side(self) -> str | None:
        """``unsafe``, ``safe`` or ``both``."""
        sides = {slip.unsafe for slip in self.slips} - {None}
        return None if not sides else "both" if len(sides) > 1 else "unsafe" if True in sides else "safe"

    @property
    def title(self) -> Message:
        return Message(f"cause.{self.fault.cause}")

    @property
    def topic(self) -> Any:
        name = Message(f"audit_check.{self.check or 'general'}")
        return Message("audit.bracketed", text=name, detail=self.directions) if self.directions else name

    @property
    def message(self) -> Message:
        first, subject = self.first, self.fault.subject
        arguments = {
            "subject": Message(f"audit_role.{subject}") if subject else "",
            "stories": listing(self.stories, _MOST_LISTED),
            "claimed": figure(first.claimed),
            "recomputed": figure(first.recomputed),
            "case": first.case,
            **first.details,
        }
        parts = [
            Message(f"{'question' if self.fault.asked else 'comment'}.{self.fault.cause}", **arguments),
            *self._evidence(arguments),
        ]
        parts += [Message("audit.implied_height", **first.details)] if "implied" in first.details else []
        if self.severity == "error":
            parts += [Message(f"audit_side.{self.side}")] if self.side else []
            parts += [Message("audit.changes_verdict")] if self.changes_verdict else []
        elif self.changes_verdict:
            parts.append(Message("audit.would_change_verdict"))
        parts += [Message("audit.cells", cells=listed(ranges(self.cells), _MOST_LISTED))] if len(self.cells) > 1 else []
        return Message("place.prefix", place=self.topic, text=joined(parts))

    def _evidence(self, arguments: dict[str, Any]) -> list[Message]:
        first, cause = self.first, self.fault.cause
        if first.cell is None:
            return []
        place = (
            Message("audit.story", cell=first.cell.reference, story=first.story)
            if first.story
            else first.cell.reference
        )
        if first.claimed is None or cause in _SELF_EVIDENT:
            key = "at"
        elif first.recomputed is None:
            key = "holds"
        elif self.severity == "note":
            key = "beside"
        elif isinstance(first.claimed, str) and cause != "cell_overwritten":
            key = "verdict_beside"
        else:
            key = "other_table" if cause == "tables_disagree" else "against"
        return [Message(f"audit.{key}", place=place, **arguments)]


def _with_consequence(slip: Slip) -> Slip:
    """Whether the story's verdict, as the sheet gives it, is not the true one."""
    series, line = slip.series, slip.line
    matters = slip.fault.severity == "error" or slip.fault.asked or slip.fault.cause == "allowed_choice"
    if series is None or line is None or slip.changes_verdict or not matters:
        return slip
    claimed = line.said if line.said is not None and not series.shares_verdict else exceeds_as_held(series, line)
    true = exceeds_in_truth(series, line)
    return replace(slip, changes_verdict=true is not None and bool(claimed) != true and (claimed is not None or true))


def _weight(slip: Slip) -> tuple[bool, bool, float]:
    numbers = isinstance(slip.claimed, float) and isinstance(slip.recomputed, float)
    size = abs(float(slip.claimed or 0) - float(slip.recomputed or 0)) if numbers else 0.0
    return slip.changes_verdict, slip.line is not None, size


def _without_repeats(slips: Sequence[Slip]) -> list[Slip]:
    """A cell that several checks read is reported once, and a typed number that is wrong as the error that it is."""
    typed = {slip.cell for slip in slips if slip.fault.cause == "typed_number"}
    wrong = {slip.cell for slip in slips if slip.fault.severity == "error"}
    kept: dict[tuple[Any, ...], Slip] = {}
    for slip in slips:
        if slip.fault.cause == "typed_number" and slip.cell in wrong:
            continue
        if slip.fault.cause == "unexplained" and slip.cell in typed:
            slip = replace(slip, fault=slip.fault._replace(cause="typed_over_formula"))
        key = (slip.fault, slip.cell, slip.story, slip.direction) if slip.line else (slip,)
        if key not in kept or slip.changes_verdict > kept[key].changes_verdict:
            kept[key] = slip
    return list(kept.values())


def findings_of(slips: Sequence[Slip]) -> list[Finding]:
    """Errors first, and among them those that change a verdict."""
    groups: dict[tuple[Fault, str | None], list[Slip]] = {}
    for slip in _without_repeats([_with_consequence(slip) for slip in slips]):
        check = slip.fault.check or slip.check
        groups.setdefault((slip.fault._replace(check=None), check), []).append(slip)
    found = []
    for (fault, check), group in groups.items():
        # A parameter is best shown by its own cell.
        is_parameter = any(slip.fault.check for slip in group) or fault.cause in _OF_A_FACTOR
        group.sort(
            key=lambda slip: (is_parameter and slip.line is None, slip.check == check, *_weight(slip)), reverse=True
        )
        found.append(Finding(fault, check, tuple(group)))
    position = {check: index for index, check in enumerate(CHECK_IDS)}
    return sorted(
        found, key=lambda one: (_ORDER.index(one.severity), not one.changes_verdict, position.get(one.check or "", -1))
    )
