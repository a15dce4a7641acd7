"""The walls' share of the overturning moment, on piers whose moments are chosen. Mo is 1000 kN·m."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from postproc import InputError
from scripts.make_demo import DEMO, export
from scripts.shear_building import regular, tables
from tests.support.buildings import WALLED, conditions, outcome, without
from tests.support.exports import sheet
from tests.support.frames import Frame, checked
from tests.support.projects import codes, found, project

BARE = without(tables(regular(3, 0.4)), "Story Forces", "Story Accelerations")
NAMED = {"x": {"static": ["EX"]}}
QUIET = {"dd2": {"sds": 0.45, "sd1": 0.2}, "dd3": {"sds": 0.2, "sd1": 0.1}}


def pier(name, x, y, m3=0.0, angle=0, length=4.0, thickness=0.3, p=0.0, m2=0.0):
    return name, angle, length, thickness, x, y, p, m2, m3


def walled(piers, corners=((0, 0), (20, 20))):
    case = ["EX", "LinStatic", "Bottom"]
    return BARE | {
        "Story Forces": (
            ["Story", "Output Case", "Case Type", "Location", "VX", "VY", "MY"],
            [""] * 4 + ["kN", "kN", "kN-m"],
            [["Kat 1", *case, -150, 0, -1000]],
        ),
        "Pier Section Properties": (
            ["Story", "Pier", "AxisAngle", "Width Bottom", "Thickness Bottom", "CG Bottom X", "CG Bottom Y"],
            ["", "", "deg", *"mmmm"],
            [["Kat 1", *one[:6]] for one in piers],
        ),
        "Pier Forces": (
            ["Story", "Pier", "Output Case", "Case Type", "Location", "P", "M2", "M3"],
            [""] * 5 + ["kN", "kN-m", "kN-m"],
            [["Kat 1", one[0], *case, *one[6:]] for one in piers],
        ),
        "Point Object Connectivity": (
            ["UniqueName", "Story", "PointBay", "X", "Y"],
            ["", "", "", "m", "m"],
            [[n, "Kat 1", n, *xy] for n, xy in enumerate(corners)],
        ),
    }


def four_walls(share):
    return [pier(f"P{n}", x, y, 250 * share) for n, (x, y) in enumerate(((3, 0), (15, 0), (3, 20), (15, 20)))]


@pytest.fixture
def judged(tmp_path):
    def judge(piers, system="A15", corners=((0, 0), (20, 20)), **sections):
        building = {"system": system} | sections.pop("building", {})
        return outcome(tmp_path, walled(piers, corners), project(WALLED, building=building, cases=NAMED, **sections))

    return judge


def allowed(result):
    return found(result, "overturning")["factors"]["r_allowed"]


def test_the_demos_share_is_its_walls_own(tmp_path):
    building = replace(DEMO, records=0)
    check, z = found(outcome(tmp_path, export(building)), "overturning"), np.cumsum(building.heights)
    loads, motion = building.equivalent(0, {"EX": 0, "EXP": 0.05, "EXN": -0.05}[check["case"]])
    walls = sum(z @ wall.stiffness(building.heights) @ motion @ wall.lever for wall in building.walls if wall.axis == 0)
    assert (check["value"], check["status"]) == (approx(walls / (z @ loads[:, 0])), "pass")


@pytest.mark.parametrize(
    ("system", "share", "r"),
    [("A15", 0.7499, 7), ("A15", 0.75, 6), ("A22", 0.75, 5), ("A22", 0.7499, 4), ("B13 MAB3", 0.8, 5), ("A13", 0.5, 6)],
)
def test_the_share_sets_the_row(judged, system, share, r):
    result = judged(four_walls(share), system, site=QUIET)
    assert (allowed(result), "low_wall_share" in codes(result)) == (r, system == "A13")


@pytest.mark.parametrize(("share", "least"), [(0.4001, None), (0.40, "BYS must be at least 3")])
def test_a_low_share_raises_the_least_height_class(judged, share, least):
    check = found(judged(four_walls(share)), "overturning")
    assert (check["status"], any("BYS must be at least 3" in note for note in check["notes"])) == ("pass", bool(least))


@pytest.mark.parametrize(("front", "back", "r"), [(1000 / 3, 1000 / 6, 7), (333.4, 200, 5.6), (300, 166.6, 5.6)])
def test_one_wall_over_a_third_or_an_edge_under_a_sixth_lowers_r(judged, front, back, r):
    piers = [pier("A", 10, 0, front), pier("B", 10, 20, back)]
    result = judged(piers)
    assert (allowed(result), found(result, "system")["status"]) == (approx(r), "pass" if r == 7 else "fail")
    assert allowed(judged(piers, site=QUIET)) == 7


@pytest.mark.parametrize(("y", "r"), [(17.0, 7), (16.99, 5.6)])
def test_an_edge_reaches_fifteen_percent_into_the_plan_unless_it_is_named(judged, y, r):
    piers = [pier("A", 10, 0, 250), pier("B", 10, y, 250)]
    assert allowed(judged(piers)) == approx(r)
    named, unknown = judged(piers, corners=(), walls={"edges": {"x": [["A"], ["B"]]}}), judged(piers, corners=())
    assert [(allowed(one), "edge_walls" in conditions(one)) for one in (named, unknown)] == [(7, False), (7, True)]


@pytest.mark.parametrize(
    ("shape", "counts"),
    [({"length": 1.8}, True), ({"length": 1.799}, False), ({"angle": 45}, True), ({"angle": 46}, False)],
)
def test_a_wall_is_six_times_its_thickness_and_within_45_degrees(judged, shape, counts):
    value = found(judged([*four_walls(0.5), pier("W", 10, 10, 100, **shape)]), "overturning")["value"]
    assert value == approx(0.5 + counts * 0.1 * math.cos(math.radians(shape.get("angle", 0))))


# A U: a web of 6 m along X, and two flanges whose axial forces make a couple of 50 kN × 6 m.
CORE = [
    pier("W", 10, 8, 200, length=6),
    pier("L", 7, 10, angle=90, p=50, m2=-10),
    pier("R", 13, 10, angle=90, p=-50, m2=-10),
]
RELABELLED = [
    pier("z", 8.5, 8, 25, length=3, p=50),
    pier("a", 11.5, 8, -25, angle=180, length=3, p=-50),
    pier("R", 7, 10, angle=270, p=50, m2=10),
    pier("L", 13, 10, angle=90, p=-50, m2=-10),
]


@pytest.mark.parametrize("piers", [CORE, RELABELLED])
def test_a_core_is_one_wall_however_its_arms_are_labelled(judged, piers):
    check = found(judged(piers), "overturning")
    assert (check["value"], check["factors"]["largest_wall"]) == approx((0.52, 0.52))


@pytest.mark.parametrize(("turn", "direction"), [(1j, "Y"), (-1, "X"), (-1j, "Y")])
def test_turning_the_plan_changes_no_share(tmp_path, turn, direction):
    turned = [
        (
            name,
            angle + math.degrees(cmath.phase(turn)),
            length,
            thickness,
            (place := complex(x, y) * turn).real,
            place.imag,
            *forces,
        )
        for name, angle, length, thickness, x, y, *forces in CORE
    ]
    tabled = walled(turned, ())
    if direction == "Y":
        for title in ("Story Forces", "Pier Forces"):
            headers, units, rows = tabled[title]
            swapped = [{"VX": "VY", "VY": "VX", "MY": "MX"}.get(header, header) for header in headers]
            tabled[title] = swapped, units, [["EY" if cell == "EX" else cell for cell in row] for row in rows]
    result = outcome(tmp_path, tabled, project(WALLED, cases={direction.lower(): {"static": [f"E{direction}"]}}))
    assert found(result, "overturning", direction)["value"] == approx(0.52)


def test_one_label_on_an_l_counts_across_once_its_second_arm_shows(tmp_path):
    tabled = walled([*four_walls(0.5), pier("L", 10, 10, angle=90, thickness=0.525, m2=-100)])
    section = (
        ["Name", "Wall Thickness", *(f"{one} Modifier" for one in ("f22", "f12", "m11", "m22"))],
        ["", "m"],
        [["P30", 0.3, 0.5, 0.5, 0.25, 0.25]],
    )
    drawn = {
        "Point Object Connectivity": (
            ["UniqueName", "Story", "PointBay", "X", "Y"],
            ["", "", "", "m", "m"],
            [[n, "Kat 1", n, *xy] for n, xy in enumerate(((9, 9), (9, 13), (12, 9)))],
        ),
        "Wall Object Connectivity": (
            ["UniqueName", "Story", "UniquePt1", "UniquePt2"],
            [],
            [[1, "Kat 1", 0, 1], [2, "Kat 1", 0, 2]],
        ),
        "Area Assignments - Pier Labels": (
            ["Story", "UniqueName", "Pier Name"],
            [],
            [["Kat 1", 1, "L"], ["Kat 1", 2, "L"]],
        ),
    }
    data = project(WALLED, cases=NAMED)
    shares = [
        found(outcome(tmp_path, tabled | more, data), "overturning")["value"]
        for more in ({}, {"Wall Property Definitions - Specified": section}, drawn)
    ]
    assert shares == approx([0.5, 0.6, 0.6])


@pytest.mark.parametrize(("couple", "r"), [(100, 8), (99.9, 7)])
def test_walls_are_coupled_from_a_third(judged, couple, r):
    pairs = [
        pier(f"{side}{y}", x, y, 100, p=sign * couple / 5)
        for y in (0, 20)
        for side, x, sign in (("A", 5, 1), ("B", 10, -1))
    ]
    assert allowed(judged(pairs, "A14", walls={"coupled": [["A0", "B0"], ["A20", "B20"]]})) == r
    with pytest.raises(InputError, match="is no pier"):
        judged(pairs, "A14", walls={"coupled": [["A0", "C0"]]})


def test_without_forces_the_share_is_a_condition_that_a_typed_one_clears(judged):
    absent, typed = judged([]), judged([], walls={"share": 0.55})
    assert (found(absent, "overturning")["status"], "wall_share" in conditions(absent)) == ("not_checked", True)
    assert (found(typed, "overturning")["status"], conditions(typed) & {"wall_share", "edge_walls"}) == (
        "pass",
        {"edge_walls"},
    )
    assert "edge_walls" not in conditions(judged([], walls={"share": 0.55}, building={"R": 5.6}))


def test_a_pier_without_its_section_proves_no_pass(tmp_path):
    tabled = walled([*four_walls(0.5), pier("W", 10, 10, 300)])
    tabled["Pier Section Properties"][2].pop()
    assert found(outcome(tmp_path, tabled, project(WALLED, cases=NAMED)), "overturning")["status"] == "inconclusive"


def test_a_braced_frames_moment_is_that_of_its_reactions(tmp_path):
    frame = Frame().box((0, 5, 10), (0, 8), (0, 3, 6))
    supports = {f"F{y}": [frame.joint((0, y, 0)), frame.joint((5, y, 0))] for y in (0, 8)}
    rows = [
        (joint, "EX", "LinStatic", lift, 0, -10)
        for pair in supports.values()
        for joint, lift in zip(pair, (-36, 36), strict=True)
    ]
    sheets = frame.sheets() | {
        "supports": sheet("Joint Reactions", "Joint OutputCase CaseType F3:KN M1:KN-m M2:KN-m", rows)
    }
    data = project(building={"material": "steel", "system": "C15"}, walls={"supports": supports})
    # Mo = 45 × 3 + 90 × 6, and each frame takes 36 × 5 + 2 × 10.
    assert found(checked(tmp_path, sheets, data), "overturning")["value"] == approx(2 * 200 / 675)


@pytest.mark.parametrize(("across", "status"), [(300, "inconclusive"), (100, "pass")])
def test_a_thick_pier_that_takes_moment_across_is_weighed_as_an_l(judged, across, status):
    result = judged([*four_walls(0.5), pier("L", 10, 10, angle=90, thickness=0.525, m2=-across)])
    assert (found(result, "overturning")["status"], "arm_unseen" in codes(result)) == (status, True)


@pytest.mark.parametrize(
    ("label", "rise", "holds"), [("P0", 3.0, False), ("W9", 3.0, True), ("None", 3.0, True), ("None", 0.8, False)]
)
def test_a_wall_that_no_pier_holds_is_a_condition_and_a_spandrel_is_not(tmp_path, label, rise, holds):
    # One corner lacks its Y, and is passed over.
    corners = [(1, 0, 3 - rise), (5, 0, 3 - rise), (5, 0, 3), (1, "", 3), (0, 0, 3), (20, 20, 3)]
    drawn = {
        "Point Object Connectivity": (
            ["UniqueName", "Story", "PointBay", "X", "Y", "Z"],
            ["", "", "", *"mmm"],
            [[n, "Kat 1", n, *xyz] for n, xyz in enumerate(corners)],
        ),
        "Wall Object Connectivity": (
            ["UniqueName", "Story", *(f"UniquePt{n}" for n in (1, 2, 3, 4))],
            [],
            [[7, "Kat 1", 0, 1, 2, 3]],
        ),
        "Area Assignments - Pier Labels": (["Story", "UniqueName", "Pier Name"], [], [["Kat 1", 7, label]]),
    }
    data = project(WALLED, cases=NAMED, building={"system": {"x": "A15", "y": "A11"}})
    result = outcome(tmp_path, walled(four_walls(0.5)) | drawn, data)
    assert ("wall_share" in conditions(result)) == holds


def test_walls_under_a_system_of_frames_are_a_condition(judged):
    stub = pier("C", 10, 10, 100, length=0.6)
    assert ["wall_share" in conditions(judged(piers, "A11")) for piers in (four_walls(0.8), [stub])] == [True, False]


def test_the_places_of_the_largest_drifts_widen_a_plan_of_selected_points(tmp_path):
    tabled = walled([pier("A", 10, 6, 250), pier("B", 10, 14, 250)], corners=((6, 6), (14, 14)))
    data = project(WALLED, cases=NAMED)
    assert allowed(outcome(tmp_path, tabled, data)) == 7
    tabled["Story Drifts"] = (
        ["Story", "Output Case", "Case Type", "Direction", "Drift", "X", "Y"],
        [""] * 5 + ["m", "m"],
        [[f"Kat {n}", "EX", "LinStatic", "X", 1e-4, 20, 20] for n in (3, 2, 1)],
    )
    assert allowed(outcome(tmp_path, tabled, data)) == approx(5.6)
