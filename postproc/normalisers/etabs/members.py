"""Which section each frame and area has, and its own modifiers."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from postproc.core.text import fold, squeeze
from postproc.core.tracing import exported
from postproc.core.units import Dimension
from postproc.model import MemberKind, Members
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.sections import Member, Section, grouped, is_other_shape, own_modifiers, read_sections
from postproc.normalisers.source import Rows, Source, is_yes

_KINDS: dict[str, MemberKind] = {"column": "column", "beam": "beam", "wall": "wall", "slab": "slab"}
_BY_LABEL = {"c": "column", "b": "beam", "d": "brace"}
_NO_FLOOR = ("mat", "footing", "stiff")  # slab types that Table 4.2 does not mean


@dataclass
class _Assigned:
    level: int
    section: str
    type: str
    length: float
    # What the summary says under Modifiers; None without a summary.
    modified: bool | None


def member_keys(rows: Rows, stack: Stack) -> list[Hashable]:
    """A label is unique within its story. Some exports have only the unique name."""
    labelled = zip(stack.levels(rows).tolist(), rows.texts("label"), rows.texts("name"), strict=True)
    return [(level, label) if label else name for level, label, name in labelled]


def _assigned(rows: Rows, stack: Stack) -> dict[Hashable, _Assigned]:
    """The summary and the table of sections may both list a member."""
    summaries = ["modified" in table or "length" in table or "summary" in squeeze(table.title) for table in rows.tables]
    in_summary = np.array(summaries, np.bool_)[rows.table_numbers()].tolist()
    texts = zip(*(rows.texts(column) for column in ("section", "type", "label", "shape", "modified")), strict=True)
    levels, lengths = stack.levels(rows).tolist(), rows.optional("length", Dimension.LENGTH).tolist()
    found: dict[Hashable, _Assigned] = {}
    other_shapes = {shape for shape in rows.distinct("shape") if is_other_shape(shape)}
    for index, (key, (section, kind, label, shape, modified)) in enumerate(
        zip(member_keys(rows, stack), texts, strict=True)
    ):
        if in_summary[index] or key not in found:
            kind = "other" if shape in other_shapes else kind.lower() or _BY_LABEL.get(label[:1].lower(), "")
            found[key] = _Assigned(
                levels[index], section, kind, lengths[index], is_yes(modified) if in_summary[index] else None
            )
    return {key: one for key, one in found.items() if one.level > 0 and one.section.lower() not in ("", "none")}


def _members(
    source: Source, stack: Stack, what: str, assigned: dict[Hashable, _Assigned], sections: dict[str, Section]
) -> Iterator[Member]:
    rows = source[f"{what}_modifiers"]
    own, spandrels = own_modifiers(rows, member_keys(rows, stack)), source["spandrels"]
    labelled = zip(member_keys(spandrels, stack), spandrels.texts("spandrel"), strict=True)
    coupling = {key for key, name in labelled if fold(name) not in ("", "none")}
    for key, one in assigned.items():
        section = sections.get(one.section)
        kind = _KINDS.get(one.type or (section.type if section else ""))
        if kind and not (section and section.type in _NO_FLOOR):
            known = key in own or one.modified is False or (bool(rows) and one.modified is None)
            yield Member(
                "coupling_beam" if kind == "beam" and key in coupling else kind,
                one.section,
                one.level,
                own.get(key, ()) if known else None,
            )
    if not assigned:
        # Any section may be in use.
        yield from (Member(_KINDS[one.type], name, None, None) for name, one in sections.items() if one.type in _KINDS)


def read_members(source: Source, stack: Stack) -> Members:
    groups, unseen, assigned, sections = [], set[MemberKind](), {}, {}
    kinds: dict[str, set[MemberKind]] = {"frame": {"column", "beam"}, "area": {"wall", "slab"}}
    for what in kinds:
        assigned[what] = _assigned(source[f"{what}_assignments"], stack)
        sections[what] = read_sections(source, f"{what}_sections")
        members = list(_members(source, stack, what, assigned[what], sections[what]))
        found, lacking = grouped(members, sections[what])
        groups += found
        unseen |= lacking if members or assigned[what] else kinds[what]
    frames, shapes = assigned["frame"], sections["frame"]
    wall_like = {key: one for key, one in frames.items() if one.section in shapes and shapes[one.section].is_wall_like}
    return Members(
        column_areas=_column_areas(source, stack, frames, shapes),
        wall_like_areas=_column_areas(source, stack, wall_like, shapes),
        has_walls=any(one.type == "wall" for one in assigned["area"].values()) if assigned["area"] else None,
        groups=tuple(groups),
        unseen=tuple(sorted(unseen)),
    )


def _column_areas(
    source: Source, stack: Stack, frames: dict[Hashable, _Assigned], sections: dict[str, Section]
) -> dict[int, float]:
    """A column belongs to the story at its top. One in pieces counts once, and a tall one in each story."""
    areas = dict.fromkeys(range(1, len(stack) + 1), 0.0)
    for one in (one for one in frames.values() if one.type == "column"):
        section = sections.get(one.section)
        if section is None or section.size is None:
            return {}
        level, height = one.level, float(stack.stories[one.level - 1].height)
        length = height if math.isnan(one.length) else one.length
        areas[level] += section.size * (1 if length > height / 2 + 1e-6 else length / height)
        while (length := length - height) > 0 and (level := level - 1) > 0:
            height = float(stack.stories[level - 1].height)
            areas[level] += section.size * (length > height / 2)
    origin = source["frame_assignments"].origin() if frames else None
    return {level: exported(area, origin) for level, area in areas.items()} if frames else {}


def wall_thicknesses(source: Source, stack: Stack) -> dict[Hashable, tuple[int, float]]:
    """Each wall object's level and thickness, by its unique name."""
    rows, sections = source["area_assignments"], read_sections(source, "area_sections")
    listed = zip(rows.texts("name"), stack.levels(rows).tolist(), rows.texts("section"), strict=True)
    return {
        name: (level, section.size)
        for name, level, title in listed
        if (section := sections.get(title)) and section.type == "wall" and section.size
    }
