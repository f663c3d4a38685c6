from itertools import product
from math import prod

import pytest

from gdm.formats.load import load
from gdm.formats.native.documents import save
from tests.openpsa_text import define, events, probabilities, tag, tree
from tests.scram import PRECISION, scram

CHANCES = {"a": 0.1, "b": 0.25, "c": 0.4, "d": 0.7}
DATA = events(**CHANCES)
TRUE, FALSE = '<constant value="true"/>', '<constant value="false"/>'

FORMULAS = [
    (tag("and", *"abc"), lambda a, b, c, d: a and b and c),
    (tag("or", *"aab"), lambda a, b, c, d: a or b),
    (tag("not", "a"), lambda a, b, c, d: not a),
    (tag("nand", *"abc"), lambda a, b, c, d: not (a and b and c)),
    (tag("nor", *"ab"), lambda a, b, c, d: not (a or b)),
    (tag("xor", *"abc"), lambda a, b, c, d: a ^ b ^ c),
    (tag("iff", *"ab"), lambda a, b, c, d: a == b),
    (tag("iff", *"abc"), lambda a, b, c, d: (a == b) == c),
    (tag("iff", *"abcd"), lambda a, b, c, d: ((a == b) == c) == d),
    (tag("imply", *"ab"), lambda a, b, c, d: not a or b),
    (tag("atleast", *"abcd", min=3), lambda *all_: sum(all_) >= 3),
    (tag("atleast", *"ab", min=0), lambda *all_: True),
    (tag("cardinality", *"abcd", min=1, max=2), lambda *all_: 1 <= sum(all_) <= 2),
    (tag("cardinality", *"abcd", min=0, max=1), lambda *all_: sum(all_) <= 1),
    (tag("cardinality", *"abcd", min=2, max=4), lambda *all_: sum(all_) >= 2),
    (tag("atleast", "a", "b", TRUE, TRUE, FALSE, min=3), lambda a, b, c, d: a or b),
    ('<basic-event name=" b "/>', lambda a, b, c, d: b),
    (FALSE, lambda *all_: False),
    (
        tag("or", tag("and", "a", tag("not", "b")), tag("and", tag("not", "b"), tag("nor", "c", tag("xor", *"ad")))),
        lambda a, b, c, d: (a and not b) or (not b and not (c or a ^ d)),
    ),
]


@pytest.mark.parametrize(("formula", "meaning"), FORMULAS)
def test_connectives_match_their_truth_tables(model, formula, meaning):
    cases = (case for case in product((False, True), repeat=4) if meaning(*case))
    expected = sum(prod(p if on else 1 - p for p, on in zip(CHANCES.values(), case, strict=True)) for case in cases)
    assert probabilities(load(model(tree(formula) + DATA))) == {"top": pytest.approx(expected, rel=1e-12, abs=0)}


def test_a_house_event_is_false_unless_set(model):
    houses = define("house-event", "on", TRUE), define("house-event", "off")
    plant = load(model(tree(tag("or", tag("and", "on", "a"), tag("and", "off", "b")), *houses) + DATA))
    assert probabilities(plant) == {"top": pytest.approx(0.1, rel=1e-12, abs=0)}


def test_private_names_and_paths_agree_with_scram(model):
    inner = define(
        "component", "C", define("gate", "G", tag("or", "x", "d")), define("basic-event", "x", 0.03), role="private"
    )
    first = define(
        "fault-tree",
        "F1",
        define("gate", "top", tag("and", "G", "F2.G", "C.G", "F2.H")),
        define("gate", "G", tag("or", "a", "F1.C.x"), role="private"),
        inner,
    )
    second = define(
        "fault-tree",
        "F2",
        define("gate", "G", tag("or", "a", "b"), role="private"),
        define("basic-event", "a", 0.5, role="private"),
        define("gate", "H", tag("or", "G", "c")),
    )
    path = model(first + second + DATA)
    plant = load(path)
    assert plant.gates["top"].inputs == ("F1.G", "F2.G", "F1.C.G", "H")
    assert plant.gates["F2.G"].inputs == ("F2.a", "b")
    assert probabilities(plant)["top"] == pytest.approx(scram(path)["top"], rel=PRECISION, abs=0)


def test_labels_and_attributes_survive_the_plant_file(model, tmp_path):
    words = '<label>Pompe à\n eau &amp; "co"</label><attributes><attribute name="room" value="Y"/></attributes>'
    plant = load(model(tree(tag("or", "no", "é"), define("basic-event", "no", words, 0.1)) + events(é=0.2)))
    assert (plant.components["no"].label, plant.components["no"].description) == ('Pompe à eau & "co"', "room: Y")
    save(plant, tmp_path / "plant.yaml")
    assert load(tmp_path / "plant.yaml").model_dump() == plant.model_dump()


