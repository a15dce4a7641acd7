"""The project that a report workbook carries on a hidden sheet, so that the report can stand for a project file."""

import base64
import io
import json
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers.files import InputFile
from postproc.importers.workbook import refusing_damage
from postproc.project.entries import as_text, flatten, nest
from postproc.project.fields import TOML_ONLY
from postproc.project.schema import Project

SHEET = "_project"
_CHUNK = 30_000  # a cell holds 32,767 characters


class Shown(NamedTuple):
    """A value of the project that has a named cell, where it may be edited."""

    key: str
    value: Any


def packed(project: Project, shown: Mapping[str, Shown]) -> list[str]:
    """The texts of the hidden sheet's first column. They are encoded, or Find and Replace could reach into them."""
    stated = project.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    if project.project.logo:
        stated["project"]["logo"] = PureWindowsPath(project.project.logo).name  # a report tells of no folder
    text = base64.b32encode(json.dumps({"project": stated, "shown": shown}).encode()).decode()
    return [f"#{text[start : start + _CHUNK]}" for start in range(0, len(text), _CHUNK)]


def carries_project(file: InputFile) -> bool:
    return file.marker == "report" and file.package is not None and SHEET in file.package.sheets


def read_carried(file: InputFile) -> dict[str, Any]:
    """The project as the workbook shows it now: a value that was edited in its cell counts as edited."""
    import openpyxl

    name = file.path.name
    if not carries_project(file):
        raise InputError(Message("error.report_without_project"), Origin(name))
    with refusing_damage(name), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl remarks on Excel features that it would not save again
        content = file.package.archive.exactly_named() if file.package else file.content
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        text = "".join(str(row[0] or "").removeprefix("#") for row in book[SHEET].values if row)
        carried = json.loads(base64.b32decode(text))
        edits = {}
        for cell_name, (key, written) in carried["shown"].items():
            if not _is_same(value := _named_value(book, cell_name, written), written):
                edits[key] = value
        stated: dict[str, Any] = carried["project"]
        rest = {section: stated.pop(section) for section in TOML_ONLY if section in stated}
        return (nest(flatten(stated) | edits) if edits else stated) | rest


def _named_value(book: Any, name: str, otherwise: Any) -> Any:
    """A name follows its cell when rows are inserted, and is void once the cell is deleted."""
    defined = book.defined_names.get(name)
    if defined is None or "#REF!" in defined.value:
        return otherwise
    sheet, address = next(defined.destinations)
    return book[sheet][address.replace("$", "").partition(":")[0]].value


def _is_same(value: Any, written: Any) -> bool:
    """A spreadsheet program keeps 15 digits, and no empty text."""
    if isinstance(value, int | float) and isinstance(written, int | float):
        return f"{value:.14g}" == f"{written:.14g}"
    return as_text("" if value is None else value).strip() == as_text(written).strip()


def carried_logo(report: Path) -> bytes | None:
    """The report's one picture."""
    file = InputFile(report)
    if not carries_project(file):
        return None
    with refusing_damage(file.path.name), zipfile.ZipFile(io.BytesIO(file.content)) as package:
        pictures = [name for name in package.namelist() if name.startswith("xl/media/")]
        return package.read(pictures[0]) if len(pictures) == 1 else None
