"""Any bytes give a result or a `GdmError`, from the reader and from the analysis that follows it.

GDM_FUZZ_ROUNDS asks for a longer run.
"""

import csv
import io
import os
import random
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import gdm
from gdm import estimation
from gdm.formats.importing import import_openpsa
from gdm.formats.openpsa.grammar import RULES
from gdm.formats.tables import counts, logs
from tests.formats.openpsa.test_event_trees import SYSTEMS, TREES, initiator
from tests.formats.openpsa.test_expressions import EXPRESSIONS
from tests.formats.openpsa.test_whole_format import SAMPLES
from tests.openpsa_text import define, events, tree

PLANTS = Path(__file__).parents[2] / "plants"
TREE, CAUSES = (PLANTS / "open-psa" / name for name in ("fire-water.xml", "fire-water-causes.yaml"))
ROUNDS = int(os.environ.get("GDM_FUZZ_ROUNDS", "80"))

NUMBERS = ["0", "1", "2", "-1", "0.5", "0,5", "1.000", "1e9", "1e-300", "1e308", "1e999", "9" * 30, "50%", "٣", "²"]
WORDS = ["", " ", "nan", "n/a", "unknown", "2 or 3", "1-999", "1; 1", "A+A", "+", "31.2.99", "é", "\u200b", "x" * 300]
MARKS = [*"\0\r\n\t\"',;|<>&/=", "<!--", "]]>", "&#0;", "<!DOCTYPE a [", "\ufeff"]


def causes(log, service=()):
    result = estimation.estimate_causes(
        log, service=service or [estimation.Service(type="EDG", demands=59500)], testing="staggered"
    )
    return estimation.plant_types(result)


def imported(*paths, **options):
    return gdm.quantify(import_openpsa(*paths, **options).plant, engine="diagram")


LOG = "estimation/generator-log.csv"
TABLES = {
    LOG: lambda path: causes(logs.read_log(path)),
    "type,demands,testing\nEDG,59500,staggered\n": lambda path: causes(
        logs.read_log(PLANTS / LOG), logs.read_service(path)
    ),
    "estimation/plants.csv": lambda path: estimation.estimate_plants(counts.read_groups(path)),
    "estimation/valve-groups.csv": lambda path: estimation.estimate_sizes(counts.read_groups(path), group_size=4),
    "estimation/generator-groups.csv": lambda path: estimation.predict_mapped(
        counts.read_groups(path), group_size=2, periods=[1]
    ),
    "estimation/valve-units.csv": lambda path: estimation.estimate_rates(counts.read_units(path)),
    "estimation/conditions.csv": lambda path: estimation.estimate_conditions(counts.read_conditions(path)),
    "estimation/subset-events.csv": lambda path: estimation.estimate_subsets(counts.read_subsets(path), exposure=5e3),
    "estimation/subset-rates.csv": lambda path: estimation.group_reliability(counts.read_subset_rates(path), time=9),
    "estimation/doubtful-reports.csv": lambda path: estimation.estimate_orders(
        counts.read_orders(path), group_size=4, method="exact"
    ),
    "order,cause,events\n1,,5\n2,,2\n,A,3\n,B,4\n": lambda path: estimation.estimate_margins(
        counts.read_margins(path), exposure=10, method="exact"
    ),
    "open-psa/fire-water-couplings.csv": lambda path: imported(TREE, couplings=path, causes=CAUSES),
}


