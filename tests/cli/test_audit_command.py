import json

import openpyxl
import pytest
from typer.testing import CliRunner

from postproc.assessment import CHECK_IDS
from postproc.auditing.understand.roles import ROLES
from postproc.auditing.verify.faults import NOTES, OMISSIONS
from postproc.cli.app import app
from postproc.core.messages import LANGUAGES, Message, catalogue
from tests.support.audits import DRIFTS, drift_table, results, times
from tests.support.sheets import save, xlsx

HEAD = [["R = 8; I = 1; κ = 1; λ = 0.4"], []]


def run(folder, rows, *arguments):
    submission = save(folder, xlsx([*HEAD, *rows]), "submission.xlsx")
    return CliRunner().invoke(app, ["audit", str(submission), *map(str, arguments)])


def texts(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]


@pytest.mark.parametrize(("language", "words"), [("tr", "R/I ile"), ("en", "multiplied by R/I")])
def test_the_review_the_marked_copy_and_the_json(tmp_path, language, words):
    review, marked, data = (tmp_path / name for name in ("review.xlsx", "marked.xlsx", "audit.json"))
    rows = drift_table(value=times(DRIFTS, 1 / 8))
    outcome = run(tmp_path, rows, "-o", review, "--marked", marked, "--json", data, "--lang", language)
    assert outcome.exit_code == 1
    assert Message("audit_conclusion.errors").text(language) in outcome.output
    finding = json.loads(data.read_text("utf-8"))["findings"][0]
    assert (finding["cause"], finding["cells"]) == ("amplification_omitted", ["Sayfa1!D5:D8"])
    assert words in finding["message"]
    conclusion, comments, *_ = openpyxl.load_workbook(review)
    assert Message("audit_conclusion.errors").text(language) in texts(conclusion)
    assert finding["message"] in texts(comments)
    copy, original = (openpyxl.load_workbook(path).active for path in (marked, tmp_path / "submission.xlsx"))
    assert [cell.coordinate for row in copy.iter_rows() for cell in row if cell.comment] == ["D5", "D6", "D7", "D8"]
    assert list(copy.values) == list(original.values)


@pytest.mark.parametrize("option", ["-o", "--marked"])
def test_the_submission_is_never_overwritten(tmp_path, option):
    outcome = run(tmp_path, drift_table(), option, tmp_path / "submission.xlsx", "--json", "-")
    assert outcome.exit_code == 2
    assert openpyxl.load_workbook(tmp_path / "submission.xlsx").active["A1"].value == HEAD[0][0]


def test_the_submissions_own_folder_may_be_the_input(tmp_path):
    results(tmp_path)
    for _ in range(2):  # the second run finds the first one's outputs there
        outcome = run(
            tmp_path, drift_table(), tmp_path, "--marked", tmp_path / "marked.xlsx", "--json", tmp_path / "audit.json"
        )
        data = json.loads((tmp_path / "audit.json").read_text("utf-8"))
        assert (outcome.exit_code, [one["name"] for one in data["inputs"]]) == (0, ["results.xlsx"])


def test_a_storys_name_stays_text_in_the_review(tmp_path):
    rows = drift_table(story=["Story4", "Story3", "Story2", None])
    submission = save(tmp_path, xlsx([*HEAD, *rows], edit=lambda sheet: sheet.write_string(7, 0, "=1+1")))
    CliRunner().invoke(app, ["audit", str(submission), "-o", str(tmp_path / "review.xlsx")])
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "review.xlsx") for row in sheet.iter_rows() for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_role_and_cause_has_its_words(language):
    keys = catalogue(language).keys()
    causes = {key.removeprefix("cause.") for key in keys if key.startswith("cause.")}
    assert {f"audit_role.{role}" for role in ROLES} | {f"audit_check.{check}" for check in CHECK_IDS} <= keys
    assert all({f"comment.{cause}", f"question.{cause}"} & keys for cause in causes)
    assert {*NOTES, *OMISSIONS} <= causes
