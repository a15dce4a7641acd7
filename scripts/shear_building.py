"""A small linear model of a building with rigid floors, and its results laid out like ETABS tables.

It makes the demo and the tests' buildings, and uses nothing of postproc. Units are m, kN, t and s.
"""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

import numpy as np
import xlsxwriter

G = 9.81
DAMPING = 0.05
CONCRETE = 32e6  # E, in kN/m²
CASE = ["Output Case", "Case Type", "Step Type"]
Tables = dict[str, tuple[list[str], list[str], list[list[object]]]]


@dataclass(frozen=True)
class Wall:
    """A cantilever that bends in its own plane. Its place counts from the plan's centre."""

    name: str
    axis: int
    x: float
    y: float
    length: float
    thickness: float = 0.3

    def stiffness(self, heights: tuple[float, ...]) -> np.ndarray:
        """Against its floors' displacements, with half the gross section."""
        z = np.cumsum(heights)
        low, high = np.minimum.outer(z, z), np.maximum.outer(z, z)
        bending = low**2 * (3 * high - low) / (6 * 0.5 * CONCRETE * self.thickness * self.length**3 / 12)
        return np.linalg.inv(bending + 1.2 * low / (0.5 * CONCRETE / 2.4 * self.thickness * self.length))

    @property
    def lever(self) -> np.ndarray:
        """Its displacement for a floor's unit ux, uy and rz."""
        return np.array([1, 0, -self.y] if self.axis == 0 else [0, 1, self.x])


