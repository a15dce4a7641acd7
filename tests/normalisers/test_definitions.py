from postproc.model import Kind, SeismicDefinition
from tests.support.exports import etabs, sap2000, sheet, sound


def described(model):
    return {name: (case.load, case.direction, case.eccentric) for name, case in model.cases.items()}


def test_etabs_cases_are_described_through_their_patterns():
    headers = "Name XDir XDirPlusE YDir EccRatio Ss S1 SiteClass R D I"
    values = (0.05, 0.877, 0.243, "ZD", 8, 3, 1)
    rows = [
        ("A", "Yes", "No", "No", *values),
        ("B", "No", "Yes", "No", *values),
        ("B(1/1)", "No", "Yes", "No", *values),
    ]
    assigned = [("EX", "A", 1), ("EXP", "B", 1), ("EY", "W", 1), ("EYP", "A", 1), ("", "G", 1)]
    model = sound(
        etabs()
        | {
            "tsc": sheet("Load Pattern Definitions - Auto Seismic - TSC 2018", headers, rows),
            "patterns": sheet("Load Pattern Definitions", "Name Type", [("W", "Wind"), ("G", "Dead")]),
            "cases": sheet("Load Case Definitions - Linear Static", "Name LoadName LoadSF", assigned),
        }
    )
    assert described(model) == {
        "EX": ("seismic", "X", False),
        "EXP": ("seismic", "X", False),
        "EY": ("wind", None, False),
        "EYP": ("other", None, False),
    }
    assert (model.cases["EX"].eccentricities, model.cases["EXP"].eccentricities) == ({"X": (0,)}, {"X": (0.05,)})
    parameters = {"ss": 0.877, "s1": 0.243, "R": 8, "D": 3, "I": 1}
    assert model.definitions == tuple(SeismicDefinition(name, False, "X", "ZD", parameters) for name in "AB")


def test_a_spectrum_cases_direction_is_that_of_its_load_not_of_its_name():
    loads = [
        ("SY", "U1", 0, 9.81),
        ("SX", "U1", 90, 9.81),
        ("S30", "U1", 0, 2.94),
        ("S30", "U2", 0, 9.81),
        ("S45", "U1", 45, 9.81),
    ]
    model = sound(
        sap2000()
        | {
            "loads": sheet("Case - Response Spectrum 2 - Load Assignments", "Case LoadName Angle TransAccSF", loads),
            "general": sheet("Case - Response Spectrum 1 - General", "Case EccenRatio", [("SY", 0.05), ("SX", 0)]),
        }
    )
    assert {name: found[1:] for name, found in described(model).items() if model.cases[name].kind is Kind.SPECTRUM} == {
        "SY": ("X", True),
        "SX": ("Y", False),
        "S30": ("Y", False),
        "S45": (None, False),
    }


def test_each_sap2000_pattern_and_spectrum_keeps_its_own_parameters():
    patterns = [("EX", "X", 0.05, 0.877, "ZD", 2.114), ("EY", "Y", 0.05, 2.29, "ZB", 0.8)]
    points = [("F", 0, "Horizontal", 1.566, 1), ("F", 0.1, "", "", ""), ("V", 0, "Vertical", 1.566, 1)]
    model = sound(
        sap2000()
        | {
            "tsc": sheet("Auto Seismic - TSC-2018", "LoadPat Dir PercentEcc Ss SiteClass F1", patterns),
            "spectra": sheet("Function - Response Spectrum - TSC-2018", "Name Period SpecDir Ss R", points),
        }
    )
    assert model.definitions == (
        SeismicDefinition("EX", False, "X", "ZD", {"ss": 0.877}),
        SeismicDefinition("EY", False, "Y", "ZB", {"ss": 2.29}),
        SeismicDefinition("F", True, None, None, {"ss": 1.566, "R": 1}),
    )
