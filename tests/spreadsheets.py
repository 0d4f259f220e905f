"""Rows of cells, saved as each kind of file that wards bring. None of it is written with the product's own code."""

import csv
import io
from datetime import date
from html import escape
from typing import NamedTuple

import openpyxl
import xlwt
from odf import table, text
from odf.opendocument import OpenDocumentSpreadsheet
from openpyxl.cell import Cell


class Formatted(NamedTuple):
    """A number with its format, and how a spreadsheet shows that."""

    value: float
    code: str
    shown: str

    def __str__(self):
        return self.shown


def delimited(rows, separator=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def xlsx(rows, merged=(), hidden=(), **other_tabs):
    """`merged` has (top, left, bottom, right) for the tab that holds `rows`, which comes last."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in (other_tabs | {"Roster": rows}).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in cells:
            sheet.append([_xlsx_cell(sheet, cell) for cell in row])
    for top, left, bottom, right in merged:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return _saved(book)


def _xlsx_cell(sheet, value):
    if not isinstance(value, Formatted):
        return None if value == "" else value
    cell = Cell(sheet, value=value.value)
    cell.number_format = value.code
    return cell


def xls(rows, merged=()):
    book = xlwt.Workbook()
    sheet, as_date = book.add_sheet("Roster"), xlwt.easyxf(num_format_str="d-mmm")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, Formatted):
                sheet.write(number, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
            elif cell != "":
                sheet.write(number, column, cell, *[as_date] * isinstance(cell, date))
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    return _saved(book)


def ods(rows, merged=()):
    book, sheet = OpenDocumentSpreadsheet(), table.Table(name="Roster")
    spans = {(t, le): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": r - le + 1} for t, le, b, r in merged}
    for number, cells in enumerate(rows):
        row = table.TableRow()
        for column, value in enumerate(cells or [""]):
            kind = {} if value == "" else {"valuetype": "string"}
            if isinstance(value, date):
                kind = {"valuetype": "date", "datevalue": str(value)}
            elif isinstance(value, int | float | Formatted):
                kind = {"valuetype": "float", "value": getattr(value, "value", value)}
            cell = table.TableCell(**kind, **spans.get((number, column), {}))
            cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def web_page(rows, merged=(), encoding="utf-8", head=""):
    spans = {(t, le): f" rowspan={b - t + 1} colspan={r - le + 1}" for t, le, b, r in merged}
    covered = {(y, x) for t, le, b, r in merged for y in range(t, b + 1) for x in range(le, r + 1)} - set(spans)
    lines = (
        "".join(
            f"<td{spans.get((y, x), '')}>{escape(str(cell)) or '&nbsp;'}</td>"
            for x, cell in enumerate(cells)
            if (y, x) not in covered
        )
        for y, cells in enumerate(rows)
    )
    body = "".join(f"<tr>{line}</tr>\r\n" for line in lines)
    return f"<html><head>{head}</head><body><table>{body}</table></body></html>".encode(encoding)


def xml_2003(rows, merged=(), hidden=False):
    spans = {(t, le): f' ss:MergeDown="{b - t}" ss:MergeAcross="{r - le}"' for t, le, b, r in merged}
    styles = ""
    body = ""
    for y, cells in enumerate(rows):
        body += "<Row>"
        for x, cell in enumerate(cells):
            kind, value, style = "String", escape(str(cell)), ""
            if isinstance(cell, date):
                kind, value = "DateTime", f"{cell}T00:00:00.000"
            elif isinstance(cell, Formatted):
                kind, value, style = "Number", cell.value, f' ss:StyleID="s{y}_{x}"'
                styles += f'<Style ss:ID="s{y}_{x}"><NumberFormat ss:Format="{escape(cell.code)}"/></Style>'
            if cell != "":
                data = f'<Data ss:Type="{kind}">{value}</Data>'
                body += f'<Cell ss:Index="{x + 1}"{style}{spans.get((y, x), "")}>{data}</Cell>'
        body += "</Row>"

    office = "urn:schemas-microsoft-com:office"
    options = f'<WorksheetOptions xmlns="{office}:excel"><Visible>SheetHidden</Visible></WorksheetOptions>'
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{office}:spreadsheet" xmlns:ss="{office}:spreadsheet">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="Roster"><Table>{body}</Table>{options if hidden else ""}'
        "</Worksheet></Workbook>"
    ).encode()


def turned(rows):
    width = max(map(len, rows))
    return [list(column) for column in zip(*([*row, *[""] * (width - len(row))] for row in rows), strict=True)]


def _saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
