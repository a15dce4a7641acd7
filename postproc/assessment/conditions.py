"""The conditions that belong to no single check."""

from postproc.codes import common
from postproc.core.errors import attempt
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.model import DIRECTIONS, Direction
from postproc.study.cases.eccentricity import CODE_RATIO
from postproc.study.study import Study
from postproc.study.walls import touching
from postproc.verdicts.conditions import Condition, condition


def building_conditions(study: Study) -> list[Condition]:
    return [*_dbi(study), *_eccentricity(study), *_blocks(study), *_walls_of_a_frame(study)]


def _eccentricity(study: Study) -> list[Condition]:
    def is_shown(direction: Direction) -> bool:
        loading = study.along[direction]
        cases, static = attempt(lambda: loading.drift_cases), loading.eccentricity
        if cases is None:
            return not static.cases or static.both_signs
        spectra = attempt(lambda: loading.design_cases.centric) or cases.centric
        return not spectra and (static.both_signs or not static.cases)

    unshown = [direction for direction in DIRECTIONS if not study.model.plane and not is_shown(direction)]
    return [condition("eccentricity", direction=", ".join(unshown))] if unshown else []


def _dbi(study: Study) -> list[Condition]:
    """4.7.4. A story's larger Dbi counts in both directions."""
    if study.project.building.method != "equivalent":
        return []
    factors: dict[int, float] = {}
    for direction in DIRECTIONS:
        check, plain = (
            study.results["torsion", direction],
            {one.label for one in study.along[direction].eccentricity.plain},
        )
        for line in check.lines if check.exceeded else ():
            if line.value and line.case in plain:
                factor = float(common.d_bi(min(float(line.value), common.SEVERE_TORSION)))
                factors[line.story.level] = max(factor, factors.get(line.story.level, 1.0))
    factors = {level: factor for level, factor in factors.items() if factor > 1}
    if not factors or all(study.along[way].eccentricity.shows(factors) for way in DIRECTIONS):
        return []
    stories = listing(study.geometry.stories[level - 1].name for level in sorted(factors))
    largest = max(factors.values())
    return [condition("dbi", factor=largest, ratio=100 * CODE_RATIO * largest, stories=stories)]


def _blocks(study: Study) -> list[Condition]:
    cases = (attempt(lambda way: study.along[way].design_cases.responses, way) or () for way in DIRECTIONS)
    return [condition("blocks")] if any(study.is_shared_out(one) for listed in cases for one in listed) else []


def _walls_of_a_frame(study: Study) -> list[Condition]:
    """Naming a system of frames alone must not be a way round the walls' share."""
    framed = [way for way in DIRECTIONS if study.edition.table_r(way) and not study.edition.has_walls(way)]
    if not framed or not (study.model.has_table("pier_forces") or study.model.has_table("joint_reactions")):
        return []
    walls = touching(study.first_piers)
    names = {way: [wall.name for wall in walls if wall.counts(way)] for way in framed}
    return [
        Condition("wall_share", Message("remark.walls_of_a_frame", direction=way, walls=listing(names[way], 6)))
        for way in framed
        if names[way]
    ]
