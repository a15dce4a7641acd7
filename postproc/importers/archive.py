"""The zip file that every workbook but .xls is."""

import io
import posixpath
import re
import zipfile
from typing import IO

from postproc.core import limits
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin

_HARMLESS_BYTES = 1 << 24  # unpacked; a small file may be packed at any ratio
_FIXED_NAMES = ("[Content_Types].xml", "_rels/.rels", "docProps/core.xml", "docProps/custom.xml", "xl/styles.xml")
_REFERENCE = re.compile(r' (?:Target|PartName)="([^"]+)"')


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def resolve(folder: str, target: str) -> str:
    """The part that a link from this folder leads to."""
    return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")


class Archive:
    """Its parts are found in any letter case and with either slash, as Excel finds them."""

    def __init__(self, content: bytes, file: str) -> None:
        self._content, self._zip = content, zipfile.ZipFile(io.BytesIO(content))
        self._entries = {_key(entry.filename): entry for entry in self._zip.infolist()}
        unpacked = sum(entry.file_size for entry in self._zip.infolist())
        if unpacked > min(limits.UNPACKED_BYTES, max(_HARMLESS_BYTES, limits.UNPACK_RATIO * len(content))):
            gigabytes = limits.UNPACKED_BYTES // 2**30
            raise InputError(
                Message("error.unpacks_too_large", limit=gigabytes, ratio=limits.UNPACK_RATIO), Origin(file)
            )

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def size(self, part: str) -> int:
        return self._entries[_key(part)].file_size

    def open(self, part: str) -> IO[bytes]:
        return self._zip.open(self._entries[_key(part)])

    def read(self, part: str) -> bytes:
        return self._zip.read(self._entries[_key(part)])

    def exactly_named(self) -> bytes:
        """The file, with each part under every spelling by which it is referred to: openpyxl finds no other."""
        names = set(_FIXED_NAMES)
        for key in self._entries:
            if key.endswith((".rels", "[content_types].xml")):
                folder = posixpath.dirname(posixpath.dirname(key))
                names |= {resolve(folder, target) for target in _REFERENCE.findall(self.read(key).decode("latin-1"))}
        names |= {posixpath.join(folder, "_rels", f"{name}.rels") for folder, name in map(posixpath.split, names)}
        absent = sorted(name for name in names - set(self._zip.namelist()) if name in self)
        if not absent:
            return self._content
        buffer = io.BytesIO(self._content)
        with zipfile.ZipFile(buffer, "a") as copy:
            for name in absent:
                copy.writestr(name, self.read(name))
        return buffer.getvalue()
