"""Finds the projects below a folder, and the submission in a project's folder."""

import os
from pathlib import Path

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import fold, listing
from postproc.importers.contents import SUFFIXES
from postproc.importers.files import InputFile, list_folder, readable_files
from postproc.project.loading import projects_in

_SUBMISSION_NAMES = ("submission", "teslim")
_SUBMISSION_KINDS = (SUFFIXES - {".pdf"}, {".docx", ".gpr"}, {".pdf"})
# Folders of drawings and letters hold these too.
_NO_SIGN_OF_A_PROJECT = (".pdf", ".txt")


def project_folders(root: Path, output: Path | None = None) -> list[Path]:
    """Those with a project file. So that none is passed over in silence, also those with tables and no such file,
    unless they lie inside a project or hold one; and those that cannot be read."""
    projects, others = list[Path](), list[Path]()
    for name, inner, _ in os.walk(root, onerror=lambda error: projects.append(Path(error.filename))):
        inner[:] = [one for one in inner if not one.startswith((".", "$"))]
        (projects if projects_in(Path(name)) else others).append(Path(name))
    related = {*projects, *(parent for project in projects for parent in project.parents)}
    apart = [folder for folder in others if folder not in related and set(projects).isdisjoint(folder.parents)]
    loose = [folder for folder in apart if _holds_tables(folder, is_output=folder == output)]
    return sorted([*projects, *loose], key=lambda folder: (fold(folder.as_posix()), folder))


def _holds_tables(folder: Path, is_output: bool) -> bool:
    # An earlier report may be locked, and then cannot be told from an export.
    paths = [path for path in readable_files(folder) if not (is_output and is_locked(path))]
    return any(path.suffix.lower() not in _NO_SIGN_OF_A_PROJECT and not is_report(path) for path in paths)


def is_locked(path: Path) -> bool:
    try:
        path.open("rb").close()
    except OSError as error:
        return isinstance(error, PermissionError) and path.is_file()
    return False


def is_report(path: Path) -> bool:
    """Whether this product wrote the workbook."""
    return path.suffix.lower() == ".xlsx" and InputFile(path).marker == "report"


def submission_in(folder: Path) -> Path | None:
    named = [path for path in list_folder(folder) if fold(path.name).startswith(_SUBMISSION_NAMES)]
    # A printed copy may lie beside the workbook or the report, and says no more than they do.
    kinds = ([path for path in named if path.suffix.lower() in suffixes] for suffixes in _SUBMISSION_KINDS)
    found: list[Path] = next(filter(None, kinds), [])
    if len(found) > 1:
        raise InputError(Message("error.two_submissions", files=listing(path.name for path in found)))
    return next(iter(found), None)
