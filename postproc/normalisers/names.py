"""What a story's name tells: which story it is after Excel has retyped it, and where it stands."""

import math
import re
from collections.abc import Iterable, Sequence

from postproc.core.text import fold, squeeze
from postproc.importers.numbers import parse_number
from postproc.importers.table import cell_text

_DIGITS = re.compile(r"(\d{1,9})", re.ASCII)
_DATE = re.compile(r"\d\d(\d\d)-(\d\d)-(\d\d)", re.ASCII)
_PAIR = re.compile(r"(\d{1,2})[-./](\d{1,2})", re.ASCII)
_NUMBERED = re.compile(r"(\D*)(\d{1,4})(\D*)", re.ASCII)
_BASES = ("base", "temel", "taban", "foundation")
_GROUND = ("zemin", "zeminkat", "ground", "groundfloor", "gf")
_ROOF = ("roof", "rf", "cati", "catikati")
# Basements are numbered downwards, and parking levels either way.
_DOWNWARDS = re.compile(r"b|p|bk|.*(bodrum|basement).*")
_BURIED = re.compile(r"bodrum|basement|temel|radye|^bk?\d+$")


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Sorts EX2 before EX10."""
    return [int(part) if odd % 2 else part for odd, part in enumerate(_DIGITS.split(fold(name)))], name


def is_base_name(name: str) -> bool:
    return squeeze(name) in _BASES


def is_buried_name(name: str) -> bool:
    return _BURIED.search(squeeze(name)) is not None


def same_story(name: str, known: Iterable[str]) -> str | None:
    """The one known name that this may be a retyping of, as 3 is of +3.00, or a date of 1-2."""
    names = list(known)
    if name in names:
        return name
    matches = [other for other in names if fold(other) == fold(name) or _became(other, name) or _became(name, other)]
    return matches[0] if len(matches) == 1 else None


def _became(typed: str, stored: str) -> bool:
    if (date := _DATE.fullmatch(stored)) and (pair := _PAIR.fullmatch(typed)):
        year, month, day = map(int, date.groups())
        written = tuple(map(int, pair.groups()))
        return written in ((day, month), (month, day)) or (day == 1 and written == (month, year))
    number = parse_number(typed)
    return not math.isnan(number) and cell_text(number + 0.0) == stored.replace(",", ".")


def story_numbers(names: Sequence[str]) -> dict[str, int] | None:
    """The numbers of names that count upwards in one pattern, with a ground floor and a roof allowed."""
    matches = {name: _NUMBERED.fullmatch(fold(name)) for name in names if squeeze(name) not in _GROUND + _ROOF}
    patterns = {squeeze(f"{match[1]}{match[3]}") if match and match[1] != "-" else None for match in matches.values()}
    if len(patterns) > 1 or any(pattern is None or _DOWNWARDS.fullmatch(pattern) for pattern in patterns):
        return None
    numbers = {name: int(match[2]) for name, match in matches.items() if match}
    numbers |= {name: 0 for name in names if squeeze(name) in _GROUND}
    numbers |= {name: max(numbers.values(), default=0) + 1 for name in names if squeeze(name) in _ROOF}
    return numbers if len(set(numbers.values())) == len(names) else None


def order_by_name(names: Sequence[str]) -> list[str] | None:
    """Lowest first, where the names are numbered or are elevations."""
    ranks: dict[str, int] | dict[str, float] = story_numbers(names) or {name: parse_number(name) for name in names}
    if any(map(math.isnan, ranks.values())) or len(set(ranks.values())) < len(names):
        return None
    return sorted(names, key=ranks.__getitem__)


def skipped_number(numbers: Iterable[int]) -> int | None:
    """The first number that a count from 1, or from below it, leaves out."""
    held = set(numbers)
    start = min(1, *held) if held else 1
    return next((number for number in range(start, start + len(held)) if number not in held), None)
