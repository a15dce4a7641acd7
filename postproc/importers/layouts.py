"""The tables that checks need, by title and by headers."""

from functools import cache, cached_property

from postproc.core.frozen import frozen
from postproc.core.text import squeeze

ETABS, SAP2000, STORY_TABLE = "ETABS", "SAP2000", "story-table"


@frozen(eq=False)
class Layout:
    """One table. Columns are written ``name`` or ``name=Header|Other Header``; the first required one is its key."""

    kind: str
    program: str | None
    titles: tuple[str, ...]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    # Without a title these headers rule the layout out; None means that only a title identifies it.
    unless: tuple[str, ...] | None = ()

    @cached_property
    def names(self) -> dict[str, str]:
        """Column names by squeezed header."""
        names: dict[str, str] = {}
        for column in (*self.required, *self.optional):
            name, _, headers = column.partition("=")
            names |= {squeeze(header): name for header in (headers or name).split("|")}
        return names

    @cached_property
    def needs(self) -> dict[str, str]:
        """The usual header of each required column."""
        return {column.partition("=")[0]: column.rpartition("=")[2].split("|")[0] for column in self.required}

    @property
    def key(self) -> str:
        return next(iter(self.needs))

    def has_title(self, title: str) -> bool:
        squeezed = squeeze(title)
        return any(
            squeezed.startswith(squeeze(known)) if known.endswith("*") else squeezed == squeeze(known)
            for known in self.titles
        )


# These add checks, or refine one. Such a table that fits no layout is passed over, and stops nothing.
EXTRA_KINDS = {"piers", "pier_forces", "pier_labels", "wall_objects", "points", "plan_points", "spandrels", "materials"}
EXTRA_KINDS |= {"column_objects", "mass_definitions", "modal_definitions", "case_definitions"}
EXTRA_KINDS |= {"links", "frame_meshing", "springs", "frame_springs", "area_springs", "joint_reactions"}
EXTRA_KINDS |= {f"{one}_{what}" for one in ("frame", "area") for what in ("sections", "assignments", "modifiers")}


def _layout(
    kind: str, program: str | None, titles: str, required: str, optional: str = "", unless: str | None = ""
) -> Layout:
    if program == ETABS and "story=Story" in required:
        optional += "; tower"

    def split(text: str) -> tuple[str, ...]:
        return tuple(part.strip() for part in text.split(";") if part.strip())

    excluded = None if unless is None else tuple(map(squeeze, split(unless)))
    return Layout(kind, program, split(titles), split(required), split(optional), excluded)


_CASE = "case=Output Case|Load Case/Combo|Load"
_STEP = "case_type; step_type; step=Step Number|StepNum|Step; step_label"
_RESULT = f"story=Story; {_CASE}"
_JOINT_RESULT = f"joint=Joint; {_CASE}; ux=U1; uy=U2"
_ANY_CASE = "Output Case; Load Case/Combo; Load"
_TSC = "ss; s1; soil=Site Class; r; d; i"
_ETABS_SIDES = (
    "x=X Dir; xp=X Dir Plus Ecc|XDirPlusE; xn=X Dir Minus Ecc|XDirMinusE; "
    "y=Y Dir; yp=Y Dir Plus Ecc|YDirPlusE; yn=Y Dir Minus Ecc|YDirMinusE; eccentricity=Ecc Ratio; "
    "overwrite=Ecc Overwrite Length|OverEcc"
)
_MEMBER = "name=UniqueName; label=Label"
_BENDING = "i22=I22 Modifier|I2Mod|I22Mod; i33=I33 Modifier|I3Mod|I33Mod"
_SHELL = "; ".join(f"{name}={name} Modifier|{name}Mod|{name}" for name in ("f22", "f12", "m11", "m22"))
_CONCRETE_SHAPES = "; ".join(
    f"Frame Section Property Definitions - {shape}"
    for shape in ("Summary", "Concrete Rectangular", "Concrete Circle", "Concrete Tee", "Concrete L")
)
_SAP_SIDES = "direction=Dir; eccentricity=PercentEcc"

