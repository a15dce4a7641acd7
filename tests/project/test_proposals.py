from postproc.model import HazardReport, SeismicDefinition
from postproc.project.proposals import from_definitions, from_hazard_reports


def defined(name, direction=None, soil="ZD", **changes):
    values = {"ss": 0.877, "s1": 0.243, "R": 8.0, "D": 3.0, "I": 1.5} | changes
    return SeismicDefinition(name, direction is None, direction, soil, values)


def report(level, ss, s1, soil="ZC"):
    return HazardReport(f"DD{level}.pdf", level, soil, ss, s1, None, None, None)


def test_definitions_that_agree_are_proposed():
    filling = from_definitions([defined("EX", "X"), defined("EY", "Y")])
    assert filling.entries == {
        "site.soil": "ZD",
        "site.dd2.ss": 0.877,
        "site.dd2.s1": 0.243,
        "building.importance": 1.5,
        **dict.fromkeys(("building.R.x", "building.R.y"), 8),
        **dict.fromkeys(("building.D.x", "building.D.y"), 3),
    }
    assert "EX, EY" in filling.notes["building.R"].text("en")


def test_nothing_is_proposed_where_x_and_y_disagree():
    filling = from_definitions([defined("EX", "X"), defined("EY", "Y", ss=2.29, R=6.0)])
    assert set(filling.entries) == {"building.importance", "building.D.x", "building.D.y"}
    assert "EX: 0.877; EY: 2.29" in filling.notes["site.dd2.ss"].text("en")
    assert "EX: 8; EY: 6" in filling.notes["building.R"].text("tr")


def test_an_elastic_spectrum_gives_the_site_only():
    elastic = defined("Elastik", R=1.0, D=1.0, I=1.0)
    filling = from_definitions([elastic])
    assert set(filling.entries) == {"site.soil", "site.dd2.ss", "site.dd2.s1"}
    assert filling.notes["building.R"].code == "elastic"
    assert from_definitions([elastic, defined("EX", "X")]).entries["building.importance"] == 1.5


def test_a_value_that_the_schema_would_refuse_is_not_proposed():
    assert "building.importance" not in from_definitions([defined("EX", "X", I=0.0)]).entries


def test_hazard_reports_give_their_own_level_and_outrank_the_model():
    reports = from_hazard_reports([report(1, 1.6, 0.45), report(3, 0.4, 0.1)])
    entries = reports.over(from_definitions([defined("EX", "X")])).entries
    site = {key: value for key, value in entries.items() if key.startswith("site.")}
    assert site == {"site.soil": "ZC", "site.dd3.ss": 0.4, "site.dd3.s1": 0.1}
    assert entries["building.R.x"] == 8


def test_hazard_reports_that_disagree_on_the_soil_leave_it_blank():
    filling = from_hazard_reports([report(2, 0.9, 0.25), report(3, 0.4, 0.1, "ZD")])
    assert "site.soil" not in filling.entries
    assert filling.notes["site.soil"].code == "disagree"
