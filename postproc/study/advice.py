"""What to export for a value that is lacking. A table that is already there is never asked for."""

from postproc.core.messages import Message
from postproc.model import Direction, StoryModel

_JOINTS = (("joint_displacements", "Joint Displacements"),)
_AVERAGES = (("story_avg_drifts", "Story Max Over Avg Drifts"),)
_DIAPHRAGMS = (("diaphragm_drifts", "Diaphragm Max Over Avg Drifts"),)
_RATIOS = ("mass_ratios", "Modal Participating Mass Ratios")
_JOINT_MASSES = ("joint_masses", "Assembled Joint Masses")
_PIERS = ("piers", "Pier Section Properties")
_PATTERNS = ("load_patterns", "Load Pattern Definitions")
_ETABS_FRAMES = (
    ("frame_assignments", "Frame Assignments - Summary"),
    ("frame_sections", "Frame Section Property Definitions - Summary"),
)
_SAP_FRAMES = (
    ("frames", "Connectivity - Frame"),
    ("frame_assignments", "Frame Section Assignments"),
    ("frame_sections", "Frame Section Properties 01 - General"),
)
_SAP_AREAS = (
    ("areas", "Connectivity - Area"),
    ("area_assignments", "Area Section Assignments"),
    ("area_sections", "Area Section Properties"),
)
# By program and subject, the tables that together give it.
_TABLES: dict[str, dict[str, tuple[tuple[str, str], ...]]] = {
    "ETABS": {
        "drifts": _AVERAGES,
        "average_drifts": _AVERAGES,
        "story_shears": (("story_forces", "Story Forces"),),
        "masses": (("story_masses", "Mass Summary by Story"),),
        "mass_ratios": (_RATIOS,),
        "mode_shapes": _AVERAGES,
        "floor_acceleration": (
            ("story_displacements", "Story Max Over Avg Displacements"),
            ("story_accelerations", "Story Accelerations"),
        ),
        "displacements": (("story_displacements", "Story Max Over Avg Displacements"),),
        "wall_forces": (("pier_forces", "Pier Forces"), _PIERS),
        "wall_areas": (_PIERS,),
        "column_areas": _ETABS_FRAMES,
        "sections": (
            *_ETABS_FRAMES,
            ("area_assignments", "Area Assignments - Summary"),
            ("area_sections", "Wall Property Definitions - Specified, Slab Property Definitions"),
        ),
        "own_modifiers": (
            _ETABS_FRAMES[0],
            ("frame_modifiers", "Frame Assignments - Property Modifiers"),
            ("area_assignments", "Area Assignments - Summary"),
            ("area_modifiers", "Area Assignments - Stiffness Modifiers"),
        ),
        "mass_sources": (("mass_definitions", "Mass Source Definition"), _PATTERNS),
    },
    "SAP2000": {
        "drifts": _JOINTS,
        "average_drifts": _JOINTS,
        "story_shears": (("base_reactions", "Base Reactions"),),
        "masses": (_JOINT_MASSES,),
        "mass_ratios": (_RATIOS,),
        "mode_shapes": (*_JOINTS, _JOINT_MASSES, _RATIOS),
        "displacements": _JOINTS,
        "floor_acceleration": _JOINTS,
        "wall_forces": (("joint_reactions", "Joint Reactions"),),
        "wall_areas": _SAP_AREAS,
        "column_areas": _SAP_FRAMES,
        "sections": (*_SAP_FRAMES, *_SAP_AREAS),
        "own_modifiers": (
            ("frame_modifiers", "Frame Property Modifiers"),
            ("area_modifiers", "Area Stiffness Modifiers"),
        ),
        "mass_sources": (("mass_sources", "Mass Source"), _PATTERNS),
    },
}
SUBJECTS = tuple(subject for subject in _TABLES["ETABS"] if subject != "floor_acceleration")
_BY_DIAPHRAGMS = {
    "drifts": _DIAPHRAGMS,
    "average_drifts": _DIAPHRAGMS,
    "masses": (("diaphragm_masses", "Mass Summary by Diaphragm"),),
}
# How to mend a table that is there but does not serve; without an entry, by selecting the earthquake cases.
_MENDED = {"masses": "masses", "mass_ratios": "modal_case", "mode_shapes": "modal_case", "wall_forces": "wall_forces"}
_MENDED |= dict.fromkeys(("wall_areas", "column_areas", "sections", "own_modifiers", "mass_sources"), "whole")
_COLUMNS = {
    "drifts": "drift_max",
    "average_drifts": "drift_avg",
    "story_shears": "shear",
    "masses": "weight",
    "mode_shapes": "drift_max, drift_avg",
    "displacements": "drift_avg",
}
# What the project file can give instead. No table gives these for one block of several in a tower.
_TYPED = ("wall_forces", "wall_areas", "column_areas")


def tables_for(program: str, subject: str) -> list[str]:
    return [title for _, title in _TABLES[program].get(subject, ())]


def wanting(model: StoryModel, subject: str, direction: Direction | str = "") -> Message:
    """What is lacking, and its cure."""
    return Message(f"lack.{subject}", direction=direction, cure=cure(model, subject))


def cure(model: StoryModel, subject: str) -> Message:
    if subject in _TYPED and model.by_diaphragms:
        return Message("term.sentences", first=Message("cure.blended"), second=Message(f"cure.or_type_{subject}"))
    if subject in _TYPED and model.program not in _TABLES:
        return Message(f"cure.type_{subject}")
    if model.program not in _TABLES and subject in _COLUMNS:
        return Message("cure.story_table", columns=_COLUMNS[subject])
    if model.program not in _TABLES:
        return Message("cure.export", tables=_RATIOS[1]) if subject == "mass_ratios" else Message("cure.confirm")
    by_table = _by_table(model, subject)
    if subject in _TYPED:
        return Message("term.sentences", first=by_table, second=Message(f"cure.or_type_{subject}"))
    return by_table


def _by_table(model: StoryModel, subject: str) -> Message:
    tables = (_BY_DIAPHRAGMS if model.by_diaphragms else {}).get(subject) or _TABLES[model.program][subject]
    absent = [title for kind, title in tables if not model.has_table(kind)]
    if tables[0][0] == "joint_reactions" and not any(pier.named for pier in model.members.piers):
        return Message("cure.supports")
    if absent:
        return Message("cure.export", tables=", ".join(absent))
    if tables[0][0] == "base_reactions" and any(one.base_shear for one in model.responses):
        return Message("cure.applied_loads")  # the reaction is there, and is no shear of this story
    return Message(f"cure.{_MENDED.get(subject, 'cases')}", table=tables[0][1])
