"""Blocks that stand in one tower, and that only their stacks of diaphragms tell apart."""

from dataclasses import replace

import numpy as np

from postproc.core.tracing import fixed
from postproc.model import DIRECTIONS, ColumnDrift, Profile, Response, Story, StoryModel, holds_any
from postproc.normalisers.etabs.diaphragms import Diaphragms
from postproc.normalisers.results import Drifts

_FEWEST_STORIES = 3
_OFF_DIAPHRAGM = 1.02  # a story's drift this far above every diaphragm's belongs to a joint on none

_Floors = list[list[int]]  # the diaphragms of each level


def diaphragm_blocks(whole: StoryModel, diaphragms: Diaphragms) -> list[StoryModel]:
    stacks = _stacks(diaphragms)
    if len(stacks) < 2:
        return [whole]
    first = min(diaphragms.levels[stack[0]] for stack in stacks)
    owned = {one for stack in stacks for one in stack}
    parts = []
    for stack in stacks:
        top = max(diaphragms.levels[one] for one in stack)
        floors = [
            floor if level < first or owned.isdisjoint(floor) else [one for one in floor if one in stack]
            for level, floor in enumerate(diaphragms.by_level[:top], 1)
        ]
        parts.append(_Part(whole, diaphragms, floors, first, diaphragms.names[stack[0]]))
    tallest = max(parts, key=lambda part: len(part.floors))
    tallest.floors += diaphragms.by_level[len(tallest.floors) :]  # top stories without a diaphragm
    return [part.model() for part in parts]


def _stacks(diaphragms: Diaphragms) -> list[list[int]]:
    """The blocks' diaphragms. Each follows the one beneath of its name, else the nearest in plan."""
    stacks: list[list[int]] = []
    floors = [floor for floor in diaphragms.by_level if floor]
    start = next((index for index, floor in enumerate(floors) if len(floor) > 1), len(floors))
    growing: list[list[int]] = []
    for floor in floors[start:]:
        continued = []
        for one in sorted(floor, key=lambda one: all(_name(diaphragms, s) != diaphragms.names[one] for s in growing)):
            stack = _beneath(diaphragms, one, [stack for stack in growing if stack not in continued])
            if stack is None:
                stacks.append(stack := [])
            stack.append(one)
            continued.append(stack)
        growing = continued
    blocks = [stack for stack in stacks if len(stack) >= _FEWEST_STORIES]
    side_by_side = [
        stack
        for stack in blocks
        if any(other is not stack and _levels(diaphragms, other) & _levels(diaphragms, stack) for other in blocks)
    ]
    for one in (one for stack in stacks if stack not in side_by_side for one in stack if side_by_side):
        level = diaphragms.levels[one]
        near = [stack for stack in side_by_side if {level, level - 1} & _levels(diaphragms, stack)] or side_by_side
        (_beneath(diaphragms, one, near) or max(near, key=len)).append(one)
    return side_by_side


def _name(diaphragms: Diaphragms, stack: list[int]) -> str:
    return diaphragms.names[stack[-1]]


def _levels(diaphragms: Diaphragms, stack: list[int]) -> set[int]:
    return {diaphragms.levels[one] for one in stack}


def _beneath(diaphragms: Diaphragms, one: int, stacks: list[list[int]]) -> list[int] | None:
    name = diaphragms.names[one]
    if namesakes := [stack for stack in stacks if _name(diaphragms, stack) == name]:
        return namesakes[0]
    distances = [float(np.hypot(*(diaphragms.centres[stack[-1]] - diaphragms.centres[one]))) for stack in stacks]
    if stacks and not np.isnan(distances).any():
        return stacks[int(np.argmin(distances))]
    # Without centres, A_3 follows A_2.
    alike = [stack for stack in stacks if _name(diaphragms, stack).rstrip("0123456789") == name.rstrip("0123456789")]
    return alike[0] if alike else None


