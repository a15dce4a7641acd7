"""AFAD's seismic hazard reports (PDF), one ground-motion level to a file."""

import io
import logging
import re

from postproc.core.errors import NOT_THE_FILES_FAULT, InputError
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.core.tracing import Origin
from postproc.model import HazardReport

_PAGES = 8  # a report's values stand on its first pages
_DECIMAL = r"(\d+\.\d{3})"


def read_hazard_report(content: bytes, file: str) -> HazardReport | None:
    """The report's values, or None for a PDF file that is something else."""
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        pages = PdfReader(io.BytesIO(content)).pages
        first = pages[0].extract_text()
        if "tehlikeharita" not in _compact(first):
            return None
        return parse_hazard_text("\n".join([first, *(page.extract_text() for page in pages[1:_PAGES])]), file)
    except (InputError, *NOT_THE_FILES_FAULT):
        raise
    except Exception as error:  # pypdf has no common base for what a broken file raises
        raise InputError(Message("error.damaged_pdf"), Origin(file)) from error


def _compact(text: str) -> str:
    # Extracted text has stray spaces, even inside numbers.
    return fold(text).replace(" ", "").replace(",", ".")


def parse_hazard_text(text: str, file: str) -> HazardReport:
    compact = _compact(text)
    # The free-text title may name a level too, so the level is read after its own label.
    level = re.search(r"depremyerhareketiduzeyi:?dd-?([1-4])", compact)
    soil = re.search(r"yerelzeminsinifi:?(z[a-f])", compact)
    mapped = re.search(rf"ss={_DECIMAL}s1={_DECIMAL}", compact)
    if not (level and soil and mapped):
        raise InputError(Message("error.hazard_unreadable"), Origin(file))
    sds = re.search(rf"sds=(?:ssfs=[\d.]+[x×*][\d.]+=)?{_DECIMAL}", compact)
    sd1 = re.search(rf"sd1=(?:s1f1=[\d.]+[x×*][\d.]+=)?{_DECIMAL}", compact)
    position = re.search(r"enlem:?(\d+\.\d+)\W*boylam:?(\d+\.\d+)", compact)
    return HazardReport(
        file=file,
        level=int(level[1]),
        soil=soil[1].upper(),
        ss=float(mapped[1]),
        s1=float(mapped[2]),
        sds=float(sds[1]) if sds else None,
        sd1=float(sd1[1]) if sd1 else None,
        position=(float(position[1]), float(position[2])) if position else None,
    )
