"""Every lateral case of the export: what it is used for, or why it is left out."""

from collections.abc import Mapping

from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.model import Direction, Kind, StoryModel
from postproc.project.schema import Project
from postproc.study.cases.recognition import base_shear, is_ignored, recognise_cases
from postproc.study.cases.selection import ROLES, Selection


@frozen
class CaseUse:
    case: str
    step: str
    kind: Kind
    directions: tuple[Direction, ...]
    base_shear: float | None
    # Its roles, or the one reason why it has none.
    uses: tuple[str, ...]
    used: bool

    @property
    def label(self) -> str:
        return f"{self.case} ({self.step})" if self.step else self.case

    @property
    def message(self) -> Message:
        text: Message = joined([Message(f"case_use.{use}") for use in self.uses], "term.listed")
        return text


def case_uses(model: StoryModel, project: Project, chosen: Mapping[Direction, Selection]) -> list[CaseUse]:
    readings = recognise_cases(model, project).readings
    roles: dict[tuple[str, str], list[tuple[str, Direction]]] = {}
    for direction, selection in chosen.items():
        for role in (*ROLES, "lower"):
            for one in getattr(selection, role):
                roles.setdefault((one.case, one.step), []).append((role, direction))
    found = []
    for key in dict.fromkeys((one.case, one.step) for one in model.responses):
        held, reading = [one for one in model.responses if (one.case, one.step) == key], readings.get(key)
        if key in roles:
            uses, directions = (tuple(dict.fromkeys(part)) for part in zip(*roles[key], strict=True))
        elif reading:
            reason = "ignored" if is_ignored(model, project, key[0]) else reading.rejected
            uses, directions = (reason or ("unnamed" if reading.directions else "unclear"),), reading.directions
        else:
            continue
        # A block's own lowest shear is not the case's.
        shears = (one.base_shear if model.block else base_shear(one) for one in held)
        shear = max((float(shear) for shear in shears if shear), default=None)
        found.append(CaseUse(*key, held[0].kind, directions, shear, uses, key in roles))
    return [one for one in found if one.case]
