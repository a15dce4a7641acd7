"""Whether the modes move enough of the mass."""

from postproc.codes.working import Note, advice
from postproc.core.errors import Lacking, needed
from postproc.core.messages import Message
from postproc.core.tracing import Live, both, falls_short, given, negated, smallest, total, where
from postproc.model import Direction
from postproc.study.study import Study
from postproc.verdicts.result import Check, Listing, Status

_SIGNIFICANT_MODE = 0.03


def check(study: Study, direction: Direction) -> Check:
    modes = [mode for mode in study.model.modes if direction in mode.mass_ratio]
    if not modes:
        raise Lacking(Message("lack.mass_ratios"))
    ratios = [mode.mass_ratio[direction] for mode in modes]
    sums = [total(*ratios[:count]) for count in range(1, len(ratios) + 1)]
    rows = [
        {"mode": mode.number, "period": mode.period, "mass_ratio": ratio, "mass_sum": running}
        for mode, ratio, running in zip(modes, ratios, sums, strict=True)
    ]
    value, limit = sums[-1], given(study.edition.modal_mass_limit)
    short, notes = falls_short(value, limit), []
    status: Live[Status] = Status.INFO
    if needed(study.project.building.method, "building.method") == "modal":
        status = where(short, Status.FAIL, Status.PASS)
        unproven = both(negated(short), falls_short(value, 1 - _SIGNIFICANT_MODE))
        notes = [advice(Message("advice.modal_mass"), short), Note(Message("remark.remaining_modes"), unproven)]
    printed = where(short, smallest(value, limit - 0.001), value)
    values = {"value": printed, "limit": limit, "count": len(modes), "status": status}
    conclusion = Message("conclusion.modal_mass", direction=direction, **values)
    return Check(
        "modal_mass",
        direction,
        status,
        conclusion,
        value,
        limit,
        limit_is_least=True,
        listings=[Listing("modes", rows)],
        notes=notes,
    )
