"""A run as plain data: the JSON of format 1. Lengths are in m, forces in kN, element forces in N."""

from collections.abc import Iterable
from typing import Any

from postproc.assessment import Assessment
from postproc.codes.working import Note, Quantity
from postproc.core.messages import Message, render
from postproc.core.tracing import now
from postproc.model import DIRECTIONS, SourceFile, Story, WallPlan
from postproc.study.cases.listing import CaseUse
from postproc.study.cases.selection import ROLES
from postproc.study.roles import Proposal
from postproc.verdicts.conditions import TO_DO, Condition
from postproc.verdicts.result import Check, Line
from postproc.version import __version__

FORMAT = 1
_BRANCHES = dict.fromkeys(("equivalent", "modal", "history"))
_COUNTS = ("bks", "bys", "zone")


def plain(value: Any) -> Any:
    """A traced number as a float, and a worded choice as its key."""
    value = now(value)
    if isinstance(value, Message):
        return value.code
    return float(value) if isinstance(value, float) else None if value == "—" else value


def story_data(story: Story) -> dict[str, Any]:
    values = {"height": story.height, "weight": story.weight, "elevation": story.elevation}
    return (
        {"level": story.level, "name": story.name}
        | {key: plain(value) for key, value in values.items()}
        | {"role": story.role.value}
    )


def proposal_data(proposals: Iterable[Proposal], language: str) -> list[dict[str, Any]]:
    return [
        {"key": f"building.{one.key}", "value": one.count, "evidence": one.evidence.text(language)} for one in proposals
    ]


def case_data(cases: Iterable[CaseUse], language: str) -> list[dict[str, Any]]:
    return [
        {
            "name": one.case,
            "step": one.step or None,
            "kind": one.kind.value,
            "directions": list(one.directions),
            "base_shear": one.base_shear,
            "used": one.used,
            "uses": list(one.uses),
            "message": one.message.text(language),
        }
        for one in cases
    ]


def _condition_data(conditions: Iterable[Condition], language: str) -> list[dict[str, Any]]:
    """Each code that holds, once."""
    texts: dict[str, dict[str, None]] = {}
    for one in (one for one in conditions if one.when):
        texts.setdefault(one.code, {})[one.message.text(language)] = None
    return [{"code": code, "message": " ".join(parts), "to_do": code in TO_DO} for code, parts in texts.items()]


def _coded_data(notes: Iterable[Note], language: str) -> list[dict[str, str]]:
    """A doubt has made a check inconclusive, and a remark has changed nothing."""
    unique = {note.message.text(language): note for note in notes}
    return [
        {"code": note.code or note.message.code, "message": text, "kind": note.kind.replace("advice", "doubt")}
        for text, note in unique.items()
    ]


def warning_data(messages: Iterable[Message], language: str) -> list[dict[str, str]]:
    texts = {message.text(language): message.code for message in messages}
    return [{"code": code, "message": text} for text, code in texts.items()]


def line_data(check: Check, line: Line) -> dict[str, Any]:
    head = {"level": line.story.level, "story": line.story.name, "case": now(line.case) or None}
    extra = {"name": line.name} if line.name else _BRANCHES if check.id == "floor_acceleration" else {}
    values = {key: plain(value) for key, value in line.values.items()}
    return head | {"value": plain(line.value), "status": now(line.status).code} | extra | values


def _plan_data(plan: WallPlan) -> dict[str, Any]:
    """The outline is the least and largest X, then Y. A wall that does not count in this direction has no share."""
    walls = [
        {"name": one.name, "lines": [[*start, *end] for start, end in (arm.ends for arm in one.arms)]}
        | {"share": plain(one.share), "on_edge": one.on_edge}
        for one in plan.walls
    ]
    return {"walls": walls, "outline": list(map(float, plan.outline)) if plan.outline else None}


def _check_data(assessment: Assessment, check: Check, language: str) -> dict[str, Any]:
    notes = [note for note in check.notes if note.when]
    return {
        "id": check.id,
        "direction": check.direction,
        "clause": render(assessment.study.edition.provisions[check.id].clause, language),
        "status": now(check.status).code,
        "value": plain(check.value),
        "limit": plain(check.limit),
        "utilisation": plain(check.utilisation),
        "story": now(check.story) or None,
        "case": now(check.case) or None,
        "message": check.conclusion.text(language),
        "advice": list(dict.fromkeys(note.message.text(language) for note in notes if note.kind == "advice")),
        "notes": list(dict.fromkeys(note.message.text(language) for note in notes if note.kind != "advice")),
        "warnings": list(dict.fromkeys(note.message.text(language) for note in notes if note.kind == "warning")),
        **({"plan": _plan_data(check.plan)} if check.plan else {}),
        **({"block": check.block} if check.block else {}),
        "factors": {key: plain(value) for key, value in check.factors.items() if value is not None},
        "rows": [line_data(check, row) for row in check.rows],
    }


def _parameter(quantity: Quantity) -> Any:
    if quantity.key == "dts":
        return render(quantity.value, "en")
    return int(quantity.value) if quantity.key in _COUNTS else plain(quantity.value)


def _parameters(assessment: Assessment) -> dict[str, Any]:
    study = assessment.study
    edition, building = study.edition, study.project.building
    shared = (one for one in (*edition.site_parameters(), *edition.building_parameters()) if one.key != "dts_number")
    found = {one.key.removesuffix("_2007"): _parameter(one) for one in shared}
    found |= {"hn": float(study.geometry.height), "basements": len(study.geometry.basements)}
    found |= {
        "foundation": study.geometry.first - len(study.geometry.basements),
        "appendages": len(study.geometry.appendages),
    }
    found |= {"material": building.material, "method": building.method, "irregularities": list(building.irregularities)}
    for direction in DIRECTIONS:
        found |= {f"{one.key}_{direction.lower()}": _parameter(one) for one in study.along[direction].parameters()}
    return found | {"options": study.project.options.model_dump(mode="json")}


def result_data(assessment: Assessment, files: Iterable[SourceFile], language: str) -> dict[str, Any]:
    study = assessment.study
    return {
        "format": FORMAT,
        "version": __version__,
        "program": study.model.program,
        "code": study.edition.name,
        "verdict": now(assessment.verdict).value,
        "headline": now(assessment.headline).value,
        "conditions": _condition_data(assessment.conditions, language),
        "confirmed": _condition_data(assessment.declared, language),
        "condition_lines": [note.message.text(language) for note in assessment.condition_notes if note.when],
        "project": study.project.project.model_dump(exclude={"logo", "language"}, exclude_none=True),
        "parameters": _parameters(assessment),
        "periods": [float(mode.period) for mode in study.model.modes],
        "stories": [story_data(story) for story in study.model.stories],
        "cases": {way.lower(): {role: study.along[way].cases.labels(role) for role in ROLES} for way in DIRECTIONS},
        "cases_recognised": not study.project.cases.named,
        "checks": [_check_data(assessment, check, language) for check in assessment.checks],
        "blocks": [
            {
                "name": block.study.model.block,
                "verdict": now(block.verdict).value,
                "parameters": _parameters(block),
                "stories": [story_data(story) for story in block.study.model.stories],
                "checks": [_check_data(block, check, language) for check in block.checks],
            }
            for block in assessment.blocks
        ],
        "general_notes": [note.message.text(language) for note in assessment.notes if note.when],
        "lateral_cases": case_data(assessment.cases, language),
        "proposals": proposal_data(assessment.proposals, language),
        "warnings": _coded_data(assessment.coded_notes, language),
        "inputs": [{"name": file.name, "sha256": file.sha256} for file in files],
    }
