"""How long the commands take where there is next to nothing to solve."""

from benchmarks.decisions import COOLING_WATER
from benchmarks.timing import GDM, measure, print_head, print_row


def main() -> None:
    print_head("Command", "Measured")
    for command, *options in (["--help"], ["new"], ["check"], ["quantify", "--engine", "quick"], ["quantify"]):
        plant = [COOLING_WATER] * (command in ("check", "quantify"))
        print_row(f"`{' '.join([command, *options])}`", measure([*GDM, command, *plant, *options], repeats=7))
