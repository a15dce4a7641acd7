"""Periods and modal mass ratios, which both programs write alike."""

import numpy as np

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.tracing import exported, origin_of
from postproc.model import DIRECTIONS, ModalCase, ModalCases, Mode
from postproc.normalisers.definitions import spectrum_modal_cases
from postproc.normalisers.fields import agree, disagreement, gather
from postproc.normalisers.names import skipped_number
from postproc.normalisers.source import Rows, Source

_RESOLUTION = 6e-4  # formatted exports keep three decimals of a period
_LARGEST_SUM, _SURELY_PERCENT = 1.01, 10.0  # of the mass ratios in one direction
_LOWER_PERIOD = 0.5  # of the longest: basements alone are far stiffer than any building on them


def read_modes(source: Source) -> ModalCases:
    ratios, periods = source["mass_ratios"], source["periods"]
    if not ratios and not periods:
        return ModalCases()
    origin = (ratios or periods).origin()
    names = sorted({*ratios.distinct("case"), *periods.distinct("case")} - {""}) or [""]
    named = None
    if (wanted := source.project.cases.modal) and names != [""]:
        if (named := next((name for name in names if fold(name) == fold(wanted)), None)) is None:
            raise InputError(Message("error.modal_case_absent", case=wanted, cases=listing(names)), origin)
        names = [named, *(name for name in names if name != named and source.project.building.basements)]
    cases: list[ModalCase] = []
    for name in names:
        modes = _modes_of(name, ratios, periods)
        if not any(_alike(modes, other.modes) for other in cases):
            cases.append(ModalCase(name, modes))
    if (found := _told_apart(source, cases, named)) is None:
        raise InputError(Message("error.several_modal_cases", cases=listing(names)), origin)
    return found


def _told_apart(source: Source, cases: list[ModalCase], named: str | None) -> ModalCases | None:
    longest = max(_first_period(case) for case in cases)
    short = [case for case in cases if _first_period(case) < _LOWER_PERIOD * longest and case.name != named]
    lower, rest = max(short, key=_first_period, default=None), [case for case in cases if case not in short]
    # More mass lengthens the period and, where rounding hides that, thins the leading mode's share.
    rest.sort(key=lambda case: (_first_period(case), -_leading_ratio(case)))
    has_basements = source.project.building.basements > 0
    if len(rest) == 2 and (has_basements or lower) and named in (None, rest[0].name):
        return ModalCases(rest[0], rest[1], lower)
    used = {fold(named)} if named else {fold(name) for name in spectrum_modal_cases(source).values()}
    chosen = rest if len(rest) == 1 else [case for case in rest if fold(case.name) in used]
    return ModalCases(chosen[0], None, lower) if len(chosen) == 1 else None


def _first_period(case: ModalCase) -> float:
    return max(float(mode.period) for mode in case.modes)


def _leading_ratio(case: ModalCase) -> float:
    return sum(map(float, max(case.modes, key=lambda mode: mode.period).mass_ratio.values()))


def _alike(first: tuple[Mode, ...], second: tuple[Mode, ...]) -> bool:
    left, right = ([x for mode in modes for x in (mode.period, *mode.mass_ratio.values())] for modes in (first, second))
    return len(left) == len(right) and all(agree(a, b, _RESOLUTION) for a, b in zip(left, right, strict=True))


def _modes_of(case: str, ratios: Rows, periods: Rows) -> tuple[Mode, ...]:
    listed = _column(periods, case, "period")
    own = _column(ratios, case, "period")
    if not own:
        return tuple(Mode(number, period) for number, period in enumerate(listed, 1))
    if len(listed) > len(own):
        raise InputError(Message("error.mode_lost", mode=len(own) + 1), ratios.origin())
    for period, other in zip(own, listed, strict=False):
        if not agree(period, other, _RESOLUTION):
            raise disagreement("Period", origin_of(period), origin_of(other))
    shares = {direction: _column(ratios, case, f"u{direction.lower()}") for direction in DIRECTIONS}
    if _in_percent(ratios, shares["X"]):
        shares = {way: [exported(float(one) / 100, origin_of(one)) for one in values] for way, values in shares.items()}
    for direction, values in shares.items():
        if (total := sum(map(float, values))) > _LARGEST_SUM:
            raise InputError(Message("error.mass_ratio_sum", direction=direction, total=total), ratios.origin())
    return tuple(
        Mode(index + 1, period, {direction: values[index] for direction, values in shares.items()})
        for index, period in enumerate(own)
    )


def _in_percent(ratios: Rows, along_x: list[float]) -> bool:
    """ETABS 9 names no modal case, and writes percentages. Its own running sum must bear that out."""
    total, sums = sum(map(float, along_x)), np.nan_to_num(ratios.numbers("sum_ux"))
    return "case" not in ratios and total > _SURELY_PERCENT and agree(total, float(sums.max()))


def _column(rows: Rows, case: str, column: str) -> list[float]:
    """A value for each mode, from the first."""
    chosen = rows.where("case", lambda name: name in (case, ""))
    if not chosen.any():
        return []
    numbers = rows.required("mode", among=chosen)
    held = set(numbers[chosen].tolist())
    if held != set(range(1, len(held) + 1)):
        lost = skipped_number(int(number) for number in held if number >= 1) or 1
        raise InputError(Message("error.mode_lost", mode=lost), rows.origin())
    values = rows.required(column, among=chosen)
    if (wrong := chosen & (values <= 0 if column == "period" else values < 0)).any():
        index = int(wrong.argmax())
        raise InputError(Message("error.not_positive", column=rows.header(column, index)), rows.origin(index))
    places = np.where(chosen, numbers - 1, -1).astype(np.intp)
    field = gather(rows, column, values, places, len(held), resolution=_RESOLUTION)
    return [value for value in field.profile() if value is not None]
