from dataclasses import replace

import pytest
from pytest import approx

from postproc.core.resources import bundled
from postproc.importers.inputs import read_inputs
from postproc.importers.layouts import LAYOUTS
from postproc.model import Kind
from tests.support.exports import (
    DRIFTS,
    MASSES,
    SHEARS,
    etabs,
    pick,
    refusal,
    response,
    sap2000,
    sheet,
    sound,
    story_table,
)

TABLE = story_table()
WEIGHTS = TABLE.where(lambda row: row["case"] == "EX").dropping(
    "direction", "case", "kind", "drift_max", "drift_avg", "shear"
)


def edges(*rows, headers="u_max:mm u_min:mm"):
    return sheet(
        "Story Table", f"story height:m direction {headers}", [(n, 3, "X", *row) for n, row in enumerate(rows, 1)]
    )


def test_a_row_for_each_story_direction_and_case():
    model = sound([TABLE])
    found = response(model, "EYP", "Y")
    assert (model.program, found.kind, found.declared) == ("story-table", Kind.STATIC, True)
    assert ([story.mass for story in model.stories], found.drift_avg, found.shear) == (approx(MASSES), DRIFTS, SHEARS)


def test_edge_displacements_are_differenced_as_two_signed_lines():
    found = response(sound([edges((6, -2), (10, 3))], building={"method": "equivalent"}), "")
    assert (found.drift_max, found.drift_avg) == (approx([0.006, 0.005]), approx([0.002, 0.0045]))
    assert (found.kind, found.differenced, found.displacement) == (Kind.UNKNOWN, frozenset(), approx([0.006, 0.01]))


def test_differences_are_lower_bounds_in_a_modal_design_or_of_one_edge():
    assert response(sound([edges((6, 2), (10, 3))], building={"method": "modal"}), "").differenced == {1, 2}
    found = response(sound([edges((6,), (10,), headers="u_max:mm")], building={"method": "equivalent"}), "")
    assert (found.differenced, found.partial, found.drift_avg) == ({1, 2}, {1, 2}, (None, None))


def test_typed_drifts_stand_beside_displacements():
    table = edges((6, 2, 7, 5), (10, 3, "", ""), headers="u_max:mm u_min:mm drift_max:mm drift_avg:mm")
    found = response(sound([table], building={"method": "modal"}), "")
    assert (found.drift_max, found.differenced) == (approx([0.007, 0.004]), {2})


@pytest.mark.parametrize(
    "names",
    [("Zemin", "1. Kat", "Çatı"), ("Kat 1", "KAT 2", "Kat 3"), ("-3.00", "+0.00", "+3.00")],
)
def test_names_can_tell_the_order(names):
    table = sheet("Story Table", "story height:m", [(names[n], 3) for n in (1, 2, 0)])
    assert tuple(story.name for story in sound([table]).stories) == names


@pytest.mark.parametrize(
    ("names", "code"),
    [(("B1", "B2"), "typed_order"), (("Giriş", "Teras"), "typed_order"), (("Kat 1", "Kat 3"), "level_lost")],
)
def test_names_that_cannot_tell_it_are_refused(names, code):
    assert refusal([sheet("Story Table", "story height:m", [(name, 3) for name in names])]) == code


def test_elevations_tell_the_order_and_must_fit_the_heights():
    table = sheet(
        "Story Table", "story height:m elevation:m", [("b", 3, 7), ("a", 3, 10), ("c", 4, 4), ("Temel", 0, 0)]
    )
    assert [story.name for story in sound([table]).stories] == ["c", "b", "a"]
    assert refusal([table.without(story="b")]) == "elevations_differ"


@pytest.mark.parametrize(
    ("changes", "cells", "code"),
    [
        ({"height": ""}, {"level": 2}, "blank_cell"),
        ({"weight": "#N/A"}, {"level": 2}, "blank_cell"),
        ({"weight": "#N/A"}, {}, "blank_cell"),
        ({"height": 3.5}, {"level": 2, "case": "EY"}, "rows_disagree"),
        ({"level": 1}, {"level": 2}, "level_shared"),
        ({"story": "another spelling"}, {"level": 2, "case": "EY"}, "level_shared"),
        ({"level": 4}, {"level": 2}, "level_lost"),
        ({"direction": ""}, {"level": 2, "case": "EY"}, "row_direction"),
        ({"kind": "pushover"}, {"case": "EY"}, "row_kind"),
        ({"kind": "spectrum"}, {"level": 2, "case": "EY"}, "case_types_differ"),
        ({"drift_avg": 0.5}, {"level": 2}, "average_above_largest"),
    ],
)
def test_slips_are_refused(changes, cells, code):
    assert refusal([TABLE.changed(changes, **cells)]) == code


def test_a_lost_row_or_a_case_left_blank_is_a_gap():
    assert list(response(sound([TABLE.without(level=2, case="EXP")]), "EXP").gaps) == [2]
    blank = TABLE.changed({"drift_max": "", "drift_avg": "", "shear": ""}, case="EXP")
    assert list(response(sound([blank]), "EXP").gaps) == [1, 2, 3]


def test_accelerations_are_final_magnitudes():
    model = sound([edges((0.1, -2), (0.2, ""), headers="a_modal:g a_history:m/s2")])
    assert model.accelerations == {("X", "modal"): approx((0.981, 1.962)), ("X", "history"): (2, None)}
    assert model.responses == ()


@pytest.mark.parametrize(
    "export",
    [pick(etabs(), "stories", "drifts"), pick(etabs(), "averages"), pick(sap2000(), "coordinates", "joints")],
)
def test_a_story_table_supplies_what_an_export_lacks(export):
    model = sound(export | {"typed": WEIGHTS})
    assert [story.mass for story in model.stories] == approx(MASSES)
    assert (response(model, "EX").drift_max, response(model, "EX").declared) == (approx(DRIFTS), False)


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        (WEIGHTS.changed({"weight": 500}, level=2), "rows_disagree"),
        (WEIGHTS.changed({"height": 5}, level=2), "rows_disagree"),
        (replace(WEIGHTS, rows=WEIGHTS.rows[:2]), "story_counts_differ"),
        (TABLE, "case_in_both"),
    ],
)
def test_a_story_table_must_fit_the_export(typed, code):
    assert refusal(etabs() | {"typed": typed}) == code


@pytest.mark.parametrize("name", ["tr.csv", "en.csv", "tr.xlsx", "en.xlsx"])
def test_the_blank_templates_hold_the_columns(name):
    (table,) = read_inputs([bundled(f"templates/story-table.{name}")]).tables
    (layout,) = (one for one in LAYOUTS if one.kind == "story_table")
    assert set(table.columns) == set(layout.names.values()) - {"mass", "elevation"}
    assert (len(table), table.units["drift_max"]) == (0, "mm")
