"""What Windows does differently, imitated on any system."""

import errno
import json
import mimetypes
import os
import shutil
import sys
from pathlib import Path

import pytest

import postproc
from postproc.cli import app
from postproc.cli.arguments import as_meant
from postproc.core.errors import InputError, complaint
from postproc.core.files import write_outputs
from postproc.importers import workbook
from postproc.ui.app import create_app
from postproc.ui.desk import Desk
from tests.support.projects import FIXTURES
from tests.support.sheets import DRIFTS, read, refusal, xlsx

PASSING = FIXTURES / "computed" / "etabs-frame8"


def test_only_stars_and_question_marks_are_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("kat", "other")
    for name in ("Blok A/a.csv", "Blok [A]/b.csv", "Blok [A]/c.csv"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    literal = ["Blok [A]", "Blok [AB]", "$kat", "%kat%", "~$a.xlsx", "none*"]
    assert as_meant(literal, on_windows=True) == literal
    assert list(map(Path, as_meant(["Blok [A]/*.csv"], on_windows=True))) == sorted(Path("Blok [A]").iterdir())


def test_the_command_line_is_expanded_nowhere_else_and_loses_a_stray_quote(monkeypatch):
    calls = []
    monkeypatch.setattr(app, "app", lambda *arguments, **options: calls.append((arguments, options)))
    monkeypatch.setattr(app, "spell_what_cannot_be_printed", lambda: None)
    monkeypatch.setattr(sys, "argv", ["postproc", "check", 'D:\\Blok A"'])
    app.main()
    assert calls == [((["check", "D:\\Blok A"],), {"prog_name": "postproc", "windows_expand_args": False})]


def test_a_quote_that_swallowed_the_next_arguments_is_named(tmp_path):
    assert refusal(tmp_path / 'Blok A" --lang en').code == "quote_in_path"
    with pytest.raises(InputError, match="quotation mark"):
        postproc.batch(tmp_path / 'Projeler" -o x')


def test_the_pages_script_is_a_script_whatever_the_registry_says(tmp_path):
    for suffix in (".js", ".css"):
        mimetypes.add_type("text/plain", suffix)
    client = create_app(Desk(tmp_path)).test_client()
    for name, media_type in (("page.js", "text/javascript"), ("page.css", "text/css")):
        with client.get(f"/static/{name}") as response:
            assert response.mimetype == media_type


def test_a_drive_that_numbers_no_files(tmp_path, monkeypatch):
    export, report, stat = tmp_path / "export.xlsx", tmp_path / "report.xlsx", os.stat
    export.write_bytes(b"input")
    report.write_bytes(b"older")

    def without_inode(*arguments, **options):
        mode, _, *rest = stat(*arguments, **options)
        return os.stat_result((mode, 0, *rest))

    monkeypatch.setattr(os, "stat", without_inode)
    write_outputs({report: b"newer"}, [export])
    with pytest.raises(InputError, match="one of the inputs"):
        write_outputs({export: b"newer"}, [export])
    assert (export.read_bytes(), report.read_bytes()) == (b"input", b"newer")


@pytest.mark.parametrize("readable", [True, False])
def test_reports_that_are_open_in_excel_change_no_verdict(tmp_path, monkeypatch, readable):
    shutil.copytree(PASSING, tmp_path / "A")
    earlier = postproc.batch(tmp_path, workers=1).path
    held, replace, opening = {earlier, earlier.with_name("A.xlsx")}, Path.replace, Path.open

    def refuse(path):
        if path in held:
            raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", lambda source, target: refuse(target) or replace(source, target))
    if not readable:
        monkeypatch.setattr(Path, "open", lambda path, *how, **more: refuse(path) or opening(path, *how, **more))
    register = postproc.batch(tmp_path, workers=1, language="en")
    (project,) = register.to_dict()["projects"]
    assert (register.exit_code, project["verdict"], project["report"]) == (0, "pass", "A (2).xlsx")
    assert "A.xlsx was open" in project["remarks"][0]
    assert (register.path.name, register.path.exists()) == ("register (2).xlsx", True)
    assert json.loads(earlier.with_name("A.json").read_bytes())["verdict"] == "pass"


@pytest.mark.parametrize(
    ("fault", "code"), [(ImportError("DLL load failed"), "library"), (MemoryError(), "out_of_memory")]
)
def test_a_fault_of_the_computer_is_not_blamed_on_the_workbook(tmp_path, monkeypatch, fault, code):
    def fail(*_):
        raise fault

    monkeypatch.setattr(workbook, "scan_sheet", fail)
    with pytest.raises(type(fault)) as caught:
        read(tmp_path, xlsx(DRIFTS))
    assert complaint(caught.value).code == code
