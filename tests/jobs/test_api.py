import json
import shutil
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import postproc
from postproc.importers.files import InputFiles
from tests.support.projects import FIXTURES, found, project, story_table

SAVED = FIXTURES / "format1/result.json"


def test_public_names_resolve():
    assert all(getattr(postproc, name) for name in postproc.__all__)


def test_frames(tmp_path):
    cases = [{"case": "A", "drift_max": 0.003}, {"case": "B", "drift_max": 0.006}]
    result = postproc.check(story_table(tmp_path / "s.csv", cases=cases), project())
    assert result.summary().set_index(["id", "direction"]).loc[("drift", "Y"), "value"] == approx(0.0064)
    assert list(result.frame("drift")["case"]) == ["BX"] * 3 + ["BY"] * 3
    assert len(result.frame("drift", all_cases=True)) == 12
    assert list(result.stories()["weight"]) == approx([1600] * 3)
    assert result.frame("torsion").empty


def test_demo_exercises_every_check_and_keeps_a_changed_file(tmp_path):
    result = postproc.demo(tmp_path)
    assert (result.verdict, "not_checked" in set(result.summary()["status"])) == ("pass", False)
    (tmp_path / "project.toml").write_text("# mine")
    with pytest.raises(postproc.InputError):
        postproc.demo(tmp_path)
    assert (tmp_path / "project.toml").read_text() == "# mine"


def test_inspection_lists_derived_stories_joints_and_what_is_possible():
    data = postproc.inspect(FIXTURES / "computed/sap-frame8/export.xlsx").to_dict("en")
    assert [story["height"] for story in data["stories"]] == approx([3.4] + [3] * 7)
    assert len(data["governing_joints"]) == 16
    impossible = {one["id"] for one in data["readiness"] if not one["possible"]}
    assert impossible == {"overturning", "weak_story", "stiffness", "mass_source"}


def test_inspection_names_the_table_to_export(tmp_path):
    readiness = postproc.inspect(story_table(tmp_path / "s.csv", drift_max=0.003)).to_dict("en")["readiness"]
    needs = {one["id"]: " ".join(one["needs"]) for one in readiness}
    assert (needs["drift"], "column drift_avg" in needs["torsion"]) == ("", True)


def test_comparison_shows_what_changed(tmp_path):
    before = postproc.check(story_table(tmp_path / "a.csv", drift_max=[0.006, 0.009, 0.003]), project())
    after = postproc.check(story_table(tmp_path / "b.csv", drift_max=0.006), project(building={"D": 2.5}))
    comparison = postproc.compare(before, after.to_dict())
    data = comparison.to_dict()
    assert {one["key"] for one in data["parameters"] if one["changed"]} == {"d_x", "d_y"}
    drift = found(data, "drift")
    assert (drift["status_changed"], [row["change"] for row in drift["rows"]]) == (True, approx([1, -1 / 3, 0]))
    comparison.write(tmp_path / "c.xlsx", language="en")
    assert "Drift" in openpyxl.load_workbook(tmp_path / "c.xlsx").sheetnames
    assert comparison.summary()["a_status"][0] == "fail"


def test_a_turkish_comparison_names_the_edition_in_turkish(tmp_path):
    postproc.compare(SAVED, SAVED).write(tmp_path / "c.xlsx", language="tr")
    printed = [sheet for sheet in openpyxl.load_workbook(tmp_path / "c.xlsx") if sheet.sheet_state == "visible"]
    assert {sheet.oddHeader.right.text for sheet in printed} == {"TBDY 2018"}


@pytest.mark.parametrize("content", ["", "[1]", '{"format": 2}', "PK", '{"format": 1, "stories": []}'])
def test_comparison_refuses_what_is_no_result(tmp_path, content):
    (tmp_path / "x.json").write_text(content)
    with pytest.raises(postproc.InputError, match=r"x\.json"):
        postproc.compare(SAVED, tmp_path / "x.json")


def keys(data, path=""):
    if isinstance(data, list):
        return {key for item in data for key in keys(item, path)}
    return (
        {key for name, item in data.items() for key in (f"{path}.{name}", *keys(item, f"{path}.{name}"))}
        if isinstance(data, dict)
        else set()
    )


def test_a_saved_result_of_format_1_opens_and_its_keys_are_still_written(tmp_path):
    (tmp_path / "other.csv").write_text("a,b\n1,2\n")  # it goes unused, so that there is a warning
    today = postproc.check([FIXTURES / "demo", tmp_path / "other.csv"])
    saved = json.loads(SAVED.read_text("utf-8"))
    assert keys(saved) <= keys(today.to_dict())
    compared = postproc.compare(SAVED, today).to_dict()["checks"]
    assert [len(one["rows"]) for one in compared[: len(saved["checks"])]] == [
        len(one["rows"]) for one in saved["checks"]
    ]


def test_jobs_that_share_their_inputs_open_each_file_once(tmp_path, monkeypatch):
    opened, read_bytes = Counter(), Path.read_bytes
    folder = shutil.copytree(Path(__file__).parents[2] / "fixtures" / "computed" / "etabs-frame8", tmp_path / "a")
    monkeypatch.setattr(Path, "read_bytes", lambda path: opened.update([path]) or read_bytes(path))
    files = InputFiles(folder)
    postproc.init(files)
    postproc.inspect(files)
    first = postproc.check(InputFiles(folder, earlier=files))
    assert [opened[folder / name] for name in ("export.xlsx", "project.toml")] == [1, 1]
    assert first.to_dict() == postproc.check(folder).to_dict()
    (folder / "export.xlsx").write_bytes(b"PK\x03\x04 cut off")
    with pytest.raises(postproc.InputError, match="damaged"):
        postproc.check(InputFiles(folder, earlier=files))
