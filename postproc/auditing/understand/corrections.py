"""Applies the reviewer's corrections from the project file."""

from collections.abc import Iterator, Sequence

from openpyxl.utils import column_index_from_string, range_boundaries

from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand.blocks import Block, find_headers
from postproc.auditing.understand.headers import read_table
from postproc.auditing.understand.parameters import Stated, stated
from postproc.auditing.understand.roles import DIMENSIONS, ROLES
from postproc.auditing.understand.tables import Table
from postproc.auditing.understand.vocabulary import part_of_one, vocabulary
from postproc.core.messages import Message
from postproc.core.text import fold, listing, nearest
from postproc.core.units import unit_factor
from postproc.model import Direction
from postproc.project.audit_mapping import TableMapping
from postproc.project.schema import Project
from postproc.project.validation import ProjectError


class Corrections:
    def __init__(self, project: Project, sheets: Sequence[Sheet]) -> None:
        self._project, self._sheets = project, sheets

    def _fault(self, key: str, reason: str, **arguments: str) -> ProjectError:
        return ProjectError({f"audit.{key}": Message(f"project_error.{reason}", **arguments)}, self._project.path)

    def _sheet(self, name: str | None, key: str) -> Sheet:
        named = [sheet for sheet in self._sheets if name is None or fold(sheet.name) == fold(name)]
        if len(named) != 1:
            raise self._fault(key, "choice", value=name or "", choices=listing(sheet.name for sheet in self._sheets))
        return named[0]

    def _cells(self, sheet: Sheet, address: str | None, key: str) -> list[Cell]:
        try:
            left, top, right, bottom = (int(str(bound)) for bound in range_boundaries((address or "").upper()))
        except ValueError:
            raise self._fault(key, "audit_range", value=address or "") from None
        cells = [
            cell
            for (row, column), cell in sheet.cells.items()
            if top <= row + 1 <= bottom and left <= column + 1 <= right
        ]
        if not cells:
            raise self._fault(key, "audit_range", value=address or "")
        return cells

    def ignored(self) -> Iterator[list[Cell]]:
        for number, entry in enumerate(self._project.audit.tables, 1):
            if entry.ignore:
                sheet = self._sheet(entry.sheet, f"tables.{number}.sheet")
                key = f"tables.{number}.range"
                yield self._cells(sheet, entry.range, key) if entry.range else list(sheet.cells.values())

    def tables(self) -> Iterator[Table]:
        for number, entry in enumerate(self._project.audit.tables, 1):
            if not entry.ignore:
                yield self._table(entry, f"tables.{number}")

    def _table(self, entry: TableMapping, key: str) -> Table:
        sheet = self._sheet(entry.sheet, f"{key}.sheet")
        cells = self._cells(sheet, entry.range, f"{key}.range")
        rows = sorted({cell.row for cell in cells if cell.number is not None})
        if not rows:
            raise self._fault(f"{key}.range", "audit_range", value=entry.range or "")
        block = Block(sheet, sorted({cell.column for cell in cells}), [], rows)
        find_headers(block, set())
        table = read_table(block, sheet, set())
        table.direction, table.case = entry.direction or table.direction, entry.case or table.case
        for letters, meaning in entry.columns.items():
            self._name(table, letters, meaning, f"{key}.columns.{letters}")
        return table

    def _name(self, table: Table, letters: str, meaning: str, key: str) -> None:
        """A meaning is a role, then a unit or a direction or both: ``drift_max mm X``."""
        try:
            column = next(c for c in table.columns if c.position == column_index_from_string(letters) - 1)
        except (ValueError, StopIteration):
            raise self._fault(key, "audit_column", value=letters) from None
        role, *details = meaning.split() or [""]
        if role not in ROLES:
            raise self._fault(key, "audit_role", value=role, nearest=nearest(role, ROLES) or listing(ROLES))
        for other in table.having(role):
            if other.found_by != "mapping" and other.direction == column.direction:
                other.means("other")
        column.means(role, found_by="mapping")
        for detail in details:
            if detail.upper() in ("X", "Y"):
                column.direction = "X" if detail.upper() == "X" else "Y"
            elif unit_factor(detail, DIMENSIONS[role]) if role in DIMENSIONS else part_of_one(detail):
                column.unit = detail
            else:
                raise self._fault(key, "audit_unit", value=detail)

    def parameters(self) -> Iterator[Stated]:
        rules = vocabulary()["parameters"]
        names = [*rules, *(f"{name}_dd3" for name, rule in rules.items() if rule.get("level"))]
        directions: dict[str, Direction] = {"_x": "X", "_y": "Y"}
        for typed, reference in self._project.audit.parameters.items():
            key, direction = f"parameters.{typed}", directions.get(typed[-2:].lower())
            name = typed[:-2] if direction else typed
            if name not in names:
                raise self._fault(key, "audit_role", value=typed, nearest=nearest(name, names) or listing(names))
            owner, _, address = reference.rpartition("!")
            cell = self._cells(self._sheet(owner.strip("'") or None, key), address, key)[0]
            if not cell.number or cell.number < 0:
                raise self._fault(key, "audit_range", value=reference)
            yield stated(name, cell, cell, direction, typed)
