"""Everything that is read from a submission, before any of it is judged."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from postproc.auditing.read.book import Book
from postproc.auditing.read.cells import Cell, Sheet
from postproc.auditing.understand import arithmetic, relevance
from postproc.auditing.understand.blocks import Block, find_blocks
from postproc.auditing.understand.corrections import Corrections
from postproc.auditing.understand.headers import WIDEST, read_table
from postproc.auditing.understand.parameters import Stated, find_parameters, mass_sums, with_modal_shears
from postproc.auditing.understand.roles import RESULTS
from postproc.auditing.understand.summaries import Summary, find_summaries
from postproc.auditing.understand.tables import Column, Table
from postproc.auditing.understand.vocabulary import (
    EXPORT_HEADERS,
    checks_in,
    features,
    meanings,
    names_a_check,
    parameter_in,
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
# On a sheet of members, R, D, I, T, λ and S1 are other things. There a parameter counts only among enough others.
_FEWEST_PARAMETERS = 4
_UNMISTAKABLE = {"sds", "sd1", "sds_dd3", "sd1_dd3", "gamma_e", "beta_ii", "modal_mass"}
_SYMBOL_LENGTH = 12  # a longer label says what it is in words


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
    parameters = list(find_parameters(sheet.without(data | summarised | headers)))
    has_checks = any(table.sheet == sheet.name and _may_be_check(table) for table in submission.tables)
    is_summary = len({one.check for one in summaries}) > 1 or any(names_a_check(one.label.text) for one in summaries)
    is_seismic = has_checks or is_summary or len({one.name for one in parameters}) >= _FEWEST_PARAMETERS
    is_seismic |= any("vte" in features(one.label) for one in parameters)
    if not is_seismic:
        parameters = [one for one in parameters if _is_unmistakable(one)]
    submission.summaries += summaries if is_seismic else []
    sums = [one for table in (*leftover, *pasted) for one in mass_sums(table)]
    submission.parameters += [one for one in parameters if one.name != "modal_mass" or not sums] + sums
    if is_seismic or parameters or not unrelated:
        submission.texts |= {cell.text: cell for cell in sheet.without(data).cells.values() if cell.is_word}
    for table in leftover:
        if relevance.is_named(table) or (is_seismic and not submission.book.is_report):
            _sort_out(table, summarised, {one.cell for one in parameters}, submission)
        elif len(table.block.rows) > 1 and {one.cell for one in parameters}.isdisjoint(table.cells):
            submission.unrelated.append(table)


def _may_be_check(table: Table) -> bool:
    is_mapped = any(column.found_by == "mapping" for column in table.columns)
    return is_mapped or relevance.is_named(table) or bool(table.having("drift", "theta", "eta_b", "eta_k"))


def _is_unmistakable(one: Stated) -> bool:
    is_worded = one.name in ("R", "D", "I", "base_shear") and len(one.label) > _SYMBOL_LENGTH
    is_plain = one.name == "scale" and "beta" in features(one.label)
    return (
        one.name in _UNMISTAKABLE
        or is_plain
        or (is_worded and parameter_in(one.label.split()[-1], one.span.value) is None)
    )


def _holds_parameters(table: Table) -> bool:
    """A list of labels and values, which may name a material or a wind speed among the rest."""
    first = table.block.cells(table.block.rows)
    return len(table.columns) <= 4 and any(cell.is_word and "seismic" in features(cell.text) for cell in first)


def _are_quantities(names: Collection[str]) -> bool:
    return sum(bool(meanings(name)) and not story_kind(name) for name in names) * 2 >= len(names)


def _is_sideways(table: Table) -> bool:
    """Whether the stories run across the page. Read that way, an upright table has quantities for its stories."""
    names = {text for column in table.having("story")[:1] for text in column.texts}
    # Two columns are more often one story worked through for X and for Y.
    are_stories = len(names) > 2 and not _are_quantities(names)
    return are_stories and any(column.is_numeric for column in table.having(*_ALL_RESULTS))


def _is_pasted(table: Table) -> bool:
    """A table of the analysis program's, with no verdict added to it."""
    titled = any(title.upper().startswith("TABLE:") for title in table.titles[:1])
    exported = any(column.header and column.header[-1] in EXPORT_HEADERS for column in table.columns)
    is_judged = table.having("verdict", "limit", "drift", "theta", "eta_b", "eta_k")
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
