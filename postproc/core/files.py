"""Writes outputs whole or not at all, and never over an input."""

import errno
import os
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from postproc.core.decoding import missing
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin


class OutputOpen(InputError):
    """Another program holds some of the targets. All was written; `spares` has the names that were used instead."""

    def __init__(self, spares: Mapping[Path, Path]) -> None:
        target, spare = next(iter(spares.items()))
        super().__init__(Message("error.output_open", spare=spare.name), Origin(target.name))
        self.spares = spares

    def __reduce__(self) -> tuple[type, tuple[object]]:
        return OutputOpen, (self.spares,)


def write_outputs(outputs: Mapping[Path, bytes], inputs: Iterable[Path] = ()) -> None:
    """Stages every file beside its target, then moves them into place."""
    sources = [path for path in inputs if path.exists()]
    for target in outputs:
        _refuse_target(target, sources)
    staged: dict[Path, Path] = {}
    try:
        for target, content in outputs.items():
            staged[target] = target.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
            _stage(staged[target], content, target)
        moved = {target: _move(temporary, target) for target, temporary in staged.items()}
        if spares := {target: path for target, path in moved.items() if path != target}:
            raise OutputOpen(spares)
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()


def _refuse_target(target: Path, sources: list[Path]) -> None:
    try:
        if target.is_dir():
            raise InputError(Message("error.output_is_folder"), Origin(target.name))
        if target.exists() and any(_is_same(target, source) for source in sources):
            raise InputError(Message("error.output_is_input"), Origin(target.name))
    except OSError as error:
        raise _cannot_write(target, error) from error


def _is_same(one: Path, other: Path) -> bool:
    """Some network drives give all their files one number, so an equal number alone proves nothing."""
    marks = {(it.st_dev, it.st_ino, it.st_size, it.st_mtime_ns) for it in (one.stat(), other.stat())}
    return one.resolve() == other.resolve() or (len(marks) == 1 and one.read_bytes() == other.read_bytes())


def _stage(temporary: Path, content: bytes, target: Path) -> None:
    try:
        temporary.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        raise _cannot_write(target, error) from error


def _cannot_write(target: Path, error: OSError) -> InputError:
    if '"' in str(target) and error.errno == errno.EINVAL:
        return missing(target)
    return InputError(Message("error.cannot_write", reason=error.strerror), Origin(target.name))


def _move(temporary: Path, target: Path) -> Path:
    try:
        try:
            return temporary.replace(target)
        except PermissionError:
            # Windows locks a workbook that is open in Excel. The new one is kept under another name.
            return temporary.replace(unused_name(target))
    except OSError as error:
        raise _cannot_write(target, error) from error


def unused_name(path: Path) -> Path:
    number = 2
    while (spare := path.with_name(f"{path.stem} ({number}){path.suffix}")).exists():
        number += 1
    return spare
