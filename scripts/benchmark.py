"""Times whole processes side by side, and prints the tables of docs/speed.md. For Linux and macOS."""

import argparse
import compileall
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from benchmark_inputs import write_csv, write_etabs, write_sap2000

POSTPROC = str(Path(sys.executable).with_name("postproc"))
ROOT = Path(__file__).resolve().parent.parent
SMALL = ROOT / "fixtures" / "computed" / "etabs-frame8"
JOINTS, PROJECTS = 200, 50
_NEEDED = "[name for name in book.sheet_names if not name.startswith('Element Forces')]"
CALAMINE = f"""import sys, python_calamine
book = python_calamine.CalamineWorkbook.from_path(sys.argv[1])
grids = [book.get_sheet_by_name(name).to_python() for name in {_NEEDED}]"""
READ_CSV = """import sys, pathlib, pandas
frames = [pandas.read_csv(path, header=1, skiprows=[2]) for path in pathlib.Path(sys.argv[1]).glob('*.csv')]"""


@dataclass
class Job:
    name: str
    command: list[str | Path]
    rounds: int
    # A check's result, by which a run that refused its input or left the drift unchecked is told from a whole one.
    result: Path | None = None
    runs: list[tuple[float, float, float]] = field(default_factory=list)

    def run(self) -> None:
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
            elapsed = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            text = output.read().decode(errors="replace")
        verdicts = (0, 1, 3) if self.command[0] == POSTPROC else (0,)
        if process.returncode not in verdicts or "Traceback" in text or not self._is_whole():
            sys.exit(f"{self.name} did not run to its end:\n{text}")
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        self.runs.append((elapsed, usage.ru_utime + usage.ru_stime, megabytes))

    def _is_whole(self) -> bool:
        checks = json.loads(self.result.read_bytes())["checks"] if self.result else []
        return all(check["status"] in ("pass", "fail") for check in checks if check["id"] == "drift")

    def medians(self) -> list[float]:
        return [statistics.median(figures) for figures in zip(*self.runs, strict=True)]


def check(name: str, folder: Path, work: Path, rounds: int) -> Job:
    report, result = work / "report.xlsx", work / "result.json"
    return Job(name, [POSTPROC, "check", folder, "-o", report, "--json", result], rounds, result)


def prepare(work: Path, large: Path | None, tenfold: Path | None) -> dict[str, Job]:
    # In other processes, because a child's peak memory counts from its parent's.
    with ProcessPoolExecutor() as pool:
        writing = [pool.submit(write_sap2000, work / "sap"), pool.submit(write_etabs, work / "helper", JOINTS, True)]
        writing += [] if tenfold else [pool.submit(write_etabs, work / "tenfold", 10 * JOINTS)]
        writing += [] if large else [pool.submit(write_etabs, work / "large", JOINTS)]
        for future in writing:
            future.result()
        pool.submit(write_csv, large or work / "large", work / "csv").result()
    for number in range(PROJECTS):
        shutil.copytree(SMALL, work / "batch" / f"project {number + 1}")
    large, tenfold = large or work / "large", tenfold or work / "tenfold"
    python, export = [sys.executable, "-c"], large / "export.xlsx"
    return {
        "large": check("`postproc check`, 205,000 joint rows", large, work, 5),
        "calamine": Job("python-calamine, reading the needed sheets", [*python, CALAMINE, export], 5),
        "helper": check("`postproc check`, the same rows with a column of formulas", work / "helper", work, 3),
        "csv": check("`postproc check`, the same tables as CSV", work / "csv", work, 5),
        "read_csv": Job("`pandas.read_csv`, reading those files", [*python, READ_CSV, work / "csv"], 5),
        "tenfold": check("`postproc check`, 2,050,000 joint rows", tenfold, work, 1),
        "s2k": check("`postproc check`, .s2k of 205,656 joint rows with 30 mode shapes", work / "sap", work, 3),
        "small": check("`postproc check`, etabs-frame8", SMALL, work, 5),
        "import": Job('`python -c "import pandas"`', [*python, "import pandas"], 5),
        "help": Job("`postproc --help`", [POSTPROC, "--help"], 5),
        "batch": Job(
            f"`postproc batch`, {PROJECTS} copies of etabs-frame8",
            [POSTPROC, "batch", work / "batch", "-o", work / "reports"],
            1,
        ),
    }


def help_imports_pandas() -> bool:
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    log = subprocess.run([POSTPROC, "--help"], env=environment, capture_output=True, text=True, check=True).stderr
    return "pandas" in log.split()


def print_tables(jobs: dict[str, Job]) -> bool:
    """Says whether every target is met."""
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Process | Runs | Time [s] | CPU time [s] | Peak memory [MB] |\n|---|--:|--:|--:|--:|")
    for job in jobs.values():
        print("| {} | {} | {:.2f} | {:.2f} | {:.0f} |".format(job.name, len(job.runs), *job.medians()))
    print("\n| Ratio | Measured | Target |\n|---|--:|--:|")
    seconds, memory, met = 0, 2, True
    for name, first, second, figure, target in (
        ("Time of the large check, to python-calamine's", "large", "calamine", seconds, 1.0),
        ("Its peak memory, to python-calamine's", "large", "calamine", memory, 2),
        ("Time of the CSV check, to `pandas.read_csv`'s", "csv", "read_csv", seconds, 3),
        ("Its peak memory, to `pandas.read_csv`'s", "csv", "read_csv", memory, 2),
        ("Time for ten times the rows", "tenfold", "large", seconds, 11),
        ("Peak memory for ten times the rows", "tenfold", "large", memory, 11),
        ("Time of the small check, to importing pandas", "small", "import", seconds, 2.0),
    ):
        ratio = jobs[first].medians()[figure] / jobs[second].medians()[figure]
        met &= ratio <= target
        print(f"| {name} | {ratio:.2f} | at most {target} |")
    imports = help_imports_pandas()
    print(f"| `postproc --help` imports pandas | {'yes' if imports else 'no'} | no |")
    return met and not imports


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", type=Path, help="a folder with export.xlsx (205,000 joint rows) and project.toml")
    parser.add_argument("--tenfold", type=Path, help="the same with ten times the rows; either is written if not given")
    arguments = parser.parse_args()
    compileall.compile_dir(ROOT / "postproc", quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as work:
        print("Writing the inputs", file=sys.stderr)
        jobs = prepare(Path(work), arguments.large, arguments.tenfold)
        for warming in ("small", "import"):
            jobs[warming].run()
            jobs[warming].runs.clear()
        # Taking turns spreads any other load on the machine over all of them.
        for number in range(max(job.rounds for job in jobs.values())):
            print(f"Round {number + 1}", file=sys.stderr)
            for job in jobs.values():
                if number < job.rounds:
                    job.run()
    sys.exit(0 if print_tables(jobs) else 1)


if __name__ == "__main__":
    main()
