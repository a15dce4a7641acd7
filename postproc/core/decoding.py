"""Reads a user's file as bytes, and a text file in whichever encoding Windows gave it."""

import codecs
import errno
import re
from pathlib import Path

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
# Windows calls a name with " * or ? invalid, not absent.
_NO_SUCH_NAME = (errno.ENOENT, errno.ENOTDIR, errno.EINVAL)


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(Message("error.is_folder"), Origin(path.name or str(path)))
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(Message("error.file_too_large", limit=limits.FILE_BYTES // 2**20), Origin(path.name))
        return path.read_bytes()
    except OSError as error:
        if error.errno in _NO_SUCH_NAME:
            raise missing(path) from None
        raise InputError(Message("error.cannot_read", reason=error.strerror), Origin(path.name)) from None


def missing(path: Path) -> InputError:
    return InputError(Message("error.quote_in_path" if '"' in str(path) else "error.file_missing"), Origin(str(path)))


def read_folder(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError as error:
        raise InputError(Message("error.cannot_read", reason=error.strerror), Origin(folder.name)) from None


def decode(content: bytes, name: str) -> str:
    """UTF-8 or UTF-16 where the bytes say so, else the Turkish code page of Windows, or failing that of MS-DOS."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    head = content[:200]
    if encoding is None and head and head.count(0) * 3 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for candidate in [encoding] if encoding else ["utf-8-sig", "cp1254", "cp857"]:
        try:
            text = (
                _mixed(content) if candidate == "cp1254" and _UTF8_LETTER.search(content) else content.decode(candidate)
            )
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError(Message("error.unknown_format"), Origin(name))


def _mixed(content: bytes) -> str:
    """UTF-8 with some letters that an older editor added in the Windows code page."""
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1254", "replace") for byte in range(0x80, 0x100)}
    return content.decode("utf-8", "surrogateescape").translate(strays)
