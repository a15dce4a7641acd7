"""From one revision to the next: replacing files, ticking cases, and recent projects."""

import math
import re
from html import unescape

import pytest
from werkzeug.datastructures import MultiDict

import postproc
from postproc.project.entries import as_text, nest
from postproc.project.filling import Filling
from postproc.ui.cases import case_list
from postproc.ui.form import typed
from scripts.shear_building import regular, tables, write_export
from tests.support.projects import FIXTURES, story_table
from tests.support.sheets import png
from tests.support.visit import Visit

FRAME = FIXTURES / "computed" / "etabs-frame8"
FILES = {name: (FRAME / name).read_bytes() for name in ("export.xlsx", "project.toml")}


@pytest.fixture
def visit(tmp_path):
    return Visit(tmp_path)


def run(visit, go="result", **changes):
    entries = {key: as_text(value) for key, value in visit.space.form.filling.entries.items()}
    return visit.post("project", entries | changes | {"go": go})


def names(visit):
    return [path.name for path in visit.space.files("inputs")]


def test_a_revision_under_another_name_is_offered_and_a_supplement_is_not(visit, tmp_path):
    visit.drop(FILES)
    run(visit)
    revised = write_export(tmp_path / "r.xlsx", tables(regular(8, 0.9))).read_bytes()
    assert "rev2.xlsx holds the same kind" in visit.drop({"rev2.xlsx": revised}, "add/inputs")
    assert visit.download("workbook").status_code == 404
    visit.post("settle", {"do": "replace", "replace": "rev2.xlsx"})
    assert names(visit) == ["project.toml", "rev2.xlsx"]
    supplement = story_table(tmp_path / "s.csv").read_bytes()
    assert 'id="rivals"' not in visit.drop({"s.csv": supplement}, "add/inputs")


def test_removing_the_newer_file_withdraws_the_question(visit):
    visit.drop(FILES)
    visit.drop({"export.xlsx": FILES["export.xlsx"][:900]}, "add/inputs")
    assert 'id="next"' in visit.post("remove/inputs", {"name": "export (2).xlsx"})


def test_a_replaced_project_file_refills_the_form(visit):
    visit.drop(FILES)
    run(visit, **{"building.importance": "1,2"})
    visit.drop({"project.toml": FILES["project.toml"].replace(b'"ZD"', b'"ZC"')}, "add/inputs")
    page = visit.post("settle", {"do": "replace", "replace": "project (2).toml"})
    assert (visit.space.form.text("site.soil"), visit.space.form.text("building.importance")) == ("ZC", "1")
    assert 'id="revision"' in page


def test_looking_at_the_form_keeps_the_result_and_a_change_withdraws_it(visit):
    visit.drop(FILES)
    run(visit)
    run(visit, "project", **{"building.importance": "1,0"})
    assert visit.download("json").status_code == 200
    run(visit, "project", **{"building.importance": "1,2"})
    assert visit.download("json").status_code == 404


def test_completing_a_half_empty_form_is_no_revision_and_the_verdict_names_its_reasons(visit):
    def reasons(page):
        return re.search(r'id="reasons"><strong>(.*?)</strong>', page)[1]

    visit.drop(FILES)
    assert reasons(run(visit, **{"building.infill": ""})) == "Effective story drift (X, Y)"
    page = run(visit, **{"building.infill": "attached"})
    assert 'id="revision"' not in page and 'id="reasons"' not in page
    page = run(visit, **{"building.R.y": "9"})
    assert 'id="revision"' in page and "Structural system" in reasons(page) and "(X" not in reasons(page)


def test_two_results_of_one_name_are_told_apart_as_a_and_b(visit):
    result = {"result.json": (FIXTURES / "format1/result.json").read_bytes()}
    visit.drop(result, "/compare/first")
    visit.drop(result, "add/second")
    page = visit.client.get(f"/w/{visit.space.key}/result").text
    assert re.findall(r"\w+/result\.json", page) == ["A/result.json", "B/result.json"]


def test_a_blocks_cases_show_its_own_shear_without_base_reactions():
    cases = case_list(postproc.inspect(FIXTURES / "shapes/two-towers").model)
    # Story Forces has 2658.57 kN in the tower's first story, and both towers' 3647.27 kN in the shared basement.
    assert (cases.block, next(row.base_shear for row in cases.rows if row.name == "EX")) == ("T1", 2658.57)


