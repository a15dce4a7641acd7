"""The tables that have a row for each diaphragm. A floor may have several."""

from functools import cached_property

import numpy as np

from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, Direction, Floats, Ints, Profile, holds_any
from postproc.normalisers.etabs.ratios import exact_averages
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.fields import Field, gather
from postproc.normalisers.results import ACCELERATED, ACCELERATION_RESOLUTION, Drifts, Results
from postproc.normalisers.runs import Runs
from postproc.normalisers.source import Flags, Rows, Source

_TABLES = ("diaphragm_drifts", "centre_displacements", "diaphragm_masses", "diaphragm_accelerations")


def _name_in(item: str) -> str:
    """D1 of ``Diaph D1 X``."""
    return item.removeprefix("Diaph ").rpartition(" ")[0]


class Diaphragms:
    """A diaphragm is known by its index into `levels` and `names`."""

    def __init__(self, source: Source, stack: Stack, runs: Runs) -> None:
        self._source, self._stack, self.runs = source, stack, runs
        keys = {kind: self._keys(source[kind]) for kind in _TABLES}
        found = sorted({key for listed in keys.values() for key in listed if key[0] > 0})
        # A table without the diaphragm's name speaks of the floor's only one.
        named = [key for key in found if key[1] or not any(level == key[0] and name for level, name in found)]
        index = {(level, ""): n for n, (level, _) in enumerate(named)} | {key: n for n, key in enumerate(named)}
        self.levels, self.names = [level for level, _ in named], [name for _, name in named]
        self._places = {kind: np.array([index.get(key, -1) for key in keys[kind]], np.intp) for kind in _TABLES}

    def _keys(self, rows: Rows) -> list[tuple[int, str]]:
        names = map(_name_in, rows.texts("direction")) if "direction" in rows else rows.texts("diaphragm")
        return list(zip(self._stack.levels(rows).tolist(), names, strict=True))

    @cached_property
    def by_level(self) -> list[list[int]]:
        floors: list[list[int]] = [[] for _ in self._stack.stories]
        for index, level in enumerate(self.levels):
            floors[level - 1].append(index)
        return floors

    @cached_property
    def masses(self) -> Floats:
        rows = self._source["diaphragm_masses"]
        values = np.fmax(rows.numbers("ux", Dimension.MASS), rows.numbers("uy", Dimension.MASS))
        masses: Floats = gather(rows, "ux", values, self._places["diaphragm_masses"], len(self.names)).values[0]
        return masses

    @cached_property
    def centres(self) -> Floats:
        """Diaphragms × (x, y), or NaN."""
        centres = np.full((len(self.names), 2), np.nan)
        for kind in ("centre_displacements", "diaphragm_masses"):
            rows, places = self._source[kind], self._places[kind]
            stated = np.column_stack([rows.optional(axis, Dimension.LENGTH) for axis in "xy"])
            kept = (places >= 0) & ~np.isnan(stated).any(axis=1)
            centres[places[kept]] = stated[kept]
        return centres

    @cached_property
    def _drifts(self) -> dict[Direction, tuple[Field, Field]]:
        rows, places = self._source["diaphragm_drifts"], self._places["diaphragm_drifts"]
        heights = np.array([self._stack.stories[level - 1].height for level in self.levels])
        largest = np.abs(rows.numbers("max"))
        average = exact_averages(rows, largest, np.abs(rows.numbers("avg")))

        def field(column: str, ratios: Floats, chosen: Ints) -> Field:
            found = self.runs.spread(rows, column, ratios, chosen, len(self.names))
            return Field(found.values * heights, found.index, rows)

        chosen = {way: np.where(along(rows, way), places, -1) for way in DIRECTIONS}
        return {way: (field("max", largest, one), field("avg", average, one)) for way, one in chosen.items()}

    def drifts(self, direction: Direction, floors: list[list[int]]) -> dict[int, Drifts]:
        """Each run's drifts over these diaphragms of each floor: the largest, and the one that twists most."""
        if not self._source["diaphragm_drifts"]:
            return {}
        largest, average = self._drifts[direction]
        listed = set(self._places["diaphragm_drifts"].tolist())  # a story may have no diaphragm at all
        labels, found = largest.rows.texts("label"), {}
        for lane in largest.lanes:
            drifts = found[lane] = Drifts()
            for level, floor in enumerate(floors, 1):
                pairs = {one: (largest.magnitude(lane, one), average.magnitude(lane, one)) for one in floor}
                if lacking := [one for one, pair in pairs.items() if None in pair and one in listed]:
                    drifts.gaps[level] = largest.origin(lane, lacking[0])
                worst = max(floor, key=lambda one: pairs[one][0] or 0.0, default=None)
                means = [mean for _, mean in pairs.values() if mean is not None]
                row = -1 if worst is None else int(largest.index[lane, worst])
                drifts.largest += (None if worst is None else pairs[worst][0],)
                drifts.average += (max(means, default=None),)
                drifts.joints += (labels[row] or None if row >= 0 else None,)
                twists = [(peak, mean) for peak, mean in pairs.values() if peak is not None and mean]
                if len(floor) > 1 and twists:
                    drifts.twists[level] = max(twists, key=lambda pair: float(pair[0]) / float(pair[1]))
        return found

    def displacements(self, direction: Direction, floors: list[list[int]]) -> dict[int, Profile]:
        """Of the mass centres."""
        rows, column = self._source["centre_displacements"], f"u{direction.lower()}"
        values = rows.numbers(column, Dimension.LENGTH)
        field = self.runs.spread(rows, column, values, self._places["centre_displacements"], len(self.names))
        return _peaks(field, floors)

    def accelerations(self, direction: Direction, floors: list[list[int]]) -> dict[int, Profile]:
        rows, column = self._source["diaphragm_accelerations"], f"u{direction.lower()}"
        # The table has Max and Min side by side, and leaves Min empty for a spectrum case.
        upper, lower = (np.abs(rows.numbers(name, Dimension.ACCELERATION)) for name in (column, f"{column}_min"))
        values, places = np.where(lower > upper, lower, upper), self._places["diaphragm_accelerations"]
        field = self.runs.spread(rows, column, values, places, len(self.names), ACCELERATED, ACCELERATION_RESOLUTION)
        return _peaks(field, floors)

    def offer_floor_results(self, results: Results) -> None:
        """The last resort for a floor's displacement and acceleration."""
        for direction in DIRECTIONS:
            for lane, profile in self.displacements(direction, self.by_level).items():
                draft = results[lane, direction]
                if not holds_any(draft.displacement):
                    draft.displacement, draft.centre_displacement = profile, True
                draft.displacement_avg = draft.displacement_avg if holds_any(draft.displacement_avg) else profile
            for lane, profile in self.accelerations(direction, self.by_level).items():
                draft = results[lane, direction]
                if not holds_any(draft.acceleration):
                    draft.acceleration, draft.ground_unseen = profile, True


def along(rows: Rows, direction: Direction) -> Flags:
    """The rows of one direction, whether that is written ``X``, ``Diaph D1 X`` or ``Max Drift X``."""
    return rows.where("direction", lambda text: text.upper().rpartition(" ")[2] in (direction, f"DRIFT{direction}"))


def _peaks(field: Field, floors: list[list[int]]) -> dict[int, Profile]:
    def peak(lane: int, floor: list[int]) -> float | None:
        values = [field.magnitude(lane, one) for one in floor if field.present[:, one].any()]
        return None if None in values else max((one for one in values if one is not None), default=None)

    return {lane: tuple(peak(lane, floor) for floor in floors) for lane in field.lanes}
