"""What a run was made from: files, their tables, and AFAD's reports."""

from pathlib import Path

from postproc.core.frozen import frozen

MARKER = "postproc"  # the custom document property that marks this product's own workbooks
FORM_TAG = "postproc.project"  # the corner cell of a project form


@frozen
class SourceFile:
    path: Path
    name: str
    sha256: str


@frozen
class SourceTable:
    title: str
    file: str
    sheet: str | None
    first_row: int
    last_row: int
    rows: int
    kind: str = ""


@frozen
class HazardReport:
    file: str
    level: int
    soil: str
    ss: float
    s1: float
    sds: float | None
    sd1: float | None
    position: tuple[float, float] | None
