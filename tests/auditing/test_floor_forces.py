"""Floor forces, with the ways in which offices share the load out over a lift room."""

from itertools import accumulate

import pytest

from tests.support.audits import audit, found, only_error, project, table

FLOORS = [("Story4", 2000, 13), ("Story3", 3000, 10), ("Story2", 3000, 7), ("Story1", 3000, 4)]
WITH_ROOM = [("Asansör", 400, 16), *FLOORS]
TOTAL = 11400 * (0.5 / 0.8) / 8  # VtE; the cap of 1.4 × 0.1 × 13^0.75 = 0.96 s is above the period


def force_table(floors, count, holder=0, total=TOTAL, slip=1.0):
    """`count` is N, and `holder` the row that takes ΔFN. `slip` is a factor on the second story's force."""
    top, whole = 0.0075 * count * total, sum(weight * height for _, weight, height in floors)
    forces = [(total - top) * weight * height / whole for _, weight, height in floors]
    forces[holder] += top
    forces[-2] *= slip
    columns = dict(zip(("Kat", "wi (kN)", "Hi (m)"), map(list, zip(*floors, strict=True)), strict=True))
    columns |= {"Fi (kN)": [round(one, 2) for one in forces], "Vi (kN)": [round(one, 2) for one in accumulate(forces)]}
    return table("Eşdeğer deprem yükü, X", columns)


@pytest.mark.parametrize(("count", "holder"), [(4, 0), (4, 1), (5, 0)])
def test_a_lift_room_with_a_row_of_its_own(tmp_path, count, holder):
    data = audit(tmp_path, force_table(WITH_ROOM, count, holder), project(appendages=1))
    assert [one["cause"] for one in data["findings"] if one["check"] == "equivalent_load"] == []


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"count": 0}, "top_force_omitted"), ({"total": 600}, "base_shear_wrong"), ({"slip": 0.8}, "unexplained")],
)
def test_mistakes_beside_a_lift_room(tmp_path, changes, cause):
    rows = force_table(WITH_ROOM, **{"count": 4} | changes)
    assert only_error(audit(tmp_path, rows, project(appendages=1)))["cause"] == cause


def test_a_lift_rooms_weight_in_the_roofs_row(tmp_path):
    weights = table(
        "Kat ağırlıkları", {"Kat": ["Asansör", "Story4", "Story3", "Story2", "Story1"], "h (m)": [3, 3, 3, 3, 4]}
    )
    rows = [*force_table([("Story4", 2400, 13), *FLOORS[1:]], 4), [], *weights]
    data = audit(tmp_path, rows, project(appendages=1))
    assert (found(data), found(data, "note")) == ([], [])


def test_one_wrong_force_is_named_alone(tmp_path):
    total = 11000 * (0.5 / 0.8) / 8
    finding = only_error(audit(tmp_path, [[f"VtE,x = {total:.1f} kN"], [], *force_table(FLOORS, 4, 0, total, 0.8)]))
    assert finding["stories"] == ["Story2"]
    assert finding["recomputed"] == pytest.approx(0.97 * total * 21000 / 89000, rel=0.001)
