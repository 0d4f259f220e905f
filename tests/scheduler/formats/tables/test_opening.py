"""Web pages under a spreadsheet's name, hidden tabs, and the formats of numbers."""

import io

import pytest

from scheduler import InputError
from scheduler.formats.tables.html_tabs import html_tabs
from scheduler.formats.tables.number_formats import is_padding, padded
from scheduler.formats.tables.opening import open_book
from scheduler.formats.tables.unpacked import Refused
from scheduler.formats.tables.xls_formats import xls_formats
from tests.scheduler.formats.tables.rosters import LINES, grid, lines, shifts
from tests.spreadsheets import Formatted, ods, web_page, xls, xlsx, xml_2003


def opened(data, **options):
    return open_book(io.BytesIO(data), "ours.xls", **options)


def cells(tab):
    return {row: {column: text.strip() for column, text in texts.items()} for row, texts in tab.rows.items()}


class TestWebPages:
    def test_spans_move_the_cells_after_them_and_are_merged(self):
        (tab,) = html_tabs("<table><tr><td rowspan=2>a<td colspan='2'>b<td>c<tr><th>d<td rowspan=9>e<td>f</table>")
        assert cells(tab) == {0: {0: "a", 1: "b", 3: "c"}, 1: {1: "d", 2: "e", 3: "f"}}
        assert tab.merged == [(0, 0, 1, 0), (0, 1, 0, 2)]

    def test_text_that_excel_let_run_over_its_neighbours_is_not_merged(self):
        (tab,) = html_tabs("<table><tr><td colspan=2 style='mso-ignore:colspan'>Late<td>D</table>")
        assert (cells(tab), tab.merged) == ({0: {0: "Late", 2: "D"}}, [])

    @pytest.mark.parametrize(
        ("inside", "text"),
        [
            ("Ana<br>Bo", "Ana\nBo"),
            ("Ana\r\n   <b>Sil</b>va", "Ana Silva"),
            ("Zo&euml;&nbsp;O&#39;Neil &amp; Bo", "Zoë O'Neil & Bo"),
            ("D<script>let a = '<td>'</script><!-- <td>N -->", "D"),
            ("<table><tr><td>N</td></tr></table>", "N"),
            ("<img src=moon.png alt=N>", "N"),
            ("<img src=icons/moon.png>", "moon.png"),
            ("<img src=icons/moon.png>N", "N"),
            ("<input value=N><input type=hidden value=7>", "N"),
        ],
    )
    def test_a_cell_is_what_a_reader_sees(self, inside, text):
        (tab,) = html_tabs(f"<table><tr><td>{inside}</td><td>next</td></tr></table>")
        assert cells(tab) == {0: {0: text, 1: "next"}}

    def test_each_table_is_a_tab_under_its_titles(self):
        page = "<title>No</title><h1>March</h1><table><td>a</table><table><caption>Nights</caption><td>b</table>End"
        assert [(tab.name, cells(tab)) for tab in html_tabs(page)] == [
            ("1", {0: {0: "March"}, 1: {0: "a"}}),
            ("Nights", {0: {0: "Nights"}, 1: {0: "b"}, 3: {0: "End"}}),
        ]

    def test_a_table_for_each_week_within_one_that_lays_out_the_page(self):
        weeks = (web_page(grid(days=days)) for days in (slice(7), slice(7, 14)))
        assert lines(b"<table><tr><td>%s<tr><td>%s</table>" % tuple(weeks)) == LINES

    @pytest.mark.parametrize(
        ("encoding", "head"),
        [
            ("utf-16", ""),
            ("utf-8-sig", "<meta charset=windows-1252>"),
            ("cp1250", '<meta http-equiv=Content-Type content="text/html; charset=windows-1250">'),
        ],
    )
    def test_its_letters(self, encoding, head):
        book = opened(web_page([["Lőrinc"]], encoding=encoding, head=head))
        assert (book.tables[0].rows, book.code_page) == ({0: {0: "Lőrinc"}}, "")

    def test_letters_that_it_does_not_declare_can_be_put_right(self):
        book = opened(web_page([["Lőrinc"]], encoding="cp1250"), code_page="cp1250")
        assert (book.tables[0].rows, book.code_page) == ({0: {0: "Lőrinc"}}, "cp1250")

    @pytest.mark.parametrize(
        ("page", "cause"),
        [
            ("<table><tr><td>Ana<td>D", "may have been cut off"),
            ("<frameset><frame src=sheet001.htm></frameset>", "with no table"),
            ("<table><td>a</table>" * 401, "limit of 400 tabs"),
            ("<table>" + "<td colspan=1000>a" * 1001, "limit of 1,000,000 cells"),
        ],
        ids=["cut", "frames", "tabs", "cells"],
    )
    def test_what_is_refused(self, page, cause):
        with pytest.raises(Refused) as raised:
            html_tabs(page)
        assert cause in str(raised.value.args[0])

    def test_xml_that_is_cut_off(self):
        with pytest.raises(InputError, match="is damaged"):
            opened(xml_2003(grid())[:-40])


