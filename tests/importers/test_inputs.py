"""Folders as users keep them, and AFAD's reports."""

import io

import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from postproc.core.messages import LANGUAGES
from postproc.importers.afad import HazardReport, parse_hazard_text
from postproc.importers.inputs import read_inputs
from tests.support.sheets import DRIFTS, STORIES, assert_drifts, assert_stories, delimited, refusal, save, xlsx

# An invented site, with the stray spaces and the look-alike values of the real reports.
HAZARD = """Tü rkiye Deprem Tehlike Haritaları
Rapor Başlığı: Blok DD-2
Deprem Yer Hareketi Düzeyi DD-3 50 yılda aşılma olasılığı %50
Yerel Zemin Sınıfı ZC Çok sıkı kum
Enlem: 39.5°  Boylam 32.25°
SS  =  0 .400 S1 =0.1 00 PGA =0.1 70
SS = 0.50 SS = 0.75
SDS = SS FS = 0.400 x 1.300 = 0.520
SD1 = S1 F1 = 0.100 x 1.500 = 0.150"""
CHECKS = [
    ["Kat", "hi (m)", "Δmax (mm)", "δmax (mm)", "Sınır", "Sonuç"],
    ["Kat 1", 3, 2, 16, 0.008, "Sağlıyor"],
]
LOADS = [["Kat", "hi (m)", "Hi (m)", "wi (kN)", "Fi (kN)"], ["Kat 1", 3, 3, 2000, 150]]


def pdf(text):
    def names(**entries):
        return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})

    writer, stream, buffer = PdfWriter(), DecodedStreamObject(), io.BytesIO()
    page = writer.add_blank_page(600, 800)
    plain = text.translate(str.maketrans("üışğÇ°", "uisgC "))
    stream.set_data(
        f"BT /F 9 Tf 12 TL 20 780 Td {' '.join(f'({line}) Tj T*' for line in plain.splitlines())} ET".encode()
    )
    font = names(Type=NameObject("/Font"), Subtype=NameObject("/Type1"), BaseFont=NameObject("/Helvetica"))
    page[NameObject("/Resources")] = names(Font=names(F=font))
    page.replace_contents(stream)
    writer.write(buffer)
    return buffer.getvalue()


def warnings_of(inputs):
    assert all(warning.text(language) for warning in inputs.warnings for language in LANGUAGES)
    return [(warning.code, warning.args["file"]) for warning in inputs.warnings]


def test_a_hazard_report(tmp_path):
    expected = HazardReport("a.pdf", 3, "ZC", 0.4, 0.1, 0.52, 0.15, (39.5, 32.25))
    assert parse_hazard_text(HAZARD, "a.pdf") == expected
    assert read_inputs([save(tmp_path, pdf(HAZARD), "a.pdf")]).hazards == [expected]


def test_a_hazard_report_that_cannot_be_read(tmp_path):
    assert refusal(save(tmp_path, pdf(HAZARD.replace("ZC", "")), "a.pdf")).code == "hazard_unreadable"
    assert refusal(save(tmp_path, pdf(HAZARD)[:500], "a.pdf")).code == "damaged_pdf"


