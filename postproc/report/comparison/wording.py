"""The words for what a saved result holds as keys."""

from typing import Any

from postproc.core.messages import Message, Numeral, has_message, listed
from postproc.report import quantities


def worded(key: str, otherwise: Any) -> Any:
    """A result of a later version may hold keys that this one has no words for."""
    return Message(key) if has_message(key) else otherwise


def parameter_label(key: str) -> Any:
    base, direction = (key[:-2], key[-1].upper()) if key.endswith(("_x", "_y")) else (key, None)
    if has_message(f"quantity.{base}"):
        label = quantities.label(base)
    elif base.startswith("cases_"):
        label = Message("term.listed", first=Message("group.cases"), second=worded(f"field.{base}", base))
    else:
        label = worded(f"field.building_{base}", worded(f"field.options_{base}", base))
    label = Message("term.listed", first=label, second=symbol) if (symbol := quantities.symbol(base)) else label
    return Message("term.listed", first=label, second=direction) if direction else label


def parameter_value(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return Message("term.yes" if value else "term.no")
    if isinstance(value, int | float):
        return Numeral(f"{value:.6g}" if abs(value) > 100 else f"{value:.4g}")
    if isinstance(value, str) and key.startswith("period_source"):
        return worded(f"period_kind.{value}", value)
    if isinstance(value, str) and key in ("confirmed", "conditions"):
        return listed(worded(f"unshown.{code}", code) for code in value.split(", ") if code)
    return worded(f"{'edition' if key == 'code' else key}.{value}", str(value)) if value else None
