"""Adds a story table to the exports that it stands beside, to supply weights or results that they lack."""

from dataclasses import replace

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import origin_of
from postproc.model import Story, StoryModel
from postproc.normalisers.fields import agree, disagreement
from postproc.normalisers.names import same_story
from postproc.normalisers.stories import ELEVATION_TOLERANCE

_MASS_TOLERANCE = 0.01


def supplemented(blocks: list[StoryModel], typed: StoryModel) -> list[StoryModel]:
    export = blocks[0]
    if not typed.stories or not export.stories:
        return blocks
    origin = origin_of(typed.stories[0].height)
    if len(blocks) > 1:
        raise InputError(Message("error.story_table_with_blocks"), origin)
    if len(typed.stories) != len(export.stories):
        reason = Message("error.story_counts_differ", typed=len(typed.stories), exported=len(export.stories))
        raise InputError(reason, origin)
    if shared := next((name for name in typed.cases if name in export.cases), None):
        raise InputError(Message("error.case_in_both", case=shared), origin)
    names = [story.name for story in export.stories]
    merged = replace(
        export,
        stories=tuple(_merged(*pair, names) for pair in zip(export.stories, typed.stories, strict=True)),
        responses=export.responses + typed.responses,
        cases={**export.cases, **typed.cases},
        accelerations=typed.accelerations,
    )
    return [merged]


def _merged(story: Story, typed: Story, names: list[str]) -> Story:
    if same_story(typed.name, names) not in (None, story.name):
        raise disagreement("level", origin_of(typed.height), origin_of(story.height))
    if not agree(story.height, typed.height, ELEVATION_TOLERANCE):
        raise disagreement("height", origin_of(typed.height), origin_of(story.height))
    if story.mass is None:
        return replace(story, mass=typed.mass)
    if typed.mass is not None and not agree(story.mass, typed.mass, _MASS_TOLERANCE * story.mass):
        raise disagreement("weight", origin_of(typed.mass), origin_of(story.mass))
    return story
