"""Workbooks of the other tables that an office keeps: members, footings, quantities, schedules, wind.

Their headers are chosen to look like those of story checks: h, d, Δ, δ, θ, λ, η, Q, V, W, a limit and a verdict.
"""

import io
import random

import xlsxwriter

# Each kind has its titles, its label headers, and its columns as (headers, lowest value, highest value).
KINDS = {
    "beams": (
        ["Kiriş donatı hesabı", "Beam flexural design", "Diseño de vigas", ""],
        ["Kiriş", "Kesit", "Beam", "Viga", "No"],
        [
            (["b (cm)", "bw"], 25, 50),
            (["h (cm)", "h", "h (m)"], 0.4, 80),
            (["d (cm)", "d"], 36, 76),
            (["Vd (kN)", "V"], 40, 400),
            (["Md (kNm)", "Mu"], 20, 500),
            (["As (cm²)", "ρ"], 0.002, 19),
            (["θ"], 20, 45),
        ],
    ),
    "deflections": (
        ["Sehim kontrolü (TS 500)", "Deflections", "Servis durumu", ""],
        ["Kiriş", "Döşeme", "Member", "Aks"],
        [
            (["L (m)", "H (m)"], 3, 8),
            (["δi (mm)", "Δ (mm)", "δmax"], 1, 12),
            (["λ", "λΔ"], 1, 2),
            (["δ/L", "Δ/h"], 1e-4, 4e-3),
        ],
    ),
    "columns": (
        ["Kolon narinlik kontrolü", "Column design", "Kolon kesme güvenliği", ""],
        ["Kolon", "Column", "Eleman", "Poz"],
        [
            (["h (m)", "Kat yüksekliği"], 2.8, 4),
            (["Nd (kN)", "P", "W (kN)"], 400, 6000),
            (["V (kN)"], 30, 300),
            (["λ", "β"], 0.9, 60),
            (["Δ (mm)", "e"], 1, 30),
            (["η", "n", "Q"], 0.05, 1.4),
        ],
    ),
    "footings": (
        ["Tekil temeller", "Footing pressures", "Zapatas", "Oturma hesabı"],
        ["Temel", "Footing", "Zapata", "Nokta"],
        [
            (["H (m)", "D (m)"], 0.5, 3),
            (["W (kN)", "N"], 80, 3000),
            (["Δmax (mm)", "σmax (kPa)", "qmax"], 12, 40),
            (["Δort (mm)", "σort (kPa)", "qort"], 8, 30),
            (["Max/Ort"], 1, 1.6),
        ],
    ),
    "quantities": (
        ["Kaba yapı metrajı", "Bill of quantities", "Malzeme listesi", ""],
        [None],
        [
            (["Kat yüksekliği (m)", "h"], 3, 3),
            (["Beton (m³)", "V (m³)"], 80, 140),
            (["Ağırlık (t)", "W"], 8, 300),
            (["Toplam ağırlık (t)"], 10, 900),
            (["Oran", "Δ (%)"], 0.01, 1.5),
            (["F (m²)", "Alan"], 200, 700),
        ],
    ),
    "schedule": (
        ["İş programı", "Pour schedule", ""],
        [None, "Mahal"],
        [(["Süre (gün)", "D"], 5, 20), (["Δt", "Δ (gün)"], 1, 6), (["R", "T"], 1, 9), (["Kot"], 3, 30)],
    ),
    "wind": (
        ["Rüzgar ötelemeleri", "Wind sway check", "Rüzgar yükleri"],
        [None],
        [(["h (m)"], 3, 3), (["F (kN)"], 20, 90), (["V (kN)"], 20, 600), (["Δ (mm)"], 0.3, 4), (["Δ/h"], 1e-4, 2e-3)],
    ),
    "slabs": (
        ["Döşeme yükleri", "Slab loads", "Zımbalama", ""],
        ["Döşeme", "Slab", None],
        [
            (["h (cm)", "d"], 12, 30),
            (["g", "G (kN)"], 4, 9),
            (["q", "Qi", "Qi (kN)"], 2, 5),
            (["m", "η"], 1, 2),
            (["w"], 6, 14),
        ],
    ),
}
LABELS = ["K{}01", "V35X{}0", "S{}", "T{}", "B{}", "{}", "D{}02", "P{}"]
STORY_NAMES = ["Story{}", "{}. Kat", "{}"]
SYMBOLS = {"R": (1, 9), "D": (1, 4), "I": (1, 1.5), "T": (0.2, 4), "λ": (0.7, 2), "k": (0.5, 2), "S1": (0.1, 3)}
VERDICTS = [("UYGUN", "UYGUN DEĞİL"), ("OK", "NG"), ("✓", "✗"), ("CUMPLE", "NO CUMPLE")]


