"""An ETABS building whose column 2 stands on a footing 1.5 m above the base of a 4 m story."""

import pytest
from pytest import approx

from tests.support.exports import CASES, etabs, pick, sheet
from tests.support.frames import checked
from tests.support.projects import by_level, codes, found, project

POINTS = [
    (1, "Base", 1, 0, 0, 0),
    (2, "Story1", 1, 0, 0, 4),
    (3, "Story1", "2-1", 10, 0, 1.5),
    (4, "Story1", 2, 10, 0, 4),
]


def run(folder, *more, r=4, columns=((1, 2), (3, 4))):
    sheets = etabs()
    sheets["joints"] = sheets["joints"].plus(*(("Story1", "2-1", case, "LinStatic", 0, 0) for case in CASES))
    sheets = pick(sheets, "stories", "masses", "averages", *more)
    sheets["points"] = sheet("Point Object Connectivity", "UniqueName Story PointBay X:m Y:m Z:m", POINTS)
    sheets["columns"] = sheet(
        "Column Object Connectivity", "Story UniquePtI UniquePtJ", [("Story1", *one) for one in columns]
    )
    options = {"loads_confirmed": True, "eccentricity_confirmed": True}
    cases = {"x": {"static": ["EX"]}, "ignore": ["EXP"]}
    return checked(folder, sheets, project(building={"R": r}, options=options, cases=cases))


def test_the_short_column_drifts_over_its_own_height(tmp_path):
    assert by_level(found(run(tmp_path, "joints"), "drift"))[0] == approx(0.4 * 4 * 0.010 / 2.5)


def test_the_upper_piece_of_a_column_is_no_short_one(tmp_path):
    result = run(tmp_path, "joints", columns=((1, 2), (1, 3), (3, 4)))
    assert by_level(found(result, "drift"))[0] == approx(0.4 * 4 * 0.010 / 4)


@pytest.mark.parametrize(("r", "status"), [(4, "pass"), (6, "inconclusive")])
def test_without_its_joints_it_is_weighed_with_the_storys_drift(tmp_path, r, status):
    result = run(tmp_path, r=r)
    assert (found(result, "drift")["status"], "short_columns" in codes(result)) == (status, True)
