"""What the checking workbook holds, and how it prints."""

import hashlib
import io
import re
import zipfile

import openpyxl
import pytest

import postproc
from postproc.codes.working import Note, Requirement
from postproc.core.messages import Message
from postproc.core.tracing import exceeds, given
from postproc.report.checking import checking_book, remarks
from postproc.report.kit.sheet import COLUMN_PIXELS, PAGE_POINTS, Sheet
from scripts.shear_building import regular, tables, write_export
from tests.support.projects import FIXTURES, fixture_project, found, project, story_table
from tests.support.sheets import png

pytestmark = pytest.mark.xdist_group("pages")


@pytest.fixture(scope="module")
def demo():
    return postproc.check(FIXTURES / "demo")


def opened(result, language=None):
    return openpyxl.load_workbook(io.BytesIO(result.workbook(language)), data_only=True)


@pytest.fixture(scope="module")
def book(demo):
    return opened(demo)


def text_of(sheet):
    return "\n".join(str(cell) for row in sheet.values for cell in row if cell is not None)


def test_sheets_stand_in_reading_order_and_are_turkish_by_default(book):
    names = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert names[:3] + names[8:10] + names[-1:] == [
        "Özet",
        "Parametreler",
        "Katlar",
        "Öteleme",
        "İkinci mertebe",
        "Notlar ve kaynaklar",
    ]


def test_summary_links_each_check_to_its_sheet(demo, book):
    targets = [link.location for row in book["Özet"].iter_rows() for cell in row if (link := cell.hyperlink)]
    assert len(targets) == sum(check["status"] != "not_checked" for check in demo.to_dict()["checks"])
    assert {target.split("!")[0].strip("'") for target in targets} <= set(book.sheetnames)


def test_sources_name_files_by_hash_and_never_by_folder(book):
    notes = text_of(book["Notlar ve kaynaklar"])
    assert hashlib.sha256((FIXTURES / "demo/tablolar.xlsx").read_bytes()).hexdigest() in notes
    assert "fixtures" not in notes


def test_eight_stories_take_one_page_a_sheet_and_twelve_for_the_story_checks(demo):
    sheets = {sheet.name: sheet for sheet in checking_book(demo._assessment, [], "tr").sheets}
    assert list(sheets)[-2:] == ["Ek", "Notlar ve kaynaklar"]
    assert {name for name, sheet in sheets.items() if sheet.breaks} <= {"Özet", "Ek"}
    further = ("Perdeler", "Model", "B1 Zayıf kat", "Derz")
    assert len([name for name in list(sheets)[:-2] if name not in further]) <= 12


def test_profiles_name_their_stories_and_ratios_do_not_start_at_zero(demo):
    sheets = {sheet.name: sheet for sheet in checking_book(demo._assessment, [], "en").sheets}
    (drift,), (torsion,) = (sheets[name].charts for name in ("Drift", "A1 Torsion"))
    assert (drift.item.x_least, 0.8 < torsion.item.x_least <= 1) == (0, True)
    with zipfile.ZipFile(io.BytesIO(demo.workbook())) as package:
        charts = [package.read(name).decode() for name in package.namelist() if name.startswith("xl/charts/chart")]
    assert sum(">Zemin<" in chart and ">Çatı<" in chart for chart in charts) >= 6


@pytest.mark.parametrize("count", [2, 80])
def test_notes_that_an_edit_would_raise_have_their_room_and_cost_no_page(count):
    sheet, text = Sheet("S", "en"), Message("report.live")
    sheet.notes([Note(text, exceeds(given(1.0), 2.0)) for _ in range(count)])
    sheet.finish()
    assert (sheet.breaks, sum(sheet.heights[: sheet.printed_rows]) <= PAGE_POINTS) == ([], True)
    assert all(height > 2 * 13 for height in sheet.heights[: sheet.printed_rows])
    assert (sheet.printed_rows < len(sheet.heights)) == (count == 80)


@pytest.mark.parametrize("in_x_and_y", [(True, False), (False, True)])
def test_a_requirement_printed_once_for_both_directions_fails_if_either_does(in_x_and_y):
    stated = [Requirement(Message("requirement.same_ductility"), "4.3.4.2", met) for met in in_x_and_y]
    assert [bool(one.met) for one in remarks.merged(stated)] == [False]


def test_every_sheet_prints_on_a4_with_project_edition_and_page(book):
    for sheet in (one for one in book if one.sheet_state == "visible"):
        assert (
            sheet.page_setup.paperSize,
            sheet.page_setup.fitToHeight,
            sheet.sheet_properties.pageSetUpPr.fitToPage,
        ) == (9, 0, True)
        assert ("Örnek Konut" in sheet.oddHeader.left.text, "TBDY 2018" in sheet.oddHeader.right.text) == (True, True)
        assert "&P" in sheet.oddFooter.right.text


@pytest.mark.parametrize("count", [3, 14, 40])
def test_no_page_overflows_and_no_break_cuts_a_chart(tmp_path, count):
    export = write_export(tmp_path / "e.xlsx", tables(regular(count, count / 10)))
    result = postproc.check(export, project(building={"system": "A15", "periods": None}))
    for sheet in checking_book(result._assessment, [], "tr").sheets:
        edges = [0, *sheet.breaks, len(sheet.heights)]
        if sheet.name in ("İkinci mertebe", "B2 Yumuşak kat"):
            assert not sheet.fillers, "a table that a page can hold is parted from its chart"
        assert max(sum(sheet.heights[top:bottom]) for top, bottom in zip(edges, edges[1:], strict=False)) <= PAGE_POINTS  # noqa: RUF007
        assert not any(
            chart.row < row < chart.row + chart.points / 15 for chart in sheet.charts for row in sheet.breaks
        )


