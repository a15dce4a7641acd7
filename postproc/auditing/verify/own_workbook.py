"""Audits this product's own workbook: each cell against the record that it keeps, and the record against the inputs."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from postproc.assessment import Assessment
from postproc.auditing import record
from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell
from postproc.auditing.rounding import exact
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.verify.faults import Compared, Fault, Slip
from postproc.core.tracing import now
from postproc.model import DIRECTIONS

_SAME = 1e-6  # a spreadsheet program recalculates to about this
_NAMES = {"importance": "I", "r_x": "R", "r_y": "R", "d_x": "D", "d_y": "D", "lambda": "lambda", "kappa": "kappa"}
_NAMES |= {name + level: name + level for name in ("sds", "sd1") for level in ("", "_dd3")}


def record_of(book: Book) -> record.Record | None:
    sheet = next((sheet for sheet in book.sheets if sheet.name == record.SHEET), None)
    return record.unsealed(cell.text for cell in sheet.cells.values()) if sheet and book.is_own_report else None


def _tokens(formula: str) -> list[Any]:
    """A formula apart from what a spreadsheet program changes when it saves one."""
    try:
        items = Tokenizer(re.sub(r"\b(TRUE|FALSE)\(\)", r"\1", formula)).items
    except TokenizerError:
        return [formula]
    return [_normalised(token) for token in items if token.type != Token.WSPACE]


def _normalised(token: Token) -> str:
    if token.subtype == Token.NUMBER:
        return f"{float(token.value):.12g}"
    return token.value if token.subtype == Token.TEXT else re.sub(r"[$']", "", token.value).upper()


def _holds(cell: Cell | None, value: Any) -> bool:
    if isinstance(value, str):
        return (cell.text if cell else "") == " ".join(value.split())
    return (
        cell is not None
        and isinstance(cell.value, float)
        and math.isclose(cell.value, value, rel_tol=1e-12, abs_tol=1e-15)
    )


def _slip(fault: Fault, written: record.Written, cell: Cell | None) -> Slip:
    place = cell or Cell(written.sheet, written.row, written.column, None)
    held = place.value if isinstance(place.value, float) else place.text or "—"
    claimed = place.formula if place.formula and place.formula != written.formula else held
    direction = next((way for way in DIRECTIONS if way == written.direction), None)
    return Slip(fault, written.check, direction, place, claimed, written.value, written.story)


def changed_cells(book: Book, kept: record.Record, has_project: bool) -> list[Slip]:
    sheets = {sheet.name: sheet for sheet in book.sheets}
    slips, stale = [], []
    for written in kept.cells:
        cell = sheets[written.sheet].at(written.row, written.column) if written.sheet in sheets else None
        formula = cell.formula if cell else None
        if written.formula:
            is_same = formula is not None and (
                formula == written.formula or _tokens(formula) == _tokens(written.formula)
            )
        else:
            is_same = formula is None and _holds(cell, written.value)
        if written.editable and isinstance(written.value, str):
            continue
        if not is_same:
            edited = Fault("cell_overwritten") if has_project or not written.editable else Fault("input_edited")
            slips.append(_slip(edited, written, cell))
        elif cell and cell.hidden and written.check:
            slips.append(_slip(Fault("hidden_rows"), written, cell))
        elif (
            cell
            and isinstance(cell.value, float)
            and isinstance(written.value, float)
            and not math.isclose(cell.value, written.value, rel_tol=_SAME, abs_tol=1e-12)
        ):
            stale.append(_slip(Fault("cell_overwritten"), written, cell))
    # Results that differ are the consequence of an edit, if there is one.
    return slips + (stale if all(slip.fault.cause == "hidden_rows" for slip in slips) else [])


def stated_parameters(book: Book, result: Mapping[str, Any]) -> Iterator[Stated]:
    first = Cell(book.sheets[0].name, 0, 0, None)
    for key, value in result["parameters"].items():
        if key in _NAMES and value is not None:
            yield Stated(
                _NAMES[key],
                exact(value),
                first,
                "X" if key.endswith("_x") else "Y" if key.endswith("_y") else None,
                key,
            )
    for check in result["checks"]:
        if check["id"] == "drift" and "kappa" in check["factors"]:
            yield Stated("kappa", exact(check["factors"]["kappa"]), first, check["direction"], "kappa")
        if check["id"] == "equivalent_load" and "period" in check["factors"]:
            yield Stated("period", exact(check["factors"]["period"]), first, check["direction"], "period")


def against_recomputation(kept: record.Record, assessment: Assessment | None) -> tuple[list[Slip], list[Compared]]:
    slips, compared = [], []
    places = {(one.check, one.direction, one.value): one for one in reversed(kept.cells)}
    for claimed in kept.result["checks"]:
        check_id, direction = claimed["id"], claimed["direction"]
        ours = assessment.study.results.get((check_id, direction)) if assessment else None
        rows = {(row.story.level, row.name): row for row in ours.rows} if ours else {}
        limit = None if ours is None or ours.limit is None else float(ours.limit)
        for row in claimed["rows"]:
            if row["value"] is None:
                continue
            fresh = rows.get((row["level"], row.get("name", "")))
            value = None if fresh is None or fresh.value is None else float(fresh.value)
            is_right = ours is None or (
                value is not None and math.isclose(value, row["value"], rel_tol=_SAME, abs_tol=1e-12)
            )
            written = places.get((check_id, direction, row["value"]))
            cell = Cell(written.sheet, written.row, written.column, row["value"]) if written else None
            compared.append(
                Compared(
                    check_id,
                    direction,
                    row["case"] or "",
                    row.get("name") or row["story"],
                    cell.reference if cell else "",
                    row["value"],
                    value,
                    claimed["limit"],
                    limit,
                    is_right,
                )
            )
            if not is_right and ours and rows:
                tips = now(ours.status).code != claimed["status"]
                unsafe = None if value is None else row["value"] < value
                slips.append(
                    Slip(
                        Fault("differs_from_export", "result"),
                        check_id,
                        direction,
                        cell,
                        row["value"],
                        value,
                        row["story"],
                        unsafe,
                        changes_verdict=tips,
                    )
                )
        if limit and claimed["limit"] and not math.isclose(limit, claimed["limit"], rel_tol=_SAME):
            slips.append(Slip(Fault("unexplained", "limit"), check_id, direction, None, claimed["limit"], limit))
    return slips, compared
