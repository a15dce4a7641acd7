"""What a calculation shows of itself: its quantities, and remarks on it."""

from collections.abc import Callable, Iterator
from typing import Any, Literal, TypeAlias

from postproc.core.errors import attempt
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.core.tracing import Flag

Clause: TypeAlias = Message | str
Source: TypeAlias = Literal["given", "exported", "derived", "table", "assumed", "fixed"]


def equation(number: str) -> Message:
    return Message("term.equation", number=number)


def table(number: str) -> Message:
    return Message("term.table", number=number)


@frozen(eq=False)
class Quantity:
    """One step. Its key names its label, symbol and unit; without a source, the value's own history tells."""

    key: str
    value: Any
    clause: Clause = ""
    source: Source | None = None


def known(
    key: str, compute: Callable[[], Any], clause: Clause = "", source: Source | None = None
) -> Iterator[Quantity]:
    """The quantity, unless the project lacks what it takes."""
    if (value := attempt(compute)) is not None:
        yield Quantity(key, value, clause, source)


@frozen(eq=False)
class Note:
    """A remark that holds while `when` does. A reading is this product's decision where the code is silent."""

    message: Message
    when: Flag = True
    kind: Literal["advice", "warning", "reading", "remark"] = "remark"
    # The code of the warning that a weighed doubt stands for.
    code: str = ""


def advice(message: Message, when: Flag = True) -> Note:
    return Note(message, when, "advice")


def warning(message: Message, when: Flag = True) -> Note:
    return Note(message, when, "warning")


def reading(name: str, when: Flag = True) -> Note:
    return Note(Message(f"reading.{name}"), when, "reading")


@frozen(eq=False)
class Requirement:
    text: Message
    clause: Clause
    met: Flag