def test_what_a_folder_holds_in_passing_is_left_alone(tmp_path):
    export = xlsx(DRIFTS)
    for name, content in {
        "a.xlsx": export,
        "a - Kopya.xlsx": export,
        "~$a.xlsx": b"\x05owner\0\0",
        "._a.xlsx": b"\0\5\x16\7",
        "bina.EDB": b"\0\1\2",
        "project.toml": "format = 1",
        "result.json": "{}",
        "form.xlsx": xlsx(STORIES, marker="project"),
        "report.xlsx": xlsx(STORIES, marker="report"),
    }.items():
        save(tmp_path, content, name)
    inputs = read_inputs([tmp_path, tmp_path / "a.xlsx"])
    assert (len(inputs.files), len(inputs.tables), inputs.warnings) == (1, 1, [])
    # An earlier report may be replaced; nothing else that was opened may.
    assert {path.name for path in inputs.opened} == {"a.xlsx", "a - Kopya.xlsx", "form.xlsx"}


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("notlar.txt", "Zemin etüdü bekleniyor, ayrıca; kalıp planı\n", "file_unused"),
        ("notlar.txt", '"Açık kalan tırnak\n', "file_unreadable"),
        ("notlar.txt", b"", "file_unreadable"),
        ("metraj.xlsx", xlsx([["Poz", "Miktar"], ["C30", 120]]), "file_unused"),
        ("plan.pdf", pdf("Kalip plani"), "file_unused"),
        ("plan.pdf", pdf("Kalip plani")[:300], "file_unreadable"),
        ("forces.xlsx.crdownload", b"PK\3\4", "file_unreadable"),
        ("submission.xlsx", xlsx(CHECKS, LOADS), "story_lists_unused"),
        ("submission.csv", delimited(CHECKS), "story_lists_unused"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isascii() else "",
)
@pytest.mark.parametrize("rows", [DRIFTS, STORIES], ids=["export", "story table"])
def test_other_files_are_named_and_stop_nothing(tmp_path, rows, name, content, code):
    save(tmp_path, xlsx(rows))
    save(tmp_path, content, name)
    inputs = read_inputs([tmp_path])
    assert ([table.file for table in inputs.tables], warnings_of(inputs)) == (["export.xlsx"], [(code, name)])


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("b.xlsx", xlsx(DRIFTS)[:2000], "damaged_workbook"),
        ("b.xlsx", b"", "empty_file"),
        ("b.xlsx", bytes(4000), "not_its_format"),
        ("b.xlsx", b"<html>Oturum sona erdi</html>", "not_its_format"),
        ("b.csv", delimited(DRIFTS).encode("utf-16")[:-9], "not_its_format"),
        ("b.csv", "TABLE:  Story Forces\nStory,Output Ca", "absent_columns"),
        ("b.txt", delimited(DRIFTS, "\t").encode() + bytes(99), "not_its_format"),
        ("b.s2k", "File a.s2k was saved on m/d/yy\n", "cut_off_text"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_damaged_export_in_a_folder_is_never_passed_over(tmp_path, name, content, code):
    save(tmp_path, xlsx(DRIFTS))
    save(tmp_path, content, name)
    error = refusal(tmp_path)
    assert (error.code, error.origin.file) == (code, name)


def test_a_users_own_sums_inside_an_export_are_no_story_table(tmp_path):
    inputs = read_inputs([save(tmp_path, xlsx(DRIFTS, LOADS, STORIES))])
    drifts, stories = inputs.tables
    assert_drifts(drifts)
    assert_stories(stories)
    assert warnings_of(inputs) == [("story_lists_unused", "export.xlsx")]


def test_a_story_table_may_have_a_column_of_verdicts(tmp_path):
    rows = [[*STORIES[0], "Kontrol"], *([*row, "OK"] for row in STORIES[1:])]
    (table,) = read_inputs([save(tmp_path, xlsx(rows))]).tables
    assert_stories(table)


def test_what_is_given_alone_and_is_no_input_is_refused(tmp_path):
    assert refusal(save(tmp_path, xlsx(CHECKS, CHECKS))).code == "looks_like_submission"
    assert refusal(save(tmp_path, b"\0\1\2\3" * 9, "bina.EDB")).code == "unknown_format"
    assert refusal(tmp_path / "yok.xlsx").code == "file_missing"


def test_the_automatic_text_file_gives_way_to_the_exported_one(tmp_path):
    for name, joint in (("bina.s2k", 1), ("bina.$2k", 2)):
        save(tmp_path, f'TABLE:  "JOINT COORDINATES"\n   Joint={joint}   XorR=0   Y=0   Z=0\nEND TABLE DATA\n', name)
    assert [table.texts("joint") for table in read_inputs([tmp_path]).tables] == [["1"]]


def test_files_of_one_name_are_told_apart_and_progress_is_reported(tmp_path):
    folders = [tmp_path / "Şişli İş", tmp_path / "Y yönü"]
    for folder, rows in zip(folders, (DRIFTS, DRIFTS[:5]), strict=True):
        folder.mkdir()
        save(folder, xlsx(rows))
    steps = []
    assert len({table.file for table in read_inputs(folders, steps.append).tables}) == 2
    assert [step.text("en") for step in steps] == ["Reading export.xlsx"] * 2
