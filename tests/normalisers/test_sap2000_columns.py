"""Columns, floors and blocks of buildings that are no boxes. The expected drifts are the members' own."""

import cmath
import random
from itertools import pairwise, product

import pytest
from pytest import approx

from tests.support.exports import response, sheet, sound
from tests.support.frames import Frame, checked
from tests.support.projects import found, project

XS, YS = (0, 5, 10), (0, 4, 8)


def elevations(model):
    return [story.elevation for story in model.stories]


def ratios(model, case="EX", direction="X"):
    one = response(model, case, direction)
    return [
        column and column.ratio
        for story in model.stories
        for column in [one.governing_column(story.level, story.height)]
    ]


def irregular_frame(chance):
    """A frame, and each of its columns as the two points between which nothing holds it."""
    frame, count = Frame(), chance.randint(2, 5)
    xs, ys = (0, 5, 9, 15), (0, 4, 9)
    levels = [0.0]
    for _ in range(count):
        levels.append(round(levels[-1] + chance.choice((2.8, 3.0, 3.6, 4.5)), 3))
    held = {place: {0.0} for place in product(xs, ys)}

    def floor(own_xs, own_ys, z, mass=10.0):
        frame.floor(own_xs, own_ys, z, mass, f"D{z}{own_xs[0]}" if chance.random() < 0.4 else None)
        for place in product(own_xs, own_ys):
            held.setdefault(place, {0.0}).add(z)

    step, setback = chance.choice((0, 0, 0.6, 1.0)), chance.choice((None, count, count - 1))
    for level, z in enumerate(levels[1:], 1):
        if (setback and level >= max(setback, 2)) or (level < count - 1 and chance.random() < 0.25):
            floor(xs[:3], ys, z)  # a setback, or a void that the last row of columns passes
        elif step:
            floor(xs[:2], ys, z)
            floor(xs[1:], ys, round(z + step, 3))
        else:
            floor(xs, ys, z)
    if chance.random() < 0.4:
        floor(xs[:2], ys[:2], round(levels[1] / 2, 3), mass=2.0)
    if chance.random() < 0.4:
        offset = chance.choice((0, 0.6, 1.5))
        for z in levels[1 : chance.randint(2, count)]:
            floor((15.3, 20), ys, round(z + offset, 3))
    if chance.random() < 0.4:
        for y in ys:
            held[15, y] = held[15, y] - {0.0} | {1.2}
    columns = []
    for (x, y), zs in held.items():
        if len(zs) > 1:
            # Half of the columns are drawn in one piece, through their floors.
            frame.columns([x], [y], sorted(zs) if chance.random() < 0.5 else [min(zs), max(zs)])
            columns += [((x, y, low), (x, y, high)) for low, high in pairwise(sorted(zs))]
    return frame, columns


@pytest.mark.parametrize("seed", range(40))
def test_the_drift_is_never_below_the_worst_columns_own(seed):
    chance = random.Random(seed)
    frame, columns = irregular_frame(chance)
    moves = {
        point: (joint not in frame.supports) * (point[2] + chance.random()) / 1000
        for point, joint in frame.joints.items()
    }
    # One column in turn is made the worst by far, so that none can be dropped unseen.
    for _, top in chance.sample(columns, 3):
        shifted = moves | {top: moves[top] + 0.5}
        worst = max(abs(shifted[high] - shifted[low]) / (high[2] - low[2]) for low, high in columns)
        model = sound(frame.sheets(lambda *point: shifted[point]))  # noqa: B023
        assert max(filter(None, (ratio for block in model.parts for ratio in ratios(block)))) == approx(worst)


def test_a_stepped_footing_shortens_its_columns():
    frame = Frame().columns(XS[:2], YS, (0, 4)).columns(XS[2:], YS, (1.5, 4)).floor(XS, YS, 4)
    model = sound(frame.sheets(lambda *_: 0.01))
    assert (elevations(model), ratios(model), response(model, "EX").drift_avg) == (
        [4],
        approx([0.01 / 2.5]),
        approx([0.01]),
    )


