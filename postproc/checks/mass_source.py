"""4.5.9.2, Table 4.3: whether the model's mass is G + n·Q."""

from collections.abc import Mapping, Sequence

from postproc.codes.working import Note, Requirement, advice, table, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import both, falls_short, negated, where
from postproc.model import LoadPattern, MassSource
from postproc.study.advice import wanting
from postproc.study.study import Study
from postproc.verdicts.conditions import condition
from postproc.verdicts.result import Check, Status

_TYPED = 0.99  # a multiplier of 1/3 may be typed as 0.33


def check(study: Study) -> Check | None:
    if (rule := study.edition.modelling_rule) is None:
        return None
    members, modal, typed = study.model.members, study.model.modal, study.project.building.n
    gravity = [one for one in members.patterns if one.kind != "other" or one.self_weight]
    in_use = [one for one in members.mass_sources if one.is_default or modal.upper.name in one.modal_cases]
    if not gravity or not in_use:
        raise Lacking(wanting(study.model, "mass_sources"))
    shares = {"dead": 1.0, "other": 1.0, "live": typed or rule.least_live_share, "snow": rule.snow_share}
    notes = [Note(Message("remark.least_live_share"), typed is None and any(one.kind == "live" for one in gravity))]

    def judged(source: MassSource, notes: list[Note]) -> list[Requirement]:
        return _requirements(_with_basements(study, source), gravity, shares, notes)

    requirements = [one for source in in_use for one in judged(source, notes)]
    status = where(both(*(one.met for one in requirements)), Status.PASS, Status.FAIL)
    notes += [advice(Message("advice.mass_source", requirement=one.text), negated(one.met)) for one in requirements]
    # Several modal cases run on several sources, and only their definitions say on which.
    is_defined = any(modal.upper.name in one.modal_cases for one in members.mass_sources)
    is_open = (modal.whole or modal.lower) and not is_defined
    others = [one for one in members.mass_sources if is_open and one not in in_use and not one.modal_cases]
    short = [source.name for source in others if not all(one.met for one in judged(source, []))]
    return Check(
        "mass_source",
        None,
        status,
        Message("conclusion.mass_source", status=status),
        requirements=requirements,
        notes=notes,
        conditions=[condition("mass_source", sources=listing(short))] if short else [],
    )


def _requirements(
    sources: Sequence[MassSource], gravity: Sequence[LoadPattern], shares: Mapping[str, float], notes: list[Note]
) -> list[Requirement]:
    name, self_mass = " + ".join(one.name for one in sources), any(one.self_mass for one in sources)
    factors = {one.name: max(float(source.patterns.get(one.name, 0)) for source in sources) for one in gravity}
    requirements = []
    for pattern in gravity:
        factor, least = factors[pattern.name], shares[pattern.kind]
        if self_mass and pattern.self_weight and not factor:
            notes.append(Note(Message("remark.self_mass", pattern=pattern.name)))
            continue
        text = Message("requirement.pattern", source=name, pattern=pattern.name, value=factor, least=least)
        requirements.append(Requirement(text, table("4.3"), not falls_short(factor, _TYPED * least)))
        heavy = pattern.kind == "dead" and _TYPED * factor > 1
        notes.append(warning(Message("warning.pattern_heavy", pattern=pattern.name, value=factor), heavy))
    return requirements + _self_weight(name, gravity, factors, self_mass, notes)


def _self_weight(
    source: str, patterns: Sequence[LoadPattern], factors: dict[str, float], self_mass: bool, notes: list[Note]
) -> list[Requirement]:
    if not self_mass and any(one.self_weight is None for one in patterns):
        return []  # the table does not say which pattern holds it, and every dead one is required anyway
    times = self_mass + sum(factors[one.name] * (one.self_weight or 0) for one in patterns)
    notes.append(warning(Message("warning.self_weight_twice", source=source), times > 1.5))
    return [
        Requirement(Message("requirement.self_weight", source=source, value=float(times)), "4.5.9.2", times >= _TYPED)
    ]


def _with_basements(study: Study, source: MassSource) -> tuple[MassSource, ...]:
    """With the source of the basements' loads. Where no definition names that, it holds dead loads that this lacks."""
    members, lower = study.model.members, study.model.modal.lower
    dead, live = ({one.name for one in members.patterns if one.kind == kind} for kind in ("dead", "live"))
    defined = [one for one in members.mass_sources if lower and lower.name in one.modal_cases]
    # An upper part has live load of its own, so a source without any is not one half of a pair.
    if not study.geometry.basements or (live and live.isdisjoint(source.patterns) and not defined):
        return (source,)
    others = [one for one in defined or members.mass_sources if one.patterns.keys().isdisjoint(source.patterns)]
    return (source, *(one for one in others if one is not source and (defined or not dead.isdisjoint(one.patterns))))
