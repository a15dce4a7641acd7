"""SAP2000's .s2k records and printed tables."""

import numpy as np
import pytest

from postproc.core.units import UnitSystem
from postproc.importers import sap_text
from tests.support.sheets import read, refusal, save

S2K = """File C:\\Çalışma\\bina.s2k was saved on m/d/yy at h:mm:ss
\x20
TABLE:  "JOINT DISPLACEMENTS"
   Joint=007   OutputCase="Deprem X=1, f'c"   CaseType=LinStatic   U1=0,05   U2=9,8995E-06 _
        U3=0   R3=1.234
   Joint=1.10   OutputCase=MODAL   CaseType=LinModal   StepType=Mode   StepNum=1   U1=-1E-09   U2=1,234   U3=0
   Joint=~3   OutputCase=Işık_   CaseType=LinStatic   U2=2   U1=3
\x20
TABLE:  "FRAME SECTION ASSIGNMENTS"
   Frame=1   Notes="TABLE:  none"
\x20
TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=26.2.0   LicenseNum=3010   CurrUnits="Tonf, cm, C" _
        RegenHinge=Yes
\x20
END TABLE DATA
"""
PRINTED = """SAP2000 v25.3.1    25 Ekim 2026 3:05:26

Table:  Joint Displacements

       Joint  OutputCase    CaseType    StepType          U1          U2          U3
                                                           m           m           m
{gap}           1          EX   LinStatic                0.001500    0.000000   -0.007182
           2    Deprem X LinRespSpec         Max    0.002500    0.000100    0.000000
           3          EX   LinStatic             -1.23456789E-05 1.23456789E-05    0.500000

Table:  Joint Reactions

       Joint  OutputCase    CaseType          F1
                                              KN
           1          EX   LinStatic       5.000
"""


@pytest.mark.parametrize("block", [1, 2, 100])
@pytest.mark.parametrize(
    ("encoding", "line_end", "name"),
    [("utf-8", "\n", "a.s2k"), ("cp1254", "\r\n", "a.$2k"), ("utf-16", "\r\n", "a.txt"), ("utf-8", "\r", "a.S2K")],
)
def test_records(tmp_path, monkeypatch, block, encoding, line_end, name):
    monkeypatch.setattr(sap_text, "BLOCK_RECORDS", block)
    table, program = read(tmp_path, S2K.replace("\n", line_end).encode(encoding), name)
    assert table.rows.tolist() == [4, 6, 7]
    assert table.texts("joint") == ["007", "1.10", "~3"]
    assert table.texts("case") == ["Deprem X=1, f'c", "MODAL", "Işık_"]
    assert table.texts("step") == ["", "1", ""]
    assert table.numbers("ux").tolist() == [0.05, -1e-9, 3]
    assert table.numbers("uy").tolist() == [9.8995e-6, 1.234, 2]
    np.testing.assert_array_equal(table.numbers("rz"), [1.234, np.nan, np.nan])
    assert table.unit_system == UnitSystem(9.80665, 0.01)
    assert "3010" not in [text for column in program.columns for text in program.texts(column)]


def test_values_that_are_not_in_the_current_units_have_none(tmp_path):
    text = S2K.replace("END TABLE", 'TABLE:  "DATABASE FORMAT TYPES"\n   UnitsCurr=No   OverrideE=No\n \nEND TABLE')
    assert read(tmp_path, text, "a.s2k")[0].unit_system is None


def test_a_file_cut_anywhere_is_refused(tmp_path):
    codes = {refusal(save(tmp_path, S2K[:end], "a.s2k")).code for end in range(1, len(S2K) - 1, 7)}
    assert codes == {"cut_off_text", "not_its_format"}


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("Tonf, cm", "Tonf, parsec", "unknown_unit"),
        ("U1=", "Q1=", "absent_columns"),
        ("U3=0\n   Joint=~3", "U3=0   Joint=~3", "damaged_text"),
        ("U1=3\n", "U1=3 _\n", "cut_off_row"),
    ],
)
def test_damaged_records(tmp_path, old, new, code):
    assert refusal(save(tmp_path, S2K.replace(old, new), "a.s2k")).code == code


@pytest.mark.parametrize("gap", ["", "\n"], ids=["v25", "v16"])
def test_printed_tables(tmp_path, gap):
    (table,) = read(tmp_path, PRINTED.format(gap=gap), "a.txt")
    assert table.units == {"ux": "m", "uy": "m", "uz": "m"}
    assert table.origin(0).row == 7 + len(gap)
    assert table.texts("case") == ["EX", "Deprem X", "EX"]
    assert table.texts("step_type") == ["", "Max", ""]
    assert table.numbers("ux").tolist() == [0.0015, 0.0025, -1.23456789e-5]
    assert table.numbers("uz").tolist() == [-0.007182, 0, 0.5]


def test_a_printed_table_cut_within_a_row(tmp_path):
    text = PRINTED.format(gap="")
    assert refusal(save(tmp_path, text[: text.index("0.000100") + 5], "a.txt")).code == "cut_off_row"


def with_formats(**units):
    records = "".join(f'   FormatType="{name.replace("_", " ")}"   Units={unit}\n' for name, unit in units.items())
    masses = 'TABLE:  "ASSEMBLED JOINT MASSES"\n   Joint=1   U1=2   U2=2   R3=5   CenterZ=3\n \n'
    formats = f'TABLE:  "DATABASE FORMAT TYPES"\n{records.rstrip()}   UnitsCurr=No\n \n'
    return S2K.replace("END TABLE", f"{masses}{formats}END TABLE")


def test_each_quantity_takes_the_unit_listed_for_it(tmp_path):
    text = with_formats(Coordinates="m", Translational_Displ="mm", Force="KN", Mass="Kg")
    moves, _, masses = read(tmp_path, text, "a.s2k")
    assert moves.units == {"ux": "mm", "uy": "mm", "uz": "mm"}
    assert (masses.units, masses.unit_system) == ({"ux": "Kg", "uy": "Kg", "z": "m"}, None)


def test_listed_units_that_are_the_current_ones_stand_for_the_rest(tmp_path):
    text = with_formats(Coordinates="cm", Force="Tonf", Mass="Tonf-s2/cm")
    assert read(tmp_path, text, "a.s2k")[0].unit_system == UnitSystem(9.80665, 0.01)


def test_rotations_listed_in_degrees_are_not_taken_for_radians(tmp_path):
    assert refusal(save(tmp_path, with_formats(Rotational_Displ="Degrees"), "a.s2k")).code == "unknown_unit"