def test_one_blocking_message_is_shown_in_the_forms_words(visit):
    visit.drop(FILES)
    page = run(visit, **{"site.dd2.ss": "9", "site.dd3.ss": "x"})
    (alert,) = re.findall(r'<div class="problem" role="alert" tabindex="-1">(.*?)</div>', page, re.DOTALL)
    assert "DD-2 S<sub>S</sub>" in alert and "DD-3" not in alert and page.count('aria-invalid="true"') == 2
    page = unescape(run(visit, **{"site.dd2.ss": "", "site.dd2.s1": "", "site.dd3.ss": "0.3", "building.infill": ""}))
    assert "on the form" in page and not re.search(r"\bdd2\b|building\.|project file:", page)


def test_a_reports_logo_comes_back_with_it(visit):
    visit.drop(FILES | {"logo.png": png()})
    run(visit)
    visit.drop({"export.xlsx": FILES["export.xlsx"], "rapor.xlsx": visit.download("workbook").data})
    assert 'id="revision"' not in run(visit)
    assert b"xl/media/image1.png" in visit.download("workbook").data


def test_nothing_is_kept_until_the_user_asks_and_only_their_browser_sees_it(visit, tmp_path):
    visit.drop(FILES)
    run(visit, **{"project.name": "Lale <Apt>", "building.importance": "1,2"})
    assert not visit.desk.recent_root.exists()
    visit.post("/recent/on", {"space": visit.space.key})
    key, before = visit.space.recent_key, visit.download("json").get_data()

    tomorrow = Visit(tmp_path)
    assert "Lale" not in tomorrow.client.get("/").text
    assert tomorrow.client.post(f"/recent/{key}/open", headers={"Origin": "http://localhost"}).status_code == 404
    tomorrow.client.set_cookie("postproc_recent", visit.client.get_cookie("postproc_recent").value)
    assert "Lale &lt;Apt&gt;" in tomorrow.client.get("/").text
    tomorrow.post(f"/recent/{key}/open", {})
    run(tomorrow)
    assert tomorrow.download("json").get_data().partition(b'"inputs"')[0] == before.partition(b'"inputs"')[0]
    assert len(tomorrow.space.recent.entries()) == 1
    tomorrow.post("/recent/off", {})
    assert list(visit.desk.recent_root.iterdir()) == []


def test_a_cases_row_has_its_direction_shear_and_period(tmp_path):
    building = regular(1, 0.5)
    rows = case_list(postproc.inspect(write_export(tmp_path / "e.xlsx", tables(building))).model).rows
    row = next(row for row in rows if row.name == "EX")
    # One story is one spring and one mass.
    period = 2 * math.pi * math.sqrt(building.masses[0] / building.stiffness[0])
    assert (row.role, row.directions, row.period) == ("static", ("X",), pytest.approx(period, rel=0.01))
    assert row.base_shear > 0


def test_a_stale_name_can_be_unticked_and_recognised_ticks_are_not_frozen():
    cases = case_list(postproc.inspect(FRAME / "export.xlsx").model)
    assert [row.name for row in cases.shown({"cases.x.static": "ex; OLD"}) if not row.held] == ["OLD"]
    assert cases.unfrozen({"code": "TBEC-2018", **cases.recognised}) == {"code": "TBEC-2018"}
    fewer = {**cases.recognised, "cases.x.static": ["EX"]}
    assert cases.unfrozen(fewer) == fewer


def test_a_ticked_name_may_hold_a_separator():
    posted = MultiDict([("tick.cases.x.static", "EX;1"), ("tick.cases.y.static", "0,3EY")])
    assert nest(typed(posted, Filling()).entries)["cases"] == {"x": {"static": ["EX;1"]}, "y": {"static": ["0,3EY"]}}


def test_the_result_draws_each_block_and_the_walls(visit):
    def result_of(case):
        visit.drop({path.name: path.read_bytes() for path in (FIXTURES / "shapes" / case).iterdir()})
        return run(visit)

    page = result_of("two-towers")
    assert (page.count('<table class="checks">'), page.count('<svg class="elevation"')) == (2, 2)
    assert result_of("coupled-walls").count('class="wall edge"') == 2 + 4
