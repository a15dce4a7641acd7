"""What the code asks for beyond these checks, and what it exempts."""

from postproc.codes.tbec2018.systems import Classes, System
from postproc.codes.working import Note, warning
from postproc.core.messages import Message
from postproc.core.tracing import at_most, both, equal, negated
from postproc.project.schema import Building


def remarks(subject: str, building: Building, systems: list[System], classes: Classes | None) -> list[Note]:
    notes = []
    if subject == "system":
        notes += [Note(system.message) for system in systems]
    if subject == "element_force" and classes:
        notes.append(Note(Message("remark.elements_exempt"), both(equal(classes.dts, 4), negated(classes.critical))))
    if subject == "building":
        notes.append(Note(Message("remark.overturning_share"), not systems))
        notes.append(Note(Message("warning.declared_b1"), "B1" in building.irregularities))
        notes.append(warning(Message("warning.declared_b3"), "B3" in building.irregularities))
        if classes:
            tall = equal(classes.bys, 1)
            preliminary = both(classes.critical, at_most(classes.dts, 2), at_most(classes.bys, 3), negated(tall))
            notes += [warning(Message("warning.tall"), tall), warning(Message("warning.preliminary"), preliminary)]
    return notes
