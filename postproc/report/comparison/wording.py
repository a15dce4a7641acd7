"""The words for what a saved result holds as keys."""

from typing import Any

from postproc.core.messages import Message, Numeral, has_message
from postproc.report import quantities


def worded(key: str, otherwise: Any) -> Any:
    """A result of a later version may hold keys that this one has no words for."""
    return Message(key) if has_message(key) else otherwise


def parameter_label(key: str) -> Any:
    base, direction = (key[:-2], key[-1].upper()) if key.endswith(("_x", "_y")) else (key, None)
    if worded(f"quantity.{base}", None) is None:
        return key
    label = quantities.label(base)
    label = Message("term.listed", first=label, second=symbol) if (symbol := quantities.symbol(base)) else label
    return Message("term.listed", first=label, second=direction) if direction else label


def parameter_value(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return Message("term.yes" if value else "term.no")
    if isinstance(value, int | float):
        return Numeral(f"{value:.6g}" if abs(value) > 100 else f"{value:.4g}")
    if isinstance(value, str) and key.startswith("period_source"):
        return worded(f"period_kind.{value}", value)
    return worded(f"{'edition' if key == 'code' else key}.{value}", str(value)) if value else None