class TestHiddenTabs:
    def test_one_is_read_only_when_it_is_asked_for(self):
        data = xlsx([["shown"]], hidden=["Old", "Older"], Old=[["old"]], Older=[["older"]])
        book = opened(data)
        assert ([table.name for table in book.tables], book.hidden_tabs) == (["Roster"], ["Old", "Older"])
        book = opened(data, tab="old")
        assert ([table.at(0, 0) for table in book.tables], book.hidden_tabs) == (["old", "shown"], ["Older"])
        assert list(map(str, book.notes)) == ["Skipped the tab 'Older': it is hidden."]

    def test_a_file_with_nothing_else_is_not_empty(self):
        data = xml_2003([["old"]], hidden=True)
        assert opened(data).hidden_tabs == ["Roster"]
        assert opened(data, tab="Roster").tables[0].at(0, 0) == "old"


class TestNumberFormats:
    @pytest.mark.parametrize(
        ("code", "shown"),
        [
            ("000000", "004101"),
            ("000", "4101"),
            ("00-0000", "00-4101"),
            (r"00\/0000;;", "00/4101"),
            ('"E"00000', "E04101"),
            (r"[$-409]\E0", "E4101"),
            ('#00000"A"_)', "04101A"),
        ],
    )
    def test_those_that_pad(self, code, shown):
        assert (is_padding(code), padded("4101", code)) == (True, shown)

    @pytest.mark.parametrize("code", ["General", "0", "00.00", "#,##0", "000%", "dd/mm/yy", "00E+00", '0" h"', "@", ""])
    def test_those_that_do_not(self, code):
        assert not is_padding(code)

    @pytest.mark.parametrize("save", [xlsx, xls, ods, xml_2003])
    def test_a_code_is_read_as_it_is_shown_and_an_amount_is_not(self, save):
        codes = [(4101, "000000", "004101"), (4101, "00-0000", "00-4101"), (41, '"E"0000', "E0041"), (7, "00", "07")]
        amounts = [(7, "00", "07"), (4101, "#,##0", "4,101"), (37.5, "000", "038"), (8, "00.0", "08.0")]
        rows = [[Formatted(*code), Formatted(*amount)] for code, amount in zip(codes, amounts, strict=True)]
        book = opened(save([["Staff no", "Other"], *rows]))
        assert [list(row.values()) for row in book.tables[0].rows.values()][1:] == [
            ["004101", "7"],
            ["00-4101", "4101"],
            ["E0041", "37.5"],
            ["07", "8"],
        ]
        assert book.notes == []

    def test_day_numbers_and_times_are_not_spoilt(self):
        assert lines(xlsx(grid(lambda when: Formatted(when.day, "00", "")))) == LINES
        hours = {"D": (700, 1500), "E": (1500, 2300), "N": (2300, 700)}
        rows = [[when, name, *(Formatted(at, "0000", "") for at in hours[code])] for when, name, code in shifts()]
        assert lines(xlsx([["Date", "Name", "Start", "End"], *rows])) == LINES

    def test_an_xls_file_that_is_damaged_has_no_formats(self):
        data = xls([[Formatted(7, "000", "")]])
        assert xls_formats(data) == {"Roster": {(0, 0): "000"}}
        assert all(xls_formats(data[:length]) == {} for length in (0, 100, 600, 3000))
