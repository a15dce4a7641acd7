"""Table 4.1: whether the structural system and its R are allowed for this building."""

from postproc.codes.working import Requirement, advice
from postproc.core.errors import attempt
from postproc.core.messages import Message
from postproc.core.tracing import both, either, exceeds, falls_short, largest, negated, where
from postproc.model import DIRECTIONS
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status


def check(study: Study) -> Check:
    own = study.edition.system_requirements(study.wall_rows)
    # `overturning` gives its own advice.
    of_walls = [one for way in study.wall_rows for one in study.results["overturning", way].requirements]
    weak, unproven = _weak_story(study)
    requirements = [*own, *of_walls, *weak]
    met = both(*(requirement.met for requirement in requirements))
    status = where(met, Status.INCONCLUSIVE if unproven else Status.PASS, Status.FAIL)
    notes = [advice(Message("advice.system", requirement=one.text), negated(one.met)) for one in (*own, *weak)]
    notes += [advice(Message("doubt.weak_story_declared"))] if unproven else []
    return Check(
        "system", None, status, Message("conclusion.system", status=status), requirements=requirements, notes=notes
    )


def _weak_story(study: Study) -> tuple[list[Requirement], bool]:
    """3.6.2.3; and whether B1 is declared while no areas give its factor."""
    checks = [check for way in DIRECTIONS if (check := study.results.get(("weak_story", way)))]
    found, factor = either(*(check.exceeded for check in checks)), study.weak_story_factor
    unproven = "B1" in study.project.building.irregularities and not found
    requirements = []
    for direction in DIRECTIONS:
        r, row = attempt(study.edition.behaviour_factor, direction), study.edition.table_r(direction)
        if r is None or row is None:
            continue
        if unproven:
            text = Message("requirement.weak_story_declared", direction=direction, value=r, most=float(row))
            requirements.append(Requirement(text, "3.6.2.3", falls_short(r, row)))
        elif factor is not None and direction not in study.wall_rows:
            most = row * factor
            text = Message(
                "requirement.weak_story", direction=direction, value=r, most=most, rise=100 * (largest(r / most, 1) - 1)
            )
            requirements.append(Requirement(text, "3.6.2.3", negated(exceeds(r, most))))
    return requirements, unproven
