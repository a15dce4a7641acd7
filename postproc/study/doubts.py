"""What the tables leave open, and what each thing would be at its worst."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate

from postproc.codes.working import Note, warning
from postproc.core.errors import attempt
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import origin_of
from postproc.core.units import G
from postproc.model import Direction, Kind, Response, Role, Story, holds_any
from postproc.study.cases.eccentricity import Eccentricity
from postproc.study.cases.shears import case_shear, least_shear
from postproc.study.loads import DriftCases, Loading
from postproc.study.periods import mean_period, rayleigh
from postproc.study.study import Study
from postproc.verdicts.weighing import Doubt, Worst

_UNSEEN_TWIST = 1.2  # an eccentricity that the results do not show may add this much before A1 arises
# Rayleigh's period of one model is at least this share of the modes' mean, and of a typed period.
_OF_MODES, _OF_TYPED = 0.95, 0.85
_OF_MODAL_SHIFT = 0.85  # a floor's middle is not quite its mass centre
_OF_STORY_SHEAR = 0.97  # real exports have the two equal; P-delta and leaning columns may part them a little
# In real exports the drifts add up to between 1 and 1.2 times the displacement. A cantilever's tip moves a little more.
_OF_DISPLACEMENT, _DRIFTS_SLACK = 0.93, 1.2
_STORYLIKE, _ROOM_HEIGHT = 0.25, 2.4  # of the first story's drift ratio; m


def _at_shear_of(loading: Loading, others: Iterable[Response], named: Sequence[Response]) -> tuple[Response, ...]:
    target = least_shear(named, loading.geometry)
    shears = [(one, case_shear(one, loading.geometry)) for one in loading.with_true_drifts(list(others)).responses]
    return tuple(one.times(float(target) / float(shear)) if target and shear else one for one, shear in shears)


def unnamed_cases(loading: Loading, named: Sequence[Response]) -> list[Doubt]:
    kinds = {one.kind for one in named}
    if not (others := [one for one in loading.cases.unnamed if one.kind in kinds]):
        return []
    names = listing(one.case for one in others)
    text = Message("warning.cases_unnamed", direction=loading.direction, cases=names)
    return [Doubt(text, Worst(cases=_at_shear_of(loading, others, named)))]


def _separate_drift_model(loading: Loading) -> list[Doubt]:
    design = [one for one in loading.design_cases.responses if one.label not in loading.cases.labels("drift")]
    if not loading.cases.drift or not any(holds_any(one.drift_max) for one in design):
        return []
    cases = _at_shear_of(loading, design, loading.drift_cases.responses)
    return [Doubt(Message("warning.drift_cases_separate", direction=loading.direction), Worst(cases=cases))]


def eccentricity(study: Study, direction: Direction, cases: DriftCases) -> list[Doubt]:
    loading = study.along[direction]
    if study.project.options.confirms("eccentricity") or study.model.plane:
        return []
    if cases.centric:
        twist = loading.eccentricity.added_drifts()
        text = Message("warning.spectrum_eccentricity", direction=direction)
        # One case that does not twist at all shows nothing of what the eccentricity would add.
        untwisted = len(loading.eccentricity.distinct) == 1 and not loading.eccentricity.twists
        return [Doubt(text, Worst(edge=_UNSEEN_TWIST) if untwisted else Worst(twist=twist) if twist else None)]
    static = [one for one in cases.responses if one.kind is Kind.STATIC and not one.declared]
    if len(Eccentricity(study.model, study.geometry, direction, static).distinct) == 1:
        return [Doubt(Message("warning.single_static_case", direction=direction), Worst(edge=_UNSEEN_TWIST))]
    return []


def _estimate(loading: Loading) -> float | None:
    """TR, the shortest of the static cases' whose shears were exported."""
    static = (one for one in loading.eccentricity.cases if holds_any(one.shear))
    return min((float(own.value) for one in static if (own := attempt(rayleigh, one, loading.geometry))), default=None)


