"""What the dropped files put into the form, beneath what the user has typed."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import postproc
from postproc.core.messages import Message
from postproc.importers.files import InputFile
from postproc.importers.inputs import Progress
from postproc.jobs.auditing import stated_values
from postproc.jobs.initialising import Draft
from postproc.project.carried import carried_logo
from postproc.project.fields import field_at
from postproc.project.filling import Filling
from postproc.project.loading import find_project
from postproc.project.validation import ProjectError
from postproc.ui.dropped import Dropped
from postproc.ui.form import carried_over

LOGO = "project.logo"


class Prefill:
    def __init__(self, dropped: Dropped) -> None:
        self.draft = Draft()
        self.project_file: Path | None = None
        self._dropped = dropped
        self._digest: str | None = None  # of the project file
        self._beneath = self.draft.filling  # what the form held before anything was typed
        self._is_another = False
        self._submitted: dict[str, dict[str, Any]] = {}

    def read(self, submission: Path | None, progress: Progress) -> None:
        """Even if the files are unusable, what the earlier ones gave is withdrawn."""
        earlier, inputs = self._digest, self._dropped.files()
        self.draft, self.project_file, self._digest, self._is_another = Draft(), None, None, False
        self.project_file = find_project(inputs)
        if self.project_file:
            self._digest = inputs.file(self.project_file).sha256
            self._is_another = self._digest != earlier
        if inputs:
            self.draft = postproc.init(inputs, progress=progress)
        if submission and not self.project_file:
            stated = self._stated_in(submission, progress)
            self.draft = replace(self.draft, filling=_with_stated(self.draft.filling, stated))

    def under(self, typed: Filling) -> Filling:
        """What was typed outlives a change of the exports, but not another project file."""
        drafted, pictures = self.draft.filling, self._dropped.pictures
        if len(pictures) == 1 and LOGO not in drafted.entries:
            drafted = replace(drafted, entries={**drafted.entries, LOGO: next(iter(pictures))})
        before, self._beneath = self._beneath, drafted
        return drafted if self._is_another else carried_over(typed, before, drafted)

    def _stated_in(self, submission: Path, progress: Progress) -> dict[str, Any]:
        """A long report is not read again for every file that is dropped beside it."""
        digest = InputFile(submission).sha256
        if digest not in self._submitted:
            progress(Message("progress.reading", file=submission.name))
            self._submitted = {digest: stated_values(submission)}
        return self._submitted[digest]

    def logo(self, name: str) -> bytes:
        if picture := self._dropped.pictures.get(name):
            return picture.read_bytes()
        if self.project_file and (content := carried_logo(self.project_file)):
            return content
        raise ProjectError({LOGO: Message("page.logo_absent")})


def _with_stated(drafted: Filling, stated: Mapping[str, Any]) -> Filling:
    """Fills an audit's blanks with what the submission states. Two sources never share the site."""
    if stated.get("code") not in (None, drafted.entries.get("code")):
        drafted = Filling({key: value for key, value in drafted.entries.items() if key.startswith(("format", "cases"))})
    has_site = any(key.startswith("site.") for key in drafted.entries)
    taken = {
        key: (value, described)
        for key, value in stated.items()
        if not key.startswith("building.periods")  # typed periods would go before those of the exports
        if (described := field_at(key)) and key not in drafted.entries and not (has_site and key.startswith("site."))
    }
    notes = {described.key: Message("page.from_submission") for _, described in taken.values()}
    return Filling({**drafted.entries, **{key: value for key, (value, _) in taken.items()}}, {**drafted.notes, **notes})
