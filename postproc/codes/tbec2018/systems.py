"""Table 4.1, and the conditions on the use of its systems."""

from postproc.codes.working import Requirement, table
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.text import squeeze
from postproc.core.tracing import Flag, at_most, both, either, equal, exceeds, negated, where

_WALLS_ALONE = {"A12", "A13", "A32", "B14"}
_CONCRETE_FRAMES = {"A11", "A16", "A31", "B11", "B15", "B31"}
_BRACES_OR_WALLS = {"C14", "C15", "C21", "C22"}
_STEEL_MOMENT_FRAMES = {"C11", "C31"}
_UNBRACED = _CONCRETE_FRAMES | _STEEL_MOMENT_FRAMES | {"C16"}
_MIXED_IN_DTS_4 = {"A21", "A22", "C21", "C22"}
_ALLOWED_TALL = {"A12", "A13", "A14", "A15", "B12", "B13", "C12", "C14", "C15"}
_LIMITED_FRAMES = {"A31", "B31", "C31"}
_SINGLE_STORY_HEIGHT = 12


@frozen
class System:
    code: str
    r: float
    d: float
    least_bys: int | None  # None for the single-story systems

    @property
    def family(self) -> str:
        return self.code[:3]

    @property
    def message(self) -> Message:
        return Message("system.named", code=self.code, text=Message(f"system.{self.family}"))

    @property
    def ductility(self) -> str:
        return {"1": "high", "2": "mixed", "3": "limited"}[self.code[1]]

    @property
    def is_steel(self) -> bool:
        return self.code.startswith("C")

    @property
    def walls_alone(self) -> bool:
        return self.family in _WALLS_ALONE

    @property
    def has_walls_or_braces(self) -> bool:
        return self.family not in _UNBRACED

    @property
    def braces_or_walls(self) -> bool:
        """Whether the code stands for steel braces and for concrete walls alike."""
        return self.family in _BRACES_OR_WALLS

    @property
    def steel_moment_frame(self) -> bool:
        return self.family in _STEEL_MOMENT_FRAMES

    def ct(self, material: str | None) -> float:
        """4.7.3.4."""
        if self.family in _CONCRETE_FRAMES:
            return 0.1
        return 0.08 if self.is_steel and (material == "steel" or not self.braces_or_walls) else 0.07


# fmt: off
SYSTEMS = {row[0]: System(*row) for row in (
    ("A11", 8, 3, 3), ("A12", 7, 2.5, 2), ("A13", 6, 2.5, 2), ("A14", 8, 2.5, 2), ("A15", 7, 2.5, 2),
    ("A16", 3, 2, None),
    ("A21", 6, 2.5, 4), ("A22", 5, 2.5, 4), ("A23", 6, 2.5, 6), ("A24", 5, 2.5, 6),
    ("A31", 4, 2.5, 7), ("A32", 4, 2, 6), ("A33", 4, 2, 6),
    ("B11 (MAB1/2)", 7, 2.5, 4), ("B11 (MAB3/4)", 5, 2.5, 6),
    ("B12 (MAB1/2)", 7, 2.5, 2), ("B12 (MAB3/4)", 5, 2.5, 6),
    ("B13 (MAB1/2)", 6, 2.5, 2), ("B13 (MAB3/4)", 5, 2.5, 6),
    ("B14", 4, 2, 7), ("B15", 3, 2, None),
    ("B21 (MAB1/2)", 5, 2.5, 5), ("B21 (MAB3/4)", 4, 2.5, 6),
    ("B31", 3, 2, 8), ("B32", 3, 2, 7), ("B33", 4, 2, 6), ("B34", 3, 2, 7),
    ("C11", 8, 3, 3), ("C12", 8, 2.5, 2), ("C13", 5, 2, 4), ("C14", 8, 3, 2), ("C15", 6, 2.5, 2),
    ("C16", 4, 2, None),
    ("C21", 6, 2.5, 4), ("C22", 5, 2, 4),
    ("C31", 4, 2.5, 7), ("C32", 3, 2, 8), ("C33", 4, 2, 7),
)}
# fmt: on


def find_system(text: str) -> System | None:
    """By code; a precast one also with a single connection type, as in ``B11 MAB3``."""
    typed = squeeze(text)
    for system in SYSTEMS.values():
        code = squeeze(system.code)
        if typed == code or ("mab" in code and typed in (code[:-1], code[:-2] + code[-1])):
            return system
    return None


@frozen
class Classes:
    """The building, as Table 4.1 sees it."""

    dts: float
    critical: Flag  # BKS 1, the "a" of a DTS
    bys: float
    height: float
    story_count: int


def requirements(system: System, classes: Classes) -> list[Requirement]:
    code, found = system.code, []
    plain_dts_4 = both(equal(classes.dts, 4), negated(classes.critical))
    if system.least_bys is None:
        text = Message("requirement.single_story", code=code, count=classes.story_count, height=classes.height)
        low = negated(exceeds(classes.height, _SINGLE_STORY_HEIGHT))
        found.append(Requirement(text, table("4.1"), both(classes.story_count == 1, low)))
    else:
        least: float = system.least_bys
        clause = table("4.1")
        if system.family in _ALLOWED_TALL and least == 2:
            least, clause = where(equal(classes.bys, 1), 1, least), table("4.1, 13.1.4")
        if system.family in _MIXED_IN_DTS_4:
            least, clause = where(plain_dts_4, 1, least), table("4.1, 4.3.1.2, 13.1.5")
        text = Message("requirement.height_class", code=code, least=least, bys=classes.bys)
        found.append(Requirement(text, clause, at_most(least, classes.bys)))
    if system.ductility == "limited":
        found.append(Requirement(Message("requirement.limited", code=code), "4.3.4.1", negated(classes.critical)))
    if system.ductility == "mixed":
        allowed = either(negated(classes.critical), at_most(3, classes.dts), at_most(7, classes.bys))
        found.append(Requirement(Message("requirement.mixed", code=code), "4.3.4.1", allowed))
    if system.family in _LIMITED_FRAMES:
        found.append(Requirement(Message("requirement.limited_frame", code=code), "4.3.4.3", at_most(3, classes.dts)))
    return found


def material_and_ductility(systems: list[System], material: str | None) -> list[Requirement]:
    found = [
        Requirement(Message("requirement.composite", code=system.code), "4.3.2.2", system.is_steel)
        for system in systems
        if material == "composite"
    ]
    if len(systems) > 1:
        alike = systems[0].ductility == systems[1].ductility
        found.append(Requirement(Message("requirement.same_ductility"), "4.3.4.2", alike))
    return found


def factor_requirements(
    system: System | None, direction: str, r: float | None, d: float | None, allowed_d: list[float]
) -> list[Requirement]:
    """Without a system, the factors can still be no higher than any system's."""
    found = []
    limits = {"R": (r, system.r if system else max(row.r for row in SYSTEMS.values()))}
    limits |= {} if system else {"D": (d, max(row.d for row in SYSTEMS.values()))}
    for symbol, (value, most) in limits.items():
        if value:
            text = Message("requirement.factor", direction=direction, symbol=symbol, value=value, most=most)
            found.append(Requirement(text, table("4.1"), negated(exceeds(value, most))))
    if system and d:
        wanted = float(d) if float(d) in allowed_d else allowed_d[0]
        text = Message("requirement.overstrength", direction=direction, value=d, wanted=float(wanted))
        found.append(Requirement(text, table("4.1"), either(*(equal(d, one) for one in dict.fromkeys(allowed_d)))))
    return found
