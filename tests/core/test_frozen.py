import pickle
from dataclasses import field, replace

from postproc.core.frozen import frozen


@frozen
class Point:
    x: float
    y: float = 0
    label: str = field(default="", compare=False)


@frozen(eq=False)
class Token:
    x: float


def test_values_are_compared_as_a_dataclass_compares_them():
    assert Point(1, 2, "a") == Point(1, 2, "b") == replace(Point(1), y=2) == pickle.loads(pickle.dumps(Point(1, 2)))
    assert Point(1, 2) != Point(1, 3)
    assert Point(1, 2) != (1, 2)
    assert len({Point(1, 2), Point(1, 2), Point(2, 1)}) == 2
    assert repr(Point(1)) == "Point(x=1, y=0, label='')"


def test_without_eq_an_instance_equals_only_itself():
    token = Token(1)
    assert len({token, token, Token(1)}) == 2
