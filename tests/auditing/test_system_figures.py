"""B1, the joint, the walls' share, the stiffnesses and n, where a submission shows them."""

import pytest

from tests.auditing.test_sta4cad import audited
from tests.support.audits import DRIFTS, NAMES, audit, drift_table, found, only_error, project, results, table, times
from tests.support.reports import sta4cad_lines

# ΣAe = Aw + Ag + 0.15 Ak: 12, 12, 12 and 9 m² from the top down, so the lowest story has ηci = 0.75.
AREAS = {"Kat": NAMES, "ΣAw (m²)": 6, "ΣAg (m²)": 3, "ΣAk (m²)": [20, 20, 20, 0]}


@pytest.mark.parametrize(
    ("sums", "etas", "last", "errors"),
    [
        ([12, 12, 12, 9], ["-", 1, 1, 0.75], "Var", []),
        ([12, 12, 12, 9], ["-", 1, 1, 0.75], "Yok", ["verdict_contradicts_value"]),
        ([12, 12, 12, 9], ["-", 1, 1, 1.33], "Yok", ["ratio_inverted"]),
        ([29, 29, 29, 9], ["-", 1, 1, 0.31], "Var", ["infill_unreduced"]),
    ],
)
def test_weak_story(tmp_path, sums, etas, last, errors):
    columns = AREAS | {"ΣAe (m²)": sums, "ηci": etas, "B1": ["Yok", "Yok", "Yok", last]}
    data = audit(tmp_path, table("B1 zayıf kat, X yönü", columns))
    assert ([cause for _, cause in found(data)], data["not_understood"]) == (errors, [])
    assert (data["verdict"], "B1 weak story (X)" in data["summary"][1]) == ("incomplete", True)


@pytest.mark.parametrize(
    ("least", "stories"), [([60, 50, 40, 30], []), ([54, 44, 34, 30], []), (30, ["Story4", "Story3"])]
)
def test_the_joint(tmp_path, least, stories):
    columns = {"Kat": NAMES, "Kot (m)": [13, 10, 7, 4], "u (mm)": [8, 7, 5, 3], "Derz boşluğu (mm)": least}
    data = audit(tmp_path, table("Deprem derzi, X yönü", columns))
    assert [story for one in data["findings"] if one["severity"] == "error" for story in one["stories"]] == stories


@pytest.mark.parametrize(
    ("walls", "share", "errors"),
    [(6400, 0.64, []), (8200, 0.82, ["system_not_allowed"]), (8200, 0.64, ["unexplained"])],
)
def test_the_walls_share(tmp_path, walls, share, errors):
    # From 0.75 on, A15 takes A13's R of 6.
    rows = [["Yön", "ΣMDEV (kNm)", "Mo (kNm)", "ΣMDEV/Mo"], ["X", walls, 10000, share], [], []]
    values = [round(row[3] * 7 / 8, 6) for row in drift_table()[2:-1]]
    data = audit(tmp_path, [*rows, *drift_table(value=values)], project(system="A15"))
    assert (found(data), data["not_understood"]) == ([("overturning", cause) for cause in errors], [])
    assert all(one["changes_verdict"] for one in data["findings"] if one["severity"] == "error")


@pytest.mark.parametrize(("beam", "errors"), [(0.35, []), (0.7, [("stiffness", "stiffness_too_high")])])
def test_stiffness_modifiers(tmp_path, beam, errors):
    rows = [["Etkin kesit rijitliği çarpanları"], ["Eleman", "Eğilme", "Kesme"], ["Kolon", 0.7, 1], ["Kiriş", beam, 1]]
    data = audit(tmp_path, [*rows, [], [], *drift_table()])
    assert (found(data), data["not_understood"], data["verdict"] == "fail") == (errors, [], bool(errors))


def test_the_live_loads_share(tmp_path):
    data = audit(tmp_path, [["Hareketli yük katılım katsayısı n", 0.3], [], *drift_table()], project(n=0.6))
    assert (only_error(data)["cause"], only_error(data)["recomputed"]) == ("live_share_low", 0.6)


def test_sta4cads_weak_story_basement_and_walls(tmp_path):
    more = [
        "  ¡ Kat ¡ Aw ¡ Agx ¡ Agy ¡ Akx ¡ Aky ¡ ä Aex ¡ ä Aey ¡ ncix ¡ nciy ¡ AÇIKLAMA ¡",
        "  ¡ 2¡ 6.00¡ 3.00¡ 3.00¡ 20.00¡ 0.00¡ 12.00¡ 9.00¡ 1.00¡ 1.00¡ üst kat ò ¡",
        "  ¡ 1¡ 6.00¡ 3.00¡ 3.00¡ 0.00¡ 0.00¡ 9.00¡ 9.00¡ 0.75¡ 1.00¡ Düzenli ò ¡",
        "Tx tum=0.800s < 1.1 × Tx ust(0.700s) =0.770s ò",
        "X yönü  àm =820.00 / 1000.00 = 0.82",
    ]
    data = audited(tmp_path, [*sta4cad_lines(), *more], ("- A11", "- A14"))
    assert found(data) == [("basement", "verdict_contradicts_value"), ("weak_story", "verdict_contradicts_value")]
    assert ("overturning", "system_not_allowed") in found(data, "note")


def weak_story():
    return table("B1 zayıf kat, X yönü", AREAS | {"ΣAe (m²)": [12, 12, 12, 9], "ηci": ["-", 1, 1, 0.75]})


@pytest.mark.parametrize(("r", "errors"), [(8, [("system", "r_not_lowered")]), (7.5, []), (7, [])])
def test_a_weak_story_lowers_r(tmp_path, r, errors):
    # 1.25 × 0.75 × 8 = 7.5
    rows = [["Davranış katsayısı R", r], [], *drift_table(value=times(DRIFTS, r / 8)), [], *weak_story()]
    data = audit(tmp_path, rows)
    assert (found(data), data["verdict"] == "fail") == (errors, bool(errors))
    assert [one["recomputed"] for one in data["findings"] if one["check"] == "system"] == [7.5] * len(errors)


@pytest.mark.parametrize(("r", "errors"), [(5.6, []), (5, [("drift", "parameter_differs")])])
def test_r_may_be_lowered_by_a_fifth_for_the_walls_layout(tmp_path, r, errors):
    rows = [["Davranış katsayısı R", r], [], *drift_table(value=times(DRIFTS, r / 8))]
    assert found(audit(tmp_path, rows, project(system="A15"))) == errors


@pytest.mark.parametrize(
    ("walls", "claimed", "raised"), [(0, 6, []), (0, 8, [("error", 6)]), (3, 6, []), (3, 8, [("note", 6)])]
)
def test_the_areas_against_the_models(tmp_path, walls, claimed, raised):
    settings = project() | {"areas": {"columns": [6] * 4, "walls_x": [walls] * 4, "walls_y": [walls] * 4}}
    columns = {"Kat": NAMES, "ΣAw (m²)": [6, 6, 6, claimed], "ΣAg (m²)": walls}
    columns |= {"ηci": ["-", 1, 1, round((claimed + walls) / (6 + walls), 2)]}
    data = audit(tmp_path, table("B1 zayıf kat, X yönü", columns), settings, [results(tmp_path)])
    own = [one for one in data["findings"] if one["check"] == "weak_story"]
    assert [(one["severity"], one["recomputed"]) for one in own] == raised
