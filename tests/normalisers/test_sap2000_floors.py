import pytest
from pytest import approx

from postproc.importers.sap_text import read_records
from postproc.normalisers import normalise
from tests.support.exports import (
    CORNERS,
    HEIGHTS,
    MASSES,
    Z,
    joint,
    pick,
    project,
    refusal,
    sap2000,
    sheet,
    sound,
    warnings,
)

MODEL = pick(sap2000(), "coordinates", "frames", "restraints", "constraints", "masses")
UNTIED = pick(MODEL, "coordinates", "frames", "restraints", "masses")


def heights(model):
    return [story.height for story in model.stories]


def with_joints(sheets, joints, members=(), mass=0.0):
    return sheets | {
        "coordinates": sheets["coordinates"].plus(*((name, "GLOBAL", "Cartesian", *xyz) for name, *xyz in joints)),
        "frames": sheets["frames"].plus(*((f"{a}-{b}", a, b) for a, b in members)),
        "masses": sheets["masses"].plus(*((name, mass, mass) for name, *_ in joints)),
    }


@pytest.mark.parametrize(("table", "basis"), [("constraints", "diaphragms"), ("frames", "columns"), ("masses", "mass")])
def test_floors_come_from_diaphragms_framing_or_mass(table, basis):
    model = sound(pick(MODEL, "coordinates", "restraints", table))
    assert (heights(model), model.story_source.code) == (approx(HEIGHTS), basis)
    assert [story.elevation for story in model.stories] == [4, 7, 10]


def test_coordinates_alone_tell_no_floor():
    assert refusal(pick(MODEL, "coordinates", "restraints")) == "floors_unknown"
    assert refusal(pick(sap2000(), "joints")) == "coordinates_missing"


def test_a_floor_without_a_diaphragm_is_still_a_floor():
    model = sound(MODEL | {"constraints": MODEL["constraints"].without(Constraint="D2")})
    assert (heights(model), model.story_source.code) == (approx(HEIGHTS), "columns")


def test_joints_just_beneath_a_floor_give_it_their_mass():
    offsets = [(f"o{n}", x, y, 6.75) for n, (x, y) in enumerate(CORNERS)]
    model = sound(with_joints(UNTIED, offsets, mass=1.5))
    assert [story.mass for story in model.stories] == approx([100, 106, 80])


def test_a_landing_is_no_floor_and_halfway_up_counts_upwards():
    model = sound(with_joints(UNTIED, [("a", 0, 0, 5.5), ("b", 0, 3, 5.5)], [("a", "b")], mass=2))
    assert [story.mass for story in model.stories] == approx([100, 104, 80])


def test_a_dropped_slab_is_part_of_its_floor():
    slab = [(f"s{n}", x + 1, y, 6.7) for n, (x, y) in enumerate(CORNERS)]
    sheets = with_joints(UNTIED, slab, [("s0", "s1"), ("s2", "s3"), ("s0", joint(2, 0))], mass=15)
    assert heights(sound(sheets)) == approx(HEIGHTS)


def test_a_penthouse_is_a_story_and_an_aerial_is_not():
    penthouse = [("p0", 0, 0, 13), ("p1", 0, 6, 13)]
    members = [("p0", "p1"), ("p0", joint(3, 0)), ("p1", joint(3, 3))]
    assert heights(sound(with_joints(UNTIED, penthouse, members, mass=5))) == approx([4, 3, 3, 3])
    model = sound(with_joints(UNTIED, penthouse[:1], members[1:2], mass=0.1))
    assert (heights(model), warnings(model)) == (approx(HEIGHTS), ["joints_above_roof"])


def test_base_mass_and_checksum_rows_are_left_out():
    masses = MODEL["masses"].plus(("SumAccelUX", 288, 0), ("SumAccelUY", 0, 288))
    assert [story.mass for story in sound(MODEL | {"masses": masses}).stories] == approx(MASSES)
    assert refusal(MODEL | {"masses": masses.without(Joint=joint(2, 1))}) == "mass_checksum"


def test_a_floor_is_one_level_within_a_tolerance_and_the_base_need_not_be_at_zero():
    raised = MODEL["coordinates"].changed(lambda row: {"Z": row["Z"] + 4.6 + 1.4e-14 * row["Joint"]})
    assert heights(sound(MODEL | {"coordinates": raised})) == approx(HEIGHTS)


def test_a_scale_model_keeps_its_low_stories():
    small = MODEL["coordinates"].changed(lambda row: {axis: row[axis] / 500 for axis in ("XorR", "Y", "Z")})
    model = sound(MODEL | {"coordinates": small})
    assert (heights(model), warnings(model)) == (approx([0.008, 0.006, 0.006]), ["odd_height"])


def test_a_constraint_without_a_type_is_a_diaphragm_only_if_defined_as_one():
    sheets = with_joints(MODEL, [("a", 0, 0, 5.5), ("b", 0, 3, 5.5)])
    constraints = sheets["constraints"].plus(("a", "BODY", ""), ("b", "BODY", ""), (joint(1, 0), "BODY", ""))
    definitions = sheet("Constraint Definitions - Diaphragm", "Name Axis", [(f"D{k}", "Z") for k in (1, 2, 3)])
    model = sound([sheets["coordinates"], sheets["restraints"], constraints.dropping("Type"), definitions])
    assert heights(model) == approx(HEIGHTS)


def test_one_diaphragm_may_span_all_floors_and_omit_joints():
    constraints = MODEL["constraints"].changed({"Constraint": "DIAPH1_300."}).without(Joint=joint(2, 0))
    assert heights(sound(pick(MODEL, "coordinates", "restraints") | {"tied": constraints})) == approx(HEIGHTS)


