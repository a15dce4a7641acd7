"""What a verdict rests on, and the files do not show done."""

from collections.abc import Sequence
from typing import get_args

from postproc.codes.working import Note
from postproc.core.frozen import frozen
from postproc.core.messages import Message, joined
from postproc.core.tracing import Flag, either
from postproc.project.schema import ConditionCode

CODES: tuple[ConditionCode, ...] = get_args(ConditionCode)
# These are still to be done in the design. The rest, the files merely do not show.
TO_DO = ("amplify_modal", "amplify_second_order", "dbi")


@frozen(eq=False)
class Condition:
    code: ConditionCode
    message: Message
    when: Flag = True


def condition(code: ConditionCode, when: Flag = True, **arguments: object) -> Condition:
    return Condition(code, Message(f"condition.{code}", **arguments), when)


def headline_notes(conditions: Sequence[Condition]) -> list[Note]:
    """What is still to be done, a line each; then one line for what the files do not show."""
    notes = [Note(one.message, one.when) for one in conditions if one.code in TO_DO]
    if unshown := [one for one in conditions if one.code not in TO_DO and one.when]:
        items = [Message(f"unshown.{code}") for code in dict.fromkeys(one.code for one in unshown)]
        text = Message("term.unshown", items=joined(items, "term.parted"))
        notes.append(Note(text, either(*(one.when for one in unshown))))
    return notes
