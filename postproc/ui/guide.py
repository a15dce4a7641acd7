"""What to export from each program, by the tables' exact names."""

from typing import NamedTuple

from postproc.core.messages import Message


class Wanted(NamedTuple):
    gives: Message
    tables: list[str]
    essential: bool


def _wanted(essential: dict[str, str], further: dict[str, str]) -> list[Wanted]:
    return [
        Wanted(Message(f"export.{key}"), tables.split("; "), group is essential)
        for group in (essential, further)
        for key, tables in group.items()
    ]


GUIDE = {
    "etabs": _wanted(
        {
            "stories": "Story Definitions",
            "masses": "Mass Summary by Story",
            "modes": "Modal Participating Mass Ratios",
            "drifts": "Story Max Over Avg Drifts",
            "shears": "Story Forces",
        },
        {
            "walls": "Pier Forces; Pier Section Properties",
            "edges": "Area Assignments - Pier Labels; Wall Object Connectivity; Point Object Connectivity",
            "sections": "Frame Assignments - Summary; Frame Section Property Definitions - Summary; "
            "Area Assignments - Summary; Wall Property Definitions - Specified; Slab Property Definitions",
            "mass_source": "Mass Source Definition; Load Pattern Definitions",
            "accelerations": "Story Max Over Avg Displacements; Story Accelerations",
            "definitions": "Load Pattern Definitions - Auto Seismic - TSC 2018; "
            "Load Case Definitions - Linear Static; Load Case Definitions - Response Spectrum",
        },
    ),
    "sap": _wanted(
        {
            "geometry": "Joint Coordinates; Joint Restraint Assignments; Joint Constraint Assignments; "
            "Connectivity - Frame; Connectivity - Area",
            "masses": "Assembled Joint Masses",
            "modes": "Modal Participating Mass Ratios",
            "displacements": "Joint Displacements",
            "shears": "Base Reactions",
        },
        {
            "mesh": "Objects And Elements - Joints",
            "loads": "Auto Seismic Loads To Horizontal Diaphragms; Case - Static 1 - Load Assignments",
            "walls": "Joint Reactions",
            "sections": "Frame Section Assignments; Frame Section Properties 01 - General; "
            "Area Section Assignments; Area Section Properties",
            "mass_source": "Mass Source; Load Pattern Definitions",
            "history": "Joint Accelerations - Absolute",
            "definitions": "Auto Seismic - TSC-2018",
        },
    ),
}
