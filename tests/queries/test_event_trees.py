"""Rates and event trees, against a closed form: two pumps that share a room, and a backup."""

from itertools import product
from math import exp, prod

import pytest

from gdm.errors import InputError
from gdm.formats.load import load
from gdm.queries.assess import assess
from gdm.queries.quantify import quantify
from gdm.schema.event import Event

PLANT = """
mission_time: 24
causes: {heat: {coupling: room, strength: 0.5}}
types:
  Pump: {causes: {heat: {probability: {rate: 2e-3}, alpha2: 0.2}}}
components:
  A: {type: Pump, couplings: {room: Y}}
  B: {type: Pump, couplings: {room: Y}}
  backup: {probability: {rate: {gamma: [2, 400]}}}
gates: {no_pump: {and: [A, B]}}
top: no_pump
initiators:
  trip:
    frequency: 0.5
    sequences:
      first: {succeeded: [A], end_state: safe}
      second: {failed: [A], succeeded: [B], end_state: safe}
      saved: {failed: [no_pump], succeeded: [backup], end_state: safe}
      lost: {failed: [no_pump, backup], end_state: damage}
  leak:
    frequency: {gamma: [1, 100]}
    sequences:
      held: {succeeded: [A, B], end_state: safe}
      one: {failed: [A], end_state: damage}
      other: {failed: [B], succeeded: [A], end_state: damage}
"""
SEQUENCES = {
    ("trip", "first", "safe"): lambda a, b, backup: not a,
    ("trip", "second", "safe"): lambda a, b, backup: a and not b,
    ("trip", "saved", "safe"): lambda a, b, backup: a and b and not backup,
    ("trip", "lost", "damage"): lambda a, b, backup: a and b and backup,
    ("leak", "held", "safe"): lambda a, b, backup: not a and not b,
    ("leak", "one", "damage"): lambda a, b, backup: a,
    ("leak", "other", "damage"): lambda a, b, backup: b and not a,
}
FREQUENCIES = {"trip": 0.5, "leak": 0.01}
ENGINES = [("network", 1e-9), ("diagram", 1e-9), ("sample", 0.04)]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "plant.yaml").write_text(PLANT)
    return tmp_path / "plant.yaml"


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def expected(given=lambda a, b, backup: True):
    """The probability of each sequence."""
    fragility = 0.2 / 0.5
    shared = 0.5 * (1 - exp(-2e-3 * 24)) / fragility
    states = dict.fromkeys(product((False, True), repeat=3), 0.0)
    for weight, pump in ((shared, fragility), (1 - shared, fragility * shared / (1 - shared))):
        for state in states:
            chances = zip(state, (pump, pump, 1 - exp(-24 * 2 / 400)), strict=True)
            states[state] += given(*state) * weight * prod(q if failed else 1 - q for failed, q in chances)
    whole = sum(states.values())
    return {key: sum(p for state, p in states.items() if occurs(*state)) / whole for key, occurs in SEQUENCES.items()}


def frequency(chances, end_state):
    return sum(FREQUENCIES[key[0]] * chance for key, chance in chances.items() if key[2] == end_state)


def b_failed(a, b, backup):
    return b


@pytest.mark.parametrize(("engine", "rel"), ENGINES)
@pytest.mark.parametrize("failed", [False, True])
def test_sequences_and_end_states(path, failed, engine, rel):
    plant = load(path)
    result = assess(plant, Event(failed=["B"]), engine=engine) if failed else quantify(plant, engine=engine)
    chances = expected(b_failed) if failed else expected()
    for (initiator, name, _), chance in chances.items():
        assert result.sequences[initiator][name].probability == close(chance, rel), name
        assert result.sequences[initiator][name].frequency == close(FREQUENCIES[initiator] * chance, rel), name
    assert result.end_states == close({state: frequency(chances, state) for state in ("safe", "damage")}, rel)


@pytest.mark.parametrize("model", ["gdm", "independent", "beta", "alpha", "pafm"])
def test_the_end_states_of_whole_trees_add_up_to_the_initiators(path, model):
    assert sum(quantify(load(path), model=model).end_states.values()) == close(0.51)


@pytest.mark.parametrize("exposure", ["72h", "72", "3d"])
def test_the_increase_over_an_exposure(cli, path, exposure):
    result = cli("assess", path, "--failed", "B", "--exposure", exposure, "--json").json
    rise = (frequency(expected(b_failed), "damage") - frequency(expected(), "damage")) * 72 / 8760
    assert result["end_state_increase"]["damage"] == close(rise, 1e-3)  # a year of 365 or 365.25 days


def test_the_probability_after_an_initiator(cli, path):
    result = cli("assess", path, "--failed", "B", "--initiator", "trip", "--json").json
    lost = expected(b_failed)["trip", "lost", "damage"]
    assert result["end_states_given_initiator"] == close({"damage": lost, "safe": 1 - lost})


def test_an_unknown_initiator_is_refused(cli, path):
    outcome = cli("assess", path, "--failed", "B", "--initiator", "trap")
    assert (outcome.status, "Did you mean trip?" in outcome.err) == (2, True)


def test_a_rate_needs_a_mission_time(path):
    path.write_text(PLANT.replace("mission_time: 24", ""))
    with pytest.raises(InputError, match="a rate needs a mission time"):
        load(path)
