"""Table 4.4: whether the analysis method is allowed for this building."""

from postproc.codes import common
from postproc.codes.working import advice
from postproc.core.errors import needed
from postproc.core.messages import Message
from postproc.core.tracing import above, both, negated, where
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status


def check(study: Study) -> Check:
    if needed(study.project.building.method, "building.method") == "modal":
        return Check("method", None, Status.PASS, Message("conclusion.method_modal"))
    heights, height = study.edition.method_heights(), study.geometry.height
    twist, soft = study.irregularity("torsion", common.SEVERE_TORSION), study.irregularity("soft_story")
    # The limit by what was found, and the limit if what is unknown turns out badly.
    limit = where(twist.found, heights.severe_torsion, where(soft.found, heights.soft_story, heights.regular))
    assured = heights.severe_torsion if not twist.known else heights.soft_story if not soft.known else heights.regular
    too_tall, unknown = above(height, limit), above(height, assured)
    status = where(too_tall, Status.FAIL, where(unknown, Status.NOT_CHECKED, Status.PASS))
    notes = [
        advice(Message("advice.method"), too_tall),
        advice(Message("advice.method_unknown"), both(negated(too_tall), unknown)),
    ]
    conclusion = Message("conclusion.method", value=height, limit=limit, status=status)
    return Check("method", None, status, conclusion, height, limit, notes=notes)
