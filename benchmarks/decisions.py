"""Importance, cut sets, uncertainty, sweeps and differences: whole-process time and peak memory."""

import tempfile
from pathlib import Path

from benchmarks.plants import FAILED, write
from benchmarks.timing import GDM, Run, measure, print_head, print_row

COOLING_WATER = Path(__file__).parents[1] / "plants" / "cooling-water.yaml"


def _row(command: str, plant: Path, *options: str, aim: float | None = None, repeats: int = 3) -> Run:
    """`aim` is in seconds."""
    run = measure([*GDM, command, plant, *options, "--json"], timeout=300, repeats=repeats)
    verdict = "" if aim is None else f"{aim:.3g} s{', missed' * (run.seconds > aim)}"
    print_row(f"`{' '.join([command, *options])}`", plant.stem, run, verdict)
    return run


def main() -> None:
    print_head("Command", "Plant", "Measured", "Aim: at most")
    with tempfile.TemporaryDirectory() as folder:
        small, medium, large = (write(f"trains-{size}", folder) for size in (72, 384, 1000))
        quantify = _row("quantify", large)
        _row("importance", large, "--no-features", aim=5 * quantify.seconds)
        _row("importance", large, aim=60, repeats=1)
        _row("cutsets", medium, "--count", "100", aim=10)
        _row("cutsets", large, "--count", "100", repeats=1)
        _row("uncertainty", COOLING_WATER, "--samples", "10000", aim=2)
        _row("uncertainty", COOLING_WATER, "--samples", "10000", "--failed", "P1", aim=2)
        _row("uncertainty", COOLING_WATER, "--samples", "1000000", repeats=1)
        _row("sweep", COOLING_WATER)
        _row("sweep", small)
        _row("sweep", medium, repeats=1)
        _row("diff", large, "--set", f"{FAILED}.room=F0_1")
