"""Understands headers, labels and verdicts by the patterns of templates/audit-vocabulary.toml."""

import re
import tomllib
from collections.abc import Collection
from functools import cache, lru_cache
from typing import Any, Literal, TypeAlias

from postproc.core.resources import bundled
from postproc.core.text import fold
from postproc.core.units import is_unit
from postproc.model import Direction

Said: TypeAlias = Literal["none", "satisfied", "exceeded", "yes", "no"]

_LOOK_ALIKES = str.maketrans("∆△▲ϴΘϑƟӨ∑Λƞŋɳϰ𝛿–—−⁄÷", "ΔΔΔθθθθθΣληηηκδ---//")
_TIMES = re.compile(r"(?:^|(?<=\S) )[x×] (?=[λδΔκΣ(\d]|(?:[hHRrgIV]|[hHVw]i|Aie|Be|SDS)\b)")
_FACTOR_TIMES = re.compile(r"(?:(?<=\bR)|(?<=/I)) x (?!y[öo]n|do[ğg]r|dir)(?=\w)")  # as in "R x Fark"
_BRACKETED = re.compile(r"[(\[{]\s*([^()\[\]{}]*?)\s*[)\]}]")
_TRAILING = re.compile(r"(?<=\S)[\s,_/]+(mm|cm|m|kn|tonf|ton|tf|kgf|kg|m/s[2²]|%|‰)\s*$", re.IGNORECASE)
_POWER = re.compile(r"[x×*]?\s*(?:10\^?\s*\(?-\s*([2-6])\)?|1?e-0?([2-6])|1(0{2,4}))", re.IGNORECASE)
_OTHER_UNITS = {"%", "‰", "-", "s", "sn", "sec", "rad", "m/m", "mm/mm"}
EXPORT_HEADERS = ("Output Case", "OutputCase", "Load Case/Combo")
_LONGEST = 300  # characters of a text that are looked at


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(bundled("templates/audit-vocabulary.toml").read_text("utf-8"))


def part_of_one(unit: str) -> float | None:
    """The worth of a ratio's unit: %, ‰ or ×10⁻³."""
    if power := _POWER.fullmatch(fold(unit).translate(_LOOK_ALIKES)):
        return 10.0 ** -(int(power[1] or power[2] or 0) or len(power[3]))
    return {"%": 0.01, "‰": 0.001}.get(unit)


def is_unit_text(text: str) -> bool:
    bare = text.strip("()[] ")
    return fold(bare) in _OTHER_UNITS or is_unit(bare) or part_of_one(bare) is not None


@lru_cache(maxsize=8192)
def split_unit(text: str) -> tuple[str, str]:
    """A header without its unit, and the unit."""
    for bracket in reversed(list(_BRACKETED.finditer(text))):
        if bracket[1] != "CM" and is_unit_text(bracket[1]):
            return f"{text[: bracket.start()]} {text[bracket.end() :]}".strip(), bracket[1]
    if (trailing := _TRAILING.search(text)) and trailing[1] != "CM":
        return text[: trailing.start()], trailing[1]
    return text, ""


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """The form that the vocabulary's patterns see."""
    text = _FACTOR_TIMES.sub(" ", _TIMES.sub(" ", split_unit(text[:_LONGEST])[0])).translate(_LOOK_ALIKES)
    text = re.sub(r"(?<=[a-zı])(?=[A-Z])", " ", text)
    text = " ".join(part if part in ("Δ", "Σ") else fold(part) for part in re.split("([ΔΣ])", text))
    text = re.sub(r"[_,.;()\[\]{}|·*'’\"^!\ufe0f]|(?<=[a-z])-(?=[a-z])", " ", text.translate(_LOOK_ALIKES))
    text = " ".join(re.sub(r"([δλθηκβ/<>≤≥=:?])", r" \1 ", text).split())
    for pattern, replacement in vocabulary()["spellings"]:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.split())


@cache
def _patterns(section: str) -> dict[str, re.Pattern[str]]:
    return {name: re.compile(pattern) for name, pattern in vocabulary()[section].items()}


@lru_cache(maxsize=8192)
def features(text: str) -> frozenset[str]:
    found = {name for name, pattern in _patterns("features").items() if pattern.search(plain(text))}
    for name, ways in vocabulary()["compounds"].items():
        if any(found.issuperset(way) for way in ways):
            found.add(name)
    return frozenset(found)


def meanings(text: str, *, averaged: bool = False, weak: bool = False) -> tuple[str, ...]:
    """What a column under this header may hold, likeliest first."""
    found = features(text)
    for rule in vocabulary()["columns"]:
        if found.issuperset(rule["all"]) and found.isdisjoint(rule.get("none", ())) and (weak or "weak" not in rule):
            return tuple(rule.get("averaged", rule["is"]) if averaged else rule["is"])
    return ()


def direction_in(text: str) -> Direction | None:
    found = features(text) & {"x", "y"}
    return None if len(found) != 1 else "X" if "x" in found else "Y"


def checks_in(text: str) -> list[str]:
    """The checks that a title or a label names."""
    named = {"theta": "second_order", "torsion": "torsion", "soft_story": "soft_story", "drift_check": "drift"}
    named |= {name: name for name in ("element_force", "equivalent_load")}
    return [check for feature, check in named.items() if feature in features(text)]


def names_a_check(text: str) -> bool:
    """Whether the words can hardly be about anything but a seismic check."""
    return "seismic_check" in features(text) and "other_subject" not in features(text)


def is_export_title(text: str) -> bool:
    return text.upper().startswith("TABLE:")


def story_kind(name: str) -> str | None:
    """``base``, ``basement``, ``ground``, ``mezzanine``, ``appendage`` or ``roof``, where the name says so."""
    return next((kind for kind, pattern in _patterns("stories").items() if pattern.search(plain(name))), None)


@lru_cache(maxsize=8192)
def verdict_in(text: str) -> Said | None:
    # "Sağlamaktadır" begins like "sağlamıyor" and means the opposite.
    bare = re.sub(r"saglamakta\w*", "saglar", plain(text))
    word = next((word for word, pattern in _patterns("verdicts").items() if pattern.search(bare)), None)
    said: dict[str | None, Said] = {"denied": "satisfied", "present": "exceeded"}
    return said.get(word, word)  # type: ignore[arg-type]


def parameter_in(label: str, value: float) -> str | None:
    bare = plain(label).rstrip(" =:")
    for name, rule in vocabulary()["parameters"].items():
        if re.search(rule["label"], bare):
            return name if rule["from"] <= value <= rule["to"] else None
    return None


def stated_first(subject: str, text: str) -> str | None:
    patterns: dict[str, str] = vocabulary()["statements"][subject]
    return next((name for name, pattern in patterns.items() if re.search(pattern, plain(text))), None)


def stated_in(subject: str, texts: Collection[str]) -> str | None:
    """What the texts say of the code, material, infill or soil, if they name just one."""
    patterns: dict[str, str] = vocabulary()["statements"][subject]
    found = [name for name, pattern in patterns.items() if any(re.search(pattern, plain(text)) for text in texts)]
    return found[0] if len(found) == 1 else None
