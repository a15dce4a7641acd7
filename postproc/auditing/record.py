"""The record that this product's workbook keeps of its own cells, by which an overwritten one is found.

It guards against slips and casual edits. It is no signature: a record that was rewritten too shows only against
the exports.
"""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

SHEET = "_record"
_CHUNK = 30_000  # a cell holds 32,767 characters
_QUICK = 4  # half the time of the default level, for 6 % more text
_LARGEST = 1 << 27


class Written(NamedTuple):
    """A cell as it was written. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    value: Any
    formula: str | None = None
    check: str | None = None
    direction: str | None = None
    story: str | None = None
    editable: bool = False


class Record(NamedTuple):
    cells: list[Written]
    result: dict[str, Any]


def sealed(cells: Iterable[Written], result: Mapping[str, Any]) -> list[str]:
    """The texts to write down the first column of the hidden sheet."""
    content = json.dumps(
        {"cells": list(cells), "result": result}, default=str, separators=(",", ":"), check_circular=False
    )
    text = base64.b32encode(zlib.compress(content.encode(), _QUICK)).decode().rstrip("=")
    return [f"#{text[start : start + _CHUNK]}" for start in range(0, len(text), _CHUNK)]


def unsealed(chunks: Iterable[str]) -> Record | None:
    """The record, or None if it is damaged."""
    text = "".join(chunk.removeprefix("#") for chunk in chunks)
    try:
        packed = base64.b32decode(text + "=" * (-len(text) % 8))
        content = json.loads(zlib.decompressobj().decompress(packed, _LARGEST))
        return Record([Written(*cell) for cell in content["cells"]], dict(content["result"]))
    except (ValueError, KeyError, TypeError, zlib.error):
        return None
