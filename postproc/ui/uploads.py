"""Stores dropped files under names that are safe on any system."""

import filecmp
import re
import unicodedata
from pathlib import Path

from werkzeug.datastructures import FileStorage

from postproc.core import limits
from postproc.core.files import unused_name
from postproc.importers.contents import SUFFIXES

UPLOAD_BYTES = limits.FILE_BYTES
PICTURES = frozenset({".png", ".jpg", ".jpeg"})
INPUTS = frozenset({*SUFFIXES, ".toml", *PICTURES})
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$)\s*(\.|$)", re.IGNORECASE)
_NAME_BYTES = 100


def safe_name(given: str) -> str:
    """Keeps the Turkish letters, since the report prints the name, and nothing that a path or a page gives meaning."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFKC", given))[-1]
    name = Path(re.sub(r"[^\w .,()+$=-]", "_", last).strip(" .") or "_")
    stem = name.stem.encode()[:_NAME_BYTES].decode(errors="ignore")
    return ("_" if _DEVICES.match(name.name) else "") + stem + name.suffix[:10]


def is_accepted(given: str, suffixes: frozenset[str]) -> bool:
    is_lock_file = re.split(r"[/\\]", given)[-1].startswith("~$")
    return Path(safe_name(given)).suffix.lower() in suffixes and not is_lock_file


def store(upload: FileStorage, folder: Path) -> Path | None:
    """Another file of the same name is kept beside the first; the same file again is not, and gives None."""
    first = folder / safe_name(upload.filename or "")
    target = unused_name(first) if first.exists() else first
    upload.save(target)
    if target != first and filecmp.cmp(first, target, shallow=False):
        target.unlink()
        return None
    return target
