"""4B.2.4: spectrum drifts, shears and accelerations, formed mode by mode and only then combined."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from postproc.codes.common import cqc
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.tracing import fixed
from postproc.core.units import G
from postproc.model import ColumnDrift, Direction, Floats, Kind, ModalCase, Profile, Response, StoryModel, holds_any
from postproc.study.advice import wanting
from postproc.study.cases.shears import case_shear, least_shear
from postproc.study.geometry import Geometry

_RATIO_TOLERANCE = 0.02
_UNMOVED = 1e-5  # of the base shear, at a block's top


class Rebuilder:
    """The response of one direction to the project's own spectrum. Raises `Lacking` if the shapes cannot give it."""

    def __init__(
        self,
        model: StoryModel,
        modal: ModalCase,
        geometry: Geometry,
        direction: Direction,
        s_ar: Callable[[float], float],
    ) -> None:
        if modal.shapes is None:
            raise Lacking(wanting(model, "mode_shapes"))
        self.shapes, self.geometry, self.direction = modal.shapes, geometry, direction
        modes = {mode.number: mode for mode in modal.modes}
        if set(modes) != set(self.shapes.numbers) or not np.all(self.shapes.generalised_mass > 0):
            raise Lacking(Message("lack.shapes_other_modes"))
        gamma = self.shapes.translation[direction] @ self.shapes.mass[direction] / self.shapes.generalised_mass
        for number, ratio in zip(self.shapes.numbers, self.shapes.mass_ratios(direction).tolist(), strict=True):
            stated = modes[number].mass_ratio.get(direction)
            if stated is None:
                raise Lacking(wanting(model, "mass_ratios"))
            if not abs(stated - ratio) <= _RATIO_TOLERANCE:
                raise Lacking(Message("lack.shapes_disagree", mode=number, rebuilt=ratio, stated=float(stated)))
        self.periods = np.array([float(modes[number].period) for number in self.shapes.numbers])
        # Times φ, this is each mode's acceleration in m/s².
        self.amplitude = gamma * np.array([float(s_ar(period)) for period in self.periods.tolist()]) * G
        if model.block and modal is model.modal.upper and self.shears[-1] < _UNMOVED * self.shears[0]:
            raise Lacking(Message("lack.block_modes", direction=direction))
        if not self.shears[0] > 0:
            raise Lacking(Message("lack.shapes_other_modes"))

    @cached_property
    def shears(self) -> Floats:
        """The base reaction, then the shear of each story."""
        forces = self.amplitude[:, None] * self.shapes.translation[self.direction] * self.shapes.mass[self.direction]
        levels = np.arange(len(self.geometry.stories) + 1)
        return cqc(forces @ (self.shapes.mass_level[:, None] >= levels).astype(float), self.periods)

    @cached_property
    def _line_drifts(self) -> Floats:
        shift = self.amplitude * (self.periods / math.tau) ** 2
        return cqc(shift[:, None] * self.shapes.line_drift[self.direction], self.periods)

    def _scale(self, response: Response) -> float | None:
        """Exported over rebuilt base shear."""
        if response.base_shear:
            return float(response.base_shear) / float(self.shears[0])
        shear = response.shear[self.geometry.first]
        return (
            float(shear) / float(self.shears[self.geometry.first + 1])
            if shear and self.shears[self.geometry.first + 1]
            else None
        )

    def accelerations(self, response: Response) -> Profile:
        """Eq 6.3 without R/I: the SRSS over the modes, largest on each floor."""
        modal = self.amplitude[:, None] * self.shapes.translation[self.direction]
        combined = np.sqrt((modal**2).sum(axis=0)) * (self._scale(response) or 1)
        floors = (combined[self.shapes.floor_level == story.level] for story in self.geometry.stories)
        return tuple(fixed(float(floor.max())) if len(floor) and np.isfinite(floor).all() else None for floor in floors)

    def torsion(self, static: Sequence[Response]) -> Floats | None:
        """Half the range of each line's drift over the static cases, for a unit Vs."""
        drifts = [one.line_drifts for one in static if one.line_drifts is not None]
        applied = least_shear(static, self.geometry)
        if len(drifts) < 2 or applied is None:
            return None
        # A case that pushes the other way is the same case.
        forwards = np.array([drift if np.nansum(drift) >= 0 else -drift for drift in drifts])
        ranges: Floats = np.ptp(forwards, axis=0)
        return ranges / 2 / float(applied)

    def rebuilt(self, response: Response, torsion: Floats | None) -> Response:
        """The case with true drifts wherever it has only differences of peaks, or none."""
        scale = self._scale(response)
        if scale and not holds_any(response.shear):
            response = self._with_shears(response, scale)
        drifts = self._line_drifts * (scale or 1)
        if torsion is not None:
            shear = case_shear(response, self.geometry) or self.shears[self.geometry.first + 1]
            drifts = drifts + torsion * float(shear)
        shapes, columns, mended = self.shapes, dict(response.columns), set()
        peaks, means = list(response.drift_max), list(response.drift_avg)
        joints = list(response.joints or [None] * len(peaks))
        for index, story in enumerate(self.geometry.stories):
            lines = np.flatnonzero(shapes.line_level == story.level)
            lacking = story.level in response.differenced or not holds_any(response.drift_avg)
            if not lacking or not len(lines) or not np.isfinite(drifts[lines]).all():
                continue
            mended.add(story.level)
            if len(joining := lines[shapes.line_joins[lines]]):
                line = joining[drifts[joining].argmax()]
                means[index] = fixed(float(drifts[line] + drifts[joining].min()) / 2)
                if drifts[line] > (peaks[index] or 0):
                    peaks[index], joints[index] = fixed(float(drifts[line])), shapes.line_names[line]
            if len(single := lines[~np.isnan(shapes.line_height[lines])]):
                line = single[(drifts[single] / shapes.line_height[single]).argmax()]
                column = ColumnDrift(shapes.line_names[line], fixed(drifts[line]), fixed(shapes.line_height[line]))
                columns[story.level] = max(column, columns.get(story.level, column), key=lambda one: one.ratio)
            elif story.level in columns and columns[story.level].ratio < (peaks[index] or 0) / story.height:
                del columns[story.level]  # it was a lower bound
        return replace(
            response,
            drift_max=tuple(peaks),
            drift_avg=tuple(means),
            joints=tuple(joints),
            columns=columns,
            differenced=response.differenced - mended,
            gaps={level: origin for level, origin in response.gaps.items() if level not in mended},
            unchecked={level: names for level, names in response.unchecked.items() if level not in mended},
        )

    def _with_shears(self, response: Response, scale: float) -> Response:
        """In a story that blocks share, the rebuilt shear is that of all, and this block's part is an estimate."""
        shears = [fixed(shear * scale) for shear in self.shears[1:].tolist()]
        shared = {story.level: shears[story.level - 1] for story in self.geometry.upper if story.mass_carried}
        for level, shear in reversed(shared.items()):
            by_weight = (
                shear * self.geometry.weights_above[level] / self.geometry.weight_on(self.geometry.stories[level - 1])
            )
            shears[level - 1] = fixed(max(by_weight, shears[level]))
        return replace(response, shear=tuple(shears), shared_shear=shared)


def needs_rebuilding(response: Response) -> bool:
    return (
        response.kind is Kind.SPECTRUM
        and not response.declared
        and (bool(response.differenced) or not holds_any(response.drift_avg))
    )