def test_a_split_level_is_one_floor_at_the_higher():
    frame = Frame().box((0, 5), YS, (0, 3, 6)).box((5, 10), YS, (0, 3.6, 6.6))
    assert elevations(sound(frame.sheets())) == [3.6, 6.6]


def test_a_column_through_an_atrium_counts_for_both_stories():
    frame = Frame().box((0, 5), YS, (0, 3, 6)).columns([10], YS, (0, 6)).floor((5, 10), YS, 6)
    assert ratios(sound(frame.sheets(lambda x, y, z: 0.06 if x == 10 else z / 1000))) == approx([0.01, 0.01])


def test_a_light_mezzanine_is_no_story_but_its_columns_are_checked():
    model = sound(Frame().box(XS, YS, (0, 6)).floor((0, 5), (0, 4), 4, mass=2).sheets(lambda x, y, z: 0.012 * (z == 6)))
    assert (elevations(model), ratios(model), response(model, "EX").drift_max) == (
        [6],
        approx([0.006]),
        approx([0.012]),
    )


def hall(ridge):
    frame, ys = Frame(), (0, 6, 12, 18)
    for y in ys:
        frame.columns((0, 20), [y], (0, 7)).member((0, y, 7), (5, y, (7 + ridge) / 2), (10, y, ridge), (20, y, 7))
        frame.masses |= {frame.joint((x, y, z)): 2.0 for x, z in ((0, 7), (10, ridge), (20, 7))}
    for x, z in ((0, 7), (5, (7 + ridge) / 2), (10, ridge), (20, 7)):
        frame.member(*((x, y, z) for y in ys))
    return frame


@pytest.mark.parametrize("ridge", [7.5, 8.5, 11])
def test_a_halls_floor_is_at_the_eaves_whatever_its_posts_girts_and_crane_beams(ridge):
    frame = hall(ridge).columns([10], (0, 18), (0, ridge))
    frame.member((0, 0, 3), (20, 0, 3), (20, 18, 3), (0, 18, 3), (0, 0, 3))
    for point in (*product((0, 20), (6, 12), [3]), *product([10], (0, 18), [3])):
        frame.joint(point)
    for x, corbel in ((0, 0.5), (20, 19.5)):
        frame.member((corbel, 0, 5), (corbel, 18, 5)).masses[frame.joint((corbel, 6, 5))] = 8
        for y in (0, 6, 12, 18):
            frame.member((x, y, 5), (corbel, y, 5))
    model = sound(frame.sheets(lambda x, y, z: 0.014 * (z > 4)))
    assert (elevations(model), model.stories[0].mass, ratios(model)) == ([7], approx(40), approx([0.002]))


def test_a_truss_has_no_columns_of_its_own():
    frame, ys = Frame(), (0, 6, 12)
    for y in ys:
        frame.columns((0, 12), [y], (0, 6)).member((0, y, 6), (12, y, 6), (6, y, 8), (0, y, 6))
        frame.member((6, y, 6), (6, y, 8)).member((3, y, 6), (3, y, 7))
        frame.masses[frame.joint((6, y, 8))] = 5
    for x, z in ((0, 6), (6, 8), (12, 6)):
        frame.member(*((x, y, z) for y in ys))
    assert elevations(sound(frame.sheets())) == [6]


def test_balconies_landings_and_stairs_end_no_column():
    frame = Frame().box((0, 3, 10, 20), (0, 2, 12), (0, 3, 6))
    frame.area((0, 0, 1.5), (3, 0, 1.5), (3, 2, 1.5), (0, 2, 1.5)).area((0, 2, 1.5), (3, 2, 1.5), (3, 6, 3), (0, 6, 3))
    for z in (3, 6):
        frame.member((20, 0, z), (20, -2, z))
    model = sound(frame.sheets(lambda x, y, z: 0.5 if y < 0 or z == 1.5 else z / 1000))
    assert (elevations(model), ratios(model)) == ([3, 6], approx([0.001, 0.001]))


