"""Table 3.6, B1: strength irregularity between neighbouring stories, and its factor on R."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from postproc.codes.rules import WeakStoryRule
from postproc.codes.working import Note, Quantity, advice, reading
from postproc.core.errors import Lacking, attempt, needed
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.tracing import Flag, Live, above, both, either, falls_short, fixed, given, negated, smallest, where
from postproc.model import DIRECTIONS, Direction, Role, Story
from postproc.study.advice import wanting
from postproc.study.study import Study
from postproc.study.walls import alignment, is_slender, straightened
from postproc.verdicts.conditions import Condition, condition
from postproc.verdicts.result import Check, Line, Status


class _Areas(NamedTuple):
    columns: float
    walls: float
    infill: float
    effective: float


def check(study: Study, direction: Direction) -> Check | None:
    rule, building = study.edition.weak_story_rule, study.project.building
    if rule is None or building.material not in (None, "concrete") or study.model.plane not in (None, direction):
        return None
    if len(own := _stories(study)) < 2:
        if own and any(one.is_shared and one.role is not Role.FOUNDATION for one in study.geometry.stories):
            _areas(study, rule, own[0], direction)  # the shared story's B1 needs them, so they may not be lacking
        return Check("weak_story", direction, Status.REGULAR, Message("conclusion.single_story_b1"), complete=True)
    lines, factor = _ratios(study, rule)
    rows, limit = lines[direction], given(rule.irregular)

    def status_of(eta: float) -> Live[Status]:
        weak = where(falls_short(eta, limit), Status.IRREGULAR, Status.REGULAR)
        return where(falls_short(eta, rule.forbidden), Status.FAIL, weak)

    rows = [replace(row, status=status_of(row.value or 0)) for row in rows]
    least = smallest(*(row.value for row in rows if row.value is not None))
    story, status = min(reversed(rows), key=lambda row: float(row.value or 0)).story.name, status_of(least)
    weak, forbidden = falls_short(least, limit), falls_short(least, rule.forbidden)
    without_infill = building.infill != "separated" and not _typed(study, f"infill_{direction.lower()}")
    conditions = [_infill_condition(study)] if without_infill else []
    if not _typed(study, "columns") and any(_rests_on_wall_like(study, row, rule.irregular) for row in rows):
        conditions.append(Condition("weak_story", Message("remark.wall_like_frames")))
    if study.edition.table_r(direction) is None:
        # Without a system, nothing shows that the typed R is already lowered.
        conditions.append(Condition("weak_story", Message("remark.weak_story", factor=factor), weak))
    return Check(
        "weak_story",
        direction,
        status,
        Message("conclusion.weak_story", direction=direction, value=least, limit=limit, story=story, status=status),
        least,
        limit,
        limit_is_least=True,
        factors={"r_factor": factor},
        lines=rows,
        rows=rows,
        story=story,
        steps=[Quantity("r_factor", factor, "3.6.2.3")],
        notes=[
            Note(Message("remark.weak_story", factor=factor), both(weak, negated(forbidden))),
            advice(Message("advice.weak_story_forbidden"), forbidden),
            reading("shear_areas", not _typed(study, "columns")),
        ],
        exceeded=weak,
        complete=not without_infill,
        conditions=conditions,
    )


def _rests_on_wall_like(study: Study, row: Line, limit: float) -> bool:
    """Whether the story would be weak, and weaker, if its wall-like frames stood across the direction."""
    areas = study.model.members.wall_like_areas
    own, upper = (float(areas.get(row.story.level + step, 0)) for step in (0, 1))
    left, above_it = float(row.values["shear_area"]) - own, float(row.values["area_above"]) - min(own, upper)
    return own > 0 and bool(falls_short(left, min(limit, float(row.value or 0)) * above_it))


def _infill_condition(study: Study) -> Condition:
    if study.along["X"].is_tallest:
        return condition("weak_story")
    return Condition("weak_story", Message("lack.block_areas", block=study.model.block))


def _lacking(study: Study, subject: str) -> Lacking:
    """Only the tallest block's areas can be typed, and only whole towers have tables of their own."""
    if study.model.by_diaphragms and not study.along["X"].is_tallest:
        return Lacking(Message("lack.block_areas", block=study.model.block))
    return Lacking(wanting(study.model, subject))


def _stories(study: Study) -> list[Story]:
    return study.geometry.checked(Role.BASEMENT, Role.STORY)[::-1]


