"""The office's logo, named in the project file."""

import io
import struct
from pathlib import Path
from typing import NamedTuple

from xlsxwriter.exceptions import XlsxWriterException
from xlsxwriter.image import Image

from postproc.core.decoding import read_bytes
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.project.carried import carried_logo
from postproc.project.schema import Project
from postproc.project.validation import ProjectError

_SCREEN_DPI = 96


class Logo(NamedTuple):
    content: bytes
    width: float  # in screen pixels
    height: float


def read_logo(project: Project) -> Logo | None:
    if not (name := project.project.logo):
        return None
    try:
        path = (project.path.parent if project.path else Path()) / name
        carried = carried_logo(project.path) if project.path and not path.is_file() else None
        content = carried or read_bytes(path)
        image = Image(io.BytesIO(content))
        if image.width > 0 and image.height > 0:
            return Logo(content, image.width * _SCREEN_DPI / image.x_dpi, image.height * _SCREEN_DPI / image.y_dpi)
    except (InputError, XlsxWriterException, struct.error, ValueError):
        pass
    raise ProjectError({"project.logo": Message("project_error.logo", name=name)}, project.path)
