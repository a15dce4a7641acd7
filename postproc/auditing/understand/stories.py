"""Puts a submission's story names in order, and pairs them with the export's."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile

from postproc.auditing.understand.roles import RESULTS, STORY_CHECKS
from postproc.auditing.understand.tables import Table
from postproc.auditing.understand.vocabulary import story_kind
from postproc.core.text import fold, squeeze
from postproc.model import Role, Story

_ELEVATION = re.compile(r"[+\-±−]\s*\d+[.,]\d+|^\d+[.,]\d+$")
_ROOF = 1e6  # above any number in a name
_SUNKEN = 2  # m: how far a basement may stand above ±0.00
_WIDEST_GAP = 99  # stories


def _rank(name: str) -> float | None:
    """A number that grows upwards, where the name allows one."""
    if elevation := _ELEVATION.search(name):
        return float(re.sub(r"[±\s]", "", elevation[0]).replace(",", ".").replace("−", "-"))
    numbers = [int(digits[:6]) for digits in re.findall(r"\d+", name)]
    kind = story_kind(name)
    if kind is None:
        return None if len(numbers) != 1 else -numbers[0] if name.startswith("-") else numbers[0]
    number = numbers[0] if numbers else 0
    ranks = {"basement": -max(number, 1), "ground": 0, "mezzanine": 0.5, "roof": _ROOF + number}
    return ranks.get(kind, 2 * _ROOF + number if kind == "appendage" else None)


def is_elevation(name: str) -> bool:
    return _ELEVATION.search(name) is not None


def is_base(name: str) -> bool:
    return story_kind(name) == "base"


def names_in(table: Table) -> list[str]:
    names = [text for column in table.having("story")[:1] for text in column.texts if not is_base(text)]
    return list({fold(name): name for name in names}.values())


def _is_buried(name: str) -> bool:
    return is_elevation(name) and (_rank(name) or 0) <= 0


def _is_above_ground(name: str) -> bool:
    return story_kind(name) == "ground" or (
        name.startswith("+") and is_elevation(name) and (_rank(name) or 0) > _SUNKEN
    )


def _upward_votes(table: Table) -> Iterator[float]:
    """Above 0 for each sign that the table's first row is its lowest story."""
    names = names_in(table)
    ranks = [rank for rank in map(_rank, names) if rank is not None]
    yield from (1 if upper > lower else -1 for lower, upper in pairwise(ranks))
    for column in table.having("serial", "elevation", "u_max", "u_avg", "shear", "weight_sum"):
        numbers = column.numbers[: len(names)]
        weight = {"serial": 0.1, "shear": -1, "weight_sum": -1}.get(column.role or "", 1)
        yield from (weight if upper > lower else -weight for lower, upper in pairwise(numbers) if upper != lower)


def _of_one_building(tables: Sequence[Table]) -> list[Table]:
    """The tables of story checks, and those others that name mostly the same stories."""
    checks = [table for table in tables if table.having(*(role for check in STORY_CHECKS for role in RESULTS[check]))]
    known = {squeeze(name) for table in checks for name in names_in(table)}
    alike = [
        table for table in tables if sum(squeeze(name) in known for name in names_in(table)) * 2 > len(names_in(table))
    ]
    return alike or list(tables)


def _counted(names: Iterable[str]) -> list[int]:
    """The stories' numbers. "Zemin" is 0 among names like "2. Kat", though a ground floor elsewhere may be 1."""
    ranks = {name: rank for name in names if (rank := _rank(name)) is not None}
    numbered = {name: int(rank) for name, rank in ranks.items() if 1 <= rank < _ROOF}
    is_turkish = all("kat" in fold(name) for name in numbered) and "mezzanine" not in map(story_kind, ranks)
    return sorted([*numbered.values(), *(0 for name in ranks if is_turkish and fold(name).startswith("zemin"))])


def _is_renamed(table: Table, longest: Table) -> bool:
    def has_gap(names: list[str]) -> bool:
        return {upper - lower for lower, upper in pairwise(_counted(names))} > {1}

    own, main = names_in(table), names_in(longest)
    return len(own) == len(main) and set(own) != set(main) and not has_gap(own) and not has_gap(main)


