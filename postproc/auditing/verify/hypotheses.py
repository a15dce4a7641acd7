"""Tests a column against the right formula and against each known mistake."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import product
from typing import NamedTuple, TypeAlias

from postproc.auditing.rounding import ONE, Span
from postproc.auditing.understand.claims import Line, Series
from postproc.auditing.verify.faults import Fault, Ledger
from postproc.core.frozen import frozen

Formula: TypeAlias = Callable[[Line, bool], Span | None]

MAJORITY = 0.6  # of a column's rows: the others may hold a second mistake
PLAIN_SIGN, HALF_SIGN = 1.0, 0.5
# A hypothesis that explains only a few rows must match them this closely, or it may be chance.
_SHARP = 0.02
_EXACT = 0.002  # and one that explains a single row, this closely
# What a row adds to a reading's score, where a plain fit adds 1.
_WORTH = {"hypothesis": 0.7, "free": 0.5, "tentative": 0.4, "unit": 0.4}
# A larger one of these makes the building look better.
_FAVOURABLE = ("limit", "height", "re")


class Option(NamedTuple):
    """A value that a factor may have been given. The first of a list is the code's."""

    span: Span
    faults: tuple[Fault, ...] = ()
    # Not known, but the same on every row, and somewhere within the span.
    free: bool = False
    # Between hypotheses that fit alike, the lower is the commoner mistake.
    rarity: float = 1.0


class Way(NamedTuple):
    """A formula that a column may have been computed by. Its second argument asks for corrected inputs."""

    formula: Formula
    fault: Fault | None = None


def inverted(options: Sequence[Option]) -> list[Option]:
    return [option._replace(span=option.span.inverse()) for option in options]


def combined(*factors: Sequence[Option]) -> list[Option]:
    """Every product of one option from each factor."""
    return [
        Option(
            reduce(Span.times, (option.span for option in options), ONE),
            tuple(dict.fromkeys(fault for option in options for fault in option.faults)),
            any(option.free for option in options),
            sum(option.rarity for option in options if option.faults),
        )
        for options in product(*factors)
    ]


@frozen
class _Trial:
    option: int
    faults: tuple[Fault, ...]
    rarity: float
    factor: Span
    free: bool
    bases: dict[Line, tuple[Span, Span]]  # from the inputs as held, and as corrected
    hits: frozenset[Line] = frozenset()

    def expected(self, line: Line) -> Span:
        return self.bases[line][1].times(self.factor)


def _tried(trial: _Trial, claims: dict[Line, Span]) -> _Trial:
    factor = trial.factor
    if trial.free:
        implied = [claims[line].over(held) for line, (held, _) in trial.bases.items()]
        points = [end for span in implied for end in span if factor.low <= end <= factor.high]
        best = max(points, key=lambda point: sum(span.low <= point <= span.high for span in implied), default=None)
        if best is None:
            return trial
        factor = Span(best, best, best)
    hits = (
        line for line, bases in trial.bases.items() if any(claims[line].meets(base.times(factor)) for base in bases)
    )
    return replace(trial, factor=factor, hits=frozenset(hits))


def _trials(
    claims: dict[Line, Span], ways: Sequence[Way], options: Sequence[Option], is_corrected: bool
) -> list[_Trial]:
    trials = []
    for way in ways:
        held = {line: span for line in claims if (span := way.formula(line, False))}
        bases = {line: (span, (is_corrected and way.formula(line, True)) or span) for line, span in held.items()}
        for index, option in enumerate(options if bases else ()):
            faults = (way.fault, *option.faults) if way.fault else option.faults
            trials.append(_Trial(index, faults, option.rarity + bool(way.fault), option.span, option.free, bases))
    return trials


