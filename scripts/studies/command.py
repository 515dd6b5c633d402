"""The command line of scripts/study."""

import argparse
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import (
    compact_tension,
    cooled_ring,
    cyclic_plate,
    deck,
    necking_bar,
    notched_bar,
    single_element,
    tools,
)
from .deck import Host, Job
from .drawing import save
from .results import Results
from .study import Figure

STUDIES = {
    "single-element": single_element.STUDY,
    "notched-bar": notched_bar.STUDY,
    "necking-bar": necking_bar.STUDY,
    "compact-tension": compact_tension.STUDY,
    "cyclic-plate": cyclic_plate.STUDY,
    "cooled-ring": cooled_ring.STUDY,
}
ENVIRONMENT = """
PHASEMAT_PROGRAM, PHASEMAT_LIBRARY and PHASEMAT_CCX name a phasemat, a libphasemat.so and
a CalculiX that are already built. Whichever is not named is built when needed."""


def parser() -> argparse.ArgumentParser:
    listing = "".join(f"  {name:17}{study.summary}\n" for name, study in STUDIES.items())
    options = argparse.ArgumentParser(
        prog="scripts/study",
        description="Runs a study in CalculiX, prints its figures and draws it.",
        epilog=f"studies:\n{listing}{ENVIRONMENT}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    action = options.add_mutually_exclusive_group(required=True)
    action.add_argument("name", nargs="?", choices=STUDIES, metavar="NAME", help="the study to run")
    action.add_argument(
        "--write-decks", action="store_true", help="only write every study's decks for both hosts"
    )
    options.add_argument("--coarse", action="store_true", help="fewer elements and increments")
    options.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FOLDER",
        help="default: target/studies/NAME, or abaqus_inputs for --write-decks",
    )
    options.add_argument(
        "--plot", type=Path, metavar="FILE", help="SVG, PNG or PDF; default: FOLDER/NAME.svg"
    )
    return options


def write_deck(job: Job, host: Host, folder: Path) -> Path:
    text, path = deck.write(job, host), folder / f"{job.name}.inp"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def write_decks(folder: Path, coarse: bool) -> None:
    for name, study in STUDIES.items():
        for job in study.jobs(coarse):
            for host in Host:
                write_deck(job, host, folder / name / host.value)


def solve(job: Job, path: Path) -> Results:
    tools.calculix(path)
    results = Results(job, path)
    effort = f"{len(results.history['time'])} increments, {results.iterations} iterations"
    print(f"{job.name}: finished in {effort}", file=sys.stderr)
    return results


def table(figures: Sequence[Figure]) -> str:
    rows = [("job", "quantity", "value", "paper")]
    for figure in figures:
        paper = "" if figure.paper is None else f"{figure.paper:g}"
        rows.append((figure.job, figure.quantity, f"{figure.value:.5g}", paper))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def run(name: str, coarse: bool, folder: Path, plot: Path) -> None:
    study = STUDIES[name]
    jobs = study.jobs(coarse)
    paths = [write_deck(job, Host.CALCULIX, folder) for job in jobs]
    plot.parent.mkdir(parents=True, exist_ok=True)
    tools.prepare_calculix()
    print(f"Running in {folder}; each job's .sta file shows its progress", file=sys.stderr)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(solve, jobs, paths))
    print(table([figure for job in results for figure in study.figures(job)]))
    save(study.panels(results), plot)
    print(f"Drew {plot}", file=sys.stderr)


def main() -> int:
    options = parser().parse_args()
    if options.plot and options.plot.suffix.lower() not in ("", ".svg", ".png", ".pdf"):
        parser().error("the name of the plot must end in .svg, .png or .pdf")
    try:
        if options.write_decks:
            write_decks(options.output or tools.ROOT / "abaqus_inputs", options.coarse)
        else:
            folder = options.output or tools.ROOT / "target/studies" / options.name
            run(
                options.name, options.coarse, folder, options.plot or folder / f"{options.name}.svg"
            )
    except (tools.StudyError, OSError) as error:
        print(f"study: {error}", file=sys.stderr)
        return 1
    return 0
