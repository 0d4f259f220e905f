"""Kinds of file, their limits, and damage."""

import io
import random
import re
import zipfile
from contextlib import suppress

import pytest

from scheduler import InputError, load_roster, save_roster
from tests.scheduler.formats.tables.rosters import DATES, LINES, fault, grid, lines, read, ward_of
from tests.spreadsheets import delimited, ods, web_page, xls, xlsx, xml_2003
from tests.wards import make_ward, roster


def repacked(data, member, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return out.getvalue()


def test_the_csv_that_is_written(tmp_path):
    save_roster(make_ward(days=2, nurses=2), roster("D.", ".N"), tmp_path / "roster.csv")
    assert (tmp_path / "roster.csv").read_text() == "nurse,2027-01-18,2027-01-19\nAna,D,\nBo,,N\n"


@pytest.mark.parametrize("name", ["=1+1", "@home", "-Lee", "'t Hart", 'O"Neil, Jo', "Total", "007", "D", "1 May"])
def test_any_name_stays_text_and_comes_back(tmp_path, name):
    ward = make_ward(days=1, nurses=[{"name": name}])
    save_roster(ward, {name: ["D"]}, tmp_path / "roster.csv")
    assert (tmp_path / "roster.csv").read_text().splitlines()[1][0] not in "=+-@"
    assert load_roster(ward, tmp_path / "roster.csv") == {name: ("D",)}


@pytest.mark.parametrize("save", [xlsx, xls, ods, web_page, xml_2003])
def test_each_kind_of_workbook_with_its_merged_cells(save):
    rows = [["Ward 4"], *grid()]
    rows[2][2] = ""
    assert lines(save(rows, merged=[(0, 0, 0, 14), (2, 1, 2, 2)])) == LINES


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"])
def test_separators_and_encodings(separator, encoding):
    rows = [["Ward 4; days, nights | all"], *grid(names=lambda name: [", ".join(reversed(name.split()))])]
    assert lines(delimited(rows, separator, encoding)) == LINES


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Мария", "cp1251"),
        ("Мария", "koi8-r"),
        ("Ελένη", "cp1253"),
        ("Łucja", "cp1250"),
        ("สมศรี", "cp874"),
        ("花子", "cp932"),
    ],
)
def test_the_names_settle_the_code_page(name, encoding):
    found, notes = read(delimited([["", *DATES], [name, "D"]], encoding=encoding), ward_of([name]))
    assert found == {name: "D" + "." * 13}
    assert "It was read as" in notes


@pytest.mark.parametrize(
    "data",
    [
        delimited(grid()).replace(b"Silva", b"Silva\0\0"),
        b"sep=;\r\n" + delimited(grid(), ";"),
        delimited(grid()).replace(b",", b" , ").replace(b"\r\n", b"\r"),
        delimited(grid()).replace(b" ", "\xa0\u200b".encode()) + b",,,,\r\n" * 50 + b"\x1a",
        delimited(grid(off="-"), "\t").replace(b"\t", b"    "),
    ],
)
def test_untidy_text(data):
    assert lines(data) == LINES


def test_aligned_spaces_keep_their_blanks():
    rows = [f"{name:<12}" + "".join(f"{cell!s:<12}" for cell in cells) for name, *cells in grid()]
    assert lines("\n".join(["The roster of Ward 4", *rows]).encode()) == LINES


def test_dates_as_formulas_that_were_never_worked_out():
    rows = grid()
    rows[0][1:] = ["=DATE(2027,1,25)", *(f"={letter}1+1" for letter in "BCDEFGHIJKLMN")]
    assert lines(xlsx(rows)) == LINES


@pytest.mark.parametrize(("cell", "told"), [("#REF!", "'#REF!'"), ("=VLOOKUP(A1,Z1:Z9,1)", "saved without its result")])
def test_a_broken_formula_is_no_day_off(cell, told):
    rows = grid()
    rows[2][3] = cell
    assert re.search(f"cell D3: .*{told}", fault(xlsx(rows)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"<html><table>", "is a web page"),
        (b"PK\x03\x04 and no more", "is damaged"),
        (b'Name,Day\nAna,"D\nBo,N\n', "row 2: has a quotation mark that is never closed"),
        (b"Dear all,\nno roster today", "there is no row or column of dates; row 1 has 'Dear all'"),
    ],
)
def test_what_is_no_roster(data, cause):
    assert cause in fault(data)


class TestLimits:
    SHEET = "xl/worksheets/sheet1.xml"

    def test_size(self):
        assert "limit of 10 MB" in fault(b"a" * (10 * 2**20 + 1))

    def test_cells(self):
        assert "limit of 1,000,000" in fault(b"1,2,3\n" * 400_000)

    def test_a_small_file_that_unpacks_to_a_large_one(self):
        assert "limit of 50 MB" in fault(repacked(xlsx(grid()), self.SHEET, lambda xml: xml + b" " * 60 * 2**20))

    @pytest.mark.parametrize(("cell", "cause"), [(b"XFD1048576", "too large"), (b"T60000", "limit of 1,000,000")])
    def test_a_far_cell(self, cell, cause):
        far = b'<row><c r="%s"><v>1</v></c></row></sheetData>' % cell
        assert cause in fault(repacked(xlsx(grid()), self.SHEET, lambda xml: xml.replace(b"</sheetData>", far)))

    def test_a_row_that_repeats_for_ever(self):
        repeated = b'<table:table-row table:number-rows-repeated="1000000">'
        data = repacked(ods(grid()), "content.xml", lambda xml: xml.replace(b"<table:table-row>", repeated, 1))
        assert "too large" in fault(data)


@pytest.mark.parametrize("save", [delimited, xlsx, xls, ods])
def test_damage_gives_a_roster_or_a_message(save):
    chance, whole = random.Random(7), save(grid())
    refused = 0
    for _ in range(300 if save is delimited else 12):
        data = bytearray(whole[: chance.choice([len(whole), chance.randrange(len(whole))])])
        for _ in range(chance.randrange(1, 9) if data else 0):
            data[chance.randrange(len(data))] = chance.choice([*b'\n,"019/', chance.randrange(256)])
        refused += 1
        with suppress(InputError):
            assert set(lines(bytes(data))) == set(LINES)
            refused -= 1
    assert refused
