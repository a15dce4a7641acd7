"""Everything that is read from a submission, before any of it is judged."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand import arithmetic, ownership, relevance
from postproc.auditing.understand.blocks import Block, find_blocks
from postproc.auditing.understand.corrections import Corrections
from postproc.auditing.understand.headers import WIDEST, read_table
from postproc.auditing.understand.parameters import (
    Stated,
    find_modifiers,
    find_parameters,
    mass_sums,
    with_modal_shears,
)
from postproc.auditing.understand.roles import RESULTS
from postproc.auditing.understand.stories import is_elevation
from postproc.auditing.understand.summaries import Summary, find_summaries
from postproc.auditing.understand.tables import Column, Table
from postproc.auditing.understand.vocabulary import (
    EXPORT_HEADERS,
    checks_in,
    features,
    is_export_title,
    meanings,
    names_a_check,
    story_kind,
    verdict_in,
)
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import listing, squeeze
from postproc.core.tracing import Origin
from postproc.project.schema import Project

_ALL_RESULTS = [role for roles in RESULTS.values() for role in roles]
_LOST_LETTER = re.compile(r"(?<![\w)])(?<![\w)] )\?|\?\w")
_MOST_ROWS = 5_000
_LARGEST_TURNED = 50_000  # cells
_JUDGED = ("verdict", "limit", "drift", "theta", "eta_b", "eta_k")


@dataclass
class Submission:
    book: Book
    # Tables of stories or elements, whether or not they turn out to hold a check.
    tables: list[Table] = field(default_factory=list)
    # Spectra, modes, pasted exports and the like, which claim nothing.
    supporting: list[Table] = field(default_factory=list)
    strange: list[Table] = field(default_factory=list)
    # Tables of members, quantities and whatever else is no story check.
    unrelated: list[Table] = field(default_factory=list)
    parameters: list[Stated] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    ignored: list[list[Cell]] = field(default_factory=list)
    texts: dict[str, Cell] = field(default_factory=dict)
    # What a program's report states in its fixed wording, under the project file's keys.
    statements: dict[str, str] = field(default_factory=dict)
    # The parameters that count only for as long as the table that they stand above is taken for a check.
    owned: dict[Table, list[Stated]] = field(default_factory=dict)
    seismic_sheets: set[str] = field(default_factory=set)

    @property
    def blocks(self) -> list[str]:
        """The blocks that the titles of its checks name, if they name several."""
        names = sorted({table.building_block for table in self.tables if table.having(*_ALL_RESULTS)} - {""})
        return names if len(names) > 1 else []

    def of_block(self, name: str) -> "Submission":
        """Without the other blocks' tables and sheets. A table that names no block goes with the first."""
        if not name:
            return self
        own = [table for table in self.tables if (table.building_block or self.blocks[0]) == name]
        others = {table.sheet for table in self.tables if table.building_block} - {table.sheet for table in own}
        parameters = [one for one in self.parameters if one.cell.sheet not in others]
        # A summary's rows may be of any block.
        return replace(self, tables=own, parameters=parameters, summaries=[])

    def set_aside(self, table: Table, is_doubtful: bool) -> None:
        """As not understood where it may still be a check, and else as unrelated."""
        self.tables.remove(table)
        (self.strange if is_doubtful else self.unrelated).append(table)
        cells = {one.cell for one in self.owned.pop(table, ())}
        self.parameters = [one for one in self.parameters if one.cell not in cells]


def read_submission(book: Book, project: Project, story_names: Collection[str] = ()) -> Submission:
    """`story_names` are the export's."""
    corrections = Corrections(project, book.sheets)
    submission = Submission(book, list(corrections.tables()), ignored=list(corrections.ignored()))
    for table in submission.tables:
        arithmetic.recognise(table)
    settled = _cells_of(submission.tables).union(*submission.ignored)
    for sheet in book.sheets:
        _read_sheet(sheet.without(settled), submission, {squeeze(name) for name in story_names})
    _refuse_lost_letters(submission)
    mapped = list(corrections.parameters())
    kept = [one for one in submission.parameters if all(one.name != other.name for other in mapped)]
    submission.parameters = with_modal_shears(kept) + mapped
    return submission


