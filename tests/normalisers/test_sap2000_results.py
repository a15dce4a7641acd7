import math

import pytest
from pytest import approx

from postproc.model import Kind
from tests.support.exports import (
    CORNERS,
    DRIFTS,
    FORCES,
    SHEARS,
    Z,
    joint,
    refusal,
    response,
    sap2000,
    sheet,
    sound,
    warnings,
)

TWISTED = [0.012, 0.0096, 0.0072]
FULL = sap2000()
PEAKS = FULL | {
    "joints": FULL["joints"].changed({"CaseType": "LinRespSpec", "StepType": "Max"}),
    "reactions": FULL["reactions"].changed({"CaseType": "LinRespSpec"}),
}


def only_joints(sheets, corners):
    return sheets | {"joints": sheets["joints"].where(lambda row: (row["Joint"] - 1) % 10 in corners)}


def test_drifts_are_those_of_the_column_lines():
    found = response(sound(FULL), "EYP", "Y")
    assert (found.drift_max, found.drift_avg) == (approx(TWISTED), approx(DRIFTS))
    assert (found.displacement[2], found.joints) == (approx(0.0288), ("12–2", "22–12", "32–22"))
    assert not (found.gaps or found.differenced or found.partial)


def test_a_leaning_column_is_followed_along_its_frames():
    sheets = FULL | {"coordinates": FULL["coordinates"].changed({"Y": 6.8}, Joint=joint(3, 2))}
    sheets["joints"] = sheets["joints"].changed({"U1": 0.04}, Joint=joint(3, 2), OutputCase="EX")
    found = response(sound(sheets), "EX")
    assert (found.drift_max[2], found.joints[2]) == (approx(0.04 - 0.018), "33–23")


def test_a_joint_with_none_beneath_it_is_no_column_line():
    sheets = FULL | {"coordinates": FULL["coordinates"].plus(("tip", "GLOBAL", "Cartesian", 5, 8, 7))}
    sheets["joints"] = sheets["joints"].plus(("tip", "EX", "LinStatic", "", "", 0.5, 0))
    found = response(sound(sheets), "EX")
    assert (found.drift_max, found.partial) == (approx(DRIFTS), frozenset())


def test_two_opposite_corners_suffice_and_one_edge_does_not():
    assert response(sound(only_joints(FULL, (0, 2))), "EXP").partial == frozenset()
    one_edge = sound(
        only_joints({name: one for name, one in FULL.items() if name not in ("frames", "constraints")}, (0, 1))
    )
    assert (response(one_edge, "EXP").partial, response(one_edge, "EYP", "Y").partial) == ({1, 2, 3}, frozenset())


def test_supports_need_not_be_exported():
    model = sound(FULL | {"joints": FULL["joints"].where(lambda row: row["Joint"] > 10)})
    assert (response(model, "EX").drift_max, warnings(model)) == (approx(DRIFTS), [])


@pytest.mark.parametrize("damage", ["blank", "lost"])
def test_a_value_that_is_not_there_is_never_zero(damage):
    cells = {"Joint": joint(3, 2), "OutputCase": "EXP"}
    joints = FULL["joints"].changed({"U1": ""}, **cells) if damage == "blank" else FULL["joints"].without(**cells)
    found = response(sound(FULL | {"joints": joints}), "EXP")
    assert (list(found.gaps), found.drift_max[2], found.displacement[2]) == ([3], approx(0.0072), None)


def test_mesh_joints_without_coordinates_are_passed_over():
    model = sound(FULL | {"joints": FULL["joints"].plus(("~7", "EX", "LinStatic", "", "", 9, 9))})
    assert (response(model, "EX").drift_max, warnings(model)) == (approx(DRIFTS), [])


def turned(sheets, degrees):
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    joints = sheets["joints"].changed(
        lambda row: {"U1": row["U1"] * cosine + row["U2"] * sine, "U2": row["U2"] * cosine - row["U1"] * sine},
        Joint=joint(2, 2),
    )
    axes = sheet(
        "Joint Local Axes Assignments 1 - Typical", "Joint AngleA AngleB AngleC", [(joint(2, 2), degrees, 0, 0)]
    )
    return sheets | {"joints": joints, "axes": axes}


