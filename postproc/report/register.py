"""The register of a batch: one row a project, with its verdict, its governing utilisations and its report."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum
from typing import Any

from postproc.assessment import ESSENTIAL
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.report.kit import Book, Cell, Column, styles, table
from postproc.report.kit.cells import Link
from postproc.verdicts.result import Status


class Standing(Enum):
    """How a project came out: of a check, of an audit, or not at all."""

    PASS = "pass"
    CONDITIONAL = "conditional"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    AUDIT_PASS = "audit_pass"
    AUDIT_FAIL = "audit_fail"
    AUDIT_INCOMPLETE = "audit_incomplete"
    # No error was found in the submission, but its building fails.
    BUILDING_FAIL = "building_fail"
    ERROR = "error"

    @property
    def like(self) -> str:
        """The verdict that it counts as."""
        return "incomplete" if self is Standing.ERROR else self.value.rpartition("_")[2]

    @property
    def code(self) -> str:
        """Conditions change no verdict."""
        return "pass" if self is Standing.CONDITIONAL else self.value

    @property
    def message(self) -> Message:
        return Message(f"verdict.{self.value}" if self.value == self.like else f"register.{self.value}")

    @property
    def tone(self) -> object:
        return styles.TONES[self.like]


@frozen
class Entry:
    folder: str
    standing: Standing
    name: str | None = None
    code: str | None = None
    # The larger of the two directions', by check id.
    utilisations: Mapping[str, float] = field(default_factory=dict)
    remarks: tuple[Message, ...] = ()
    report: str | None = None
    error: Message | None = None


def entry_of(folder: str, data: Mapping[str, Any], exit_code: int, report: str) -> Entry:
    """From the JSON of a check or of an audit."""
    verdict, audited = {0: "pass", 1: "fail", 3: "incomplete"}[exit_code], "findings" in data
    utilisations: dict[str, float] = {}
    notable: dict[tuple[str, str], list[str]] = {}
    for check in data.get("checks", ()):
        check_id, status = check["id"], check["status"]
        if check_id in ESSENTIAL and check["utilisation"] is not None:
            utilisations[check_id] = max(utilisations.get(check_id, 0), check["utilisation"])
        if status not in ("pass", "info") and (status != "not_checked" or check_id in ESSENTIAL):
            notable.setdefault((check_id, status), []).append(check["direction"] or "")
    remarks = [
        Message(
            "register.remark", check=Message(f"short.{check_id}"), ways=f" {'/'.join(ways)}".rstrip(), status=status
        )
        for (check_id, code), ways in notable.items()
        for status in [Status(code).message]
    ]
    if not audited and any(warning["code"] == "story_lists_unused" for warning in data["warnings"]):
        remarks.insert(0, Message("register.not_audited"))
    if audited:
        counts = Counter(finding["severity"] for finding in data["findings"])
        remarks.insert(0, Message("register.findings", errors=counts["error"], omissions=counts["omission"]))
    standing = Standing(f"audit_{verdict}" if audited else verdict)
    if not audited and data["headline"] == "conditional":
        standing = Standing.CONDITIONAL
        conditions = [Message(f"unshown.{one['code']}") for one in data["conditions"]]
        remarks.append(Message("register.conditions", items=joined(conditions, "term.parted")))
    if audited and data["verdict"] == "fail":
        remarks.insert(1, Message("register.building_fails"))
        standing = Standing.BUILDING_FAIL if standing.like != "fail" else standing
    name = data.get("project", {}).get("name")
    return Entry(folder, standing, name, data.get("code"), utilisations, tuple(remarks), report)


def register_book(entries: Sequence[Entry], folder: str, language: str) -> Book:
    book = Book(language, Message("register.title"), folder)
    sheet = book.sheet(Message("register.sheet"))
    sheet.title(Message("register.title"), Message("register.subtitle", folder=folder, count=len(entries)))
    counts = Counter(entry.standing for entry in entries)
    tally = [Message("register.count", standing=one.message, count=counts[one]) for one in Standing if counts[one]]
    sheet.paragraph(joined(tally, "register.listed"), "conclusion")
    sheet.gap()
    ratio = Message("register.utilisation")
    columns = [
        Column(Message("register.project"), 3, "prose"),
        Column(Message("register.verdict"), 2, "wrapped"),
        *(Column(Message(f"register.{check_id}"), 1, "number", 2, group=ratio) for check_id in ESSENTIAL),
        Column(Message("register.remarks"), 4, "prose"),
        Column(Message("register.report"), 1, "link"),
    ]
    table(sheet, columns, map(_row, entries))
    sheet.gap()
    sheet.paragraph(Message("register.legend"), "small")
    return book


def _row(entry: Entry) -> list[Any]:
    code = entry.code and Message(f"edition.{entry.code}")
    title = joined([part for part in (entry.folder, entry.name, code) if part], "register.lines")
    ratios = [_ratio(entry.utilisations.get(check_id)) for check_id in ESSENTIAL]
    remarks = entry.error or joined(list(entry.remarks), "register.lines")
    link = Link(Message("register.open"), file=entry.report) if entry.report else ""
    return [title, entry.standing, *ratios, remarks, link]


def _ratio(value: float | None) -> Cell:
    return Cell(value, style="result" if value and value > 1 else "number", limit=1.0)
