from dataclasses import replace

import pytest
from pytest import approx

from postproc.core.tracing import Origin, origin_of
from postproc.model import Kind
from tests.support.exports import (
    DRIFTS,
    HEIGHTS,
    NAMES,
    SHEARS,
    etabs,
    model_of,
    pick,
    refusal,
    response,
    sheet,
    sound,
    warnings,
)

TWISTED = [0.012, 0.0096, 0.0072]
STORIES = etabs()["stories"]


def per_story(*cells):
    return [(name, *cells) for name in NAMES[1:]]


@pytest.mark.parametrize("tables", [("averages",), ("drifts", "averages"), ("joints",), ("drifts", "joints")])
def test_every_source_gives_the_same_drifts(tables):
    found = response(sound(pick(etabs(), "stories", *tables)), "EXP")
    assert (found.drift_max, found.drift_avg) == (approx(TWISTED), approx(DRIFTS))
    assert not (found.gaps or found.differenced or found.partial)


def test_the_diaphragm_table_holds_ratios_under_the_same_headers():
    drifts = sheet(
        "Diaphragm Max Over Avg Drifts",
        "Story OutputCase Item MaxDrift AvgDrift",
        per_story("EX", "Diaph D1 X", 0.002, 0.001),
    )
    found = response(sound([STORIES, drifts]), "EX")
    assert (found.drift_max, found.drift_avg) == (approx([0.008, 0.006, 0.006]), approx([0.004, 0.003, 0.003]))


def on_diaphragms(levels):
    rows = [(NAMES[k], "EX", "Diaph D1 X", *[DRIFTS[k - 1] / HEIGHTS[k - 1]] * 2) for k in levels]
    return sheet("Diaphragm Max Over Avg Drifts", "Story OutputCase Item MaxDrift AvgDrift", rows)


@pytest.mark.parametrize(
    ("listed", "top", "governing"),
    [("diaphragms", 0.0246, 0.0066), ("averages", 0.0246, 0.006), ("averages", 0.027, 0.009)],
)
def test_a_joint_that_drifts_more_than_the_table_says_governs_the_drift_alone(listed, top, governing):
    sheets = etabs() | {"diaphragms": on_diaphragms((1, 2, 3))}
    sheets["joints"] = sheets["joints"].changed({"Ux": top}, Story="Story3", Label=2, OutputCase="EX")
    found = response(sound(pick(sheets, "stories", "joints", listed)), "EX")
    assert (found.governing_column(3, 3.0).drift, found.drift_max) == (approx(governing), approx(DRIFTS))


def test_the_joints_serve_a_story_that_has_no_diaphragm():
    found = response(sound([STORIES, on_diaphragms((1, 2)), etabs()["joints"]]), "EX")
    assert (found.drift_max, found.drift_avg, found.gaps) == (approx(DRIFTS), approx(DRIFTS), {})


def test_joints_without_base_rows_do_not_overrule_the_first_storys_table():
    sliding = etabs()["joints"].without(Story="Base").changed(lambda row: {"Ux": row["Ux"] + 0.005})
    assert response(sound([STORIES, etabs()["averages"], sliding]), "EX").columns == {}


def test_points_show_that_the_exported_joints_stop_short_of_the_floors_edge():
    places = [*enumerate(((0, 0), (10, 0), (10, 6), (0, 6)), 1), (5, (14, 0))]
    rows = [(10 * k + n, NAMES[k], n, *xy) for k in (1, 2, 3) for n, xy in places[: 4 + (k == 2)]]
    points = sheet("Point Object Connectivity", "UniqueName Story PointBay X:m Y:m", rows)
    model = sound([STORIES, etabs()["joints"], points])
    assert (response(model, "EYP", "Y").partial, response(model, "EXP").partial) == ({2}, frozenset())


def test_joints_that_weigh_more_than_the_diaphragms_give_the_storys_mass():
    rows = [(name, "D1", mass, mass) for name, mass in zip(NAMES[1:], (85e3, 0, 90e3), strict=True)]
    diaphragms = sheet("Mass Summary by Diaphragm", "Story Diaphragm MassX:kg MassY:kg", rows)
    rows = [(name, label, 5e4, 5e4) for name in NAMES[1:] for label in (1, 2)][:-1]
    model = sound([STORIES, diaphragms, sheet("Assembled Joint Masses", "Story Label UX:kg UY:kg", rows)])
    assert [story.mass for story in model.stories] == approx([100, 100, 90])


