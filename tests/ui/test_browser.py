"""The page in Chromium, from dropped files to a downloaded workbook."""

import base64
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from postproc.project.loading import load_project
from postproc.ui.server import serving
from scripts.shear_building import Building, tables, write_export
from tests.support.drift_sheet import write_drift_sheet

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no Chromium on PATH (Debian: apt-get install chromium)")

FIXTURES = Path(__file__).parents[2] / "fixtures"
FRAME = FIXTURES / "computed" / "etabs-frame8"
PATIENCE_MS = 60_000
TRANSFER = """files => {
    const transfer = new DataTransfer();
    for (const [name, data] of files)
        transfer.items.add(new File([Uint8Array.from(atob(data), c => c.charCodeAt())], name));
    return transfer;
}"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def tab(browser):
    """Whatever a test does, the page must raise no script error and ask nothing of another address."""
    with serving() as served, browser.new_context() as context:
        tab, troubles = context.new_page(), []
        tab.set_default_timeout(PATIENCE_MS)
        tab.on("pageerror", troubles.append)
        tab.on("console", lambda line: line.type == "error" and troubles.append(line.text))
        tab.on("request", lambda request: request.url.startswith(served.address) or troubles.append(request.url))
        tab.goto(served.address)
        yield tab
        assert troubles == []


def drop(tab, slot, *paths, listed=None):
    files = [(path.name, base64.b64encode(path.read_bytes()).decode()) for path in paths]
    tab.dispatch_event(f"#drop-{slot} label", "drop", {"dataTransfer": tab.evaluate_handle(TRANSFER, files)})
    expect(tab.locator(f"#drop-{slot} ~ form .files")).to_contain_text(listed or paths[0].name)


def download(tab, what, folder):
    with tab.expect_download() as started:
        tab.click(f"#{what}")
    started.value.save_as(folder / started.value.suggested_filename)
    return folder / started.value.suggested_filename


def field(tab, key):
    return tab.locator(f'[name="{key}"]')


def test_a_check_from_a_dropped_export(tab, tmp_path):
    drop(tab, "inputs", FRAME / "export.xlsx")
    expect(tab.locator("#recognised")).to_contain_text("RSX")
    tab.click("#next")
    choices = {"material": "concrete", "method": "equivalent", "infill": "attached", "system.x": "A11"}
    for key, value in {"site.soil": "ZD", **{f"building.{key}": value for key, value in choices.items()}}.items():
        field(tab, key).select_option(value)
    for key, value in {"dd2.ss": "0,877", "dd2.s1": "0,243", "dd3.ss": "0.358", "dd3.s1": "0.099"}.items():
        field(tab, f"site.{key}").fill(value)
    tab.click("#card-elements summary")
    tab.click("#add-element")
    for name, value in {"name": "Parapet", "level": "8", "mass_kg": "550", "Be": "2,5", "Re": "2,5"}.items():
        field(tab, f"elements.2.{name}").fill(value)
    expect(field(tab, "building.system.y")).to_have_value("A11")
    tab.click("#card-joint summary")
    field(tab, "joint.gap_mm.x").fill("500")
    expect(field(tab, "joint.gap_mm.y")).to_have_value("")
    field(tab, "building.importance").fill("bir")
    tab.keyboard.press("Enter")

    expect(tab.locator('[id="building.importance-help"]')).to_contain_text("bir sayı değil")
    expect(field(tab, "building.importance")).to_be_focused()
    tab.select_option("#use", "school")
    expect(field(tab, "building.importance")).to_have_value("1,5")
    expect(field(tab, "building.n")).to_have_value("0,6")
    field(tab, "building.importance").fill("1")
    field(tab, "building.n").fill("")
    tab.get_by_role("button", name="English").click()
    expect(tab.locator("#run")).to_have_text("Run the checks")
    tab.click("#run")

    expect(tab.locator("#verdict")).to_have_class(re.compile("verdict (pass|conditional)"))
    expect(tab.locator(".profiles svg").first.locator("circle")).to_have_count(16)
    book = openpyxl.load_workbook(download(tab, "workbook", tmp_path), data_only=True)
    sheet, cell = next(book.defined_names["out_drift_y"].destinations)
    expected = json.loads((FRAME / "expected.json").read_text("utf-8"))["expect"]["drift.Y.value"]
    assert book[sheet][cell].value == pytest.approx(expected, rel=0.002)
    stated = load_project(FRAME / "project.toml")
    for what in ("toml", "form"):
        kept = load_project(download(tab, what, tmp_path))
        assert (kept.site, kept.building, kept.elements) == (stated.site, stated.building, stated.elements[:1])


def test_an_audit_from_a_dropped_submission(tab, tmp_path):
    # 0.5 · 8 · 7.71 mm / 3 m is 0.0103, which is over 0.008.
    submission = write_drift_sheet(tmp_path / "Hesap.xlsx", (3.12, 7.71, 4.53), ["Sağlıyor"] * 3)
    tab.get_by_role("link", name="Teslim denetimi").click()
    drop(tab, "submission", submission)
    tab.click("#alone")
    expect(tab.locator("#verdict")).to_have_class("verdict fail")
    expect(tab.locator("#findings tr", has=tab.locator(".badge.error")).first).to_contain_text("Kat 2")
    review = openpyxl.load_workbook(download(tab, "workbook", tmp_path))
    assert any("Kat 2" in str(value) for sheet in review for row in sheet.values for value in row)
    marked = openpyxl.load_workbook(download(tab, "marked", tmp_path))
    assert marked["Sheet"]["H4"].comment is not None


def test_the_demo_by_keyboard_then_a_comparison_then_quit(tab, tmp_path):
    for target in ("#demo", "#next", "#run"):
        tab.wait_for_selector(target)
        tab.click("footer")  # backwards from the end is the short way past the form's fields
        for _ in range(30):
            tab.keyboard.press("Shift+Tab")
            if tab.locator(f"{target}:focus").count():
                break
        expect(tab.locator(target)).to_be_focused()
        tab.keyboard.press("Enter")
    first = download(tab, "workbook", tmp_path).rename(tmp_path / "a.xlsx")
    tab.get_by_role("link", name="Proje bilgileri").click()
    field(tab, "building.material").select_option("composite")
    tab.click("#run")
    second = download(tab, "json", tmp_path)

    tab.get_by_role("link", name="Karşılaştırma", exact=True).click()
    drop(tab, "first", first)
    drop(tab, "second", second)
    tab.click("#next")
    expect(tab.locator("#changed-parameters")).to_contain_text("Kompozit")
    expect(tab.locator("#stories")).to_contain_text("Zemin")
    expect(tab.locator(".profiles svg")).to_have_count(8)
    assert len(openpyxl.load_workbook(download(tab, "workbook", tmp_path)).sheetnames) > 2

    tab.on("dialog", lambda dialog: dialog.accept())
    tab.get_by_role("button", name="Çıkış").click()
    expect(tab.locator("h1")).to_have_text("postproc kapatıldı")


TOWER = Building(
    names=("B2", "B1", "Zemin", "K1", "K2", "K3", "Asansör"),
    heights=(3.0, 3.0, 3.5, 3.0, 3.0, 3.0, 2.4),
    masses=(600, 600, 450, 450, 450, 400, 30),
    stiffness=(6e7, 6e7, 9e5, 9e5, 8e5, 6e5, 2e5),
)
SITE = {"dd2.ss": "0,877", "dd2.s1": "0,243", "dd3.ss": "0,358", "dd3.s1": "0,099"}
CHOICES = {"material": "concrete", "method": "modal", "infill": "attached", "system.x": "A11"}


def mark(tab, level, role):
    tab.click(f'#marking [data-level="{level}"] [data-role="{role}"]')
    return [field(tab, f"building.{name}").input_value() for name in ("foundation", "basements", "appendages")]


def drift(result):
    return next(one for one in result["checks"] if one["id"] == "drift")["value"]


def test_basements_and_a_lift_room_then_a_revision_then_tomorrow(tab, tmp_path):
    export = write_export(tmp_path / "export.xlsx", tables(TOWER))
    drop(tab, "inputs", export)
    tab.click("#next")
    tab.click('[data-accept="building.basements"]')
    expect(tab.locator("#marking .band.basement")).to_have_count(2)
    assert mark(tab, 1, "foundation") == ["1", "1", ""]
    assert mark(tab, 1, "basement") == ["", "1", ""]
    assert mark(tab, 2, "basement") == ["", "2", ""]
    assert mark(tab, 6, "appendage") == ["", "2", "2"]
    assert mark(tab, 6, "appendage") == ["", "2", "1"]
    expect(tab.locator("#marking .band.basement")).to_have_count(2)
    tab.select_option("#use", "dwelling")
    field(tab, "site.soil").select_option("ZD")
    for key, value in SITE.items():
        field(tab, f"site.{key}").fill(value)
    for key, value in CHOICES.items():
        field(tab, f"building.{key}").select_option(value)
    tab.check('[name="tick.cases.ignore"][value="EX"]')
    expect(tab.locator('[name="tick.cases.x.static"][value="EX"]')).not_to_be_checked()

    tab.get_by_role("link", name="Karşılaştırma").click()
    tab.wait_for_selector("#drop-first")
    tab.get_by_role("link", name="Kontrol", exact=True).click()
    expect(field(tab, "site.dd3.s1")).to_have_value("0,099")
    tab.click("#run")
    first = json.loads(download(tab, "json", tmp_path).read_text("utf-8"))
    assert (first["parameters"]["basements"], first["cases"]["x"]["static"]) == (2, ["EXN", "EXP"])
    assert [story["role"] for story in first["stories"]] == ["basement"] * 2 + ["story"] * 4 + ["appendage"]
    expect(tab.locator("#revision")).to_have_count(0)
    expect(tab.locator("#building .band.appendage")).to_contain_text(re.compile("Asansör.*Çatı eklentisi", re.DOTALL))

    softer = replace(TOWER, stiffness=tuple(one / 30 for one in TOWER.stiffness))
    drop(tab, "inputs", write_export(export, tables(softer)), listed="export (2).xlsx")
    tab.click("#replace")
    expect(tab.locator("#verdict")).to_have_class("verdict fail")
    expect(tab.locator("#revision")).to_contain_text("export.xlsx: içeriği değişti")
    expect(tab.locator("#changed-checks tr.changed").first).to_contain_text("Öteleme")
    expect(tab.locator("#changed-parameters")).to_contain_text("periyodu")
    report = download(tab, "workbook", tmp_path)

    tab.click("#afresh")
    drop(tab, "inputs", report)
    expect(tab.locator("#awaits")).to_be_visible()
    drop(tab, "inputs", write_export(export, tables(TOWER)))
    tab.click("#next")
    expect(tab.locator("#marking .band.appendage")).to_contain_text("Asansör")
    expect(tab.locator("#use")).to_have_value("dwelling")
    expect(tab.locator('[name="tick.cases.ignore"][value="EX"]')).to_be_checked()
    tab.click("#run")
    expect(tab.locator("#changed-checks tr.changed").first.locator(".badge")).to_have_text(
        ["Sağlanmıyor", "Sağlanıyor"]
    )
    assert drift(json.loads(download(tab, "json", tmp_path).read_text("utf-8"))) == drift(first)


def test_ticking_the_conditions_makes_a_plain_pass_that_says_so(tab):
    folder = FIXTURES / "computed" / "sap-frame8"
    drop(tab, "inputs", folder / "export.xlsx", folder / "project.toml")
    tab.click("#next")
    expect(tab.locator("#marking .governing")).to_have_count(1)
    tab.check('[name="tick.cases.ignore"][value="EXN"]')
    tab.click("#run")
    expect(tab.locator("#verdict")).to_have_class("verdict conditional")
    tab.click("#verdict summary")
    for box in tab.locator('[name="confirmed"]').all():
        box.check()
    tab.click("#confirm")
    expect(tab.locator("#verdict")).to_have_class("verdict pass")
    expect(tab.locator("#conditions")).to_contain_text("beyan")
    expect(tab.locator("#building .governing")).to_have_count(1)