def _refuse_lost_letters(submission: Submission) -> None:
    """Excel's plain CSV writes ? for each Greek letter, and Δ can then not be told from δ."""
    headers = [column.title for table in submission.tables for column in table.columns if column.found_by != "mapping"]
    if submission.book.kind == "csv" and (lost := [header for header in headers if _LOST_LETTER.search(header)]):
        raise InputError(
            Message("error.submission_lost_letters", headers=listing(lost, 3)), Origin(submission.book.name)
        )


def _cells_of(tables: Iterable[Table]) -> set[Cell]:
    return {cell for table in tables for cell in table.cells}


def _tables(blocks: list[Block], sheet: Sheet) -> list[Table]:
    others = {
        cell
        for block in blocks
        if len(block.rows) > 1 and block.headers and len(block.columns) > 2
        for cell in block.cells(block.rows + block.headers)
    }
    return [read_table(block, sheet, others) for block in blocks]


def _read_sheet(sheet: Sheet, submission: Submission, story_names: set[str]) -> None:
    turned = find_blocks(sheet.transposed(), across_spacers=False) if len(sheet.cells) <= _LARGEST_TURNED else []
    sideways = [block for block in turned if len(block.columns) <= WIDEST and any(map(block.is_story, block.columns))]
    tables = list(filter(_is_sideways, _tables(sideways, sheet)))
    rest = sheet.without(_cells_of(tables))
    leftover, unrelated, pasted = [], [], []
    for table in _tables(find_blocks(rest), rest):
        if _is_pasted(table):
            pasted.append(table)
        elif relevance.is_about_other_things(table) and not _holds_parameters(table):
            unrelated.append(table)
        elif submission.book.kind == "pdf" and any(one.is_numeric and not one.header for one in table.columns[1:]):
            leftover.append(table)  # its headers may have been read onto the wrong columns
        elif len(table.block.rows) <= _MOST_ROWS and _is_listing(table) and relevance.lists_stories(table, story_names):
            arithmetic.recognise(table)
            tables.append(table)
        else:
            leftover.append(table)
    submission.tables += tables
    submission.unrelated += unrelated
    submission.supporting += pasted
    data = {cell for table in (*tables, *unrelated, *pasted) for cell in table.block.cells(table.block.rows)}
    footers = {cell for table in tables for cell in table.block.cells(table.block.footers)}
    summaries = list(find_summaries(sheet.without(data | footers | _cells_of(tables))))
    summarised = {cell for summary in summaries for cell in summary.cells}
    headers = {cell for cell in _cells_of(tables) if "=" not in cell.text}
    listed = {cell for table in leftover if _lists_members(table) for cell in table.block.cells(table.block.rows)}
    found = list(find_parameters(sheet.without(data | listed | summarised | headers)))
    checks = [table for table in submission.tables if table.sheet == sheet.name and _may_be_check(table)]
    parameters = _own_parameters(found, sheet, [*checks, *tables, *unrelated, *leftover], checks, submission)
    sums = [one for table in (*leftover, *pasted) for one in mass_sums(table)]
    submission.parameters += [one for one in parameters if one.name != "modal_mass" or not sums] + sums
    modifiers = sorted({one.cell: one for one in find_modifiers(sheet)}.values(), key=lambda one: one.cell.row)
    submission.parameters += modifiers
    # A beam may be called B2, and be checked for torsion.
    is_summary = len({one.check for one in summaries if one.label not in listed}) > 1
    summaries = [one for one in summaries if is_summary or names_a_check(one.label.text)]
    submission.summaries += summaries
    owned = {one.cell for group in submission.owned.values() for one in group}
    is_seismic = bool(
        summaries or any(one.cell not in owned for one in parameters) or any(map(relevance.is_named, checks))
    )
    submission.seismic_sheets |= {sheet.name} if is_seismic else set()
    if is_seismic or checks or not (unrelated or listed):
        submission.texts |= {cell.text: cell for cell in sheet.without(data | listed).cells.values() if cell.is_word}
    for table in leftover:
        if relevance.is_named(table) or (
            is_seismic and not submission.book.is_report and not relevance.seems_unrelated(table)
        ):
            _sort_out(table, summarised, {one.cell for one in (*found, *modifiers)}, submission)
        elif len(table.block.rows) > 1 and {one.cell for one in found}.isdisjoint(table.cells):
            submission.unrelated.append(table)


