"""Unit texts as the programs and their users write them, to m, kN, t and s."""

import re
from enum import Enum
from functools import lru_cache

from postproc.core.frozen import frozen
from postproc.core.text import fold

G = 9.81  # m/s², as the code's formulas take it
_TONF = 9.80665

LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
FORCES = {"kN": 1.0, "N": 0.001, "tonf": _TONF, "kgf": _TONF / 1000, "kip": 4.4482216152605, "lb": 0.0044482216152605}
_FORCES = {name.lower(): factor for name, factor in FORCES.items()} | {
    "mn": 1000.0,
    "kips": FORCES["kip"],
    "lbf": FORCES["lb"],
    # Turkish sheets write a weight in "t" or "ton" and mean tonf.
    **dict.fromkeys(("t", "tf", "ton"), _TONF),
}
_MASSES = {"kg": 0.001, "t": 1.0, "ton": 1.0, "tonne": 1.0}
_SECOND = r"(?:s|sec|sn)"


class Dimension(Enum):
    LENGTH = "length"
    FORCE = "force"
    AREA = "area"
    MOMENT = "moment"
    MASS = "mass"
    INERTIA = "inertia"
    ACCELERATION = "acceleration"


@frozen
class UnitSystem:
    """Consistent units, for tables that state none."""

    force: float | None
    length: float | None

    def factor(self, dimension: Dimension) -> float | None:
        if dimension is Dimension.FORCE:
            return self.force
        if dimension in (Dimension.LENGTH, Dimension.ACCELERATION):
            return self.length
        if dimension is Dimension.AREA:
            return self.length and self.length**2
        if self.force is None or self.length is None:
            return None
        return self.force / self.length if dimension is Dimension.MASS else self.force * self.length


@lru_cache(maxsize=1024)
def _plain(unit: str) -> str:
    return re.sub(r"[\s^\[\]()]", "", re.sub(r"[·*.]", "-", fold(unit)))


def unit_factor(unit: str, dimension: Dimension) -> float | None:
    """What a value in this unit is multiplied by, or None if the text is no unit of that dimension."""
    text = _plain(unit)
    if dimension is Dimension.LENGTH:
        return LENGTHS.get(text)
    if dimension is Dimension.FORCE:
        return _FORCES.get(text)
    if dimension is Dimension.AREA:
        return UnitSystem(None, LENGTHS.get(text[:-1])).factor(dimension) if text.endswith("2") else None
    if dimension is Dimension.MOMENT:
        match = re.fullmatch(r"([a-z]+?)-?(mm|cm|m|ft|in)", text)
        return UnitSystem(_FORCES.get(match[1]), LENGTHS[match[2]]).factor(dimension) if match else None
    if dimension is Dimension.ACCELERATION:
        match = re.fullmatch(rf"([a-z]+)/{_SECOND}2", text)
        return G if text == "g" else LENGTHS.get(match[1]) if match else None
    if dimension is Dimension.MASS:
        if match := re.fullmatch(rf"([a-z]+?)-?{_SECOND}2/([a-z]+)", text):
            return UnitSystem(_FORCES.get(match[1]), LENGTHS.get(match[2])).factor(dimension)
        return _MASSES.get(text)
    if match := re.fullmatch(rf"([a-z]+)-([a-z]+)-{_SECOND}2", text):
        return UnitSystem(_FORCES.get(match[1]), LENGTHS.get(match[2])).factor(dimension)
    match = re.fullmatch(r"([a-z]+)-([a-z]+)2", text)
    return _MASSES[match[1]] * LENGTHS[match[2]] ** 2 if match and match[1] in _MASSES and match[2] in LENGTHS else None


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    return any(unit_factor(text, dimension) for dimension in Dimension if dimension is not Dimension.MOMENT)
