"""4.5.9.2, Table 4.3: whether the model's mass is G + n·Q."""

from collections.abc import Sequence

from postproc.codes.working import Note, Requirement, advice, table, warning
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import both, falls_short, negated, where
from postproc.model import LoadPattern, MassSource
from postproc.study.advice import wanting
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status

_TYPED = 0.99  # a multiplier of 1/3 may be typed as 0.33


def check(study: Study) -> Check | None:
    rule, members, typed = study.edition.modelling_rule, study.model.members, study.project.building.n
    if rule is None:
        return None
    gravity = [one for one in members.patterns if one.kind != "other" or one.self_weight]
    if not gravity or not (in_use := _in_use(study)):
        raise Lacking(wanting(study.model, "mass_sources"))
    shares = {"dead": 1.0, "other": 1.0, "live": typed or rule.least_live_share, "snow": rule.snow_share}
    requirements: list[Requirement] = []
    notes = [Note(Message("remark.least_live_share"), typed is None and any(one.kind == "live" for one in gravity))]
    for sources in in_use:
        name, self_mass = " + ".join(one.name for one in sources), any(one.self_mass for one in sources)
        factors = {one.name: max(float(source.patterns.get(one.name, 0)) for source in sources) for one in gravity}
        for pattern in gravity:
            if self_mass and pattern.self_weight and not factors[pattern.name]:
                notes.append(Note(Message("remark.self_mass", pattern=pattern.name)))
                continue
            least = shares[pattern.kind]
            text = Message(
                "requirement.pattern", source=name, pattern=pattern.name, value=factors[pattern.name], least=least
            )
            requirements.append(Requirement(text, table("4.3"), not falls_short(factors[pattern.name], _TYPED * least)))
            heavy = pattern.kind == "dead" and _TYPED * factors[pattern.name] > 1
            notes.append(
                warning(Message("warning.pattern_heavy", pattern=pattern.name, value=factors[pattern.name]), heavy)
            )
        requirements += _self_weight(name, gravity, factors, self_mass, notes)
    status = where(both(*(one.met for one in requirements)), Status.PASS, Status.FAIL)
    notes += [advice(Message("advice.mass_source", requirement=one.text), negated(one.met)) for one in requirements]
    return Check(
        "mass_source",
        None,
        status,
        Message("conclusion.mass_source", status=status),
        requirements=requirements,
        notes=notes,
    )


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


def _in_use(study: Study) -> list[tuple[MassSource, ...]]:
    """The default source and the modal case's. With basements, each is judged with the one that holds their loads."""
    sources, modal = study.model.members.mass_sources, study.model.modal.upper.name
    used = [one for one in sources if one.is_default or modal in one.modal_cases]

    lower = study.model.modal.lower
    defined = [one for one in sources if lower and lower.name in one.modal_cases]
    dead = {one.name for one in study.model.members.patterns if one.kind == "dead"}

    def with_lower(source: MassSource) -> tuple[MassSource, ...]:
        """Where no definition names the basements' source, it is one that holds the dead loads that this one lacks."""
        others = [one for one in defined or sources if one.patterns.keys().isdisjoint(source.patterns)]
        partners = [one for one in others if one is not source and (defined or not dead.isdisjoint(one.patterns))]
        return (source, *partners) if study.geometry.basements else (source,)

    return [with_lower(one) for one in used]
