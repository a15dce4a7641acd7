"""Tables 3.1 and 4.3: what follows from a building's use."""

from typing import NamedTuple


class Use(NamedTuple):
    importance: float  # I
    live_share: float  # n, the live load's share in the mass


USES = {
    "dwelling": Use(1.0, 0.3),
    "shop": Use(1.0, 0.6),
    "store": Use(1.0, 0.8),
    "assembly": Use(1.2, 0.6),
    "hospital": Use(1.5, 0.3),
    "school": Use(1.5, 0.6),
    "dangerous_store": Use(1.5, 0.8),
}