def test_local_axes_are_turned_back_or_refused():
    sheets = turned(FULL, 30)
    found = response(sound(sheets), "EXP")
    assert (found.drift_max, found.drift_avg) == (approx(TWISTED), approx(DRIFTS))
    assert refusal(sheets | {"axes": sheets["axes"].changed({"AngleB": 10})}) == "tilted_axes"


def test_peaks_are_turned_by_right_angles_only():
    assert response(sound(turned(PEAKS, 90)), "EXP").drift_max == approx(TWISTED)
    model = sound(turned(PEAKS, 30))
    assert (list(response(model, "EXP").gaps), warnings(model)) == ([2, 3], ["turned_peaks"])


def generalised(corners):
    terms = [(f"d{k}{n}", joint(k, n), 1, 0) for k in (1, 2, 3) for n in corners]
    terms += [(f"d{k}{n}", joint(k - 1, n), -1, 0) for k in (2, 3) for n in corners]
    terms += [("roof", joint(3, 0), 1, 0), ("twist", joint(2, 0), 1, 0), ("twist", joint(2, 3), -1, 0)]
    values = [(f"d{k}{n}", "EX", "LinRespSpec", 0.011 + n / 1000) for k in (1, 2, 3) for n in corners]
    values += [("roof", "EX", "LinRespSpec", 0.5), ("twist", "EX", "LinRespSpec", 0.5)]
    return PEAKS | {
        "terms": sheet(
            "Generalized Displacement Definitions 1 - Translational", "GenDispl Joint U1SF U2SF", terms[::-1]
        ),
        "values": sheet("Joint Displacements - Generalized", "GenDispl OutputCase CaseType Translation:m", values),
    }


def test_generalized_drifts_beat_differences_of_peaks():
    model = sound(generalised((0, 2)))
    found = response(model, "EX")
    assert (found.drift_max, found.drift_avg) == (approx([0.013] * 3), approx([0.012] * 3))
    assert (found.differenced, response(model, "EXP").differenced) == (frozenset(), {1, 2, 3})


def test_generalized_drifts_of_one_edge_only_raise_the_lower_bound():
    found = response(sound(generalised((0,))), "EX")
    assert (found.drift_max, found.drift_avg) == (approx([0.011] * 3), approx(DRIFTS))
    assert (found.differenced, found.partial) == ({1, 2, 3}, frozenset())
    assert response(sound(without(generalised((0,)), "joints")), "EX").partial == {1, 2, 3}


def without(sheets, *names):
    return {name: one for name, one in sheets.items() if name not in names}


def test_generalized_drifts_do_not_hide_a_column_that_a_flexible_roof_lets_drift_more():
    flexible = without(generalised((0, 2)), "constraints")
    assert response(sound(flexible), "EX").differenced == frozenset()
    flexible["joints"] = flexible["joints"].changed({"U1": 0.04}, Joint=joint(3, 1), OutputCase="EX")
    found = response(sound(flexible), "EX")
    assert (found.governing_column(3, 3.0).drift, found.differenced) == (approx(0.04 - 0.018), {3})


def test_generalized_drifts_alone_stand_for_other_columns_only_on_a_diaphragm():
    alone = without(generalised((0, 2)), "joints")
    assert response(sound(alone), "EX").unchecked == {}
    assert set(response(sound(without(alone, "constraints")), "EX").unchecked[3]) == {"32–22", "34–24"}
    assert response(sound(without(generalised(range(4)), "joints", "constraints")), "EX").unchecked == {}


def test_story_shears_are_the_loads_above_them():
    assert response(sound(FULL), "EX").shear == approx(SHEARS)


def test_the_diaphragms_loads_give_the_story_torques():
    rows = [("EX", f"D{k}", Z[k], FORCES[k - 1], 0, 0.3 * FORCES[k - 1], 5, 3) for k in (1, 2, 3)]
    headers = "LoadPat Diaphragm DiaphragmZ:m FX:KN FY:KN MZ:KN-m X:m Y:m"
    loads = sheet("Auto Seismic Loads To Horizontal Diaphragms", headers, rows)
    assert response(sound(FULL | {"loads": loads}), "EX").torque == approx([(0.3 - 3) * shear for shear in SHEARS])


