"""Which checks the files allow, whatever the project file says, and what to export for the rest."""

from collections.abc import Mapping

from postproc.core.messages import Message
from postproc.model import DIRECTIONS, Direction, Response, StoryModel, holds_any
from postproc.study.advice import SUBJECTS, wanting
from postproc.study.cases.selection import Selection

# By check, what it must have.
NEEDS = {
    "drift": "seismic_cases drifts mode_shapes story_shears masses",
    "second_order": "average_drifts mode_shapes story_shears masses",
    "torsion": "static_cases drifts average_drifts",
    "soft_story": "static_cases average_drifts",
    "equivalent_load": "masses",
    "modal_mass": "mass_ratios",
    "modal_scaling": "spectrum_cases story_shears masses",
    "floor_acceleration": "floor_acceleration",
    "basement": "average_drifts story_shears masses",
    "overturning": "wall_forces",
    "weak_story": "column_areas wall_areas",
    "joint_gap": "displacements",
    "stiffness": "sections",
    "mass_source": "mass_sources",
}


def obstacles(model: StoryModel, cases: Mapping[Direction, Selection]) -> dict[str, list[Message]]:
    """By check id, what the files lack for a conclusive result."""
    along_x, along_y = (_along(model, cases[direction], direction) for direction in DIRECTIONS)
    applying = (check for check in NEEDS if check != "basement" or model.has_basements)
    return {check: _merged(model, along_x[check], along_y[check]) for check in applying}


def _merged(model: StoryModel, along_x: list[str], along_y: list[str]) -> list[Message]:
    def directions(key: str) -> str:
        return ", ".join(way for way, keys in zip(DIRECTIONS, (along_x, along_y), strict=True) if key in keys)

    return [
        wanting(model, key, directions(key)) if key in SUBJECTS else Message(f"lack.{key}", direction=directions(key))
        for key in dict.fromkeys((*along_x, *along_y))
    ]


def _has(responses: tuple[Response, ...], quantity: str) -> bool:
    return any(holds_any(getattr(response, quantity)) for response in responses)


def _has_shear(responses: tuple[Response, ...]) -> bool:
    return _has(responses, "shear") or any(response.base_shear for response in responses)


def _along(model: StoryModel, cases: Selection, direction: Direction) -> dict[str, list[str]]:
    members, lateral = model.members, cases.drift or (*cases.static, *cases.spectrum)
    peaks_only = (
        bool(lateral) and all(response.differenced for response in lateral) and model.modal.upper.shapes is None
    )
    level_known = _has_shear(lateral) or any(response.declared for response in lateral)
    accelerations = _has(cases.static, "displacement") or _has((*cases.spectrum, *cases.history), "acceleration")
    held = {
        "masses": any(story.mass for story in model.stories),
        "mass_ratios": any(direction in mode.mass_ratio for mode in model.modes),
        "seismic_cases": bool(lateral),
        "static_cases": bool(cases.static),
        "spectrum_cases": bool(cases.spectrum),
        "drifts": _has(lateral, "drift_max"),
        "average_drifts": _has(lateral, "drift_avg"),
        "story_shears": level_known,
        "mode_shapes": not peaks_only,
        "displacements": _has(lateral, "displacement") or _has(lateral, "drift_avg"),
        "wall_forces": bool(members.piers) and any(one.piers for one in (*cases.static, *cases.spectrum)),
        "column_areas": bool(members.column_areas),
        "wall_areas": bool(members.piers) or not members.has_walls,
        "sections": bool(members.groups),
        "mass_sources": bool(members.mass_sources and members.patterns),
        "floor_acceleration": accelerations or any(way == direction for way, _ in model.accelerations),
    }
    return {check_id: [key for key in keys.split() if not held[key]] for check_id, keys in NEEDS.items()}
