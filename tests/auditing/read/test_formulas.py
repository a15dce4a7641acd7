import pytest

from postproc.auditing.read.formulas import Calculator

VALUES = {("S", 0, 0): 2.0, ("S", 1, 0): 4.0, ("S", 2, 0): 9.0, ("S", 0, 1): "a", ("S", 1, 1): "b", ("O k", 0, 0): 8.0}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=1+2*3^2-(4-1)/2", 17.5),
        ("=-A1^2", 4),  # as in Excel
        ("='O k'!$A$1/R_x", 2),
        ('=IF(AND(A1<=2,A2>A1),"OK","NO")', "OK"),
        ("=SUM(A1:A9)+MAX(A1:A3)", 24),
        ("=SUMPRODUCT(A1:A2,A1:A2)", 20),
        ("=INDEX(B1:B2,MATCH(4,A1:A2,0))", "b"),
        ("=VLOOKUP(4,A1:B2,2,FALSE)", "b"),
        ('=COUNTIF(A1:A3,">3")+COUNTIF(B1:B2,"A")', 3),
        ("=ROUND(2.675,2)", 2.68),
        ('=IFERROR(A1/0,"-")', "-"),
        ('=IFERROR(BESSELJ(A1,1),"-")', None),
        ("=A1/0", None),
        ("=[1]Other!A1", None),
        ("=Z9+1", None),  # itself
        ("=SUM(A:A)", None),
    ],
)
def test_a_formula_gives_excels_value_or_none(formula, value):
    assert Calculator(VALUES, {("S", 8, 25): formula}, {"R_X": "S!$A$2"}).result(("S", 8, 25)) == value
