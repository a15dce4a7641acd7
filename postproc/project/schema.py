"""The project file's schema. The TOML file, the Excel form, the page and the reference are all made from it."""

import re
from pathlib import Path
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PrivateAttr
from pydantic_core import PydanticCustomError

from postproc.core import limits
from postproc.core.text import fold
from postproc.core.units import FORCES, LENGTHS
from postproc.project.audit_mapping import AuditMapping

T = TypeVar("T")
FORMAT = 1
GROUPED_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value)  # true is no 1.0
    return value.replace(",", ".") if isinstance(value, str) else value


def _unmistakable(value: Any) -> Any:
    if isinstance(value, str) and GROUPED_OR_DECIMAL.fullmatch(value.strip()):
        raise PydanticCustomError("ambiguous", "thousands or decimals")
    return value


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) or hasattr(value, "isoformat") else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _declared(value: Any) -> Any:
    items = _listed(value)
    return [item for item in items if fold(str(item)) not in ("yok", "none", "-")] if isinstance(items, list) else items


def _groups(value: Any) -> Any:
    """A flat list of names is one group."""
    flat = isinstance(value, list | tuple) and value and not any(isinstance(item, list | tuple) for item in value)
    return [value] if flat else value


def _both_directions(value: Any) -> Any:
    return {fold(key): item for key, item in value.items()} if isinstance(value, dict) else {"x": value, "y": value}


def _spelled(*choices: str) -> BeforeValidator:
    """Takes a choice in any letter case."""
    by_fold = {fold(choice): choice for choice in choices}
    return BeforeValidator(lambda value: by_fold.get(fold(value), value) if isinstance(value, str) else value)


Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Count = Annotated[int, BeforeValidator(_number)]
Text = Annotated[str, BeforeValidator(_text), Field(max_length=250)]
Names = Annotated[tuple[Text, ...], BeforeValidator(_listed)]
Groups = Annotated[tuple[Names, ...], BeforeValidator(_groups)]
StoryCount = Annotated[Count, Field(ge=0, le=limits.STORIES)]
AreaByLevel = tuple[Annotated[Number, Field(ge=0, le=10_000)], ...]
Either = BeforeValidator(_both_directions)
Coefficient = Annotated[Number, Field(ge=0.005, le=4)]