# fmt: off
LAYOUTS = (
    _layout("program", None, "Program Control", "name=ProgramName", "units=CurrUnits"),
    _layout("base_reactions", ETABS, "Base Reactions", f"{_CASE}; fx=FX; fy=FY", f"{_STEP}; fz; mz; z",
            "Story; Label; Joint; Point"),
    _layout("mass_ratios", ETABS, "Modal Participating Mass Ratios", "mode=Mode; period=Period; ux=UX; uy=UY",
            "case; sum_ux; sum_uy", None),
    _layout("mass_ratios", ETABS, "Modal Participating Mass Ratios",
            "mode=Mode; period=Period; ux=UX; uy=UY; sum_ux=SumUX", "case; sum_uy"),
    _layout("periods", ETABS, "Modal Periods And Frequencies", "mode=Mode; period=Period", "case; frequency", "UX"),
    _layout("stories", ETABS, "Story Definitions; Story Data", "story=Name|Story; height=Height",
            "tower; elevation; master=Master Story|IsMaster; similar=Similar To"),
    _layout("base", ETABS, "Tower and Base Story Definitions", "name=BSName; elevation=BSElev", "tower"),
    _layout("story_drifts", ETABS, "Story Drifts", f"{_RESULT}; direction=Direction|Item; drift=Drift",
            f"{_STEP}; label; x; y; z"),
    _layout("story_drifts", ETABS, "Story Drifts", f"{_RESULT}; direction=Item; drift_x=DriftX; drift_y=DriftY",
            f"{_STEP}; label=Point; x; y; z"),
    _layout("story_avg_drifts", ETABS, "Story Max Over Avg Drifts; Story Max/Avg Drifts",
            f"{_RESULT}; direction=Direction; max=Max Drift; avg=Avg Drift", f"{_STEP}; ratio"),
    _layout("diaphragm_drifts", ETABS, "Diaphragm Max Over Avg Drifts; Diaphragm Max/Avg Drifts",
            f"{_RESULT}; direction=Item; max=Max Drift; avg=Avg Drift",
            f"{_STEP}; ratio; label; x=Max Loc X; y=Max Loc Y; z=Max Loc Z"),
    _layout("story_displacements", ETABS, "Story Max Over Avg Displacements; Story Max/Avg Displacements",
            f"{_RESULT}; direction=Direction; max=Maximum", f"{_STEP}; avg=Average"),
    _layout("centre_displacements", ETABS, "Diaphragm Center Of Mass Displacements; Diaphragm CM Displacements",
            f"{_RESULT}; diaphragm=Diaphragm; ux=UX; uy=UY", f"{_STEP}; x; y; z; point"),
    _layout("joint_drifts", ETABS, "Joint Drifts",
            f"{_RESULT}; label=Label; drift_x=Drift X; drift_y=Drift Y", f"{_STEP}; ux=Disp X; uy=Disp Y", "Item"),
    _layout("joint_displacements", ETABS, "Joint Displacements; Point Displacements",
            f"{_RESULT}; label=Label|Point; ux=Ux; uy=Uy", f"{_STEP}; uz; rx; ry; rz", "Diaphragm"),
    _layout("story_forces", ETABS, "Story Forces; Story Shears", f"{_RESULT}; vx=VX; vy=VY",
            f"{_STEP}; location=Location|Loc; p; t; mx; my"),
    _layout("story_accelerations", ETABS, "Story Accelerations", f"{_RESULT}; ux=UX; uy=UY", _STEP,
            "Label; Point; Diaphragm; Unique Name"),
    _layout("diaphragm_accelerations", ETABS, "Diaphragm Accelerations",
            f"{_RESULT}; ux=UX Max|Max UX; uy=UY Max|Max UY",
            f"{_STEP}; diaphragm; ux_min=UX Min|Min UX; uy_min=UY Min|Min UY"),
    _layout("diaphragm_accelerations", ETABS, "Diaphragm Accelerations", f"{_RESULT}; ux=UX; uy=UY",
            f"{_STEP}; diaphragm", None),
    _layout("story_masses", ETABS, "Mass Summary by Story", "story=Story; ux=UX; uy=UY", "",
            f"{_ANY_CASE}; Label; Point; Diaphragm"),
    _layout("diaphragm_masses", ETABS, "Mass Summary by Diaphragm; Centers Of Mass And Rigidity; Center Mass Rigidity",
            "story=Story; diaphragm=Diaphragm; ux=Mass X; uy=Mass Y", "x=X Mass Center|XCM; y=Y Mass Center|YCM"),
    _layout("joint_masses", ETABS, "Assembled Joint Masses; Assembled Point Masses",
            "story=Story; label=Label|Point; ux=UX; uy=UY", "uz; rx; ry; rz; element=Point Element", _ANY_CASE),
    _layout("load_patterns", ETABS, "Load Pattern Definitions; Load Patterns", "pattern=Name; type=Type",
            "self_weight=Self Weight Multiplier|SelfWtMult", None),
    _layout("static_cases", ETABS, "Load Case Definitions - Linear Static; Load Cases - Static - Linear",
            "pattern=Load Name; case=Name", "factor=Load SF|Scale Factor", None),
    _layout("spectrum_cases", ETABS, "Load Case Definitions - Response Spectrum",
            "load=Load Name; case=Name",
            "angle; factor=TransAccSF|Trans Accel SF|Scale Factor; modal=Modal Case;"
            "eccentricity=EccenRatio|Eccentricity Ratio|Ecc Ratio", None),
    _layout("tsc_patterns", ETABS, "Load Pattern Definitions - Auto Seismic - TSC 2018", "name=Name",
            f"{_TSC}; {_ETABS_SIDES}", None),
    _layout("seismic_patterns", ETABS, "Load Pattern Definitions - Auto Seismic*", "name=Name",
            _ETABS_SIDES, None),
    _layout("wind_patterns", ETABS, "Load Pattern Definitions - Auto Wind*", "name=Name", "", None),
    _layout("tsc_spectra", None, "Functions - Response Spectrum - TSC-2018; Function - Response Spectrum - TSC-2018",
            "name=Name", f"{_TSC}; axis=SpecDir", None),

    _layout("piers", ETABS, "Pier Section Properties",
            "story=Story; name=Pier; angle=AxisAngle; width=Width Bottom|WidthBot;"
            "thickness=Thickness Bottom|ThickBot; x=CG Bottom X|CGBotX; y=CG Bottom Y|CGBotY",
            "shells=# Area Objects|NumAreaObj"),
    _layout("pier_forces", ETABS, "Pier Forces", f"story=Story; name=Pier; {_CASE}; p=P; m2=M2; m3=M3",
            f"{_STEP}; location=Location|Loc"),
    _layout("pier_labels", ETABS, "Area Assignments - Pier Labels", "story=Story; name=UniqueName; pier=Pier Name"),
    _layout("wall_objects", ETABS, "Wall Object Connectivity",
            "name=UniqueName; story=Story; point1=UniquePt1; point2=UniquePt2", "point3=UniquePt3; point4=UniquePt4",
            None),
    _layout("column_objects", ETABS, "Column Object Connectivity", "story=Story; point1=UniquePtI; point2=UniquePtJ",
            "", None),
    _layout("points", ETABS, "Point Object Connectivity", "name=UniqueName; story=Story; label=PointBay; x=X; y=Y",
            "z"),
    _layout("points", ETABS, "Objects and Elements - Joints", "story=Story; x=Global X; y=Global Y",
            "name=Object Name; z=Global Z", None),
    _layout("plan_points", ETABS, "Point Bays", "label=Label; x=X; y=Y", "", None),
    _layout("frame_sections", ETABS, _CONCRETE_SHAPES, f"name=Name; material=Material; {_BENDING}",
            "shape; area; depth=Depth|t3; width=Width|t2; diameter; type=Design Type"),
    _layout("frame_assignments", ETABS, "Frame Assignments - Summary",
            "story=Story; label=Label; type=Design Type|Type; section=Analysis Section|AnalysisSect",
            "name=UniqueName; length; modified=Modifiers"),
    _layout("frame_assignments", ETABS, "Frame Assignments - Section Properties",
            "story=Story; label=Label; shape=Shape; section=Section Property|SectProp", "name=UniqueName"),
    _layout("frame_modifiers", ETABS, "Frame Assignments - Property Modifiers", f"story=Story; {_BENDING}", _MEMBER),
    _layout("spandrels", ETABS, "Frame Assignments - Spandrel Labels", "story=Story; spandrel=Spandrel Name|Spandrel",
            _MEMBER, None),
    _layout("area_sections", ETABS, "Wall Property Definitions - Specified",
            f"name=Name; wall_thickness=Wall Thickness; {_SHELL}", "material; model=Modeling Type"),
    _layout("area_sections", ETABS, "Slab Property Definitions", f"name=Name; type=Property Type|PropType; {_SHELL}",
            "material; model=Modeling Type"),
    _layout("area_assignments", ETABS, "Area Assignments - Section Properties; Area Assignments - Summary",
            "story=Story; section=Section Property|SectProp; type=Property Type|PropType",
            f"{_MEMBER}; modified=Modifiers"),
    _layout("area_modifiers", ETABS, "Area Assignments - Stiffness Modifiers", f"story=Story; {_SHELL}", _MEMBER),
    _layout("materials", ETABS, "Material Properties - General", "name=Material; type=Type", "", None),
    _layout("mass_definitions", ETABS, "Mass Source Definition",
            "source=Name; self_mass=Source Self Mass|SourceSelf; loads=Source Load Patterns|SourceLoads",
            "default=Is Default; added_mass=Source Added Mass|SourceAdded; pattern=Load Pattern; factor=Multiplier"),
    _layout("modal_definitions", ETABS, "Modal Case Definitions - Eigen; Modal Case Definitions - Ritz",
            "name=Name; source=Mass Source", "", None),

    _layout("coordinates", SAP2000, "Joint Coordinates", "joint=Joint; x=XorR; y=Y; z=Z",
            "system=CoordSys; type=CoordType; global_x; global_y; global_z"),
    _layout("coordinates", SAP2000, "Joint Coordinates",
            "joint=Joint; global_x=GlobalX; global_y=GlobalY; global_z=GlobalZ", "system=CoordSys; type=CoordType"),
    _layout("mesh_coordinates", SAP2000, "Objects And Elements - Joints",
            "joint=JointElem; global_x=GlobalX; global_y=GlobalY; global_z=GlobalZ", "object=JointObject"),
    _layout("frames", SAP2000, "Connectivity - Frame", "name=Frame; joint1=JointI; joint2=JointJ"),
    _layout("areas", SAP2000, "Connectivity - Area", "joint1=Joint1; name=Area", "joint2; joint3; joint4"),
    _layout("links", SAP2000, "Connectivity - Link", "name=Link; joint1=JointI; joint2=JointJ", "", None),
    _layout("frame_meshing", SAP2000, "Frame Auto Mesh Assignments", "name=Frame; meshed=AutoMesh",
            "at_joints=AtJoints", None),
    _layout("area_assignments", SAP2000, "Area Section Assignments", "name=Area; section=Section", "", None),
    _layout("area_sections", SAP2000, "Area Section Properties", "name=Section; material=Material",
            f"model=Type; thickness; {_SHELL}", None),
    _layout("area_modifiers", SAP2000, "Area Stiffness Modifiers", f"name=Area; {_SHELL}", "", None),
    _layout("frame_sections", SAP2000, "Frame Section Properties 01 - General", "name=SectionName; material=Material",
            f"shape; area; depth=t3; width=t2; {_BENDING}", None),
    _layout("frame_assignments", SAP2000, "Frame Section Assignments", "name=Frame; section=AnalSect", "", None),
    _layout("frame_modifiers", SAP2000, "Frame Property Modifiers", f"name=Frame; {_BENDING}", "", None),
    _layout("materials", SAP2000, "Material Properties 01 - General", "name=Material; type=Type", "", None),
    _layout("joint_reactions", SAP2000, "Joint Reactions", f"joint=Joint; {_CASE}; f3=F3; m1=M1; m2=M2",
            f"{_STEP}; f1=F1; f2=F2", None),
    _layout("springs", SAP2000, "Joint Spring Assignments*", "joint=Joint", "ux=U1; uy=U2; uz=U3", None),
    _layout("frame_springs", SAP2000, "Frame Spring Assignments", "name=Frame", "", None),
    _layout("area_springs", SAP2000, "Area Spring Assignments", "name=Area", "", None),
    _layout("restraints", SAP2000, "Joint Restraint Assignments", "joint=Joint; ux=U1; uy=U2; uz=U3", "", None),
    _layout("constraints", SAP2000, "Joint Constraint Assignments", "joint=Joint; constraint=Constraint", "type"),
    _layout("diaphragms", SAP2000, "Constraint Definitions - Diaphragm", "name=Name", "axis", None),
    _layout("local_axes", SAP2000, "Joint Local Axes Assignments 1 - Typical", "joint=Joint; a=AngleA",
            "b=AngleB; c=AngleC; advanced=AdvanceAxes"),
    _layout("joint_masses", SAP2000, "Assembled Joint Masses", "joint=Joint; ux=U1; uy=U2",
            "source=MassSource; uz=U3; rx=R1; ry=R2; rz=R3; x=CenterX; y=CenterY; z=CenterZ", None),
    _layout("joint_masses", SAP2000, "Assembled Joint Masses", "joint=Joint; source=MassSource; ux=U1; uy=U2",
            "uz=U3; rx=R1; ry=R2; rz=R3; x=CenterX; y=CenterY; z=CenterZ"),
    _layout("mass_sources", SAP2000, "Mass Source", "source=MassSource",
            "default=IsDefault; self_mass=Elements; added_mass=Masses; loads=Loads; pattern=LoadPat; factor=Multiplier",
            None),
    _layout("joint_displacements", SAP2000, "Joint Displacements", _JOINT_RESULT,
            f"{_STEP}; uz=U3; rx=R1; ry=R2; rz=R3"),
    _layout("joint_accelerations", SAP2000, "Joint Accelerations - Absolute", _JOINT_RESULT, _STEP, None),
    _layout("relative_accelerations", SAP2000, "Joint Accelerations - Relative", _JOINT_RESULT, _STEP, None),
    _layout("base_reactions", SAP2000, "Base Reactions", f"{_CASE}; fx=GlobalFX; fy=GlobalFY",
            f"{_STEP}; fz=GlobalFZ; mx=GlobalMX; my=GlobalMY; mz=GlobalMZ; z=GlobalZ"),
    _layout("mass_ratios", SAP2000, "Modal Participating Mass Ratios", "mode=StepNum; period=Period; ux=UX; uy=UY",
            "case=OutputCase; sum_ux; sum_uy", None),
    _layout("mass_ratios", SAP2000, "Modal Participating Mass Ratios",
            "mode=StepNum; period=Period; ux=UX; uy=UY; sum_ux=SumUX", "case=OutputCase; sum_uy"),
    _layout("periods", SAP2000, "Modal Periods And Frequencies", "mode=StepNum; period=Period",
            "case=OutputCase; frequency", "UX"),
    _layout("generalised_definitions", SAP2000, "Generalized Displacement Definitions 1 - Translational",
            "name=GenDispl; joint=Joint; ux=U1SF; uy=U2SF", "uz=U3SF; rx=R1SF; ry=R2SF; rz=R3SF"),
    _layout("generalised_results", SAP2000, "Joint Displacements - Generalized",
            f"name=GenDispl; {_CASE}; value=Translation", _STEP),
    _layout("diaphragm_loads", SAP2000, "Auto Seismic Loads To Horizontal Diaphragms",
            "pattern=LoadPat; z=DiaphragmZ; fx=FX; fy=FY", "name=Diaphragm; mz=MZ; x; y", None),
    _layout("user_loads", SAP2000, "Auto Seismic - User Loads",
            "pattern=LoadPat; z=DiaphragmZ; fx=FX; fy=FY", "name=Diaphragm", None),
    _layout("seismic_joint_loads", SAP2000, "Auto Seismic Loads To Joints",
            "pattern=LoadPat; z=Z; fx=FX; fy=FY", "name=JointElem; joint=Joint", None),
    _layout("joint_loads", SAP2000, "Joint Loads - Force",
            "pattern=LoadPat; joint=Joint; fx=F1; fy=F2", "system=CoordSys; mz=M3", None),
    _layout("load_patterns", SAP2000, "Load Pattern Definitions", "pattern=LoadPat; type=DesignType",
            "self_weight=SelfWtMult", None),
    _layout("case_definitions", SAP2000, "Load Case Definitions", "name=Case; type=Type",
            "modal=ModalCase; source=MassSource", None),
    _layout("static_cases", SAP2000, "Case - Static 1 - Load Assignments", "pattern=LoadName; case=Case",
            "factor=LoadSF", None),
    _layout("spectrum_cases", SAP2000, "Case - Response Spectrum 2 - Load Assignments", "load=LoadName; case=Case",
            "angle; factor=TransAccSF", None),
    _layout("spectrum_cases", SAP2000, "Case - Response Spectrum 1 - General", "case=Case", "eccentricity=EccenRatio",
            None),
    _layout("tsc_patterns", SAP2000, "Auto Seismic - TSC-2018", "name=LoadPat", f"{_TSC}; {_SAP_SIDES}", None),
    _layout("seismic_patterns", SAP2000, "Auto Seismic*", "name=LoadPat", _SAP_SIDES, None),

    _layout("story_table", STORY_TABLE, "Story Table",
            "story=story|storey|kat|kat adı; height=height|story height|h|hi|yükseklik|kat yüksekliği",
            "level=level|seviye|düzey|sıra|kat no|kat sırası; elevation=elevation|kot;"
            "weight=weight|w|wi|ağırlık|kat ağırlığı;"
            "mass=mass|kütle|kat kütlesi; direction=direction|yön|doğrultu;"
            "case=case|load case|durum|yük|yükleme|yük durumu;"
            "kind=kind|tür|tip; u_max=u_max|u_maks; u_min; drift_max=drift_max|öteleme_max|öteleme_maks|Δmax|Δmaks;"
            "drift_avg=drift_avg|öteleme_ort|Δavg|Δort; shear=shear|kesme|kesme kuvveti|kat kesme kuvveti;"
            "a_equivalent=a_equivalent|a_eşdeğer; a_modal; a_history=a_history|a_zaman|a_zaman_tanım",
            "Tower; Master Story; IsMaster; Similar To"),
)
# fmt: on


@cache
def titled(title: str) -> tuple[Layout, ...]:
    """The layouts that a title may stand for; none if no check needs that table."""
    return tuple(layout for layout in LAYOUTS if layout.has_title(title))


def match(title: str | None, headers: set[str]) -> Layout | None:
    """The layout that explains the most of these squeezed headers."""
    if title is None:
        options = [one for one in LAYOUTS if one.unless is not None and headers.isdisjoint(one.unless)]
    else:
        options = list(titled(title))
    complete = [layout for layout in options if not absent_columns(layout, headers)]
    return max(complete, key=lambda layout: len(headers & layout.names.keys()), default=None)


def absent_columns(layout: Layout, headers: set[str]) -> list[str]:
    found = {layout.names.get(header) for header in headers}
    return [header for name, header in layout.needs.items() if name not in found]
