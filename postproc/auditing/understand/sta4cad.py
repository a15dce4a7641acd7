"""What STA4CAD's earthquake report states. Its wording is fixed, so it is read by its own titles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell, Position
from postproc.auditing.rounding import HALF_DIGIT, ZERO, Span, around
from postproc.auditing.understand.parameters import Stated, modifier, stated
from postproc.core.frozen import frozen
from postproc.core.text import fold
from postproc.model import Direction

_N = r"(\d+(?:[.,]\d+)?)"
# Each pattern, on folded text, with the names of its numbers. A name may end in its direction.
_PARAMETERS = {
    rf"sds/sd. *: *{_N} */ *{_N} +dd2, *{_N} */ *{_N} +dd3": ("sds", "sd1", "sds_dd3", "sd1_dd3"),
    rf"^yapi davranis katsayisi [^:]*: *{_N} */ *{_N}": ("R X", "R Y"),
    rf"^yapi davranis katsayisi [^:]*: *{_N}(?![\d., ]*/)": ("R",),
    rf"^yerel spe[ck]tral .*ss/s. *: *{_N} */ *{_N}": ("ss", "s1"),
    rf"^sistem dayanim fazlaligi [^:]*: *{_N} */ *{_N}": ("D X", "D Y"),
    rf"^sistem dayanim fazlaligi [^:]*: *{_N}(?![\d., ]*/)": ("D",),
    rf"bks *:.* i *= *{_N}": ("I",),
    rf"bys *:.* hn *= *{_N}": ("total_height",),
    rf"^modal analiz min.*: *{_N}": ("gamma_e",),
    rf"^di=r/i.*k={_N}, *tx={_N}s, *ty={_N}s": ("kappa", "period X", "period Y"),
    rf"^λx=sa.*={_N}$": ("lambda X",),
    rf"^λy=sa.*={_N}$": ("lambda Y",),
    rf"^hareketli yuk katsayisi[^:]*: *{_N}": ("n",),
    rf"^ch={_N},": ("Ch",),
    rf"^mxr=.*?= *%{_N}": ("modal_mass X",),
    rf"^myr=.*?= *%{_N}": ("modal_mass Y",),
}
_SOIL = r"^zemin sinifi[ .]*: *(z[a-f])\b"
_SYSTEMS = r"^sistem dayanim fazlaligi.*?- *([abc]\d\d)\b(?: */ *([abc]\d\d)\b)?"
_CASE = re.compile(r"([xy]) yonu *\( *([+-])[ %\d.,]*\)")
_STORY = re.compile(r"\d+(?: ?\( *\d+\))?")
# A number too wide for its field is printed after a per cent sign.
_FIGURE = re.compile(r"%?(-?\d*[.,]?\d+)")
_SEPARATED_FROM = 0.01  # between the two limits of Eq 4.34
# The first words of each table's header, and how many cells its rows have.
_TABLES = {
    "weights": (r"kat h wg wq n\b", 8),
    "forces": (r"kat modal esdeger deprem kat", 9),
    "checks": (r"kat δ[xy] dust\(m\) δ[xy] dalt\(m\) δ[xy] ort nbi nki λ\S+ θi kat tipi", 9),
    "areas": (r"kat aw agx agy akx aky", 11),
    "joint": (r"kat hi \(m\) uix uiy", 6),
    "moments": (r"kat h \(m\) fx fx \. h", 7),
    "walls": (r"perde mx", 9),
    "stiffness": (r"elemanlar egilme eksenel", 5),
}
_LABELS = {
    "weights": "KAT KÜTLESİ",
    "forces": "DEPREM KUVVETİ",
    "checks": "DÜZENSİZLİKLER",
    "areas": "B1",
    "joint": "DEPREM DERZİ",
    "moments": "Kat deprem momenti",
    "walls": "Perde taban momenti",
    "stiffness": "ETKİN KESİT RİJİTLİĞİ",
}


def figure(cell: Cell) -> Span:
    """The number that a cell begins with: a drift is followed by its column, and a result by its tick."""
    found = _FIGURE.match(cell.text)
    if found is None:
        return ZERO
    digits = found[1].replace(",", ".")
    return around(float(digits), HALF_DIGIT * 10.0 ** -len(digits.partition(".")[2]))


def name_in(cell: Cell) -> str:
    """A row's story, with its diaphragm if it has one. Tables pad the brackets differently."""
    return cell.text.replace(" ", "")


@frozen
class Floor:
    """One diaphragm. Several may share a story, or an elevation."""

    name: str
    story: int
    elevation: float
    height: float | None  # unknown without the table of weights, and at or below ±0.00
    cells: list[Cell]  # its row in that table

    @property
    def weight(self) -> Cell:
        """The centres of mass and rigidity may stand before it."""
        return self.cells[-1]


@frozen
class Row:
    """One diaphragm's checks in one case."""

    floor: Floor
    edges: tuple[Cell, Cell]
    average: Cell
    eta_b: Cell
    eta_k: Cell
    drift: Cell
    theta: Cell
    kind: str  # basement, appendage or story


@dataclass
class Case:
    direction: Direction
    title: str
    sign: str  # of the eccentricity, as "(+)"
    rows: list[Row] = field(default_factory=list)  # from the top down