def test_a_meshed_core_runs_from_slab_to_slab():
    frame = Frame().columns((0, 12), (0, 12), (0, 3, 6))
    for (start, end), z in product(pairwise(((4, 4), (8, 4), (8, 8), (4, 8))), range(6)):
        frame.area((*start, z), (*end, z), (*end, z + 1), (*start, z + 1))
        frame.supports |= {frame.joint((*start, 0)), frame.joint((*end, 0))}
    for z in (3, 6):
        frame.area((0, 0, z), (12, 0, z), (12, 12, z), (0, 12, z)).masses[frame.joint((0, 0, z))] = 100
    model = sound(frame.sheets(lambda x, y, z: 0.5 if z % 3 else z / 1000 * (2 if x == 8 else 1)))
    assert (elevations(model), ratios(model), model.blocks) == ([3, 6], approx([0.002, 0.002]), ())


def test_piles_make_one_story_for_the_user_to_declare(tmp_path):
    frame = Frame().box(XS, YS, (0, 3, 6), supported=False).floor(XS, YS, 0).columns(XS, YS, (-6, -4, -2, 0))
    frame.springs = {frame.joint(point) for point in product(XS, YS, (-4, -2))}
    sheets = frame.sheets(lambda x, y, z: (z + 6) / 1000)
    undeclared = checked(tmp_path, sheets)
    assert [(one["key"], one["value"]) for one in undeclared["proposals"]] == [("building.foundation", 1)]
    assert found(undeclared, "drift")["status"] != "pass"
    declared = checked(tmp_path, sheets, project(building={"foundation": 1}))
    assert (declared["parameters"]["hn"], len(found(declared, "drift")["rows"])) == (6, 2)


def test_beams_that_frame_in_a_little_apart_meet_at_one_floor():
    frame = Frame().columns(XS, YS, (0, 6))
    for z, y, x in product((3, 6), YS, XS):
        frame.member((0, y, z), (10, y, z)).member((x, 0, z - 0.15), (x, 8, z - 0.15)).masses[
            frame.joint((x, y, z))
        ] = 9
    assert elevations(sound(frame.sheets())) == [3, 6]


def test_a_plane_frame_is_checked_in_its_plane(tmp_path):
    result = checked(tmp_path, Frame().box(XS, [0], (0, 3, 6)).sheets(), project(cases={"x": {"static": ["EX"]}}))
    assert [found(result, *key)["status"] for key in (("torsion", "X"), ("drift", "Y"))] == ["not_checked"] * 2
    assert "plane frame" in found(result, "drift", "Y")["message"] and found(result, "drift")["value"]


@pytest.mark.parametrize("degrees", [30, -20, 45])
def test_a_turned_building_is_checked_on_its_own_axes(degrees):
    frame, move = Frame().box(XS, YS, (0, 3, 6)), lambda x, y, z: z * (1 + y / 20) / 1000
    model = sound(frame.sheets(move, turn=cmath.exp(1j * degrees * cmath.pi / 180)))
    found = response(model, "EX")
    assert (found.drift_max, found.drift_avg, found.shear) == (
        approx([0.0042] * 2),
        approx([0.0036] * 2),
        approx([202.5, 135]),
    )


def test_two_joints_stand_for_a_rigid_diaphragm_and_for_nothing_else(tmp_path):
    def corners(x, y, z):
        return (x, y) in ((0, 0), (10, 8))

    rigid = sound(Frame().box(XS, YS, (0, 3, 6), diaphragm="D").sheets(exported=corners))
    assert (response(rigid, "EX").unchecked, ratios(rigid)) == ({}, approx([0.001] * 2))
    frame, data = (
        Frame().box(XS, YS, (0, 3, 6)),
        project(building={"periods": None}, options={"eccentricity_confirmed": True}),
    )
    drift = found(checked(tmp_path, frame.sheets(exported=corners), data), "drift")
    assert drift["status"] == "inconclusive" and "with those joints too" in drift["advice"][0]
    assert found(checked(tmp_path, frame.sheets(), data), "drift")["status"] == "pass"


