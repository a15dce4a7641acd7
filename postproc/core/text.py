"""Compares what people type, whatever the letter case, accents and spacing."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

_DOTLESS = str.maketrans("ıİ", "ii")
_NO_LETTER = re.compile(r"[\W_]")


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Lower case without accents, so that İ, I, ı and i are one letter."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.translate(_DOTLESS))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).lower().split())


@lru_cache(maxsize=8192)
def squeeze(text: str) -> str:
    """Folded letters and digits only: ``Drift  X`` and ``DriftX`` are one header."""
    return _NO_LETTER.sub("", fold(text))


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_fold = {fold(name): name for name in known}
    matches = get_close_matches(fold(word), by_fold, n=1, cutoff=0.4)
    return by_fold[matches[0]] if matches else None


def listing(names: Iterable[object], most: int = 12) -> str:
    items = [str(name) for name in dict.fromkeys(names)]
    return ", ".join(items[:most]) + (f" … (+{len(items) - most})" if len(items) > most else "")