def test_a_history_without_its_min_rows_draws_a_warning():
    rows = per_story("TH", "LinModHist", "Max", 2.0, 0.1)
    peaks = sheet("Story Accelerations", "Story OutputCase CaseType StepType UX:m/s2 UY:m/s2", rows)
    assert warnings(sound([STORIES, peaks])) == ["history_one_sided"]


def test_the_larger_of_two_sources_governs_and_is_traced():
    sheets = etabs()
    sheets["drifts"] = sheets["drifts"].changed({"Drift": 0.003}, Story="Story3", OutputCase="EX")
    largest = response(sound(sheets), "EX").drift_max[2]
    assert (largest, origin_of(largest)) == (approx(0.009), Origin("3.csv", None, 4))


def test_shears_are_the_bottom_ones_as_magnitudes():
    found = response(sound(etabs()), "EY", "Y")
    assert (found.shear, found.base_shear) == (approx(SHEARS), 190)
    sheets = etabs()
    sheets["forces"] = sheets["forces"].without(Story="Story2", Location="Bottom")
    assert response(sound(sheets), "EX").shear == (190, None, 80)


@pytest.mark.parametrize("title", ["drifts", "averages"])
def test_a_lost_row_is_a_gap_even_where_another_table_has_the_story(title):
    sheets = etabs()
    sheets[title] = sheets[title].without(Story="Story2", OutputCase="EX")
    model = sound(sheets)
    assert (list(response(model, "EX").gaps), response(model, "EXP").gaps) == ([2], {})


def test_a_blank_joint_is_a_gap_in_the_stories_above_and_beneath_it():
    joints = etabs()["joints"].changed({"Ux": "#N/A"}, Story="Story1", Label=3, OutputCase="EXP")
    gaps = response(sound([STORIES, joints]), "EXP").gaps
    assert gaps == dict.fromkeys((1, 2), Origin("1.csv", None, 45))


def test_joints_without_base_rows_stand_on_a_still_base():
    model = sound([STORIES, etabs()["joints"].without(Story="Base")])
    assert response(model, "EXP").drift_max == approx(TWISTED)
    assert warnings(model) == ["selected_joints", "base_assumed_still"]


def test_one_column_line_cannot_show_the_twist():
    assert response(sound([STORIES, etabs()["joints"].where(lambda row: row["Label"] == 1)]), "EXP").partial == {
        1,
        2,
        3,
    }


def test_joint_drifts_take_their_sign_from_the_displacements():
    # One edge moves 6 mm forwards on each story, the other 2 mm backwards.
    rows = [
        (name, label, "EX", "LinStatic", level * step, 0, abs(step) / height, 0)
        for level, (name, height) in enumerate(zip(NAMES[1:], HEIGHTS, strict=True), 1)
        for label, step in ((1, 0.006), (2, -0.002))
    ]
    drifts = sheet("Joint Drifts", "Story Label OutputCase CaseType DispX:m DispY:m DriftX DriftY", rows)
    found = response(sound([STORIES, drifts]), "EX")
    assert (found.drift_max, found.drift_avg) == (approx([0.006] * 3), approx([0.002] * 3))
    assert response(sound([STORIES, drifts.dropping("DispX", "DispY")]), "EX").drift_avg == (None,) * 3


def test_differences_of_spectrum_displacements_are_marked_and_yield_to_true_drifts():
    sheets = {
        title: one.changed({"CaseType": "LinRespSpec"}) for title, one in etabs().items() if "CaseType" in one.headers
    }
    assert response(sound([STORIES, sheets["joints"]]), "EX").differenced == {1, 2, 3}
    found = response(sound([STORIES, sheets["joints"], sheets["drifts"]]), "EX")
    assert (found.differenced, found.drift_avg) == (frozenset(), (None,) * 3)


def test_repeated_rows_may_differ_by_rounding_only():
    sheets = etabs()
    rounded = sheets["drifts"].changed(lambda row: {"Drift": round(row["Drift"], 6)})
    assert response(sound(sheets | {"again": rounded}), "EXP").drift_max == approx(TWISTED, rel=1e-3)
    problem = model_of(sheets | {"again": rounded.changed({"Drift": 0.001}, Story="Story3", OutputCase="EX")}).problems[
        0
    ]
    assert problem.code == "rows_disagree"
    assert "3.csv" in str(problem)
    assert "8.csv" in str(problem)


