"""6.2.1: the earthquake load on each non-structural element."""

from postproc.codes.working import Note, Quantity, advice, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.tracing import exceeds, fixed, given
from postproc.model import Direction, Story
from postproc.project.schema import Element
from postproc.study.study import Study
from postproc.verdicts.judging import governing, peak_of, worked_through
from postproc.verdicts.result import Check, Line, Status

_HEAVY = 0.10  # of the story's mass: such an item belongs in the model


def check(study: Study, direction: Direction) -> Check | None:
    if not study.project.elements:
        raise Lacking(Message("lack.elements"))
    floors = {row.story.level: row for row in study.results["floor_acceleration", direction].rows}
    lines: list[Line] = []
    notes: list[Note] = []
    for number, element in enumerate(study.project.elements, 1):
        story, mass = _story(study, element, f"elements.{number}"), given(element.mass_kg)
        if story is None:
            continue
        floor, elevation = floors.get(story.level), study.geometry.elevations.get(story.level) or fixed(0)
        if story.mass:
            notes.append(
                warning(
                    Message("warning.heavy_element", name=element.name), bool(exceeds(mass / 1000, _HEAVY * story.mass))
                )
            )
        try:
            force = study.edition.element_force(element, mass, elevation, floor.value if floor else None)
        except Lacking as lack:
            notes.append(advice(Message("place.prefix", place=element.name, text=lack.message)))
            lines.append(Line(story, "", None, {"element_mass": mass}, Status.NOT_CHECKED, element.name))
            continue
        from_floor = floor is not None and force.values.get("aie") is floor.value
        doubtful = from_floor and not study.results["floor_acceleration", direction].complete
        status = Status.INCONCLUSIVE if doubtful else Status.INFO
        lines.append(Line(story, "", force.force, {"element_mass": mass, **force.values}, status, element.name))
    if not lines:
        return None
    peak = peak_of(lines)
    if peak is None:
        raise Lacking(next(note.message for note in notes if note.kind == "advice"))
    if any(line.status is Status.INCONCLUSIVE for line in lines):
        notes.append(advice(Message("doubt.element_acceleration")))
    status = Status.INFO if all(line.status is Status.INFO for line in lines) else Status.INCONCLUSIVE
    story_name, name = (governing(peak, lines, pick) for pick in (lambda one: one.story.name, lambda one: one.name))
    return Check(
        "element_force",
        direction,
        status,
        Message("conclusion.element_force", direction=direction, value=peak, story=story_name, name=name),
        peak,
        lines=lines,
        rows=lines,
        story=story_name,
        worked=[Quantity("element", name), *worked_through(peak, lines)],
        notes=notes,
    )


def _story(study: Study, element: Element, key: str) -> Story | None:
    """None where it stands in another block."""

    def candidates(block: Study) -> list[Story]:
        return [
            story
            for story in block.geometry.stories
            if element.level in (None, story.level)
            and (element.story is None or fold(element.story) == fold(story.name))
        ]

    found = candidates(study)
    if len(found) == 1 and (element.level or element.story):
        return found[0]
    if not found and any(map(candidates, study.neighbours)):
        return None
    known = listing(f"{story.level} = {story.name}" for story in study.geometry.stories)
    raise study.edition.fault(key, Message("project_error.element_story", name=element.name, stories=known))
