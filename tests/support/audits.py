"""A four-story concrete frame whose checks are worked by hand, and ways to submit and audit it."""

import postproc
from tests.support.sheets import save, xlsx

# T = 0.8 s lies beyond both corners, so λ = 0.2 / 0.5 = 0.4; the SDS ratio is 0.5. R/I = 8, and θ's limit is 0.09.
PROJECT = {
    "format": 1,
    "code": "TBEC-2018",
    "site": {"dd2": {"sds": 1.0, "sd1": 0.5}, "dd3": {"sds": 0.5, "sd1": 0.2}},
    "building": {
        "material": "concrete",
        "method": "equivalent",
        "importance": 1,
        "infill": "attached",
        "system": "A11",
        "periods": 0.8,
    },
}
# From the top down, in m, mm and kN.
NAMES = ["Story4", "Story3", "Story2", "Story1"]
HEIGHTS = [3, 3, 3, 4]
LARGEST = [2.311, 3.922, 5.133, 6.644]
AVERAGE = [2.105, 3.517, 4.629, 5.941]
SHIFTS = [18.010, 15.699, 11.777, 6.644]
WEIGHTS = [2000, 3000, 3000, 3000]
ABOVE = [2000, 5000, 8000, 11000]
SHEARS = [269.3, 550.4, 747.0, 859.4]
DRIFTS = [round(0.4 * 8 * drift / 1000 / height, 6) for drift, height in zip(LARGEST, HEIGHTS, strict=True)]
THETAS = [round(d / 1000 * w / (v * h), 5) for d, w, v, h in zip(AVERAGE, ABOVE, SHEARS, HEIGHTS, strict=True)]
ETAS = [round(largest / average, 3) for largest, average in zip(LARGEST, AVERAGE, strict=True)]


def table(title, columns):
    """A titled table from its columns by header. A single value stands for a column of it."""
    count = max((len(values) for values in columns.values() if isinstance(values, list)), default=len(NAMES))
    filled = [values if isinstance(values, list) else [values] * count for values in columns.values()]
    return [[title], list(columns), *map(list, zip(*filled, strict=True)), []]


def drift_table(title="Story drift, X direction", **changes):
    columns = {
        "story": NAMES,
        "height": HEIGHTS,
        "drift": LARGEST,
        "value": DRIFTS,
        "limit": 0.008,
        "verdict": "OK",
    } | changes
    return table(
        title, dict(zip(["Story", "h (m)", "Δmax (mm)", "λδ/h", "Limit", "Check"], columns.values(), strict=True))
    )


def times(values, factor, digits=6):
    return [round(value * factor, digits) for value in values]


def project(**building):
    return PROJECT | {"building": PROJECT["building"] | building}


def results(folder, kind="static", worse=1.0):
    """A story table with the X results; `worse` gives a second case."""
    rows = [
        [
            "story",
            "level",
            "height [m]",
            "weight [kN]",
            "direction",
            "case",
            "kind",
            "drift_max [mm]",
            "drift_avg [mm]",
            "shear [kN]",
        ]
    ]
    for case, factor in (("EXP", 1), ("EXN", worse)):
        for level, row in enumerate(zip(NAMES, HEIGHTS, WEIGHTS, LARGEST, AVERAGE, SHEARS, strict=True)):
            name, height, weight, largest, average, shear = row
            rows.append([name, 4 - level, height, weight, "X", case, kind, largest * factor, average, shear])
    return save(folder, xlsx(rows), "results.xlsx")


def audit(folder, rows, settings=PROJECT, inputs=(), edit=None):
    return postproc.audit(save(folder, xlsx(rows, edit=edit), "submission.xlsx"), inputs, settings).to_dict("en")


def found(data, severity="error"):
    return sorted((one["check"], one["cause"]) for one in data["findings"] if one["severity"] == severity)


def only_error(data):
    (finding,) = (one for one in data["findings"] if one["severity"] == "error")
    return finding
