"""Sections and stiffness modifiers, which both programs list alike."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from postproc.core.frozen import frozen
from postproc.core.text import fold, squeeze
from postproc.core.units import Dimension
from postproc.model import MemberGroup, MemberKind
from postproc.normalisers.source import Rows, Source

_MODIFIERS: dict[MemberKind, tuple[str, ...]] = {
    "column": ("i22", "i33"),
    "beam": ("i33",),
    "coupling_beam": ("i33",),
    "wall": ("f22", "f12", "m11", "m22"),
    "slab": ("m11", "m22"),
}
_NAMES = ("i22", "i33", "f22", "f12", "m11", "m22")
SHORTEST_WALL = 1.5  # m; six times the least thickness that the code allows
_WALL_LIKE = 5.999  # length over thickness
_OTHER_SHAPES = ("steel", "filled", "joist", "cold", "wideflange", "channel", "angle", "pipe", "tube", "buckling")


@frozen
class Section:
    is_concrete: bool
    modifiers: Mapping[str, float]
    # A frame's cross-section, or an area's thickness.
    size: float | None
    type: str
    is_membrane: bool
    # A frame that is as slender in plan as a wall.
    is_wall_like: bool


class Member(NamedTuple):
    kind: MemberKind
    section: str
    level: int | None
    # Its own modifiers, as pairs of name and value; None where they are unknown.
    own: tuple[tuple[str, float], ...] | None


def is_other_shape(shape: str) -> bool:
    return "concrete" not in fold(shape) and any(word in squeeze(shape) for word in _OTHER_SHAPES)


def modifiers_by_row(rows: Rows) -> list[tuple[tuple[str, float], ...]]:
    columns = {name: rows.numbers(name).tolist() for name in _NAMES if name in rows}
    return [
        tuple((name, values[index]) for name, values in columns.items() if not math.isnan(values[index]))
        for index in range(len(rows))
    ]


def own_modifiers(rows: Rows, keys: Sequence[Hashable]) -> dict[Hashable, tuple[tuple[str, float], ...]]:
    return dict(zip(keys, modifiers_by_row(rows), strict=True))


def read_sections(source: Source, kind: str) -> dict[str, Section]:
    rows, materials = source[kind], source["materials"]
    types = dict(zip(materials.texts("name"), map(fold, materials.texts("type")), strict=True))
    lengths = {
        name: rows.optional(name, Dimension.LENGTH)
        for name in ("depth", "width", "diameter", "thickness", "wall_thickness")
    }
    areas, modifiers = rows.optional("area", Dimension.AREA), modifiers_by_row(rows)
    texts = zip(*(rows.texts(column) for column in ("name", "material", "shape", "type", "model")), strict=True)
    found: dict[str, Section] = {}
    for index, (name, material, shape, stated, model) in enumerate(texts):
        is_rectangle = "rectang" in fold(shape or rows.locate(index)[0].title)
        sizes = (
            areas[index],
            lengths["depth"][index] * lengths["width"][index] if is_rectangle else math.nan,
            math.pi * lengths["diameter"][index] ** 2 / 4,
            lengths["thickness"][index],
            lengths["wall_thickness"][index],
        )
        size, known = next((float(one) for one in sizes if one > 0), None), found.get(name)
        found[name] = Section(
            types[material] == "concrete" if material in types else not is_other_shape(shape),
            dict(modifiers[index]),
            size or (known.size if known else None),
            "wall" if lengths["wall_thickness"][index] > 0 else fold(stated) or (known.type if known else ""),
            "membrane" in fold(model),
            (is_rectangle and _is_wall_like(lengths["depth"][index], lengths["width"][index]))
            or bool(known and known.is_wall_like),
        )
    return found


def _is_wall_like(depth: float, width: float) -> bool:
    return bool(max(depth, width) >= _WALL_LIKE * min(depth, width) > 0)


def grouped(members: Iterable[Member], sections: Mapping[str, Section]) -> tuple[list[MemberGroup], set[MemberKind]]:
    """The concrete members by kind, section and modifiers; and the kinds of which some section is not listed."""
    groups, unseen = [], set()
    for member, count in Counter(members).items():
        section = sections.get(member.section)
        if section and not section.is_concrete:
            continue
        names = [name for name in _MODIFIERS[member.kind] if not (section and section.is_membrane and name[0] == "m")]
        if section is None or any(name not in section.modifiers for name in names):
            unseen.add(member.kind)
        elif names:
            own = dict(member.own or ())
            modifiers = {name: section.modifiers[name] * own.get(name, 1.0) for name in names}
            groups.append(
                MemberGroup(member.kind, member.section, member.level, count, modifiers, member.own is not None)
            )
    return groups, unseen
