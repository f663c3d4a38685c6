"""Tests over time, substitutions, alignments, histograms and instructions: against SCRAM, or else by hand."""

import math
import random

import pytest

import gdm
from tests.openpsa_text import define, events, probabilities, tag, tree
from tests.scram import PRECISION, report, scram

TIME = tag("system-mission-time")
TRUE, FALSE = (tag("constant", value=word) for word in ("true", "false"))


def close(value, rel=PRECISION):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.fixture
def model(tmp_path):
    def write(*parts):
        (path := tmp_path / "model.xml").write_text(tag("opsa-mef", *parts))
        return path

    return write


def basic(name):
    return tag("basic-event", name=name)


def forms(rng):
    interval = rng.choice([300, 720, 1000])
    numbers = [
        10 ** rng.uniform(-5, -3),
        10 ** rng.uniform(-5, -3),
        10 ** rng.uniform(-2.5, -0.5),
        interval,
        rng.randint(0, interval),
    ]
    available = tag("bool", value=rng.choice(["true", "false"]))
    more = [rng.choice([0, 0.01]), rng.choice([2, 30]), available, rng.choice([1, 0.7]), rng.choice([0, 0.02])]
    return [[numbers[0], *numbers[3:]], [numbers[0], *numbers[2:]], [*numbers, *more], [*numbers, *more]]


@pytest.mark.parametrize("seed", range(10))
def test_every_form_of_periodic_test_agrees_with_scram_at_the_end_and_on_average(model, seed):
    rng = random.Random(seed)
    laws = [tag("periodic-test", *each, TIME) for each in forms(rng)]
    laws += [tag("GLM", 0.01, 1e-4, 0.02, TIME), tag("Weibull", 3e4, 1.5, 100, TIME), tag("exponential", 1e-5, TIME)]
    laws.append(tag("mul", 0.5, laws[rng.randrange(3)]))
    values = dict(zip("ABCDEFGH", laws, strict=True))
    path, hours = model(tree(tag("atleast", *values, min=2)), events(**values)), rng.choice([2000, 3333])
    plant = gdm.import_openpsa(path, mission_time=hours).plant
    found = gdm.quantify(plant).systems["top"]
    assert found.probability == close(scram(path, mission_time=hours)["top"])
    results = report(path, "--sil", "true", "--time-step", "0.05", mission_time=hours)
    assert found.average == close(float(results.find("safety-integrity-levels").get("PFD-avg")), 2e-3)
    assert found.peak == close(max(float(each.get("Y")) for each in results.find("curve").iter("point")), 5e-3)


def test_the_table_leads_with_the_average_and_a_short_mission_is_noticed(model, cli, tmp_path):
    law = tag("periodic-test", 5e-6, 720, 720, TIME)
    path = model(tree(tag("and", "A", "B")), events(A=law, B=law))
    found = cli("quantify", path, "--json").json["systems"]["top"]
    assert (found["average"], found["peak"], found["probability"]) == close((4.251e-6, 1.291e-5, 3.598e-7), 5e-4)
    assert "4.251e-6 1.291e-5 3.598e-7" in " ".join(cli("quantify", path).out.split())
    assert cli("import", path, "-o", tmp_path / "plant.yaml").status == 0
    assert cli("quantify", tmp_path / "plant.yaml", "--json").json["systems"]["top"] == found
    assert "shorter than the test interval of A" in cli("quantify", path, "--set", "mission_time=24").err
    assert gdm.importance(gdm.load(path)).probability == close(found["average"], 1e-12)


def test_a_group_with_phi_factors_follows_its_tests(model):
    factors = tag("factors", *(tag("factor", each, level=level) for level, each in enumerate((0.9, 0.07, 0.03), 1)))
    parts = tag("members", *map(basic, "ABC")), tag("distribution", tag("periodic-test", 1e-4, 700, 700, TIME)), factors
    path = model(tree(tag("and", "A", "B", "C")), define("CCF-group", "G", *parts, model="phi-factor"))
    found, results = gdm.quantify(gdm.load(path)).systems["top"], report(path, "--sil", "true", "--time-step", "0.1")
    assert found.average == close(float(results.find("safety-integrity-levels").get("PFD-avg")), 1e-3)


def substitution(name, hypothesis, target, source=""):
    sources = [tag("source", *map(basic, source))] if source else []
    return define("substitution", name, tag("hypothesis", hypothesis), *sources, tag("target", target))


TRAINS = tree(
    tag("and", tag("gate", name="one"), tag("gate", name="two")),
    define("gate", "one", tag("or", "A", "B", "C")),
    define("gate", "two", tag("or", "D", "E", "C")),
)
VALUES = events(A=0.01, B=0.02, C=0.003, D=0.04, E=0.05, R=0.1, S=0.2)


def both(kind, names):
    return tag(kind, *map(basic, names))


