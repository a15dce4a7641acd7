"""Builds the folder that Windows users unzip and double-click. It runs on any system that has pip.

    python scripts/portable.py python-3.12.10-embed-amd64.zip

The argument is a "Windows embeddable package" from python.org/downloads/windows, of Python 3.11 or later.
"""

import argparse
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from importlib.metadata import distributions
from pathlib import Path
from typing import NamedTuple

try:
    from packaging.requirements import Requirement
except ImportError:
    from pip._vendor.packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
VERSION = runpy.run_path(str(ROOT / "postproc" / "version.py"))["__version__"]
# By the machine field of python.exe's header.
_MACHINES = {0x8664: "AMD64", 0xAA64: "ARM64"}
# Pure Python, but published without a wheel.
_SOURCE_ONLY = "access-parser"
_FOR_READERS = ("LICENSE", "README.md", "README.tr.md", "docs", "templates/*.xlsx")


class Python(NamedTuple):
    folder: Path
    version: str
    machine: str

    @property
    def libraries(self) -> Path:
        return self.folder / "lib"

    @property
    def markers(self) -> dict[str, str]:
        versions = {"python_version": self.version, "python_full_version": f"{self.version}.0"}
        system = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows"}
        return versions | system | {"platform_machine": self.machine, "extra": ""}


def unpack_python(archive: Path, folder: Path) -> Python:
    if not zipfile.is_zipfile(archive):
        sys.exit(f"{archive} is not a zip file.")
    with zipfile.ZipFile(archive) as embedded:
        files = {Path(entry.filename).name: embedded.read(entry) for entry in embedded.infolist() if not entry.is_dir()}
    found = next(filter(None, (re.fullmatch(r"python3(\d+)\._pth", name) for name in files)), None)
    if found is None or "python.exe" not in files:
        sys.exit(f"{archive} is not python.org's Windows embeddable package.")
    program = files["python.exe"]
    header = int.from_bytes(program[0x3C:0x40], "little")
    machine = _MACHINES.get(int.from_bytes(program[header + 4 : header + 6], "little"))
    if int(found[1]) < 11 or machine is None:
        sys.exit("A 64-bit Python 3.11 or later is needed.")
    # With this file Python looks nowhere else, whatever other Python the computer has.
    files[found[0]] = f"python3{found[1]}.zip\r\n.\r\nlib\r\n".encode()
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return Python(folder, f"3.{found[1]}", machine)


def _pip(*arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", "pip", *arguments, "--quiet"], check=False).returncode:
        sys.exit("pip failed; its message is above.")


def install(python: Python, wheels: Path, pins: list[str]) -> None:
    _pip("wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
    (own,) = wheels.iterdir()
    (listed,) = distributions(path=[str(own)])
    _pip("wheel", "--no-deps", "--wheel-dir", wheels, *(one for one in listed.requires if _SOURCE_ONLY in one))
    target = ["--platform", f"win_{python.machine.lower()}", "--python-version", python.version, "--only-binary=:all:"]
    wanted: list[str | Path] = [*wheels.iterdir(), *pins]
    while True:
        shutil.rmtree(python.libraries, ignore_errors=True)
        _pip("install", "--no-compile", "--no-warn-conflicts", "--target", python.libraries, *target, *wanted)
        # pip asks what a package needs on this system, not on Windows.
        absent = set(_absent(python))
        if not absent:
            break
        if absent <= set(wanted):
            sys.exit(f"pip did not install {', '.join(absent)}.")
        wanted += absent
    for unused in [python.libraries / "bin", *python.libraries.rglob("tests")]:
        shutil.rmtree(unused, ignore_errors=True)
    # It names the folder in which the wheel was built.
    for record in python.libraries.glob("*.dist-info/direct_url.json"):
        record.unlink()


def _absent(python: Python) -> Iterator[str]:
    def plain(name: str) -> str:
        return re.sub(r"[-_.]+", "-", name).lower()

    installed = list(distributions(path=[str(python.libraries)]))
    names = {plain(one.name) for one in installed}
    for need in (Requirement(text) for one in installed for text in one.requires or ()):
        if plain(need.name) not in names and (need.marker is None or need.marker.evaluate(python.markers)):
            yield f"{need.name}{need.specifier}"


def add_own_files(folder: Path) -> None:
    for source in (ROOT / "scripts" / "windows").iterdir():
        (folder / source.name).write_text(source.read_text("utf-8"), "utf-8", newline="\r\n")
    for source in (path for pattern in _FOR_READERS for path in ROOT.glob(pattern)):
        target = folder / source.relative_to(ROOT)
        target.parent.mkdir(exist_ok=True)
        (shutil.copytree if source.is_dir() else shutil.copy)(source, target)


def build(embeddable: Path, output: Path, pins: list[str]) -> Path:
    with tempfile.TemporaryDirectory() as work:
        folder = Path(work, "postproc")
        install(unpack_python(embeddable, folder / "python"), Path(work, "wheels"), pins)
        add_own_files(folder)
        return Path(shutil.make_archive(str(output.resolve() / f"postproc-{VERSION}-windows"), "zip", work, "postproc"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("embeddable", type=Path, help="python.org's embeddable zip")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", help="the folder for the zip (dist)")
    parser.add_argument("--pin", action="append", default=[], help="a further requirement, such as numpy<2")
    arguments = parser.parse_args()
    print(build(arguments.embeddable, arguments.output, arguments.pin))


if __name__ == "__main__":
    main()
