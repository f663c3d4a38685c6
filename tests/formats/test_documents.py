"""Plant and event files as people save them, their limits, and any bytes at all."""

import json
import math
import random
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

import gdm
from gdm.formats.native.json_schemas import schema_texts
from gdm.formats.native.yaml_size import check_size
from tests.random_plants import random_event, random_plant

ROOT = Path(__file__).parents[2]
TEXT = gdm.example_text("cooling-water").replace("Room Y", "Salle é")


def load(folder, content, reader=gdm.load):
    path = folder / "file.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return reader(path)


SAVED = {
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "document marks": f"---\n{TEXT}...\n",
    "end of file mark": f"{TEXT}\x1a",
    "pasted from a page": TEXT.replace("  ", "\xa0\xa0"),
    "JSON": json.dumps(yaml.safe_load(TEXT), indent="\t"),
    "exponents": TEXT.replace("59500", "5.95E+4").replace("0.2", "2e-1").replace("0.8", ".8"),
    "quoted numbers": TEXT.replace("59500", '"59500"'),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_plant_is_the_same_however_it_was_saved(tmp_path, form):
    assert load(tmp_path, SAVED[form]) == load(tmp_path, TEXT)


def test_json_with_escaped_pairs(tmp_path):
    name = "🔥 \\ud83d\\udd25"
    assert load(tmp_path, json.dumps(yaml.safe_load(TEXT) | {"name": name})).name == name


@pytest.mark.parametrize("twin", ["Salle-e\u0301", "Salle-é\u200b", "Ｓalle-é", "Salle–é", "Salle\xa0-é"])
def test_features_that_look_alike_are_refused(tmp_path, twin):
    text = TEXT.replace("Salle é", "Salle-é").replace("Salle-é}}", twin + "}}", 1)
    with pytest.raises(gdm.InputError, match="characters that look alike"):
        load(tmp_path, text)


def test_a_guessed_code_page_is_warned_of(tmp_path):
    assert "read as cp1252" in gdm.check(load(tmp_path, SAVED["cp1252"])).warnings[0]


def test_names_stay_as_typed_and_exponents_are_numbers(tmp_path):
    names = ["no", "on", "1.10", "1.1", "007", "7", "2024-01-01", "1e3"]
    entries = ", ".join(f"{name}: {{probability: 1e-3}}" for name in names)
    plant = load(tmp_path, f"components: {{{entries}}}\ngates: {{yes: {{and: [{', '.join(names)}]}}}}\ntop: yes")
    assert list(plant.components) == names
    assert gdm.quantify(plant).systems["yes"].probability == pytest.approx(1e-24, rel=1e-9, abs=0)
    gdm.save(plant, tmp_path / "again.yaml")
    assert gdm.load(tmp_path / "again.yaml") == plant


def test_anchors_and_merges(tmp_path):
    text = "components:\n  A: &like {probability: 0.1, label: Valve}\n  B: {<<: *like, probability: 0.2}\ntop: [A, B]"
    component = load(tmp_path, text).components["B"]
    assert (component.probability, component.label) == (0.2, "Valve")


def test_an_included_file_is_merged_and_a_name_defined_twice_is_refused(tmp_path):
    types = re.search(r"(?s)types:.*?\n\n", TEXT)[0]
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "types.yaml").write_text(types)
    assert load(tmp_path, TEXT.replace(types, "include: [data/types.yaml]\n")) == load(tmp_path, TEXT)
    with pytest.raises(gdm.InputError, match=r"types.yaml:2: EDG is defined twice, here and at .*file.yaml:22"):
        load(tmp_path, f"{TEXT}include: data/types.yaml")


@pytest.mark.parametrize("seed", range(20))
def test_what_is_saved_is_read_back(tmp_path, seed):
    plant = random_plant(seed)
    for document, reader in ((plant, gdm.load), (random_event(seed, plant), gdm.load_event)):
        gdm.save(document, tmp_path / "file.yaml", force=True)
        assert reader(tmp_path / "file.yaml") == document


def test_a_file_is_replaced_only_by_force_and_only_whole(tmp_path, monkeypatch):
    (path := tmp_path / "event.yaml").write_text("mine")
    with pytest.raises(gdm.InputError, match="--force"):
        gdm.save(gdm.Event(), path)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(gdm.InputError, match="No space left"):
        gdm.save(gdm.Event(), path, force=True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("event.yaml", "mine")]


