"""The results of all checks, and the verdict that follows from them."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from postproc.codes.working import Note
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.core.tracing import Live, both, either, equal, where
from postproc.study.cases.listing import CaseUse, case_uses
from postproc.study.roles import Proposal
from postproc.study.study import Study
from postproc.verdicts.conditions import Condition, headline_notes
from postproc.verdicts.result import Check, Status, Verdict

# Without these four in both directions there is no pass.
ESSENTIAL = ("drift", "second_order", "torsion", "soft_story")


@frozen(eq=False)
class Assessment:
    """Of a building or a block. A building of several blocks has the tallest's study, and the worst one's checks."""

    study: Study
    checks: tuple[Check, ...]
    # On the building and its files as a whole.
    notes: tuple[Note, ...]
    # Whether or not they hold at present, and whether or not the engineer answers for them.
    all_conditions: tuple[Condition, ...] = ()
    blocks: tuple["Assessment", ...] = ()
    proposals: tuple[Proposal, ...] = ()

    def of(self, check_id: str) -> list[Check]:
        return [check for check in self.checks if check.id == check_id]

    @property
    def every_check(self) -> list[Check]:
        """Of all blocks."""
        return [check for block in self.blocks or (self,) for check in block.checks]

    @cached_property
    def verdict(self) -> Live[Verdict]:
        checks = self.every_check
        failed = either(*(equal(check.status, Status.FAIL) for check in checks))
        unsettled = either(
            *(equal(check.status, Status.INCONCLUSIVE) for check in checks),
            *(check.status is Status.NOT_CHECKED for check in checks if check.id in ESSENTIAL),
        )
        return where(failed, Verdict.FAIL, where(unsettled, Verdict.INCOMPLETE, Verdict.PASS))

    @property
    def conditions(self) -> list[Condition]:
        """Those that are open."""
        return [one for one in self.all_conditions if not self.study.project.options.confirms(one.code)]

    @property
    def declared(self) -> list[Condition]:
        """Those that the engineer answers for."""
        return [one for one in self.all_conditions if self.study.project.options.confirms(one.code)]

    @cached_property
    def headline(self) -> Live[Verdict]:
        """The verdict as it is shown: a pass with open conditions is no plain pass."""
        conditional = both(equal(self.verdict, Verdict.PASS), either(*(one.when for one in self.conditions)))
        return where(conditional, Verdict.CONDITIONAL, self.verdict)

    @cached_property
    def condition_notes(self) -> list[Note]:
        """The lines that stand right beneath the headline."""
        notes = headline_notes(self.conditions)
        if codes := dict.fromkeys(one.code for one in self.declared if one.when):
            items = joined([Message(f"unshown.{code}") for code in codes], "term.parted")
            notes.append(Note(Message("term.declared", items=items)))
        return notes

    @cached_property
    def cases(self) -> list[CaseUse]:
        """Every lateral case of the export."""
        found: dict[str, CaseUse] = {}
        for study in (self.study, *self.study.neighbours):
            chosen = {direction: loading.cases for direction, loading in study.along.items()}
            for one in case_uses(study.model, study.project, chosen):
                found[one.label] = found[one.label] if one.label in found and not one.used else one
        return list(found.values())

    @property
    def left_to_do(self) -> list[Message]:
        """The coverage in brief: what is only declared, and what this report does not cover."""
        found = []
        for how in ("declared", "not_covered"):
            entries = [
                one for one in self.study.edition.coverage if one.how == how and (not one.check or self.of(one.check))
            ]
            items = joined(
                [Message("term.with_unit", text=one.message, unit=one.clause) for one in entries], "term.parted"
            )
            found += [Message("place.prefix", place=Message(f"covered.{how}"), text=items)] if entries else []
        return found

    def all_notes(self, kind: str) -> list[Note]:
        """Each note of a kind once, whether or not it holds at present."""
        notes = (*self.notes, *(note for check in self.every_check for note in check.notes))
        return distinct(note for note in notes if note.kind == kind)

    @property
    def coded_notes(self) -> list[Note]:
        """What holds and has a warning's code: warnings, then doubts that changed a status, then mere remarks."""
        others = (*self.all_notes("advice"), *self.all_notes("remark"))
        coded = (note for note in others if note.code or note.message.key.startswith("warning."))
        return [note for note in (*self.all_notes("warning"), *coded) if note.when]

    @property
    def warnings(self) -> list[Message]:
        return [note.message for note in self.coded_notes if note.kind != "remark"]


def distinct(notes: Iterable[Note]) -> list[Note]:
    """Each note once, without those that can never hold. What is said of X and of Y alike is said of both."""
    groups: dict[tuple[int, Message], list[Note]] = {}
    for note in notes:
        if note.when is not False:
            groups.setdefault((id(note.when), _directed(note.message, "")), []).append(note)
    found = []
    for group in groups.values():
        directions = dict.fromkeys(str(note.message.args.get("direction")) for note in group)
        found.append(replace(group[0], message=_directed(group[0].message, ", ".join(directions))))
    return found


def _directed(message: Message, direction: str) -> Message:
    return Message(message.key, **message.args | {"direction": direction}) if "direction" in message.args else message
