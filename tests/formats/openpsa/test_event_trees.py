import pytest

from gdm.errors import LimitError
from gdm.formats.load import load
from gdm.formats.openpsa import walk
from gdm.queries.quantify import quantify
from tests.openpsa_text import define, events, probabilities, tag
from tests.scram import PRECISION, scram

SYSTEMS = define(
    "fault-tree",
    "Systems",
    define("gate", "A", tag("or", "a", "s")),
    define("gate", "B", tag("or", "b", "backup")),
    define("gate", "backup", tag("and", "s", tag("not", "H"))),
    define("house-event", "H"),
) + events(a=0.1, b=0.2, s=0.05)
SET = tag("set-house-event", '<constant value="true"/>', name="H")


def end(name):
    return f'<sequence name="{name}"/>'


def collect(formula):
    return tag("collect-formula", formula)


def weigh(value):
    return tag("collect-expression", value)


def fork(event, success, failure):
    return tag("fork", tag("path", success, state="ok"), tag("path", failure, state="lost"), functional_event=event)


def system(gate, success, failure):
    return fork(f"F{gate}", collect(tag("not", gate)) + success, collect(gate) + failure)


def event_tree(start, *parts, name="E", sequences=("S1", "S2", "S3")):
    functions = (define("functional-event", each, f"<label>System {each[1]}</label>") for each in ("FA", "FB"))
    ends = (define("sequence", each) for each in sequences)
    return define("event-tree", name, *functions, *ends, *parts, tag("initial-state", start))


def initiator(*inside, name="I"):
    return define("initiating-event", name, *inside, event_tree="E")


LAST = system("B", end("S2"), end("S3"))
IF_A_LOST = '<test-functional-event name="FA" state="lost"/>'
TREES = {
    "success branches": event_tree(system("A", end("S1"), LAST)),
    "paths that meet": event_tree(system("A", LAST, system("B", end("S3"), end("S1")))),
    "a house event set on one path": event_tree(system("A", LAST, SET + LAST)),
    "a house event set between two uses": event_tree(collect("B") + SET + LAST),
    "a formula": event_tree(
        fork("FA", collect(tag("nor", "a", "b")) + end("S1"), collect(tag("and", "A", "B")) + end("S2"))
    ),
    "a branch with a rule": define("rule", "R", tag("if", IF_A_LOST, tag("block", SET), collect("b")))
    + event_tree(system("A", *['<branch name="X"/>'] * 2), define("branch", "X", '<rule name="R"/>', LAST)),
    "two initiators": initiator(name="J") + event_tree(tag("if", '<test-initiating-event name="J"/>', SET) + LAST),
    "a link": event_tree(
        system("A", end("S1"), end("On")), define("sequence", "On", '<event-tree name="Next"/>'), sequences=["S1"]
    )
    + event_tree(LAST, name="Next", sequences=["S2", "S3"]),
    "expressions": event_tree(
        fork("FA", weigh(0.9) + end("S1"), weigh(0.1) + fork("FB", weigh(0.7) + end("S1"), weigh(0.3) + end("S2")))
    ),
}


@pytest.mark.parametrize("name", TREES)
def test_sequences_agree_with_scram(model, name):
    path = model(initiator() + TREES[name] + SYSTEMS)
    expected = {key: value for key, value in scram(path).items() if isinstance(key, tuple)}
    assert probabilities(load(path)) == pytest.approx(expected, rel=PRECISION, abs=0)


def test_a_sequence_reads_as_failures_and_successes(model):
    plant = load(model(initiator() + TREES["success branches"] + SYSTEMS))
    sequence = plant.initiators["I"].sequences["S2"]
    assert (sequence.failed, sequence.succeeded, plant.top, plant.gates["A"].label) == (("A",), ("B",), (), "System A")


def test_an_expression_weighs_a_formula(model):
    start = system("A", weigh(0.5) + end("S1"), fork("FB", weigh(0.9) + end("S1"), weigh(0.1) + end("S2")))
    lost = 1 - 0.9 * 0.95
    expected = {("I", "S1"): 0.5 * (1 - lost) + 0.9 * lost, ("I", "S2"): 0.1 * lost}
    found = probabilities(load(model(initiator() + event_tree(start) + SYSTEMS)))
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_path_that_contradicts_itself_has_probability_0(model):
    plant = load(model(initiator() + event_tree(collect("B") + LAST) + SYSTEMS))
    assert probabilities(plant) == pytest.approx({("I", "S2"): 0, ("I", "S3"): 0.24}, rel=1e-12, abs=0)


@pytest.mark.parametrize("frequency", ['<attributes><attribute name="frequency" value="2.5"/></attributes>', 2.5])
def test_frequencies_and_end_states(model, frequency):
    damage = define("sequence", "S3", '<attributes><attribute name="end-state" value="damage"/></attributes>')
    plant = load(model(initiator(frequency) + event_tree(LAST, damage, sequences=["S2"]) + SYSTEMS))
    assert quantify(plant, engine="diagram").end_states == pytest.approx({"damage": 2.5 * 0.24}, rel=1e-12, abs=0)


def test_a_tree_that_nothing_starts_is_named(model):
    plant = load(model(event_tree(LAST) + SYSTEMS))
    assert "the event tree E has no initiator" in plant.origin.warnings[0]
    assert (list(plant.initiators), plant.top) == (["E"], load(model(SYSTEMS)).top)
    broken = load(model(event_tree('<branch name="nowhere"/>') + SYSTEMS))
    assert "no initiating event leads to the event tree E" in broken.origin.warnings[0]


def test_branches_that_multiply_without_end_meet_a_limit(model, monkeypatch):
    monkeypatch.setattr(walk, "MOST_STEPS", 5000)
    branches = (define("branch", f"X{n}", fork("FA", *[f'<branch name="X{n + 1}"/>'] * 2)) for n in range(60))
    body = event_tree('<branch name="X0"/>', *branches, define("branch", "X60", end("S1")))
    with pytest.raises(LimitError, match="steps to walk"):
        load(model(initiator() + body + SYSTEMS))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (event_tree(end("S4")), "there is no sequence S4"),
        (event_tree(fork("FC", end("S1"), end("S2"))), "there is no functional event FC"),
        (event_tree('<branch name="X"/>', define("branch", "X", '<branch name="X"/>')), "X leads back to itself"),
        (event_tree(end("L"), define("sequence", "L", '<event-tree name="E"/>')), "E leads back to itself"),
        (event_tree('<event-tree name="E"/>' + end("S1")), "is not the last instruction of a sequence"),
        (event_tree(end("S1") + collect("A")), "the parts of <initial-state> are not in order"),
        (event_tree(SET.replace('"H"', '"K"') + LAST), "there is no house event K"),
        (event_tree(weigh(3) + end("S1")), "the expressions on its paths come to 3"),
        (event_tree(fork("FA", weigh(0.5) + end("S1"), collect("A") + end("S1"))), "may overlap"),
    ],
    ids=lambda value: "" if value.startswith("<define") else value,
)
def test_refusals(refusal, body, message):
    assert message in refusal(initiator() + body + SYSTEMS)
