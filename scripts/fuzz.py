"""Fuzzes the importers and the normalisers with atheris (pip install atheris). It is no part of CI.

    python scripts/fuzz.py CORPUS_FOLDER -max_total_time=300

A failing input is saved in the current folder. Any input must end in a story model of finite numbers,
or in an InputError that has words in both languages.
"""

import csv
import io
import math
import random
import re
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import atheris
import xlsxwriter

with atheris.instrument_imports(include=["postproc.importers", "postproc.normalisers", "postproc.core"]):
    from postproc.core.errors import InputError
    from postproc.core.messages import LANGUAGES
    from postproc.importers import delimited, large_sheet, large_text, workbook
    from postproc.importers.afad import parse_hazard_text
    from postproc.importers.inputs import read_inputs
    from postproc.normalisers import normalise
    from postproc.project.loading import load_project

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
PROJECT = load_project(FIXTURES / "computed" / "etabs-frame8" / "project.toml")
# An input's first byte says what the rest is.
TEXT, SHEET, HAZARD = b"t", b"x", b"a"
ODD = b"0 -1 1e17 1e-30 1e308 1.234 9999999999999 nan None Max Min Mode Time Base Toplam Y _ kN mm 0.5".split()
_SHEET_PART = "xl/worksheets/sheet1.xml"

ETABS = {
    "Story Definitions": "Name,Height\n,m\nK2,3\nK1,3.5",
    "Mass Summary by Story": "Story,UX,UY\n,kg,kg\nK2,2e5,2e5\nK1,3e5,3e5\nBase,1e4,1e4",
    "Modal Participating Mass Ratios": "Case,Mode,Period,UX,UY\n,,sec\nModal,1,0.3,0.9,0\nModal,2,0.28,0,0.9",
    "Story Forces": "Story,Load Case/Combo,Location,VX,VY\n,,,kN,kN\nK2,EX 1,Bottom,-90,0\nK1,EX 1,Bottom,-150,0",
    "Story Drifts": "Story,Output Case,Step Type,Direction,Drift,Z\n,,,,,m\nK2,RSX,Max,X,0.001,6.5\n"
    "K1,RSX,Max,X,2E-3,3.5",
    "Joint Displacements": "Story,Label,Output Case,Case Type,Ux,Uy\n,,,,mm,mm\n"
    + "\n".join(f"{s},{n},EY,LinStatic,0,{u * n}" for s, u in (("K2", 2.5), ("K1", 1.5), ("Base", 0)) for n in (1, 2)),
}
_JOINTS = [(2 * k + n + 1, 4 * n, k) for k in range(3) for n in (0, 1)]
SAP2000 = {
    "PROGRAM CONTROL": ['ProgramName=SAP2000 _\n CurrUnits="KN, m, C"'],
    "JOINT COORDINATES": [f"Joint={j} XorR=0 Y={y} Z={3 * k}" for j, y, k in _JOINTS],
    "CONNECTIVITY - FRAME": [f"Frame={j} JointI={j - 2} JointJ={j}" for j, _, k in _JOINTS if k],
    "JOINT RESTRAINT ASSIGNMENTS": [f"Joint={j} U1=Yes U2=Yes U3=Yes" for j in (1, 2)],
    "JOINT CONSTRAINT ASSIGNMENTS": [f"Joint={j} Constraint=D{k} Type=Diaphragm" for j, _, k in _JOINTS if k],
    "JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL": ["Joint=3 AngleA=30 AngleB=0 AngleC=0"],
    "ASSEMBLED JOINT MASSES": [f"Joint={j} U1=9,5 U2=9,5" for j, _, _ in _JOINTS],
    "MODAL PARTICIPATING MASS RATIOS": ["OutputCase=MODAL StepNum=1 Period=0.3 UX=0.9 UY=0"],
    "BASE REACTIONS": ["OutputCase=EX CaseType=LinStatic GlobalFX=-50 GlobalFY=0"],
    "JOINT DISPLACEMENTS": [
        f"Joint={j} OutputCase={case} U1={k / 100} U2=0"
        for j, _, k in _JOINTS
        for case in ("EX CaseType=LinStatic", "MODAL CaseType=LinModal StepType=Mode StepNum=1")
    ],
}


def printed(rows: list[list[str]]) -> str:
    return "\n".join("".join(f"{cell:>12}" for cell in row) for row in rows)


