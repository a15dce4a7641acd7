"""From what a caller names to a project and a story model."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import DEFAULT_LANGUAGE, Message
from postproc.core.text import listing
from postproc.importers.files import InputFiles
from postproc.importers.files import PathName as PathName
from postproc.importers.files import Paths as Paths
from postproc.importers.inputs import Inputs, Progress, read_inputs
from postproc.model import SourceFile, StoryModel
from postproc.normalisers import normalise
from postproc.project.loading import find_project, load_project
from postproc.project.schema import Project, blank_project
from postproc.project.validation import validate_project

ProjectSource: TypeAlias = PathName | Mapping[str, Any] | Project | None


@frozen
class Loaded:
    project: Project
    inputs: Inputs
    model: StoryModel
    has_project: bool
    project_file: SourceFile | None = None

    @property
    def language(self) -> str:
        return self.project.project.language or DEFAULT_LANGUAGE

    @property
    def protected(self) -> list[Path]:
        """The user's files, which no output may replace."""
        return [*self.inputs.opened, *([self.project.path] if self.project.path else [])]

    def require_tables(self) -> None:
        if not any(table.layout.kind != "program" for table in self.inputs.tables):
            raise InputError(Message("error.no_tables", files=listing(path.name for path in self.inputs.opened) or "—"))


def resolve_project(inputs: Paths, project: ProjectSource) -> Project | None:
    """The project that was named, else the one among the inputs."""
    if isinstance(project, Project):
        return project
    if isinstance(project, Mapping):
        return validate_project(project)
    files = InputFiles.of(inputs)
    path = find_project(files) if project is None else Path(project)
    return load_project(files.file(path)) if path else None


def load(inputs: Paths, project: ProjectSource = None, progress: Progress | None = None) -> Loaded:
    files = InputFiles.of(inputs)
    return load_for(files, resolve_project(files, project), progress)


def load_for(files: InputFiles, found: Project | None, progress: Progress | None, skip: Iterable[Path] = ()) -> Loaded:
    """For a project that was already looked for. `skip` names files among the inputs that are no exports."""
    project = found or blank_project()
    path = project.path
    read = read_inputs(files, progress, skip=[*skip, *([path] if path else [])])
    if progress:
        progress(Message("progress.stories"))
    source = SourceFile(path, path.name, files.file(path).sha256) if path else None
    return Loaded(project, read, normalise(read.tables, project), found is not None, source)
