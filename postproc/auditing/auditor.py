"""The audit from end to end: tells what kind of submission it is, and audits each of its blocks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from postproc.auditing.explain.findings import findings_of
from postproc.auditing.explain.review import Review, states_by_check
from postproc.auditing.of_own_workbook import review_own
from postproc.auditing.of_sta4cad import project_of, review_printout
from postproc.auditing.of_tables import review_tables, settle
from postproc.auditing.read.book import Book
from postproc.auditing.understand.project import Given
from postproc.auditing.understand.sta4cad import read_printout
from postproc.auditing.understand.stories import Stories
from postproc.auditing.understand.submission import Submission, read_submission
from postproc.auditing.understand.vocabulary import features, stated_in
from postproc.auditing.verify.own_workbook import record_of
from postproc.auditing.verify.recomputation import exported_state
from postproc.core.errors import InputError
from postproc.core.messages import Message, listed
from postproc.core.tracing import Origin
from postproc.project.schema import Project

_NO_CLAIM = ("data", "supporting", "ignored")
_UNREAD_COST = 100  # wrong cells: a pairing that hides tables must not win by that


def review(book: Book, given: Given) -> Review:
    if book.kind == "sta4cad":
        return review_printout(book, given)
    if kept := record_of(book):
        return review_own(book, kept, given)
    found = _joined(_by_block(book, given), given)
    if all(one.read_as[0] in _NO_CLAIM for one in found.ranges):
        places = [*(one.message.args["place"] for one in found.unread if one.sheet), *found.passed_over]
        key = "error.report_not_understood" if book.is_report else "error.submission_not_understood"
        raise InputError(Message(key, ranges=listed(places, 6) or "—"), Origin(book.name))
    return found


def stated_in_book(book: Book, blank: Project) -> dict[str, Any]:
    if record_of(book):
        return {}
    if book.kind == "sta4cad":
        return project_of(book, read_printout(book), Given(blank, False)).borrowed
    return settle(read_submission(book, blank), Given(blank, False))[1].borrowed


def _by_block(book: Book, given: Given) -> list[Review]:
    """Each block that the titles name is a building of its own, held to the exported block that suits it best."""
    assessment = given.assessed(given.project)
    names = [story.name for story in given.model.stories] if given.model else []
    submission = read_submission(book, given.project, names)
    if not given.has_project and stated_in("other_code", submission.texts) and not _names_our_code(submission):
        raise InputError(Message("error.submission_other_code"), Origin(book.name))
    exported = [replace(given, block=index) for index in range(len(assessment.blocks))] if assessment else []
    if not exported and not submission.blocks:
        return [_best_paired(submission, given, names)]
    # An audit settles the tables' reading, so each trial reads them anew.
    trials = (
        [review_tables(read_submission(book, given.project, names).of_block(name), one) for one in exported or [given]]
        for name in submission.blocks or [""]
    )
    return [min(reviews, key=_misfit) for reviews in trials]


def _best_paired(submission: Submission, given: Given, names: Sequence[str]) -> Review:
    """A story that is left out of tables with names of their own would put every other beside the wrong results."""
    found = review_tables(submission, given)
    if given.model is None or not found.count("error"):
        return found
    gaps = Stories(submission.tables, given.model.stories, 0).gaps
    others = (review_tables(read_submission(found.book, given.project, names), replace(given, gap=gap)) for gap in gaps)
    return min((found, *others), key=_misfit)


def _names_our_code(submission: Submission) -> bool:
    return any("turkish_code" in features(text) for text in submission.texts)


def _misfit(found: Review) -> int:
    return len(found.unread) * _UNREAD_COST + sum(len(one.slips) for one in found.findings if one.severity == "error")


def _joined(reviews: Sequence[Review], given: Given) -> Review:
    first = reviews[0]
    whole = given.assessed(first.project)
    if len(reviews) == 1 and not (whole and whole.blocks):
        return first
    states = exported_state(whole)
    for fails, by_check in (pair for one in reviews for pair in ((True, one.failing), (False, one.flagged))):
        states += [(check, way, fails) for check, ways in by_check.items() for way in ways.split(", ")]
    failing, flagged = states_by_check(states)
    lists = {
        name: [item for index, item in enumerate(items) if item not in items[:index]]
        for name in ("ranges", "unread", "parameters", "passed_over")
        for items in [[item for one in reviews for item in getattr(one, name)]]
    }
    return replace(
        first,
        assessment=whole,
        findings=findings_of([slip for one in reviews for finding in one.findings for slip in finding.slips]),
        failing=failing,
        flagged=flagged,
        compared=[line for one in reviews for line in one.compared],
        **lists,  # type: ignore[arg-type]
    )
