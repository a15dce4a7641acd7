"""The sentences at the top of a review, which the workbook, the JSON and the terminal share."""

from collections.abc import Mapping
from typing import Any

from postproc.auditing.explain.review import Conclusion, Review
from postproc.core.messages import Message, Numeral, joined, listed
from postproc.core.tracing import now
from postproc.verdicts.result import Verdict

_ROLE_OF_KEY = {"periods": "period", "importance": "I"}


def _named(checks: Mapping[str, str]) -> Any:
    names = {Message(f"audit_check.{check}"): ways for check, ways in checks.items()}
    return joined(
        [Message("audit.bracketed", text=name, detail=ways) if ways else name for name, ways in names.items()],
        "audit.listed",
    )


def building_state(review: Review) -> str:
    """``fail``, ``pass``, or ``unknown`` where the exports are not there to show a pass."""
    if review.failing:
        return "fail"
    return "pass" if review.assessment and now(review.assessment.verdict) is Verdict.PASS else "unknown"


def building(review: Review) -> Any:
    parts = [Message(f"audit_building.{building_state(review)}", checks=_named(review.failing))]
    if building_state(review) == "pass" and review.assessment:
        open_ = [Message(f"unshown.{one.code}") for one in review.assessment.conditions if now(one.when)]
        parts += [Message("audit_building.conditions", names=listed(open_))] if open_ else []
    return joined(
        parts + ([Message("audit_building.flagged", checks=_named(review.flagged))] if review.flagged else [])
    )


def unconfirmed(review: Review) -> list[Message]:
    """The factors and the checks that the files were not enough to test."""
    found = []
    for finding in review.findings:
        if finding.fault.cause == "factor_unverified":
            found.append(Message(f"audit_role.{finding.fault.subject}"))
        elif finding.fault.cause == "not_recomputed":
            found.append(finding.topic)
    return found


def headline(review: Review) -> str:
    """A key of ``audit_conclusion``. Finding no error is no all-clear while anything else is amiss."""
    deciding = [one for one in review.findings if one.severity == "note" and one.changes_verdict and one.side != "safe"]
    reasons = {
        "errors": review.conclusion is Conclusion.ERRORS,
        "choice": any(not one.fault.asked for one in deciding),
        "failing": bool(review.failing),
        "deciding_question": bool(deciding),
        "incomplete": review.conclusion is Conclusion.INCOMPLETE,
        "questions": any(one.fault.asked for one in review.findings),
        "unconfirmed": bool(unconfirmed(review)),
        "omissions": bool(review.count("omission")),
    }
    return next((key for key, holds in reasons.items() if holds), "clean")


def tone(review: Review) -> str:
    """The banner's colour, as a verdict."""
    key = headline(review)
    return "fail" if key == "errors" or review.failing else "pass" if key == "clean" else "incomplete"


def tally(review: Review) -> Any:
    counts = {severity: review.count(severity) for severity in ("error", "omission", "note")}
    changing = sum(finding.changes_verdict for finding in review.findings if finding.severity == "error")
    parts = [Message("audit.tally", changing=changing, unread=len(review.unread), **counts)]
    if names := unconfirmed(review):
        parts.append(Message("audit.unconfirmed", names=joined(names, "audit.listed")))
    return joined(parts)


def _borrowed(key: str, value: Any) -> Message:
    """A value of the project file's, in the engineer's terms."""
    if key.startswith("building.system"):
        return Message("audit.bracketed", text=value, detail=key[-1].upper())
    if isinstance(value, str):
        return Message(
            f"edition.{value}" if key == "code" else "audit.soil" if key == "site.soil" else f"audit_stated.{value}",
            name=value,
        )
    *_, section, last = key.split(".")
    direction, name = (last.upper(), section) if last in ("x", "y") else ("", last)
    symbol = Message(f"audit_role.{_ROLE_OF_KEY.get(name, name)}{'_dd3' if section == 'dd3' else ''}")
    return Message(
        "audit.equals",
        name=Message("audit.bracketed", text=symbol, detail=direction) if direction else symbol,
        value=Numeral(f"{value:.4g}"),
    )


def levels(review: Review) -> list[Message]:
    """How far each of the three levels could go."""
    values = joined([_borrowed(key, value) for key, value in review.borrowed.items()], "audit.listed")
    source = "own" if not review.has_project else "completed" if review.borrowed else "project"
    return [
        Message("audit_level.itself"),
        Message(f"audit_level.code_{source}", values=values or "—"),
        Message("audit_level.exports" if review.assessment else "audit_level.no_exports"),
        *([Message("audit_level.passed_over", names=listed(review.passed_over, 8))] if review.passed_over else []),
    ]
