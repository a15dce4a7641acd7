"""The stories, as they were read or derived, and the load cases that were used."""

from typing import Any

from postproc.assessment import Assessment
from postproc.core.errors import attempt
from postproc.core.messages import Message
from postproc.model import DIRECTIONS
from postproc.report.checking import parts
from postproc.report.checking.sources import Sources
from postproc.report.kit import Column, Sheet, table
from postproc.study.cases.selection import ROLES


def fill(sheet: Sheet, assessment: Assessment, sources: Sources) -> None:
    study = assessment.study
    geometry = study.geometry
    sheet.title(Message("title.stories"), study.edition.title)
    if study.model.story_source:
        sheet.paragraph(study.model.story_source)
    above = attempt(lambda: geometry.weights_above) or {}
    shares = attempt(lambda: geometry.shear_shares) or {}
    rows: list[dict[str, Any]] = [
        {
            "level": story.level,
            "story": story.name,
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
    sheet.paragraph(Message("report.story_legend"), "small")
    if geometry.basements:
        sheet.paragraph(Message("report.basements", count=geometry.basements), "small")

    sheet.heading(Message("heading.cases"))
    columns = [
        Column(Message("column.role"), 4, "label"),
        *(Column(parts.direction_title(way), 5, "prose") for way in DIRECTIONS),
    ]
    names = {role: [", ".join(study.along[way].cases.labels(role)) or None for way in DIRECTIONS] for role in ROLES}
    table(sheet, columns, ([Message(f"role.{role}"), *names[role]] for role in ROLES))
    sheet.paragraph(Message("report.cases_named" if study.project.cases.named else "report.cases_recognised"), "small")