class Stories:
    """The building's stories from level 1 upwards: the export's, or else all that the submission names."""

    def __init__(
        self, tables: Sequence[Table], exported: Sequence[Story], basements: int, gap: int | None = None
    ) -> None:
        """`gap` is one of `gaps`."""
        tables = sorted(_of_one_building(tables), key=lambda table: -len(names_in(table)))
        # A table with as many stories under other names is of the same stories.
        self._apart = {
            one: Stories([one], exported, basements, gap) for one in tables[1:] if _is_renamed(one, tables[0])
        }
        tables = [table for table in tables if table not in self._apart]
        lists = [names_in(table) for table in tables]
        self._by_rank = all(len({_rank(name) for name in names} - {None}) == len(names) for names in lists)
        own = self._ranked(lists, len(exported)) if self._by_rank else self._as_listed(tables)
        self.names = [story.name for story in exported] or own
        self._levels = {self._key(name): level for level, name in enumerate(own, 1)}
        # Where the names do not say which exported stories are left out: after how many of its own they may stand.
        self.gaps: list[int] = []
        if exported:
            self._pair(own, basements, sum(story.role is Role.FOUNDATION for story in exported), gap)
        self.foundation = 0
        self.appendages = len(list(takewhile(lambda name: story_kind(name) == "appendage", reversed(self.names))))
        named = sum(story_kind(name) == "basement" or (not exported and _is_buried(name)) for name in self.names)
        self.basements = basements or named
        if basements and not exported:
            # The tables may begin above the declared basements, and their lowest rows must then not be excused.
            self.basements = min(
                basements, next((n for n, name in enumerate(own) if _is_above_ground(name)), basements)
            )

    def take_roles(self, exported: Sequence[Story], appendages: int) -> None:
        """`basements` then counts every story below the upper part, a declared foundation included."""
        self.foundation = sum(story.role is Role.FOUNDATION for story in exported)
        declared = sum(story.role is Role.APPENDAGE for story in exported) if exported else appendages
        self.appendages = declared or self.appendages
        self.basements = max(self.basements, sum(story.role in (Role.FOUNDATION, Role.BASEMENT) for story in exported))

    def is_exempt(self, check: str | None, level: int | None) -> bool:
        """Whether the code leaves a story out of a check."""
        if not level or level <= self.foundation:
            return bool(level)
        if level <= self.basements:
            return check not in ("drift", "torsion", "floor_acceleration", "element_force")
        return level > len(self) - self.appendages and check in ("torsion", "soft_story", "weak_story")

    def _key(self, name: str) -> float | str | None:
        return _rank(name) if self._by_rank else squeeze(name) or name

    def _ranked(self, lists: list[list[str]], exported: int) -> list[str]:
        by_rank = {rank: name for names in reversed(lists) for name in names if (rank := _rank(name)) is not None}
        if len(by_rank) != exported and not any(_ELEVATION.search(name) for name in by_rank.values()):
            counted = _counted(by_rank.values())
            # A story that no table names shows as a gap in the numbers. Many gaps are just a way of naming.
            gaps = [
                number
                for lower, upper in pairwise(counted)
                for number in range(lower + 1, min(upper, lower + _WIDEST_GAP))
            ]
            if len(gaps) < len(counted):
                by_rank |= {number: re.sub(r"\d+", str(number), by_rank[counted[-1]]) for number in gaps}
        return [by_rank[rank] for rank in sorted(by_rank)]

    def _as_listed(self, tables: Sequence[Table]) -> list[str]:
        ordered: list[str] = []
        for table in tables:
            alike = [other for other in tables if names_in(other) == names_in(table)]
            names = names_in(table)
            keys = [self._key(name) for name in ordered]
            shared = [keys.index(self._key(name)) for name in names if self._key(name) in keys]
            is_upward = shared[0] < shared[-1] if len(shared) > 1 else sum(sum(_upward_votes(one)) for one in alike) > 0
            names = names if is_upward else names[::-1]
            position = 0
            for name in names:
                keys = [self._key(known) for known in ordered]
                if self._key(name) not in keys:
                    ordered.insert(position, name)
                position = [self._key(known) for known in ordered].index(self._key(name)) + 1
        return ordered

    def _pair(self, own: list[str], basements: int, foundation: int, gap: int | None) -> None:
        """By name where most names are the export's, else by counting from the lowest story."""
        exact = {squeeze(name): level for level, name in enumerate(self.names, 1)}
        ranks = {self._key(name): level for level, name in enumerate(self.names, 1)}
        by_name = {self._key(name): exact[squeeze(name)] for name in own if squeeze(name) in exact}
        by_rank = {key: ranks[key] for key in self._levels if key in ranks}
        absent = len(self.names) - len(own)
        if absent > 0 and len(by_name) * 2 <= len(own):
            self.gaps = [0, len(own)]
        if len(by_name) == len(own):
            self._levels = by_name
        elif gap in self.gaps and gap is not None:
            self._levels = {key: level + absent * (level > gap) for key, level in self._levels.items()}
        elif len(own) == len(self.names) and (
            by_name.items() <= self._levels.items()
            or len(by_name) * 2 <= len(own)
            or any(story_kind(name) == "ground" for name in own)
        ):
            return
        elif len(by_rank) == len(own) or len(by_name) * 2 > len(own):
            self._levels = by_rank | by_name
        else:
            skipped = foundation + (0 if any(story_kind(name) == "basement" for name in own) else basements)
            self._levels = {
                key: level + skipped for key, level in self._levels.items() if level + skipped <= len(self.names)
            }

    def __len__(self) -> int:
        return len(self.names)

    def level(self, name: str, table: Table) -> int | None:
        stories = self._apart.get(table, self)
        return stories._levels.get(stories._key(name))
