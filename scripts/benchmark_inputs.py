"""Large exports for the benchmark. Their figures come from closed formulas, not from an analysis."""

import csv
import math
import random
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from pathlib import Path

from python_calamine import CalamineWorkbook

STORIES, HEIGHT, SHEET_ROWS = 40, 3.2, 1_048_000
# Each static case's axis, and how much its edges differ from its middle.
STATIC = {f"E{'XY'[axis]}{tag}": (axis, e) for axis in (0, 1) for tag, e in (("", 0), ("P", 0.1), ("N", -0.1))}
CASES = [*STATIC, *(f"Comb{number}" for number in range(1, 20))]
DOWN = range(STORIES, 0, -1)
PROJECT = """format = 1
code = "TBEC-2018"
site = {{ soil = "ZC", dd2 = {{ ss = 0.9, s1 = 0.25 }}, dd3 = {{ ss = 0.36, s1 = 0.1 }} }}
building = {{ material = "concrete", method = "{method}", importance = 1.0, infill = "attached", system = "A14" }}
cases.x = {{ static = ["EX", "EXP", "EXN"], spectrum = {x} }}
cases.y = {{ static = ["EY", "EYP", "EYN"], spectrum = {y} }}
"""
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_HELPER = "the user's own formula"
Row = list[str | float]


