"""Tells a table's own rows from the blank rows, totals and notes that users put among them."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import squeeze
from postproc.importers.columns import take
from postproc.importers.table import Table, cell_text

# Stands in a grid for a formula whose result the file does not hold.
UNCOMPUTED = "\0="

_TOTAL = re.compile(
    r"(?:grand|sub|genel|ara)?(?:totals?|toplam|toplamlar)|sum|σ|ma(?:x|ks)(?:imum)?|min(?:imum)?|average|mean|ortalama"
)


def without_extras(table: Table) -> Table:
    codes, keys = table.labels(table.layout.key)
    blank = np.array([not key for key in keys], dtype=bool)[codes]
    totals = np.array([_TOTAL.fullmatch(squeeze(key)) is not None or key == "∑" for key in keys], dtype=bool)[codes]
    keep = ~(blank | totals)
    keep[_notes(table, keep)] = False
    if blank.any():
        _refuse_unnamed_rows(table, blank, keep)
    if not keep.all():
        kept = np.flatnonzero(keep)
        columns = {name: take(cells, kept) for name, cells in table.columns.items()}
        table = replace(table, rows=table.rows[kept], columns=columns)
    _refuse_uncomputed(table)
    _refuse_caseless_rows(table)
    return table


def _notes(table: Table, keep: NDArray[np.bool_]) -> list[int]:
    """Rows with a text of their own in the key column and nothing else, unless they may be a story left blank."""
    codes, keys = table.labels(table.layout.key)
    others = [cells for name, cells in table.columns.items() if name != table.layout.key]
    if not others:
        return []
    single = np.flatnonzero(keep & (np.bincount(codes, minlength=len(keys))[codes] == 1)).tolist()
    bare = [index for index in single if not any(cell_text(cells[index]) for cells in others)]
    if not bare:
        return []
    filled = np.setdiff1d(np.flatnonzero(keep), bare)
    patterns = {_pattern(keys[code]) for code in np.unique(codes[filled]).tolist()}
    lists_stories = "height" in table and len(filled) > 0
    return [
        index
        for index in bare
        if _pattern(keys[codes[index]]) not in patterns and not (lists_stories and index < filled[-1])
    ]


def _pattern(name: str) -> str:
    return re.sub(r"\d+", "0", squeeze(name))


def _refuse_unnamed_rows(table: Table, blank: NDArray[np.bool_], keep: NDArray[np.bool_]) -> None:
    """A row without its story or joint is a total, unless it has a case or a direction as the other rows do."""
    if table.layout.kind.endswith("_cases"):  # a load case may have no load
        return
    slips = np.zeros(len(table), dtype=bool)
    for name in ("case", "case_type", "direction"):
        codes, texts = table.labels(name)
        like_others = np.isin(codes, codes[keep]) | blank.all()
        slips |= blank & like_others & np.array([bool(text) for text in texts])[codes]
    if "height" in table:
        # In a list of stories the rows add up to the total height, and a single story's is no larger than the others'.
        heights = table.numbers("height")
        slips |= blank & (heights < np.nansum(heights[keep])) & (heights <= 2 * np.nanmax(heights[keep], initial=0))
    if slips.any():
        raise table.blank_cell(table.layout.key, int(slips.argmax()))


def _refuse_caseless_rows(table: Table) -> None:
    """A result of no case would be passed over. A row with a name of its own is the user's summary, and may be."""
    if "case" not in table.layout.needs or table.layout.kind.endswith("_cases") or not len(table):
        return
    (cases, names), (keys, _) = table.labels("case"), table.labels(table.layout.key)
    if "" in names:
        blank = cases == names.index("")
        slips = blank if blank.all() else blank & np.isin(keys, keys[~blank])
        if slips.any():
            raise table.blank_cell("case", int(slips.argmax()))


def _refuse_uncomputed(table: Table) -> None:
    for name, cells in table.columns.items():
        if isinstance(cells, list) and UNCOMPUTED in cells:
            message = Message("error.uncomputed_formula", column=table.headers[name])
            raise InputError(message, table.origin(cells.index(UNCOMPUTED)))