def test_a_value_just_over_its_limit_prints_with_a_sign(tmp_path):
    result = postproc.check(story_table(tmp_path / "s.csv", drift_max=0.0075001), project())
    rules = [rule for ranges in opened(result, "en")["Drift"].conditional_formatting for rule in ranges.rules]
    assert any(rule.dxf.numFmt and rule.dxf.numFmt.formatCode.startswith('"> "') for rule in rules)


def test_logo(tmp_path):
    table, logo = story_table(tmp_path / "s.csv"), tmp_path / "logo.png"
    result = postproc.check(table, project(project={"logo": str(logo)}))
    logo.write_bytes(png())
    assert zipfile.ZipFile(io.BytesIO(result.workbook())).read("xl/media/image1.png") == png()
    logo.write_text("not a picture, though long enough to be taken for one by its size")
    with pytest.raises(postproc.InputError, match=r"project\.logo"):
        result.workbook()


def test_the_summary_shows_what_a_pass_rests_on():
    data = fixture_project("computed/sap-frame8", options={"confirmed": ["stiffness"]})
    result = postproc.check(FIXTURES / "computed/sap-frame8", data)
    summary = text_of(opened(result, "en")["Summary"])
    said = result.to_dict("en")
    assert [line for line in (*said["condition_lines"], *said["general_notes"]) if line not in summary] == []
    assert (said["headline"], len(said["condition_lines"])) == ("conditional", 2)
    assert Message(f"verdict.{said['headline']}").text("en") in summary


@pytest.mark.parametrize(("confirmed", "times"), [([], 1), (["weak_story"], 0)])
def test_an_open_condition_gives_its_reason_on_its_checks_sheet(confirmed, times):
    data = fixture_project("demo", areas={"infill_x": None, "infill_y": None}, options={"confirmed": confirmed})
    book = opened(postproc.check(FIXTURES / "demo/tablolar.xlsx", data), "en")
    assert text_of(book["B1 Weak story"]).count(Message("condition.weak_story").text("en")) == times


def test_control_characters_in_names_leave_a_valid_file(tmp_path):
    elements = [{"name": name, "level": 1, "mass_kg": 50, "Be": 1, "Re": 2.5} for name in ("a\x0bb", "c\x01")]
    data = project(project={"name": "p\x02"}, elements=elements)
    assert "a b" in text_of(
        opened(postproc.check(story_table(tmp_path / "s.csv", a_modal=2), data), "en")["Element loads"]
    )


def test_a_formula_beyond_excels_limits_becomes_a_marked_fixed_value(tmp_path):
    cases = [{"case": f"C{number}", "drift_max": number / 100_000} for number in range(1, 71)]
    result = postproc.check(story_table(tmp_path / "s.csv", count=2, cases=cases), project())
    cells = [
        cell for row in openpyxl.load_workbook(io.BytesIO(result.workbook("en")))["Drift"].iter_rows() for cell in row
    ]
    assert max(str(cell.value).count("IF(") for cell in cells) < 64
    assert [cell.value for cell in cells if cell.font.italic and cell.data_type == "s"] == ["C70X", "C70Y"] * 2


def test_each_block_has_its_sheets_and_the_names_go_to_the_worst():
    result = postproc.check(FIXTURES / "shapes/two-towers")
    book, blocks = opened(result, "en"), result.to_dict()["blocks"]
    for number, block in enumerate(blocks, 1):
        text = text_of(book[f"Drift ({number})"])
        assert f"Block: {block['name']}" in text and f"Checks · Block: {block['name']}" in text_of(book["Summary"])
    sheet, cell = next(book.defined_names["out_drift_x"].destinations)
    assert book[sheet][cell].value == pytest.approx(max(found(block, "drift")["value"] for block in blocks))


def test_the_walls_plan_is_to_scale():
    result = postproc.check(FIXTURES / "shapes/coupled-walls")
    sheet = next(one for one in checking_book(result._assessment, [], "tr").sheets if one.name == "Perdeler")
    (placed,) = sheet.charts
    assert (len(placed.item.shapes), sheet.breaks) == (8, [])
    with zipfile.ZipFile(io.BytesIO(result.workbook())) as package:
        charts = (package.read(name).decode() for name in package.namelist() if name.startswith("xl/charts/chart"))
        chart = next(one for one in charts if ">P3A<" in one)
    width, height = (float(re.search(f'<c:{name} val="(.*?)"', chart)[1]) for name in "wh")
    (across, up) = (
        float(high) - float(low) for high, low in re.findall('<c:max val="(.*?)"/><c:min val="(.*?)"', chart)
    )
    assert width * placed.span * COLUMN_PIXELS / across == pytest.approx(height * placed.points * 4 / 3 / up, rel=0.03)


def test_every_lateral_case_is_listed_with_what_became_of_it():
    data = fixture_project("computed/etabs-frame8")
    data["cases"]["x"]["static"] = ["EX", "EXP"]
    sheet = opened(postproc.check(FIXTURES / "computed/etabs-frame8/export.xlsx", data), "en")["Stories"]
    rows = {row[0]: [cell for cell in row if cell is not None][-1] for row in sheet.values if row[0]}
    assert (rows["EXP"], rows["EXN"]) == tuple(Message(f"case_use.{use}").text("en") for use in ("static", "unnamed"))
