"""Merged cells and formulas, whose stored form is not what a spreadsheet shows."""

import io

import openpyxl
import pytest

from gdm.errors import InputError
from gdm.formats.tables.logs import read_log
from tests.formats.test_tables import altered, parse, workbook

HEADER = ["plant", "type", "cause", "group_size", "failed", "count"]
LOG = [
    ["Own", "EDG", "MH", 2, 1, 50],
    ["Own", "EDG", "MH", 2, 2, 5],
    ["Fleet", "EDG", "MH", 2, 1, 900],
    ["Fleet", "EDG", "MH", 2, 1, 800],
    ["Fleet", "EDG", "MH", 2, 2, 2],
]
PARTS = [["component", "type", "room"], ["P1", "Pump", 7]]


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Log=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def log(tmp_path, data):
    (tmp_path / "log").write_bytes(data)
    return read_log(tmp_path / "log")


def test_a_merged_value_fills_its_range(tmp_path):
    rows = [["Failures"], HEADER, *LOG]
    found = log(tmp_path, merged(rows, "A1:F1", "A3:A4", "A5:A7", "B3:B7", "C3:C7", "D3:D6", "D7:E7"))
    assert (list(found), list(found.warnings)) == (list(log(tmp_path, workbook(Log=rows))), [])


def test_merges_that_only_widen_a_column_or_heighten_a_row_repeat_nothing():
    rows = [["component", None, "type"], [], ["P1", None, "Pump"], [], ["P2", None, "Valve"]]
    table = parse(merged(rows, "A1:B2", "C1:C2", "A3:B4", "C3:C4", "A5:B5"))
    assert table.rows == [(3, ("P1", "Pump")), (5, ("P2", "Valve"))]


def test_a_merged_count_is_told(tmp_path):
    assert "row 5, column count: the merged number" in log(tmp_path, merged([HEADER, *LOG], "F4:F5")).warnings[0]


def test_the_gaps_that_merged_cells_leave_in_a_csv_file_are_told(tmp_path):
    text = ",".join(HEADER) + "\nOwn,EDG,MH,2,1,50\n,EDG,MH,2,2,5\n"
    assert "row 3, column plant: this is empty" in log(tmp_path, text.encode()).warnings[0]


def with_formula(cell, calculation):
    def replace(xml, old, new):
        assert old in xml
        return xml.replace(old, new.encode())

    data = altered(workbook(A=PARTS), lambda xml: replace(xml, b'<c r="C2" t="n"><v>7</v></c>', cell))
    return altered(data, lambda xml: replace(xml, b'fullCalcOnLoad="1"', calculation), "xl/workbook.xml")


@pytest.mark.parametrize(
    ("cell", "calculation"),
    [
        ('<c r="C2"><f>2+3</f><v>0</v></c>', 'fullCalcOnLoad="1"'),
        ('<c r="C2" t="str"><f>A2</f><v></v></c>', 'fullCalcOnLoad="true"'),
        ('<c r="C2"><f t="array" ref="C2">SUM(A1:A2)</f><v>0</v></c>', 'calcCompleted="0"'),
        ('<c s="0" r="C2"><f t="shared" si="0"/></c>', ""),
        ('<c r="C2">\n  <f>IF(1>0,2,3)</f>\n  <v/>\n</c>', ""),
    ],
)
def test_a_formula_that_was_never_calculated_is_refused(cell, calculation):
    with pytest.raises(InputError, match="row 2, column C: this formula was never calculated"):
        parse(with_formula(cell, calculation))


@pytest.mark.parametrize(
    ("cell", "calculation", "text", "warnings"),
    [
        ('<c r="C2"><f>2-2</f><v>0</v></c>', "", "0", 0),
        ('<c r="C2" t="str"><f>""</f><v></v></c>', "", "", 0),
        ('<c r="C2"><f>2+3</f><v>5</v></c>', 'fullCalcOnLoad="1"', "5", 1),
        ('<c r="C2"><f>2+3</f><v>5</v></c>', 'calcMode="manual"', "5", 1),
    ],
)
def test_a_calculated_result_is_read(cell, calculation, text, warnings):
    table = parse(with_formula(cell, calculation))
    assert (table.rows[0].cells[2], len(table.warnings)) == (text, warnings)


def test_a_formula_on_another_sheet_does_not_matter():
    assert len(parse(workbook(A=PARTS, Summary=[["=1+1"]])).rows) == 1
