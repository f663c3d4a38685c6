import io
import zipfile

import openpyxl
import pytest

from gdm.errors import InputError, LimitError
from gdm.formats.tables.sheets import parse_table, read_table

ROWS = [["Component", "Type", "Room"], ["P1", "Pump", "Salle Étage"], ["P2", "Pump", "Y, east"]]
CLEAN = 'Component,Type,Room\nP1,Pump,Salle Étage\nP2,Pump,"Y, east"\n'


def parse(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return parse_table(data, "t.csv", ["component", "type"], **options)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def altered(data, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts[part] = change(parts.get(part, b""))
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name, xml in parts.items():
            new.writestr(name, xml)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("É", "E\u0301"),
        *("\n".join(mark.join(row) for row in ROWS) for mark in (";", "\t", "|", " ; ")),
        "sep=;\n" + "\n".join(";".join(row) for row in ROWS),
        'Pumps, by "room"; 2024\n,,\n\n' + CLEAN.replace("\nP2", "\n\n,,\nP2") + "\n\n",
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        CLEAN.replace("\nP2", "\nComponent,Type,Room\nP2"),
        workbook(Notes=[["Read me"]], Pumps=[["Pumps"], [], *([None, *row] for row in ROWS)]),
    ],
    ids=lambda content: repr(content[:10]),  # what follows in a workbook is the time
)
def test_tables_as_people_save_them_read_alike(content):
    table = parse(content)
    assert [list(table.headers), *(list(row.cells) for row in table.rows)] == ROWS


def test_rows_keep_the_numbers_that_a_spreadsheet_shows(tmp_path):
    (tmp_path / "t.csv").write_text('Title\n\n COMPONENT ,ty pe\n"P\n1",Pump\n\nP2\n')
    table = read_table(tmp_path / "t.csv", ["component", "type"])
    assert table.rows == [(4, ("P\n1", "Pump")), (6, ("P2", ""))]
    assert "row 6, column ty pe: empty" in str(table.problem(6, "type", "empty"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no table"),
        ("component,tpye\nP1,Pump", "row 1: there is no column type among component and tpye"),
        ("component,type\n", "no rows"),
        ("component,type,Type\nP1,a,b", "row 1, column Type: this means the same"),
        ("component,type\nP1,0,5", "row 2, column 3: 5 stands under no heading"),
        ('component,type\nP1,"Pump\nP2,Pump\nP3,Pump\n', "row 2: a quotation mark is not closed"),
        ('component,type,note\nP1,a,"3 inch\nP2,a,\nP3,a,"x"\n', "row 2: a quotation mark is not closed"),
        ('component,type,note\nP1,a,"3 inch\nP2,a\n', "row 2: a quotation mark is not closed"),
        (b"\xd0\xcf\x11\xe0 old", "old"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (workbook(A=ROWS, B=ROWS), "sheets A and B"),
        (workbook(A=[*ROWS, ["P3", "=1+1"]]), "row 4, column B: this formula was never calculated"),
    ],
    ids=lambda value: repr(value[: 10 if isinstance(value, bytes) else 20]),
)
def test_what_is_wrong_is_named(content, words):
    with pytest.raises(InputError, match=words):
        parse(content)


def test_rows_that_are_not_read_are_mentioned():
    assert "row 1, above the header" in parse("P0,Pump,X\n" + CLEAN).warnings[0]
    assert "no rows from More" in parse(workbook(A=ROWS, More=ROWS[1:])).warnings[0]


def test_a_sheet_can_be_named():
    assert len(parse(workbook(A=ROWS, B=ROWS[:2]), sheet="b").rows) == 1


def test_a_spreadsheet_error_is_not_an_empty_cell():
    assert parse(workbook(A=[ROWS[0], ["P1", "#DIV/0!", 7]])).rows[0].cells == ("P1", "#DIV/0!", "7")


def _one_long_text_in_many_cells():
    rows = "".join(f'<row r="{n}"><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(9, 9000)).encode()
    data = altered(workbook(A=ROWS), lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    return altered(data, lambda _: b"<sst><si><t>" + b"x" * 100_000 + b"</t></si></sst>", "xl/sharedStrings.xml")


@pytest.mark.parametrize(
    "make",
    [
        lambda: "component,type\n" + "a,b\n" * 1_000_200,
        lambda: "component,type\n" + "," * 11_000_000,
        lambda: "component,type," + ",".join(map(str, range(1000))),
        lambda: altered(workbook(A=ROWS), lambda xml: xml + b" " * 101_000_000),
        lambda: altered(workbook(A=ROWS), lambda xml: xml.replace(b'"C3"', b'"XFD1048576"')),
        lambda: "component,type\na,b" + ",c" * 600_000,
        lambda: altered(workbook(A=ROWS), lambda xml: xml.replace(b'"C3"', b'"C1048576"')),
        _one_long_text_in_many_cells,
    ],
)
def test_tables_beyond_a_limit_are_refused(make):
    with pytest.raises(LimitError, match="limit"):
        parse(make())
