"""Table 4.1: whether the structural system is allowed for this building."""

from postproc.codes.working import advice
from postproc.core.messages import Message
from postproc.core.tracing import both, negated, where
from postproc.study.study import Study
from postproc.verdicts.result import Check, Status


def check(study: Study) -> Check:
    requirements = study.edition.system_requirements()
    met = both(*(requirement.met for requirement in requirements))
    status = where(met, Status.PASS, Status.FAIL)
    notes = [advice(Message("advice.system", requirement=one.text), negated(one.met)) for one in requirements]
    conclusion = Message("conclusion.system", status=status)
    return Check("system", None, status, conclusion, requirements=requirements, notes=notes)
