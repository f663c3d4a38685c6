import pytest

from gdm.errors import InputError
from gdm.formats.tables.logs import read_log
from gdm.formats.text import decode

HEADER = "type,cause,group_size,failed\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("name", "page", "later"),
    [
        ("Température", "cp1252", 1),
        ("Température", "cp1252", 50),
        ("Süd à côté", "cp1252", 1),
        ("Нос Рим", "cp1251", 1),
    ],
)
def test_rows_joined_from_two_encodings_are_refused_and_not_read_as_two_names(name, page, later, end):
    first = f"{HEADER}Насос,{name},2,1\n" if page == "cp1251" else f"{HEADER}Pump,{name},2,1\n"
    data = first.replace("\n", end).encode() + f"Pump,{name},2,2{end}".encode(page) * later
    with pytest.raises(InputError, match=r"log.csv:3: this line is not UTF-8"):
        decode(data, "log.csv")


@pytest.mark.parametrize(
    ("name", "page"),
    [("SÃO PAULO", "cp1252"), ("Größe à É", "cp1252"), ("Ошибка обслуживания", "cp1251"), ("保守作業のミス", "cp932")],
)
def test_a_code_page_is_recognised_between_separators(name, page):
    text = f"{HEADER}Emergency_generator,{name},2,1,2019-03-14\n"
    assert decode(text.encode(page), "log.csv")[0] == text


def test_a_stray_nul_is_refused_at_its_cell_and_not_taken_for_utf16(tmp_path):
    (path := tmp_path / "log.csv").write_text(f"{HEADER}Pump\0,MH,2,1\n")
    with pytest.raises(InputError, match="row 2, column type"):
        read_log(path)
