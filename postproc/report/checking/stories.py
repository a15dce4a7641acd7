"""The stories, as they were read or derived, and what became of each load case."""

from collections.abc import Sequence
from typing import Any

from postproc.assessment import Assessment
from postproc.codes.working import Note
from postproc.core.errors import attempt, field_name
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.model import Kind
from postproc.report import quantities
from postproc.report.checking import parts
from postproc.report.checking.sources import Sources
from postproc.report.kit import Column, Sheet, table
from postproc.study.cases.listing import CaseUse
from postproc.study.cases.shears import case_shear
from postproc.study.roles import Proposal
from postproc.study.study import Study

_NAMES_A_ROW = 24
_BLOCKS_ACROSS = 4  # more would leave the names no room


def fill(sheet: Sheet, study: Study, sources: Sources) -> None:
    geometry = study.geometry
    sheet.title(Message("title.stories"), parts.subtitle(study))
    if study.model.story_source:
        sheet.paragraph(study.model.story_source)
    above = attempt(lambda: geometry.weights_above) or {}
    shares = attempt(lambda: geometry.shear_shares) or {}
    has_roles = len(geometry.ordinary) < len(geometry.stories)
    rows: list[dict[str, Any]] = [
        {
            "level": story.level,
            "story": story.name,
            "role": story.role.message if has_roles else None,
            "z": story.elevation if study.model.story_source else None,
            "height": story.height,
            "elevation": geometry.elevations.get(story.level),
            "mass": story.mass,
            "weight": story.weight,
            "weight_above": above.get(story.level),
            "moment": geometry.moments.get(story.level) if above else None,
            "shear_share": shares.get(story.level),
        }
        for story in reversed(geometry.stories)
    ]
    sheet.heading(Message("heading.stories"))
    parts.listing(sheet, rows, sources)
    parts.legend(sheet, parts.filled_keys(rows))
    sheet.paragraph(Message("report.story_legend"), "small")
    if shared := [one.name for one in geometry.stories if one.is_shared]:
        sheet.paragraph(Message("report.shared_stories", stories=listing(shared)), "small")
    if geometry.basements:
        sheet.paragraph(Message("report.basements", stories=listing(one.name for one in geometry.basements)), "small")
    if geometry.appendages:
        sheet.paragraph(Message("report.appendages", stories=listing(one.name for one in geometry.appendages)), "small")


def proposals(sheet: Sheet, proposed: Sequence[Proposal]) -> None:
    if proposed:
        sheet.heading(Message("heading.proposals"))
    for one in proposed:
        count = Message("term.equals", name=field_name(f"building.{one.key}"), value=one.count)
        sheet.notes([Note(Message("place.prefix", place=count, text=one.evidence))])


def cases(sheet: Sheet, assessment: Assessment) -> None:
    """Every lateral case. Records and combinations are many, so those that fare alike share a row."""
    groups: dict[tuple[Any, ...], list[CaseUse]] = {}
    for one in sorted(assessment.cases, key=lambda one: not one.used):
        is_many = one.kind is Kind.HISTORY or "combination" in one.uses
        groups.setdefault((one.kind, one.directions, one.uses, "" if is_many else one.label), []).append(one)
    if not groups:
        return
    shears = _shears(assessment)
    columns = [
        Column(Message("quantity.case"), 4, "prose"),
        Column(Message("column.role"), 2, "wrapped"),
        Column(Message("column.direction")),
        *(Column(header, 1, "number", 1) for header in shears),
        Column(Message("column.case_use"), 5, "prose"),
    ]
    rows = [
        [
            ", ".join(one.label for one in group[start : start + _NAMES_A_ROW]),
            Message(f"case_kind.{group[0].kind.value}"),
            ", ".join(group[0].directions) or None,
            *(by_case.get(group[0].label) if len(group) == 1 else None for by_case in shears.values()),
            group[0].message,
        ]
        for group in groups.values()
        for start in range(0, len(group), _NAMES_A_ROW)
    ]
    sheet.heading(Message("heading.cases"))
    table(sheet, columns, rows)
    is_named = assessment.study.project.cases.named
    sheet.paragraph(Message("report.cases_named" if is_named else "report.cases_recognised"), "small")
    if assessment.blocks:
        sheet.paragraph(Message("report.block_shears"), "small")


def _shears(assessment: Assessment) -> dict[Any, dict[str, float | None]]:
    """By column header and case: the building's base shear, or each block's own."""
    if not assessment.blocks:
        return {quantities.header("case_shear"): {one.label: one.base_shear for one in assessment.cases}}
    directions = {one.label: one.directions for one in assessment.cases}
    found = {}
    for block in assessment.blocks[:_BLOCKS_ACROSS]:
        model, shears = block.study.model, dict[str, float | None]()
        for response in model.responses:
            shear = case_shear(response, block.study.geometry)
            if shear and response.direction in directions.get(response.label, ()):
                shears[response.label] = max(float(shear), shears.get(response.label) or 0)
        found[Message("column.block_shear", name=model.block)] = shears
    return found
