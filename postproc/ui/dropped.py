"""The inputs that were dropped on the page, and which of them may be a revision of another."""

from collections.abc import Iterable
from pathlib import Path

from werkzeug.datastructures import FileStorage

from postproc.core.errors import InputError
from postproc.importers.files import InputFiles
from postproc.project.carried import carries_project
from postproc.project.loading import find_project
from postproc.ui import uploads

_PROJECT, _REPORT = "a project file", "a report"
_MOSTLY = 0.5  # the share of their kinds of tables that a revision has in common with its earlier file


class Dropped:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # Each new file that may replace an earlier one, until the user has said whether it does.
        self.rivals: dict[Path, Path] = {}
        self._namesakes: set[Path] = set()
        self._new: list[Path] = []
        self._opened = InputFiles([])

    @property
    def paths(self) -> list[Path]:
        return sorted(self.folder.iterdir()) if self.folder.is_dir() else []

    @property
    def pictures(self) -> dict[str, Path]:
        return {path.name: path for path in self.paths if path.suffix.lower() in uploads.PICTURES}

    def files(self, but: Path | None = None) -> InputFiles:
        """All but the pictures, with what has been read of them so far."""
        others = (but, *self.pictures.values())
        self._opened = InputFiles([path for path in self.paths if path not in others], self._opened)
        return self._opened

    @property
    def reports(self) -> list[Path]:
        return [file.path for file, _ in self.files().listed if file.marker == "report"]

    def store(self, dropped: Iterable[FileStorage]) -> None:
        earlier = self.paths
        for upload in dropped:
            wanted = self.folder / uploads.safe_name(upload.filename or "")
            if (stored := uploads.store(upload, self.folder)) is None:
                continue
            if stored != wanted and wanted in earlier and wanted not in self.rivals.values():
                self.rivals[stored] = wanted
                self._namesakes.add(stored)
            else:
                self._new.append(stored)

    def is_namesake(self, path: Path) -> bool:
        return path in self._namesakes

    def remove(self, name: str) -> None:
        for path in self.paths:
            if path.name == name:
                path.unlink()
                self.rivals = {new: old for new, old in self.rivals.items() if path not in (new, old)}

    def find_rivals(self) -> None:
        """Under another name, a revision is known by holding mostly the same tables as one earlier file."""
        new, self._new = self._new, []
        earlier = [path for path in self.paths if path not in (*new, *self.rivals, *self.rivals.values())]
        held = {path: self._kinds(path) for path in earlier} if new else {}
        if not held:
            return
        for path in new:
            kinds = self._kinds(path)
            alike = [old for old, its in held.items() if len(kinds & its) > _MOSTLY * len(kinds | its)]
            if len(alike) == 1:
                self.rivals[path] = alike[0]
                del held[alike[0]]

    def _kinds(self, path: Path) -> set[str]:
        files = self.files()
        if path not in files:
            return set()
        file = files.file(path)
        try:
            if carries_project(file):
                return {_REPORT}
            if find_project(InputFiles([path], files)):
                return {_PROJECT}
            contents = file.contents(path.name, True)
        except InputError:
            return set()  # reading the inputs reports it
        return {table.layout.kind for table in (*contents.tables, *contents.lists.tables)}

    def settle(self, replacing: Iterable[str]) -> None:
        """The new files of these names take their rivals' place. The others stay beside theirs."""
        for new, old in self.rivals.items():
            if new.name in replacing:
                old.unlink()
                if new in self._namesakes:
                    new.rename(old)
        self.rivals, self._namesakes = {}, set()
