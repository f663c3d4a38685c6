import csv
import datetime
import io
import random
from pathlib import Path

import openpyxl
import pytest

from gdm.errors import GdmError, InputError, LimitError
from gdm.estimation import GroupCounts, LoggedEvent, Service
from gdm.formats.tables import counts
from gdm.formats.tables.cells import CellError, Notation, year
from gdm.formats.tables.logs import read_log, read_service

LOG = Path(__file__).parents[2] / "plants" / "estimation" / "generator-log.csv"
ROWS = list(csv.reader(LOG.read_text(encoding="utf-8").splitlines()))
HEAD = "type,cause,group_size,failed,degradation,count\n"


@pytest.fixture
def read(tmp_path):
    def call(content, reader=read_log):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(tmp_path / "t.csv")

    return call


def as_text(rows, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    def typed(cell):
        for kind in (float, datetime.date.fromisoformat):
            try:
                return kind(cell)
            except ValueError:
                continue
        return cell

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([typed(cell) if cell else None for cell in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


def continental(row):
    return [".".join(row[0].split("-")[::-1]), *(cell.replace(".", ",") for cell in row[1:])]


@pytest.mark.parametrize(
    "content",
    [
        as_text(map(continental, ROWS), ";").encode("cp1252"),
        as_text(map(continental, ROWS), ","),
        as_text(ROWS, "\t").encode("utf-16"),
        as_text([[f" {cell.upper().replace('_', ' ')} " for cell in ROWS[1]], [], *ROWS[2:], [""] * 10], ","),
        as_text([[cell or "n/a" for cell in row] for row in ROWS[1:]], ","),
        as_workbook(ROWS),
    ],
    ids=["semicolons", "quoted commas", "utf-16 tabs", "headings", "n/a", "xlsx"],
)
def test_a_log_as_people_save_it_reads_like_a_clean_one(read, content):
    log = read(content)
    assert log == read_log(LOG)
    assert (len(log), log.warnings) == (len(ROWS) - 2, ())


@pytest.mark.parametrize(
    ("text", "others", "delimiter", "value"),
    [
        ("59,500", ["0.5"], ",", 59500),
        ("59.500", ["0,5"], ";", 59500),
        ("59,500", ["0,5"], ";", 59.5),
        ("59.500", [], ",", 59.5),
        ("59,500", ["1,200.5"], ",", 59500),
        *((text, [], ";", 1234567.5) for text in ("1.234.567,5", "1,234,567.5", "1\xa0234\xa0567,5", "1'234'567.5")),
        ("0,125", [], "\t", 0.125),
        ("1,5E-3", [], ";", 0.0015),
        ("12.5 %", [], ",", 0.125),
    ],
)
def test_numbers(text, others, delimiter, value):
    assert Notation(others, delimiter).number(text) == value


@pytest.mark.parametrize(
    ("text", "others", "delimiter"),
    [
        ("59,500", [], ","),
        ("59.500", [], ";"),
        ("59,500", [], None),
        ("59.500", ["0.5", "0,5"], ","),
        ("59,500", ["1,200,500"], ","),
    ],
)
def test_a_number_that_could_be_a_thousand_times_larger_is_refused(text, others, delimiter):
    with pytest.raises(CellError, match="two ways"):
        Notation(others, delimiter).number(text)


def test_dates_in_the_usual_spellings():
    spellings = ["2019", "2019/3/4", "03/04/2019", "March 4, 2019", "4 März 2019", "4th Mar 19", "04.03.2019 7:05 PM"]
    assert {year(text) for text in [*spellings, "Mon, 04 Mar 2019 07:05:00 +0100", "2019-03"]} == {2019}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("EDG,MH,2,3,,", "column failed: 3 components cannot fail in a group of 2"),
        ("EDG,,2,1,,", "column cause: this cell is empty"),
        ("EDG,#REF!,2,1,,", "column cause: #REF! is not a name"),
        ("EDG,MH,2.5,1,,", "column group_size: 2.5 is not a whole number"),
        ("EDG,MH,2,,,", "column failed: nothing says how many failed"),
        ("EDG,MH,4,2/3,,", "column failed: 2/3 does not say"),
        ("EDG,MH,2,,1;50,", "column degradation: degradation cannot be 50"),
        ('EDG,MH,2,,"0,1",', "column degradation: 0,1 can be read in two ways"),
        ("EDG,MH,2,1,0.5,", "column failed: failed is 1, but degradation shows 0 failed"),
        ("EDG,MH,2,1,,-1", "column count: -1 is not a number of events"),
        ("EDG,MH,2,1,,1e999", "column count: 1e999 is not a number"),
        ("Total,,,,,7", "column type: Total looks like a row of totals"),
    ],
)
def test_a_wrong_row_is_named_with_its_column(read, row, words):
    with pytest.raises(InputError, match=f"t.csv: row 4, {words}"):
        read(f"{HEAD}EDG,MH,2,1,,\n\n{row}\n")


def test_every_wrong_row_is_reported_at_once(read):
    with pytest.raises(InputError) as error:
        read(f"{HEAD}EDG,MH,2,3,,\nEDG,MH,x,1,,\nEDG,MH,2,1,,\nEDG,MH,2,3,,\n")
    assert [problem.message[:5] for problem in error.value.problems] == ["row 2", "row 3", "row 5"]


def test_what_is_not_read_is_mentioned_and_the_row_is_kept(read):
    log = read("type,cause,size,failed,cuont,date,components,note\nEDG,MH,2,1,9,31.02.2019,A+B,x\n")
    assert log == [LoggedEvent(type="EDG", cause="MH", group_size=2, failed=(1,))]
    wanted = [
        "column cuont: not read, so it plays no part. Did you mean count?",
        "row 2, column date",
        "more are named",
    ]
    assert [words in warning for words, warning in zip(wanted, log.warnings, strict=True)] == [True] * 3


def test_demands_must_be_given_or_called_unknown(read):
    head = "Type;Plant;Demands;Testing\nEDG;Own;1 200;Non staggered\n"
    assert read(f"{head}EDG;Fleet;unknown;\n", read_service) == [
        Service(type="EDG", plant="Own", demands=1200, testing="non-staggered"),
        Service(type="EDG", plant="Fleet"),
    ]
    with pytest.raises(InputError, match="row 3, column Demands: there are neither"):
        read(f"{head}EDG;Fleet;;\n", read_service)


def test_counts_in_a_row_and_counts_in_a_column_are_alike(read):
    wide = read("plant,group_size,n1,n2,n3,exposure\nA,2,17,14,,75\nB,3,9,0,6,50\n", counts.read_groups)
    long = read("plant,size,order,count,years\nA,2,1,17,75\nB,3,1,9,\na,2,2,14,75\nB,3,3,6,50\n", counts.read_groups)
    assert wide == long
    assert wide[1] == GroupCounts(name="B", counts=(9, 0, 6), exposure=50)


@pytest.mark.parametrize(
    ("reader", "content", "words"),
    [
        (read_log, "type,cause,group_size\nEDG,MH,2", "no column failed or degradation"),
        (counts.read_groups, "n1,n2,n3\n1,2,", "row 2, column n3: this count is missing"),
        (counts.read_groups, "n1,n3\n1,2", "row 2, column n2: this count is missing"),
        (counts.read_groups, "size,n1,n2,n3\n2,1,2,1", "row 2, column n3: 3 components cannot fail"),
        (counts.read_groups, "size,failed,exposure\n2,1,5\n2,2,6", "row 3, column exposure: 6 differs"),
        (counts.read_units, "unit,events,exposure\nA,1,2\na,1,2", "row 3, column unit: this is in row 2 too"),
        (counts.read_units, "unit,events,exposure\nA,1,0", "row 2, column exposure"),
        (counts.read_subsets, "components\nA+a", "row 2, column components"),
        (counts.read_subset_rates, "components,rate\nA+B,1\nB+A,2", "row 3, column components"),
        (counts.read_orders, "failed\n0 or 1", "row 2, column failed: this method has no place for 0"),
        (counts.read_margins, "order,cause,events\n1,MH,3", "row 2, column order"),
    ],
)
def test_wrong_tables_are_refused(read, reader, content, words):
    with pytest.raises(InputError, match=words):
        read(content, reader)


@pytest.mark.parametrize(
    ("reader", "content"),
    [
        (read_log, f"{HEAD}EDG,MH,101,1,,"),
        (read_log, f"{HEAD}EDG,MH,2,1,,2e9"),
        (counts.read_groups, "n1,n101\n1,1"),
        (counts.read_groups, "n1,n2\n" + "1,1\n" * 100_001),
    ],
    ids=["size", "count", "orders", "rows"],
)
def test_tables_beyond_a_limit_are_refused(read, reader, content):
    with pytest.raises(LimitError, match="limit"):
        read(content, reader)


def test_no_row_of_a_damaged_log_is_lost_without_a_word(read):
    rng, outcomes = random.Random(0), set()
    for _ in range(120):
        lines = LOG.read_text(encoding="utf-8").splitlines()
        for at in rng.sample(range(2, len(lines)), 2):
            place = rng.randrange(len(lines[at]))
            lines[at] = lines[at][:place] + rng.choice(['"', ",", "#", "", "\0", "é", "9"]) + lines[at][place + 1 :]
        try:
            assert len(read("\n".join(lines))) == len(ROWS) - 2
            outcomes.add("read")
        except GdmError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
