"""What an edition answers with: the limits, factors and formulas of each check."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from typing import Any, Literal

from postproc.codes.working import Clause, Note, Quantity, Requirement
from postproc.core.frozen import frozen
from postproc.core.messages import Message


@frozen
class Provision:
    """Where a check stands in the edition, and its formula in words."""

    clause: Clause
    formula: Message
    confirmed: bool = True


@frozen
class Coverage:
    """How far one clause is covered, by which check, and the function that holds it."""

    clause: str
    subject: str
    how: Literal["checked", "declared", "not_covered"]
    check: str = ""
    function: str = ""

    @property
    def message(self) -> Message:
        return Message(f"coverage.{self.subject}")


@frozen
class PeriodCap:
    period: float
    steps: Sequence[Quantity] = ()
    notes: Sequence[Note] = ()
    # Set where the true cap may be lower, so that a shear which reaches this one proves nothing.
    doubt: Message | None = None


@frozen
class DriftRule:
    amplification: float
    limit: float
    lambda_: float | None = None
    kappa: float | None = None
    steps: Sequence[Quantity] = ()
    notes: Sequence[Note] = ()
    doubt: Message | None = None


@frozen
class ThetaRule:
    limit: float
    # βII, which also says that a θ above the limit is amplified and does not fail.
    amplification: float | None = None
    steps: Sequence[Quantity] = ()


@frozen
class StoryLimits:
    """The limits of drift and θ for any building, by which an audit knows one that was taken for another."""

    drift: Mapping[str, float]  # by the infill's connection, before κ
    # A number; or, where θ above it is amplified, the limit from R, D and Ch.
    theta: float | Callable[[float, float, float], float]
    beta_ii: Callable[[float, float, float, float], float] | None = None  # from θmax, R, D and Ch
    kappa: Mapping[str, float] = field(default_factory=dict)  # by material
    c_h: Mapping[str, float] = field(default_factory=dict)
    has_lambda: bool = False
    divides_by_importance: bool = False


@frozen
class MethodHeights:
    """The greatest HN, in m, at which the equivalent load method may be used."""

    regular: float
    soft_story: float
    severe_torsion: float


@frozen
class ShearTargets:
    """The shears that modal results and drifts are held to."""

    modal: float
    drift: float
    gamma_e: float
    drift_gamma: float
    steps: Sequence[Quantity] = ()


@frozen
class AccelerationRule:
    # Aie from the amplification, the period and a floor's displacement.
    from_displacement: Callable[[float, float, float], float]
    least_records: int


@frozen
class BasementRule:
    period_ratio: float
    # From the reduced to the effective displacement under the basements' own load.
    amplification: float
    # That load, from the basements' weight and the spectrum at T = 0.
    load: Callable[[float, float], float]


@frozen
class WeakStoryRule:
    irregular: float
    forbidden: float
    # From the areas of the columns, the walls and the infill.
    area: Callable[[float, float, float], float]
    r_factor: Callable[[float], float]


@frozen
class JointRule:
    alpha: Callable[[float, bool], float]
    gap: Callable[[float, float, float], float]
    least: Callable[[float], float]


@frozen
class ModellingRule:
    # The largest stiffness modifiers, by kind of member.
    stiffness: Mapping[str, Mapping[str, float]]
    least_live_share: float
    snow_share: float


@frozen
class WallShares:
    """Over Mo. None is what a typed share leaves unknown."""

    total: float
    largest: float | None = None
    least_edge: float | None = None
    coupled: bool | None = None


@frozen
class WallVerdict:
    """The row of the system table that the walls' share leads to."""

    row: str
    r: float
    d: float
    # The factor on R for one dominant wall or a bare edge, and what it would be if either were so.
    factor: float
    worst_factor: float
    # How far the share is from the nearest limit.
    margin: float
    requirements: Sequence[Requirement] = ()
    notes: Sequence[Note] = ()


@frozen
class ElementForce:
    force: float  # N
    values: Mapping[str, Any] = field(default_factory=dict)
