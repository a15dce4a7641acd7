"""Chapter 2: site coefficients and the horizontal elastic spectrum."""

from collections.abc import Sequence
from functools import cached_property

from postproc.core.frozen import frozen
from postproc.core.tracing import at_most, where

T_L = 6.0  # s

_SS = (0.25, 0.50, 0.75, 1.00, 1.25, 1.50)
_FS = {
    "ZA": (0.8, 0.8, 0.8, 0.8, 0.8, 0.8),
    "ZB": (0.9, 0.9, 0.9, 0.9, 0.9, 0.9),
    "ZC": (1.3, 1.3, 1.2, 1.2, 1.2, 1.2),
    "ZD": (1.6, 1.4, 1.2, 1.1, 1.0, 1.0),
    "ZE": (2.4, 1.7, 1.3, 1.1, 0.9, 0.8),
}
_S1 = (0.10, 0.20, 0.30, 0.40, 0.50, 0.60)
_F1 = {
    "ZA": (0.8, 0.8, 0.8, 0.8, 0.8, 0.8),
    "ZB": (0.8, 0.8, 0.8, 0.8, 0.8, 0.8),
    "ZC": (1.5, 1.5, 1.5, 1.5, 1.5, 1.4),
    "ZD": (2.4, 2.2, 2.0, 1.9, 1.8, 1.7),
    "ZE": (4.2, 3.3, 2.8, 2.4, 2.2, 2.0),
}
TABULATED_SOILS = tuple(_FS)


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    value = ys[-1]
    for x0, x1, y0, y1 in reversed(list(zip(xs, xs[1:], ys, ys[1:], strict=False))):
        slope = round((y0 - y1) / (x1 - x0), 9)
        value = where(at_most(x, x1), y0 - slope * (x - x0) if slope else y0, value)
    return where(at_most(x, xs[0]), ys[0], value)


def f_s(soil: str, ss: float) -> float:
    """Table 2.1: FS, the site coefficient at short periods."""
    return _interpolate(ss, _SS, _FS[soil])


def f_1(soil: str, s1: float) -> float:
    """Table 2.2: F1, the site coefficient at 1 s."""
    return _interpolate(s1, _S1, _F1[soil])


@frozen
class Spectrum:
    """One ground-motion level. The mapped values and site coefficients are kept where SDS came from them."""

    sds: float
    sd1: float
    ss: float | None = None
    s1: float | None = None
    fs: float | None = None
    f1: float | None = None

    @classmethod
    def from_map(cls, soil: str, ss: float, s1: float) -> "Spectrum":
        """Eq 2.1: SDS and SD1, from the mapped SS and S1."""
        fs, f1 = f_s(soil, ss), f_1(soil, s1)
        return cls(ss * fs, s1 * f1, ss, s1, fs, f1)

    @cached_property
    def t_b(self) -> float:
        """Eq 2.3: TB, the corner at which the plateau ends, in s."""
        return self.sd1 / self.sds

    @cached_property
    def t_a(self) -> float:
        """Eq 2.3: TA, the corner at which the plateau begins, in s."""
        return 0.2 * self.t_b

    def s_ae(self, period: float) -> float:
        """Eq 2.2: Sae, the elastic spectral acceleration, in g."""
        rising = (0.4 + 0.6 * period / self.t_a) * self.sds
        if period == 0:
            return rising
        falling = where(at_most(period, T_L), self.sd1 / period, self.sd1 * T_L / period**2)
        return where(at_most(period, self.t_a), rising, where(at_most(period, self.t_b), self.sds, falling))