class _Part:
    """One block. Below `first`, the stories are those that all blocks share."""

    def __init__(self, whole: StoryModel, diaphragms: Diaphragms, floors: _Floors, first: int, name: str) -> None:
        self.whole, self.diaphragms, self.floors, self.first, self.name = whole, diaphragms, floors, first, name

    def model(self) -> StoryModel:
        diaphragms, floors = self.diaphragms, self.floors
        lanes = {(run.case, run.step): lane for lane, run in enumerate(diaphragms.runs.items)}
        responses = []
        for way in DIRECTIONS:
            drifts, anywhere = diaphragms.drifts(way, floors), diaphragms.drifts(way, diaphragms.by_level)
            moves, shakes = diaphragms.displacements(way, floors), diaphragms.accelerations(way, floors)
            for one in (one for one in self.whole.responses if one.direction == way):
                lane = lanes[one.case, one.step]
                own = self._with_drifts(one, drifts.get(lane, Drifts()), anywhere.get(lane, Drifts()))
                responses.append(self._with_motion(own, one, moves.get(lane, ()), shakes.get(lane, ())))
        responses.sort(key=lambda one: lanes[one.case, one.step])
        stories = tuple(map(self._story, self.whole.stories[: len(floors)]))
        modal = self.whole.modal.with_shapes(lambda _: None)
        # Above the stories that they share, no table says which block a pier or a column is in.
        piers = tuple(pier for pier in self.whole.members.piers if pier.level < self.first)
        members = replace(self.whole.members, piers=piers, column_areas={})
        return replace(
            self.whole,
            members=members,
            stories=stories,
            modal=modal,
            responses=tuple(responses),
            block=self.name,
            by_diaphragms=True,
        )

    def _is_blended(self, level: int) -> bool:
        return self.floors[level - 1] != self.diaphragms.by_level[level - 1]

    def _share(self, level: int) -> float | None:
        """Of the story's mass."""
        if not self._is_blended(level):
            return 1.0
        masses = self.diaphragms.masses
        own, whole = masses[self.floors[level - 1]], masses[self.diaphragms.by_level[level - 1]]
        return float(own.sum() / whole.sum()) if (whole > 0).all() else None

    def _story(self, story: Story) -> Story:
        share = self._share(story.level)
        mass = story.mass if share == 1 else story.mass * fixed(share) if story.mass and share else None
        outline = None if self._is_blended(story.level) else story.outline
        return replace(story, mass=mass, outline=outline, is_shared=story.level < self.first)

    def _own(self, blended: Profile, own: Profile) -> Profile:
        """The story table's values, but where the story holds another block too."""
        return tuple(
            (own[index] if own else None) if self._is_blended(index + 1) else blended[index] if blended else None
            for index in range(len(self.floors))
        )

    def _with_drifts(self, response: Response, own: Drifts, anywhere: Drifts) -> Response:
        levels = range(1, len(self.floors) + 1)
        blended = {level for level in levels if self._is_blended(level)}
        columns = {level: column for level, column in response.columns.items() if level in levels}
        for level in blended - columns.keys():
            peak = response.drift_max[level - 1]
            explained = anywhere.largest[level - 1] if anywhere.largest else None
            if peak is not None and (explained is None or peak > _OFF_DIAPHRAGM * explained):
                # No table says whose joint that is, so it counts for every block.
                columns[level] = ColumnDrift(None, peak, self.whole.stories[level - 1].height)
        joints = zip(own.joints or [None] * len(levels), response.joints or [None] * len(levels), strict=False)
        return replace(
            response,
            drift_max=self._own(response.drift_max, own.largest),
            drift_avg=self._own(response.drift_avg, own.average),
            joints=tuple(pair[level not in blended] for level, pair in zip(levels, joints, strict=False)),
            gaps={level: origin for level, origin in response.gaps.items() if level in levels} | own.gaps,
            twists={level: pair for level, pair in response.twists.items() if level not in blended} | own.twists,
            columns=columns,
            line_drifts=None,
        )

    def _with_motion(self, response: Response, whole: Response, moves: Profile, shakes: Profile) -> Response:
        count = len(self.floors)
        return replace(
            response,
            shear=self._shears(whole),
            apportioned=holds_any(whole.shear),
            displacement=self._own(whole.displacement, moves) if moves else whole.displacement[:count],
            displacement_avg=self._own(whole.displacement_avg, moves),
            centre_displacement=bool(moves) or whole.centre_displacement,
            acceleration=self._own(whole.acceleration, shakes) if shakes else whole.acceleration[:count],
            shift=(),
            shift_rms=(),
            moment=whole.moment[: self.first - 1],
            torque=(),
        )

    def _shears(self, whole: Response) -> Profile:
        """Each story's force is shared out by mass. For a spectrum case that is only an estimate."""
        shears: list[float | None] = list(whole.shear[: self.first - 1]) + [None] * (len(self.floors) - self.first + 1)
        carried = 0.0
        for level in range(len(self.floors), self.first - 1, -1):
            shear, share = whole.shear[level - 1], self._share(level)
            above = whole.shear[level] if level < len(whole.shear) else 0.0
            if shear is None or above is None or share is None:
                break
            carried += (float(shear) - float(above)) * share
            shears[level - 1] = fixed(abs(carried))
        return tuple(shears)
