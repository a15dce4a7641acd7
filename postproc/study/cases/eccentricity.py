"""4.5.10, 4.7.4: what the static cases show of their accidental eccentricity."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Direction, Floats, Response, StoryModel, holds_any
from postproc.study.cases.shears import case_shear
from postproc.study.geometry import Geometry

CODE_RATIO = 0.05
NO_TWIST = 1.0005  # with an eccentricity of 5 %, some story twists by more than this
_SAME_SHEAR, _SAME_DRIFT = 0.01, 0.003
_TYPED = 0.995  # a ratio that is typed to three figures
_TORQUE_ALLOWANCE = 0.9  # real models that define 0.05 show 0.045 to 0.0475
_SAME_LEVER = 0.02  # of the whole range


@frozen(eq=False)
class Eccentricity:
    model: StoryModel
    geometry: Geometry
    direction: Direction
    cases: Sequence[Response]

    @cached_property
    def distinct(self) -> list[Response]:
        """One case at another sign or size is the same case. A symmetric plan's plus and minus are alike, and two."""
        found: list[Response] = []
        for case in self.cases:
            alike = [other for other in found if self._proportional(case, other)]
            if not alike or (len(alike) == 1 and self._same_load(case, alike[0])):
                found.append(case)
        return found

    def _same_load(self, first: Response, second: Response) -> bool:
        shears = [float(case_shear(one, self.geometry) or one.base_shear or 0) for one in (first, second)]
        sizes = shears if all(shears) else [float(np.nansum(_drifts(one))) for one in (first, second)]
        return first.backward == second.backward and abs(sizes[0] - sizes[1]) <= _SAME_SHEAR * max(sizes)

    @staticmethod
    def _proportional(first: Response, second: Response) -> bool:
        mine, theirs = _drifts(first), _drifts(second)
        known = ~np.isnan(mine + theirs)
        if not mine[known].sum() or not theirs[known].sum():
            return False
        scaled = theirs[known] * mine[known].sum() / theirs[known].sum()
        return bool(np.abs(mine[known] - scaled).max() <= _SAME_DRIFT * mine[known].max())

    @cached_property
    def _defined(self) -> list[float] | None:
        """The signed ratios, if every case's definition gives them. A case must have a step for each."""
        found: list[float] = []
        for name in dict.fromkeys(self.model.case(one).family or one.case for one in self.cases):
            steps = [one for one in self.cases if name in (one.case, self.model.case(one).family)]
            ratios = self.model.case(steps[0]).eccentricities.get(self.direction)
            if not ratios or len(steps) < len(ratios):
                return None
            found += ratios
        return found or None

    @cached_property
    def _defined_ratio(self) -> float | None:
        """The ratio that is defined with both signs."""
        return None if self._defined is None else max(min(max(self._defined), -min(self._defined)), 0.0)

    @cached_property
    def _torques(self) -> list[tuple[Response, Floats]]:
        """Each case with its floors' torques for a unit base shear, from the smallest sum to the largest."""
        found = []
        for one in self.cases:
            shear, torque = case_shear(one, self.geometry), one.torque[self.geometry.first :]
            if not shear or not torque or None in torque:
                return []
            found.append((one, -np.diff([*map(float, torque), 0.0]) / float(shear)))  # type: ignore[arg-type]
        return sorted(found, key=lambda pair: pair[1].sum())

    @cached_property
    def _unit_torques(self) -> Floats | None:
        """B·Fi of each floor, for a unit base shear."""
        outlines = [story.outline for story in self.geometry.upper]
        if len(self._torques) < 2 or None in outlines:
            return None
        case = self._torques[0][0]
        shears = case.shear[self.geometry.first :]
        if None in shears:
            return None
        widths = [np.ptp(outline.across(self.direction)) for outline in outlines if outline]
        forces: Floats = -np.diff([*(float(shear or 0) for shear in shears), 0.0]) / float(shears[0] or np.nan)
        return forces * np.array(widths, np.float64)

    @property
    def _range(self) -> Floats:
        return self._torques[-1][1] - self._torques[0][1]

    @cached_property
    def _sums(self) -> Floats:
        """Each case's torque at the base, rising."""
        return np.array([torques.sum() for _, torques in self._torques])

    @cached_property
    def _is_two_sided(self) -> bool:
        """Whether each case has its mirror image. Four at even steps are a centric one, a pair and one more."""
        sums = self._sums
        slack = 2 * _SAME_LEVER * np.ptp(sums)
        mirrored = np.abs(sums[:, None] + sums - sums[0] - sums[-1]).min(axis=1) <= slack
        even_steps = len(sums) == 4 and np.ptp(np.diff(sums)) < slack
        return bool(mirrored.all() and not even_steps)

    @cached_property
    def _plain_pair(self) -> tuple[Floats, float] | None:
        """Where a larger pair stands round the plain one: the plain pair's range, and the middle of both."""
        sums = self._sums
        if len(sums) < 4 or not np.ptp(sums) or not self._is_two_sided:
            return None
        middle, step = (sums[0] + sums[-1]) / 2, _SAME_LEVER * np.ptp(sums)
        below = np.flatnonzero((sums > sums[0] + step / 10) & (sums < middle - step))
        above = np.flatnonzero((sums < sums[-1] - step / 10) & (sums > middle + step))
        if not len(below) or not len(above):
            return None
        return self._torques[above[0]][1] - self._torques[below[-1]][1], middle

    @cached_property
    def both_signs(self) -> bool:
        """Whether ±5 % is shown: by the definitions, else by the torques, else by three distinct cases."""
        if self.cases and all(one.declared for one in self.cases):
            return True
        if self._defined_ratio is not None:
            return self._defined_ratio >= _TYPED * CODE_RATIO
        if (unit := self._unit_torques) is not None:
            return bool(self._range.sum() >= _TORQUE_ALLOWANCE * 2 * CODE_RATIO * unit.sum())
        return len(self.distinct) >= 3

    @cached_property
    def plain(self) -> list[Response]:
        """Without the cases at a larger eccentricity, so that Dbi does not chase itself."""
        if self._plain_pair:
            spread, middle = self._plain_pair
            reach = spread.sum() / 2 * (1 + _SAME_LEVER / 10)
            return [one for one, torques in self._torques if abs(torques.sum() - middle) <= reach]
        ratios = [self.model.case(one).eccentricities.get(self.direction, (0.0,)) for one in self.cases]
        plain = [one for one, own in zip(self.cases, ratios, strict=True) if max(map(abs, own)) * _TYPED <= CODE_RATIO]
        return plain if len(plain) > 1 else list(self.cases)

    def shows(self, dbi: Mapping[int, float]) -> bool:
        """Whether the eccentricity is multiplied by at least these factors, by level."""
        if self._defined_ratio is not None and self._defined_ratio >= _TYPED * CODE_RATIO * max(dbi.values()):
            return True
        if len(self._torques) < 2 or not self._is_two_sided:
            return False
        needed = np.array([dbi.get(story.level, 1.0) for story in self.geometry.upper])
        if self._plain_pair:
            plain = self._plain_pair[0]
            return bool(np.all((self._range >= _TYPED * needed * plain) | (plain < _SAME_LEVER * plain.max())))
        if (unit := self._unit_torques) is None:
            return False
        # The allowance must not let the plain ±5 % pass for a small Dbi.
        least = max(_TORQUE_ALLOWANCE * float(needed @ unit), float(unit.sum()) / _TYPED)
        return bool(self._range.sum() >= 2 * CODE_RATIO * least)

    @property
    def twists(self) -> bool:
        pairs = (pair for one in self.cases for pair in zip(one.drift_max, one.drift_avg, strict=True))
        return any(peak > NO_TWIST * mean for peak, mean in pairs if peak and mean)

    def added_drifts(self) -> dict[int, float]:
        """By level, the most that the eccentricity can add to Δmax, for a unit base shear."""
        cases = [(one, float(shear)) for one in self.distinct if (shear := case_shear(one, self.geometry))]
        added = {}
        for index in range(len(self.geometry.stories) if cases else 0):
            peaks = [float(peak) / shear for one, shear in cases if (peak := one.drift_max[index]) is not None]
            pairs = [(one.drift_max[index], one.drift_avg[index], shear) for one, shear in cases]
            twists = [(peak - mean) / shear for peak, mean, shear in pairs if peak is not None and mean is not None]
            if len(peaks) >= 3 or twists:
                added[index + 1] = max(peaks) - min(peaks) if len(peaks) >= 3 else float(max(twists))
        return added


def _drifts(response: Response) -> Floats:
    values = (*response.drift_max, *(response.drift_avg if holds_any(response.drift_avg) else response.drift_max))
    return np.array([np.nan if value is None else float(value) for value in values])
