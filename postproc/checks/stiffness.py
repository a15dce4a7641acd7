"""4.5.8, Table 4.2: the model's stiffness modifiers."""

from typing import Any

from postproc.codes.working import Note, advice
from postproc.core.errors import Lacking
from postproc.core.messages import Message, joined
from postproc.core.text import listing
from postproc.core.tracing import exceeds, fixed, largest, where
from postproc.model import Role
from postproc.study.advice import cure, wanting
from postproc.study.study import Study
from postproc.verdicts.conditions import Condition
from postproc.verdicts.result import Check, Listing, Status

_ALLOWANCE = 1.01


def check(study: Study) -> Check | None:
    rule, members = study.edition.modelling_rule, study.model.members
    if rule is None or study.project.building.material not in (None, "concrete"):
        return None
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    unproven = []
    roles = {story.level: story.role for story in study.geometry.stories}
    for group in members.groups:
        role = roles.get(group.level or 0, Role.STORY)
        if role is Role.FOUNDATION:
            continue
        kind = "basement_wall" if group.kind == "wall" and role is Role.BASEMENT else group.kind
        name = max(group.modifiers, key=lambda one: group.modifiers[one] / rule.stiffness[kind][one])
        modifier, allowed = fixed(group.modifiers[name]), fixed(rule.stiffness[kind][name])
        if not group.own_known and exceeds(modifier / allowed, _ALLOWANCE):
            unproven.append(group.section)
            continue
        row = {
            "member": Message(f"member.{kind}"),
            "section": group.section,
            "property": name.capitalize() if name[0] == "i" else name,
        }
        row |= {"modifier": modifier, "table_modifier": allowed, "stiffness_ratio": modifier / allowed}
        rows[kind, group.section] = max(
            rows.get((kind, group.section), row), row, key=lambda one: one["stiffness_ratio"]
        )
    ratio = largest(*(row["stiffness_ratio"] for row in rows.values())) if rows else None
    too_stiff = ratio is not None and exceeds(ratio, _ALLOWANCE)
    if unproven and not too_stiff:
        raise Lacking(
            Message("lack.own_modifiers", sections=listing(unproven, 6), cure=cure(study.model, "own_modifiers"))
        )
    if ratio is None:
        raise Lacking(wanting(study.model, "sections"))
    status = where(too_stiff, Status.FAIL, Status.PASS)
    sections = listing((row["section"] for row in rows.values() if exceeds(row["stiffness_ratio"], _ALLOWANCE)), 8)
    kinds = joined([Message(f"member.{kind}") for kind in members.unseen], "term.listed")
    unseen = Message("condition.stiffness", kinds=kinds, cure=cure(study.model, "sections"))
    return Check(
        "stiffness",
        None,
        status,
        Message("conclusion.stiffness", value=ratio, status=status),
        ratio,
        fixed(1),
        factors={"ratio": ratio},
        listings=[Listing("modifiers", sorted(rows.values(), key=lambda row: -float(row["stiffness_ratio"])))],
        notes=[advice(Message("advice.stiffness", sections=sections), too_stiff), Note(unseen, bool(members.unseen))],
        exceeded=too_stiff,
        conditions=[Condition("stiffness", unseen)] if members.unseen else [],
    )
