"""SAP2000 walls that are named by their supports. The floors take 45 and 90 kN, so Mo is 675 kN·m."""

from itertools import pairwise

import pytest
from pytest import approx

from tests.support.buildings import conditions
from tests.support.exports import sheet
from tests.support.frames import Frame, checked
from tests.support.projects import found, project

MO = 45 * 3 + 90 * 6
# An L at the origin: an arm of 5 m along X, meshed at its middle, and one of 2 m along Y. F3 balances.
LIFTS = {(0, 0): -20, (2.5, 0): 10, (5, 0): 30, (0, 2): -20}
WHOLE = (2.5 * 10 + 5 * 30) / MO


def with_wall(frame, *corners):
    for (x1, y1), (x2, y2) in pairwise(corners):
        for low, high in ((0, 3), (3, 6)):
            frame.area((x1, y1, low), (x2, y2, low), (x2, y2, high), (x1, y1, high))
    frame.supports |= {frame.joint((*corner, 0)) for corner in corners}
    return frame


def building():
    return with_wall(Frame().box((0, 5, 10), (0, 8), (0, 3, 6)), (0, 2), (0, 0), (2.5, 0), (5, 0))


def run(folder, frame, named, lifts=LIFTS, more=None, m1=0, m2=0):
    rows = [(frame.joint((*place, 0)), "EX", "LinStatic", lift, m1, m2) for place, lift in lifts.items()]
    reactions = sheet("Joint Reactions", "Joint OutputCase CaseType F3:KN M1:KN-m M2:KN-m", rows)
    supports = {name: [frame.joint((*place, 0)) for place in places] for name, places in named.items()}
    data = project(building={"system": {"x": "A15", "y": "A13"}}, walls={"supports": supports, "share": {"y": 0.9}})
    return checked(folder, frame.sheets() | {"supports": reactions} | (more or {}), data)


@pytest.mark.parametrize(
    "named", [{"L": list(LIFTS)}, {"L": [(0, 0), (5, 0)]}, {"A": [(0, 0), (2.5, 0), (5, 0)], "B": [(0, 0), (0, 2)]}]
)
def test_a_wall_is_whole_however_its_supports_are_named(tmp_path, named):
    result = run(tmp_path, building(), named)
    check = found(result, "overturning")
    assert (check["value"], check["factors"]["largest_wall"]) == approx((WHOLE, WHOLE))
    assert "wall_share" not in conditions(result)


def test_a_wall_that_is_not_named_is_a_condition(tmp_path):
    result = run(tmp_path, with_wall(building(), (5, 8), (10, 8)), {"L": list(LIFTS)})
    assert "wall_share" in conditions(result)


def test_a_fixed_supports_moments_are_turned_from_its_own_axes(tmp_path):
    frame = Frame().box((0, 5, 10), (0, 8), (0, 3, 6))
    rows = [(frame.joint((5, 0, 0)), 90, 0, 0)]
    axes = {"axes": sheet("Joint Local Axes Assignments 1 - Typical", "Joint AngleA AngleB AngleC", rows)}
    # Axis 1 is the global Y, so M1 is the moment that resists X.
    result = run(tmp_path, frame, {"W": [(5, 0)]}, {(5, 0): 0}, axes, m1=-300, m2=5)
    assert found(result, "overturning")["value"] == approx(300 / MO)