def _own_parameters(
    found: list[Stated], sheet: Sheet, tables: list[Table], checks: list[Table], submission: Submission
) -> list[Stated]:
    kept = []
    for group in ownership.groups(found):
        owner = ownership.owner(group, tables)
        if ownership.is_seismic(group, sheet) or (owner is None and any(map(relevance.is_named, checks))):
            kept += group
        elif owner in checks and owner:
            kept += group
            submission.owned.setdefault(owner, []).extend(group)
    return kept


def _lists_members(table: Table) -> bool:
    """Its rows are labelled alike, as B1, B2 and B3 are."""
    labels = next((column.texts for column in table.columns[:2] if not column.is_numeric), [])
    return (
        len(labels) > 2
        and len({re.sub(r"\d+", "#", text) for text in labels}) == 1
        and not features(labels[0]) & {"dd2", "dd3", "other_level"}
    )


def _may_be_check(table: Table) -> bool:
    is_mapped = any(column.found_by == "mapping" for column in table.columns)
    return is_mapped or bool(table.having(*_ALL_RESULTS) and (relevance.is_named(table) or table.having(*_JUDGED)))


def _holds_parameters(table: Table) -> bool:
    """A list of labels and values, which may name a material or a wind speed among the rest."""
    first = table.block.cells(table.block.rows)
    return len(table.columns) <= 4 and any(cell.is_word and "seismic" in features(cell.text) for cell in first)


def _are_quantities(names: Collection[str]) -> bool:
    quantities = [name for name in names if meanings(name) and not story_kind(name) and not is_elevation(name)]
    return len(quantities) * 2 >= len(names)


def _is_sideways(table: Table) -> bool:
    """Whether the stories run across the page. Read that way, an upright table has quantities for its stories."""
    names = {text for column in table.having("story")[:1] for text in column.texts}
    # Two columns are more often the governing stories of X and of Y, unless the title names one direction.
    is_one_way = table.direction is not None and not any(
        "bare_direction" in features(cell.text) for cell in table.cells
    )
    are_stories = len(names) > (1 if is_one_way else 2) and not _are_quantities(names)
    return are_stories and any(column.is_numeric for column in table.having(*_ALL_RESULTS))


def _is_pasted(table: Table) -> bool:
    """A table of the analysis program's, with no verdict added to it."""
    titled = is_export_title(table.titles[0])
    exported = any(column.header and column.header[-1] in EXPORT_HEADERS for column in table.columns)
    is_judged = table.having(*_JUDGED)
    return (titled or exported) and not is_judged


def _is_listing(table: Table) -> bool:
    """Whether its rows are stories or elements."""
    if table.having("element_force") and table.having("mass", "weight", "aie"):
        return True

    def is_named(column: Column) -> bool:  # a story called B2 is a basement, not the check
        return column.role in ("case", "story") and column.found_by == "words"

    stories = table.having("story")
    labels = (column.texts for column in table.columns[:2] if not column.is_numeric and not is_named(column))
    if not stories or any(sum(bool(checks_in(text)) for text in texts) * 3 >= len(texts) for texts in labels):
        return False
    if _are_quantities(stories[0].texts):
        return False
    if stories[0].found_by != "content":
        return True
    known = [c for c in table.columns if c.is_numeric and c.role not in (None, "other", "story", "limit")]
    return len(known) > 1 or bool(table.having("verdict")) or bool(known and table.named_checks)


def _sort_out(table: Table, summarised: set[Cell], parameters: set[Cell], submission: Submission) -> None:
    """A block that lists no stories may still hold claims that were not understood."""
    rows = [table.block.cells([row]) for row in table.block.rows]
    rows = [cells for cells in rows if summarised.isdisjoint(cells)]
    if all(not parameters.isdisjoint(cells) for cells in rows):
        return
    judged = any(
        cell.is_word and verdict_in(cell.text) in ("satisfied", "exceeded") for cells in rows for cell in cells
    )
    numeric = [column for column in table.columns if column.is_numeric]
    if judged and rows:
        submission.strange.append(table)
    elif len(rows) < 3 or len(numeric) < 2 or sum(not parameters.isdisjoint(cells) for cells in rows) * 4 >= len(rows):
        return
    elif any("supporting" in features(text) for text in (*table.titles[:1], *(c.title for c in table.columns))):
        submission.supporting.append(table)
    else:
        submission.strange.append(table)
