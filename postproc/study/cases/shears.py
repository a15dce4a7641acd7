"""The shears that a case really carries."""

from collections.abc import Mapping, Sequence
from typing import Any

from postproc.codes.working import Note, warning
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import exceeds, smallest
from postproc.model import Direction, Kind, Response, StoryModel, holds_any
from postproc.study.advice import cure
from postproc.study.geometry import Geometry

OVERLOAD = 2  # times VtE
_GRAVITY = 0.05  # of the weight


def case_shear(response: Response, geometry: Geometry) -> float | None:
    """V: the shear in the first story above the basements. A base reaction includes the basements' forces."""
    shear = response.shear[geometry.first]
    if shear is None and geometry.reaction_is_shear and (response.kind is Kind.STATIC or not geometry.on_springs):
        shear = response.base_shear
    return shear or None


def carries_gravity(response: Response, model: StoryModel, geometry: Geometry) -> bool:
    """Whether it is a one-signed combination, in which the sway under gravity may hide drift."""
    case, shear = model.case(response), float(response.base_shear or case_shear(response, geometry) or 0)
    if response.kind is not Kind.STATIC or case.gravity_removed or not case.vertical_reaction:
        return False
    # Without weights: no lateral load reaches the weight itself.
    weight = sum(float(story.weight or 0) for story in geometry.stories) or shear / _GRAVITY
    return case.vertical_reaction > _GRAVITY * weight


def case_shear_rows(
    responses: Sequence[Response], model: StoryModel, geometry: Geometry
) -> tuple[list[dict[str, Any]], list[Message]]:
    """Each case's shear for a listing, and the doubt that the cases without one raise."""
    rows: list[dict[str, Any]] = [{"case": one.label, "case_shear": case_shear(one, geometry)} for one in responses]
    unknown = [row["case"] for row in rows if row["case_shear"] is None]
    return rows, [
        Message("doubt.case_shear", cases=listing(unknown), cure=cure(model, "story_shears"))
    ] if unknown else []


def least_shear(responses: Sequence[Response], geometry: Geometry) -> float | None:
    """Vs or Vt."""
    shears = [shear for response in responses if (shear := case_shear(response, geometry))]
    return smallest(*shears) if shears else None


def applied_shears(response: Response, geometry: Geometry) -> Mapping[int, float | None] | None:
    """Story shears by level: as exported, else the base reaction distributed by Eq 4.22 and 4.23."""
    if holds_any(response.shear):
        return {story.level: response.shear[story.level - 1] for story in geometry.upper}
    shear = case_shear(response, geometry)
    return distributed(shear, geometry) if shear else None


def distributed(base_shear: float, geometry: Geometry) -> dict[int, float]:
    return {level: base_shear * share for level, share in geometry.shear_shares.items()}


def overload_warning(direction: Direction, shear: float | None, required: float) -> list[Note]:
    """A case far above the code's load is probably unreduced, or already amplified."""
    if shear is None:
        return []
    text = Message("warning.shear_too_large", direction=direction, shear=shear, required=required)
    return [warning(text, exceeds(shear, OVERLOAD * required))]
