"""Recomputes docs/validation.md. The printed figures stand on the page, which also names their sources."""

import json
import math
import re
from decimal import Decimal
from functools import cache
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from pytest import approx

import postproc
from postproc.codes.common import COUPLED, omega, rayleigh_period
from postproc.codes.tbec2018 import clauses
from postproc.codes.tbec2018.spectrum import Spectrum
from tests.checks.test_computed_buildings import flattened
from tests.support.buildings import WALLED
from tests.support.buildings import written as written_export
from tests.support.projects import FIXTURES, ROOT, project, story_table

PAGE = (ROOT / "docs" / "validation.md").read_text("utf-8")
SECTIONS = dict(re.findall(r"^#+ ([^\n]+)\n(.*?)(?=^#|\Z)", PAGE, re.MULTILINE | re.DOTALL))
SUM = re.compile(r"`([^`=]+) = ([\d.]+)`")

KATMER, KATMER_DIFFERS = "Katmer and Sevil Yaman (2023)", "Where postproc differs from Katmer and Sevil Yaman"
KOCER, SARACOGLU = "Koçer, Uzun and Çöğürcü (2021)", "Saraçoğlu and Özkaya (2023)"
STA4CAD, STA4CAD_DIFFERS = "A building designed with STA4CAD", "Where postproc differs from STA4CAD"
STA4CAD_SYSTEM = "Walls, basements, joints and B1 in STA4CAD's reports"
AFAD, IDECAD = "AFAD's hazard reports", "ideCAD's examples of λ"

# Beyond half the last printed digit: about the rounding of a source's coarsest inputs. Other sources get none.
ALLOWANCES = {
    KATMER: 0.0015,  # SD1 = 0.195 for 0.1952, and SaR = 0.0434
    STA4CAD: 0.004,  # SD1 = 0.169 ± 0.3 % and Tp = 0.412 ± 0.1 %
    IDECAD: 0.002,  # SD1 = 0.277 ± 0.2 %
}


def table(heading):
    lines = [line for line in SECTIONS[heading].splitlines() if line.startswith("| ")]
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines[1:]]
    return {label.strip("`"): cells for label, *cells in rows}


def written(text, allowance=0.0):
    """What a figure on the page stands for: a word, or a number to half its last digit."""
    if text.isalpha():
        return text
    half_digit = 0.5 * 10.0 ** Decimal(text).as_tuple().exponent
    return approx(float(text), rel=0, abs=half_digit + allowance * float(text) + 1e-12)


def figures(cell, allowance=0.0):
    return [written(text, allowance) for text in cell.split(", ")]


def worked_out(expression):
    for sign, python in {"×": "*", "−": "-", "2π": "tau", "√": "sqrt"}.items():
        expression = expression.replace(sign, python)
    return eval(expression, {"__builtins__": {}, "tau": math.tau, "sqrt": math.sqrt})


def results(inputs, data=None):
    result = postproc.check(inputs, data)
    flat = flattened(result)
    if dts := flat.get("parameters.dts"):
        flat["parameters.dts"] = int(dts.rstrip("a"))
    for check in result.to_dict()["checks"]:
        if check["id"] == "second_order" and check["value"]:
            flat[f"second_order.{check['direction']}.level"] = max(check["rows"], key=lambda row: row["value"])["level"]
    return flat


@cache
def fixture(name):
    return results(next(FIXTURES.glob(f"*/{name}")))


def expected(name):
    return json.loads(next(FIXTURES.glob(f"*/{name}/expected.json")).read_text("utf-8"))["expect"]


def katmer_period():
    """Its Table 1, from story 1 upwards, in t, kN and m."""
    masses = [515.6] * 7 + [395.6]
    forces = [29.2928, 58.5856, 87.8784, 117.1712, 146.4640, 175.7567, 205.0495, 179.8018]
    shifts = [0.0008, 0.0020, 0.0033, 0.0047, 0.0060, 0.0072, 0.0082, 0.0091]
    return {"period": rayleigh_period(masses, forces, shifts)}


