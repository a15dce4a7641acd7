"""Modal cases: their periods, mass ratios and shapes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import field, replace

import numpy as np
from numpy.typing import NDArray

from postproc.core.frozen import frozen
from postproc.model.quantities import Direction, Floats, Ints


@frozen
class Mode:
    number: int
    period: float
    mass_ratio: Mapping[Direction, float] = field(default_factory=dict)


@frozen(eq=False)
class ModeShapes:
    """Modes at joint level, from which spectrum results are rebuilt."""

    numbers: tuple[int, ...]
    generalised_mass: Floats  # Σ m·φ² over all freedoms, per mode
    translation: Mapping[Direction, Floats]  # φ, as modes × joints
    mass: Mapping[Direction, Floats]  # per joint
    mass_level: Ints  # the floor that each joint's mass goes to; 0 is the base. Another block's goes to what carries it
    floor_level: Ints  # the floor that each joint is on, or -1
    free: NDArray[np.bool_]  # joints that are not supports
    line_drift: Mapping[Direction, Floats]  # as modes × column lines
    line_level: Ints
    line_names: tuple[str, ...]
    # Whether a line joins its story's two floors; and its own height, or NaN where it is no single column.
    line_joins: NDArray[np.bool_]
    line_height: Floats

    def mass_ratios(self, direction: Direction) -> Floats:
        mass = self.mass[direction]
        effective: Floats = (self.translation[direction] @ mass) ** 2 / self.generalised_mass
        return effective / max(float(mass[self.free].sum()), np.finfo(float).tiny)


@frozen
class ModalCase:
    name: str = ""
    modes: tuple[Mode, ...] = ()
    shapes: ModeShapes | None = None


@frozen
class ModalCases:
    """With basements, offices run up to three: on the upper part's masses, on all masses, and on the basements'."""

    upper: ModalCase = ModalCase()
    whole: ModalCase | None = None
    lower: ModalCase | None = None

    def __iter__(self) -> Iterator[ModalCase]:
        return (one for one in (self.upper, self.whole, self.lower) if one)

    def named(self, name: str | None) -> ModalCase | None:
        return next((one for one in self if name and one.name == name), None)

    def with_shapes(self, shapes_of: Callable[[ModalCase], ModeShapes | None]) -> "ModalCases":
        whole, lower = (one and replace(one, shapes=shapes_of(one)) for one in (self.whole, self.lower))
        return ModalCases(replace(self.upper, shapes=shapes_of(self.upper)), whole, lower)
