"""A series' quantities, whether it shows them, implies them, or leaves them to be looked up."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from postproc.auditing.rounding import ZERO, Span, greatest, summed
from postproc.auditing.understand.claims import Figure, Line, Series
from postproc.auditing.understand.stories import Stories
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Fault, Ledger
from postproc.auditing.verify.hypotheses import Way
from postproc.auditing.verify.references import OF_CASE, Reference, for_line
from postproc.core.frozen import frozen
from postproc.core.memo import remembered
from postproc.core.units import G

_DRIFT_OF = {"ratio_avg": "drift_avg", "ratio_max": "drift_max"}
_FIRST_FLOOR = (2, 8)  # m: elevations that can be measured from the base, and not from the sea
_DEEPEST_BASE = 1.5  # m: how far below ±0.00 the lowest story may begin


@frozen
class Context:
    """What every rule works with."""

    factors: Factors
    stories: Stories
    ledger: Ledger
    exported: Sequence[Reference] = ()
    building: Reference | None = None
    tables: Sequence[Reference] = ()

    def sources(self, series: Series) -> list[Reference]:
        """The export's cases in a series' direction; without an export, the submission's other tables."""
        if self.exported:
            return [source for source in self.exported if series.direction in (None, source.direction)]
        return [source for source in self._others(series) if source.direction == series.direction]

    @remembered
    def _others(self, series: Series) -> list[Reference]:
        """The other tables, and the columns that this one's other checks have for themselves."""
        found = []
        for source in self.tables:
            other = source.series
            if other and other.table is not series.table:
                found.append(source)
            elif other and other.check != series.check:
                own = {role for role, column in other.columns.items() if column is not series.columns.get(role)}
                found.append(replace(source, values={role: source.values[role] for role in own & source.values.keys()}))
        return found

    def storeys(self, series: Series) -> list[Reference]:
        """Where heights and weights can be looked up."""
        return [self.building] if self.building else self._others(series)


@frozen
class View:
    """Reads a series, as it stands or as corrected, and fills what it lacks from one source."""

    context: Context
    series: Series
    corrected: bool = False
    source: Reference | None = None
    # Take the source's values even where the series has its own.
    source_only: bool = False
    # A role that is read from so many stories higher up, as by a formula that points at the wrong row.
    shift: tuple[str, int] = ("", 0)

    @remembered
    def get(self, role: str, level: int | None) -> Span | None:
        if level is None or not 1 <= level <= len(self.context.stories):
            return None
        if role == self.shift[0]:
            return replace(self, shift=("", 0)).get(role, level + self.shift[1])
        own = None if self.source_only and role not in ("height", "weight") else self.own(role, level)
        return own or self._looked_up(role, level) or self._derived(role, level)

    def own(self, role: str, level: int) -> Span | None:
        line = self.series.by_level.get(level)
        return None if line is None else line.true(role) if self.corrected else line.held(role)

    def _looked_up(self, role: str, level: int) -> Span | None:
        if role in OF_CASE or role == "u_max":
            return self.source.get(role, level) if self.source else None
        if role == "height" or (role in ("weight", "weight_sum") and not self.series.has("weight", "mass")):
            return next(filter(None, (source.get(role, level) for source in self._storeys)), None)
        is_only_ratio = role == "ratio_avg" and not self.series.has("drift_avg")
        return self.source.get(role, level) if self.source and is_only_ratio else None

    @cached_property
    def _storeys(self) -> list[Reference]:
        return self.context.storeys(self.series)

    def _derived(self, role: str, level: int) -> Span | None:
        if role == "weight_sum":
            weights = [self.get("weight", above) for above in range(level, len(self.context.stories) + 1)]
            return summed(filter(None, weights)) if all(weights) else None
        if role in _DRIFT_OF:
            drift, height = self.get(_DRIFT_OF[role], level), self.get("height", level)
            return drift.over(height) if drift and height else None
        return None

    def total(self, role: str, level: int | None) -> Span | None:
        """The sum of a quantity from level 1 up to this one, which for drifts is the floor's displacement."""
        parts = [self.get(role, below) for below in range(1, (level or 0) + 1)]
        return summed(filter(None, parts)) if parts and all(parts) else None


