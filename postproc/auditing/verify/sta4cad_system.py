"""STA4CAD's B1, joint, basement and wall checks against the inputs that it prints."""

from collections.abc import Iterator
from dataclasses import replace

from postproc.auditing.rounding import carried, exact
from postproc.auditing.understand.sta4cad import Printout, figure
from postproc.auditing.verify import modelling
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip
from postproc.auditing.verify.joint import is_below_least
from postproc.auditing.verify.verdicts import CONTRADICTION
from postproc.codes.rules import JointRule, WeakStoryRule
from postproc.core.text import fold
from postproc.model import DIRECTIONS

_ALLOWANCE = 0.02
_MILLIMETRE = 0.001


def verify(printout: Printout, context: Context) -> Iterator[Slip]:
    edition = context.factors.edition
    yield from _areas(printout, edition.weak_story_rule) if edition.weak_story_rule else ()
    yield from _joint(printout, edition.joint_rule) if edition.joint_rule else ()
    yield from _basement(printout)
    yield from _walls(printout, context)
    yield from modelling.verify_model(context)


def weak_stories(printout: Printout, rule: WeakStoryRule | None) -> Iterator[tuple[str, str | None, bool]]:
    for cells in printout.tables.get("areas", []):
        for way, eta in zip(DIRECTIONS, map(figure, cells[8:10]), strict=True):
            if rule and eta.value > 0 and eta.high < rule.irregular and "bodrum" not in fold(cells[10].text):
                yield "weak_story", way, eta.high < rule.forbidden


def _areas(printout: Printout, rule: WeakStoryRule) -> Iterator[Slip]:
    rows = printout.tables.get("areas", [])
    for index, cells in enumerate(rows):
        for offset, way in enumerate(DIRECTIONS):
            area, eta = cells[6 + offset], cells[8 + offset]
            rights = {area: carried(rule.area, *(figure(cells[column]) for column in (1, 2 + offset, 4 + offset)))}
            if index and (above := figure(rows[index - 1][6 + offset])).value:
                rights[eta] = figure(area).over(above)
            for cell, right in rights.items():
                if not figure(cell).meets(right.widened(_ALLOWANCE)):
                    fault = Fault("unexplained", "eta_c" if cell is eta else "area_sum", asked=True)
                    yield Slip(fault, "weak_story", way, cell, figure(cell).value, right.value, cells[0].text)
            if (
                figure(eta).value > 0
                and figure(eta).high < rule.irregular
                and fold(cells[10].text).startswith("duzenli")
            ):
                said = cells[10]
                yield Slip(
                    CONTRADICTION, "weak_story", way, said, said.text, figure(eta).value, cells[0].text, True
                ).deciding()


def _joint(printout: Printout, rule: JointRule) -> Iterator[Slip]:
    for cells in printout.tables.get("joint", []):
        height, gaps = figure(cells[1]).value, [cell for cell in cells if cell.number is not None][-2:]
        for way, cell in zip(DIRECTIONS, gaps, strict=False):
            if is_below_least(rule, figure(cell).value * _MILLIMETRE, height):
                numbers = figure(cell).value, rule.least(height) / _MILLIMETRE
                yield Slip(Fault("gap_too_small", asked=True), "joint_gap", way, cell, *numbers, cells[0].text, True)


def _basement(printout: Printout) -> Iterator[Slip]:
    for way in DIRECTIONS:
        found = printout.numbers(rf"^t{way.lower()} tum=#s . # . t. ust\(#s\).*✓")
        if found and (ratio := found[1][0].over(found[1][2])).above(exact(found[1][1].value)):
            yield Slip(CONTRADICTION, "basement", way, found[0], "✓", ratio.value, unsafe=True).deciding()


def _walls(printout: Printout, context: Context) -> Iterator[Slip]:
    """The program adds the beams' moments to the walls', and the code's text does not."""
    for column, way in zip((1, 5), DIRECTIONS, strict=True):
        found = printout.numbers(rf"^{way.lower()} yonu αm =# / # = #")
        if found is None or not found[1][1].value:
            continue
        line, (walls, whole, share) = found
        slip = Slip(Fault("unexplained", "wall_share", asked=True), "overturning", way, line, share.value)
        alone = sum(figure(cells[column]).value for cells in printout.tables.get("walls", [])) / whole.value
        if not share.meets(walls.over(whole).widened(_ALLOWANCE)):
            yield replace(slip, recomputed=walls.value / whole.value)
        elif row := modelling.forbidding_row(context, way, share.value):
            yield replace(slip, fault=Fault("system_not_allowed", asked=True), recomputed=row[1]).deciding(row=row[0])
        elif alone and (row := modelling.forbidding_row(context, way, alone)):
            yield replace(slip, fault=Fault("beams_in_share", asked=True), recomputed=alone).deciding(row=row[0])
