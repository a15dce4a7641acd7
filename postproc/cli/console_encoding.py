"""Lets a console or pipe that cannot print η or ş still get a readable message."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "postproc_spelled"
_SPELLINGS = {"λ": "lambda", "ı": "i", "≤": "<=", "≥": ">=", "·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "•": "*"}
_SPELLINGS |= {"→": "->", "±": "+-", "“": '"', "”": '"', "’": "'"}


def _spell(character: str) -> str:
    name = unicodedata.name(character, "")
    if character not in _SPELLINGS and name.startswith("GREEK"):
        return name.split()[-1].title() if character.isupper() else name.split()[-1].lower()
    without_accent = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(character) or without_accent or "?"


def _spelled(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spell, error.object[error.start : error.end])), error.end


def spell_what_cannot_be_printed() -> None:
    codecs.register_error(_HANDLER, _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
