"""Compares the earthquake parameters inside the analysis model with the project's, and X with Y."""

import math
from collections.abc import Iterator
from typing import Any

from postproc.core.messages import Message, Numeral, listed
from postproc.model import DIRECTIONS, SeismicDefinition
from postproc.study.study import Study

_SYMBOLS = {"soil": "SiteClass", "ss": "SS", "s1": "S1", "r": "R", "d": "D", "importance": "I"}
_SITE_WIDE = ("soil", "ss", "s1", "importance")


def _stated(definition: SeismicDefinition) -> dict[str, Any]:
    values: dict[str, Any] = {name.lower(): value for name, value in definition.values.items()}
    values |= {"soil": definition.soil, "importance": values.get("i")}
    return {key: values[key] for key in _SYMBOLS if values.get(key) is not None}


def _same(first: Any, second: Any) -> bool:
    return first == second if isinstance(first, str) else math.isclose(first, second, rel_tol=0.005)


def _text(value: Any) -> str:
    return value if isinstance(value, str) else Numeral(f"{value:g}")


def definition_warnings(study: Study) -> Iterator[Message]:
    edition, definitions = study.edition, study.model.definitions
    shared = [*edition.site_parameters(), *edition.building_parameters()] if definitions else []
    for definition in definitions:
        directions = [definition.direction] if definition.direction else DIRECTIONS
        ours = [{one.key: one.value for one in (*shared, *edition.system_parameters(way))} for way in directions]
        differences = [
            Message(
                "term.equals",
                name=_SYMBOLS[key],
                value=Message("term.with_unit", text=_text(value), unit=_text(ours[0][key])),
            )
            for key, value in _stated(definition).items()
            if key in ours[0] and not any(key in one and _same(value, one[key]) for one in ours)
        ]
        if differences:
            yield Message("warning.definition_differs", name=definition.name, values=listed(differences))
    for key in _SITE_WIDE:
        stating = [(one, _stated(one)[key]) for one in definitions if key in _stated(one) and not one.is_spectrum]
        for other, value in stating[1:]:
            if not _same(value, stating[0][1]):
                names = {"first": stating[0][0].name, "second": other.name}
                yield Message("warning.definitions_disagree", symbol=_SYMBOLS[key], **names)
                break
