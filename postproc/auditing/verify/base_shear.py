"""VtE, wherever a submission states it."""

from collections.abc import Iterator, Sequence
from functools import partial
from operator import attrgetter

from postproc.auditing.rounding import Span, exact, hull, summed
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.understand.project import with_values
from postproc.auditing.understand.vocabulary import features
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.factors import Factors, mistake
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.hypotheses import Option
from postproc.core.errors import attempt
from postproc.core.units import FORCES, Dimension, G, unit_factor
from postproc.model import DIRECTIONS, Direction, Story, StoryModel
from postproc.study.cases.selection import Selection
from postproc.study.geometry import Geometry
from postproc.study.loads import CodeShears, Loading

# Sheets round SaR to three decimals before they multiply.
_ALLOWANCE = 0.01
HEAVIEST_APPENDAGE = 0.25  # of the floor that it stands on
WRONG = Fault("base_shear_wrong", "base_shear")


def code_shears(factors: Factors, direction: Direction | None, geometry: Geometry) -> Iterator[Option]:
    """VtE of a building, and what it is without the minimum or without the cap on the period."""
    model = StoryModel("", geometry.stories)
    for way in [direction] if direction else DIRECTIONS:
        for project, faults in factors.projects:
            for period in factors.periods(way):
                timed = with_values(project, {f"building.periods.{way.lower()}": period.span.value}, factors.hazards)
                edition = factors.edition_for(timed or project, geometry.height, len(geometry.upper))
                loading = Loading(way, model, geometry, edition, Selection())
                if shears := attempt(partial(attrgetter("code_shears"), loading)):
                    is_assumed = not project.building.system.of(way) and not project.building.Ct.of(way)
                    yield from _variants(shears, (*faults, *period.faults), is_assumed)


def _variants(shears: CodeShears, faults: tuple[Fault, ...], is_ct_assumed: bool) -> Iterator[Option]:
    steps = {
        step.key: exact(step.value).widened(_ALLOWANCE)
        for step in shears.steps
        if step.key in ("vte", "vd", "spectral_shear", "minimum_shear")
    }
    uncapped = max(steps["vd"], steps["minimum_shear"])
    right = (
        hull(steps["vte"], uncapped) if is_ct_assumed and "ct" in {step.key for step in shears.steps} else steps["vte"]
    )
    # A wall building's Ct may be lower than the one assumed, and its load higher.
    yield Option(right._replace(high=right.high * 2) if shears.cap and shears.cap.doubt else right, faults)
    yield mistake(steps["spectral_shear"], "minimum_force_omitted")
    yield mistake(uncapped, "period_cap_omitted")


def force_units(one: Stated) -> list[float]:
    return [factor] if (factor := unit_factor(one.unit, Dimension.FORCE)) else [1.0, FORCES["tonf"]]


def _upper(context: Context, role: str) -> list[Span] | None:
    """A quantity on each story above the basements, from the first of the submission's tables that has them all."""
    levels = range(context.stories.basements + 1, len(context.stories) + 1)
    columns = ([table.get(role, level) for level in levels] for table in context.tables)
    return next((list(filter(None, column)) for column in columns if column and all(column)), None)


def building_height(context: Context) -> float | None:
    """HN."""
    if assessment := context.factors.assessment:
        return float(assessment.study.geometry.height)
    stated, heights = context.factors.stated("total_height", None), _upper(context, "height")
    return stated[0].span.value if stated else summed(heights).value if heights else None


def _geometry(context: Context) -> Geometry | None:
    if assessment := context.factors.assessment:
        return assessment.study.geometry
    stated = [one for one in context.factors.stated("total_weight", None) if len(force_units(one)) == 1]
    sums, weights = _upper(context, "weight_sum"), _upper(context, "weight")
    totals = [one.span.scaled(force_units(one)[0]) for one in stated]
    totals += [summed(weights)] if weights else sums[:1] if sums else []
    height, count = building_height(context), context.factors.story_count
    if not totals or not height:
        return None
    # VtE asks only for the totals, so the stories may as well be equal.
    mass = totals[0].value / G / count
    return Geometry([Story(level, "", height / count, mass) for level in range(1, count + 1)])


def verify(context: Context) -> Iterator[Slip]:
    """The statements that no table of floor forces has already been held to."""
    factors, geometry = context.factors, _geometry(context)
    if geometry is None or any(slip.fault.cause == "live_load_unreduced" for slip in context.ledger.slips):
        return
    for direction in (*DIRECTIONS, None):
        statements = [one for one in factors.stated("base_shear", None) if one.direction == direction]
        options = list(code_shears(factors, direction, geometry)) if statements else []
        open_ = [one for one in statements if one.cell not in context.ledger.examined and _is_vte(factors, one)]
        # Beside a right one, another is that of a basement, of DD-3 or of the drift check.
        if options and not any(_matches(one, options, right=True) for one in statements):
            yield from (slip for one in open_ for slip in _slips(context, one, options))


def _is_vte(factors: Factors, one: Stated) -> bool:
    """A plain "base shear" of a modal design may be the modal one, before or after it was scaled."""
    found = features(one.label)
    is_other = bool(found & {"drift", "dd3", "other_level", "lower"})
    return not is_other and ("vte" in found or factors.project.building.method == "equivalent")


def _matches(one: Stated, options: Sequence[Option], right: bool) -> list[tuple[Option, float]]:
    fitting = [option for option in options if all(fault.severity != "error" for fault in option.faults) == right]
    return [
        (option, unit) for option in fitting for unit in force_units(one) if one.span.scaled(unit).meets(option.span)
    ]


def _slips(context: Context, one: Stated, options: Sequence[Option]) -> Iterator[Slip]:
    right = min((option.span.value for option in options if not option.faults), default=options[0].span.value)
    nearest = min(force_units(one), key=lambda unit: max(one.span.value * unit / right, right / one.span.value / unit))
    named, unit = next(iter(_matches(one, options, right=False)), (None, nearest))
    is_low = one.span.value * unit < right
    # A shorter period, such as TpA, gives a higher load, and the code allows it.
    faults = named.faults if named else [WRONG if is_low else Fault("load_higher", "base_shear")]
    for fault in faults:
        yield Slip(fault, "equivalent_load", one.direction, one.cell, one.span.value, right / unit, unsafe=is_low)