def one_model(study: Study, direction: Direction) -> list[Doubt]:
    """Whether the tables belong together, and the typed period with the modes."""
    loading = study.along[direction]
    period = loading.known_period
    typed = [Doubt(period.rival[1], Worst(period=period.rival[0]))] if period and period.rival else []
    return [*typed, *_worst_of([*_short_period(study, direction), *_low_reaction(loading)])]


def _worst_of(doubts: Iterable[Doubt]) -> list[Doubt]:
    """Several tests may see the same stale table, which must count once."""
    return sorted(doubts, key=lambda doubt: doubt.worst.sway if doubt.worst else 1.0)[-1:]


def _short_period(study: Study, direction: Direction) -> list[Doubt]:
    if (period := study.along[direction].known_period) is None:
        return []
    is_skew = study.model.ratios_are_skew
    mean = None if is_skew else mean_period(direction, study.model.modes)
    # The modes are those of all blocks, so only the most flexible block need reach their mean.
    estimates = [_estimate(block.along[direction]) for block in (study, *(study.neighbours if mean else ()))]
    if None in estimates:
        return []
    estimate = max(filter(None, estimates))
    typed = float(period.value) if is_skew or period.source.code == "given" else 0.0
    if estimate >= (_OF_MODES * mean if mean else _OF_TYPED * typed):
        return []
    longer = max(float(period.value), mean or 0.0)
    factor = (longer / estimate) ** 2
    text = Message("warning.not_one_model", direction=direction, estimate=estimate, period=longer)
    return [Doubt(text, Worst(sway=factor, load=factor))]


def _low_reaction(loading: Loading) -> list[Doubt]:
    """The base carries no less than the first story, so such a reaction is of an analysis under less load."""
    if not loading.geometry.reaction_is_shear:
        return []
    cases = (*loading.cases.static, *loading.cases.spectrum, *loading.cases.drift)
    pairs = [
        (float(one.base_shear), float(one.shear[0]), one.label) for one in cases if one.base_shear and one.shear[0]
    ]
    reaction, shear, case = min(pairs, key=lambda pair: pair[0] / pair[1], default=(1.0, 1.0, ""))
    if reaction >= _OF_STORY_SHEAR * shear:
        return []
    text = Message("warning.reaction_low", case=case, reaction=reaction, shear=shear)
    return [Doubt(text, Worst(sway=shear / reaction, load=shear / reaction))]


def _spectrum_of_the_modes(loading: Loading, cases: Sequence[Response]) -> list[Doubt]:
    """A spectrum case moves the mass centre at least as far as the SRSS of the modes' rn·Sd(Tn), at its own shear."""
    expected, direction = attempt(lambda: loading.expected_spectrum_shear[0]), loading.direction
    if not expected or loading.geometry.on_springs:
        return []
    weights, ratios = [float(weight) for weight in loading.geometry.weights.values()], []
    shifts = [
        float(mode.mass_ratio.get(direction, 0) * loading.s_ar(mode.period)) * G * (float(mode.period) / math.tau) ** 2
        for mode in loading.model.modes
    ]
    least = math.hypot(*shifts)
    for one in cases:
        drifts, shear = [float(drift) for drift in one.drift_avg if drift], case_shear(one, loading.geometry)
        if one.kind is Kind.SPECTRUM and not one.differenced and shear and len(drifts) == len(weights):
            moments = (weight * shift for weight, shift in zip(weights, accumulate(drifts), strict=True))
            centre_shift = sum(moments) / sum(weights)
            ratios.append(centre_shift / (least * float(shear) / float(expected)))
    if not ratios or min(ratios) >= _OF_MODAL_SHIFT:
        return []
    text = Message("warning.spectrum_drifts_low", direction=direction, share=100 * min(ratios))
    # The true drifts lie above that least value, by the modes' coupling and the eccentricity.
    return [Doubt(text, Worst(sway=_UNSEEN_TWIST * sum(shifts) / least / min(ratios)))]


