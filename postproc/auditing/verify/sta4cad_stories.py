"""STA4CAD's story checks against the inputs that it prints beside them.

The program uses lengths and forces that it does not print, so a value that does not follow is a question. Only a known
mistake that runs through a whole column, or a tick beside an excess, is an error.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from statistics import median

from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import Span, exact, greatest, summed
from postproc.auditing.understand.sta4cad import Case, Printout, Row, figure, name_in
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Compared, Fault, Slip
from postproc.auditing.verify.hypotheses import MAJORITY
from postproc.auditing.verify.limits import drift_limits, theta_limits
from postproc.auditing.verify.verdicts import CONTRADICTION
from postproc.codes import common
from postproc.core.frozen import frozen
from postproc.core.text import fold
from postproc.model import DIRECTIONS, Direction

_ALLOWANCE = 0.02  # less is not worth a question
# Real reports print values from half to twice those of their printed heights.
_UNPRINTED = (0.45, 2.2)
_NEAR = (0.65, 1.5)  # and most of them within this
_ROLES = {"drift": "drift", "second_order": "theta", "torsion": "eta_b", "soft_story": "eta_k"}
_EXEMPT = {"torsion": ("appendage",), "soft_story": ("appendage", "basement")}
# How each check's closing line begins.
_CLOSING = {
    "drift": r"^tbdy 4\.9\.1\.\d kosulu ",
    "second_order": r"^tbdy 4\.36 kosulu ",
    "soft_story": r"^tbdy 3\.6\.2\.1 b2 duzensizligi ",
}
_SATISFIED, _UNSATISFIED = "saglanmaktadir", "saglan?m(?:iyor|a(?!kta))"
_TELLING = 0.1  # a mistake that moves a value by less cannot be told from an unprinted length


@frozen
class Value:
    """A printed result, beside what its printed inputs give."""

    case: Case
    row: Row
    cell: Cell
    expected: Span
    # What each known mistake would have printed.
    mistakes: dict[str, Span] = field(default_factory=dict)
    # What the project's own factors make of the value, where the report's differ.
    correction: float = 1.0
    # Where an input is not printed, the value is only held to its limit.
    is_tested: bool = True

    @property
    def printed(self) -> Span:
        return figure(self.cell)

    def is_like(self, span: Span) -> bool:
        return self.printed.meets(span.widened(_ALLOWANCE))


class StoryChecks:
    def __init__(self, printout: Printout, factors: Factors) -> None:
        self._printout, self._factors = printout, factors
        self.slips: list[Slip] = []
        self.compared: list[Compared] = []
        # Each check and direction that is over its limit, as printed or as corrected.
        self.exceeded: set[tuple[str, Direction | None]] = set()
        rows = [(case, row) for case in printout.cases for row in case.rows]
        rules = {"drift": self._drift, "second_order": self._theta, "torsion": self._eta_b, "soft_story": self._eta_k}
        for check, rule in rules.items():
            self._judge(check, [value for case, row in rows for value in rule(case, row)])
        self._lower_neighbours()
        self._closing_lines()

    def with_consequence(self, slip: Slip) -> Slip:
        """A wrong parameter changes a verdict if its check is over the limit only as corrected."""
        over = [one for one in self.compared if one.check == slip.check and one.exceeds]
        return replace(slip, changes_verdict=any(one.limit and one.claimed <= one.limit for one in over))

    def _held(self, name: str, direction: Direction) -> Span | None:
        return next((one.span for one in self._factors.stated(name, direction)), None)

    def _correction(self, name: str, direction: Direction, held: Span) -> float:
        right = [one.span for one in self._factors.options(name, direction) if not one.faults and not one.free]
        return 1.0 if not right or any(map(held.meets, right)) else right[0].value / held.value

    def _drift(self, case: Case, row: Row) -> Iterator[Value]:
        ratio, r, importance = (self._held(name, case.direction) for name in ("lambda", "R", "I"))
        if not (ratio and r and importance and row.floor.height):
            yield Value(case, row, row.drift, figure(row.drift), is_tested=False)
        else:
            amplification = r.over(importance)
            plain = greatest(figure(edge).magnitude() for edge in row.edges).scaled(1 / row.floor.height)
            right = plain.times(ratio).times(amplification)
            mistakes = {"amplification_omitted": plain.times(ratio), "lambda_omitted": plain.times(amplification)}
            correction = self._correction("lambda", case.direction, ratio)
            correction *= self._correction("amplification", case.direction, amplification)
            yield Value(case, row, row.drift, right, mistakes, correction)

    def _theta(self, case: Case, row: Row) -> Iterator[Value]:
        column = 3 if case.direction == "X" else 7
        forces = {name_in(cells[0]): figure(cells[column]) for cells in self._printout.tables.get("forces", [])}
        if row.kind == "basement":
            return
        floors = list(self._printout.floors.values())
        above = floors[: floors.index(row.floor) + 1] if row.floor in floors else []
        is_loaded = all(floor.name in forces for floor in above)
        shear = summed(forces[floor.name] for floor in above if is_loaded)
        if shear.value > 0 and row.floor.height:
            per_weight = figure(row.average).magnitude().over(shear).scaled(1 / row.floor.height)
            right = per_weight.times(summed(figure(floor.weight) for floor in above))
            mistakes = {"weight_not_cumulative": per_weight.times(figure(row.floor.weight))}
            yield Value(case, row, row.theta, right, mistakes)
        elif figure(row.theta).value:
            yield Value(case, row, row.theta, figure(row.theta), is_tested=False)

    def _eta_b(self, case: Case, row: Row) -> Iterator[Value]:
        edges = [span for edge in row.edges if (span := figure(edge)).value]  # a missing edge prints as 0
        average = summed(edges).scaled(1 / len(edges)).magnitude() if edges else None
        if average and average.value:
            yield Value(case, row, row.eta_b, greatest(span.magnitude() for span in edges).over(average))

    def _eta_k(self, case: Case, row: Row) -> Iterator[Value]:
        """As the program defines it: against the story above."""
        ratios = [_ratio(row, other) for other in _neighbours(case, row, 1)]
        if ratios and figure(row.eta_k).value:
            printed = figure(row.eta_k).value
            yield Value(case, row, row.eta_k, min(ratios, key=lambda ratio: abs(ratio.value - printed)))
        elif figure(row.eta_k).value:
            yield Value(case, row, row.eta_k, figure(row.eta_k), is_tested=False)

    def _limit(self, check: str, direction: Direction) -> Span:
        if check in ("torsion", "soft_story"):
            return exact(common.TORSION_LIMIT if check == "torsion" else common.SOFT_STORY_LIMIT)
        options = (drift_limits if check == "drift" else theta_limits)(self._factors, direction)
        return next((one.span for one in options if not one.faults), exact(float("inf")))

    def _judge(self, check: str, values: Sequence[Value]) -> None:
        cause, excesses = _mistake(values), []
        for value in values:
            limit, printed, way = self._limit(check, value.case.direction), value.printed, value.case.direction
            follows = value.is_like(value.expected)
            right = (printed if follows else value.expected).scaled(value.correction)
            counts = value.row.kind not in _EXEMPT.get(check, ())
            is_over = counts and (right if cause else printed.scaled(value.correction)).above(limit)
            self.exceeded |= {(check, way)} if is_over else set()
            if not follows:
                fault = Fault(cause) if cause else Fault("unexplained", _ROLES[check], asked=True)
                slip = _slip(fault, check, value, right.value)
                tips = counts and right.above(limit) and not printed.above(limit)
                self.slips.append(replace(slip, changes_verdict=tips, details={} if cause else _heights(check, value)))
            if counts and printed.above(limit):
                excesses.append(value)
            numbers = printed.value, right.value if value.is_tested else None, None, limit.value
            place, agrees = value.cell.reference, follows and value.correction == 1
            self.compared.append(
                Compared(check, way, value.case.sign, value.row.floor.name, place, *numbers, agrees, is_over)
            )
        self._contradictions(check, excesses)

    def _says_satisfied(self, check: str) -> Cell | None:
        found = self._printout.found(_CLOSING[check] + _SATISFIED) if check in _CLOSING else ()
        return next((line for line, _ in found), None)

    def _closing_lines(self) -> None:
        """They may give an excess that no row shows, since the program also checks single members."""
        for check, opening in _CLOSING.items():
            is_shown = any(check == exceeded for exceeded, _ in self.exceeded)
            for line, _ in () if is_shown else self._printout.found(opening):
                ways = self._excesses_in(check, line)
                if ways or re.search(opening + _UNSATISFIED, fold(line.text)):
                    self.exceeded |= {(check, way) for way in ways or [None]}
                if line is self._says_satisfied(check):
                    self.slips += [
                        Slip(CONTRADICTION, check, way, line, line.text, value, unsafe=True).deciding()
                        for way, value in ways.items()
                    ]

    def _excesses_in(self, check: str, line: Cell) -> dict[Direction, float]:
        found = {}
        for way in DIRECTIONS if check == "drift" else ():
            printed = self._printout.numbers(rf"{_CLOSING[check]}.*{way.lower()}max\(di/hi\)= *#")
            if printed and printed[0] is line and printed[1][0].above(self._limit(check, way)):
                found[way] = printed[1][0].value
        return found

    def _contradictions(self, check: str, excesses: Sequence[Value]) -> None:
        # A limit that is itself wrong is named at its own line, and explains the ticks.
        pattern = r"·k=#" if check == "drift" else r"maxθ.=#"
        own = self._printout.numbers(pattern) if check in ("drift", "second_order") else None
        for direction in dict.fromkeys(case.direction for case in self._printout.cases) if own else ():
            if own and not own[1][0].meets(right := self._limit(check, direction)):
                self._wrong_limit(check, direction, own[0], own[1][0], right, bool(excesses))
        excesses = [value for value in excesses if not own or value.printed.above(exact(own[1][0].value))]
        ticked = [(value.cell, "✓", value) for value in excesses if "✓" in value.cell.text]
        if excesses and (closing := self._says_satisfied(check)):
            ticked.append((closing, closing.text, max(excesses, key=lambda value: value.printed.value)))
        for cell, said, value in ticked:
            slip = _slip(CONTRADICTION, check, value, value.printed.value)
            self.slips.append(replace(slip, cell=cell, claimed=said, unsafe=True, changes_verdict=True))

    def _wrong_limit(self, check: str, way: Direction, line: Cell, held: Span, right: Span, tips: bool) -> None:
        options = (drift_limits if check == "drift" else theta_limits)(self._factors, way)
        named = sorted((one for one in options if one.faults and held.meets(one.span)), key=lambda one: one.rarity)
        for fault in named[0].faults if named else [Fault("unexplained", "limit", asked=True)]:
            is_high = held.value > right.value
            self.slips.append(
                Slip(fault, check, way, line, held.value, right.value, None, is_high, changes_verdict=tips and is_high)
            )

    def _lower_neighbours(self) -> None:
        """The program never looks at the story below. That story may be a part basement, so the designer is asked."""
        finds_none = self._says_satisfied("soft_story") is not None
        for case in self._printout.cases:
            for row in (row for row in case.rows if row.kind == "story"):
                ratios = [_ratio(row, other) for other in _neighbours(case, row, -1) if other.kind == "story"]
                if ratios and (ratio := greatest(ratios)).above(figure(row.eta_k)):
                    value, is_soft = Value(case, row, row.eta_k, ratio), ratio.low > common.SOFT_STORY_LIMIT
                    self.slips = [slip for slip in self.slips if slip.cell is not row.eta_k]
                    slip = _slip(Fault("one_neighbour_only", asked=True), "soft_story", value, ratio.value)
                    self.slips.append(replace(slip, changes_verdict=is_soft and finds_none))
                    place, name = row.eta_k.reference, row.floor.name
                    self.compared = [one for one in self.compared if (one.check, one.cell) != ("soft_story", place)]
                    numbers = value.printed.value, ratio.value, None, common.SOFT_STORY_LIMIT
                    self.compared.append(
                        Compared("soft_story", case.direction, case.sign, name, place, *numbers, False, is_soft)
                    )


def _neighbours(case: Case, row: Row, step: int) -> list[Row]:
    """The diaphragms at the next elevation up or down."""
    placed = [other for other in case.rows if other.floor.height and row.floor.height]
    beyond = [other for other in placed if (other.floor.elevation - row.floor.elevation) * step > 0]
    nearest = min((other.floor.elevation * step for other in beyond), default=None)
    return [other for other in beyond if other.floor.elevation * step == nearest and figure(other.average).value]


def _ratio(row: Row, other: Row) -> Span:
    own, theirs = (figure(one.average).magnitude().scaled(1 / (one.floor.height or 1)) for one in (row, other))
    return own.over(theirs)


def _slip(fault: Fault, check: str, value: Value, right: float) -> Slip:
    printed = value.printed.value
    return Slip(fault, check, value.case.direction, value.cell, printed, right, value.row.floor.name, printed < right)


def _heights(check: str, value: Value) -> dict[str, float]:
    height = value.row.floor.height
    if check not in ("drift", "second_order") or not value.printed.value or not height:
        return {}
    return {"height": height, "implied": height * value.expected.value / value.printed.value}


def _mistake(values: Sequence[Value]) -> str | None:
    """The mistake that gives most of a column; or that is near it, where no unprinted length could be so far off."""
    sized = [value for value in values if value.is_tested and value.printed.value and value.expected.value]
    for cause in sized[0].mistakes if sized else ():
        telling = [value for value in sized if not value.expected.widened(_TELLING).meets(value.mistakes[cause])]
        if len(telling) < 2:
            continue
        off = median(value.printed.value / value.expected.value for value in telling)
        near = median(value.printed.over(value.mistakes[cause]).value for value in telling)
        is_exact = sum(value.is_like(value.mistakes[cause]) for value in telling) >= MAJORITY * len(telling)
        is_near = _NEAR[0] < near < _NEAR[1] and not _UNPRINTED[0] < off < _UNPRINTED[1]
        if is_exact or (is_near and cause != "weight_not_cumulative"):
            return cause
    return None
