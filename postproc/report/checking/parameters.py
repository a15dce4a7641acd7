"""The site, the building's classes, the structural system, the periods and the design spectra."""

from dataclasses import replace

from postproc.codes.working import Quantity
from postproc.core.messages import Message, joined
from postproc.model import DIRECTIONS, Role
from postproc.report.checking import parts, profiles
from postproc.report.checking.sources import Sources
from postproc.report.kit import Cell, Sheet
from postproc.study.study import Study

_ROLES = {"foundation": Role.FOUNDATION, "basements": Role.BASEMENT, "appendages": Role.APPENDAGE}
_SECOND_LEVEL = "_dd3"
_NAMES = {("importance", None): "in_I", ("r", "X"): "in_R_x", ("r", "Y"): "in_R_y"}
# By quantity; the blank takes the direction or the ground-motion level.
_PROJECT_KEYS = {key: f"site.{{}}.{key}" for key in ("ss", "s1", "sds", "sd1")} | {
    "importance": "building.importance",
    "r": "building.R.{}",
    "d": "building.D.{}",
    "tp": "building.periods.{}",
}


def fill(sheet: Sheet, study: Study, sources: Sources, is_first: bool) -> None:
    """The site and the cells to edit stand on the first block's sheet."""
    sheet.title(Message("title.parameters"), parts.subtitle(study))
    sheet.paragraph(Message("report.legend"), "small")
    for heading, by_direction in (
        ("site", _site(study) if is_first else {}),
        ("building", {None: _building(study)}),
        ("system", {direction: study.along[direction].parameters() for direction in DIRECTIONS}),
    ):
        if any(by_direction.values()):
            sheet.heading(Message(f"heading.{heading}"))
            parts.steps(sheet, by_direction, sources, _name if is_first else None)
    sheet.notes(study.edition.notes("parameters"))
    sheet.draw(profiles.spectra(study))


def append_periods(appendix: Sheet, study: Study, sources: Sources) -> None:
    block = [parts.block_title(study.model.block)] if study.model.block else []
    for direction, period in study.periods.items():
        if period.working:
            appendix.subject = (None, None, None)
            appendix.heading(
                joined([*block, parts.direction_title(direction), Message("listing.rayleigh")], "term.beside")
            )
            parts.listing(appendix, period.working.rows, sources, unbroken=True)


def _name(cell: Cell, key: str, column: str | None) -> None:
    cell.name = _NAMES.get((key, column))
    if key in _PROJECT_KEYS and getattr(cell.content, "op", None) == "given":
        cell.project_key = _PROJECT_KEYS[key].format((column or "DD-2").replace("-", "").lower())


def _site(study: Study) -> dict[str | None, list[Quantity]]:
    """With a second ground-motion level, the two stand side by side."""
    found = list(study.edition.site_parameters())
    second = [replace(one, key=one.key.removesuffix(_SECOND_LEVEL)) for one in found if one.key.endswith(_SECOND_LEVEL)]
    if not second:
        return {None: found}
    soil, long_period = ([one for one in found if one.key == key] for key in ("soil", "tl"))
    return {
        "DD-2": [one for one in found if not one.key.endswith(_SECOND_LEVEL)],
        "DD-3": [*soil, *second, *long_period],
    }


def _building(study: Study) -> list[Quantity]:
    building, options = study.project.building, study.project.options
    stated = building.model_fields_set
    declared = ", ".join(building.irregularities) or Message("term.none")
    counts = [sum(story.role is role for story in study.model.stories) for role in _ROLES.values()]
    found = [
        Quantity("story_count", len(study.geometry.ordinary), source="derived"),
        Quantity("role_counts", " / ".join(map(str, counts)), source="given" if stated & set(_ROLES) else "assumed"),
        Quantity("hn", study.geometry.height),
        *study.edition.building_parameters(),
        *(
            Quantity(key, Message(f"{key}.{choice}"), source="given")
            for key, choice in (("material", building.material), ("method", building.method))
            if choice
        ),
        Quantity("irregularities", declared, source="given" if "irregularities" in stated else "assumed"),
    ]
    return found + [Quantity(name, Message("term.yes"), source="given") for name, chosen in options if chosen is True]
