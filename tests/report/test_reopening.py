"""A report workbook as tomorrow's project file, and as one side of a comparison."""

import shutil

import openpyxl
import pytest

import postproc
from postproc.project.loading import find_project, load_project
from tests.support.libreoffice import needs_libreoffice, recalculated
from tests.support.projects import FIXTURES, found, project, story_table
from tests.support.sheets import png

pytestmark = pytest.mark.xdist_group("reopening")
DEMO = FIXTURES / "demo"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "rapor.xlsx"
    postproc.check(DEMO).write(path)
    return path


def stated(path):
    return load_project(path).model_dump(exclude_unset=True)


def test_a_report_gives_back_its_project(report):
    assert stated(report) == stated(DEMO / "project.toml")
    again = postproc.check([DEMO / "tablolar.xlsx", report]).to_dict()
    assert again["checks"] == postproc.check(DEMO).to_dict()["checks"]


def test_a_project_file_goes_before_a_report_and_a_folder_s_report_is_none(report):
    assert find_project([report, DEMO]) == DEMO / "project.toml"
    assert find_project(report.parent) is None


def test_a_report_that_serves_as_the_project_is_not_overwritten(report):
    with pytest.raises(postproc.InputError):
        postproc.check(DEMO / "tablolar.xlsx", report).write(report)


@needs_libreoffice
def test_edits_made_in_a_spreadsheet_program_are_kept(report, tmp_path):
    recalculated({"saved": report}, tmp_path, {"saved": {"in_R_x": 5, "given_site_dd3_s1": 0.11}})
    expected = stated(report)
    expected["building"]["R"], expected["site"]["dd3"]["s1"] = {"x": 5}, 0.11
    assert stated(tmp_path / "done/saved.xlsx") == expected
    assert not any(one["change"] for one in postproc.compare(report, tmp_path / "done/saved.xlsx").to_dict()["checks"])


def test_the_title_block_may_be_edited_and_a_wrong_edit_is_refused(report, tmp_path):
    def edited(name, value):
        book = openpyxl.load_workbook(report)
        sheet, address = next(book.defined_names[name].destinations)
        book[sheet][address.replace("$", "")] = value
        book.save(tmp_path / "edited.xlsx")
        return load_project(tmp_path / "edited.xlsx")

    assert edited("given_project_revision", 3).project.revision == "3"
    with pytest.raises(postproc.InputError, match=r"building\.importance"):
        edited("in_I", 15)


def test_the_logo_comes_along_without_its_folder(tmp_path):
    (tmp_path / "secret").mkdir()
    (tmp_path / "secret/logo.png").write_bytes(png())
    table = story_table(tmp_path / "s.csv")
    postproc.check(table, project(project={"logo": str(tmp_path / "secret/logo.png")})).write(tmp_path / "r.xlsx")
    shutil.rmtree(tmp_path / "secret")
    assert load_project(tmp_path / "r.xlsx").project.logo == "logo.png"
    assert b"xl/media/image1.png" in postproc.check(table, tmp_path / "r.xlsx").workbook()


def test_other_workbooks_are_refused_in_words(report, tmp_path):
    postproc.compare(report, report).write(tmp_path / "comparison.xlsx")
    with pytest.raises(postproc.InputError, match="does not carry its project"):
        load_project(tmp_path / "comparison.xlsx")
    for other in (tmp_path / "comparison.xlsx", DEMO / "tablolar.xlsx"):
        with pytest.raises(postproc.InputError, match="not the result of a postproc check"):
            postproc.compare(report, other)


def test_two_workbooks_compare_story_by_story_though_a_basement_was_added(tmp_path):
    table, names = tmp_path / "s.csv", ["B", "K1", "K2", "K3"]
    postproc.check(story_table(table, drift_max=[0.002, 0.003, 0.004]), project()).write(tmp_path / "a.xlsx")
    story_table(table, 4, story=names, drift_max=[0.0001, 0.002, 0.003, 0.005], weight=[1600, 1600, 1600, 1700])
    postproc.check(table, project(building={"basements": 1})).write(tmp_path / "b.xlsx")
    data = postproc.compare(tmp_path / "a.xlsx", tmp_path / "b.xlsx").to_dict()
    assert [row["change"] for row in found(data, "drift")["rows"]] == [pytest.approx(0.25), 0, 0, None]
    assert [story["changed"] for story in data["stories"]] == [True, False, False, True]
    assert data["inputs"] == [{"name": "s.csv", "change": "replaced"}]
