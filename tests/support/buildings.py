"""Computed buildings as ETABS tables, changed table by table, and run from CSV files."""

import csv

import postproc
from tests.support.projects import project

SITE = {"soil": "ZD", "dd2": {"sds": 1.008, "sd1": 0.514}, "dd3": {"sds": 0.542, "sd1": 0.238}}
WALLED = project(site=SITE, building={"system": "A15", "periods": None})


def edited(export, title, change):
    """`change` takes a row by its headers, and gives the new cells, a list of such rows, or None to drop it."""
    headers, units, rows = export[title]
    changed = []
    for row in rows:
        cells = dict(zip(headers, [*row, *[""] * len(headers)], strict=False))
        new = change(cells)
        changed += [
            [(cells | one)[header] for header in headers]
            for one in ([] if new is None else new if isinstance(new, list) else [new])
        ]
    return export | {title: (headers, units, changed)}


def every(export, change):
    """The same change in each table of results."""
    for title in [title for title, (headers, _, _) in export.items() if "Output Case" in headers]:
        export = edited(export, title, change)
    return export


def scaled(row, factor):
    return {key: value * factor for key, value in row.items() if isinstance(value, float) and key != "Ratio"}


def without(export, *titles):
    return {title: table for title, table in export.items() if title not in titles}


def written(folder, export):
    for old in folder.glob("*.csv"):
        old.unlink()
    for title, (headers, units, rows) in export.items():
        with (folder / f"{title}.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows([[f"TABLE:  {title}"], headers, units, *rows])
    return folder


def outcome(folder, export, data=WALLED):
    return postproc.check(written(folder, export), data).to_dict("en")


def conditions(result):
    return {one["code"] for one in result["conditions"]}
