"""TBEC-2018 Tables 6.1 and 6.2: the factors of non-structural elements."""

from postproc.core.frozen import frozen
from postproc.core.messages import LANGUAGES, Message, joined
from postproc.core.text import listing, squeeze


@frozen
class ElementType:
    key: str
    be: float
    re: float

    @property
    def message(self) -> Message:
        return Message(f"element_type.{self.key}")

    @property
    def names(self) -> list[str]:
        return [squeeze(name) for name in (self.key, *map(self.message.text, LANGUAGES))]


ELEMENT_TYPES = {
    key: ElementType(key, be, re)
    for key, be, re in (
        # Table 6.1, architectural
        ("masonry_partition", 1.0, 1.5),
        ("other_partition", 1.0, 2.5),
        ("cantilever_braced_below", 2.5, 2.5),
        ("cantilever_braced_above", 1.0, 2.5),
        ("external_wall", 1.0, 2.5),
        ("cladding_panel", 1.0, 1.5),
        ("penthouse", 2.5, 3.5),
        ("suspended_ceiling", 1.0, 2.5),
        ("cabinet", 1.0, 2.5),
        ("access_floor", 1.0, 1.5),
        ("billboard", 2.5, 2.5),
        ("other_rigid", 1.0, 2.5),
        ("other_flexible", 2.5, 2.5),
        # Table 6.2, mechanical and electrical
        ("sheet_metal_hvac", 2.5, 6.0),
        ("water_heater", 1.0, 2.5),
        ("engine", 1.0, 2.5),
        ("lift", 1.0, 2.5),
        ("generator", 1.0, 2.5),
        ("control_panel", 2.5, 6.0),
        ("communications", 1.0, 2.5),
        ("stack_braced_below", 2.5, 3.0),
        ("stack_braced_above", 1.0, 2.5),
        ("lighting", 1.0, 1.5),
        ("other_equipment", 1.0, 1.5),
        ("vibration_isolated", 2.5, 2.5),
        ("internally_isolated", 2.5, 2.0),
        ("hung_isolated", 2.5, 2.5),
        ("brittle_pipe", 2.5, 3.0),
        ("welded_duct", 2.5, 9.0),
        ("jointed_duct", 2.5, 6.0),
        ("brittle_duct", 2.5, 3.0),
        ("conduit", 1.0, 2.5),
        ("suspended_cable_tray", 2.5, 6.0),
    )
}


def find_element_type(text: str) -> ElementType | None:
    """The row with this key, or with this description in any language."""
    return next((kind for kind in ELEMENT_TYPES.values() if squeeze(text) in kind.names), None)


def unknown_type(text: str) -> Message | None:
    """The complaint, with the rows that mention this text. One that merely looks like it may have other factors."""
    if find_element_type(text):
        return None
    mentioning = (kind for kind in ELEMENT_TYPES.values() if any(squeeze(text) in name for name in kind.names))
    alike = joined([Message("term.with_unit", text=kind.key, unit=kind.message) for kind in mentioning], "term.listed")
    return Message("project_error.element_type", value=text, alike=alike or listing(ELEMENT_TYPES, len(ELEMENT_TYPES)))
