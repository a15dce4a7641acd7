"""What changed from one run to another: parameters, values and verdicts."""

import math
from collections import Counter
from typing import Any

from postproc.core.frozen import frozen
from postproc.report.comparison.runs import Run, SavedCheck, SavedRow, SavedStory


def differs(first: Any, second: Any) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return not math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-12)
    return bool(first != second)


def relative_change(first: float | None, second: float | None) -> float | None:
    return second / first - 1 if first and second is not None else None


@frozen
class CheckPair:
    id: str
    direction: str | None
    a: SavedCheck | None
    b: SavedCheck | None
    rise: int = 0  # of a story's level from A to B

    @property
    def status_changed(self) -> bool:
        return (self.a and self.a.status) != (self.b and self.b.status)

    @property
    def change(self) -> float | None:
        return relative_change(self.a.value if self.a else None, self.b.value if self.b else None)

    @property
    def rows(self) -> list[tuple[SavedRow | None, SavedRow | None]]:
        """Matched by story, and elements by name too; top story first."""
        first, second = _by_place(self.a, self.rise), _by_place(self.b, 0)
        return [(first.get(key), second.get(key)) for key in sorted(first | second, key=lambda key: -key[0])]


def _by_place(check: SavedCheck | None, rise: int) -> dict[tuple[int, str, int], SavedRow]:
    found: dict[tuple[int, str, int], SavedRow] = {}
    for row in check.rows if check else []:
        namesakes = sum(key[:2] == (row.level + rise, row.name) for key in found)
        found[row.level + rise, row.name, namesakes] = row
    return found


def _rise(a: Run, b: Run) -> int:
    """A basement that was added lifts every level by one. Most stories' names then say so."""
    levels = {story.name: story.level for story in a.stories}
    rises = Counter(story.level - levels[story.name] for story in b.stories if story.name in levels)
    return next((rise for rise, count in rises.items() if 2 * count > min(len(a.stories), len(b.stories))), 0)


def story_pairs(a: Run, b: Run) -> list[tuple[SavedStory | None, SavedStory | None]]:
    """Top story first."""
    rise = _rise(a, b)
    first, second = {one.level + rise: one for one in a.stories}, {one.level: one for one in b.stories}
    return [(first.get(level), second.get(level)) for level in sorted(first | second, reverse=True)]


def story_differs(first: SavedStory | None, second: SavedStory | None) -> bool:
    if first is None or second is None:
        return True
    roles = {first.role, second.role} - {None}  # an older result has none
    return len(roles) > 1 or differs(first.height, second.height) or differs(first.weight, second.weight)


def file_changes(a: Run, b: Run) -> list[dict[str, str]]:
    """A file that was only renamed is no change."""
    first, second = ({file.name: file.sha256 for file in run.inputs} for run in (a, b))
    gone = [name for name, digest in first.items() if digest not in second.values()]
    new = [name for name, digest in second.items() if digest not in first.values()]
    changes = dict.fromkeys(gone, "removed") | {name: "replaced" if name in gone else "added" for name in new}
    return [{"name": name, "change": change} for name, change in changes.items()]


def check_pairs(a: Run, b: Run) -> list[CheckPair]:
    first, second = ({(check.id, check.direction): check for check in run.checks} for run in (a, b))
    return [CheckPair(*key, first.get(key), second.get(key), _rise(a, b)) for key in first | second]


def _parameters(run: Run) -> dict[str, Any]:
    found = {"code": run.code, "program": run.program, "story_count": len(run.stories)}
    weights = [story.weight for story in run.stories if story.weight is not None]
    found |= {"all_weight": sum(weights) if weights else None}
    for key, value in run.parameters.items():
        found |= value if isinstance(value, dict) else {key: value}
    for direction, roles in run.cases.items():
        found |= {f"cases_{role}_{direction}": sorted(names) for role, names in roles.items()}
    found = {key: ", ".join(map(str, value)) if isinstance(value, list) else value for key, value in found.items()}
    found["conditions"] = ", ".join(dict.fromkeys(one.code for one in run.conditions))
    for check in run.checks:
        if check.id == "drift" and check.direction:
            found |= {f"{key}_{check.direction.lower()}": value for key, value in check.factors.items()}
    return found


def parameter_pairs(a: Run, b: Run) -> list[tuple[str, Any, Any]]:
    first, second = _parameters(a), _parameters(b)
    pairs = [(key, first.get(key), second.get(key)) for key in first | second]
    return [pair for pair in pairs if pair[1] or pair[2]]


def comparison_data(a: Run, b: Run, names: tuple[str, str]) -> dict[str, Any]:
    def side(item: SavedCheck | SavedRow | None) -> dict[str, Any] | None:
        return (
            item.model_dump(mode="json", include={"story", "status", "value", "limit", "utilisation"}) if item else None
        )

    def row_data(first: SavedRow | None, second: SavedRow | None) -> dict[str, Any]:
        either = second or first
        assert either is not None
        change = relative_change(first.value if first else None, second.value if second else None)
        return {
            "level": either.level,
            "name": either.name or None,
            "a": side(first),
            "b": side(second),
            "change": change,
        }

    runs = {
        key: {"name": name, "code": run.code, "verdict": run.verdict.value, "headline": run.headline.value}
        for key, name, run in zip("ab", names, (a, b), strict=True)
    }
    return {
        "format": 1,
        **runs,
        "parameters": [
            {"key": key, "a": one, "b": two, "changed": differs(one, two)} for key, one, two in parameter_pairs(a, b)
        ],
        "inputs": file_changes(a, b),
        "stories": [
            {"a": one and one.model_dump(), "b": two and two.model_dump(), "changed": story_differs(one, two)}
            for one, two in story_pairs(a, b)
        ],
        "checks": [
            {"id": pair.id, "direction": pair.direction, "a": side(pair.a), "b": side(pair.b)}
            | {
                "change": pair.change,
                "status_changed": pair.status_changed,
                "rows": [row_data(*rows) for rows in pair.rows],
            }
            for pair in check_pairs(a, b)
        ],
    }
