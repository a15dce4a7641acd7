"""Recent projects, kept in the user's own folder once they ask for it."""

import re
import secrets
import shutil
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import platformdirs

from postproc.core.files import write_outputs

_MOST_PROJECTS = 8
_TOKEN = re.compile(r"[0-9a-f]{32}")
_TITLE, _FILES = "title.txt", "files"


def usual_folder() -> Path:
    return platformdirs.user_data_path("postproc", appauthor=False) / "recent"


class Entry(NamedTuple):
    key: str
    title: str
    saved: datetime


class Recent:
    """The folder's name is a secret of one browser, since any user of the computer can reach the page's address."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @classmethod
    def begin(cls, root: Path) -> "Recent":
        folder = root / secrets.token_hex(16)
        folder.mkdir(mode=0o700, parents=True)
        return cls(folder)

    @classmethod
    def of(cls, root: Path, token: str) -> "Recent | None":
        return cls(root / token) if _TOKEN.fullmatch(token) and (root / token).is_dir() else None

    def entries(self) -> list[Entry]:
        """The latest first."""
        found = (
            Entry(path.parent.name, path.read_text("utf-8", "replace"), datetime.fromtimestamp(path.stat().st_mtime))
            for path in self.folder.glob(f"*/{_TITLE}")
        )
        return sorted(found, key=lambda entry: entry.saved, reverse=True)

    def files(self, key: str) -> list[Path]:
        return sorted((self.folder / key / _FILES).glob("*")) if key in {one.key for one in self.entries()} else []

    def keep(self, key: str, title: str, files: Mapping[str, bytes]) -> None:
        if not self.folder.is_dir():
            return  # forgotten in the meantime
        outputs = {self.folder / key / _FILES / name: content for name, content in files.items()}
        write_outputs({**outputs, self.folder / key / _TITLE: title.encode()})
        for path in self.files(key):
            if path not in outputs:
                path.unlink()
        for entry in self.entries()[_MOST_PROJECTS:]:
            self.remove(entry.key)

    def remove(self, key: str) -> None:
        if key in {entry.key for entry in self.entries()}:
            shutil.rmtree(self.folder / key)

    def forget(self) -> None:
        shutil.rmtree(self.folder)
