"""What a submission says of its system and its model: the walls' share, the stiffnesses and the live load's share."""

from collections.abc import Iterator
from functools import partial

from postproc.auditing.understand.parameters import Stated
from postproc.auditing.verify.base_shear import building_height
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.codes.rules import WallShares
from postproc.core.errors import attempt
from postproc.core.messages import joined
from postproc.core.tracing import now
from postproc.model import DIRECTIONS, Direction

_ALLOWANCE = 0.01  # shares and modifiers are printed to two decimals
_BENDING = ("i33", "f22")  # the modifier that a table's one figure for a member stands for


def _own(context: Context, name: str, direction: Direction) -> Stated | None:
    """The last statement, since a sum stands under its parts."""
    return next((one for one in reversed(context.factors.stated(name, direction)) if one.direction == direction), None)


def forbidding_row(context: Context, direction: Direction, share: float) -> tuple[str, float] | None:
    """The row of the system table that a share leads to, and its R, if the building does not satisfy that row."""
    factors, height = context.factors, building_height(context)
    edition = factors.edition_for(factors.project, height or 1)
    verdict = (
        attempt(partial(edition.wall_verdict, direction, WallShares(share))) if edition.has_walls(direction) else None
    )
    r = attempt(partial(edition.behaviour_factor, direction))
    if verdict and r and (r > verdict.r or (height and not all(now(one.met) for one in verdict.requirements))):
        return verdict.row, float(verdict.r)
    return None


def verify_walls(context: Context) -> Iterator[Slip]:
    assessment = context.factors.assessment
    for way in DIRECTIONS:
        one, walls, whole = (_own(context, name, way) for name in ("wall_share", "wall_moment", "total_moment"))
        if one is None:
            continue
        unit = one.share_unit
        held, true = one.span.scaled(unit), one.span.value * unit
        fault = None
        if walls and whole and not held.meets((ratio := walls.span.over(whole.span)).widened(_ALLOWANCE)):
            fault, true = Fault("unexplained", "wall_share"), ratio.value
        result = assessment.study.results.get(("overturning", way)) if assessment else None
        if not fault and result and result.value and forbidding_row(context, way, float(result.value)):
            fault, true = Fault("differs_from_export", "wall_share"), float(result.value)
        if row := forbidding_row(context, way, held.value) if not fault or forbidding_row(context, way, true) else None:
            slip = Slip(Fault("system_not_allowed"), "overturning", way, one.cell, held.value, row[1], unsafe=True)
            yield slip.deciding(row=row[0])
        elif fault:
            tips = forbidding_row(context, way, true) is not None
            yield Slip(fault, "overturning", way, one.cell, one.span.value, true / unit, changes_verdict=tips)


def verify_system(context: Context) -> Iterator[Slip]:
    """Table 4.1 without exports. It is a question, since the submission may not show its basements or its class."""
    factors, height = context.factors, building_height(context)
    if factors.assessment or not height:
        return
    requirements = attempt(factors.edition_for(factors.project, height).system_requirements, {}) or []
    if unmet := [one.text for one in requirements if not now(one.met)]:
        cell = next((one.cell for one in factors.stated("R", None)), None)
        slip = Slip(Fault("system_unsuited", asked=True), "system", None, cell, unsafe=True)
        yield slip.deciding(requirements=joined(unmet))


def verify_model(context: Context) -> Iterator[Slip]:
    factors = context.factors
    rule, building = factors.edition.modelling_rule, factors.project.building
    if rule is None:
        return
    for kind, modifiers in rule.stiffness.items() if building.material != "steel" else ():
        most = next((modifiers[key] for key in _BENDING if key in modifiers), max(modifiers.values()))
        statements = factors.stated(f"stiffness_{kind}", None)
        # Beside a right one, another is of the model for gravity loads.
        if all(one.span.value > (1 + _ALLOWANCE) * most for one in statements):
            for one in statements:
                yield Slip(
                    Fault("stiffness_too_high"), "stiffness", None, one.cell, one.span.value, most, unsafe=True
                ).deciding()
    least, shares = building.n or rule.least_live_share, factors.stated("n", None)
    for one in shares if all(one.span.value < least for one in shares) else ():
        yield Slip(
            Fault("live_share_low"), "mass_source", None, one.cell, one.span.value, least, unsafe=True
        ).deciding()