def fit(
    ledger: Ledger,
    series: Series,
    role: str,
    ways: Sequence[Way],
    options: Sequence[Option] = (Option(ONE),),
    *,
    otherwise: str = "unexplained",
    tentative: bool = False,
    heeded: Callable[[Span, Span], bool] = lambda claimed, right: True,
) -> bool:
    """Records why each figure of a column is not what it should be, and says whether anything could be compared.

    A `tentative` comparison is with something that the column need not follow: it counts only if most rows do.
    `heeded` picks the differences that count among those which no hypothesis explains.
    """
    claims = {line: span for line in series.lines if role not in line.faulty and (span := line.held(role))}
    is_corrected = any(line.truth for line in series.lines)
    trials = _trials(claims, [way for way in ways if not way.fault], options, is_corrected)
    right = _with_one_factor([_tried(trial, claims) for trial in trials if not trial.faults])
    right.sort(key=lambda trial: -len(trial.hits))
    compared = {line for trial in right for line in trial.bases}
    wrong = {line for line in compared if not any(line in trial.hits for trial in right)}
    trials += _trials(claims, [way for way in ways if way.fault and wrong], options, is_corrected)
    guesses = [_tried(trial, claims) for trial in trials if trial.faults and wrong]
    is_uniform = wrong == compared and bool(right) and _is_one_factor(right[0], claims)
    explained = _explain(wrong, guesses, claims, len(compared), only_general=is_uniform)
    if not compared or (tentative and len(compared) - len(wrong) + len(explained) < MAJORITY * len(compared)):
        return False
    # Another unit explains anything that a slip in units does, and better.
    named = sum(
        _WORTH["unit" if faults[-1].cause == "unit_mismatch" else "hypothesis"] for faults in explained.values()
    )
    worth = _WORTH["tentative"] if tentative else _WORTH["free"] if right[0].free else 1
    ledger.score += worth * (len(compared) - len(wrong) + named)
    plain = 0 if right[0].free else len(compared) - len(wrong)
    assumed = len(compared) - len(wrong) + sum(faults[-1].cause != "unit_mismatch" for faults in explained.values())
    proof = _proof(plain, assumed, len(compared), is_exported=otherwise == "differs_from_export")
    known = ledger.agreed.setdefault(series, {})
    known[role] = max(proof, known.get(role, 0))
    for line in (line for line in series.lines if line in compared):
        trial = next((one for one in right if line in one.hits), None) or next(
            one for one in right if line in one.bases
        )
        expected = trial.expected(line) if trial.hits or not trial.free else None
        line.recomputed |= {role: expected.value} if expected else {}
        is_witness = not tentative or len(trial.hits) * 2 >= len(trial.bases)
        is_heeded = is_witness and (expected is None or heeded(claims[line], expected))
        is_wrong = line in wrong and (line in explained or is_heeded)
        if is_wrong:
            _record(ledger, series, line, role, explained.get(line, (Fault(otherwise, role),)), expected)
        if expected and (is_wrong or (line not in wrong and not expected.meets(claims[line]))):
            line.truth[role] = expected
            ledger.corrected |= {(line.figures[role].cell, role): expected} if is_wrong else {}
    return True


def _proof(plain: int, assumed: int, count: int, is_exported: bool) -> float:
    """How far a column shows its table to be a check (see `evidence`). Of its `count` rows, `plain` follow as they
    stand, and `assumed` do if a mistake or a free factor is granted."""
    if plain * 2 >= count:
        return PLAIN_SIGN + HALF_SIGN * (is_exported and count > 2)
    return HALF_SIGN if assumed * 2 >= count else 0


def _with_one_factor(trials: list[_Trial]) -> list[_Trial]:
    """Of the values that a factor may rightly have, the rows of one case all use the same."""
    hits: dict[tuple[str, int], set[Line]] = defaultdict(set)
    for trial in trials:
        for line in trial.hits:
            hits[line.case, trial.option].add(line)
    chosen = dict(sorted(hits, key=lambda key: (len(hits[key]), -key[1])))
    return [
        replace(one, hits=frozenset(line for line in one.hits if chosen[line.case] == one.option)) for one in trials
    ]


def _is_one_factor(right: _Trial, claims: dict[Line, Span]) -> bool:
    """Whether every row is off alike. A hypothesis that gives only some of them then does so by chance."""
    ratios = [claims[line].over(held) for line, (held, _) in right.bases.items()]
    return len(ratios) > 2 and max(one.low for one in ratios) <= min(one.high for one in ratios)


def _explain(
    wrong: set[Line], guesses: list[_Trial], claims: dict[Line, Span], count: int, only_general: bool
) -> dict[Line, tuple[Fault, ...]]:
    explained: dict[Line, tuple[Fault, ...]] = {}
    for trial in sorted(guesses, key=lambda trial: (-len(trial.hits), trial.rarity)):
        lines = (trial.hits & wrong) - explained.keys()
        is_general = len(trial.hits) >= MAJORITY * count and not explained
        is_sharp = all(_width(claims[line]) + _width(trial.expected(line)) < _SHARP for line in lines)
        if only_general and not is_general:
            continue
        if trial.faults[0].cause == "row_shifted" and len(lines) == 1:
            is_general = all(_width(claims[line]) + _width(trial.expected(line)) < _EXACT for line in lines)
        if is_general or (is_sharp and len(trial.faults) == 1 and not trial.free and len(lines) > 1):
            explained |= dict.fromkeys(lines, trial.faults)
    return explained


def _width(span: Span) -> float:
    return (span.high - span.low) / abs(span.value) if span.value else 1.0


def flatters(role: str, claimed: float, right: float, check: str | None) -> bool:
    """Whether a wrong figure makes the building look better than it is."""
    divides = (role, check) in (("shear", "second_order"), ("drift_avg", "torsion"))
    return (claimed > right) == (role in _FAVOURABLE or divides)


def _record(
    ledger: Ledger, series: Series, line: Line, role: str, faults: tuple[Fault, ...], expected: Span | None
) -> None:
    line.faulty.add(role)
    unsafe = flatters(role, line.figures[role].span.value, expected.value, series.check) if expected else None
    for fault in faults:
        ledger.add(fault, series, line, role, expected.value if expected else None, unsafe)
