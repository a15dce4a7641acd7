"""Makes one building of its blocks: the stories that they share, and the loads that no table gives apart."""

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate

from postproc.core.tracing import fixed
from postproc.model import Direction, Kind, Response, Story, StoryModel, holds_any
from postproc.project.schema import Project

_UNLOADED = 0.01  # of the shear that the case gives another block

_Run = tuple[str, str, Direction]


def joined_blocks(blocks: list[StoryModel], project: Project) -> StoryModel:
    if len(blocks) == 1:
        return blocks[0]
    blocks = sorted(blocks, key=lambda block: -sum(float(story.height) for story in block.stories))
    sharing = _sharing(blocks)
    if not sharing and not project.building.basements + project.building.foundation:
        blocks = _with_shares_of_reactions(blocks)
    blocks = _without_foreign_cases(blocks, sharing)
    # From the top down, so that each block brings the load of all that it carries.
    for users in sorted(sharing, key=lambda users: -max(users.values())):
        _share_out(blocks, users)
    return replace(blocks[0], blocks=tuple(blocks))


def _sharing(blocks: list[StoryModel]) -> list[dict[int, int]]:
    """For each story that several blocks list, its level by block."""
    users: dict[tuple[str, float | None], dict[int, int]] = defaultdict(dict)
    for index, block in enumerate(blocks):
        for story in block.stories:
            if story.is_shared:
                users[story.name, story.elevation][index] = story.level
    return list(users.values())


def _run(response: Response) -> _Run:
    return response.case, response.step, response.direction


def _with_shares_of_reactions(blocks: list[StoryModel]) -> list[StoryModel]:
    """Where only the whole base reaction is known, each floor takes its part by mass and height, as in Eq 4.23."""
    if any(story.mass is None for block in blocks for story in block.stories):
        return blocks
    moments = [
        [
            float(story.mass or 0) * rise
            for story, rise in zip(block.stories, accumulate(float(one.height) for one in block.stories), strict=True)
        ]
        for block in blocks
    ]
    whole = sum(map(sum, moments))

    def with_share(response: Response, block: StoryModel, own: list[float]) -> Response:
        rebuildable = response.kind is Kind.SPECTRUM and block.modal.upper.shapes
        if holds_any(response.shear) or not response.base_shear or rebuildable or not whole:
            return response
        shear = tuple(response.base_shear * fixed(sum(own[index:]) / whole) for index in range(len(own)))
        return replace(response, shear=shear, apportioned=True)

    return [
        replace(block, responses=tuple(with_share(one, block, own) for one in block.responses))
        for block, own in zip(blocks, moments, strict=True)
    ]


def _without_foreign_cases(blocks: list[StoryModel], sharing: list[dict[int, int]]) -> list[StoryModel]:
    """Offices give each block its own static cases. One that loads another block says nothing of this one."""
    loads: list[dict[tuple[str, str], float]] = [{} for _ in blocks]
    for index, block in enumerate(blocks):
        first_own = max((users.get(index, 0) for users in sharing), default=0)
        for one in block.responses:
            if known := [float(shear) for shear in one.shear[first_own:] if shear is not None]:
                loads[index][one.case, one.step] = max(*known, loads[index].get((one.case, one.step), 0.0))

    def is_foreign(own: dict[tuple[str, str], float], key: tuple[str, str]) -> bool:
        return key in own and own[key] < _UNLOADED * max(other.get(key, 0.0) for other in loads)

    return [
        replace(block, responses=tuple(one for one in block.responses if not is_foreign(own, (one.case, one.step))))
        for block, own in zip(blocks, loads, strict=True)
    ]


def _share_out(blocks: list[StoryModel], users: dict[int, int]) -> None:
    """Gives each block the part of a shared story's mass and load that its own mass above stands for."""
    above = {
        index: sum(float(story.mass or 0) for story in blocks[index].stories[level:]) for index, level in users.items()
    }
    arriving: dict[_Run, dict[int, float | None]] = defaultdict(dict)
    for index, level in users.items():
        for one in blocks[index].responses:
            arriving[_run(one)][index] = one.shear[level] if level < len(one.shear) else 0.0
    weighed = all(story.mass is not None for index in users for story in blocks[index].stories)
    for index, level in users.items():
        block, share = blocks[index], above[index] / sum(above.values()) if any(above.values()) else 1 / len(users)
        story = block.stories[level - 1]
        shared: Story = replace(
            story,
            mass=story.mass and story.mass * fixed(share),
            checked_elsewhere=index != min(users),
            mass_carried=fixed(sum(above.values()) + float(story.mass or 0)) if weighed else None,
        )
        blocks[index] = replace(
            block,
            stories=(*block.stories[: level - 1], shared, *block.stories[level:]),
            responses=tuple(_with_part(one, level, index, share, arriving[_run(one)]) for one in block.responses),
        )


def _with_part(response: Response, level: int, block: int, share: float, arriving: dict[int, float | None]) -> Response:
    whole, known = response.shear[level - 1], {key: float(one) for key, one in arriving.items() if one is not None}
    if whole is None:
        return response
    if len(known) < len(arriving):
        part = share * float(whole)
    elif response.kind is Kind.STATIC or not any(known.values()):
        # A case that loads this block alone gives it the whole of the story's own force.
        own_force = float(whole) - sum(known.values())
        part = known[block] + own_force * (share if len(known) > 1 else 1)
    else:
        # Peaks do not add up, and a block on its own would carry no less than what stands on this story.
        part = max(float(whole) * known[block] / sum(known.values()), known[block])
    shear = (*response.shear[: level - 1], fixed(abs(part)), *response.shear[level:])
    return replace(response, shear=shear, shared_shear={**response.shared_shear, level: whole})
