"""Whole plants: our time and memory beside pyAgrum, pgmpy and SCRAM, which are given the reduced noisy-OR form."""

import json
import math
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import gdm
from benchmarks import peers
from benchmarks.plants import FAILED, SHAPES, write
from benchmarks.timing import GDM, Run, measure, print_head, print_row
from gdm.engines.network.nodes import BINARY, Builder
from gdm.model.resolve import resolve
from gdm.model.resolved import LogicGate, either

SCRAM = ("scram", "--bdd", "--probability", "true", "--ccf", "true", "-l", "1")


def scram_probability(run: Run) -> float:
    found = re.search(r'<sum-of-products[^>]* probability="([^"]+)"', run.output)
    return float(found[1]) if found else math.nan


class _PeerBuilder(Builder):
    """Chains only the OR gates. Of the forms tried, pyAgrum is fastest on this one."""

    def gate(self, name: str, gate: LogicGate, inputs: Sequence[str]) -> str:
        if gate.kind == "or":
            return super().gate(name, gate, inputs)
        least = gate.least if gate.kind == "atleast" else len(inputs)
        return self._rule(name, inputs, lambda count: count >= least, BINARY)


def reduced_network(plant: gdm.Plant) -> str:
    """Each component a leaky noisy OR of its shared conditions."""
    model = resolve(plant)
    builder = _PeerBuilder(model, full=False)
    for name, unit in model.components.items():
        leak, links = unit.independent, []
        for _, shared, condition, fragility, strength in unit.susceptibilities:
            alone = fragility * (1 - strength) * condition / (1 - strength * condition)
            leak = either(leak, alone)
            links.append((builder.shared(shared), (fragility - alone) / (1 - alone)))
        builder.noisy_or(name, links, leak)
    builder.gates(model.gates)
    return json.dumps(
        {"nodes": [(*node[:3], node.table.tolist()) for node in builder.nodes.values()], "top": model.tops[0]}
    )


def _peer(name: str, path: Path, folder: Path, expected: float) -> Run:
    if name == "SCRAM":
        (file := folder / "plant.xml").write_text(gdm.export(gdm.load(path), "openpsa").text)
        run = measure([*SCRAM, file])
        found, tolerance = scram_probability(run), 1e-5
    else:
        (file := folder / "network.json").write_text(reduced_network(gdm.load(path)))
        run = measure([sys.executable, peers.__file__, name.lower(), file])
        found, tolerance = float(run.output) if run.finished else math.nan, 1e-9
    if run.finished and not math.isclose(found, expected, rel_tol=tolerance):
        raise SystemExit(f"{path.name}: {name} gives {found}, and we give {expected}.")
    return run


def main() -> None:
    going = ["pyAgrum", "pgmpy", *["SCRAM"] * bool(shutil.which("scram"))]
    names = list(going)
    print_head("Plant", "`quantify`", "`assess`", *names)
    with tempfile.TemporaryDirectory() as scratch:
        for plant in SHAPES:
            path = write(plant, scratch)
            quantify = measure([*GDM, "quantify", path, "--json"])
            assess = measure([*GDM, "assess", path, "--failed", FAILED, "--json"])
            expected = json.loads(quantify.output)["systems"]["damage"]["probability"]
            runs = {name: _peer(name, path, Path(scratch), expected) for name in going}
            going = [name for name, run in runs.items() if run.finished]  # it would not do better on a larger plant
            print_row(plant, quantify, assess, *(runs.get(name, "") for name in names))
