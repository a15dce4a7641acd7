"""Does for a command line what the shells of Windows leave undone."""

import glob
import os
import re
from collections.abc import Iterable


def as_meant(arguments: Iterable[str], on_windows: bool = os.name == "nt") -> list[str]:
    unquoted = [_without_stray_quote(argument) for argument in arguments]
    return [name for argument in unquoted for name in _expanded(argument)] if on_windows else unquoted


def _without_stray_quote(argument: str) -> str:
    r"""Windows passes ``"D:\Blok A\"`` on as ``D:\Blok A"``."""
    stray = re.fullmatch(r'([^"]+)" *', argument)
    return stray[1] if stray and not os.path.lexists(argument) else argument


def _expanded(argument: str) -> list[str]:
    """Only * and ? are wildcards, since no name holds them. Brackets are part of a name, as in ``Blok [A]``."""
    if re.match(r"~[\\/]", argument):
        argument = os.path.expanduser(argument)  # noqa: PTH111
    if not re.search(r"[*?]", argument):
        return [argument]
    return sorted(glob.glob(argument.replace("[", "[[]"), recursive=True)) or [argument]  # noqa: PTH207
