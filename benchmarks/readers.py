"""Reading each kind of model file, at the size of a whole plant and at about ten times that."""

import csv
import tempfile
from pathlib import Path

import gdm
from benchmarks.plants import SHAPES, generate
from benchmarks.timing import GDM, measure, print_head, print_row
from gdm.formats.native.yaml_text import dump_yaml


def main() -> None:
    print_head("Plant", "`check` of the YAML", "`import` of its fault tree", "The same, with a couplings table")
    with tempfile.TemporaryDirectory() as folder:
        tree, table, causes, out = (Path(folder, name) for name in ("tree.xml", "table.csv", "causes.yaml", "out.yaml"))
        for name in ("trains-1000", "trains-8920"):
            data = generate(SHAPES[name])
            (plant := Path(folder, "plant.yaml")).write_text(dump_yaml(data))
            tree.write_text(gdm.export(gdm.load(plant), "openpsa", model="independent").text)
            causes.write_text(dump_yaml({key: data[key] for key in ("format", "causes", "types")}))
            rows = [{"component": key, "type": it["type"], **it["couplings"]} for key, it in data["components"].items()]
            with table.open("w", newline="") as file:
                csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
            importing = [*GDM, "import", tree, "-o", out, "--force"]
            commands = [*GDM, "check", plant], importing, [*importing, "--couplings", table, "--with", causes]
            print_row(name, *map(measure, commands))