@dataclass(frozen=True)
class Building:
    names: tuple[str, ...]  # from the lowest story
    heights: tuple[float, ...]
    masses: tuple[float, ...]
    stiffness: tuple[float, ...]  # of each story in X
    y_stiffness: float = 1.15  # as a share of X's
    offset: float = 0.0  # of the centre of rigidity along X; it fades towards the roof
    plan: tuple[float, float] = (26.0, 17.0)
    sds: float = 1.008
    sd1: float = 0.514
    r: float = 7
    d: float = 2.5
    ct: float = 0.07
    load_share: float = 1.0  # of the code's equivalent load
    modes: int = 12
    records: int = 0
    walls: tuple[Wall, ...] = ()
    # The spectrum cases' factor, and the accidental eccentricity that they include.
    spectrum_scale: float = 1.0
    spectrum_eccentricity: float = 0.0

    @property
    def count(self) -> int:
        return len(self.names)

    @cached_property
    def matrices(self) -> tuple[np.ndarray, np.ndarray]:
        """Stiffness and the masses' diagonal; each floor has ux, uy and rz."""
        radius_squared = (self.plan[0] ** 2 + self.plan[1] ** 2) / 12
        stiffness = np.zeros((3 * self.count + 3,) * 2)
        for story, kx in enumerate(self.stiffness):
            ky, e = kx * self.y_stiffness, self.offset * (1 - story / self.count)
            spring = np.array([[kx, 0, 0], [0, ky, ky * e], [0, ky * e, 0.8 * (kx + ky) * radius_squared + ky * e * e]])
            stiffness[3 * story : 3 * story + 6, 3 * story : 3 * story + 6] += np.kron([[1, -1], [-1, 1]], spring)
        for wall in self.walls:
            stiffness[3:, 3:] += np.kron(wall.stiffness(self.heights), np.outer(wall.lever, wall.lever))
        return stiffness[3:, 3:], np.kron(self.masses, [1, 1, radius_squared])

    @cached_property
    def vibration(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Periods, mass-normalised shapes (modes × floors × 3) and participation factors (modes × 2)."""
        stiffness, mass = self.matrices
        squares, vectors = np.linalg.eigh(stiffness / np.sqrt(np.outer(mass, mass)))
        shapes = (vectors.T / np.sqrt(mass))[: self.modes].reshape(-1, self.count, 3)
        return 2 * np.pi / np.sqrt(squares[: self.modes]), shapes, np.einsum("nfa,f->na", shapes[:, :, :2], self.masses)

    def elastic(self, period: float) -> float:
        corner = self.sd1 / self.sds
        return min((0.4 + 3 * period / corner) * self.sds, self.sds, self.sd1 / period, 6 * self.sd1 / period**2)

    def reduced(self, period: float) -> float:
        return self.elastic(period) / min(self.r, self.d + (self.r - self.d) * period * self.sds / self.sd1)

    def edges(self, motion: np.ndarray, axis: int) -> np.ndarray:
        """The motion of each floor's two edges along an axis."""
        lever = np.array([1, -1]) * self.plan[1 - axis] / 2
        return motion[..., axis, None] + motion[..., 2, None] * lever

    def equivalent(self, axis: int, eccentricity: float) -> tuple[np.ndarray, np.ndarray]:
        """Each floor's load and motion under the equivalent load."""
        periods, _, factors = self.vibration
        period = min(periods[np.argmax(factors[:, axis] ** 2)], 1.4 * self.ct * sum(self.heights) ** 0.75)
        base = self.load_share * sum(self.masses) * G * max(self.reduced(period), 0.04 * self.sds)
        moments = np.array(self.masses) * np.cumsum(self.heights)
        loads = np.zeros((self.count, 3))
        loads[:, axis] = base * (1 - 0.0075 * self.count) * moments / moments.sum()
        loads[-1, axis] += base * 0.0075 * self.count
        loads[:, 2] = loads[:, axis] * eccentricity * self.plan[1 - axis]
        return loads, np.linalg.solve(self.matrices[0], loads.ravel()).reshape(-1, 3)

    def static(self, axis: int, eccentricity: float) -> tuple[np.ndarray, np.ndarray]:
        """Edge displacements and story shears."""
        loads, motion = self.equivalent(axis, eccentricity)
        return self.edges(motion, axis), np.cumsum(loads[::-1, axis])[::-1]

    def spectrum(self, axis: int) -> tuple[np.ndarray, ...]:
        """Edge drifts, edge displacements, story shears and edge accelerations, each combined by CQC."""
        periods, shapes, factors = self.vibration
        ratio = periods[:, None] / periods
        rho = (
            8
            * DAMPING**2
            * (1 + ratio)
            * ratio**1.5
            / ((1 - ratio**2) ** 2 + 4 * DAMPING**2 * ratio * (1 + ratio) ** 2)
        )
        motion = shapes * (factors[:, axis] * [G * self.reduced(period) for period in periods])[:, None, None]
        shifts = self.edges(motion, axis) * ((periods / (2 * np.pi)) ** 2)[:, None, None]
        shears = np.cumsum((motion[:, :, axis] * self.masses)[:, ::-1], axis=1)[:, ::-1]
        modal = (np.diff(shifts, axis=1, prepend=0), shifts, shears, self.edges(motion, axis))
        drift, shift, shear, shaking = (np.sqrt(np.einsum("m...,mn,n...->...", one, rho, one)) for one in modal)
        centric, applied = self.static(axis, 0)
        twist = (self.static(axis, self.spectrum_eccentricity)[0] - centric) * shear[0] / applied[0]
        peaks = drift + np.abs(np.diff(twist, axis=0, prepend=0)), shift + np.abs(twist), shear, shaking
        return tuple(self.spectrum_scale * one for one in peaks)

    def history(self, axis: int, seed: int) -> np.ndarray:
        """Absolute accelerations (time × base and floors) under filtered noise that is fitted to the spectrum."""
        time = np.arange(4096) * 0.01
        omega = 2 * np.pi * np.fft.rfftfreq(len(time), 0.01)
        noise = np.random.RandomState(seed).normal(size=len(time)) * (time / 4) ** 2 * np.exp(-time / 2)
        ground = np.fft.rfft(noise) * (omega > 1) * (omega < 150)

        def transfer(periods: np.ndarray) -> np.ndarray:
            natural = 2 * np.pi / periods[:, None]
            return omega**2 / (natural**2 - omega**2 + 2j * DAMPING * natural * omega)

        grid = np.geomspace(4, 0.05, 40)
        for _ in range(4):
            peaks = np.abs(np.fft.irfft(ground * (1 + transfer(grid)))).max(axis=1)
            ground = ground * np.interp(omega, 2 * np.pi / grid, [G * self.elastic(one) for one in grid] / peaks)
        periods, shapes, factors = self.vibration
        relative = (shapes[:, :, axis] * factors[:, axis, None]).T @ transfer(periods)
        return np.fft.irfft(ground * np.vstack([np.ones_like(omega), 1 + relative])).T


def tables(building: Building) -> Tables:
    """Headers, units and rows by title. Static cases are EX, EXP, EXN, and so on; spectrum cases RSX and RSY."""
    names, down = building.names, range(building.count - 1, -1, -1)
    periods, _, factors = building.vibration
    ratios = factors**2 / sum(building.masses)
    drifts, shifts, forces, accelerations = [], [], [], []

    def add(case: list[str], axis: int, drift: np.ndarray, shift: np.ndarray, shear: np.ndarray) -> None:
        for rows, edges in ((drifts, drift), (shifts, shift)):
            peak, mean = 1000 * np.abs(edges).max(axis=1), 1000 * np.abs(edges.mean(axis=1))
            rows += [[names[n], *case, "XY"[axis], peak[n], mean[n], peak[n] / mean[n]] for n in down]
        forces.extend([names[n], *case, "Bottom", *np.roll([shear[n], 0], axis)] for n in down)

    for axis, way in enumerate("XY"):
        for suffix, eccentricity in (("", 0), ("P", 0.05), ("N", -0.05)):
            shift, shear = building.static(axis, eccentricity)
            add([f"E{way}{suffix}", "LinStatic", ""], axis, np.diff(shift, axis=0, prepend=0), shift, -shear)
        drift, shift, shear, acceleration = building.spectrum(axis)
        add(case := [f"RS{way}", "LinRespSpec", "Max"], axis, drift, shift, shear)
        accelerations += [[names[n], *case, *np.roll([1000 * acceleration[n].max(), 0], axis)] for n in down]
        for record in range(1, building.records + 1):
            motion = 1000 * building.history(axis, 100 * axis + record)
            for step, peaks in (("Max", motion.max(axis=0)), ("Min", motion.min(axis=0))):
                case = [f"TH{record:02}{way}", "LinModHist", step]
                accelerations += [
                    [name, *case, *np.roll([peak, 0], axis)]
                    for name, peak in zip(("Base", *names)[::-1], peaks[::-1], strict=True)
                ]
    blank = [""] * 4
    modes = [["Modal", n + 1, periods[n], *ratios[n], *ratios[: n + 1].sum(axis=0)] for n in range(len(periods))]
    return {
        "Story Definitions": (
            ["Tower", "Name", "Height"],
            ["", "", "m"],
            [["T1", names[n], building.heights[n]] for n in down],
        ),
        "Mass Summary by Story": (
            ["Story", "UX", "UY"],
            ["", "kg", "kg"],
            [[names[n], *[1000 * building.masses[n]] * 2] for n in down],
        ),
        "Modal Participating Mass Ratios": (
            ["Case", "Mode", "Period", "UX", "UY", "SumUX", "SumUY"],
            ["", "", "sec"],
            modes,
        ),
        "Story Max Over Avg Drifts": (
            ["Story", *CASE, "Direction", "Max Drift", "Avg Drift", "Ratio"],
            [*blank, "", "mm", "mm"],
            drifts,
        ),
        "Story Max Over Avg Displacements": (
            ["Story", *CASE, "Direction", "Maximum", "Average", "Ratio"],
            [*blank, "", "mm", "mm"],
            shifts,
        ),
        "Story Forces": (["Story", *CASE, "Location", "VX", "VY"], [*blank, "", "kN", "kN"], forces),
        "Story Accelerations": (["Story", *CASE, "UX", "UY"], [*blank, "mm/sec²", "mm/sec²"], accelerations),
    }


def write_export(path: Path, export: Tables) -> Path:
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
        book.set_properties(
            {"comments": "Computed by postproc's example model; not written by ETABS.", "created": datetime(2026, 1, 1)}
        )
        for title, (headers, units, rows) in export.items():
            sheet = book.add_worksheet(title[:31])
            sheet.set_column(0, len(headers), 14)
            for number, row in enumerate([[f"TABLE:  {title}"], headers, units, *rows]):
                sheet.write_row(number, 0, [float(f"{cell:.7g}") if isinstance(cell, float) else cell for cell in row])
    return path


def regular(count: int, period: float, **changes: object) -> Building:
    """A building of like stories, about as stiff as this period needs."""
    base = 450 * (2 * np.pi / period) ** 2 * (2 * count + 1) ** 2 / np.pi**2 * 1.2
    stiffness = tuple(base * (1 - 0.5 * n / count) for n in range(count))
    values = {
        "names": tuple(f"Kat {n + 1}" for n in range(count)),
        "heights": (3.0,) * count,
        "masses": (450.0,) * count,
    }
    return Building(**values | {"stiffness": stiffness} | changes)
