"""Data moves from file to schema, model, engine, query and view. Imports point the other way only."""

import ast
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

PACKAGE = Path(__file__).parents[1] / "gdm"
BASE = {"errors", "progress", "version"}
MAY_IMPORT = dict.fromkeys(BASE, frozenset()) | {
    "schema": BASE,
    "model": BASE | {"schema"},
    "formats": BASE | {"schema", "model"},
    "estimation": BASE | {"schema", "model"},
    "engines": BASE | {"schema", "model"},
    "queries": BASE | {"schema", "model", "engines", "formats"},
    "views": BASE | {"schema", "model", "engines", "queries", "formats", "estimation"},
    "web": BASE | {"schema", "model", "engines", "queries", "formats", "views"},
    "cli": BASE | {"schema", "model", "queries", "formats", "estimation", "views", "web", ""},
}
FILE_CALLS = {"open", "read_text", "read_bytes", "write_text", "write_bytes"}


@cache
def nodes(layer):
    files = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    trees = {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in files}
    return [(path, node) for path, tree in trees.items() for node in ast.walk(tree)]


def imports(layer):
    """The file and the dotted name of each import, those inside functions too."""
    for path, node in nodes(layer):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, path
            yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


def calls(layer, names):
    found = ((path, node.func) for path, node in nodes(layer) if isinstance(node, ast.Call))
    return {path for path, called in found if getattr(called, "id", getattr(called, "attr", None)) in names}


def test_every_part_has_its_place():
    assert {path.stem for path in PACKAGE.iterdir() if path.stem[0] not in "_." and path.stem != "py"} == set(
        MAY_IMPORT
    )


@pytest.mark.parametrize("layer", sorted(MAY_IMPORT))
def test_imports_go_one_way(layer):
    ours = [(path, f"{name}.".split(".")[1]) for path, name in imports(layer) if name.split(".")[0] == "gdm"]
    assert {(path, target) for path, target in ours if target not in MAY_IMPORT[layer] | {layer}} == set()


def test_one_file_imports_pgmpy():
    found = {path for layer in MAY_IMPORT for path, name in imports(layer) if name.startswith("pgmpy")}
    assert found == {"engines/network/bayes.py"}


def test_only_views_print_and_only_the_edges_touch_files():
    printing = {layer for layer in MAY_IMPORT if calls(layer, {"print", "echo"})}
    scratch = {"engines/diagram/bdd.py"}  # oxidd hands over a whole diagram only through a temporary file
    touching = {layer for layer in MAY_IMPORT if calls(layer, FILE_CALLS) - scratch}
    assert {"views"} <= printing <= {"views", "cli"}
    assert {"formats"} <= touching <= {"formats", "views", "web", "cli"}


def test_queries_know_the_engines_only_through_their_interface_and_the_policy():
    names = {
        name.split(".")[2]
        for layer in ("queries", "views", "web")
        for _, name in imports(layer)
        if name.startswith("gdm.engines")
    }
    assert names == {"base", "choice"}


def test_no_files_import_each_other_in_a_circle():
    def module(path):
        return f"gdm.{path.removesuffix('.py').removesuffix('/__init__').replace('/', '.')}"

    edges = [(module(path), name) for layer in MAY_IMPORT for path, name in imports(layer)]
    modules = {module(path) for layer in MAY_IMPORT for path, _ in nodes(layer)}
    graph = nx.DiGraph((user, name if name in modules else name.rpartition(".")[0]) for user, name in edges)
    assert len(graph.edges) > 500
    assert [sorted(each) for each in nx.strongly_connected_components(graph) if len(each) > 1] == []