def member_table(rng, count=None):
    titles, labels, columns = KINDS[rng.choice(sorted(KINDS))]
    label, count = rng.choice(labels), count or rng.choice([3, 4, 4, 8, 12, 30])
    story, pattern = rng.choice(STORY_NAMES), rng.choice(LABELS)
    table = {}
    if label is None or rng.random() < 0.6:
        stories = count if label is None else min(count, rng.choice([4, 8]))
        table[rng.choice(["Kat", "Story", "Nivel"])] = [
            story.format(stories - n * stories // count) for n in range(count)
        ]
    if label:
        table[label] = [pattern.format(n + 1) for n in range(count)]
    for headers, low, high in rng.sample(columns, rng.randint(3, len(columns))):
        table[rng.choice(headers)] = [float(f"{rng.uniform(low, high):.4g}") for _ in range(count)]
    *_, first, last = table.values()
    if rng.random() < 0.5:  # a column that does follow from the others
        name, rule = rng.choice(
            [("Oran", lambda a, b: a / b), ("δmax", lambda a, b: 3 * b), ("Max/Ort", lambda a, b: b / a)]
        )
        last = table[name] = [round(rule(a, b), 4) for a, b in zip(first, last, strict=True)]
    if rng.random() < 0.8:
        limit, (good, bad) = (
            rng.choice([float(f"{max(last) * 0.9:.2g}"), 0.002, 0.004, 1.2, 1.5, 2]),
            rng.choice(VERDICTS),
        )
        table[rng.choice(["Sınır", "Limit"])] = [limit] * count
        table[rng.choice(["Sonuç", "Check", "Durum"])] = [good if rng.random() < 0.8 else bad for _ in last]
    head = [[name, round(rng.uniform(*SYMBOLS[name]), 1)] for name in rng.sample(sorted(SYMBOLS), rng.randint(0, 3))]
    return [[rng.choice(titles)], *head, [], list(table), *map(list, zip(*table.values(), strict=True)), [], []]


def member_sheets(seed):
    rng = random.Random(seed)
    return [[row for _ in range(rng.randint(1, 3)) for row in member_table(rng)] for _ in range(rng.randint(1, 4))]


def calculation_book(checks, sheets=25, rows=1300, seed=0):
    """A sheet of story checks among sheets of members, some in one long table and some in many short ones."""
    rng, buffer = random.Random(seed), io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        ruled = book.add_format({"border": 1})
        for number in range(sheets):
            sheet, lines = book.add_worksheet(f"Sayfa{number + 1}"), list(checks) if number == sheets // 2 else []
            while number != sheets // 2 and len(lines) < rows:
                lines += member_table(rng, rows if number % 2 else 25)
            for index, line in enumerate(lines):
                sheet.write_row(index, 0, line, ruled)
                if number != sheets // 2 and len(line) > 3 and isinstance(line[-3], float):
                    for step in range(1, 4):
                        sheet.write_formula(
                            index, len(line) + step - 1, f"=C{index + 1}*{step}", ruled, line[-3] * step
                        )
    return buffer.getvalue()
