"""Two towers on one podium story, with 100 kN at each of their floors and at the podium's."""

import pytest
from pytest import approx

from tests.support.buildings import WALLED, conditions, outcome
from tests.support.projects import by_level, codes, found, project

# Tower, story, height, the shear that it carries and its number of columns.
STORIES = [("T1", "A3", 3, 100, 8), ("T1", "A2", 3, 200, 8), ("T1", "P", 4, 500, 9)]
STORIES += [("T2", "B3", 2.5, 100, 8), ("T2", "B2", 2.5, 200, 8)]
MO = 100 * (4 + 7 + 10 + 6.5 + 9)
CASE = ["EX", "LinStatic"]
RESULT = ["Tower", "Story", "Output Case", "Case Type"]
WALLS = [(f"W{n}", x, y) for n, (x, y) in enumerate(((3, 0), (15, 0), (3, 20), (15, 20)))]


def podium(with_moments=True):
    moments = [-MO * (name == "P") if with_moments else "" for _, name, *_ in STORIES]
    return {
        "Story Definitions": (["Tower", "Name", "Height"], ["", "", "m"], [one[:3] for one in STORIES]),
        "Tower and Base Story Definitions": (
            ["Tower", "BSName", "BSElev"],
            ["", "", "m"],
            [["T1", "Base", 0], ["T2", "Base", 4]],
        ),
        "Mass Summary by Story": (
            ["Tower", "Story", "UX", "UY"],
            ["", "", "kg", "kg"],
            [[*one[:2], 1e5, 1e5] for one in STORIES],
        ),
        "Story Max Over Avg Drifts": (
            [*RESULT, "Direction", "Max Drift", "Avg Drift"],
            [""] * 5 + ["m", "m"],
            [[*one[:2], *CASE, "X", 0.0022, 0.002] for one in STORIES],
        ),
        "Story Forces": (
            [*RESULT, "Location", "VX", "VY", "MY"],
            [""] * 5 + ["kN", "kN", "kN-m"],
            [[*one[:2], *CASE, "Bottom", -one[3], 0, moment] for one, moment in zip(STORIES, moments, strict=True)],
        ),
        "Pier Section Properties": (
            ["Tower", "Story", "Pier", "AxisAngle", "Width Bottom", "Thickness Bottom", "CG Bottom X", "CG Bottom Y"],
            ["", "", "", "deg", *"mmmm"],
            [["T1", "P", name, 0, 2.0, 0.25, x, y] for name, x, y in WALLS],
        ),
        "Pier Forces": (
            [*RESULT, "Pier", "Location", "P", "M2", "M3"],
            [""] * 6 + ["kN", "kN-m", "kN-m"],
            [["T1", "P", *CASE, name, "Bottom", 0, 0, 400] for name, _, _ in WALLS],
        ),
        "Frame Assignments - Summary": (
            ["Tower", "Story", "Label", "Design Type", "Analysis Section"],
            [],
            [[*one[:2], f"C{n}", "Column", "S50"] for one in STORIES for n in range(one[4])],
        ),
        "Frame Section Property Definitions - Concrete Rectangular": (
            ["Name", "Material", "Depth", "Width", "I22 Modifier", "I33 Modifier"],
            ["", "", "m", "m"],
            [["S50", "C30", 0.5, 0.5, 0.7, 0.7]],
        ),
    }


def run(folder, export, **sections):
    data = project(
        WALLED, building={"infill": "separated", "periods": 0.4}, cases={"x": {"static": ["EX"]}}, **sections
    )
    return outcome(folder, export, data)


@pytest.mark.parametrize("with_moments", [True, False])
def test_the_podiums_walls_are_set_against_the_moment_of_all_that_it_carries(tmp_path, with_moments):
    result = run(tmp_path, podium(with_moments))
    assert [found(block, "overturning")["value"] for block in result["blocks"]] == approx([1600 / MO] * 2)


def test_the_podium_is_a_weak_story_beneath_both_towers(tmp_path):
    tall, low = run(tmp_path, podium())["blocks"]
    assert by_level(found(tall, "weak_story", "X")) == approx([(9 * 0.25 + 4 * 0.5) / (16 * 0.25), 1])
    assert by_level(found(tall, "weak_story", "Y")) == approx([9 / 16, 1])
    assert (found(tall, "weak_story", "Y")["status"], by_level(found(low, "weak_story", "Y"))) == ("fail", [1])


def test_floors_that_the_model_shows_to_be_staggered_do_not_align(tmp_path):
    result = run(tmp_path, podium(), joint={"aligned": True, "gap_mm": 100})
    assert (found(result, "joint_gap")["factors"]["alpha"], "floors_staggered" in codes(result)) == (0.5 * 7, True)


def test_a_one_story_block_whose_areas_are_unknown_leaves_the_podiums_b1_open(tmp_path):
    export = {
        title: (headers, units, [row for row in rows if "B3" not in row])
        for title, (headers, units, rows) in podium().items()
        if not title.startswith("Frame")
    }
    result = run(tmp_path, export, areas={"columns": [2.25, 2, 2]})
    assert found(result["blocks"][1], "weak_story")["status"] == "not_checked"
    assert "weak_story" in conditions(result)
