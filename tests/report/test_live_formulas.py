"""LibreOffice recalculates the workbooks from their inputs alone."""

import re

import openpyxl
import pytest
from pytest import approx

import postproc
from postproc.codes.working import Note
from postproc.core.messages import Message
from postproc.core.tracing import above, given
from postproc.report.checking import checking_book
from postproc.report.kit import Book, Cell
from scripts.shear_building import regular, tables, write_export
from tests.support.libreoffice import Cells, as_shown, needs_libreoffice, recalculated, same
from tests.support.projects import FIXTURES, fixture_project, found, project, story_table

pytestmark = pytest.mark.xdist_group("libreoffice")

FOLDERS = {
    "equivalent": "computed/etabs-frame8",
    "modal": "computed/etabs-school6",
    "basement": "computed/etabs-tower16",
    "2007": "computed/etabs-hall7-2007",
    "steel": "computed/etabs-steel9",
    "rebuilt": "computed/sap-school6",
    "rayleigh": "papers/paper-kocer-3story-2018",
    "demo": "demo",
    "blocks": "shapes/two-towers",
    "walls": "shapes/coupled-walls",
}
# Edits that turn verdicts: the defined names, and the same change in the project file.
EDITS = {
    "equivalent": ({"in_R_x": 4, "in_R_y": 9}, {"R": {"x": 4, "y": 9}}),
    "modal": ({"in_I": 1}, {"importance": 1}),
    "basement": ({"in_R_x": 3, "in_I": 1.5}, {"R": {"x": 3}, "importance": 1.5}),
    "2007": ({"in_R_x": 4, "in_R_y": 4}, {"R": 4}),
    "walls": ({"in_R_y": 7}, {"R": {"y": 7}}),
    "steel": ({"in_R_x": 4, "in_R_y": 4}, {"R": 4}),
}
TURKISH = ("rayleigh", "demo", "odd")
ODD_NAMES = ["=1+1", "+3.00", 'A&B "Blok"']
# Excel 2016 and LibreOffice both have these, and none reads a format string.
FUNCTIONS = set("IF AND OR NOT MAX MIN SUM AVERAGE ROUND FIXED INDEX MATCH SUMPRODUCT ISNUMBER".split())  # noqa: SIM905


def fixture_result(key, **building):
    inputs = [path for path in (FIXTURES / FOLDERS[key]).iterdir() if path.suffix not in (".toml", ".json")]
    return postproc.check(inputs, fixture_project(FOLDERS[key], building=building))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    cases = [{"case": name, "drift_max": [0.004, None, 0.003 + n / 1000]} for n, name in enumerate(ODD_NAMES)]
    odd = story_table(
        folder / "odd.csv", story=ODD_NAMES, cases=cases, drift_avg=0.003, shear=[420, 350, 200], a_modal=2
    )
    elements = [{"name": name, "level": 2, "mass_kg": 50, "Be": 1, "Re": 2.5} for name in ODD_NAMES]
    tall = write_export(folder / "tall.xlsx", tables(regular(40, 3.6, offset=1.5)))
    return {key: fixture_result(key) for key in FOLDERS} | {
        "odd": postproc.check(odd, project(project={"name": ODD_NAMES[2], "owner": ODD_NAMES[0]}, elements=elements)),
        "tall": postproc.check(tall, project(building={"system": "A15", "method": "modal", "periods": None})),
    }