def stepped(*tags):
    rows = [(name, "C", *tag[:3], "X", tag[3]) for name in NAMES[1:] for tag in tags]
    return [STORIES, sheet("Story Drifts", "Story OutputCase CaseType StepType StepNumber Direction Drift", rows)]


@pytest.mark.parametrize(
    ("tags", "kind", "ratio"),
    [
        ([("LinStatic", "None", "None", 0.001)], Kind.STATIC, 0.001),
        ([("LinStatic", "", 0, 0.001)], Kind.STATIC, 0.001),
        ([("", "Single Step", "", 0.001)], Kind.STATIC, 0.001),
        ([("", "Max", "", 0.001)], Kind.SPECTRUM, 0.001),
        ([("Combination", "Max", "", 0.001), ("Combination", "Min", "", 0.003)], Kind.ENVELOPE, 0.003),
        ([("NonStatic", "Max", "", 0.002), ("NonStatic", "Min", "", 0.002)], Kind.STATIC, 0.002),
        ([("NonStatic", "Max", "", 0.002), ("NonStatic", "Min", "", 0.0)], Kind.ENVELOPE, 0.002),
    ],
)
def test_the_kind_follows_from_the_case_and_step_columns(tags, kind, ratio):
    found = response(sound(stepped(*tags)), "C")
    assert (found.kind, found.drift_max[0]) == (kind, approx(4 * ratio))


def test_an_envelope_that_lost_its_min_row_has_a_gap():
    stories, drifts = stepped(("Combination", "Max", "", 0.001), ("Combination", "Min", "", 0.003))
    assert list(response(sound([stories, drifts.without(Story="Story2", StepType="Min")]), "C").gaps) == [2]


def test_steps_stay_apart_and_none_may_be_lost():
    steps = [("LinStatic", "Step By Step", step, step / 1000) for step in (1, 2, 3)]
    assert [(one.step, one.drift_max[0]) for one in sound(stepped(*steps)).responses] == [
        ("1", approx(0.004)),
        ("2", approx(0.008)),
        ("3", approx(0.012)),
    ]
    assert refusal(stepped(steps[0], steps[2])) == "step_lost"
    assert sound(stepped(steps[0], steps[2]), cases={"x": {"static": ["other"]}}).responses


def test_the_joined_layout_tells_steps_bounds_and_modes_apart():
    names = ("FHEx 1", "FHEx 3", "Mode 1 Max", "Modal (Rizt) 2", "MRS mu=4 Max")
    rows = [(story, name, 7, "Max Drift X", 0.001) for story in NAMES[1:] for name in names]
    sheets = [STORIES, sheet("Story Drifts", "Story Load_Case/Combo Label Item Drift", rows)]
    model = sound(sheets)
    assert {one.case: (one.kind, model.cases[one.case].family) for one in model.responses} == {
        "FHEx 1": (Kind.STATIC, "FHEx"),
        "FHEx 3": (Kind.STATIC, "FHEx"),
        "Mode 1": (Kind.SPECTRUM, None),
        "MRS mu=4": (Kind.SPECTRUM, None),
    }
    assert refusal(sheets, cases={"x": {"static": ["FHEx"]}}) == "step_lost"


def test_version_9_marks_no_spectrum_case():
    rows = [
        (story, "Max Drift X", load, 1, 0.001, "") for story in NAMES[1:] for load in ("EX", "0SPECX", "C MAX", "C MIN")
    ]
    drifts = sheet("Story Drifts", "Story Item Load Point DriftX DriftY", rows)
    shears = sheet("Story Shears", "Story Load Loc VX:kN VY:kN", per_story("EX", "Bottom", -100, 0))
    model = sound([STORIES, drifts, shears])
    assert {name: case.kind for name, case in model.cases.items()} == {
        "EX": Kind.STATIC,
        "0SPECX": Kind.UNKNOWN,
        "C": Kind.ENVELOPE,
    }
    assert response(model, "EX").drift_max[0] == approx(0.004)


