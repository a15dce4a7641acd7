"""Finds and reads a project file, whether it is TOML, the Excel form or an earlier report."""

import re
from pathlib import Path

from postproc.core.decoding import decode
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.core.tracing import Origin
from postproc.importers.files import InputFile, InputFiles, Paths
from postproc.importers.workbook import OLE_SIGNATURE, ZIP_SIGNATURE
from postproc.project.carried import carries_project, read_carried
from postproc.project.form_reading import read_form
from postproc.project.schema import Project
from postproc.project.toml_reading import read_toml
from postproc.project.validation import validate_project

# Notepad adds .txt to a name unless it is told not to.
_TOML_ENDINGS = (".toml", ".toml.txt")
_USUAL_NAMES = ("project.", "proje.")
_OWN_KEYS = re.compile(r"^\s*(code\s*=\s*.?TBEC|\[building\])", re.MULTILINE | re.IGNORECASE)
_LARGEST_BYTES = 5 * 2**20  # a larger file is an export, and is not opened to see whether it is a form


def load_project(source: Path | InputFile) -> Project:
    file = InputFile(source) if isinstance(source, Path) else source
    content, name = file.content, file.path.name
    if file.marker == "report":
        return validate_project(read_carried(file), file.path)
    if len(content) > _LARGEST_BYTES or content.startswith(b"%PDF"):
        raise InputError(Message("error.not_a_project"), Origin(name))
    is_workbook = content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE))
    stated = read_form(content, name) if is_workbook else read_toml(decode(content, name), name)
    return validate_project(stated, file.path)


def find_project(inputs: Paths) -> Path | None:
    """The one project file among the inputs or directly inside an input folder, else a report that was named."""
    found: dict[str, Path] = {}
    files = InputFiles.of(inputs)
    for file in _projects(files) or [file for file, named in files.listed if named and carries_project(file)]:
        found.setdefault(file.sha256, file.path)
    if len(found) > 1:
        raise InputError(Message("error.two_projects", files=listing(path.name for path in found.values())))
    return next(iter(found.values()), None)


def projects_in(folder: Path) -> list[Path]:
    return [file.path for file in _projects(folder)]


def _projects(inputs: Paths) -> list[InputFile]:
    return [file for file, named in InputFiles.of(inputs).listed if _is_project(file, named)]


def _is_project(file: InputFile, named: bool) -> bool:
    """A TOML file that the user named is taken at their word; one that lies in a folder may be another tool's."""
    name = fold(file.path.name)
    if file.stamp is None or file.size > _LARGEST_BYTES:
        return False
    try:
        if name.endswith(_TOML_ENDINGS):
            return named or name.startswith(_USUAL_NAMES) or bool(_OWN_KEYS.search(decode(file.content, name)))
        return name.endswith((".xlsx", ".xlsm")) and file.marker == "project"
    except InputError:
        return False  # the importers report a file that cannot be read
