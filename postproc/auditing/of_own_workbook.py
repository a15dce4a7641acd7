"""The audit of a workbook that this product wrote."""

from dataclasses import replace

from postproc.auditing.explain.findings import findings_of
from postproc.auditing.explain.review import ReadRange, Review, Unread, states_by_check
from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import extent
from postproc.auditing.record import SHEET, Record
from postproc.auditing.understand.project import Given
from postproc.auditing.verify import own_workbook, parameters, recomputation
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Fault, Slip
from postproc.core.messages import Message


def review_own(book: Book, kept: Record, given: Given) -> Review:
    result = kept.result
    slips = own_workbook.changed_cells(book, kept, given.has_project)
    # Without the project the exports cannot be checked again, but they can be shown to be the recorded ones.
    is_other = not given.has_project and not set(given.digests) <= {file["sha256"] for file in result["inputs"]}
    unread = [Unread(book.name, "", Message("unread.other_exports"))] if is_other else []
    given = given if given.has_project else replace(given, model=None)
    stated = list(own_workbook.stated_parameters(book, result))
    assessment = given.assessed(given.project)
    factors = Factors(
        given.project, given.hazards, stated if given.has_project else [], assessment, len(result["stories"])
    )
    differing = [replace(slip, cell=None) for slip in parameters.verify(factors)]
    infill = result["parameters"].get("infill"), given.project.building.infill
    if all(infill) and infill[0] != infill[1]:
        differing.append(Slip(Fault("wrong_infill"), "drift"))
    differences, compared = own_workbook.against_recomputation(kept, factors.assessment)
    slips += differing or differences
    if factors.assessment:
        states = recomputation.exported_state(factors.assessment)
    else:
        over = [check for check in result["checks"] if check["status"] in ("fail", "irregular", "amplify")]
        states = [(check["id"], check["direction"], check["status"] == "fail") for check in over]
    sheets = [
        sheet
        for sheet in book.sheets
        if sheet.cells and sheet.name != SHEET and any(one.sheet == sheet.name for one in kept.cells)
    ]
    ranges = [ReadRange(sheet.name, extent(sheet.cells.values()), ["own_report"]) for sheet in sheets]
    project = given.project if given.has_project else given.project.model_copy(update={"code": result["code"]})
    return Review(
        book,
        project,
        given.has_project,
        factors.assessment,
        findings_of(slips),
        *states_by_check(states),
        unread=unread,
        ranges=ranges,
        compared=compared,
    )
