"""What holds for the stories of any source."""

from collections.abc import Sequence

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message, listed
from postproc.core.tracing import Origin, origin_of
from postproc.model import Story
from postproc.normalisers.source import Source

_TALLEST, _LOWEST = 100.0, 0.001  # m
_USUAL_HEIGHTS = (1.5, 15.0)  # m
_USUAL_MASSES = (0.5, 50_000.0)  # t
# How far two statements of one elevation may differ, in m.
ELEVATION_TOLERANCE = 0.02


def refuse_too_many(count: int, origin: Origin | None) -> None:
    if count > limits.STORIES:
        raise InputError(Message("error.too_many_stories", count=count, limit=limits.STORIES), origin)


def review(stories: Sequence[Story], source: Source) -> None:
    """Refuses the heights and masses that cannot be meant, and flags the odd ones."""
    if source.lacks_units:
        return
    for story in stories:
        if not _LOWEST <= story.height <= _TALLEST:
            reason = Message("error.story_height", story=story.name, height=story.height)
            raise InputError(reason, origin_of(story.height))
        if story.mass is not None and story.mass < 0:
            raise InputError(Message("error.negative_mass", story=story.name), origin_of(story.mass))
    if odd := [story for story in stories if not _USUAL_HEIGHTS[0] <= story.height <= _USUAL_HEIGHTS[1]]:
        heights = (Message("term.measured", name=one.name, value=float(one.height), unit="m") for one in odd)
        source.warn(Message("warning.odd_height", stories=listed(heights)))
    if odd := [one for one in stories if one.mass is not None and not _USUAL_MASSES[0] <= one.mass <= _USUAL_MASSES[1]]:
        masses = (Message("term.measured", name=one.name, value=float(one.mass or 0), unit="t") for one in odd)
        source.warn(Message("warning.odd_mass", stories=listed(masses)))
