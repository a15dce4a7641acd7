"""The audit of STA4CAD's report, which states its own site, system and stories."""

from collections.abc import Iterator

from postproc.auditing.explain import account
from postproc.auditing.explain.findings import findings_of
from postproc.auditing.explain.review import ReadRange, Review, Unread, states_by_check
from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import extent
from postproc.auditing.understand.project import Given, HeldProject, held_project
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.auditing.understand.sta4cad import Printout, read_printout
from postproc.auditing.understand.stories import Stories
from postproc.auditing.understand.submission import Submission
from postproc.auditing.verify import modal, parameters, sta4cad_loads, sta4cad_system
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Fault, Ledger, Slip, State
from postproc.auditing.verify.recomputation import broken_rules
from postproc.auditing.verify.sta4cad_stories import StoryChecks
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.model import DIRECTIONS


def project_of(book: Book, printout: Printout, given: Given) -> HeldProject:
    submission = Submission(book, statements=printout.statements)
    return held_project(submission, printout.parameters, given.project, given.has_project, given.hazards, False)


def review_printout(book: Book, given: Given) -> Review:
    printout = read_printout(book)
    is_older = any(printout.found(r"^deprem standardi[ .]*:(?!.*2018).*(?:2007|199[78]|1975)"))
    if is_older or not any(case.rows for case in printout.cases):
        raise InputError(Message("error.printout_not_understood"), Origin(book.name))
    held, stories = project_of(book, printout, given), sta4cad_loads.stories(printout)
    factors = Factors(held.project, given.hazards, printout.parameters, None, max(1, len(stories)))
    context, checks = Context(factors, Stories([], (), 0), Ledger()), StoryChecks(printout, factors)
    factors.method_stated = next((line for line, _ in printout.found(r"^deprem analizi *:(?!.*mod)")), None)
    over = sorted(
        (one.claimed, one.check) for one in checks.compared if one.exceeds and one.limit and one.claimed > one.limit
    )
    irregular = {check: value for value, check in over if check in ("torsion", "soft_story")}
    slips = [
        *checks.slips,
        *map(checks.with_consequence, parameters.verify(factors)),
        *parameters.against_the_map(factors),
        *modal.verify_mass(context),
        *_gaps(printout, checks),
    ]
    slips += [*sta4cad_loads.verify(printout, factors), *modal.verify_scaling(context, irregular)]
    slips += [*modal.verify_method(context, irregular), *sta4cad_system.verify(printout, context)]
    states: list[State] = [(check, way, check == "drift") for check, way in checks.exceeded]
    states.sort(key=lambda state: state[0])
    states += [("modal_mass", way, True) for way in DIRECTIONS if modal.short_of_mass(context, way)]
    states += [*broken_rules(slips), *sta4cad_system.states(printout, factors.edition.weak_story_rule)]
    unread = [Unread("", extent(printout.strange[:1]), Message("unread.printed_rows"))] if printout.strange else []
    unread += [Unread("", "", Message("unread.exports_unused"))] if given.model else []
    return Review(
        book,
        held.project,
        given.has_project,
        None,
        findings_of(slips),
        *states_by_check(states),
        ranges=list(_ranges(printout)),
        unread=unread,
        compared=checks.compared,
        parameters=printout.parameters,
        borrowed=held.borrowed,
        site=account.site(factors),
        stories=stories,
    )


def _gaps(printout: Printout, checks: StoryChecks) -> Iterator[Slip]:
    numbers = {floor.story for floor in printout.floors.values()}
    # The program may have its reasons to leave out one of a story's several diaphragms.
    missing = Fault("story_missing", asked=len(numbers) < len(printout.floors))
    if numbers and (count := printout.numbers(r"^kat adedi[ .]*: *(\d{1,3})\b")):
        for number in sorted(set(range(1, int(count[1][0].value) + 1)) - numbers):
            yield Slip(missing._replace(asked=True), "drift", None, count[0], story=str(number))
    for direction in DIRECTIONS:
        cases = [case for case in printout.cases if case.direction == direction and case.rows]
        yield from (Slip(Fault("direction_missing"), check, direction) for check in STORY_CHECKS if not cases)
        for case in () if printout.strange else cases:
            absent = printout.floors.keys() - {row.floor.name for row in case.rows}
            for name in sorted(absent):
                yield Slip(missing, "drift", direction, case.rows[0].drift, story=name)
    tested = {one.check for one in checks.compared if one.recomputed is not None}
    yield from (Slip(Fault("not_recomputed"), check) for check in ("drift", "second_order") if check not in tested)


def _ranges(printout: Printout) -> Iterator[ReadRange]:
    for case in (case for case in printout.cases if case.rows):
        yield ReadRange("", extent(row.drift for row in case.rows), list(STORY_CHECKS), [case.direction])
    for kind, rows in printout.tables.items():
        if rows and kind != "checks":
            yield ReadRange("", extent(row[0] for row in rows), ["data"])
