import io
import re
import zipfile

import xlsxwriter

from postproc.report.kit.worksheet import QuickWorksheet


def sheet_xml(quick):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet, look = book.add_worksheet("a", QuickWorksheet if quick else None), book.add_format({"bold": True})
        small = book.add_format({"font_script": 2})
        formula = sheet.write_plain_formula if quick else sheet.write_formula
        if quick:
            sheet.merge_across(0, 1, 27, look)
        else:
            sheet.merge_range(0, 1, 0, 27, None, look)
        sheet.write_string(0, 1, "Çatı & <1>", look)
        sheet.write_number(1, 0, 1 / 3e7, look)
        for row in (8, 9):
            sheet.write_rich_string(row, 0, look, "η", small, "bi", look, f" {row}", look)
        sheet.write_number(1, 1, 2.0)
        sheet.set_row(1, 20)
        sheet.set_row(7, 6)
        for row, value in enumerate([0.0, 1e-9, 'a "<&>" b', ""], 2):
            formula(row, 30, '=IF(A2<1,"<&>",SUM(A2:B2))', look, value)
    parts = (zipfile.ZipFile(stream).read(f"xl/{part}.xml") for part in ("worksheets/sheet1", "sharedStrings"))
    return [re.sub(rb' spans="[\d:]+"', b"", part) for part in parts]


def test_the_short_cuts_write_what_xlsxwriter_writes():
    assert sheet_xml(quick=True) == sheet_xml(quick=False)
