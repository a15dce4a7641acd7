"""4.9.3: the gap that a seismic joint needs at each floor."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, combinations, pairwise

from postproc.codes import common
from postproc.codes.working import Note, Quantity, advice, warning
from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.tracing import fixed, given, largest
from postproc.model import DIRECTIONS, Direction, Kind, Profile, Response, Role, Story, value_at
from postproc.study.advice import wanting
from postproc.study.cases.shears import OVERLOAD, case_shear
from postproc.study.doubts import on_sway
from postproc.study.study import Study
from postproc.verdicts.judging import Criterion, Flaws, governing, judge, peak_of, worked_through
from postproc.verdicts.result import Check, Line, Status
from postproc.verdicts.weighing import Worst, weighed

_DIGITS = 4
_OF_SUMMED = {True: 0.9, False: 0.7}  # for a static case, and for peaks, which do not occur together
_SAME_HEIGHT = 0.01  # m
_ADJOINING = 3.0  # m; the outermost joints of two blocks stand back from their joint by less
_SLAB = 0.2  # m; floors this near in level still meet slab to slab


def check(study: Study, direction: Direction) -> Check | None:
    rule, joint, loading = study.edition.joint_rule, study.project.joint, study.along[direction]
    if rule is None or study.model.plane not in (None, direction):
        return None
    flaws, cases = Flaws(), loading.design_cases.responses or loading.drift_cases.responses
    beside, typed = _beside(study, direction), joint.neighbour_u_mm.of(direction)
    if study.neighbours and not beside and not typed:
        return None  # its joints close in the other direction
    staggered = joint.aligned and not typed and _are_staggered(study, beside)
    alpha = rule.alpha(study.edition.amplification(direction), joint.aligned and not staggered)
    heights, reach, notes = _heights(study), _reach(study, beside), []
    # The first floor at or above the neighbour's roof stands for that roof.
    stories = [story for story in _floors(study) if heights[story.level] - float(story.height) < reach - _SAME_HEIGHT]

    def lines_of(responses: Sequence[Response], sway: float = 1) -> list[Line]:
        shifts, lines = _shifts(study, responses, flaws), []
        for story in reversed(stories):
            height = min(heights[story.level], reach)
            own = shifts[story.level] if height == heights[story.level] else _at(height, heights, shifts)
            own = own if sway == 1 else own * sway
            other = _neighbour(study, beside, direction, story, height, own)
            computed, least = rule.gap(alpha, own, other), fixed(rule.least(height))
            values = {"joint_height": fixed(height), "own_shift": own, "neighbour_shift": other}
            lines.append(
                Line(story, "", largest(computed, least), values | {"computed_gap": computed, "least_gap": least})
            )
        return lines

    lines = lines_of(cases)
    if (peak := peak_of(lines)) is None:
        return None
    source = "typed" if typed else "block" if study.neighbours else "same"
    notes = [Note(Message(f"remark.neighbour_{source}")), Note(Message("remark.floors_unaligned"), not joint.aligned)]
    notes.append(warning(Message("warning.floors_staggered"), staggered))
    steps = [Quantity("r_over_i", study.edition.amplification(direction)), Quantity("alpha", alpha, "4.9.3.1")]
    if (gap := joint.gap_mm.of(direction)) is None:
        story = governing(peak, lines, lambda line: line.story.name)
        conclusion = Message("conclusion.joint_gap_info", direction=direction, value=1000 * peak, story=story)
        notes += [replace(note, kind="remark") for note in flaws.notes]
        worked = worked_through(peak, lines)
        return Check(
            "joint_gap",
            direction,
            Status.INFO,
            conclusion,
            peak,
            factors={"alpha": alpha},
            lines=lines,
            rows=lines,
            story=story,
            steps=steps,
            worked=worked,
            notes=notes,
        )
    flaws.add(study.gravity_doubt(cases))
    unreduced = not study.project.options.drift_relief and any(_is_unreduced(study, one) for one in cases)
    criterion = Criterion(given(gap / 1000), Status.FAIL, excused=unreduced)
    result = judge("joint_gap", direction, lines, peak, criterion, flaws, _DIGITS)
    arguments = result.conclusion.args | {key: 1000 * result.conclusion.args[key] for key in ("value", "limit")}
    widen = Message("advice.joint_gap", direction=direction, value=1000 * peak)
    notes.append(advice(Message("advice.gap_unreduced") if unreduced else widen, result.exceeded))
    result = replace(
        result,
        conclusion=Message(result.conclusion.key, **arguments),
        factors={"alpha": alpha},
        steps=steps,
        notes=[*result.notes, *notes],
    )

    def rework(worst: Worst) -> float | None:
        return peak_of(lines_of([*cases, *worst.cases], worst.sway))

    return weighed(result, on_sway(study, direction, cases), rework)


def _beside(study: Study, direction: Direction) -> list[Study]:
    """The nearest blocks that this one can strike. Where no two stand in line with the load, simply the nearest."""
    blocks = (study, *study.neighbours)
    in_line = any(_in_line(one, other, direction) for one, other in combinations(blocks, 2))
    others = [block for block in study.neighbours if not in_line or _in_line(study, block, direction)]
    gaps = [max(_clearance(study, block, way) for way in DIRECTIONS) for block in others]
    return [block for block, gap in zip(others, gaps, strict=True) if gap <= max(min(gaps), 0) + _ADJOINING]


def _in_line(study: Study, other: Study, direction: Direction) -> bool:
    return _clearance(study, other, direction) <= 0


def _clearance(study: Study, other: Study, direction: Direction) -> float:
    """Between two blocks' plans, across the direction: negative where they overlap, and 0 where that is unknown."""
    mine, theirs = (next((story.outline for story in _floors(one)), None) for one in (study, other))
    if mine is None or theirs is None:
        return 0.0
    (low, high), (other_low, other_high) = mine.across(direction), theirs.across(direction)
    return max(low - other_high, other_low - high)


