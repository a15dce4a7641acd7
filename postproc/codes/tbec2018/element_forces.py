"""6.2: the equivalent earthquake load on a non-structural element."""

from postproc.codes.elements import find_element_type
from postproc.codes.rules import ElementForce
from postproc.codes.tbec2018 import clauses
from postproc.core.errors import Lacking, needed
from postproc.core.messages import Message
from postproc.core.tracing import above, given, largest, where
from postproc.core.units import G
from postproc.project.schema import Element


def element_force(element: Element, mass: float, aie: float | None, importance: float, sds: float) -> ElementForce:
    if element.suspended:
        force = clauses.SUSPENDED_FACTOR * mass * G
        return ElementForce(force, {"governs": Message("governs.suspended"), "vertical_force": force})
    row = find_element_type(element.type) if element.type else None
    re = given(needed(element.Re or (row.re if row else None), "elements.Re"))
    typed_be = element.Be or (row.be if row else None)
    if element.Aie is None:
        be = given(needed(typed_be, "elements.Be"))
    elif aie is not None and (element.Be or element.Aie < aie) and aie * (typed_be or 1) > element.Aie:
        be = given(typed_be or 1.0)  # an element's own Aie cannot undercut the floor's
    else:
        aie, be = given(element.Aie), given(1.0)  # 6.2.2d: a floor spectrum already holds the amplification
    if aie is None:
        raise Lacking(Message("lack.floor_acceleration"))
    computed, least = clauses.f_ie(mass, aie, be, re), clauses.least_f_ie(mass, importance, sds)
    governs = where(above(least, computed), Message("governs.minimum"), Message("governs.formula"))
    values = {"aie": aie, "be": be, "re": re, "computed_force": computed, "minimum_force": least}
    return ElementForce(largest(computed, least), values | {"governs": governs, "vertical_force": least})