def test_every_gate_that_feeds_no_other_is_a_top(model):
    assert load(model(tree("g", define("gate", "g", "a"), define("gate", "other", "b")) + DATA)).top == ("top", "other")


def test_a_long_chain_of_gates(model):
    chain = (define("gate", f"g{n}", tag("or", f"g{n + 1}" if n < 10_000 else "b", "a")) for n in range(10_001))
    plant = load(model(tree("g0", *chain) + DATA))
    assert probabilities(plant)["top"] == pytest.approx(1 - 0.9 * 0.75, rel=1e-12, abs=0)


def group(kind, factors, members="xyz", total=0.02):
    levels = (tag("factor", value, level=level) for level, value in factors.items())
    names = tag("members", *(f'<basic-event name="{name}"/>' for name in members))
    return define("CCF-group", "G", names, tag("distribution", total), tag("factors", *levels), model=kind)


@pytest.mark.parametrize(
    ("kind", "factors"),
    [
        ("beta-factor", {3: 0.1}),
        ("MGL", {2: 0.1, 3: 0.3}),
        ("MGL", {2: 0.1}),
        ("alpha-factor", {1: 0.9, 2: 0.07, 3: 0.03}),
        ("alpha-factor", {1: 0.9, 2: 0.1}),
        ("phi-factor", {1: 0.9, 2: 0.07, 3: 0.03}),
    ],
)
def test_groups_agree_with_scram(model, kind, factors):
    path = model(tree(tag("atleast", *"xyz", min=2)) + group(kind, factors))
    assert probabilities(load(path)) == pytest.approx(scram(path), rel=PRECISION, abs=0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            tree("\n" + tag("or", "a", '<gate name="tpo"/>')) + DATA,
            "model.xml:2: there is no gate tpo.\n  Did you mean top?",
        ),
        (tree(tag("or", "a", "e")) + DATA, "there is no event e."),
        (tree('<gate name="a"/>') + DATA, "a is a basic event; refer to it with <basic-event>"),
        (tree("G") + define("fault-tree", "F", define("gate", "G", "a", role="private")) + DATA, "F.G is private"),
        (tree("a") + DATA + "\n" + events(a=0.1), "model.xml:2: a is defined twice, here and at"),
        (tree("a", define("gate", "a", "b")) + DATA, "a is defined twice"),
        (tree("g", "\n", define("gate", "g", "h"), define("gate", "h", "g")), "model.xml:2: h: the gates form a cycle"),
        (tree(tag("atleast", *"aab", min=2)) + DATA, "has the same argument twice"),
        (tree(tag("atleast", *"ab", min=3)) + DATA, "can never hold"),
        (tree(tag("atleast", *"ab", min="two")) + DATA, 'min="two" is not a count'),
        (tree(tag("atleast", *"ab")) + DATA, "<atleast> has no min"),
        (tree(tag("not", *"ab")) + DATA, "<not> has 2 elements inside"),
        (tree(tag("and", "a", 0.5)) + DATA, "<float> is a number, where a formula belongs"),
        (tree("\n\n" + tag("pand", *"ab")) + DATA, "model.xml:3: <pand> is not supported inside <define-gate>"),
        (tree("a") + DATA + "\n" + define("substitution", "S"), "model.xml:2: <define-substitution> has 0 elements"),
        (tree("a") + DATA + define("alignment", "S"), "<define-alignment> has 0 elements"),
        (tree("a") + DATA + define("extern-library", "S"), "<define-extern-library> is not supported"),
        (tree("a", define("gate", "g", "a", role="privat")) + DATA, "Did you mean private?"),
        (tree("a", define("gate", "g", "a", negated="true")) + DATA, "the attribute negated of <define-gate>"),
        (tree("a") + events(a='<float value="0.1">0.2</float>'), "the text 0.2 has no meaning in <float>"),
        (DATA, "no gate and no event tree"),
        (tree("x") + group("MGL", {3: 0.1}), "there is no factor of level 2"),
        (tree("x") + group("MGL", {1: 0.1}), "a factor of level 1 has no place"),
        (tree("x") + group("alpha-factor", {1: 0.5, 2: 0.1, 3: 0.1}), "the alpha factors sum to 0.7"),
        (tree("x") + group("phi-factor", {1: 0.5, 2: 0.1, 3: 0.1}), "the phi factors sum to 0.7"),
        (tree("x") + group("beta-factor", {3: 0.1}) + events(x=0.5), "is 0.5 here, and 0.02 in its CCF group"),
    ],
    ids=lambda value: "" if value.startswith(("<define", "<model")) else value,
)
def test_refusals(refusal, body, message):
    assert message in refusal(body)