def _with_other_blocks(study: Study, rule: WeakStoryRule, story: Story, own: _Areas, direction: Direction) -> _Areas:
    """What stands on a story that blocks share. A block whose areas are unknown leaves a condition of its own."""
    for block, same in study.sharing(story):
        upper = next((one for one in _stories(block) if one.level == same.level + 1), None)
        if upper and (other := attempt(_areas, block, rule, upper, direction)):
            own = _Areas(*(mine + fixed(theirs) for mine, theirs in zip(own, other, strict=True)))
    return own


@remembered
def _ratios(study: Study, rule: WeakStoryRule) -> tuple[dict[Direction, list[Line]], float]:
    """Both directions' rows, top down, and the factor on R. Once B1 exists, both change."""
    stories = _stories(study)
    areas = {
        way: {one.level: _areas(study, rule, one, way) for one in stories}
        for way in DIRECTIONS
        if study.model.plane in (None, way)
    }
    if any(one.effective <= 0 for by_level in areas.values() for one in by_level.values()):
        raise Lacking(Message("lack.story_without_area"))
    pairs = [
        (way, story, by_level[story.level], _with_other_blocks(study, rule, story, by_level[upper.level], way))
        for way, by_level in areas.items()
        for story, upper in pairwise(stories)
    ]
    etas = [own.effective / upper.effective for _, _, own, upper in pairs]
    exists: Flag = either(*(falls_short(eta, rule.irregular) for eta in etas))
    lines: dict[Direction, list[Line]] = {way: [] for way in areas}
    for (way, story, own, upper), eta in zip(pairs, etas, strict=True):
        # 3.6.2.3: a lower story's greater infill is then not counted on.
        bare = (own.columns + own.walls) / (upper.columns + upper.walls) if upper.columns + upper.walls else eta
        value = where(both(exists, above(own.infill, upper.infill)), bare, eta)
        values = {"column_area": own.columns, "wall_area": own.walls, "infill_area": own.infill}
        lines[way].insert(
            0, Line(story, "", value, values | {"shear_area": own.effective, "area_above": upper.effective})
        )
    least = smallest(*(line.value for rows in lines.values() for line in rows if line.value is not None))
    return lines, where(exists, rule.r_factor(least), 1)


def _typed(study: Study, key: str) -> tuple[float, ...]:
    """Typed areas are the tallest block's."""
    values: tuple[float, ...] = getattr(study.project.areas, key) if study.along["X"].is_tallest else ()
    count = len(study.geometry.stories)
    # Above a foundation, a short list may lack its first value as well as its last.
    spare = 0 if study.project.building.foundation else len(study.geometry.appendages)
    if values and not count - spare <= len(values) <= count:
        raise study.edition.fault(
            f"areas.{key}", Message("project_error.one_per_story", given=len(values), count=count)
        )
    return values


def _areas(study: Study, rule: WeakStoryRule, story: Story, direction: Direction) -> _Areas:
    members, index, way = study.model.members, story.level - 1, direction.lower()
    # A top story has no row of its own, so no cell could hold its areas.
    leaf = fixed if story is _stories(study)[-1] else given
    piers = [pier for pier in members.piers if pier.level == story.level and not pier.named and not pier.of_frames]
    arms = straightened([arm for pier in piers for arm in pier.arms])
    if typed := _typed(study, "columns"):
        columns = leaf(typed[index])
    elif story.level in members.column_areas:
        columns = fixed(
            members.column_areas[story.level] + sum(one.length * one.thickness for one in arms if not is_slender(one))
        )
    else:
        raise _lacking(study, "column_areas")
    has_walls = study.edition.has_walls(direction) if members.has_walls is None else members.has_walls
    if typed := _typed(study, f"walls_{way}"):
        walls = leaf(typed[index])
    elif (members.piers and not study.model.by_diaphragms) or not has_walls:
        walls = fixed(sum(one.length * one.thickness * alignment(one, direction) for one in arms if is_slender(one)))
    else:
        raise _lacking(study, "wall_areas")
    typed = (
        _typed(study, f"infill_{way}") if needed(study.project.building.infill, "building.infill") == "attached" else ()
    )
    infill = leaf(typed[index]) if typed else fixed(0)
    return _Areas(columns, walls, infill, rule.area(columns, walls, infill))
