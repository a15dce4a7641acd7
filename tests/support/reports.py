"""Calculation reports in Word and PDF, and STA4CAD's list of what to draw, on the hand-worked four-story frame."""

import io

import docx
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from tests.support.audits import ABOVE, AVERAGE, HEIGHTS, LARGEST, SHEARS, WEIGHTS

STYLES = {
    "boxed": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
    "ruled": [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
    "plain": [],
}


def _texts(rows):
    return [[f"{cell:.6g}".replace(".", ",") if isinstance(cell, float) else str(cell) for cell in row] for row in rows]


def word(*parts, edit=None):
    """Each part is a paragraph's text or a table's rows."""
    document, buffer = docx.Document(), io.BytesIO()
    for part in parts:
        if isinstance(part, str):
            document.add_paragraph(part)
            continue
        for row, texts in zip(document.add_table(len(part), len(part[0])).rows, _texts(part), strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
    if edit:
        edit(document)
    document.save(buffer)
    return buffer.getvalue()


def pdf(*parts, style="boxed", repeat=1):
    """A number among the parts leaves so many points blank. Greek letters come out in the Symbol font."""

    def running(canvas, document):
        canvas.drawString(60, 810, "Example Engineering - Calculation report")
        canvas.drawString(280, 30, f"Page {document.page}")

    def flowing(part):
        if isinstance(part, str):
            return Paragraph(part, getSampleStyleSheet()["Normal"])
        return (
            Spacer(1, part)
            if isinstance(part, int)
            else Table(_texts(part), 70, None, STYLES[style], repeatRows=repeat)
        )

    buffer = io.BytesIO()
    SimpleDocTemplate(buffer, pagesize=A4).build(list(map(flowing, parts)), onFirstPage=running, onLaterPages=running)
    return buffer.getvalue()


def _row(*cells):
    return "  ¡" + "¡".join(f" {cell} " for cell in cells) + "¡"


def sta4cad_lines(stretch=1.0, amplification=8, softer=1.0):
    """In t and m. `stretch` is an unprinted factor on the second story's height, `softer` one on the roof's drifts."""
    names, elevations = "4321", [13, 10, 7, 4]
    forces = [(shear - upper) / 9.80665 for shear, upper in zip(SHEARS, [0, *SHEARS], strict=False)]
    averages = [drift / 1000 * (softer if index == 0 else 1) for index, drift in enumerate(AVERAGE)]
    ratios = [drift / height for drift, height in zip(averages, HEIGHTS, strict=True)]
    checks = []
    for index, name in enumerate(names):
        average, height = averages[index], HEIGHTS[index] * (stretch if name == "2" else 1)
        largest = average * LARGEST[index] / AVERAGE[index]
        edges = (f"{edge:.7f}»  S{name}-01" for edge in (largest, 2 * average - largest))
        etas = (f"{eta:.2f}" for eta in (largest / average, ratios[index] / ratios[index - 1] if index else 0))
        values = 0.4 * amplification * largest / height, average * ABOVE[index] / (SHEARS[index] * height)
        checks.append(
            _row(name, *edges, f"{average:.7f}", *etas, *(f"{value:.5f} ò" for value in values), "Normal kat")
        )
    header = _row("Kat", "ôX düst(m)", "ôX dalt(m)", "ôX ort", "nbi", "nki", "è·R/I·ôx/h", "éi", "kat tipi")
    tonnes = [weight / 9.80665 for weight in WEIGHTS]
    return [
        *("FİRMA : Örnek Büro", "SAYFA: 10", "STA4-CAD", "DEPREM RAPORU", "DEPREM ANALIZI : MOD SUPERPOZISYONU"),
        "BİNA KOORDİNATI (ENLEM/BOYLAM) : 39.1234° / 32.5678°",
        "TASARIM SPECTRAL İVME KATSAYISI  Sds/Sdı : 1.000 / 0.500  DD2,  0.500 / 0.200  DD3",
        *("YAPI DAVRANIŞ KATSAYISI  R  : 8.00", "SİSTEM DAYANIM FAZLALIĞI KATSAYISI  D  : 3  - A11"),
        *("BİNA YÜKSEKLİK SINIFI  BYS  : 6  Hn=13m", "BİNA KULLANIM  SINIFI  BKS  : 3  I = 1.0"),
        "Modal Analiz min. deprem yükü oranı  ß  : 0.9",
        "Mxr=ä[(äm·â)²/Mr]= %96.34 > %95.00  Dinamik kütle oranı yeterli.",
        _row("Kat", "H", "Wg", "Wq", "n", "R", "D", "ä Wk"),
        *(
            _row(name, f"{top:.2f}", f"{own - 15:.2f}", "50.00", "0.30", 8, 3, f"{own:.3f}")
            for name, top, own in zip(names, elevations, tonnes, strict=True)
        ),
        "DEPREM KUVVETİ  (t)",
        _row("Kat", *("Modal", "Eşdeğer", "Deprem", "Kat") * 2),
        *(_row(name, *(*[f"{force:.3f}"] * 3, "NORMAL") * 2) for name, force in zip(names, forces, strict=True)),
        # VtE = 11000 kN × (0.5 / 0.8) / 8 = 87.63 t
        "X Deprem kontrol:  0.90 ×  87.632 =  78.869 <  87.634 >>>  87.634",
        "di=R/I·ô,  K=1,  Tx=0.800s,  Ty=0.800s",
        *(f"è{way}=Sa(T{way},DD3)/Sa(T{way},DD2)=0.250/0.625=0.400" for way in "xy"),
        *("èx·X max(di/hi)Ë0.008·K=0.008", "Ch=0.5,  D=3.00,  R=8.00", "éãi Ë 0.12·D/(Ch·R)  =>  Maxéã=0.090"),
        *("X YÖNÜ  (+)", header, *checks[:2], "FİRMA : Örnek Büro", "SAYFA: 11", "(örnek.ST4)", header, *checks[2:]),
        *("Y YÖNÜ  (+)", header, *checks),
        *("TBDY 3.6.2.1 B2  düzensizliği sağlanmaktadır. ò", "TBDY 4.9.1.3 kosulu sağlanmaktadır."),
    ]


def sta4cad(lines, encoding="cp1254"):
    drawn = [
        f"1,1,{len(lines)}",
        "100,10,1990,10,0,-1,10,0,0",
        *(f"130,180,0,0,8,1\n{line}" for line in lines),
        "0,0,0",
    ]
    return "\n".join(drawn).encode(encoding)
