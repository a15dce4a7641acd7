"""Word and PDF reports: their tables across pages, the places that findings name, and what cannot be read."""

import io

import pytest
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from PIL import Image
from pypdf import PdfWriter
from reportlab.pdfgen.canvas import Canvas

import postproc
from postproc.jobs.auditing import stated_values
from tests.support.audits import DRIFTS, PROJECT, drift_table, found, only_error, results
from tests.support.reports import STYLES, pdf, word
from tests.support.sheets import save

PROSE = "The frame is of reinforced concrete. The behaviour factor R = 8 and the importance factor I = 1,0 were used."
CAPTION = "Table 3. Story drift, X direction"
BEAMS = [["Beam", "h (cm)", "d (cm)", "Check"], *([f"B{n}", 60, 56, "OK"] for n in range(1, 5))]
REVERSED = drift_table(verdict=["OK", "OK", "OK", "NOT OK"])[1:-1]


def audited(folder, content, name, inputs=(), project=PROJECT):
    return postproc.audit(save(folder, content, name), inputs, project).to_dict("en")


def picture(kind):
    buffer = io.BytesIO()
    Image.new("L", (600, 800), 200).save(buffer, kind)
    return io.BytesIO(buffer.getvalue())


@pytest.mark.parametrize("repeat", [0, 1])
@pytest.mark.parametrize("style", STYLES)
def test_a_pdf_table_that_breaks_across_pages(tmp_path, style, repeat):
    content = pdf(PROSE, "Table 1. Beams", BEAMS, 490, CAPTION, REVERSED, style=style, repeat=repeat)
    data = audited(tmp_path, content, "report.pdf")
    assert [one["range"] for one in data["ranges"]] == ["page 1–2, Table 3, row 1–4"]
    assert (only_error(data)["cell"], data["not_understood"]) == ("page 2, Table 3, row 4", [])


def test_a_word_table_with_a_page_break_a_symbol_and_a_tracked_deletion(tmp_path):
    def edit(document):
        rows = document.tables[0].rows
        rows[3].cells[0].paragraphs[0].runs[0]._r.insert(0, OxmlElement("w:lastRenderedPageBreak"))
        header = rows[0].cells[2].paragraphs[0].runs[0]
        header.text = "max (mm)"
        header._r.insert(0, OxmlElement("w:sym", {qn("w:font"): "Symbol", qn("w:char"): "F044"}))
        paragraph, deleted = rows[1].cells[3].paragraphs[0], OxmlElement("w:del")
        deleted.append(paragraph.add_run("99")._r)
        paragraph._p.append(deleted)

    data = audited(tmp_path, word(PROSE, CAPTION, REVERSED, edit=edit), "report.docx")
    assert [(one["cause"], one["cell"]) for one in data["findings"] if one["cell"]] == [
        ("verdict_contradicts_value", "page 2, Table 3, row 4")
    ]
    assert data["ranges"][0]["columns"][2]["header"] == "Δmax (mm)"


def test_a_printed_value_that_does_not_follow_is_a_question(tmp_path):
    data = audited(tmp_path, word(CAPTION, drift_table(value=[*DRIFTS[:3], 0.0041])[1:-1]), "report.docx")
    assert (found(data), found(data, "note"), data["tone"]) == ([], [("drift", "unexplained")], "incomplete")
    assert "QUESTIONS" in data["headline"]


def test_it_is_an_error_only_where_the_exports_show_that_it_hides_an_excess(tmp_path):
    # In steel the limit is 0.004, and the three lower stories are over it.
    steel = PROJECT | {"building": PROJECT["building"] | {"material": "steel", "system": "C11"}}
    content = word(CAPTION, drift_table(value=[DRIFTS[0], 0.0031, 0.0039, 0.0035], limit=0.004)[1:-1])
    alone = audited(tmp_path, content, "report.docx", project=steel)
    assert (found(alone), alone["conclusion"], alone["verdict"]) == ([], "incomplete", "incomplete")
    assert found(audited(tmp_path, content, "report.docx", [results(tmp_path)], steel)) == [("drift", "unexplained")]


def test_a_table_that_is_a_picture_is_named(tmp_path):
    parts = CAPTION, drift_table()[1:-1], "Table 4. Story drift, Y direction"
    data = audited(tmp_path, word(*parts, edit=lambda document: document.add_picture(picture("PNG"))), "report.docx")
    assert [one["code"] for one in data["not_understood"]] == ["picture"]


def test_scanned_pages_are_named_and_a_scan_is_refused(tmp_path):
    writer, mixed = PdfWriter(), io.BytesIO()
    for part in (io.BytesIO(pdf(CAPTION, drift_table()[1:-1])), picture("PDF")):
        writer.append(part)
    writer.write(mixed)
    assert [one["message"][-2:] for one in audited(tmp_path, mixed.getvalue(), "a.pdf")["not_understood"]] == ["2."]
    with pytest.raises(postproc.InputError, match="is a scan"):
        audited(tmp_path, picture("PDF").getvalue(), "scan.pdf")


@pytest.mark.parametrize(
    ("content", "name", "code"),
    [
        (word(PROSE, BEAMS), "a.docx", "report_not_understood"),
        (word(PROSE)[:-200], "a.docx", "submission_damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "a.doc", "submission_old_word"),
    ],
    ids=["no-checks", "cut", "doc"],
)
def test_other_refusals(tmp_path, content, name, code):
    with pytest.raises(postproc.InputError) as caught:
        audited(tmp_path, content, name)
    assert caught.value.code == code


def test_the_values_that_a_report_states_in_its_prose(tmp_path):
    values = stated_values(save(tmp_path, word(PROSE, CAPTION, REVERSED), "report.docx"))
    assert (values["building.R.x"], values["building.importance"], values["building.material"]) == (8, 1, "concrete")


def test_a_spreadsheet_that_was_printed_with_its_default_alignment(tmp_path):
    buffer = io.BytesIO()
    page = Canvas(buffer)
    page.drawString(60, 780, CAPTION)
    for line, row in enumerate(REVERSED):
        for column, cell in enumerate(row):
            left, top = 60 + 80 * column, 760 - 16 * line
            if isinstance(cell, str):
                page.drawString(left + 2, top, cell)
            else:
                page.drawRightString(left + 78, top, str(cell))
    page.save()
    data = audited(tmp_path, buffer.getvalue(), "sheet.pdf")
    assert (only_error(data)["cell"], data["not_understood"]) == ("page 1, Table 3, row 4", [])


def test_a_table_at_the_top_of_a_page_has_its_title_on_the_page_before(tmp_path):
    sags = [["Story", "L (m)", "δ (mm)", "Ratio", "Limit"], *([n, 6, 6 * n, n / 1000, 0.008] for n in range(1, 7))]
    data = audited(tmp_path, pdf(590, "Table 1. Slab deflection check", sags, CAPTION, REVERSED), "report.pdf")
    assert (found(data), data["not_understood"]) == ([("drift", "verdict_contradicts_value")], [])
    assert data["passed_over"] == ["page 1–2, Table 1, row 1–6"]
