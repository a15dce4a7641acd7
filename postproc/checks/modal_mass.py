"""4.8.1.2: whether the modes move enough of the mass."""

from postproc.codes.working import Note, Requirement, advice
from postproc.core.errors import Lacking, needed
from postproc.core.messages import Message
from postproc.core.tracing import Live, both, either, falls_short, fixed, given, negated, smallest, total, where
from postproc.model import Direction
from postproc.study.advice import wanting
from postproc.study.study import Study
from postproc.verdicts.result import Check, Listing, Status

_SIGNIFICANT_MODE = 0.03


def check(study: Study, direction: Direction) -> Check:
    modes = [mode for mode in study.model.modes if direction in mode.mass_ratio]
    if not modes:
        raise Lacking(wanting(study.model, "mass_ratios"))
    if study.model.plane not in (None, direction):
        raise Lacking(Message("lack.out_of_plane", direction=direction))
    ratios = [mode.mass_ratio[direction] for mode in modes]
    sums = [total(*ratios[:count]) for count in range(1, len(ratios) + 1)]
    rows = [
        {"mode": mode.number, "period": mode.period, "mass_ratio": ratio, "mass_sum": running}
        for mode, ratio, running in zip(modes, ratios, sums, strict=True)
    ]
    value, limit = sums[-1], given(study.edition.modal_mass_limit)
    short, notes = falls_short(value, limit), []
    status: Live[Status] = Status.INFO
    requirements = []
    if needed(study.project.building.method, "building.method") == "modal":
        requirements = _of_lower_modes(study, direction, limit)
        lacking = either(short, *(negated(one.met) for one in requirements))
        status = where(lacking, Status.FAIL, Status.PASS)
        unproven = both(negated(short), falls_short(value, 1 - _SIGNIFICANT_MODE))
        notes = [advice(Message("advice.modal_mass"), lacking), Note(Message("remark.remaining_modes"), unproven)]
    printed = where(short, smallest(value, limit - 0.001), value)
    values = {"value": printed, "limit": limit, "count": len(modes), "status": status}
    conclusion = Message("conclusion.modal_mass", direction=direction, **values)
    if not short and (unmet := next((one for one in requirements if not one.met), None)):
        conclusion = Message("conclusion.lower_modes", requirement=unmet.text, status=status)
        notes.insert(0, advice(unmet.text))  # the summary's row shows only the upper part's sum
    return Check(
        "modal_mass",
        direction,
        status,
        conclusion,
        value,
        limit,
        limit_is_least=True,
        listings=[Listing("modes", rows)],
        requirements=requirements,
        notes=notes,
    )


def _of_lower_modes(study: Study, direction: Direction, limit: float) -> list[Requirement]:
    """4.8.5: the basements' own modal case needs the same share of its own mass."""
    lower = study.model.modal.lower
    ratios = [mode.mass_ratio[direction] for mode in lower.modes if direction in mode.mass_ratio] if lower else []
    if not lower or not ratios or not study.geometry.basements:
        return []
    value = fixed(total(*ratios))
    text = Message("requirement.lower_modes", direction=direction, name=lower.name, value=value, limit=limit)
    return [Requirement(text, "4.8.5", negated(falls_short(value, limit)))]
