"""Which stories are foundation, basement or appendage. The user declares that; the results can only propose it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.model import Response, Role, Story, StoryModel, holds_any
from postproc.project.schema import Project
from postproc.project.validation import ProjectError
from postproc.study.cases.lower import MOST_BASEMENTS, loaded_stories
from postproc.study.cases.recognition import is_ignored, recognise_cases

_APPENDAGE_SHARE = 0.25  # of the floor that they stand on
_RIGID = 0.1  # of the drift ratio of the story above
_LOWEST_ROOM = 2.0  # m; a lower story is a raft or pedestals, not a basement


@frozen
class Proposal:
    """A count for ``building.<key>``, and what speaks for it."""

    key: str
    count: int
    evidence: Message


def with_roles(model: StoryModel, project: Project) -> StoryModel:
    blocks = tuple(replace(one, stories=_assigned(one, project, _buried(one, model, project))) for one in model.parts)
    if project.building.appendages and all(one.stories[-1].role is not Role.APPENDAGE for one in blocks):
        top = model.stories[-project.building.appendages :]
        reason = Message("project_error.heavy_appendages", stories=listing(story.name for story in top))
        raise ProjectError({"building.appendages": reason}, project.path)
    return replace(blocks[0], blocks=blocks) if model.blocks else blocks[0]


def _buried(block: StoryModel, model: StoryModel, project: Project) -> list[Role]:
    """The counts are those of the deepest block. One that is founded higher has only what lies as deep."""
    roles = [Role.FOUNDATION] * project.building.foundation + [Role.BASEMENT] * project.building.basements
    if not roles or any(story.elevation is None for one in model.parts for story in one.stories):
        return roles
    deepest = min(model.parts, key=lambda one: (one.stories[0].elevation or 0) - one.stories[0].height)
    ground = deepest.stories[: len(roles)][-1].elevation or 0
    count = sum((story.elevation or 0) - story.height / 2 < ground for story in block.stories)
    return roles[max(len(roles) - count, 0) :] if block is not deepest else roles


def _assigned(model: StoryModel, project: Project, roles: list[Role]) -> tuple[Story, ...]:
    building, stories = project.building, model.stories
    room = len(stories) - len(roles)
    if room < 1 or (not model.block and room <= building.appendages):
        key = "appendages" if room > 0 else "basements" if building.basements else "foundation"
        raise ProjectError(
            {f"building.{key}": Message("project_error.too_many_basements", count=len(stories))}, project.path
        )
    count = min(building.appendages, room - 1)
    # Of several blocks, only those whose top is light have them.
    while count and (_too_heavy(stories, count) or (model.block and stories[-1].mass is None)):
        count = count - 1 if model.block else 0
    roles += [Role.STORY] * (room - count) + [Role.APPENDAGE] * count
    return tuple(replace(story, role=role) for story, role in zip(stories, roles, strict=True))


def _share_of_top(stories: Sequence[Story], count: int) -> float | None:
    """The top stories' mass over that of the floor beneath them."""
    floor, *top = (story.mass for story in stories[-count - 1 :])
    return sum(float(mass or 0) for mass in top) / float(floor) if floor and None not in top else None


def _too_heavy(stories: Sequence[Story], count: int) -> bool:
    return round(_share_of_top(stories, count) or 0, 9) > _APPENDAGE_SHARE


def proposals(model: StoryModel, project: Project) -> list[Proposal]:
    """What the project does not declare, and the earthquake cases or the weights suggest."""
    found: dict[str, Proposal] = {}
    for block in model.parts:
        readings = recognise_cases(block, project).readings
        responses = [
            one
            for one in block.responses
            if (reading := readings.get((one.case, one.step))) and not is_ignored(block, project, one.case)
            if one.direction in reading.directions and reading.rejected in ("", "combination")
        ]
        found = {one.key: one for one in (*_base(block, project, responses), *_appendages(block, project))} | found
    return list(found.values())


def declaring(project: Project, proposed: Sequence[Proposal]) -> Project:
    building = project.building.model_copy(update={one.key: one.count for one in proposed})
    return project.model_copy(update={"building": building})


def _appendages(model: StoryModel, project: Project) -> Iterator[Proposal]:
    building = project.building
    room = len(model.stories) - building.foundation - building.basements
    shares = {count: _share_of_top(model.stories, count) for count in range(building.appendages + 1, min(room, 4))}
    if light := [count for count, share in shares.items() if share is not None and share <= _APPENDAGE_SHARE]:
        count = max(light)
        names = listing(story.name for story in model.stories[-count:])
        evidence = Message("evidence.light_top", stories=names, share=100 * float(shares[count] or 0))
        yield Proposal("appendages", count, evidence)


def _base(model: StoryModel, project: Project, responses: list[Response]) -> Iterator[Proposal]:
    building, stories = project.building, model.stories
    buried = building.foundation + building.basements
    drifting = [one for one in responses if holds_any(one.drift_avg) or holds_any(one.drift_max)]
    if drifting and len(stories) > 1 and not buried and all(one.governing_column(1, 1) is None for one in drifting):
        yield Proposal("foundation", 1, Message("evidence.no_drifts", stories=stories[0].name))
        return
    lower = {count: one.case for one in responses if (count := loaded_stories(one, model) or 0) > buried}
    swaying = [one for one in drifting if loaded_stories(one, model) is None]
    stiff = {
        count: ratio
        for count in range(buried + 1, min(len(stories), MOST_BASEMENTS + 1))
        if (ratio := _stiffness(stories, swaying, buried, count)) is not None and ratio < _RIGID
    }
    if not lower and not stiff:
        return
    count = max(lower or stiff)
    names = listing(story.name for story in stories[buried:count])
    if lower:
        evidence = Message("evidence.lower_case", stories=names, case=lower[count])
    else:
        evidence = Message("evidence.stiff_base", stories=names, share=100 * stiff[count])
    rafts = 0 if buried else next((n for n, one in enumerate(stories[:count]) if one.height >= _LOWEST_ROOM), count)
    if rafts:
        yield Proposal("foundation", rafts, evidence)
    if count > rafts:
        yield Proposal("basements", count - rafts - building.foundation, evidence)


def _stiffness(stories: Sequence[Story], responses: list[Response], buried: int, count: int) -> float | None:
    """The largest drift ratio of the lowest stories over that of the next, in the direction where that is most."""
    found = []
    for one in responses:
        drifts = one.drift_avg if holds_any(one.drift_avg) else one.drift_max
        *lowest, above = (
            drift and float(drift) / story.height
            for drift, story in zip(drifts[buried : count + 1], stories[buried:], strict=False)
        )
        if above and None not in lowest:
            found.append(max(ratio or 0.0 for ratio in lowest) / above)
    return max(found, default=None)