def test_the_same_load_in_the_joint_and_the_diaphragm_table_counts_once():
    rows = [("EX", 900 + 4 * k + n, Z[k], FORCES[k - 1] / 4, 0) for k in (1, 2, 3) for n in range(4)]
    at_joints = sheet("Auto Seismic Loads To Joints", "LoadPat JointElem Z:m FX:KN FY:KN", rows)
    assert response(sound(FULL | {"more": at_joints}), "EX").shear == approx(SHEARS)
    assert response(sound(FULL | {"loads": at_joints}), "EX").shear == approx(SHEARS)


def test_a_case_takes_its_patterns_with_their_factors():
    rows = [("P", joint(k, 0), "GLOBAL", FORCES[k - 1] / 4, 0) for k in (1, 2, 3)] * 2
    loads = sheet("Joint Loads - Force", "LoadPat Joint CoordSys F1:KN F2:KN", rows)
    cases = sheet("Case - Static 1 - Load Assignments", "Case LoadName LoadSF", [("EX", "P", -2)])
    model = sound(FULL | {"loads": loads, "cases": cases})
    assert (response(model, "EX").shear, response(model, "EXP").shear) == (approx(SHEARS), (None,) * 3)


def test_loads_that_miss_the_base_reaction_give_no_shears():
    model = sound(FULL | {"loads": FULL["loads"].without(LoadPat="EX", Diaphragm="D2")})
    assert (response(model, "EX").shear, warnings(model)) == ((None,) * 3, ["loads_unbalanced"])


def with_mode():
    shape = [(joint(k, n), "MODAL", "LinModal", "Mode", 1, k / 10, 0) for k in range(4) for n in range(4)]
    ratios = sheet("Modal Participating Mass Ratios", "OutputCase StepNum Period UX UY", [("MODAL", 1, 0.5, 0.86, 0)])
    return FULL | {"joints": FULL["joints"].plus(*shape), "ratios": ratios}


def test_mode_shapes_are_no_demands_but_are_kept_with_the_static_lines():
    model = sound(with_mode())
    assert model.cases["MODAL"].kind is Kind.MODAL
    assert all(one.case != "MODAL" for one in model.responses)
    assert model.modal.upper.shapes.generalised_mass == approx([100 * 0.01 + 100 * 0.04 + 80 * 0.09])
    assert model.modal.upper.shapes.mass["X"][model.modal.upper.shapes.free].sum() == approx(280)
    assert sorted(response(model, "EXP").line_drifts[model.modal.upper.shapes.line_level == 1]) == approx(
        [0.008] * 2 + [0.012] * 2
    )


def test_shapes_that_lack_a_joint_with_mass_or_a_mode_are_not_used():
    sheets = with_mode()
    for damaged in (only_joints(sheets, (0, 2)), sheets | {"ratios": sheets["ratios"].plus(("MODAL", 2, 0.2, 0.1, 0))}):
        model = sound(damaged)
        assert (model.modal.upper.shapes, warnings(model)) == (None, ["shapes_incomplete"])


@pytest.mark.parametrize(("title", "relative"), [("Absolute", False), ("Relative", True)])
def test_a_history_in_steps_is_reduced_to_each_floors_peak(title, relative):
    rows = [
        (joint(k, n), "TH", "LinModHist", "Time", time, value * (1 + k) + n, 0)
        for k in range(4)
        for n in range(len(CORNERS))
        for time, value in ((0, 0), (0.02, 10), (0.04, -100))
    ]
    headers = "Joint OutputCase CaseType StepType StepNum U1:cm/sec2 U2:cm/sec2"
    found = response(sound(FULL | {"history": sheet(f"Joint Accelerations - {title}", headers, rows)}), "TH")
    assert (found.acceleration, found.relative_acceleration) == (approx([2, 3, 4]), relative)


def test_a_load_in_a_joints_own_axes_is_turned_and_two_files_must_agree_on_it():
    sheets = turned(FULL, 90)
    loads = sheet("Joint Loads - Force", "LoadPat Joint CoordSys F1:KN F2:KN", [("EY", joint(2, 2), "Local", 190, 0)])
    assert response(sound(sheets | {"loads": loads, "again": loads}), "EY", "Y").shear == approx([190, 190, 0])
    assert refusal(sheets | {"loads": loads, "again": loads.changed({"F1": 100})}) == "rows_disagree"
