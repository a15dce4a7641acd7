"""The marked copy loses nothing of the submission."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from PIL import Image

import postproc
from tests.support.audits import LARGEST, PROJECT, drift_table
from tests.support.sheets import save


def submission(with_macros=False):
    buffer, picture = io.BytesIO(), io.BytesIO()
    Image.new("L", (20, 20)).save(picture, "PNG")
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("Öteleme"), book.add_format({"bold": True, "border": 1})
        for index, row in enumerate(drift_table(verdict=["OK", "NG", "NG", "OK"])):
            sheet.write_row(index, 0, row, bold)
        sheet.write_formula("C3", "=[1]Drifts!$A$1", None, LARGEST[0])
        sheet.write_rich_string("A12", "plain ", bold, "bold")
        sheet.write_comment("F4", "The designer's own remark")
        sheet.insert_image("H2", "logo.png", {"image_data": picture})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "='Öteleme'!$D$3:$D$6"})
        sheet.insert_chart("H8", chart)
        sheet.add_table("A20:B22")
        if with_macros:
            book.add_vba_project(io.BytesIO(b"macros"), True)
    return buffer.getvalue()


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_only_fills_and_comments_are_added(tmp_path):
    original = submission()
    marked = postproc.audit(save(tmp_path, original), project=PROJECT).marked("en")
    before, after = parts(original), parts(marked)
    edited = ("[Content", ".rels", "sheet1.xml", "styles.xml", "comments1.xml", ".vml", "workbook.xml")
    assert all(after[name] == content for name, content in before.items() if not any(part in name for part in edited))
    for stored in (True, False):
        old, new = (openpyxl.load_workbook(io.BytesIO(one), data_only=stored).active for one in (original, marked))
        assert list(new.values) == list(old.values)
    assert new["F4"].comment.text.startswith("The designer's own remark\n\n[1] ")
    assert (new["F5"].comment.text[:4], new["F5"].fill.fgColor.rgb, new["F5"].font.b) == ("[1] ", "FFFFB4AB", True)
    assert after["xl/drawings/vmlDrawing1.vml"].count(b"<x:Row>") == 2


@pytest.mark.parametrize(("name", "kept"), [("marked.xlsm", True), ("marked.xlsx", False)])
def test_macros_stay_under_the_name_xlsm(tmp_path, name, kept):
    postproc.audit(save(tmp_path, submission(True), "a.xlsm"), project=PROJECT).write_marked(tmp_path / name)
    after = parts((tmp_path / name).read_bytes())
    assert ("xl/vbaProject.bin" in after, b"macroEnabled" in after["[Content_Types].xml"]) == (kept, kept)
