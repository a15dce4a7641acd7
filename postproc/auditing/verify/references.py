"""What a series can be compared with: the export's cases, or the submission's other tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from postproc.assessment import Assessment
from postproc.auditing.rounding import Span, around
from postproc.auditing.understand.claims import Line, Series
from postproc.core.errors import attempt
from postproc.core.text import fold
from postproc.model import Direction, Kind, Profile, Response, StoryModel
from postproc.study.loads import Loading

# Exports hold drift ratios to six decimals, and two of their tables may give one drift slightly apart.
_RATIO_STEP, EXPORT_ALLOWANCE = 1e-6, 0.002
_FORCE_STEP, _HEIGHT_STEP = 0.005, 0.001  # kN and m
OF_CASE = ("drift_max", "drift_avg", "shear")


def case_key(name: str) -> str:
    return fold(name).replace(" ", "").replace("_", "")


@dataclass(eq=False)
class Reference:
    """One case's values, by role and level."""

    direction: Direction | None
    names: set[str]
    values: dict[str, dict[int, Span]]
    kind: Kind = Kind.UNKNOWN
    label: str = ""
    # The checks whose cases it is among.
    checks: set[str] = field(default_factory=set)
    # Set where it is another table of the submission.
    series: Series | None = None

    def get(self, role: str, level: int | None) -> Span | None:
        return self.values.get(role, {}).get(level or 0)


def _profile(profile: Profile, margins: Sequence[float], skipped: Iterable[int] = ()) -> dict[int, Span]:
    pairs = enumerate(zip(profile, margins, strict=False), 1)
    return {
        level: around(value, margin).widened(EXPORT_ALLOWANCE)
        for level, (value, margin) in pairs
        if value is not None and level not in skipped
    }


def _of_response(response: Response, model: StoryModel) -> Reference:
    lengths = [_RATIO_STEP * story.height for story in model.stories]
    # A difference of peaks, or the drift of a few joints, is not the story's drift.
    doubtful = response.partial | (response.differenced if response.kind is Kind.SPECTRUM else frozenset())
    values = {
        "drift_max": _profile(response.drift_max, lengths, doubtful),
        "drift_avg": _profile(response.drift_avg, lengths, doubtful),
        "u_max": _profile(response.displacement, lengths),
        "shear": _profile(response.shear, [_FORCE_STEP] * len(lengths)),
    }
    names = {case_key(name) for name in (response.case, response.label, f"{response.case}{response.step}") if name}
    return Reference(response.direction, names, values, response.kind, response.label)


def _drift_cases(loading: Loading) -> list[Response]:
    return loading.drift_cases.responses


def exported_sources(model: StoryModel, assessment: Assessment | None) -> list[Reference]:
    used: dict[tuple[str, Direction], set[str]] = {}
    rebuilt: list[Response] = []
    for direction, loading in assessment.study.along.items() if assessment else ():
        drift_cases = attempt(partial(_drift_cases, loading)) or []
        rebuilt += [one for one in drift_cases if one.kind is Kind.SPECTRUM and one not in model.responses]
        for responses, checks in (
            (loading.cases.static, {"torsion", "soft_story"}),
            (drift_cases, {"drift", "second_order"}),
            (loading.cases.spectrum, set()),
        ):
            for response in responses:
                used.setdefault((response.label, direction), set()).update(checks)
    sources = []
    for response in (*model.responses, *rebuilt):
        if response.kind not in (Kind.MODAL, Kind.HISTORY):
            source = _of_response(response, model)
            is_lateral = (response.label, response.direction) in used
            source.checks = {"lateral", *used[response.label, response.direction]} if is_lateral else set()
            sources.append(source)
    # Where a table names no case and matches none, the worst one gives its right values.
    return sorted(sources, key=lambda source: -sum(span.value for span in source.values["drift_max"].values()))


def building_source(model: StoryModel) -> Reference:
    heights = {story.level: around(story.height, _HEIGHT_STEP) for story in model.stories}
    weights = _profile(tuple(story.weight for story in model.stories), [_FORCE_STEP] * len(heights))
    return Reference(None, set(), {"height": heights, "weight": weights})


def table_source(series: Series) -> Reference:
    values: dict[str, dict[int, Span]] = {}
    for line in series.lines:
        for role, figure in line.figures.items():
            values.setdefault(role, {})[line.level or -1] = figure.span
    cases = {case_key(line.case) for line in series.lines if line.case}
    return Reference(series.direction, cases if len(cases) == 1 else set(), values, series=series)


def for_line(sources: Sequence[Reference], line: Line) -> list[Reference]:
    """The sources that a line may be of: those with its case's name, or else every earthquake case."""
    named = [source for source in sources if case_key(line.case) in source.names]
    if any(source.series for source in sources):
        return [source for source in sources if source in named or not source.names or not line.case]
    return named or [source for source in sources if source.checks] or list(sources)
