"""Whose parameters these are. Above a table of members, R, D, I, T, λ and S1 are other things."""

from collections.abc import Iterator, Sequence

from postproc.auditing.read.cells import Sheet
from postproc.auditing.understand.parameters import Stated
from postproc.auditing.understand.tables import Table
from postproc.auditing.understand.vocabulary import features

_UNMISTAKABLE = {"sds", "sd1", "sds_dd3", "sd1_dd3", "gamma_e", "beta_ii", "modal_mass", "Ch", "amplification"}
_UNMISTAKABLE |= {"wall_share", "wall_moment", "gap"}
_FEWEST_SYMBOLS = 4  # that stand together in a list of seismic parameters, and hardly in another
_APART = 3  # rows between two lists
_REACH = 8  # rows from a list down to its table


def groups(parameters: Sequence[Stated]) -> Iterator[list[Stated]]:
    """One sheet's parameters, in the lists in which they stand."""
    group: list[Stated] = []
    for one in sorted(parameters, key=lambda one: one.cell.row):
        if group and one.cell.row - group[-1].cell.row > _APART:
            yield group
            group = []
        group.append(one)
    yield from [group] if group else []


def is_seismic(group: Sequence[Stated], sheet: Sheet) -> bool:
    """By a symbol or a label that means nothing else, by their number, or by their heading."""
    names, first = {one.name for one in group}, group[0].cell
    above = (
        cell for row in range(first.row - _APART, first.row + 1) for cell in sheet.across(row, range(first.column + 2))
    )
    heading = frozenset[str]().union(*(features(cell.text) for cell in above if cell.is_word))
    return (
        not names.isdisjoint(_UNMISTAKABLE)
        or any("seismic_label" in features(one.label) for one in group)
        or (len(names) >= _FEWEST_SYMBOLS and "R" in names)
        or (bool(heading & {"seismic", "seismic_check"}) and not heading & {"other_subject", "of_members"})
    )


def owner(group: Sequence[Stated], tables: Sequence[Table]) -> Table | None:
    """The table that a list stands beside or above."""
    cells, top, bottom = {one.cell for one in group}, group[0].cell.row, group[-1].cell.row
    spans = {
        table: (min(cell.row for cell in table.cells), max(cell.row for cell in table.cells))
        for table in tables
        if table.block.headers and len(table.columns) > 2 and cells.isdisjoint(table.block.cells(table.block.rows))
    }
    near = [table for table, (first, last) in spans.items() if last >= top and first <= bottom + _REACH]
    return min(
        near, key=lambda table: (spans[table][0], abs(table.cells[0].column - group[0].cell.column)), default=None
    )
