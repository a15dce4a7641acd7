"""What the load definitions of either program say about its cases."""

import math
import re
from collections import defaultdict
from dataclasses import field, replace
from itertools import compress
from typing import Literal, TypeAlias

from postproc.core.frozen import frozen
from postproc.core.text import fold, squeeze
from postproc.model import DIRECTIONS, Case, Direction, Kind, SeismicDefinition, across
from postproc.normalisers.source import Rows, Source, is_yes

Load: TypeAlias = Literal["seismic", "wind", "other"]

# A case of several patterns is the first of these that any of them is.
_MIXED_LOADS: tuple[Load | None, ...] = ("wind", "other", None)
_CHILD = re.compile(r".+\(\d+/\d+\)")  # ETABS lists each step of a pattern as "EX(2/3)"
_PARAMETERS = {"ss": "ss", "s1": "s1", "r": "R", "d": "D", "i": "I"}
_AXES: dict[str, Direction] = {"u1": "X", "ux": "X", "u2": "Y", "uy": "Y"}
_SIGNS = {"": 0, "p": 1, "n": -1}
_CODE_ECCENTRICITY = 0.0499  # 5 %, but for rounding
_SEISMIC_LOAD_TABLES = ("diaphragm_loads", "seismic_joint_loads", "user_loads")


@frozen
class _Pattern:
    load: Load | None = None
    direction: Direction | None = None
    eccentric: bool = False
    eccentricities: dict[Direction, tuple[float, ...]] = field(default_factory=dict)


def filled_down(rows: Rows, column: str) -> list[str]:
    """A definition of several rows may carry its name on the first only."""
    names, last = [], ""
    for name in rows.texts(column):
        names.append(last := name or last)
    return names


def case_patterns(source: Source) -> dict[str, dict[str, float]]:
    """The patterns of each static case, with their scale factors."""
    rows = source["static_cases"]
    cases: dict[str, dict[str, float]] = defaultdict(dict)
    for case, pattern, factor in zip(
        filled_down(rows, "case"), rows.texts("pattern"), rows.numbers("factor").tolist(), strict=True
    ):
        if case and factor != 0:
            cases[case][pattern] = factor
    return dict(cases)


def defined_kinds(source: Source) -> dict[str, Kind]:
    kinds = dict.fromkeys(source["static_cases"].distinct("case"), Kind.STATIC)
    kinds |= dict.fromkeys(source["spectrum_cases"].distinct("case"), Kind.SPECTRUM)
    return {name: kind for name, kind in kinds.items() if name}


def spectrum_modal_cases(source: Source) -> dict[str, str]:
    """The modal case that each spectrum case is defined on."""
    spectra, listed = source["spectrum_cases"], source["case_definitions"]
    found = dict(pair for pair in zip(filled_down(spectra, "case"), spectra.texts("modal"), strict=True) if pair[1])
    for name, kind, modal in zip(listed.texts("name"), listed.texts("type"), listed.texts("modal"), strict=True):
        if modal and "spec" in fold(kind):
            found[name] = modal
    return found


def described(cases: dict[str, Case], source: Source) -> dict[str, Case]:
    """The cases with their load, direction and eccentricity, and those that are defined but have no results."""
    families = {case.family for case in cases.values()}
    idle = {name: Case(name, kind) for name, kind in defined_kinds(source).items() if name not in {*cases, *families}}
    patterns, assigned, spectra = _patterns(source), case_patterns(source), _spectra(source["spectrum_cases"])
    modal_cases, result = spectrum_modal_cases(source), {}
    for name, case in (cases | idle).items():
        known = name if name in assigned or name in patterns or not case.family else case.family
        if case.kind is Kind.SPECTRUM:
            parts = [spectra.get(name, _Pattern())]
        elif case.kind in (Kind.STATIC, Kind.UNKNOWN) and not case.combination:
            parts = [patterns.get(pattern, _Pattern()) for pattern in assigned.get(known, [known])]
        else:
            parts = [_Pattern()]
        loads, directions = {part.load for part in parts}, {part.direction for part in parts}
        result[name] = replace(
            case,
            load=next((load for load in _MIXED_LOADS if load in loads), "seismic"),
            direction=directions.pop() if len(directions) == 1 else None,
            eccentric=any(part.eccentric for part in parts),
            eccentricities=parts[0].eccentricities if len(parts) == 1 else {},
            modal_case=modal_cases.get(name),
        )
    return result