def _short_drifts(loading: Loading, cases: Sequence[Response]) -> list[Doubt]:
    """The roof moves no farther from the first floor than the sum of the largest drifts between them."""
    shares = {one.label: share for one in cases if (share := _share_of_displacement(one)) is not None}
    case = min(shares, key=shares.__getitem__, default=None)
    if case is None or shares[case] >= _OF_DISPLACEMENT or loading.model.by_diaphragms:
        return []
    text = Message("warning.drifts_short", case=case, share=100 * shares[case])
    return [Doubt(text, Worst(sway=_DRIFTS_SLACK / shares[case]))]


def _share_of_displacement(response: Response) -> float | None:
    """None unless two tables give the two, since one cannot contradict itself."""
    drifts, first, roof = response.drift_max[1:], response.displacement[0], response.displacement[-1]
    if not drifts or not all(drifts) or first is None or roof is None or roof <= first:
        return None
    sources = {(origin.file, origin.sheet) for origin in map(origin_of, (drifts[0], roof)) if origin}
    if len(sources) < 2 or response.differenced or response.partial or response.columns:
        return None
    return sum(float(drift or 0) for drift in drifts) / (float(roof) - float(first))


def _gross_sections(study: Study) -> list[Doubt]:
    check = study.results.get(("stiffness", None))
    if not (ratio := check.factors.get("ratio") if check and check.exceeded else None):
        return []
    return [Doubt(Message("warning.sections_too_stiff", ratio=float(ratio)), Worst(sway=float(ratio)))]


def on_sway(study: Study, direction: Direction, cases: Sequence[Response]) -> list[Doubt]:
    """The doubts that drift and θ share."""
    loading = study.along[direction]
    mismatches = [*_spectrum_of_the_modes(loading, cases), *_short_drifts(loading, cases), *one_model(study, direction)]
    return [
        *unnamed_cases(loading, cases),
        *_separate_drift_model(loading),
        *(one for one in mismatches if one.worst and one.worst.period),
        *_worst_of(one for one in mismatches if one.worst and not one.worst.period),
        *_gross_sections(study),
    ]


def short_columns(study: Study, cases: Sequence[Response]) -> list[Doubt]:
    """Those whose own drift the joints did not give."""
    known = study.model.members.short_columns
    stories = [one for one in study.geometry.checked(Role.BASEMENT, Role.STORY, Role.APPENDAGE) if one.level in known]
    if not (unseen := [story for story in stories if any(story.level not in one.columns for one in cases)]):
        return []
    text = Message("warning.short_columns", stories=listing(story.name for story in unseen))
    return [Doubt(text, Worst(heights={story.level: known[story.level] for story in unseen}))]


def _swaying(study: Study, cases: Sequence[Response], share: float) -> list[Story]:
    """The foundation stories whose drift ratio is over this share of the first story's."""
    first = study.geometry.upper[0]

    def sways(one: Response, story: Story) -> bool:
        own, above = one.governing_column(story.level, story.height), one.governing_column(first.level, first.height)
        return own is not None and above is not None and own.ratio > share * above.ratio

    return [story for story in study.geometry.checked(Role.FOUNDATION) if any(sways(one, story) for one in cases)]


def swaying_foundation(study: Study, cases: Sequence[Response]) -> list[Doubt]:
    """A count that is one too high would take a real story out of every check."""
    names = [story.name for story in _swaying(study, cases, 1)]
    return (
        [Doubt(Message("warning.foundation_sways", stories=listing(names)), Worst(foundation_is_story=True))]
        if names
        else []
    )


def storylike_foundation(study: Study, cases: Sequence[Response]) -> list[Note]:
    """Piles that are modelled as columns look the same, so only the user can tell."""
    names = [story.name for story in _swaying(study, cases, _STORYLIKE) if story.height >= _ROOM_HEIGHT]
    return [warning(Message("warning.foundation_storylike", stories=listing(names)))] if names else []