def sheet_xml(text: str) -> bytes:
    """The sheet of a workbook that holds this CSV text, with its texts in place."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(csv.reader(text.splitlines())):
            sheet.write_row(number, 0, row)
    return zipfile.ZipFile(buffer).read(_SHEET_PART)


def seeds() -> Iterator[bytes]:
    tables = [f"TABLE:  {title}\n{rows}\n" for title, rows in ETABS.items()]
    records = "".join(f'TABLE:  "{title}"\n   ' + "\n   ".join(rows) + "\n \n" for title, rows in SAP2000.items())
    joints = [["Joint", "GlobalX", "GlobalY", "GlobalZ"], ["", "m", "m", "m"], ["1", "0.0", "0.0", "3.5"]]
    yield TEXT + "\n".join(tables).encode()
    yield TEXT + "\n".join(tables).replace(",", ";").replace(".", ",").encode()
    yield TEXT + f"{records}END TABLE DATA\n".encode()
    yield TEXT + f"Table:  Joint Coordinates\n\n{printed(joints)}\n".encode()
    yield from (TEXT + path.read_bytes() for path in FIXTURES.glob("papers/*/stories.csv"))
    yield from (SHEET + sheet_xml(text) for text in (tables[-1], tables[-2], "story,level,height [m]\nK1,1,=1+2"))
    yield HAZARD + b"Deprem Yer Hareketi Duzeyi DD-2 Yerel Zemin Sinifi ZC Enlem: 40.1 Boylam 29.2 SS=0.900 S1=0.250"


def blank_workbook() -> dict[str, bytes]:
    buffer = io.BytesIO()
    xlsxwriter.Workbook(buffer).close()
    with zipfile.ZipFile(buffer) as package:
        return {name: package.read(name) for name in package.namelist()}


BLANK = blank_workbook()


def packed(xml: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as package:
        for name, content in (BLANK | {_SHEET_PART: xml}).items():
            package.writestr(name, content)
    return buffer.getvalue()


def run(data: bytes, path: Path) -> None:
    kind, content = data[:1], data[1:]
    try:
        if kind == HAZARD:
            parse_hazard_text(content.decode(errors="replace"), "a.pdf")
            return
        path.write_bytes(packed(content) if kind == SHEET else content)
        model = normalise(read_inputs([path]).tables, PROJECT)
        messages = [*model.warnings, *(problem.message for problem in model.problems)]
        assert all(message.text(language) for message in messages for language in LANGUAGES)
        if model.problems:
            return
    except InputError as error:
        assert all(error.text(language) for language in LANGUAGES)
        return
    assert all(math.isfinite(story.height) and story.height > 0 for story in model.stories)
    assert all(story.mass is None or math.isfinite(story.mass) for story in model.stories)
    profiles = (profile for one in model.responses for profile in (one.drift_max, one.drift_avg, one.shear))
    assert all(value is None or math.isfinite(value) for profile in profiles for value in profile)


def mutate(data: bytes, size: int, seed: int) -> bytes:
    """Half the time changes whole values and rows, which leaves a file well enough formed to reach the normalisers."""
    choice = random.Random(seed)
    if choice.random() < 0.5 or len(data) < 2:
        return atheris.Mutate(data, size)
    by_row = choice.random() < 0.4
    parts = re.split(rb"(?<=\n)|(?<=</row>)" if by_row else rb"([\s,;=<>\"]+)", data[1:])
    step = 1 if by_row else 2
    at = choice.randrange(0, len(parts), step)
    parts[at] = choice.choice([b"", parts[at] * 2, choice.choice(parts[::step]), b"" if by_row else choice.choice(ODD)])
    return (data[:1] + b"".join(parts))[:size]


def main() -> None:
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (corpus / f"seed{number}").write_bytes(seed)
    # So that even these small files go the fast way first, in several pieces.
    workbook.LARGE_SHEET_BYTES, large_sheet.PIECE_BYTES = 0, 1500
    delimited.LARGE_TEXT_LETTERS, large_text.BLOCK_LETTERS = 1500, 600
    with tempfile.TemporaryDirectory() as folder:
        options = [*sys.argv, "-timeout=5", "-rss_limit_mb=1024", "-len_control=0"]
        atheris.Setup(options, lambda data: run(data, Path(folder, "input.csv")), custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