def seismic_definitions(source: Source) -> tuple[SeismicDefinition, ...]:
    found: dict[tuple[str, bool], SeismicDefinition] = {}
    patterns = _patterns(source)
    for rows, is_spectrum in ((source["tsc_patterns"], False), (source["tsc_spectra"], True)):
        numbers = {symbol: rows.numbers(column).tolist() for column, symbol in _PARAMETERS.items()}
        texts = zip(rows.texts("name"), rows.texts("soil"), rows.texts("axis"), strict=True)
        for index, (name, soil, axis) in enumerate(texts):
            values = {symbol: column[index] for symbol, column in numbers.items() if not math.isnan(column[index])}
            if values and not _CHILD.fullmatch(name) and fold(axis) != "vertical":
                direction = None if is_spectrum else patterns.get(name, _Pattern()).direction
                definition = SeismicDefinition(name, is_spectrum, direction, soil.upper() or None, values)
                found.setdefault((name, is_spectrum), definition)
    return tuple(found.values())


def _load(design_type: str) -> Load | None:
    text = squeeze(design_type)
    if text.startswith(("quake", "seismic")):
        return "seismic"
    # Engineers often leave a hand-made earthquake load as "Other".
    return "wind" if text.startswith("wind") else None if text in ("", "other") else "other"


def _patterns(source: Source) -> dict[str, _Pattern]:
    rows = source["load_patterns"]
    patterns = {
        name: _Pattern(_load(text)) for name, text in zip(rows.texts("pattern"), rows.texts("type"), strict=True)
    }
    patterns |= dict.fromkeys(source["wind_patterns"].distinct("name"), _Pattern("wind"))
    for kind in _SEISMIC_LOAD_TABLES:
        patterns |= dict.fromkeys(source[kind].distinct("pattern"), _Pattern("seismic"))
    for rows in (source["seismic_patterns"], source["tsc_patterns"]):
        ticks = {box: rows.where(box, is_yes) for box in ("x", "xp", "xn", "y", "yp", "yn")}
        ratios = rows.numbers("eccentricity")
        # Lengths that take the ratio's place at some stories: only the torques can show what those come to.
        overwritten = set(compress(filled_down(rows, "name"), rows.where("overwrite", bool)))
        for index, (name, stated) in enumerate(zip(rows.texts("name"), rows.texts("direction"), strict=True)):
            boxes = [box for box, ticked in ticks.items() if ticked[index]]
            axes = {box[0].upper() for box in boxes} or {stated.upper()}
            direction = next((one for one in DIRECTIONS if axes == {one}), None)
            known = patterns.get(name, _Pattern())
            if known.direction is None and not known.eccentricities:
                is_overwritten = (name.rpartition("(")[0] if _CHILD.fullmatch(name) else name) in overwritten
                offsets = {} if is_overwritten else _offsets(boxes, direction, float(ratios[index]))
                patterns[name] = _Pattern("seismic", direction, eccentricities=offsets)
    return patterns


def _offsets(boxes: list[str], direction: Direction | None, ratio: float) -> dict[Direction, tuple[float, ...]]:
    """ETABS has a box for each sign, and SAP2000 one signed ratio."""
    if math.isnan(ratio):
        return {}
    if not boxes:
        return {direction: (ratio,)} if direction else {}
    offsets = {way: tuple(_SIGNS[box[1:]] * ratio for box in boxes if box[0] == way.lower()) for way in DIRECTIONS}
    return {way: ratios for way, ratios in offsets.items() if ratios}


def _spectra(rows: Rows) -> dict[str, _Pattern]:
    scales: dict[str, dict[Direction | None, float]] = defaultdict(dict)
    eccentric = set()
    angles, factors, ratios = (rows.numbers(column).tolist() for column in ("angle", "factor", "eccentricity"))
    for index, (case, load) in enumerate(zip(filled_down(rows, "case"), rows.texts("load"), strict=True)):
        if abs(ratios[index]) >= _CODE_ECCENTRICITY:
            eccentric.add(case)
        if axis := _AXES.get(fold(load)):
            angle = 0 if math.isnan(angles[index]) else angles[index] % 180
            direction = axis if angle == 0 else across(axis) if angle == 90 else None
            scales[case][direction] = 1.0 if math.isnan(factors[index]) else abs(factors[index])
    spectra = {}
    for case in {*scales, *eccentric}:
        strongest = [axis for axis, scale in scales[case].items() if scale == max(scales[case].values())]
        spectra[case] = _Pattern("seismic", strongest[0] if len(strongest) == 1 else None, case in eccentric)
    return spectra
