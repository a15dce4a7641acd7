"""STA4CAD's B1, joint, basement and wall checks against the inputs that it prints."""

from collections.abc import Iterator
from dataclasses import replace

from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import Span, carried, exact
from postproc.auditing.understand.sta4cad import Printout, figure
from postproc.auditing.verify import modelling, weak_story
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.faults import Fault, Slip, State
from postproc.auditing.verify.joint import is_below_least
from postproc.auditing.verify.verdicts import CONTRADICTION
from postproc.codes.rules import JointRule, WeakStoryRule
from postproc.core.text import fold
from postproc.model import DIRECTIONS, Direction

_ALLOWANCE = 0.02  # areas and shares are printed to two decimals
_MILLIMETRE = 0.001
# The columns of the B1 table. Those from the walls to ηci come in pairs, for X and Y.
_COLUMNS, _WALLS, _INFILL, _SUMS, _ETAS, _REMARK = 1, 2, 4, 6, 8, 10


def verify(printout: Printout, context: Context) -> Iterator[Slip]:
    edition = context.factors.edition
    yield from _areas(printout, edition.weak_story_rule) if edition.weak_story_rule else ()
    yield from _joint(printout, edition.joint_rule) if edition.joint_rule else ()
    yield from _basement(printout)
    yield from _walls(printout, context)
    yield from modelling.verify_model(context)
    yield from modelling.verify_system(context)
    if etas := [eta for _, eta in _weak_stories(printout, edition.weak_story_rule)]:
        # The program may lower R without printing it.
        slips = weak_story.verify_r(context, min(etas))
        yield from (replace(slip, fault=slip.fault._replace(asked=slip.changes_verdict)) for slip in slips)


def states(printout: Printout, rule: WeakStoryRule | None) -> Iterator[State]:
    for way, eta in _weak_stories(printout, rule):
        yield "weak_story", way, rule is not None and eta.high < rule.forbidden
    yield from (("basement", way, True) for way, _, _ in _soft_basements(printout))


def _weak_stories(printout: Printout, rule: WeakStoryRule | None) -> Iterator[tuple[Direction, Span]]:
    for cells in printout.tables.get("areas", []):
        for way, eta in zip(DIRECTIONS, map(figure, cells[_ETAS : _ETAS + 2]), strict=True):
            if rule and eta.value > 0 and eta.high < rule.irregular and "bodrum" not in fold(cells[_REMARK].text):
                yield way, eta


def _areas(printout: Printout, rule: WeakStoryRule) -> Iterator[Slip]:
    rows = printout.tables.get("areas", [])
    for index, cells in enumerate(rows):
        for offset, way in enumerate(DIRECTIONS):
            area, eta, said = cells[_SUMS + offset], cells[_ETAS + offset], cells[_REMARK]
            parts = (figure(cells[column]) for column in (_COLUMNS, _WALLS + offset, _INFILL + offset))
            rights = {area: carried(rule.area, *parts)}
            if index and (above := figure(rows[index - 1][_SUMS + offset])).value:
                rights[eta] = figure(area).over(above)
            for cell, right in rights.items():
                if not figure(cell).meets(right.widened(_ALLOWANCE)):
                    fault = Fault("unexplained", "eta_c" if cell is eta else "area_sum", asked=True)
                    yield Slip(fault, "weak_story", way, cell, figure(cell).value, right.value, cells[0].text)
            is_weak = figure(eta).value > 0 and figure(eta).high < rule.irregular
            if is_weak and fold(said.text).startswith("duzenli"):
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


def _soft_basements(printout: Printout) -> Iterator[tuple[Direction, Cell, float]]:
    """Each line on which the basements lengthen the period too much (3.3.1.1), with the ratio of the periods."""
    has_basement = any(row.kind == "basement" for case in printout.cases for row in case.rows)
    for way in DIRECTIONS:
        if found := printout.numbers(rf"^t{way.lower()} tum=#s . # . t. ust\(#s\)"):
            line, (whole, most, upper) = found
            if whole.over(upper).above(exact(most.value)) and (has_basement or "✓" in line.text):
                yield way, line, whole.over(upper).value


def _basement(printout: Printout) -> Iterator[Slip]:
    for way, line, ratio in _soft_basements(printout):
        if "✓" in line.text:
            yield Slip(CONTRADICTION, "basement", way, line, "✓", ratio, unsafe=True).deciding()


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
