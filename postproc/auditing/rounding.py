"""Numbers with the uncertainty that their rounding leaves, carried through formulas."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

_SLACK = 1e-7  # binary rounding, and constants typed to a few digits fewer than a double holds
G_ALLOWANCE = 0.001  # offices take g as 9.81 or 9.80665
HALF_DIGIT = 0.51  # half a unit of the last digit, and a little for a number that was rounded twice


class Span(NamedTuple):
    value: float
    low: float
    high: float

    def meets(self, other: Span) -> bool:
        """Whether the two may be the same number."""
        slack = _SLACK * abs(self.value)
        return self.low - slack <= other.high and other.low <= self.high + slack

    def above(self, other: Span) -> bool:
        """Whether this is the larger, however the two were rounded."""
        return self.value > other.value and not self.meets(other)

    def times(self, other: Span) -> Span:
        ends = (self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high)
        return Span(self.value * other.value, min(ends), max(ends))

    def scaled(self, factor: float) -> Span:
        return self.times(exact(factor))

    def inverse(self) -> Span:
        """For a positive number. One that may be zero has no upper bound."""
        high, value, low = (1 / max(end, 1e-30) for end in (self.low, self.value, self.high))
        return Span(value, low, high)

    def over(self, other: Span) -> Span:
        return self.times(other.inverse())

    def minus(self, other: Span) -> Span:
        return Span(self.value - other.value, self.low - other.high, self.high - other.low)

    def magnitude(self) -> Span:
        return Span(abs(self.value), max(0.0, self.low, -self.high), max(self.high, -self.low))

    def widened(self, relative: float) -> Span:
        margin = relative * abs(self.value)
        return Span(self.value, self.low - margin, self.high + margin)


def exact(value: float) -> Span:
    return Span(float(value), float(value), float(value))


def around(value: float, margin: float) -> Span:
    return Span(float(value), float(value) - margin, float(value) + margin)


ONE, ZERO = exact(1), exact(0)


def hull(first: Span, *others: Span) -> Span:
    """The first value, with room for all of them."""
    return Span(first.value, min(span.low for span in (first, *others)), max(span.high for span in (first, *others)))


def summed(spans: Iterable[Span]) -> Span:
    return Span(*(math.fsum(ends) for ends in zip(ZERO, *spans, strict=True)))


def greatest(spans: Iterable[Span]) -> Span:
    return Span(*(max(ends) for ends in zip(*spans, strict=True)))


def carried(clause: Callable[..., float], *spans: Span) -> Span:
    """A clause over positive spans. It must be monotonic in each, so that its extremes lie at the corners."""
    corners = product(*({max(span.low, 1e-30), max(span.high, 1e-30)} for span in spans))
    ends = [float(clause(*corner)) for corner in corners]
    return Span(float(clause(*(max(span.value, 1e-30) for span in spans))), min(ends), max(ends))
