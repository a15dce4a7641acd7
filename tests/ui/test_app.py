"""The page without a browser: its guards, and what it does with odd files and values."""

import io
from html import unescape
from pathlib import Path

import pytest
from werkzeug.datastructures import MultiDict

from postproc.project.filling import Filling
from postproc.ui.app import create_app
from postproc.ui.charts import Chart, profile_chart
from postproc.ui.desk import Desk
from postproc.ui.form import typed
from postproc.ui.uploads import safe_name
from tests.support.visit import Visit

FRAME = Path(__file__).parents[2] / "fixtures" / "computed" / "etabs-frame8"
EXPORT = (FRAME / "export.xlsx").read_bytes()


@pytest.fixture
def visit(tmp_path):
    return Visit(tmp_path)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test", "Origin": "http://other.test"},
        {"Host": "localhost.other.test", "Origin": "http://localhost.other.test"},
        {"Origin": "http://other.test"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(visit, headers):
    assert visit.client.get("/", headers=headers).status_code == 403
    assert visit.client.post("/quit", headers=headers).status_code == 403
    assert not visit.desk.closing.is_set()


def test_a_post_without_an_origin_is_refused(visit):
    assert visit.client.post("/demo").status_code == 403
    assert visit.desk.spaces == {}


def test_the_page_may_load_nothing_from_elsewhere_and_is_turkish_first(tmp_path):
    response = create_app(Desk(tmp_path)).test_client().get("/")
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert '<html lang="tr">' in response.text and "://" not in response.text


def test_too_large_an_upload_is_refused_in_words(visit):
    visit.client.application.config["MAX_CONTENT_LENGTH"] = 1000
    headers = {"Origin": "http://localhost", "Accept": "application/json"}
    response = visit.client.post("/check/inputs", data={"files": (io.BytesIO(EXPORT), "a.xlsx")}, headers=headers)
    assert response.status_code == 413 and "MB" in response.json["error"]


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ("Şişli A Blok (rev 2).xlsx", "Şişli A Blok (rev 2).xlsx"),
        ("../../up.xlsx", "up.xlsx"),
        ("C:\\Users\\a\\b.csv", "b.csv"),
        ("a:stream.csv. ", "a_stream.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("..", "_"),
        ("<b>\n.csv", "_b__.csv"),
        ("ş" * 300 + ".xlsx", "ş" * 50 + ".xlsx"),
    ],
)
def test_a_files_name_is_made_safe(given, stored):
    assert safe_name(given) == stored


def test_namesakes_are_kept_repeats_and_model_files_are_not(visit):
    page = visit.drop({"../a.xlsx": EXPORT, "model.EDB": b"x", "~$a.xlsx": b"x"})
    assert "left out: model.EDB" in page
    visit.drop({"a.xlsx": EXPORT}, "add/inputs")
    page = visit.drop({"a.xlsx": EXPORT[:500]}, "add/inputs")
    assert 'id="replace"' in page and 'id="next"' not in page
    page = visit.post("settle", {"do": "keep", "replace": "a (2).xlsx"})
    assert [path.name for path in visit.space.files("inputs")] == ["a (2).xlsx", "a.xlsx"]
    assert 'role="alert" tabindex="-1">a (2).xlsx' in page and 'id="next"' not in page
    assert 'id="next"' in visit.post("remove/inputs", {"name": "a (2).xlsx"})


def test_users_text_is_escaped_on_the_form_and_in_the_result(visit):
    words = '<i>"A" & B</i>'
    visit.drop({"export.xlsx": EXPORT})
    refused = visit.post("project", {"code": "TBEC-2018", "building.importance": words})
    result = visit.post("project", {"code": "TBEC-2018", "project.name": words})
    for page in (refused, result):
        assert "<i>" not in page and words in unescape(page)
    assert 'id="verdict"' in result


def test_a_result_is_withdrawn_when_files_or_values_change(visit):
    visit.drop({"export.xlsx": EXPORT})
    values = {"code": "TBEC-2018", "building.importance": "1,2"}
    for change in (lambda: visit.post("project", {"code": ""}), lambda: visit.drop({"b.txt": b"x"}, "add/inputs")):
        visit.post("project", values)
        assert visit.download("json").status_code == 200
        change()
        assert visit.download("workbook").status_code == visit.download("json").status_code == 404
    assert visit.space.form.text("building.importance") == "1,2"


def test_a_logo_comes_only_from_the_dropped_files(visit, tmp_path):
    (tmp_path / "outside.png").write_bytes(b"x")
    visit.drop({"export.xlsx": EXPORT})
    page = visit.post("project", {"code": "TBEC-2018", "project.logo": str(tmp_path / "outside.png")})
    assert "not among the dropped files" in page


def test_work_of_an_earlier_run_is_said_to_be_gone(visit):
    response = visit.client.get("/w/0123/result")
    assert response.status_code == 404 and "restarted" in response.text


def test_elements_are_numbered_as_their_faults_will_be():
    posted = MultiDict([("elements.2.name", ""), ("elements.7.name", "Depo"), ("elements.7.level", "3"), ("go", "x")])
    assert typed(posted, Filling()).entries == {"format": 1, "elements.1.name": "Depo", "elements.1.level": "3"}


def test_a_chart_is_to_scale_and_breaks_at_a_missing_story():
    stories = [{"level": level, "name": str(level)} for level in (1, 2, 3, 4)]
    rows = [{"level": level, "value": value} for level, value in ((4, 0.004), (3, None), (2, 0.008), (1, 0))]
    chart = profile_chart([{"direction": "X", "limit": 0.008, "rows": rows}], stories)
    (low, high), (top,) = chart.series[0].runs
    assert (low.x, high.x) == (Chart.LEFT, chart.limits[0][0])
    assert top.x == pytest.approx((low.x + high.x) / 2, abs=0.1) and top.y < high.y < low.y


def test_an_audit_that_lacked_values_names_the_blanks_of_its_form(visit):
    submission = FRAME.parents[1] / "submissions" / "katmer-2018.xlsx"
    visit.drop({"teslim.xlsx": submission.read_bytes()}, "/audit/submission")
    assert 'id="blanks"' not in visit.post("alone", {})
    assert 'id="blanks"' in visit.post("project", {"code": "TBEC-2018"})


def test_an_audits_form_offers_what_the_submission_states(visit):
    submission = FRAME.parents[1] / "submissions" / "katmer-2007.xlsx"
    visit.drop({"teslim.xlsx": submission.read_bytes()}, "/audit/submission")
    form = visit.space.form
    assert (form.text("code"), form.notes["building.R"].code) == ("TBEC-2007", "from_submission")
