import csv
import io
import random
import shutil

import pytest

from tests.estimation.figures import EXAMPLES

CAUSES = "estimate causes generator-log.csv --demands 59500 --testing staggered --prior improper"
COMMANDS = {
    CAUSES: "2.700e-3",
    "estimate plants plants.csv": "20.54",
    "estimate rates valve-units.csv": "3.244",
    "estimate sizes valve-groups.csv --group-size 4 --rho 0.2": "0.3300",
    "estimate subsets subset-events.csv --exposure 5000 --time 200": "0.01040",
    "estimate reliability subset-rates.csv --time 200": "0.2108",
    "estimate simulate subset-rates.csv --exposure 5000 --trials 100": "100 trials",
    "estimate orders doubtful-reports.csv --group-size 4 --prior 5,3,1.5,0.5": "0.4462",
    "estimate margins small-totals.csv --exposure 10": "0.3930",
    "predict mapped generator-groups.csv --group-size 4 --period 1 --rho 2=0.74 --rho 3=0.52": "18.19",
    "estimate shocks 11 10 7 6 --exposure 180 --guess shock=0.1,0.2": "gamma(25, 250)",
    "estimate convert --alpha 0.984,0.0126,0.00311 --probability 6.624e-5 --testing staggered": "2.061e-7",
    "estimate map 18 1 --group-size 4 --rho 0.2": "0.3200",
    "predict events 1 --exposure 10 --error-factor 1.5 --doubtful 0.5 --period 15": "average of posteriors",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    (tmp_path / "small-totals.csv").write_text("order,cause,events\n1,,4\n2,,6\n,A,3\n,B,5\n,C,2\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_gives_tables_json_and_csv(cli, command):
    assert COMMANDS[command] in cli(*command.split()).out
    assert cli(*command.split(), "--json").json["format"] == 1
    assert cli(*command.split(), "--csv", "-").out.count(",") > 3


def test_the_example_log_has_the_published_totals_and_gives_the_example_types(cli, folder):
    causes = cli(*CAUSES.split(), "-o", "new.yaml", "--json").json["types"]["EDG"]["causes"]
    for cause, counts in {"IP": [172.2, 2.8], "MH": [154.35, 3.15], "EE": [16.45, 1.05]}.items():
        assert causes[cause]["counts"] == pytest.approx(counts, rel=1e-12, abs=0)
    assert (folder / "new.yaml").read_text() == (folder / "generator-types.yaml").read_text()
    assert "use --force" in cli(*CAUSES.split(), "-o", "new.yaml").err


def test_a_name_cannot_become_a_formula(cli, folder):
    (folder / "log.csv").write_text("type,cause,group_size,failed\n=1+1,@SUM(A1),2,1\n=1+1,-2,2,2\n")
    cells = [
        cell for row in csv.reader(io.StringIO(cli("estimate", "causes", "log.csv", "--csv", "-").out)) for cell in row
    ]
    assert "'@SUM(A1)" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("estimate causes two.csv --demands 100", "--demands TYPE=NUMBER for each of EDG and Pump"),
        ("estimate causes two.csv --cause MH", "two.csv: row 3, column cause: EE is not among"),
        ("estimate causes generator-log.csv --demands 59,500", "without separators"),
        ("estimate causes generator-log.csv --demands demands.csv", "--service demands.csv"),
        ("estimate causes generator-log.csv --demands 59500 -o new.yaml", "nothing says how EDG is tested"),
        ("estimate causes generator-log.csv --weight 0.5", "--weight PLANT=W"),
        ("estimate orders doubtful-reports.csv --group-size 2", "row 5, column failed: 3 components cannot fail"),
        ("estimate shocks 9 5 6 --exposure 1", "do not identify the model"),
        ("estimate margins small-totals.csv --exposure 10 --guess A=1,1", "CAUSE:ORDER=RATE,CV"),
        ("predict events 1 --exposure nan --period 1", "exposure cannot be nan"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, folder, command, words):
    (folder / "two.csv").write_text("type,cause,group_size,failed\nEDG,MH,2,1\nPump,EE,2,2\n")
    outcome = cli(*command.split())
    assert (outcome.status, outcome.out, (folder / "new.yaml").exists()) == (2, "", False)
    assert words in outcome.err


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data))
        pieces = [b'"', b",", b";", b"\n", b"0", b"9", b"-", b"e9", b"e-99", b" or ", b"+", b"", rng.randbytes(2)]
        data[at : at + rng.randint(0, 2)] = rng.choice(pieces)
    return bytes(data)


@pytest.mark.parametrize("command", [command for command in COMMANDS if ".csv" in command])
def test_any_bytes_give_a_result_or_a_clean_refusal(cli, folder, command):
    rng, path, statuses = random.Random(0), folder / command.split()[2], set()
    clean = path.read_bytes()
    for data in [b"", rng.randbytes(80), clean, *(damaged(clean, rng) for _ in range(15))]:
        path.write_bytes(data)
        outcome = cli(*command.split(), "--json")
        assert outcome.err if outcome.status else outcome.json
        statuses.add(outcome.status)
    assert {0, 2} <= statuses <= {0, 2, 3}