@cache
def sta4cad():
    """The governing cases of the STA4CAD report in github.com/osmansaygi/STA, from story 1 upwards."""
    heights, weights = (1.8, 3, 3), (91.448, 159.494, 104.869)
    shears = {"X": (32.752, 29.398, 15.778), "Y": (37.24, 32.959, 17.572)}
    drifts = {  # the largest, then the average
        "X+": ((1.1929, 3.0584, 2.1106), (1.09275, 2.9811, 2.1072)),
        "X-": ((1.3753, 3.2846, 2.3727), (1.17535, 3.0245, 2.2296)),
        "Y+": ((1.7488, 5.0339, 3.1938), (1.4317, 3.825, 2.6155)),
    }
    rows = ["story,level,height [m],weight [tonf],direction,case,kind,drift_max [mm],drift_avg [mm],shear [tonf]"]
    for case, (peaks, averages) in drifts.items():
        stories = zip(heights, weights, peaks, averages, shears[case[0]], strict=True)
        for level, (height, weight, peak, average, shear) in enumerate(stories, 1):
            rows.append(f"K{level},{level},{height},{weight},{case[0]},{case},static,{peak},{average},{shear}")
    for direction, shear in {"X": 28.582, "Y": 28.568}.items():
        rows.append(f"K1,1,{heights[0]},{weights[0]},{direction},RS{direction},spectrum,,,{shear}")
    data = project(
        site={"soil": "ZD", "dd2": {"sds": 0.463, "sd1": 0.169}, "dd3": {"sds": 0.155, "sd1": 0.065}},
        building={"method": "modal", "system": "A31", "periods": {"x": 0.412, "y": 0.359}},
        cases={
            "x": {"static": ["X+", "X-"], "drift": ["X+", "X-"], "spectrum": ["RSX"]},
            "y": {"static": ["Y+"], "drift": ["Y+"], "spectrum": ["RSY"]},
        },
    )
    with TemporaryDirectory() as folder:
        path = Path(folder, "stories.csv")
        path.write_text("\n".join(rows), "utf-8")
        return results(path, data)


def afad(ss, s1):
    spectrum = Spectrum.from_map("ZD", ss, s1)
    return vars(spectrum) | {"ta": spectrum.t_a, "tb": spectrum.t_b}


def idecad(dd2, dd3, periods):
    """The examples give δ, which is R/I = 8 times the table's drift."""
    site = {"dd2": {"sds": dd2[0], "sd1": dd2[1]}, "dd3": {"sds": dd3[0], "sd1": dd3[1]}}
    with TemporaryDirectory() as folder:
        path = story_table(Path(folder, "stories.csv"), height=2.8, drift_max=0.05546 / 8)
        return results(path, project(site=site, building={"periods": periods}))


def wall_share():
    """One wall with the printed ΣMDEV, under the printed forces."""
    names, shears = ("K1", "K2", "K3", "K4"), list(accumulate((6.49, 112.75, 65.58, 56.57)))[::-1]
    export = {
        "Story Definitions": (
            ["Name", "Height"],
            ["", "m"],
            list(zip(names, (4.75, 4.75, 4.75, 3.5), strict=True))[::-1],
        ),
        "Story Forces": (
            ["Story", "Output Case", "VX", "VY"],
            ["", "", "kN", "kN"],
            [[name, "EX", -shear, 0] for name, shear in zip(names, shears, strict=True)],
        ),
        "Pier Section Properties": (
            ["Story", "Pier", "AxisAngle", "WidthBot", "ThickBot", "CGBotX", "CGBotY"],
            ["", "", "deg", *"mmmm"],
            [["K1", "P", 0, 4, 0.3, 0, 0]],
        ),
        "Pier Forces": (
            ["Story", "Pier", "Output Case", "P", "M2", "M3"],
            ["", "", "", "kN", "kN-m", "kN-m"],
            [["K1", "P", "EX", 0, 0, 1680.25]],
        ),
    }
    with TemporaryDirectory() as folder:
        flat = results(written_export(Path(folder), export), project(WALLED, cases={"x": {"static": ["EX"]}}))
    return {"share": flat["overturning.X.value"], "mo": 1680.25 / flat["overturning.X.value"]}