def test_constraints_agree_with_scram_and_findings_against_them_are_refused(model):
    path = model(
        TRAINS,
        VALUES,
        substitution("apart", both("and", "AD"), FALSE),
        substitution("saved", both("and", "BE"), basic("R")),
    )
    plant = gdm.load(path)
    assert probabilities(plant) == close(scram(path))
    with pytest.raises(gdm.InputError, match="rules out by apart"):
        gdm.assess(plant, gdm.Event(failed=["A", "D"]))


def test_edits_of_cut_sets_agree_with_scram(model):
    edits = (
        substitution("x", both("and", "AD"), basic("R"), "AD"),
        substitution("y", both("and", "BE"), basic("S"), "E"),
    )
    path = model(TRAINS, VALUES, *edits)
    products = report(path, "--zbdd", "--rare-event").find("sum-of-products")
    plant = gdm.load(path)
    found = {frozenset(each.components) for each in gdm.cutsets(plant).cut_sets}
    assert found == {frozenset(event.get("name") for event in each) for each in products}
    assert gdm.quantify(plant, method="rare-event").systems["top"].value == close(float(products.get("probability")))


def alignment(*phases):
    return define(
        "alignment", "year", *(define("phase", name, *inside, time_fraction=share) for name, share, *inside in phases)
    )


def test_each_phase_agrees_with_scram_and_the_top_is_their_mean(model):
    logic = tree(
        tag("and", tag("gate", name="one"), tag("gate", name="two")),
        define("gate", "one", tag("or", "A", "H")),
        define("gate", "two", tag("or", "B", "J")),
    )
    houses = tag("model-data", *(define("house-event", name, FALSE) for name in "HJ"))
    shares = {"normal": 0.9, "first": 0.04, "second": 0.06}
    settings = [], *([tag("set-house-event", TRUE, name=name)] for name in "HJ")
    path = model(
        logic, VALUES, houses, alignment(*((*pair, *own) for pair, own in zip(shares.items(), settings, strict=True)))
    )
    wanted = {each.get("phase"): float(each.get("probability")) for each in report(path).findall("sum-of-products")}
    mean = sum(shares[name] * wanted[name] for name in shares)
    assert probabilities(gdm.load(path)) == close({"top": mean} | {f"top in {name}": wanted[name] for name in shares})


def event_tree(*instructions, starter=None):
    tree_ = define(
        "event-tree", "ET", define("sequence", "S"), tag("initial-state", *instructions, tag("sequence", name="S"))
    )
    return starter or define("initiating-event", "I", event_tree="ET"), tree_


def collect(name):
    return tag("collect-formula", name)


def parameter(name):
    return tag("parameter", name=name)


GATES = define("fault-tree", "F", define("gate", "G", tag("or", "A", "B")), define("gate", "K", tag("and", "C", "H")))
DATA = (
    events(A=0.1, B=tag("mul", 2, parameter("p")), C=0.3, D=0.4)
    + define("parameter", "p", 0.1)
    + tag("model-data", define("house-event", "H", FALSE))
)
G = 1 - 0.9 * 0.8


@pytest.mark.parametrize(
    ("instructions", "wanted"),
    [
        ([tag("set-basic-event", 0.5, name="A"), collect("G")], 0.6),
        ([collect("G"), tag("set-basic-event", 0.5, name="A")], G),
        ([collect("G"), tag("set-basic-event", 0.5, name="A", direction="backward"), collect("A")], 0.06),
        ([collect("G"), tag("set-basic-event", 0.5, name="A", direction="both"), collect("A")], 0.5),
        ([tag("set-parameter", 0.25, name="p"), collect("G"), tag("collect-expression", parameter("p"))], 0.55 * 0.25),
        ([tag("collect-expression", parameter("p")), tag("set-parameter", 0.25, name="p", direction="both")], 0.25),
        ([tag("set-parameter", tag("mul", 3, parameter("p")), name="p"), collect("B")], 0.6),
        ([tag("set-gate", "D", name="G"), collect("G")], 0.4),
        ([collect("G"), tag("set-gate", "D", name="G"), collect("G")], G * 0.4),
        ([tag("set-gate", tag("and", "G", "D"), name="G"), collect("G")], G * 0.4),
        ([tag("set-gate", "D", name="G"), tag("set-gate", "C", name="G"), collect("G")], 0.3),
        ([collect("K"), tag("set-house-event", TRUE, name="H", direction="backward")], 0.3),
    ],
)
def test_instructions_that_set_something(model, instructions, wanted):
    assert probabilities(gdm.load(model(GATES, DATA, *event_tree(*instructions)))) == close({("I", "S"): wanted}, 1e-12)