def _floors(study: Study) -> list[Story]:
    """Blocks have no joint in the stories that they share."""
    return [story for story in study.geometry.stories if story.role is not Role.FOUNDATION and not story.is_shared]


def _heights(study: Study) -> dict[int, float]:
    """Of each floor, from the top of the foundation."""
    stories = [story for story in study.geometry.stories if story.role is not Role.FOUNDATION]
    rises = accumulate(float(story.height) for story in stories)
    return {story.level: round(rise, 6) for story, rise in zip(stories, rises, strict=True)}


def _datum(study: Study) -> float:
    """The elevation from which a block's heights count."""
    return (study.geometry.stories[-1].elevation or 0.0) - max(_heights(study).values())


def _reach(study: Study, beside: Sequence[Study]) -> float:
    """The height of the neighbour's roof."""
    blocks = [max(_heights(one).values()) + _datum(one) - _datum(study) for one in beside]
    return study.project.joint.neighbour_height or max(blocks, default=math.inf)


def _are_staggered(study: Study, beside: Sequence[Study]) -> bool:
    """Whether a floor of this block lies between two of another's."""
    own = [height + _datum(study) for height in _heights(study).values()]
    for block in beside:
        theirs = [_datum(block), *(height + _datum(block) for height in _heights(block).values())]
        facing = (level for level in own if theirs[0] < level < theirs[-1])
        if any(min(abs(level - other) for other in theirs) > _SLAB for level in facing):
            return True
    return False


def _at(height: float, heights: dict[int, float], shifts: dict[int, float]) -> float:
    """The displacement at any height, on a straight line between the floors."""
    points = [(0.0, 0.0), *((heights[level], shifts[level]) for level in heights)]
    (low, below), (high, above) = next((pair for pair in pairwise(points) if pair[1][0] >= height), points[-2:])
    share = round(min(max((height - low) / (high - low), 0.0), 1.0), 9)
    return above if share == 1 else below * (1 - share) + above * share


def _neighbour(
    study: Study, beside: Sequence[Study], direction: Direction, story: Story, height: float, own: float
) -> float:
    if typed := study.project.joint.neighbour_u_mm.of(direction):
        # Floor by floor from the lowest. Above the list, nothing is known of the neighbour.
        index = list(_heights(study)).index(story.level)
        return given(typed[index] / 1000) if index < len(typed) else largest(own, typed[-1] / 1000)
    found = []
    for block in beside:
        heights, level = _heights(block), height + _datum(study) - _datum(block)
        shifts = attempt(lambda one: _shifts(one, one.along[direction].design_cases.responses, Flaws()), block)
        if level <= max(heights.values()) + _SAME_HEIGHT:
            found.append(_at(level, heights, shifts) if shifts else own)
    return largest(*found) if found else own


def _shifts(study: Study, cases: Sequence[Response], flaws: Flaws) -> dict[int, float]:
    """By level, the largest of the cases' average displacements at the design load."""
    levels = list(_heights(study))
    by_case = [(one, shifts) for one in cases if (shifts := _averages(one, levels))]
    if not by_case:
        raise Lacking(wanting(study.model, "displacements"))
    if len(by_case) < len(cases):
        flaws.add(wanting(study.model, "displacements"))
    factors = [_design_factor(study, one, flaws) for one, _ in by_case]
    scaled = [[shift * factor for shift in shifts] for (_, shifts), factor in zip(by_case, factors, strict=True)]
    return {level: largest(*floor) for level, floor in zip(levels, zip(*scaled, strict=True), strict=True)}


def _averages(case: Response, levels: list[int]) -> list[float] | None:
    """The floors' average displacements; else the summed average drifts or the largest ones, which are no less."""

    def whole(profile: Profile) -> list[float]:
        values = [float(value) for level in levels if (value := value_at(profile, level)) is not None]
        return values if len(values) == len(levels) else []

    stated, summed = whole(case.displacement_avg), list(accumulate(whole(() if case.differenced else case.drift_avg)))
    # Displacements far below the sum of the drifts are of another analysis.
    if stated and summed and stated[-1] < _OF_SUMMED[case.kind is Kind.STATIC] * summed[-1]:
        stated = []
    return [fixed(value) for value in stated or summed or whole(case.displacement)] or None


def _is_unreduced(study: Study, case: Response) -> bool:
    required = attempt(lambda: study.along[case.direction].code_shears.equivalent)
    return bool(required and (case_shear(case, study.geometry) or 0) > OVERLOAD * required)


def _design_factor(study: Study, case: Response, flaws: Flaws) -> float:
    loading, shear = study.along[case.direction], case_shear(case, study.geometry)
    required = attempt(lambda: loading.code_shears.equivalent)
    if shear and required and study.project.options.drift_relief and _is_unreduced(study, case):
        share = study.design_share(case) if case.kind is Kind.SPECTRUM else None
        targets = study.targets(case.direction)
        return fixed(max(share, targets.gamma_e * targets.modal / shear) if share else required / shear)
    if case.kind is Kind.SPECTRUM and (
        factor := study.results["modal_scaling", case.direction].factors.get("modal_factor")
    ):
        return factor
    if case.kind is not Kind.SPECTRUM and shear and required:
        return common.make_up(fixed(shear), required, common.LOAD_ALLOWANCE)
    flaws.add(None if study.loads_confirmed(case) else study.load_doubt)
    return 1