def write_etabs(folder: Path, joints: int, helper_column: bool = False) -> None:
    """25 cases at so many joints a floor, beside a column force table of half that length that no check needs."""
    noise = random.Random(0).random

    own = [_HELPER] if helper_column else []

    def kind(case: str) -> str:
        return "LinStatic" if case in STATIC else "Combination"

    def displacements() -> Iterator[Row]:
        for k, j, case in ((k, j, case) for k in [*DOWN, 0] for j in range(joints) for case in CASES):
            u = [round(k * noise() * 0.01, 4) for _ in range(6)]
            if case in STATIC:
                axis, e = STATIC[case]
                u[axis] = round(3 * k * (1 + e * (2 * j / joints - 1)), 4)
            yield [f"Story{k}" if k else "Base", str(j + 1), str(k * joints + j + 1), case, kind(case), *u, *own]

    forces: Iterator[Row] = (
        [f"Story{k}", f"C{j}", case, kind(case), 0, *(round(noise() * 900, 4) for _ in range(6))]
        for k in DOWN
        for j in range(joints // 2)
        for case in CASES
    )
    shears: list[Row] = [
        [f"Story{k}", case, "Bottom", *(-16000 * (1 - ((k - 1) / STORIES) ** 2) * (a == axis) for a in (0, 1))]
        for k in DOWN
        for case, (axis, _) in STATIC.items()
    ]
    modes: list[Row] = [["Modal", 1, 3.4, 0.8, 0], ["Modal", 2, 3.2, 0, 0.8]]
    result = "Output Case,Case Type"
    tables: list[tuple[str, str, str, Iterable[Row]]] = [
        ("Element Forces - Columns", f"Story,Column,{result},Station,P,V2,V3,T,M2,M3", ",,,,m,kN,kN,kN", forces),
        (
            "Joint Displacements",
            f"Story,Label,Unique Name,{result},Ux,Uy,Uz,Rx,Ry,Rz",
            ",,,,,mm,mm,mm,rad,rad,rad",
            displacements(),
        ),
        ("Story Definitions", "Name,Height", ",m", ([f"Story{k}", HEIGHT] for k in DOWN)),
        ("Mass Summary by Story", "Story,UX,UY", ",kg,kg", ([f"Story{k}", 9e5, 9e5] for k in DOWN)),
        ("Modal Participating Mass Ratios", "Case,Mode,Period,UX,UY", ",,sec", modes),
        ("Story Forces", "Story,Output Case,Location,VX,VY", ",,,kN,kN", shears),
    ]
    folder.mkdir(parents=True)
    (folder / "project.toml").write_text(PROJECT.format(method="equivalent", x=[], y=[]))
    _write_workbook(folder / "export.xlsx", (sheet for table in tables for sheet in _sheets(*table)))


def write_csv(source: Path, folder: Path) -> None:
    """The tables of the source's workbook, a file each."""
    folder.mkdir()
    shutil.copy(source / "project.toml", folder)
    book = CalamineWorkbook.from_path(source / "export.xlsx")
    for name in book.sheet_names:
        with (folder / f"{name}.csv").open("w", newline="") as stream:
            csv.writer(stream).writerows(book.get_sheet_by_name(name).to_python())


def _sheets(title: str, headers: str, units: str, rows: Iterable[Row]) -> Iterator[tuple[str, Iterable[Row]]]:
    rest = iter(rows)
    head: list[Row] = [[f"TABLE:  {title}"], [*headers.split(",")], [*units.split(",")]]
    for part in count(1):
        if (first := next(rest, None)) is None:
            return
        yield f"{title[:28]} {part}", chain(head, [first], islice(rest, SHEET_ROWS - 1))


def _write_workbook(path: Path, sheets: Iterable[tuple[str, Iterable[Row]]]) -> None:
    """Writes the XML directly: XlsxWriter needs minutes for two million rows."""
    texts: dict[str, int] = {}
    names = []
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
        for number, (name, rows) in enumerate(sheets, 1):
            names.append((number, name))
            lines = (_row_xml(n, row, texts) for n, row in enumerate(rows, 1))
            with package.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                part.write(f"<worksheet {_MAIN}><sheetData>".encode())
                while block := "".join(islice(lines, 1000)):
                    part.write(block.encode())
                part.write(b"</sheetData></worksheet>")
        listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="worksheet{n}"/>' for n, name in names)
        package.writestr(
            "xl/workbook.xml", f'<workbook {_MAIN} xmlns:r="{_OFFICE}"><sheets>{listed}</sheets></workbook>'
        )
        strings = "".join(f"<si><t>{text}</t></si>" for text in texts)
        package.writestr("xl/sharedStrings.xml", f"<sst {_MAIN}>{strings}</sst>")
        parts = [("sharedStrings", 0, "sharedStrings.xml")]
        parts += [("worksheet", n, f"worksheets/sheet{n}.xml") for n, _ in names]
        package.writestr("xl/_rels/workbook.xml.rels", _links(parts))
        package.writestr("_rels/.rels", _links([("officeDocument", 0, "xl/workbook.xml")]))
        package.writestr("[Content_Types].xml", _content_types([("sheet.main", 0, "workbook.xml"), *parts]))


def _row_xml(number: int, row: Row, texts: dict[str, int]) -> str:
    def content(cell: str | float) -> str:
        if cell == _HELPER:
            return f"><f>F{number}*1000</f><v>{row[5] * 1000:.16G}</v>"
        if isinstance(cell, str):
            return f' t="s"><v>{texts.setdefault(cell, len(texts))}</v>'
        return f"><v>{cell:.16G}</v>"

    cells = [
        f'<c r="{letter}{number}"{content(cell)}</c>'
        for letter, cell in zip("ABCDEFGHIJKL", row, strict=False)
        if cell != ""
    ]
    return f'<row r="{number}" spans="1:{len(row)}">{"".join(cells)}</row>'


def _links(parts: list[tuple[str, int, str]]) -> str:
    links = "".join(f'<Relationship Id="{kind}{n}" Type="{_OFFICE}/{kind}" Target="{at}"/>' for kind, n, at in parts)
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>'
    )


def _content_types(parts: list[tuple[str, int, str]]) -> str:
    prefix = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    types = "".join(f'<Override PartName="/xl/{at}" ContentType="{prefix}.{kind}+xml"/>' for kind, _, at in parts)
    return f'<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">{types}</Types>'


def write_sap2000(folder: Path) -> None:
    """A uniform shear building of 12 × 11 columns, with 30 mode shapes, two spectrum cases and six static cases."""
    folder.mkdir(parents=True)
    (folder / "project.toml").write_text(PROJECT.format(method="modal", x=["RSX"], y=["RSY"]))
    with (folder / "export.s2k").open("w", encoding="ascii", newline="\r\n") as stream:
        stream.write("File benchmark.s2k was saved on m/d/yy at h:mm:ss\n \n")
        for title, records in _sap_tables().items():
            stream.write(f'TABLE:  "{title}"\n')
            stream.writelines(f"   {record.replace('|', '   ')}\n" for record in records)
            stream.write(" \n")
        stream.write("END TABLE DATA\n")


