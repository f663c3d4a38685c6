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
    names, quantify, assess, agrum = list(going), {}, {}, {}
    print_head("Plant", "`quantify`", "`assess`", *names)
    with tempfile.TemporaryDirectory() as scratch:
        for plant in SHAPES:
            path = write(plant, scratch)
            quantify[plant] = measure([*GDM, "quantify", path, "--json"])
            assess[plant] = measure([*GDM, "assess", path, "--failed", FAILED, "--json"])
            expected = json.loads(quantify[plant].output)["systems"]["damage"]["probability"]
            runs = {name: _peer(name, path, Path(scratch), expected) for name in going}
            going = [name for name, run in runs.items() if run.finished]  # it would not do better on a larger plant
            agrum[plant] = runs["pyAgrum"].seconds if "pyAgrum" in going else math.nan
            print_row(plant, quantify[plant], assess[plant], *(runs.get(name, "") for name in names))
        path = write("trains-1000", scratch)
        components = measure([*GDM, "importance", path, "--no-features", "--json"])
        features = measure([*GDM, "importance", path, "--json"], timeout=300, repeats=1)

    print_head("Ratio or time", "Measured", "Aim: at most")
    print_row("trains-216, over pyAgrum on it", f"{quantify['trains-216'].seconds / agrum['trains-216']:.2f}", 2)
    for plant, aim in (("trains-384", 0.1), ("trains-1000", 0.2), ("trains-4032", 0.5), ("crossed-1000", 0.5)):
        print_row(f"{plant}, over pyAgrum on trains-384", f"{quantify[plant].seconds / agrum['trains-384']:.2f}", aim)
    print_row(
        "`assess` over `quantify`, the worst",
        f"{max(assess[each].seconds / quantify[each].seconds for each in SHAPES):.2f}",
        2.5,
    )
    print_row(
        "Ten times the systems: trains-8920 over trains-1000",
        f"{quantify['trains-8920'].seconds / quantify['trains-1000'].seconds:.1f}",
        15,
    )
    print_row(
        "`importance --no-features` over `quantify`, trains-1000",
        f"{components.seconds / quantify['trains-1000'].seconds:.1f}",
        5,
    )
    print_row("`importance` with all features, trains-1000", features, "60 s")