@dataclass
class Printout:
    lines: list[Cell] = field(default_factory=list)
    tables: dict[str, list[list[Cell]]] = field(default_factory=dict)
    floors: dict[str, Floor] = field(default_factory=dict)  # from the top down
    cases: list[Case] = field(default_factory=list)
    parameters: list[Stated] = field(default_factory=list)
    statements: dict[str, str] = field(default_factory=dict)  # by the project file's keys
    # Rows of the checks that are not of the known form.
    strange: list[Cell] = field(default_factory=list)

    def found(self, pattern: str) -> Iterator[tuple[Cell, re.Match[str]]]:
        """The lines whose folded text has a pattern, in which ``#`` stands for a number."""
        matches = ((line, re.search(pattern.replace("#", _N), fold(line.text))) for line in self.lines)
        return ((line, match) for line, match in matches if match)

    def numbers(self, pattern: str) -> tuple[Cell, list[Span]] | None:
        for line, match in self.found(pattern):
            return line, [figure(replace(line, value=text)) for text in match.groups()]
        return None


def read_printout(book: Book) -> Printout:
    printout, rows = Printout(), dict[int, list[Cell]]()
    for cell in book.sheets[0].cells.values():
        rows.setdefault(cell.row, []).append(cell)
    kind = ""
    for cells in rows.values():
        text = fold(" ".join(cell.text for cell in cells))
        if cells[0].column == 0:
            printout.lines.append(cells[0])
            if case := _CASE.fullmatch(text):
                printout.cases.append(Case("X" if case[1] == "x" else "Y", cells[0].text, f"({case[2]})"))
            # A page's header may part a table from its title, but no other line stands inside one.
            kind = ""
        elif named := next((name for name, (header, _) in _TABLES.items() if re.match(header, text)), None):
            # A second analysis, such as that with the infill walls, repeats a table further on.
            kind = named if named in (kind, "checks") or named not in printout.tables else ""
            printout.tables.setdefault(named, [])
        elif kind:
            _add_row(printout, kind, cells)
        elif printout.cases and not printout.cases[-1].rows and _STORY.fullmatch(cells[0].text):
            printout.strange.append(cells[0])
    printout.parameters = list(_parameters(printout))
    printout.statements = dict(_statements(printout))
    return printout


def _add_row(printout: Printout, kind: str, cells: list[Cell]) -> None:
    is_story = _STORY.fullmatch(cells[0].text) is not None
    case = printout.cases[-1] if kind == "checks" and printout.cases else None
    if len(cells) < _TABLES[kind][1] or not (is_story or kind in ("walls", "stiffness")):
        printout.strange += cells[:1] if case and is_story else []
        return
    number = len(case.rows if case else printout.tables[kind]) + 1
    label = case.title if case else _LABELS[kind]
    cells = [replace(cell, position=Position(cell.position and cell.position.page, label, number)) for cell in cells]
    printout.tables[kind].append(cells)
    if case:
        printout.floors = printout.floors or _floors(printout.tables.get("weights", []))
        case.rows.append(_row(printout, cells))


def _row(printout: Printout, cells: list[Cell]) -> Row:
    """Without its floor's height, a row can still be held to the limits."""
    label, first_edge, second_edge, average, eta_b, eta_k, drift, theta, story_type = cells[:9]
    floor = printout.floors.get(name_in(label)) or Floor(name_in(label), int(figure(label).value), 0, None, [])
    if floor.height is None or not all(_FIGURE.match(cell.text) for cell in cells[1:8]):
        printout.strange.append(label)
    words = fold(story_type.text)
    kind = "basement" if "bodrum" in words else "appendage" if "asansor" in words else "story"
    return Row(floor, (first_edge, second_edge), average, eta_b, eta_k, drift, theta, kind)


def _floors(rows: list[list[Cell]]) -> dict[str, Floor]:
    elevations = [figure(row[1]).value for row in rows]
    floors = {}
    for row, elevation in zip(rows, elevations, strict=True):
        below = max((other for other in elevations if other < elevation), default=0.0)
        name, height = name_in(row[0]), round(elevation - below, 3) if elevation > below else None
        floors[name] = Floor(name, int(figure(row[0]).value), elevation, height, row)
    return floors


def _parameters(printout: Printout) -> Iterator[Stated]:
    seen = set()
    for pattern, names in _PARAMETERS.items():
        for line, match in printout.found(pattern):
            for label, digits in zip(names, match.groups(), strict=True):
                name, _, way = label.partition(" ")
                number = Cell("", line.row, 0, digits)
                if (label, number.number) not in seen and number.number:
                    seen.add((label, number.number))
                    one = stated(name, number, line, "X" if way == "X" else "Y" if way else None, line.text)
                    yield replace(one, verdict=line if name == "modal_mass" else None)
    for member, bending, *_ in printout.tables.get("stiffness", []):
        yield from modifier(member, [bending])


def _statements(printout: Printout) -> Iterator[tuple[str, str]]:
    yield from (("site.soil", match[1].upper()) for _, match in printout.found(_SOIL))
    systems = {
        f"building.system.{way}": code.upper()
        for _, match in printout.found(_SYSTEMS)
        for way, code in zip("xy", (match[1], match[2] or match[1]), strict=True)
    }
    yield from systems.items()
    yield "building.material", "steel" if any(code.startswith("C") for code in systems.values()) else "concrete"
    for _, match in printout.found(r"^deprem analizi *: *(.*)"):
        yield "building.method", "modal" if "mod" in match[1] else "equivalent"
    if limit := printout.numbers(r"max\(di/hi\)≤#·k"):
        yield "building.infill", "separated" if limit[1][0].value > _SEPARATED_FROM else "attached"