def test_towers_on_a_podium_share_it_once(tmp_path):
    frame = Frame().box((0, 5, 10, 15), YS, (0, 4), mass=20)
    frame.box((0, 5), YS, (4, 7, 10, 13), supported=False).box((10, 15), YS, (4, 7.5, 11), supported=False)
    result = checked(tmp_path, frame.sheets())
    tall, low = result["blocks"]
    assert [[story["elevation"] for story in one["stories"]] for one in (tall, low)] == [[4, 7, 10, 13], [4, 7.5, 11]]
    assert [[row["level"] for row in found(one, "drift")["rows"]] for one in (tall, low)] == [[4, 3, 2, 1], [3, 2]]
    # 540 t over the whole load: (240 × 4 + 60 × (7 + 10 + 13 + 7.5 + 11)) / 4.
    assert found(tall, "second_order")["rows"][-1]["value"] == approx(0.004 * 540 * 9.81 / (967.5 * 4))


def test_a_hall_beside_a_tower_is_a_block():
    frame = Frame().box((0, 5, 10, 15), YS, (0, 4)).box((0, 5), YS, (4, 7, 10), supported=False)
    model = sound(frame.box((10, 15), YS, (4, 9), supported=False).sheets())
    assert [elevations(block) for block in model.blocks] == [[4, 7, 10], [4, 9]]


def test_the_floors_of_a_slim_stair_tower_are_no_landings():
    frame = Frame().box((0, 3, 10, 20), (0, 3, 12), (0, 3, 6), 20).box((0, 3), (0, 3), (6, 9, 12), 2, supported=False)
    assert elevations(sound(frame.sheets())) == [3, 6, 9, 12]


def test_light_floors_that_no_column_passes_are_no_mezzanines():
    frame = Frame().box(XS, YS, (0, 5, 8, 11), mass=1.2).floor(XS, YS, 11)
    assert elevations(sound(frame.sheets())) == [5, 8, 11]


def test_the_short_columns_at_a_step_are_no_twist():
    frame = Frame().box((0, 5), YS, (0, 3, 6)).box((5, 10), YS, (0, 4.4, 7.4))
    found = response(sound(frame.sheets()), "EX")
    assert (found.drift_max[1], found.drift_avg[1]) == approx((0.003, 0.003))


def test_rooms_on_a_roof_are_no_blocks():
    frame = Frame().box((0, 5, 10, 15), YS, (0, 3, 6), mass=30)
    frame.box((0, 5), (0, 4), (6, 9), 2, supported=False).box((10, 15), (4, 8), (6, 9), 2, supported=False)
    model = sound(frame.sheets(lambda x, y, z: z / 1000 + 0.01 * (z == 9 and x > 7)))
    peak, mean = response(model, "EX").twists[3]
    assert (model.blocks, peak / mean) == ((), approx(1))


def test_a_combination_and_its_opposite_give_the_earthquake_alone(tmp_path):
    sheets = Frame().box(XS, YS, (0, 3, 6)).sheets()
    del sheets["loads"]
    combined = {"+": 1, "-": -1}
    sheets["joints"] = sheet(
        "Joint Displacements",
        "Joint OutputCase CaseType U1:m U2:m",
        [
            (row["Joint"], f"G{sign}EX", "Combination", (factor - 0.8) * row["U1"], 0)
            for row in sheets["joints"].where(lambda row: row["OutputCase"] == "EX").rows
            for sign, factor in combined.items()
        ],
    )
    reactions = sheets["reactions"].where(lambda row: False).plus(("G+EX", "Combination", -230, 0, 1766))
    data = project(building={"periods": 0.3}, cases={"x": {"static": ["G+EX"]}})
    alone = found(checked(tmp_path, sheets | {"reactions": reactions}, data), "drift")
    assert alone["status"] == "inconclusive" and "with its opposite" in alone["advice"][0]
    both = sheets | {"reactions": reactions.plus(("G-EX", "Combination", 230, 0, 1766))}
    assert found(checked(tmp_path, both, data), "drift")["rows"][0]["drift_max"] == approx(0.003)
