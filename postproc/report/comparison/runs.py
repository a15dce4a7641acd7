"""A saved result, as far as a comparison reads it. Keys that it does not know are let through."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from postproc.model import Direction
from postproc.verdicts.result import Status, Verdict


class _Saved(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class SavedRow(_Saved):
    level: int
    story: str = ""
    name: str = ""
    value: float | None = None
    status: Status | None = None


class SavedCheck(_Saved):
    id: str
    direction: Direction | None = None
    status: Status
    value: float | None = None
    limit: float | None = None
    utilisation: float | None = None
    factors: dict[str, float] = {}
    rows: list[SavedRow] = []


class SavedStory(_Saved):
    level: int
    name: str
    height: float
    weight: float | None = None
    role: str | None = None


class SavedCondition(_Saved):
    code: str


class SavedInput(_Saved):
    name: str
    sha256: str = ""


class Run(_Saved):
    format: Literal[1]
    program: str = ""
    code: str
    verdict: Verdict
    conditions: list[SavedCondition] = []
    project: dict[str, str] = {}
    parameters: dict[str, Any] = {}
    stories: list[SavedStory]
    checks: list[SavedCheck]
    # By direction and role.
    cases: dict[str, dict[str, list[str]]] = {}
    inputs: list[SavedInput] = []

    @property
    def headline(self) -> Verdict:
        return Verdict.CONDITIONAL if self.verdict is Verdict.PASS and self.conditions else self.verdict