PAST_A_LIMIT = {
    "50 MB": lambda: "#" * 50_000_001,
    "nested deeper": lambda: "name: " + "[" * 100_000,
    "aliases written out": lambda: "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
    "more components": lambda: "components:\n" + "".join(f"  C{n}: {{}}\n" for n in range(100_001)),
    "components than the limit": lambda: json.dumps({"components": {f"C{n}": {} for n in range(100_001)}}),
    "keys and values": lambda: "top: [" + "a, " * 2_500_000 + "]",
    "9 influences": lambda: (
        f"{TEXT}influences:\n" + "".join(f"  W{n}: {{probability: 0.1, multiplies: {{MH: 2}}}}\n" for n in range(9))
    ),
}


@pytest.mark.parametrize("words", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(cli, tmp_path, words):
    (tmp_path / "plant.yaml").write_text(PAST_A_LIMIT[words](), encoding="utf-8")
    outcome = cli("check", tmp_path / "plant.yaml")
    assert outcome.status == 3
    assert words in outcome.err


def test_a_plant_at_the_limit_passes_the_quick_count():
    entries = "".join(f"  # note\n  C{n}: {{\n    probability: 0.1\n  }}\n" for n in range(100_000))
    check_size(f"components:\n\n{entries}gates:\n  G: {{or: [C0]}}", "plant.yaml")
    with pytest.raises(gdm.LimitError):
        check_size(f"components:\n\n{entries}  G: {{}}", "plant.yaml")


def test_the_stored_schemas_are_current():
    assert {path.name: path.read_text("utf-8") for path in (ROOT / "schemas").iterdir()} == schema_texts()


@pytest.mark.parametrize("path", sorted((ROOT / "plants").glob("*.yaml")), ids=lambda path: path.name)
def test_the_schemas_take_the_examples_and_refuse_an_unknown_key(path):
    kind, reader = ("event", gdm.load_event) if path.stem.endswith("-event") else ("plant", gdm.load)
    validator = jsonschema.Draft202012Validator(json.loads((ROOT / f"schemas/{kind}.schema.json").read_text("utf-8")))
    data = reader(path).model_dump(mode="json", exclude_defaults=True)
    validator.validate(data)
    assert not validator.is_valid(data | {"gate": {}})


PIECES = [
    *"{}[]:,&*!|>#-?\"'\t\n\0 ",
    "<<: ",
    "~",
    "0",
    "1",
    "-1",
    "1e308",
    "1e-320",
    ".nan",
    "P1",
    "MH",
    "EDG",
    "[]",
    "{}",
]
PIECES += ["\ufeff", "\u2028", '"\\ud800"', "{rate: 1}", "{beta: [1, 1]}", "\ninclude: .\n", "\ninclude: file.yaml\n"]


def mutated(rng, text):
    if rng.random() < 0.05:
        return rng.randbytes(rng.randrange(200))
    parts = re.split(r"([\w.+-]+)", re.sub(r"#.*", "", text))
    for _ in range(rng.choice([1, 1, 2, 5])):
        place = min(rng.randrange(len(parts)) | (rng.random() < 0.8), len(parts) - 1)
        parts[place] = rng.choice([rng.choice(PIECES), rng.choice(parts[1::2]), ""])
    data = "".join(parts).encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace")
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data


def fuzz(folder, seed, rounds):
    """How many mutants gave a result, and how many were refused. Anything else is raised."""
    rng, counts = random.Random(seed), [0, 0]
    name = ["cooling-water", "starter", "data-centre", "auxiliary-feedwater"][seed % 4]
    plant, text = gdm.example(name), gdm.example_text(name)
    for round_ in range(rounds):
        try:
            if round_ % 3:
                result = gdm.quantify(load(folder, mutated(rng, text)), engine="diagram")
            else:
                gdm.save(random_event(round_, plant), folder / "event.yaml", force=True)
                event = load(folder, mutated(rng, (folder / "event.yaml").read_text()), gdm.load_event)
                result = gdm.importance(plant, event, features=False)
                assert 0 < result.probability <= 1 + 1e-9
        except (gdm.InputError, gdm.LimitError):
            counts[1] += 1
        else:
            assert not any(math.isnan(each.probability) for each in getattr(result, "systems", {}).values())
            counts[0] += 1
    return counts


@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_a_result_or_a_refusal(tmp_path, seed):
    assert all(fuzz(tmp_path, seed, 150))