@pytest.mark.parametrize(("ground", "relative"), [(900, False), (0, True)])
def test_a_history_is_its_peak_and_is_relative_if_the_base_stands_still(ground, relative):
    rows = [
        (name, "TH", "LinModHist", bound, value if name != "Base" else ground, 0)
        for name in NAMES
        for bound, value in (("Max", 1500), ("Min", -2500))
    ]
    table = sheet("Story Accelerations", "Story OutputCase CaseType StepType UX:mm/sec² UY:mm/sec²", rows)
    found = response(sound([STORIES, table]), "TH")
    assert (found.acceleration, found.relative_acceleration) == (approx([2.5] * 3), relative)


def test_diaphragm_accelerations_have_max_and_min_side_by_side():
    rows = per_story("D1", "TH", "LinModHist", 1.0, 0, -2.0, 0) + per_story("D1", "RS", "LinRespSpec", 3.0, 0, "", "")
    headers = "Story Diaphragm OutputCase CaseType UXMax:m/s2 UYMax:m/s2 UXMin:m/s2 UYMin:m/s2"
    model = sound([STORIES, sheet("Diaphragm Accelerations", headers, rows)])
    assert (response(model, "TH").acceleration[0], response(model, "RS").acceleration[0]) == (2, 3)


def test_the_mass_centre_is_the_last_resort_for_a_displacement():
    headers = "Story Diaphragm OutputCase UX:mm UY:mm"
    centres = sheet("Diaphragm Center Of Mass Displacements", headers, per_story("D1", "EXP", -5, 0))
    found = response(sound([STORIES, centres]), "EXP")
    assert (found.displacement[0], found.centre_displacement) == (approx(0.005), True)
    found = response(sound([STORIES, centres, etabs()["joints"]]), "EXP")
    assert (found.displacement[0], found.centre_displacement) == (approx(0.012), False)


def test_joint_masses_and_modal_displacements_give_mode_shapes():
    sheets = pick(etabs(), "stories", "modes")
    sheets["modes"] = sheets["modes"].where(lambda row: row["Mode"] == 1)
    rows = [
        (name, label, "Modal", "LinModEigen", "Mode", 1, 0, 100 * k) for k, name in enumerate(NAMES) for label in (1, 2)
    ]
    sheets["joints"] = sheet(
        "Joint Displacements", "Story Label OutputCase CaseType StepType StepNumber Ux:mm Uy:mm", rows
    )
    rows = [(name, label, 5e4, 5e4) for name in NAMES for label in (1, 2)]
    sheets["weights"] = sheet("Assembled Joint Masses", "Story Label UX:kg UY:kg", rows)
    shapes = sound(sheets).modal.upper.shapes
    assert shapes.generalised_mass == approx([100 * (0.1**2 + 0.2**2 + 0.3**2)])
    assert (shapes.line_drift["Y"][0], list(shapes.line_level)) == (approx([0.1] * 6), [1, 1, 2, 2, 3, 3])
    unshaped = sound(sheets | {"weights": sheets["weights"].plus(("Story2", 77, 1e4, 1e4))})
    assert (unshaped.modal.upper.shapes, "shapes_incomplete" in warnings(unshaped)) == (None, True)


def test_a_table_of_millimetres_that_says_metres_is_flagged():
    sheets = etabs()
    sheets["averages"] = replace(sheets["averages"], units={"MaxDrift": "mm", "AvgDrift": "mm"})
    assert warnings(sound(sheets)) == ["drift_tables_differ"]


def test_a_table_cut_off_within_the_base_or_the_first_floor_hides_no_edge():
    joints = etabs()["joints"].where(lambda row: row["Story"] != "Base" or row["Label"] < 3)
    assert response(sound([STORIES, joints]), "EXP").drift_max == approx(TWISTED)
    joints = joints.without(Story="Base").where(lambda row: row["Story"] != "Story1" or row["Label"] < 3)
    assert response(sound([STORIES, joints]), "EXP").partial == {2}


def test_a_balcony_or_a_support_on_the_first_floor_is_no_lost_edge():
    balcony = ("Story2", 9, "EXP", "LinStatic", 0.018 * 1.25, 0)
    found = response(sound([STORIES, etabs()["joints"].plus(balcony)]), "EXP")
    assert (found.drift_max, found.partial) == (approx(TWISTED), frozenset())
    support = ("Story1", 8, "EXP", "LinStatic", 0, 0)
    found = response(sound([STORIES, etabs()["joints"].plus(support)]), "EXP")
    assert (found.drift_avg, found.partial) == (approx(DRIFTS), frozenset())