def system_clauses():
    omegas = [omega(parts, parts + couple) for parts, couple in ((507.30, 152.26), (93.64, 92.10))]
    heights = (5.75, 7, 8.4, 10.5, 12.6, 15.25, 18.75, 25.7)
    return {
        **{f"omega{n}": value for n, value in enumerate(omegas)},
        **{f"kind{n}": "coupled" if value >= COUPLED else "solid" for n, value in enumerate(omegas)},
        **{f"least{n}": 1000 * clauses.least_gap(height) for n, height in enumerate(heights)},
        "basement": "rigid" if clauses.BASEMENT_PERIOD_RATIO >= 0.388 / 0.379 else "soft",
        "gap": 1000 * clauses.joint_gap(3.5, 0.0097, 0.0097),
        "eta": clauses.a_e(9.48, 15.08, 30.44) / clauses.a_e(6.28, 12.08, 26.22),
    }


def both(key):
    return " ".join(key.replace("*", direction) for direction in "XY")


def by_story(check):
    return " ".join(f"{check}.rows.{level}.value" for level in (1, 2, 3))


K07, K18, ELEMENTS = ((fixture, f"paper-{name}") for name in ("katmer-2007", "katmer-2018", "saracoglu"))
STA, DD2, DD3 = (sta4cad,), (afad, 0.877, 0.243), (afad, 0.358, 0.099)
CLASSES = "parameters.sds parameters.sd1 parameters.dts parameters.bys"
FORCES = "equivalent_load.X.factors.top_force equivalent_load.X.rows.8.value equivalent_load.X.rows.1.value"
LAMBDAS = both("drift.*.factors.lambda")

