"""Times the audit of a 25-sheet calculation book against openpyxl's loading of it.

usage: python scripts/audit_benchmark.py [--runs N]
Each is a fresh process, timed from its start to its end. The audit also writes its review workbook.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tests.support.audits import DRIFTS, drift_table, times
from tests.support.member_books import calculation_book

TARGET = 1.5


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *command], capture_output=True, check=False)
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        book, review, result = (Path(folder, name) for name in ("book.xlsx", "review.xlsx", "audit.json"))
        checks = [["R = 8; I = 1; κ = 1; λ = 0.4"], [], *drift_table(value=times(DRIFTS, 1 / 8))]
        book.write_bytes(calculation_book(checks))
        loading = ["-c", "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1])", str(book)]
        auditing = ["-m", "postproc", "audit", str(book), "-o", str(review), "--json", str(result)]
        load, audit = map(min, zip(*((seconds(loading), seconds(auditing)) for _ in range(runs)), strict=True))
        findings = json.loads(result.read_text("utf-8"))["findings"]
        errors = [one["cause"] for one in findings if one["severity"] == "error"]
        print(
            f"{book.stat().st_size / 1e6:.1f} MB: openpyxl {load:.2f} s, audit {audit:.2f} s, ratio {audit / load:.2f}"
        )
        print(f"errors found: {errors}")
    return int(audit > TARGET * load or errors != ["amplification_omitted"])


if __name__ == "__main__":
    sys.exit(main())