def test_a_sequence_is_its_mean_over_the_phases(model):
    phases = alignment(("usual", 0.75), ("hot", 0.25, tag("set-parameter", 0.25, name="p")))
    path = model(GATES, DATA, phases, *event_tree(collect("G"), tag("collect-expression", parameter("p"))))
    assert probabilities(gdm.load(path)) == close({("I", "S"): 0.75 * G * 0.1 + 0.25 * 0.55 * 0.25}, 1e-12)


def test_groups_of_initiators_and_of_consequences(model):
    starters = define("initiating-event", "I", 2.0) + define(
        "initiating-event", "J", 3.0, tag("set-basic-event", 1, name="A")
    )
    starters += define(
        "initiating-event-group", "all", *(tag("initiating-event", name=each) for each in "IJ"), event_tree="ET"
    )
    ends = [
        define("consequence", f"c{each}", tag("initiating-event", name=each), tag("sequence", name="S"))
        for each in "IJ"
    ]
    melt = define("consequence-group", "melt", *(tag("consequence", name=f"c{each}") for each in "IJ"))
    path = model(GATES, DATA, *ends, melt, *event_tree(collect("G"), starter=starters))
    assert gdm.quantify(gdm.load(path)).end_states == close({"melt": 2 * G + 3}, 1e-12)


def test_a_histogram_is_read_as_scram_reads_it_unless_its_bins_hold_values(model):
    path = model(tree("A"), events(A=tag("histogram", 0, tag("bin", 0.01, 3), tag("bin", 0.05, 1))))
    plant = gdm.load(path)
    assert probabilities(plant) == close(scram(path))
    spread = gdm.uncertainty(plant, samples=4000).systems["top"]
    assert (spread.mean, spread.p50, spread.p95) == close((0.01125, 0.01 * 2 / 3, 0.042), 2e-3)
    law = tag("exponential", tag("histogram", 100, tag("bin", 170, 7e-5), tag("bin", 200, 1.1e-4)), 10)
    found = gdm.quantify(gdm.load(model(tree("A"), events(A=law))))
    assert found.systems["top"].probability == close(-math.expm1(-8.2e-4), 1e-12)
    assert any("as in Open-PSA 2.0d" in each for each in found.warnings)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([TRAINS, VALUES, alignment(("a", 0.5), ("b", 0.4))], "must sum to 1"),
        ([tree(tag("and", "A", tag("not", "B"))), VALUES, substitution("x", basic("A"), basic("R"), "A")], "negation"),
        ([tree("A"), events(A=tag("histogram", 1, tag("bin", 0.5, 1)))], "rising bounds"),
        ([GATES, DATA, *event_tree(tag("set-basic-event", 2, name="A"))], "not a probability"),
        ([GATES, DATA, *event_tree(tag("set-gate", "A", name="none"))], "no gate none"),
        (
            [
                GATES,
                DATA,
                *event_tree(),
                define("consequence", "c", tag("initiating-event", name="I"), tag("sequence", name="X")),
            ],
            "no sequence X",
        ),
    ],
)
def test_slips_are_refused_with_their_line(model, parts, words):
    with pytest.raises(gdm.InputError, match=f"(?s)model.xml:1: .*{words}"):
        gdm.load(model(*parts))


_TESTED = tag("periodic-test", 1e-4, 1e-3, 0.1, 2000, 100, 0.01, 5, 0, 0.9, 0.02, TIME)
_SETTING = tag("set-gate", "D", name="G"), tag("set-parameter", 0.2, name="p"), tag("set-basic-event", 0.5, name="A")
SAMPLES = [
    TRAINS + VALUES + substitution("x", both("and", "AD"), basic("R"), "AD") + substitution("y", basic("B"), FALSE),
    GATES + DATA + alignment(("one", 0.5, *_SETTING), ("two", 0.5)),
    GATES
    + DATA
    + alignment(("one", 0.5, *_SETTING), ("two", 0.5))
    + "".join(event_tree(collect("G"), *_SETTING))
    + define("consequence", "c", tag("initiating-event", name="I"), tag("sequence", name="S"))
    + define("consequence-group", "all", tag("consequence", name="c"))
    + define("initiating-event-group", "any", tag("initiating-event", name="I")),
    tree(tag("or", "A", "B", "C", "D"))
    + events(
        A=_TESTED,
        B=tag("GLM", 0.1, 1e-3, 0.1, TIME),
        C=tag("Weibull", 1e4, 2, 0, TIME),
        D=tag("histogram", 0, tag("bin", 0.1, 2)),
    ),
]
"""Models for the fuzzing."""


@pytest.mark.parametrize("body", SAMPLES, ids=range(len(SAMPLES)))
def test_an_import_keeps_the_result(model, tmp_path, body):
    gdm.save(plant := gdm.load(model(body)), tmp_path / "plant.yaml")
    assert probabilities(gdm.load(tmp_path / "plant.yaml")) == probabilities(plant)
