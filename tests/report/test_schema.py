"""Excel refuses, or offers to repair, a file that LibreOffice opens without a word. The schema stands in for it."""

import shutil

import pytest
from openxml_audit import OpenXmlValidator

import postproc
from tests.support.drift_sheet import write_drift_sheet
from tests.support.projects import FIXTURES, ROOT, project, story_table
from tests.support.sheets import png

pytestmark = pytest.mark.xdist_group("schema")
KINDS = ["report", "odd-report", "walls", "comparison", "review", "form", "register"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    demo = postproc.check(FIXTURES / "demo")
    demo.write(folder / "report.xlsx")
    (folder / "logo.png").write_bytes(png())
    table = story_table(folder / "s.csv", story=["=1+1", "A&B <i>", "K!A1"], drift_max=0.0075001)
    odd = postproc.check(table, project(project={"name": 'A&B "C"\x02', "logo": str(folder / "logo.png")}))
    odd.write(folder / "odd-report.xlsx", language="en")
    postproc.check(FIXTURES / "shapes/coupled-walls").write(folder / "walls.xlsx")
    postproc.compare(odd, demo).write(folder / "comparison.xlsx")
    audit = postproc.audit(write_drift_sheet(folder / "Hesap.xlsx", (3.12, 7.71, 4.53), ["Sağlıyor"] * 3))
    audit.write(folder / "review.xlsx")
    audit.write_marked(folder / "marked.xlsx")
    postproc.init(FIXTURES / "demo").write(folder / "form.xlsx")
    shutil.copytree(FIXTURES / "papers/paper-katmer-2018", folder / "jobs/one")
    shutil.copy(postproc.batch(folder / "jobs", workers=1).path, folder / "register.xlsx")
    return folder


def faults(path):
    return [str(error) for error in OpenXmlValidator().validate(path).errors]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_workbook_is_valid(folder, kind):
    assert faults(folder / f"{kind}.xlsx") == []


def test_a_marked_copy_adds_no_fault_to_the_submissions_own(folder):
    assert set(faults(folder / "marked.xlsx")) <= set(faults(folder / "Hesap.xlsx"))


@pytest.mark.parametrize("path", sorted((ROOT / "templates").glob("*.xlsx")), ids=lambda path: path.name)
def test_the_blank_forms_are_valid(path):
    assert faults(path) == []
