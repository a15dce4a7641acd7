"""Tries the Windows folder under Wine: the demo, the page, a batch and whole cases. It is no part of CI.

    apt-get install wine wine64 gcc-mingw-w64-x86-64-win32 chromium
    python scripts/wine_check.py dist/postproc-1.0.0-windows.zip --ucrt ucrtbase.dll

Wine 8 lacks three things that Windows has. The Rust libraries want bcryptprimitives.dll, so a stand-in is compiled.
Python's optional _wmi module aborts, so it is deleted from the copy on trial.
numpy 2 wants the complex functions of Microsoft's ucrtbase.dll: give that file (conda-forge's win-64 package `ucrt` has
it), or build the folder with --pin "numpy<2". Run this with the Python that has postproc's `test` extra.
"""

import argparse
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import postproc
from postproc.jobs.finding import submission_in

COMPUTED = Path(__file__).resolve().parent.parent / "fixtures" / "computed"
PASSING, FAILING = COMPUTED / "etabs-frame8", COMPUTED / "etabs-underloaded4"
_PATIENCE_SECONDS = 90
_RANDOM_BYTES = """#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
"""
# Python opens a file as Excel does: others may read it, but not replace it.
_HOLD = "import sys; held = open(sys.argv[1], 'rb'); print(flush=True); sys.stdin.read()"


class Windows:
    def __init__(self, prefix: Path, portable: Path, ucrt: Path | None) -> None:
        self.drive = prefix / "drive_c"
        self.home = self.drive / "Çalışma [1] klasörü"
        overrides = "winedbg.exe=d;mscoree=d;mshtml=d" + (";ucrtbase=n,b" if ucrt else "")
        self.environment = os.environ | {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides}
        self.environment |= {"LC_ALL": "C.UTF-8", "BROWSER": r"C:\browser.bat"}
        self.home.mkdir(parents=True)
        self.run("wineboot", "--init")
        self.run("reg", "add", r"HKCR\.js", "/v", "Content Type", "/d", "text/plain", "/f")
        stand_in = self.drive / "windows" / "system32" / "bcryptprimitives.dll"
        if not stand_in.exists():
            compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-o", stand_in, "-x", "c", "-", "-ladvapi32"]
            subprocess.run(compiler, input=_RANDOM_BYTES, text=True, check=True)
        with zipfile.ZipFile(portable) as archive:
            archive.extractall(self.home)
        self.python = self.home / "postproc" / "python" / "python.exe"
        (self.python.parent / "_wmi.pyd").unlink(missing_ok=True)
        if ucrt:
            shutil.copy(ucrt, self.python.parent)
        (self.drive / "browser.bat").write_text("@echo %1>C:\\address.txt\r\n")

    def start(self, *command: str | Path, **streams: Any) -> subprocess.Popen[bytes]:
        return subprocess.Popen(["wine", *command], cwd=self.home, env=self.environment, **streams)

    def run(self, *command: str | Path) -> int:
        # Under Wine, Python cannot start with a file as its output. Wine's own processes keep the pipe open for good.
        process = self.start(*command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        os.set_blocking(process.stdout.fileno(), False)
        self.output = b""

        def has_ended() -> bool:
            code = process.poll()
            self.output += process.stdout.read() or b""
            return code is not None

        _wait_for(has_ended)
        return process.returncode

    def postproc(self, arguments: str = "") -> int:
        """Runs the command as it would be typed into cmd."""
        (self.home / "typed.bat").write_text(f"@postproc\\postproc.bat {arguments}\r\n")
        return self.run("cmd", "/c", "typed.bat")

    def stop(self) -> None:
        """Ends the processes of this prefix alone."""
        subprocess.run(["wineserver", "--kill"], env=self.environment, check=False)


def demo(windows: Windows) -> None:
    assert windows.postproc("demo") == 0
    assert zipfile.is_zipfile(windows.home / "postproc-demo" / "postproc-rapor.xlsx")


def paths(windows: Windows) -> None:
    shutil.copytree(PASSING, windows.home / "Blok A")
    shutil.copytree(FAILING, windows.home / "Blok [A]")
    assert windows.postproc('check "Blok [A]"') == 1
    assert windows.postproc('check "Blok A\\"') == 0
    assert windows.postproc('check "Blok [A]\\*.xlsx" -p "Blok [A]\\project.toml"') == 1
    assert windows.postproc('check "Blok A\\" --lang en') == 2
    assert b'"D:\\Proje' in windows.output


def batch_with_an_open_report(windows: Windows) -> None:
    for name in ("İzmir", "B"):
        shutil.copytree(PASSING, windows.home / "batch" / name)
    assert windows.postproc("batch batch --workers 2") == 0
    report = r"batch\postproc-reports\B.xlsx"
    with windows.start(windows.python, "-c", _HOLD, report, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as excel:
        excel.stdout.readline()
        assert windows.postproc("batch batch --workers 2") == 0
    assert (windows.home / "batch" / "postproc-reports" / "B (2).xlsx").exists()


def page_by_double_click(windows: Windows) -> None:
    assert windows.postproc() == 0
    address = windows.drive / "address.txt"
    _wait_for(lambda: address.exists() and address.read_text().strip())
    with sync_playwright() as driver:
        tab = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        tab.set_default_timeout(1000 * _PATIENCE_SECONDS)
        tab.on("dialog", lambda dialog: dialog.accept())
        tab.goto(address.read_text().strip())
        # Choosing files sends them only if the page's script runs.
        tab.set_input_files("#drop-inputs input[type=file]", [PASSING / "export.xlsx", PASSING / "project.toml"])
        tab.click("#next")
        tab.click("#run")
        with tab.expect_download() as started:
            tab.click("#workbook")
        assert zipfile.is_zipfile(started.value.path())
        tab.get_by_role("button", name="Çıkış").click()
        _wait_for(lambda: not any(windows.drive.glob("users/**/postproc-ui-*")))


def same_result(folder: Path, windows: Windows) -> None:
    """The JSON is that of the same check or audit on this system."""
    shutil.copytree(folder, windows.home / "case", copy_function=shutil.copyfile)
    try:
        if submission := submission_in(folder):
            native, command = postproc.audit(submission, folder), f'audit "case\\{submission.name}" case'
        else:
            native, command = postproc.check(folder), "check case"
        assert windows.postproc(f"{command} -o case.xlsx --json case.json") == native.exit_code
        assert _agree(json.loads((windows.home / "case.json").read_bytes()), json.loads(json.dumps(native.to_dict())))
    finally:
        (windows.home / "case").chmod(0o700)
        shutil.rmtree(windows.home / "case")


def _agree(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return bool(one == other)


def _wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("portable", type=Path, help="the zip that scripts/portable.py built from this checkout")
    parser.add_argument("cases", type=Path, nargs="*", help="project folders; by default those of fixtures/computed")
    parser.add_argument("--ucrt", type=Path, help="Microsoft's ucrtbase.dll")
    arguments = parser.parse_intermixed_args()
    cases = arguments.cases or sorted(path.parent for path in COMPUTED.glob("*/project.toml"))
    trials = {trial.__name__: trial for trial in (demo, paths, batch_with_an_open_report, page_by_double_click)}
    trials |= {case.name: partial(same_result, case) for case in cases}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as prefix:
        windows = Windows(Path(prefix), arguments.portable, arguments.ucrt)
        try:
            for name, trial in trials.items():
                print(name, end=": ", flush=True)
                trial(windows)
                print("ok")
        except Exception:
            print(windows.output.decode(errors="replace"), file=sys.stderr)
            raise
        finally:
            windows.stop()


if __name__ == "__main__":
    main()