def damaged(rng, text, values):
    """One to three slips in the text or its bytes. `values` matches what may be replaced whole."""
    for _ in range(rng.choice([1, 1, 2, 3])):
        spans = [found.span() for found in re.finditer(values, text)] or [(0, 0)]
        (start, end), (other, last), at = rng.choice(spans), rng.choice(spans), rng.randrange(len(text) + 1)
        lines = text.splitlines(keepends=True) or [""]
        text = rng.choice(
            [
                *[text[:start] + rng.choice(NUMBERS) + text[end:]] * 4,
                text[:start] + rng.choice(WORDS) + text[end:],
                text[:start] + text[other:last] + text[end:],
                text[:at] + rng.choice(MARKS) + text[at:],
                text[:at] + text[at + rng.choice([1, 20, 10_000]) :],
                text.replace(rng.choice(lines), rng.choice(["", rng.choice(lines), rng.choice(lines) * 2]), 1),
            ]
        )
    return noisy(rng, text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace"))


def noisy(rng, data):
    at = rng.randrange(len(data) + 1)
    return rng.choice([data] * 12 + [data[:at] + rng.randbytes(2) + data[at + 2 :], rng.randbytes(at)])


def check(path, contents, analyse):
    """Both outcomes must occur, or the damage is too light or too heavy to show anything."""
    outcomes = set()
    for data in contents:
        path.write_bytes(data)
        try:
            result = analyse(path)
        except gdm.GdmError as error:
            assert str(error)
            outcomes.add("refused")
        except Exception as error:
            error.add_note(repr(data))
            raise
        else:
            assert not re.search(r"=nan\b", repr(result)), data
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("sample", TABLES, ids=lambda sample: sample.split("\n")[0])
def test_damaged_tables(sample, tmp_path):
    rng, text = random.Random(sample), sample if "\n" in sample else (PLANTS / sample).read_text("utf-8")
    check(tmp_path / "table.csv", (damaged(rng, text, r"(?<=[,\n])[^,\n]*") for _ in range(ROUNDS)), TABLES[sample])


def test_damaged_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader((PLANTS / LOG).read_text("utf-8").splitlines()[:9]):
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(saved := io.BytesIO())
    archive, rng = zipfile.ZipFile(saved), random.Random(0)
    parts = {name: archive.read(name).decode() for name in archive.namelist() if "theme" not in name}

    def workbook():
        struck = rng.choice([*parts, *["xl/worksheets/sheet1.xml"] * 4])
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
            for name, text in parts.items():
                content = damaged(rng, text, r'(?<==")[^"]*|(?<=>)[^<]+') if name == struck else text
                new.writestr(zipfile.ZipInfo(name), content)
        return noisy(rng, packed.getvalue())

    check(tmp_path / "log.xlsx", (workbook() for _ in range(2 * ROUNDS)), logs.read_log)


def rearranged(rng, text):
    """XML with an element renamed, copied, moved or dropped."""
    root = ElementTree.fromstring(text)
    pairs = [(parent, child) for parent in root.iter() for child in parent]
    parent, child = rng.choice(pairs)
    match rng.randrange(3):
        case 0:
            child.tag = rng.choice(sorted(RULES))
        case 1:
            parent.append(ElementTree.fromstring(ElementTree.tostring(rng.choice([child, rng.choice(pairs)[1]]))))
        case _:
            parent.remove(child)
    return ElementTree.tostring(root)


def test_damaged_models(tmp_path):
    rng = random.Random(0)
    numbers = [tree("a") + events(a='<parameter name="p"/>') + define("parameter", "p", each) for each in EXPRESSIONS]
    trees = [initiator() + each + SYSTEMS for each in TREES.values()]
    kinds = [[f"<opsa-mef>{body}</opsa-mef>" for body in bodies] for bodies in (numbers, trees)]
    texts = (rng.choice(rng.choice([*kinds, [TREE.read_text("utf-8")]])) for _ in range(12 * ROUNDS))
    models = (rearranged(rng, text) if rng.random() < 0.5 else damaged(rng, text, r'(?<==")[^"]*') for text in texts)
    check(tmp_path / "model.xml", models, imported)


def test_damaged_models_with_phases_substitutions_and_tests(tmp_path):
    rng = random.Random(1)
    texts = (f"<opsa-mef>{rng.choice(SAMPLES)}</opsa-mef>" for _ in range(6 * ROUNDS))
    models = (rearranged(rng, text) if rng.random() < 0.5 else damaged(rng, text, r'(?<==")[^"]*') for text in texts)
    check(tmp_path / "model.xml", models, imported)
