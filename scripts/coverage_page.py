"""Writes the table of docs/coverage.md from the edition's own list."""

import re
from pathlib import Path

from postproc.assessment.readiness import NEEDS
from postproc.codes import EDITIONS
from postproc.core.messages import Message
from postproc.study.advice import tables_for

PAGE = Path(__file__).parents[1] / "docs" / "coverage.md"
_HEAD = "| Clause | Subject | Covered | ETABS tables | SAP2000 tables | Function, under `postproc` |"


def _tables(program: str, check_id: str) -> str:
    titles = (title for subject in NEEDS.get(check_id, "").split() for title in tables_for(program, subject))
    return "; ".join(dict.fromkeys(titles))


def page() -> str:
    rows = [_HEAD, "|---" * 6 + "|"]
    for one in EDITIONS["TBEC-2018"].coverage:
        tables = [_tables(program, one.check) if one.how == "checked" else "" for program in ("ETABS", "SAP2000")]
        how, function = Message(f"covered.{one.how}").text("en"), one.function and f"`{one.function}`"
        rows.append(f"| {' | '.join([one.clause, one.message.text('en'), how, *tables, function])} |")
    return re.sub(r"(?m)(^\|.*\n)+", lambda _: "\n".join(rows) + "\n", PAGE.read_text("utf-8"), count=1)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
