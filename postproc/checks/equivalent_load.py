"""4.7: the equivalent earthquake load, and whether the static cases carry it."""

from postproc.codes import common
from postproc.codes.working import Quantity, advice, reading
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import Live, falls_short, total, where
from postproc.model import Direction
from postproc.study.advice import cure
from postproc.study.cases.shears import case_shear_rows, overload_warning
from postproc.study.doubts import one_model
from postproc.study.study import Study
from postproc.verdicts.result import Check, Line, Listing, Status
from postproc.verdicts.weighing import weighed


def check(study: Study, direction: Direction) -> Check:
    if study.model.plane not in (None, direction):
        raise Lacking(Message("lack.out_of_plane", direction=direction))
    loading, geometry = study.along[direction], study.geometry
    shears, period, applied = loading.code_shears, loading.period, loading.static_shear
    required, top = shears.equivalent, common.top_force(shears.equivalent, len(geometry.ordinary))
    lines, forces = [], []
    for story in reversed(geometry.ordinary):
        moment = geometry.moments[story.level]
        forces.append(common.story_force(required, top, moment, geometry.moment_sum))
        values = {
            "weight": geometry.floor_weights[story.level],
            "elevation": geometry.elevations[story.level],
            "moment": moment,
        }
        lines.append(Line(story, "", forces[-1], values | {"code_shear": top + total(*forces)}))

    cases, doubts = case_shear_rows(loading.cases.static, study.model, geometry)
    notes = [*period.notes, *(shears.cap.notes if shears.cap else ()), *overload_warning(direction, applied, required)]
    status: Live[Status] = Status.INFO
    conclusion = Message("conclusion.equivalent_load_info", direction=direction, value=required)
    if applied is not None and study.project.building.method == "equivalent":
        doubts += [shears.cap.doubt] if shears.cap and shears.cap.doubt else []
        doubts += [study.mass_doubt] if study.mass_doubt else []
        short = falls_short(applied, common.LOAD_ALLOWANCE * required)
        unsure = study.may_carry_more(direction, loading.cases.static)
        status = where(
            short, Status.INCONCLUSIVE if unsure else Status.FAIL, Status.INCONCLUSIVE if doubts else Status.PASS
        )
        too_low = (
            Message("doubt.block_load") if unsure else Message("advice.equivalent_load", factor=required / applied)
        )
        conclusion = Message(
            "conclusion.equivalent_load", direction=direction, value=required, applied=applied, status=status
        )
        notes += [*map(advice, doubts), advice(too_low, short)]
        notes.append(reading("allowances"))
    elif study.project.building.method == "equivalent":
        notes.append(advice(Message("advice.applied_shear", cure=cure(study.model, "story_shears"))))
    steps = [*shears.steps, Quantity("top_force", top), Quantity("moment_sum", geometry.moment_sum)]
    notes.append(reading("appendage_weight", bool(geometry.appendages)))
    result = Check(
        "equivalent_load",
        direction,
        status,
        conclusion,
        required,
        beside=Message("term.applied_shear", value=applied) if applied else None,
        factors={"top_force": top, "period": period.value, "applied_shear": applied, "drift_shear": shears.uncapped},
        lines=lines,
        rows=lines,
        steps=steps + ([Quantity("vs", applied)] if applied else []),
        listings=[Listing("case_shears", cases)] if applied else [],
        notes=notes,
    )
    if status is Status.INFO or applied is None:
        return result
    return weighed(
        result,
        one_model(study, direction),
        lambda worst: worst.load * float(loading.shears_at(worst.period).equivalent),
        beyond=lambda worst: falls_short(applied, common.LOAD_ALLOWANCE * worst),
    )