_SOILS = ("ZA", "ZB", "ZC", "ZD", "ZE", "ZF", "Z1", "Z2", "Z3", "Z4")
Soil = Annotated[Literal["ZA", "ZB", "ZC", "ZD", "ZE", "ZF", "Z1", "Z2", "Z3", "Z4"], _spelled(*_SOILS)]
Irregularity = Annotated[Literal["A2", "A3", "B1", "B3"], _spelled("A2", "A3", "B1", "B3")]
ConditionCode = Literal[
    "amplify_modal",
    "amplify_second_order",
    "dbi",
    "eccentricity",
    "wall_share",
    "edge_walls",
    "weak_story",
    "stiffness",
    "mass_source",
    "blocks",
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class PerDirection(Section, Generic[T]):
    x: T | None = None
    y: T | None = None

    def of(self, direction: str) -> T | None:
        return self.x if direction == "X" else self.y


class TitleBlock(Section):
    name: Text | None = None
    address: Text | None = None
    parcel: Text | None = None
    owner: Text | None = None
    office: Text | None = None
    engineer: Text | None = None
    checker: Text | None = None
    revision: Text | None = None
    date: Text | None = None
    logo: Text | None = None
    language: Annotated[Literal["tr", "en"], _spelled("tr", "en")] | None = None


class HazardLevel(Section):
    ss: Coefficient | None = None
    s1: Coefficient | None = None
    sds: Coefficient | None = None
    sd1: Coefficient | None = None


class Site(Section):
    soil: Soil | None = None
    dd2: HazardLevel = HazardLevel()
    dd3: HazardLevel = HazardLevel()
    zone: Annotated[Count, Field(ge=1, le=4)] | None = None


class Building(Section):
    material: (
        Annotated[Literal["concrete", "steel", "composite"], _spelled("concrete", "steel", "composite")] | None
    ) = None
    method: Annotated[Literal["equivalent", "modal"], _spelled("equivalent", "modal")] | None = None
    importance: Annotated[Number, Field(ge=1, le=1.5)] | None = None
    infill: Annotated[Literal["attached", "separated"], _spelled("attached", "separated")] | None = None
    system: Annotated[PerDirection[Text], Either] = PerDirection()
    R: Annotated[PerDirection[Annotated[Number, Field(ge=1, le=10)]], Either] = PerDirection()
    D: Annotated[PerDirection[Annotated[Number, Field(ge=1, le=4)]], Either] = PerDirection()
    Ct: Annotated[PerDirection[Annotated[Number, Field(ge=0.005, le=0.1)]], Either] = PerDirection()
    At: Annotated[PerDirection[Annotated[Number, Field(ge=0.01, le=1000)]], Either] = PerDirection()
    periods: Annotated[PerDirection[Annotated[Number, Field(ge=0.01, le=20)]], Either] = PerDirection()
    foundation: StoryCount = 0
    basements: StoryCount = 0
    appendages: StoryCount = 0
    n: Annotated[Number, Field(ge=0.3, le=1)] | None = None
    irregularities: Annotated[tuple[Irregularity, ...], BeforeValidator(_declared)] = ()


class DirectionCases(Section):
    static: Names = ()
    spectrum: Names = ()
    history: Names = ()
    drift: Names = ()


class Cases(Section):
    x: DirectionCases = DirectionCases()
    y: DirectionCases = DirectionCases()
    modal: Text | None = None
    ignore: Names = ()

    def of(self, direction: str) -> DirectionCases:
        return self.x if direction == "X" else self.y

    @property
    def named(self) -> bool:
        return self.x != DirectionCases() or self.y != DirectionCases()


class Units(Section):
    force: Annotated[Literal["kN", "N", "tonf", "kgf", "kip", "lb"], _spelled(*FORCES)] | None = None
    length: Annotated[Literal["m", "cm", "mm", "ft", "in"], _spelled(*LENGTHS)] | None = None
    decimal: Literal[",", "."] | None = None


class Stories(Section):
    base: Number | None = None
    elevations: tuple[Number, ...] = ()
    names: Names = ()


class Options(Section):
    drift_relief: bool = False
    history_reduced: bool = False
    loads_confirmed: bool = False
    eccentricity_confirmed: bool = False
    confirmed: Annotated[tuple[ConditionCode, ...], BeforeValidator(_declared)] = ()

    def confirms(self, condition: str) -> bool:
        return condition in self.confirmed or (condition == "eccentricity" and self.eccentricity_confirmed)


class Walls(Section):
    coupled: Groups = ()
    edges: Annotated[PerDirection[Groups], Either] = PerDirection()
    supports: dict[Text, Names] = {}
    share: Annotated[PerDirection[Annotated[Number, Field(ge=0, le=1)]], Either] = PerDirection()


class Areas(Section):
    columns: AreaByLevel = ()
    walls_x: AreaByLevel = ()
    walls_y: AreaByLevel = ()
    infill_x: AreaByLevel = ()
    infill_y: AreaByLevel = ()


class Joint(Section):
    gap_mm: Annotated[PerDirection[Annotated[Number, Field(ge=1, le=5000)]], Either] = PerDirection()
    aligned: bool = False
    neighbour_height: Annotated[Number, Field(ge=1, le=1000)] | None = None
    neighbour_u_mm: Annotated[PerDirection[tuple[Annotated[Number, Field(ge=0, le=5000)], ...]], Either] = (
        PerDirection()
    )


class Element(Section):
    name: Text
    level: Annotated[Count, Field(ge=1, le=limits.STORIES)] | None = None
    story: Text | None = None
    mass_kg: Annotated[Number, Field(gt=0, le=1e7), BeforeValidator(_unmistakable)]
    type: Text | None = None
    Be: Annotated[Number, Field(ge=1, le=2.5)] | None = None
    Re: Annotated[Number, Field(ge=1, le=12)] | None = None
    Aie: Annotated[Number, Field(gt=0, le=200)] | None = None
    suspended: bool = False


class Project(Section):
    """A validated project file. `docs/project-file.md` describes every key."""

    format: Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
    code: Annotated[Literal["TBEC-2018", "TBEC-2007"], _spelled("TBEC-2018", "TBEC-2007")]
    project: TitleBlock = TitleBlock()
    site: Site = Site()
    building: Building
    cases: Cases = Cases()
    units: Units = Units()
    stories: Stories = Stories()
    options: Options = Options()
    walls: Walls = Walls()
    areas: Areas = Areas()
    joint: Joint = Joint()
    elements: tuple[Element, ...] = ()
    audit: AuditMapping = AuditMapping()

    _path: Path | None = PrivateAttr(default=None)

    @property
    def path(self) -> Path | None:
        """The file that this was read from."""
        return self._path


def blank_project() -> Project:
    """Stands in where a job can run without a project file."""
    return Project(format=1, code="TBEC-2018", building=Building())