# Heading, then the row's label: the run (a function and its arguments) and the keys of the row's figures.
AGREEING = {
    KATMER: {
        "Rayleigh period in X from its Table 1, s": ((katmer_period,), "period"),
        "2007: Vt in X, Y, kN": (K07, both("equivalent_load.*.value")),
        "2007: ΔFN, roof force, story 1 force in X, kN": (K07, FORCES),
        "2007: largest δ/h in X, limit": (K07, "drift.X.value drift.X.limit"),
        "2007: largest ηbi in X, Y": (K07, both("torsion.*.value")),
        "2018: SDS, SD1, DTS, BYS": (K18, CLASSES),
        "2018: VtE in X, Y, kN": (K18, both("equivalent_load.*.value")),
        "2018: ΔFN, roof force, story 1 force in X, kN": (K18, FORCES),
        "2018: λ in X, Y": (K18, LAMBDAS),
        "2018: largest λ·δ/h in X": (K18, "drift.X.value"),
        "2018: largest ηbi in X, Y": (K18, both("torsion.*.value")),
        "2018: largest ηki in X, Y": (K18, both("soft_story.*.value")),
        "2018: limit of θ": (K18, "second_order.X.limit"),
    },
    STA4CAD_SYSTEM: {
        "Mo, α": ((wall_share,), "mo share"),
        "Ω from M1 + M2 = 507.30 and a couple of 152.26": ((system_clauses,), "omega0 kind0"),
        "Ω from 93.64 and 92.10": ((system_clauses,), "omega1 kind1"),
        "Basement with Tp,all = 0.388 s and Tp,upper = 0.379 s": ((system_clauses,), "basement"),
        "Gap for α = 3.5 and u1 = u2 = 9.7 mm, and its least at 25.7 m, mm": ((system_clauses,), "gap least7"),
        "Least gap at 5.75, 7, 8.4, 10.5, 12.6, 15.25 and 18.75 m, mm": (
            (system_clauses,),
            " ".join(f"least{n}" for n in range(7)),
        ),
        "ηci of Aw, Ag, Ak = 9.48, 15.08, 30.44 m² under 6.28, 12.08, 26.22": ((system_clauses,), "eta"),
    },
    KOCER: {
        f"{count} stories, {year}: largest θ, limit": (
            (fixture, f"paper-kocer-{count}story-{year}"),
            "second_order.X.value second_order.X.limit",
        )
        for count in (3, 9)
        for year in (2007, 2018)
    },
    SARACOGLU: {
        "SDS, SD1, DTS, BYS": (ELEMENTS, CLASSES),
        "Aie of story 9 in X, Y, m/s²": (ELEMENTS, both("floor_acceleration.*.rows.9.value")),
        "Parapet, story 9, in X, Y, N": (ELEMENTS, both("element_force.*.rows.9:Parapet.value")),
        "Chimney, story 9, in X, Y, N": (ELEMENTS, both("element_force.*.rows.9:Chimney.value")),
        "Railing, story 4, in X, Y (where Eq 6.5 governs), N": (ELEMENTS, both("element_force.*.rows.4:Railing.value")),
    },
    STA4CAD: {
        "DTS, BYS": (STA, "parameters.dts parameters.bys"),
        "VtE in X, Y, kN": (STA, both("equivalent_load.*.value")),
        "γE, βtE in X, Y": (STA, "modal_scaling.X.factors.gamma_e " + both("modal_scaling.*.value")),
        "λ in X, Y": (STA, LAMBDAS),
        "Limit of θ": (STA, "second_order.X.limit"),
    }
    | {
        f"{symbol} in {direction}, stories 1 to 3": (STA, by_story(f"{check}.{direction}"))
        for symbol, check in {"λ·δ/h": "drift", "θ": "second_order", "ηbi": "torsion"}.items()
        for direction in "XY"
    },
    AFAD: {
        "DD-2, SS = 0.877, S1 = 0.243: FS, F1, SDS, SD1": (DD2, "fs f1 sds sd1"),
        "DD-2: TA, TB, s": (DD2, "ta tb"),
        "DD-3, SS = 0.358, S1 = 0.099: FS, F1, SDS, SD1": (DD3, "fs f1 sds sd1"),
    },
    IDECAD: {
        "Example 1: λ at 0.51581 s, 0.64633 s": (
            (idecad, (0.974, 0.669), (0.644, 0.353), {"x": 0.51581, "y": 0.64633}),
            LAMBDAS,
        ),
        "Example 2: λ at 0.93337 s, λ·δ/h": (
            (idecad, (1.458, 0.705), (0.698, 0.277), 0.93337),
            "drift.X.factors.lambda drift.X.value",
        ),
    },
}
DIFFERING = {
    KATMER_DIFFERS: {
        "2018: drift limit": (K18, "drift.X.limit"),
        "2007: θ of story 4 in X": (K07, "second_order.X.rows.4.value"),
        "2018: θ of story 5 in X": (K18, "second_order.X.rows.5.value"),
        "2018: largest θ in X, its story": (K18, "second_order.X.value second_order.X.level"),
        "2007: ηbi in Y, A1": (K07, "torsion.Y.value torsion.Y.status"),
        "2007: ηki in X, B2": (K07, "soft_story.X.value soft_story.X.status"),
        "2007: ηki in Y, B2": (K07, "soft_story.Y.value soft_story.Y.status"),
    },
    STA4CAD_DIFFERS: {"Largest ηki in X": (STA, "soft_story.X.value")},
}
ROWS = AGREEING | DIFFERING


def computed(heading, label):
    (function, *arguments), keys = ROWS[heading][label]
    flat = function(*arguments)
    return [flat[key] for key in keys.split()]


def each_row(sections):
    return pytest.mark.parametrize(("heading", "label"), [(name, label) for name in sections for label in ROWS[name]])


def test_every_row_of_printed_figures_is_recomputed():
    on_page = {heading: set(table(heading)) for heading, text in SECTIONS.items() if "| Printed |" in text}
    assert on_page == {heading: set(rows) for heading, rows in ROWS.items()}


