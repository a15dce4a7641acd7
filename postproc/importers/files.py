"""The files that the user names. A folder is listed once, and a file opened and read once, however often it is used."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from postproc.core.decoding import read_bytes, read_folder
from postproc.core.errors import InputError
from postproc.importers import workbook
from postproc.importers.contents import SUFFIXES, Contents, read_contents, unreadable
from postproc.importers.xlsx_package import Package

PathName: TypeAlias = str | PathLike[str]
Paths: TypeAlias = PathName | Iterable[PathName]


class InputFile:
    def __init__(self, path: Path) -> None:
        self.path, self.stamp = path, _stamp(path)
        self._contents: dict[tuple[str, bool], Contents] = {}

    @property
    def size(self) -> int:
        return self.stamp[0] if self.stamp else 0

    @cached_property
    def content(self) -> bytes:
        return read_bytes(self.path)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @cached_property
    def package(self) -> Package | None:
        """The inside of an .xlsx file."""
        is_workbook = self.content.startswith((workbook.ZIP_SIGNATURE, workbook.OLE_SIGNATURE))
        return workbook.open_package(self.content, self.path.name) if is_workbook else None

    @cached_property
    def marker(self) -> str | None:
        """This product's own workbooks are marked ``report`` or ``project``."""
        with suppress(InputError):  # reading the tables reports it
            return self.package.marker if self.package else None
        return None

    def contents(self, name: str, named: bool) -> Contents:
        """Its tables, which cite it by this name. A file is `named` unless it only lay in a folder."""
        if (name, named) not in self._contents:
            content, suffix = self.content, self.path.suffix.lower()
            try:
                if package := self.package:
                    package.file = name
                found = read_contents(content, package, name, suffix)
            except InputError as error:
                found = unreadable(error, content, suffix, named)
            self._contents[name, named] = found
        return self._contents[name, named]

    def release(self) -> None:
        """Frees the bytes, and keeps what was read from them."""
        for name in ("content", "package"):
            self.__dict__.pop(name, None)


class InputFiles:
    """Files and folders, to be given to any job in place of their paths.

    `earlier` lends what it has read of the files that have not changed since.
    """

    def __init__(self, paths: Paths, earlier: "InputFiles | None" = None) -> None:
        self._given = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(one) for one in paths]
        lent = earlier._files if earlier else {}
        self._files: dict[Path, InputFile] = {path: one for path, one in lent.items() if one.stamp == _stamp(path)}

    @classmethod
    def of(cls, inputs: Paths) -> "InputFiles":
        return inputs if isinstance(inputs, cls) else cls(inputs)

    def __iter__(self) -> Iterator[Path]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)

    def file(self, path: Path) -> InputFile:
        if path not in self._files:
            self._files[path] = InputFile(path)
        return self._files[path]

    @cached_property
    def listed(self) -> list[tuple[InputFile, bool]]:
        """Each file, and whether it was named itself."""
        return [
            (self.file(path), path == given)
            for given in self._given
            for path in (list_folder(given) if given.is_dir() else [given])
            if not path.name.startswith("~$")
        ]


def list_folder(folder: Path) -> list[Path]:
    """Its files, but for hidden ones and Office's lock files."""
    found = [path for path in read_folder(folder) if not path.name.startswith(("~$", ".")) and path.is_file()]
    # SAP2000 saves a .$2k beside the model on its own; an exported .s2k of that name has the same tables and more.
    exported = {path.stem for path in found if path.suffix.lower() == ".s2k"}
    return [path for path in found if not (path.suffix.lower() == ".$2k" and path.stem in exported)]


def readable_files(folder: Path) -> list[Path]:
    """Those of a folder's files whose ending is that of an export or a hazard report."""
    return [path for path in list_folder(folder) if path.suffix.lower() in SUFFIXES]


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns
