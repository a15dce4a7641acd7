"""What is written into a project file or shown in the page's form."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.project.fields import ELEMENTS, Field


@frozen
class Filling:
    """Values by entry key, and remarks on where they came from by field or group key."""

    entries: Mapping[str, Any] = field(default_factory=dict)
    notes: Mapping[str, Message] = field(default_factory=dict)

    def over(self, weaker: "Filling") -> "Filling":
        """Adds the sections, such as ``site``, on which this filling says nothing. Two sources never share one."""
        taken = {key.partition(".")[0] for key in (*self.entries, *self.notes)}

        def spare(items: Mapping[str, Any]) -> dict[str, Any]:
            return {key: item for key, item in items.items() if key.partition(".")[0] not in taken}

        return Filling({**self.entries, **spare(weaker.entries)}, {**self.notes, **spare(weaker.notes)})

    def values(self, of: Field) -> list[Any]:
        """A field's one value, or its values for X and Y. None is a blank."""
        return [self.entries.get(key) for key in of.entry_keys]

    def elements(self) -> list[dict[str, Any]]:
        rows: dict[str, dict[str, Any]] = {}
        for key, value in self.entries.items():
            if key.startswith(f"{ELEMENTS}."):
                number, _, name = key.removeprefix(f"{ELEMENTS}.").partition(".")
                rows.setdefault(number, {})[name] = value
        return list(rows.values())