def _sap_tables() -> dict[str, Iterable[str]]:
    plan = [(4.0 * i - 22, 4.0 * j - 20) for i in range(12) for j in range(11)]
    joints = [(k * len(plan) + n + 1, k, x, y) for k in range(STORIES + 1) for n, (x, y) in enumerate(plan)]
    mass, radius = 7.0, math.sqrt(sum(x * x + y * y for x, y in plan) / len(plan))
    # Ten modes each along X, along Y and about Z.
    modes = sorted(((t / odd, axis, odd) for odd in range(1, 20, 2) for axis, t in enumerate((3.4, 3.2, 2.7))))[::-1]

    def shape(odd: int, k: int) -> float:
        return math.sin(odd * math.pi * k / (2 * STORIES + 1)) * 2 / math.sqrt((2 * STORIES + 1) * mass * len(plan))

    def moved(u: float, v: float, turn: float) -> str:
        return f"U1={u:.15G}|U2={v:.15G}|U3={-abs(u + v) / 70:.15G}|R1={v / 900:.15G}|R2={u / 900:.15G}|R3={turn:.15G}"

    def displacements() -> Iterator[str]:
        for name, k, x, y in joints:
            for case, (axis, e) in STATIC.items():
                u, turn = 0.003 * k, 0.003 * k * e / 22
                motion = moved(u * (axis == 0) - turn * y, u * (axis == 1) + turn * x, turn)
                yield f"Joint={name}|OutputCase={case}|CaseType=LinStatic|{motion}"
            for number, (_, axis, odd) in enumerate(modes, 1):
                u, v, turn = (shape(odd, k) * (axis == a) for a in range(3))
                motion = moved(u - turn * y / radius, v + turn * x / radius, turn / radius)
                yield f"Joint={name}|OutputCase=MODAL|CaseType=LinModal|StepType=Mode|StepNum={number}|{motion}"
            for axis in (0, 1):
                motion = moved(5 * shape(1, k) * (axis == 0), 5 * shape(1, k) * (axis == 1), 0)
                yield f"Joint={name}|OutputCase=RS{'XY'[axis]}|CaseType=LinRespSpec|StepType=Max|{motion}"

    def ratio(odd: int) -> float:
        return sum(shape(odd, k) for k in DOWN) ** 2 * mass * len(plan) / STORIES

    reactions = [(case, "LinStatic", axis, -16000) for case, (axis, _) in STATIC.items()]
    reactions += [(f"RS{'XY'[axis]}", "LinRespSpec|StepType=Max", axis, 9000) for axis in (0, 1)]
    return {
        "PROGRAM CONTROL": ['ProgramName=SAP2000|CurrUnits="KN, m, C"'],
        "JOINT COORDINATES": (f"Joint={n}|CoordSys=GLOBAL|XorR={x}|Y={y}|Z={k * HEIGHT:g}" for n, k, x, y in joints),
        "CONNECTIVITY - FRAME": (f"Frame={n}|JointI={n - len(plan)}|JointJ={n}" for n, k, _, _ in joints if k),
        "JOINT RESTRAINT ASSIGNMENTS": (f"Joint={n}|U1=Yes|U2=Yes|U3=Yes" for n, k, _, _ in joints if not k),
        "JOINT CONSTRAINT ASSIGNMENTS": (f"Joint={n}|Constraint=D{k}|Type=Diaphragm" for n, k, _, _ in joints if k),
        "ASSEMBLED JOINT MASSES": (f"Joint={n}|U1={mass}|U2={mass}|U3=0|R1=0|R2=0|R3=0" for n, *_ in joints),
        "MODAL PARTICIPATING MASS RATIOS": (
            f"OutputCase=MODAL|StepNum={n}|Period={t}|UX={ratio(odd) * (axis == 0)}|UY={ratio(odd) * (axis == 1)}"
            for n, (t, axis, odd) in enumerate(modes, 1)
        ),
        "BASE REACTIONS": (
            f"OutputCase={case}|CaseType={kind}|GlobalFX={shear * (axis == 0)}|GlobalFY={shear * (axis == 1)}"
            for case, kind, axis, shear in reactions
        ),
        "JOINT DISPLACEMENTS": displacements(),
    }