def test_the_page_states_the_allowances():
    stated = {heading: re.search(r"allowance is ([\d.]+) %", text) for heading, text in SECTIONS.items()}
    assert {heading: float(found[1]) / 100 for heading, found in stated.items() if found} == approx(ALLOWANCES)


@each_row(AGREEING)
def test_printed_figures_agree(heading, label):
    printed, shown = table(heading)[label]
    values = computed(heading, label)
    assert values == figures(shown)
    assert values == figures(printed, ALLOWANCES.get(heading, 0))


@each_row(DIFFERING)
def test_differences_follow_from_the_sources_own_figures(heading, label):
    printed, shown, why = table(heading)[label]
    values = computed(heading, label)
    allowance = ALLOWANCES[KATMER] if heading == KATMER_DIFFERS else 0
    assert values == figures(shown)
    assert values[-1] != figures(printed, allowance)[-1]
    assert values[0] == approx(worked_out(SUM.findall(why)[-1][0]), rel=allowance or 1e-9)


@pytest.mark.parametrize(("expression", "result"), SUM.findall(PAGE))
def test_arithmetic(expression, result):
    assert worked_out(expression) == written(result)


def test_rayleigh_period_matches_the_sums_of_katmers_table_1():
    # The sums have six digits; the study cuts the period to 0.899 s.
    assert katmer_period()["period"] == approx(math.tau * math.sqrt(0.132116 / 6.443143), rel=1e-5)


@pytest.mark.parametrize(
    ("heading", "cases", "check", "half_digit"),
    [(KOCER, "paper-kocer-*", "second_order", 5e-9), (SARACOGLU, "paper-saracoglu", "element_force", 0.005)],
)
def test_whole_published_tables_agree(heading, cases, check, half_digit):
    pairs = [
        (fixture(folder.name)[key], value)
        for folder in FIXTURES.glob(f"papers/{cases}")
        for key, value in expected(folder.name).items()
        if key.startswith(check) and ".rows." in key
    ]
    assert f"All {len(pairs)} " in SECTIONS[heading]
    assert [ours for ours, _ in pairs] == approx([printed for _, printed in pairs], rel=0, abs=half_digit)


@pytest.mark.parametrize("name", sorted(folder.name for folder in (FIXTURES / "computed").iterdir()))
def test_computed_building(name):
    _, count, deviation = table("Computed buildings")[name]
    flat, wanted = flattened(postproc.check(FIXTURES / "computed" / name)), expected(name)
    numbers = {key: value for key, value in wanted.items() if isinstance(value, float) and value}
    assert all(flat[key] == value for key, value in wanted.items() if key not in numbers)
    assert len(wanted) == int(count)
    assert 100 * max(abs(flat[key] / value - 1) for key, value in numbers.items()) == written(deviation)


@pytest.mark.parametrize("building", table("ETABS against SAP2000"))
def test_both_layouts_agree(building):
    in_aie, elsewhere = table("ETABS against SAP2000")[building]
    etabs, sap = fixture(f"etabs-{building}"), fixture(f"sap-{building}")
    assert etabs.keys() == sap.keys()
    assert all(sap[key] == value for key, value in etabs.items() if key.endswith(".status"))
    gaps = {key: 100 * abs(sap[key] / value - 1) for key, value in etabs.items() if isinstance(value, float) and value}
    from_aie = {
        key
        for key in gaps
        if key.startswith(("floor_acceleration", "element_force")) and not key.endswith((".equivalent", ".history"))
    }
    assert max(gaps[key] for key in from_aie) == written(in_aie)
    assert max(gaps[key] for key in gaps.keys() - from_aie) < float(elsewhere.removeprefix("below "))


@pytest.mark.parametrize(("page", "anchor"), re.findall(r"\]\(([\w-]+\.md)#([\w-]+)\)", PAGE))
def test_linked_sections_exist(page, anchor):
    assert f"## {anchor.replace('-', ' ')}\n" in (ROOT / "docs" / page).read_text("utf-8").lower()
