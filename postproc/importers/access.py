"""Access databases, .accdb and .mdb. A table's name is its title, and there is no unit row."""

from collections.abc import Iterator
from contextlib import contextmanager

from postproc.core import limits
from postproc.core.errors import NOT_THE_FILES_FAULT, InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin
from postproc.importers import layouts
from postproc.importers.headings import read_heading, refuse_absent_columns
from postproc.importers.rows import without_extras
from postproc.importers.table import Table

_SIGNATURES = (b"\0\1\0\0Standard Jet DB", b"\0\1\0\0Standard ACE DB")


def is_database(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def read_database(content: bytes, file: str) -> list[Table]:
    import logging

    from postproc.importers.access_pages import Database

    # It logs whole pages of the file; what it could not read is found by counting rows.
    logging.getLogger("access_parser").setLevel(logging.CRITICAL)
    with _refusing_damage(Origin(file)):
        database = Database(content)
        needed = {title: database.table(page) for title, page in database.catalogue().items() if layouts.titled(title)}
    if sum(stored.length for stored in needed.values()) > limits.ROWS:
        raise InputError(Message("error.too_many_rows", limit=limits.ROWS), Origin(file))
    tables = []
    for title, stored in needed.items():
        origin, headers = Origin(file, title), stored.headers
        heading = read_heading(title, headers, range(len(headers)), 0, origin)
        if heading is None:
            refuse_absent_columns(title, headers, origin)
            continue
        with _refusing_damage(origin):
            cells = stored.columns([headers[place] for place in heading.positions.values()])
        table = heading.table(dict(zip(heading.positions, cells, strict=True)), {}, origin)
        table.ungrouped = True
        tables.append(without_extras(table))
    return tables


@contextmanager
def _refusing_damage(origin: Origin) -> Iterator[None]:
    try:
        yield
    except NOT_THE_FILES_FAULT:
        raise
    except Exception as error:  # a broken page raises whatever it happens to
        raise InputError(Message("error.damaged_database"), origin) from error