def ways(
    context: Context,
    series: Series,
    formula: Callable[[View, Line], Span | None],
    cause: str | None = None,
    *,
    sources: Sequence[Reference] = (),
    source_only: bool = False,
    shift: tuple[str, int] = ("", 0),
) -> Iterator[Way]:
    """A formula on the series alone; or with each source, on the lines that may be of it."""
    by_case = {line.case: for_line(sources, line) for line in {line.case: line for line in series.lines}.values()}
    for source in (*sources,) or (None,):
        lines = {line for line in series.lines if source is None or source in by_case[line.case]}
        views = {flag: View(context, series, flag, source, source_only, shift) for flag in (False, True)}

        def compute(
            line: Line, corrected: bool, lines: set[Line] = lines, views: dict[bool, View] = views
        ) -> Span | None:
            return formula(views[corrected], line) if line in lines else None

        if lines:
            yield Way(compute, Fault(cause) if cause else None)


def shifted_ways(
    context: Context, series: Series, formula: Callable[[View, Line], Span | None], roles: Sequence[str]
) -> Iterator[Way]:
    """A formula with one of the table's own columns taken from the row above or below."""
    for shift in ((role, step) for role in roles if series.has(role) for step in (1, -1)):
        for way in ways(context, series, formula, shift=shift):
            yield way._replace(fault=Fault("row_shifted", shift[0]))


def difference(series: Series, role: str, line: Line) -> Span | None:
    """A floor's displacement less that of the floor below."""
    below = series.by_level.get((line.level or 0) - 1)
    lower = ZERO if line.level == 1 else below.held(role) if below else None
    upper = line.held(role)
    return upper.minus(lower) if upper and lower else None


def edges(series: Series, line: Line) -> list[Span]:
    """The signed drifts of the floor's edges, as far as the line gives them."""
    held = [span for role in ("drift_max", "drift_edge", "drift_min") if (span := line.held(role))]
    if line.held("drift_edge") and line.held("drift_min"):
        return held[-2:]
    first = line.figures.get("drift_max") or line.figures.get("drift_edge")
    if len(held) == 2 and first and not first.implied:
        # Δmax is held as a magnitude, so Δmin is turned the same way.
        signed = line.cells.get("drift_max")
        return [held[0].scaled(-1 if signed and (signed.number or 0) < 0 else 1), held[1]]
    shifted = [span for role in ("u_max", "u_min") if (span := difference(series, role, line))]
    return shifted if "u_max" in line.figures else []


def imply(series: Series) -> None:
    """Adds the figures that follow from a line's others without any rule of the code."""
    for line in series.lines:
        _imply_storey(series, line)
        pair = edges(series, line)
        origin = next((role for role in ("drift_edge", "drift_min", "u_max") if role in line.figures), "")
        if pair:
            _add(line, "drift_max", greatest(span.magnitude() for span in pair), origin)
        if "ratio_avg" not in line.figures:
            average = summed(pair).scaled(0.5) if len(pair) == 2 else None
            if "u_avg" in line.figures:
                average, origin = difference(series, "u_avg", line), "u_avg"
            _add(line, "drift_avg", average.magnitude() if average else None, origin)
        if sides := {role: span for role in ("eta_above", "eta_below") if (span := line.held(role)) and span.value}:
            _add(line, "eta_k", greatest(sides.values()), max(sides, key=lambda role: sides[role].value))
    if series.check == "soft_story":
        series.result = "eta_k"


def _imply_storey(series: Series, line: Line) -> None:
    for mass, weight in (("mass", "weight"), ("mass_sum", "weight_sum")):
        if figure := line.figures.get(mass):
            line.figures.setdefault(weight, Figure(figure.span.scaled(G), figure.cell, figure.factor * G, True))
    if (line.level or 0) > 1:
        rise = difference(series, "elevation", line)
        _add(line, "height", rise.magnitude() if rise else None, "elevation")
    elif (elevation := line.held("elevation")) and _FIRST_FLOOR[0] < elevation.value < _FIRST_FLOOR[1]:
        _add(line, "height", elevation._replace(high=elevation.high + _DEEPEST_BASE), "elevation")


def _add(line: Line, role: str, span: Span | None, origin: str) -> None:
    if span and role not in line.figures:
        line.figures[role] = replace(line.figures[origin], span=span, implied=True)
