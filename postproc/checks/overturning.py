"""4.3.2.4, 4.3.4.5 to 4.3.4.7: the walls' share of the overturning moment, and the R that it allows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from postproc.codes.rules import WallShares, WallVerdict
from postproc.codes.working import Note, Quantity, Requirement, advice, reading, table, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import both, either, exceeds, fixed, negated, where
from postproc.model import Direction, DrawnWall, Kind, Response, WallPlan, value_at
from postproc.study.advice import wanting
from postproc.study.cases.shears import applied_shears
from postproc.study.doubts import unnamed_cases
from postproc.study.study import Study
from postproc.study.wall_moments import WallMoments
from postproc.study.walls import Wall, coupling_groups, touching
from postproc.verdicts.conditions import Condition, condition
from postproc.verdicts.result import Check, Listing, Status
from postproc.verdicts.weighing import Doubt, Worst, weighed

_WHOLE = 1.1  # of Mo: frames may pull against walls a little, but more than this is a fault in the tables
_ACROSS = 0.03  # of Mo


@dataclass
class _Outcome:
    """What one case, or the typed share, leads to."""

    shares: WallShares
    verdict: WallVerdict
    moments: WallMoments | None = None
    steps: list[Quantity] = field(default_factory=list)
    own_shares: dict[Wall, float] = field(default_factory=dict)

    @property
    def mildness(self) -> tuple[bool, float, float]:
        """The worst consequence is the smallest, and then the share nearest a limit."""
        return (
            all(one.met for one in self.verdict.requirements),
            float(self.verdict.r * self.verdict.factor),
            self.verdict.margin,
        )


def check(study: Study, direction: Direction) -> Check | None:
    if not study.edition.has_walls(direction) or study.model.plane not in (None, direction):
        return None
    loading, typed = study.along[direction], study.project.walls.share.of(direction)
    cases = [one for one in loading.eccentricity.cases if one.piers] or [
        one for one in loading.cases.spectrum if one.piers
    ]
    walls = _walls(study) if cases else []
    if not walls and typed is None:
        raise Lacking(wanting(study.model, "wall_forces", direction))
    if not walls:
        shares = WallShares(fixed(typed or 0))
        steps = [Quantity("wall_share", shares.total, "4.3.4.5", "given")]
        outcome = _Outcome(shares, study.edition.wall_verdict(direction, shares), steps=steps)
        return _judged(study, direction, outcome, [], [warning(Message("warning.share_declared", direction=direction))])
    doubts, notes = _doubts(study, direction, walls, cases), [reading("wall_moments")]
    outcomes = [found for one in cases if (found := _outcome(study, walls, one, notes))]
    if not outcomes:
        raise Lacking(doubts[0] if doubts else wanting(study.model, "story_shears", direction))
    worst = min(outcomes, key=lambda one: one.mildness)
    if worst.shares.total > _WHOLE and cases[0].kind is Kind.STATIC:
        doubts.append(Message("doubt.share_over_one", direction=direction))
    result = _judged(study, direction, worst, doubts, notes)
    conditions = [*result.conditions, *_loose_walls(study)]
    result = replace(result, listings=[*result.listings, *_by_case(outcomes)], conditions=conditions)
    r, allowed = study.edition.behaviour_factor(direction), result.factors["r_allowed"] or 1

    def rework(open_to: Worst) -> float | None:
        further = [one for one in loading.cases.unnamed if open_to.cases and one.kind is cases[0].kind]
        grouped = _walls(study, open_to.arms_hidden)
        others = (_outcome(study, grouped, one, []) for one in (*cases, *further))
        least = min(one.mildness[1] for one in others if one)
        return float(r / allowed) * worst.mildness[1] / least

    questions = [*unnamed_cases(loading, cases), *_hidden_arms(worst)]
    return weighed(result, questions, rework, r / allowed, lambda use: exceeds(use, 1))


def _loose_walls(study: Study) -> list[Condition]:
    names = study.model.members.loose_walls.get(study.geometry.first + 1)
    if names and any(pier.named for pier in study.model.members.piers):
        return [Condition("wall_share", Message("remark.walls_unnamed", walls=listing(names, 8)))]
    return [condition("wall_share", walls=listing(names, 8))] if names else []


def _hidden_arms(outcome: _Outcome) -> list[Doubt]:
    """A straight wall takes next to nothing across its length."""
    if (moments := outcome.moments) is None:
        return []
    thick = (wall for wall in moments.idle if any(pier.may_hide_arm for pier in wall.piers))
    names = [wall.name for wall in thick if moments.share_of(wall) > _ACROSS]
    return [Doubt(Message("warning.arm_unseen", piers=listing(names, 6)), Worst(arms_hidden=True))] if names else []


def _walls(study: Study, arms_hidden: bool = False) -> list[list[Wall]]:
    """In the groups that the user lists as coupled; most groups are one wall."""
    piers = [replace(pier, hides_arm=True) if arms_hidden and pier.may_hide_arm else pier for pier in study.first_piers]
    known = {pier.name for block in (study, *study.neighbours) for pier in block.model.members.piers}
    listed = study.project.walls
    for key, groups in (("coupled", listed.coupled), ("edges", (*(listed.edges.x or ()), *(listed.edges.y or ())))):
        if piers and (lost := next((name for group in groups for name in group if name not in known), None)):
            names = listing(sorted(pier.name for pier in piers), 30)
            raise study.edition.fault(f"walls.{key}", Message("project_error.pier_unknown", name=lost, piers=names))
    return coupling_groups(touching(piers), listed.coupled)


def _doubts(study: Study, direction: Direction, walls: list[list[Wall]], cases: Sequence[Response]) -> list[Message]:
    names = {pier.name for group in walls for wall in group for pier in wall.piers}
    every = study.along[direction].eccentricity.cases if cases[0].kind is Kind.STATIC else cases
    odd = sorted({name for one in every for name in names ^ set(one.piers)})
    key = "doubt.reactions_unmatched" if walls[0][0].piers[0].named else "doubt.piers_unmatched"
    found = [Message(key, direction=direction, piers=listing(odd))] if odd else []
    found += [Message("doubt.walls_from_spectrum")] if cases[0].kind is not Kind.STATIC else []
    return [*found, *filter(None, [study.gravity_doubt(cases)])]


def _outcome(study: Study, walls: list[list[Wall]], case: Response, notes: list[Note]) -> _Outcome | None:
    direction = case.direction
    if any(pier.name not in case.piers for group in walls for wall in group for pier in wall.piers):
        return None
    first = study.geometry.upper[0]
    overturning = value_at(case.moment, first.level)
    if not overturning and case.kind is Kind.STATIC:
        overturning = _moment_of_shears(study, case)
        notes.append(Note(Message("remark.moment_from_shears")))
    if not overturning:
        return None
    moments = WallMoments(case, overturning)
    for group in walls:
        moments.add(group)
    moments.find_edges(study.project.walls.edges.of(direction), first.outline)
    shares, whole, own = moments.shares()
    steps = [
        Quantity("mo", overturning, "4.5.3.8"),
        Quantity("mdev_sum", whole, "4.5.3.7"),
        Quantity("wall_share", shares.total, "4.3.4.5"),
        Quantity("largest_wall", shares.largest, "4.3.2.4"),
        Quantity("least_edge", shares.least_edge, "4.3.2.4"),
    ]
    return _Outcome(shares, study.edition.wall_verdict(direction, shares), moments, steps, own)


def _moment_of_shears(study: Study, case: Response) -> float | None:
    """ΣVi·hi. The walls of a story that blocks share stand under all those blocks, whose shares add up to its shear."""
    first, moment = study.geometry.upper[0], 0.0
    for block, _ in ((study, first), *study.sharing(first)):
        run = (case.case, case.step, case.direction)
        # A case that loads only the other blocks is not among this one's.
        if own := next((one for one in block.model.responses if (one.case, one.step, one.direction) == run), None):
            shears = applied_shears(own, block.geometry) or {}
            if not shears or None in shears.values():
                return None
            moment += sum(float(shears[story.level] or 0) * float(story.height) for story in block.geometry.upper)
    return fixed(moment)


def _judged(study: Study, direction: Direction, outcome: _Outcome, doubts: list[Message], notes: list[Note]) -> Check:
    verdict, shares, moments, weak = outcome.verdict, outcome.shares, outcome.moments, study.weak_story_factor
    study.wall_rows[direction] = verdict
    r, row_r = study.edition.behaviour_factor(direction), fixed(verdict.r)
    allowed = row_r * verdict.factor if weak is None else row_r * verdict.factor * weak
    too_high = exceeds(r, allowed)
    text = Message("requirement.r_allowed", direction=direction, value=r, most=allowed)
    requirements = [Requirement(text, "4.3.2.4, 4.3.4", negated(too_high)), *verdict.requirements]
    failed = either(*(negated(one.met) for one in requirements))
    status = where(failed, Status.FAIL, Status.INCONCLUSIVE if doubts else Status.PASS)
    notes = [*verdict.notes, *notes, *map(advice, doubts)]
    notes.append(
        advice(Message("advice.lower_r", direction=direction, most=allowed, rise=100 * (r / allowed - 1)), too_high)
    )
    notes += [advice(Message("advice.system", requirement=one.text), negated(one.met)) for one in verdict.requirements]
    edges_known = moments and (study.project.walls.edges.of(direction) or study.geometry.upper[0].outline)
    at_stake = both(exceeds(verdict.factor, verdict.worst_factor), exceeds(r, allowed * verdict.worst_factor))
    steps = [
        *outcome.steps,
        Quantity("system_row", verdict.row, table("4.1"), "derived"),
        Quantity("r_row", row_r, table("4.1"), "table"),
        Quantity("wall_factor", verdict.factor, "4.3.2.4"),
        *([] if weak is None else [Quantity("r_factor", weak, "3.6.2.3")]),
        Quantity("r_allowed", allowed),
    ]
    return Check(
        "overturning",
        direction,
        status,
        Message("conclusion.overturning", direction=direction, value=shares.total, allowed=allowed, r=r, status=status),
        shares.total,
        beside=Message("term.r_allowed", value=allowed),
        factors={"r_allowed": allowed, "largest_wall": shares.largest, "least_edge": shares.least_edge},
        case=moments.response.label if moments else "",
        steps=steps,
        listings=_listings(outcome),
        requirements=requirements,
        notes=notes,
        conditions=[] if edges_known else [condition("edge_walls", at_stake, direction=direction)],
        plan=_plan(study, outcome),
    )


def _listings(outcome: _Outcome) -> list[Listing]:
    if not (moments := outcome.moments) or not moments.moments:
        return []
    rows = [
        {"wall": wall.name, "edge": _edge(moments, wall), "mdev": moment, "wall_share": outcome.own_shares[wall]}
        for wall, moment in moments.moments.items()
    ]
    coupling = [{"wall": name, "omega": omega} for name, omega in moments.omegas.items()]
    return [
        Listing("walls", rows),
        *([Listing("coupling", coupling)] if coupling else []),
        Listing("piers", moments.pier_rows),
    ]


def _edge(moments: WallMoments, wall: Wall) -> str:
    return next((str(number) for number, edge in enumerate(moments.edges, 1) if wall in edge), "—")


def _by_case(outcomes: list[_Outcome]) -> list[Listing]:
    rows = [
        {"case": one.moments.response.label}
        | {
            key: fixed(value or 0)
            for key, value in (
                ("wall_share", one.shares.total),
                ("largest_wall", one.shares.largest),
                ("least_edge", one.shares.least_edge),
            )
        }
        for one in outcomes
        if one.moments
    ]
    return [Listing("wall_cases", rows)] if len(rows) > 1 else []


def _plan(study: Study, outcome: _Outcome) -> WallPlan | None:
    if not (moments := outcome.moments):
        return None
    walls = (
        DrawnWall(wall.name, tuple(wall.arms), outcome.own_shares.get(wall), _edge(moments, wall) != "—")
        for wall in (*moments.moments, *moments.idle)
    )
    return WallPlan(tuple(walls), study.geometry.upper[0].outline)