def test_the_mass_table_alone_places_the_joints():
    rows = [(joint(k, n), 25, 25, x, y, Z[k]) for k in range(4) for n, (x, y) in enumerate(CORNERS)]
    headers = "Joint U1:Kgf-s2/cm U2:Kgf-s2/cm CenterX:m CenterY:m CenterZ:m"
    model = sound([sheet("Assembled Joint Masses", headers, rows)])
    assert (heights(model), model.stories[0].mass) == (approx(HEIGHTS), approx(98.0665))
    assert warnings(model) == ["base_at_lowest_joint"]


def test_global_columns_count_only_outside_the_global_cartesian_system():
    headers = "Joint CoordSys CoordType XorR:m Y:m Z:m GlobalX:m GlobalY:m GlobalZ:m"
    rows = [(*row.values(), row["XorR"], row["Y"], 2 * row["Z"]) for row in MODEL["coordinates"].rows]
    both = sheet("Joint Coordinates", headers, rows)
    edited = sound(MODEL | {"coordinates": both})
    assert (heights(edited), warnings(edited)) == (approx(HEIGHTS), ["global_coordinates_stale"])
    assert heights(sound(MODEL | {"coordinates": both.changed({"CoordSys": "CSYS1"})})) == approx([8, 6, 6])
    cylindrical = MODEL["coordinates"].changed({"CoordType": "Cylindrical"})
    assert refusal(MODEL | {"coordinates": cylindrical}) == "coordinate_system"


def test_mesh_joints_with_mass_need_their_own_table():
    sheets = MODEL | {"masses": MODEL["masses"].plus(("~1", 10, 10))}
    assert refusal(sheets) == "joint_unplaced"
    mesh = sheet("Objects And Elements - Joints", "JointElem GlobalX:m GlobalY:m GlobalZ:m", [("~1", 5, 3, 7)])
    assert sound(sheets | {"mesh": mesh}).stories[1].mass == approx(110)


def test_a_lost_coordinate_row_is_noticed():
    assert refusal(MODEL | {"coordinates": MODEL["coordinates"].without(Joint=joint(2, 2))}) == "joint_unplaced"


def test_of_several_mass_sources_the_default_is_taken():
    rows = [
        (row["Joint"], name, k * row["U1"], k * row["U2"])
        for row in MODEL["masses"].rows
        for name, k in (("A", 1), ("B", 2))
    ]
    sheets = MODEL | {"masses": sheet("Assembled Joint Masses", "Joint MassSource U1:t U2:t", rows)}
    assert refusal(sheets) == "several_mass_sources"
    sources = sheet("Mass Source", "MassSource IsDefault", [("A", "No"), ("B", "Yes"), ("B", "")])
    assert sound(sheets | {"sources": sources}).stories[0].mass == approx(200)


def test_the_project_file_overrides_and_names_the_floors():
    model = sound(MODEL, stories={"elevations": [4, 10], "names": ["Zemin", "Çatı"]})
    assert [(story.name, story.height, story.mass) for story in model.stories] == [("Zemin", 4, 100), ("Çatı", 6, 180)]
    assert heights(sound(MODEL, stories={"base": 4})) == [3, 3]


@pytest.mark.parametrize(
    ("stories", "code"),
    [
        ({"elevations": [7, 4]}, "elevations_unordered"),
        ({"elevations": [0, 4, 7]}, "elevations_unordered"),
        ({"elevations": [400, 700, 1000]}, "floor_without_joints"),
        ({"names": ["a", "b"]}, "story_names"),
    ],
)
def test_floors_that_do_not_fit_the_model_are_refused(stories, code):
    assert refusal(MODEL, stories=stories) == code


def test_two_blocks_are_never_blended():
    twins = [(row["Joint"] + 100, row["XorR"] + 20, row["Y"], row["Z"]) for row in MODEL["coordinates"].rows]
    members = [(row["JointI"] + 100, row["JointJ"] + 100) for row in MODEL["frames"].rows]
    sheets = with_joints(UNTIED, twins, members)
    assert [block.block for block in sound(sheets).blocks] == ["A", "B"]
    tied = [(row["Joint"] + 100, row["Constraint"], row["Type"]) for row in MODEL["constraints"].rows]
    assert sound(sheets | {"tied": MODEL["constraints"].plus(*tied)}).blocks == ()
    apart = MODEL["constraints"].plus(*((name, f"{constraint}b", kind) for name, constraint, kind in tied))
    assert len(sound(sheets | {"tied": apart}).blocks) == 2
    assert len(sound(pick(sheets, "coordinates", "restraints", "masses") | {"tied": apart}).blocks) == 2


def test_a_text_file_takes_its_units_from_currunits_and_its_decimal_mark_from_each_value():
    text = """TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=26.2.0   CurrUnits="N, MM, C"
TABLE:  "JOINT COORDINATES"
   Joint=1   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=0   Z=0
   Joint=N1   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=0   Z=3250,5
   Joint=899-2   CoordSys=GLOBAL   CoordType=Cartesian   XorR=4000   Y=0   Z=3250.5
TABLE:  "ASSEMBLED JOINT MASSES"
   Joint=N1   U1=1,5   U2=1,5
   Joint=899-2   U1=2.5   U2=2.5
END TABLE DATA
"""
    (story,) = normalise(read_records(text, "a.s2k"), project(units={"force": "kip", "length": "ft"})).stories
    assert (story.height, story.mass) == (approx(3.2505), approx(4))


def test_masses_of_selected_joints_give_no_weights():
    model = sound(MODEL | {"masses": MODEL["masses"].without(Joint=joint(2, 1))})
    assert ([story.mass for story in model.stories], warnings(model)) == ([None] * 3, ["masses_incomplete"])
