"""Rewrites the marked tables of docs/validation.md, or only those that are named."""

import sys
import warnings
from pathlib import Path

from . import figures, papers, paths

DOCS = Path(__file__).resolve().parents[2] / "docs"
TABLES = {"papers": papers.table, "paths": paths.table, "slender": paths.slender_table}
EXAMPLES = DOCS.parent / "examples/cell"


def rewrite(name: str) -> None:
    table, page = (
        "".join(f"| {' | '.join(row)} |\n" for row in TABLES[name]()),
        DOCS / "validation.md",
    )
    begin, end = f"<!-- scripts/judge-models {name} -->\n", "<!-- end -->"
    head, rest = page.read_text(encoding="utf-8").split(begin)
    page.write_text(head + begin + table + rest[rest.index(end) :], encoding="utf-8")
    print(table)


# MRP warns of the very paths on which it is judged here.
warnings.filterwarnings("ignore", "warning: (the linearizations|with voids)")

for part in sys.argv[1:] or [*TABLES, "figures", "micrograph"]:
    if part in TABLES:
        rewrite(part)
    elif part == "figures":
        figures.draw(EXAMPLES / "ceramic.toml", DOCS / "plots")
    elif part == "micrograph":
        figures.draw_micrograph(EXAMPLES / "micrograph.toml", DOCS / "plots")
    else:
        sys.exit(f"error: {part} is none of {', '.join(TABLES)}, figures and micrograph")