@pytest.fixture(scope="module")
def workbooks(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    for key, result in results.items():
        result.write(folder / f"{key}.xlsx", language="tr" if key in TURKISH else "en")
    return {key: folder / f"{key}.xlsx" for key in results}


@pytest.fixture(scope="module")
def afresh(workbooks, tmp_path_factory):
    edited = {f"{key}-edited": workbooks[key] for key in EDITS}
    edits = {f"{key}-edited": names for key, (names, _) in EDITS.items()}
    folder = tmp_path_factory.mktemp("recalculated")
    english = {key: path for key, path in workbooks.items() if key not in TURKISH}
    turkish = {key: workbooks[key] for key in TURKISH}
    return recalculated(english | edited, folder, edits) | recalculated(turkish, folder, locale="tr-TR")


@needs_libreoffice
@pytest.mark.parametrize(("locale", "mark", "other"), [("tr-TR", ",", "."), ("en-US", ".", ",")])
def test_cells_and_sentences_show_one_decimal_mark(results, workbooks, tmp_path, locale, mark, other):
    shown = as_shown(workbooks["demo"], tmp_path, locale)
    factor = f"{found(results['demo'].to_dict(), 'drift')['value']:.5f}".replace(".", mark)
    cells = [cell.strip() for cell in shown["Öteleme"]]
    assert factor in cells and any(f" {factor} " in cell for cell in cells)
    # No clause has three digits after its point. A clause's own constants, such as 0,008, cannot be misread.
    misleading = re.compile(rf"(?<![\d.,])[1-9]\d*[{other}]\d{{3}}")
    assert [cell for sheet in shown.values() for cell in sheet if misleading.search(cell)] == []


@needs_libreoffice
@pytest.mark.parametrize("key", [*FOLDERS, "odd", "tall"])
def test_every_formula_gives_its_stored_value(workbooks, afresh, key):
    formulas, stored = Cells(workbooks[key], formulas=True), Cells(workbooks[key])
    assert len(formulas) > 100
    assert [place for place in formulas if not same(stored[place], afresh[key].get(place))] == []
    assert [place for place in formulas if str(stored[place]).startswith("#")] == []
    bare = (re.sub(r'"[^"]*"', "", formula) for formula in formulas.values())
    assert {name for formula in bare for name in re.findall(r"([A-Z.]+)\(", formula)} <= FUNCTIONS


def sentences(cells):
    texts = (text for (sheet, _), text in cells.items() if sheet in cells.visible and isinstance(text, str))
    return {part.strip() for text in texts for part in text.split("•") if len(part.strip()) > 11}


@needs_libreoffice
@pytest.mark.parametrize("key", EDITS)
def test_an_edit_gives_what_a_fresh_run_gives(afresh, workbooks, tmp_path, key):
    fresh, edited = fixture_result(key, **EDITS[key][1]), afresh[f"{key}-edited"]
    for name, check_id in (("out_drift", "drift"), ("out_theta", "second_order")):
        for direction in "XY":
            expected = found(fresh.to_dict(), check_id, direction)["value"]
            assert edited[edited.names[f"{name}_{direction.lower()}"]] == approx(expected)
    fresh.write(tmp_path / "fresh.xlsx", language="en")
    wanted, before = (sentences(Cells(path)) for path in (tmp_path / "fresh.xlsx", workbooks[key]))
    assert wanted != before
    # Once R is edited in one direction, its row counts as given in both.
    layout = {
        Message(key).text("en").strip("• ")
        for key in ("report.notes_beneath", "report.conditions_beneath", "heading.to_do")
    }
    assert sentences(edited) ^ wanted <= {"given, from the code", "from the code, given", *layout}


@needs_libreoffice
def test_notes_that_an_edit_raises_are_printed_while_the_page_has_room_for_them(tmp_path):
    book, count = Book("en", "Title"), given(0.0)
    sheet = book.sheet("S")
    sheet.row([Cell(count, name="in_count")])
    sheet.notes([Note(Message("term.equals", name="note", value=n), above(count, n)) for n in range(80)])
    (tmp_path / "a.xlsx").write_bytes(book.close())
    edits = {"few": {"in_count": 3}, "all": {"in_count": 80}}
    after = recalculated(dict.fromkeys(edits, tmp_path / "a.xlsx"), tmp_path, edits)
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["S"].print_area == "'S'!$A$1:$N$2"
    assert re.findall(r"\d+", after["few"]["S", "A2"]) == ["0", "1", "2"]
    assert after["few"]["S", "A3"].isspace()
    assert "beneath the print area" in after["all"]["S", "A2"]
    assert after["all"]["S", "A3"].count("note") == 80


@pytest.mark.parametrize("key", [*FOLDERS, "odd", "tall"])
def test_no_input_is_buried_in_a_formula(results, key):
    book = checking_book(results[key]._assessment, [], "en")
    book.close()
    assert book.unplaced == []


def test_users_text_stays_text(workbooks):
    book = openpyxl.load_workbook(workbooks["odd"])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value in ODD_NAMES]
    assert ({cell.value for cell in cells}, {cell.data_type for cell in cells}) == (set(ODD_NAMES), {"s"})
    assert all('A&&B "Blok"' in sheet.oddHeader.left.text for sheet in book if sheet.sheet_state == "visible")
