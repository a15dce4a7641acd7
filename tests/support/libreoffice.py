"""Recalculates workbooks with LibreOffice, and reads them back."""

import csv
import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed, so nothing is recalculated")
CSV_OF_EVERY_SHEET = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>{locale}</value></prop></item></oor:items>"""


class Cells(dict):
    """A workbook's filled cells by sheet and address, with its defined names."""

    def __init__(self, path, formulas=False):
        book = openpyxl.load_workbook(path, read_only=True, data_only=not formulas)
        cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
        kept = (
            (title, cell) for title, cell in cells if cell.value is not None and (cell.data_type == "f") is formulas
        )
        super().__init__(((title, cell.coordinate), cell.value) for title, cell in kept)
        self.sheets = book.sheetnames
        self.visible = {sheet.title for sheet in book if sheet.sheet_state == "visible"}
        places = {name: next(iter(entry.destinations)) for name, entry in book.defined_names.items()}
        self.names = {name: (sheet, address.replace("$", "")) for name, (sheet, address) in places.items()}
        book.close()


def _without_results(source, target, edits):
    """A copy that stores no formula's result, so that LibreOffice has nothing to reuse."""
    cells = Cells(source) if edits else None
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        parts = {name: old.read(name) for name in old.namelist()}
        for name, value in edits.items():
            sheet, address = cells.names[name]
            part, pattern = (
                f"xl/worksheets/sheet{cells.sheets.index(sheet) + 1}.xml",
                f'(<c r="{address}"[^>]*><v>)[^<]*',
            )
            parts[part], count = re.subn(pattern.encode(), rf"\g<1>{value}".encode(), parts[part])
            assert count == 1
        for name, content in parts.items():
            new.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", content))


def _convert(files, folder, locale, kind):
    """Under the regional settings of that locale."""
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(SETTINGS.format(locale=locale), "utf-8")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", kind, "--outdir", str(folder / "done"), *map(str, files)]
    subprocess.run(command, check=True, capture_output=True, timeout=300)


def as_shown(workbook, folder, locale):
    """The texts of all cells as they appear on a computer with these regional settings, by sheet."""
    _without_results(workbook, folder / "shown.xlsx", {})
    _convert([folder / "shown.xlsx"], folder, locale, CSV_OF_EVERY_SHEET)
    sheets = {path.stem.removeprefix("shown-"): path.read_text("utf-8") for path in (folder / "done").glob("*.csv")}
    return {name: [cell for row in csv.reader(io.StringIO(text)) for cell in row] for name, text in sheets.items()}


def recalculated(workbooks, folder, edits=None, locale="en-US"):
    """Each workbook with every formula computed afresh. `edits` gives new values by defined name, per workbook key."""
    folder = Path(folder)
    for key, path in workbooks.items():
        _without_results(path, folder / f"{key}.xlsx", (edits or {}).get(key, {}))
    _convert([folder / f"{key}.xlsx" for key in workbooks], folder, locale, "xlsx")
    return {key: Cells(folder / "done" / f"{key}.xlsx") for key in workbooks}


def same(first, second):
    if isinstance(first, int | float) and isinstance(second, int | float):
        return first == pytest.approx(second, rel=1e-9, abs=1e-12)
    return str(first or "").strip() == str(second or "").strip()
