"""Measures the audit's rates of detection and of false alarms on generated submissions.

usage: python scripts/audit_rates.py [--first SEED] [--count N] [--verbose]
Each seed gives three submissions: a right one, one with a mistake and one with two; and five workbooks of other
engineering tables, four of them beside a right drift table.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import postproc
from tests.support.audits import PROJECT, drift_table, results
from tests.support.member_books import member_sheets
from tests.support.sheets import save, xlsx
from tests.support.submissions import generate


def trial(seed: int, mistakes: int, tally: Counter[str], verbose: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        made = generate(seed, Path(folder), mistakes)
        try:
            data = postproc.audit(made.submission, made.inputs, made.project).to_dict("en")
        except postproc.InputError:
            data = {"findings": [], "not_understood": [{"message": "nothing"}], "conclusion": "refused"}
    errors = {(one["check"], one["cause"]) for one in data["findings"] if one["severity"] == "error"}
    kind = "faulty" if made.planted else "right"
    tally[f"{kind} submissions"] += 1
    tally[f"{kind} submissions with an error that was not planted"] += bool(errors - made.planted)
    tally[f"{kind} submissions not wholly understood"] += bool(data["not_understood"])
    tally[f"{kind} submissions reported as clean"] += data["conclusion"] == "clean"
    for check, cause in made.planted:
        for group in ("all", cause):
            tally[f"mistakes planted: {group}"] += 1
            tally[f"mistakes named: {group}"] += (check, cause) in errors
        tally["mistakes with an error in their check: all"] += any(check == other for other, _ in errors)
    if verbose and (errors != made.planted or data["not_understood"]):
        style, unread = made.style, [one["message"] for one in data["not_understood"]][:1]
        print(seed, mistakes, style.wording, style.arrangement, style.directions, style.units, end=" ")
        print("missed", made.planted - errors, "extra", errors - made.planted, unread)


def other_tables(seed: int, tally: Counter[str], verbose: bool) -> None:
    first, *others = member_sheets(seed)
    beside = [[first, *others], [[*drift_table(), [], [], *first], *others]]
    sheets = beside[seed % 5] if seed % 5 < 2 else [first, *others, drift_table()]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inputs, project = [results(folder)] if seed % 2 else [], PROJECT if seed % 3 else None
        try:
            data = postproc.audit(save(folder, xlsx(*sheets)), inputs, project).to_dict("en")
        except postproc.InputError:
            data = {"conclusion": "refused", "verdict": "incomplete"}
    is_accused = data["conclusion"] == "errors" or data["verdict"] == "fail"
    tally["workbooks of other tables"] += 1
    tally["workbooks of other tables with an error or a failing building"] += is_accused
    tally[f"workbooks of other tables, {'beside a check' if seed % 5 else 'alone'}: {data['conclusion']}"] += 1
    if verbose and is_accused:
        print(seed, "other tables", [(one["cause"], one["cell"]) for one in data["findings"][:3]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=50_000)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--verbose", action="store_true", help="list each submission that was misjudged")
    options, tally = parser.parse_args(), Counter[str]()
    for seed in range(options.first, options.first + options.count):
        for mistakes in range(3):
            trial(seed, mistakes, tally, options.verbose)
        for number in range(5 * seed, 5 * seed + 5):
            other_tables(number, tally, options.verbose)
    for name, count in sorted(tally.items()):
        print(f"{count:5}  {name}")


if __name__ == "__main__":
    main()
