"""What to export for a value that is lacking. A table that is already there is never asked for."""

from postproc.core.messages import Message
from postproc.model import Direction, StoryModel

_JOINTS = (("joint_displacements", "Joint Displacements"),)
_AVERAGES = (("story_avg_drifts", "Story Max Over Avg Drifts"),)
_DIAPHRAGMS = (("diaphragm_drifts", "Diaphragm Max Over Avg Drifts"),)
_RATIOS = ("mass_ratios", "Modal Participating Mass Ratios")
_JOINT_MASSES = ("joint_masses", "Assembled Joint Masses")
# By program and subject, the tables that together give it.
_TABLES: dict[str, dict[str, tuple[tuple[str, str], ...]]] = {
    "ETABS": {
        "drifts": _AVERAGES,
        "average_drifts": _AVERAGES,
        "story_shears": (("story_forces", "Story Forces"),),
        "masses": (("story_masses", "Mass Summary by Story"),),
        "mass_ratios": (_RATIOS,),
        "mode_shapes": _AVERAGES,
    },
    "SAP2000": {
        "drifts": _JOINTS,
        "average_drifts": _JOINTS,
        "story_shears": (("base_reactions", "Base Reactions"),),
        "masses": (_JOINT_MASSES,),
        "mass_ratios": (_RATIOS,),
        "mode_shapes": (*_JOINTS, _JOINT_MASSES, _RATIOS),
    },
}
SUBJECTS = tuple(_TABLES["ETABS"])
_BY_DIAPHRAGMS = {
    "drifts": _DIAPHRAGMS,
    "average_drifts": _DIAPHRAGMS,
    "masses": (("diaphragm_masses", "Mass Summary by Diaphragm"),),
}
_WHOLE = {"masses": "masses", "mass_ratios": "modal_case", "mode_shapes": "modal_case"}
_COLUMNS = {
    "drifts": "drift_max",
    "average_drifts": "drift_avg",
    "story_shears": "shear",
    "masses": "weight",
    "mode_shapes": "drift_max, drift_avg",
}


def wanting(model: StoryModel, subject: str, direction: Direction | str = "") -> Message:
    """What is lacking, and its cure."""
    return Message(f"lack.{subject}", direction=direction, cure=cure(model, subject))


def cure(model: StoryModel, subject: str) -> Message:
    if model.program not in _TABLES:
        return (
            Message("cure.story_table", columns=_COLUMNS[subject])
            if subject in _COLUMNS
            else Message("cure.export", tables=_RATIOS[1])
        )
    tables = (_BY_DIAPHRAGMS if model.by_diaphragms else {}).get(subject) or _TABLES[model.program][subject]
    if absent := [title for kind, title in tables if not model.has_table(kind)]:
        return Message("cure.export", tables=", ".join(absent))
    if tables[0][0] == "base_reactions" and any(one.base_shear for one in model.responses):
        return Message("cure.applied_loads")  # the reaction is there, and is no shear of this story
    return Message(f"cure.{_WHOLE.get(subject, 'cases')}", table=tables[0][1])
