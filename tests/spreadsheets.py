"""Rows of cells, saved as each kind of file that wards bring. None of it is written with the product's own code."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import table, text
from odf.opendocument import OpenDocumentSpreadsheet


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
            sheet.append([None if cell == "" else cell for cell in row])
    for top, left, bottom, right in merged:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return _saved(book)


def xls(rows, merged=()):
    book = xlwt.Workbook()
    sheet, as_date = book.add_sheet("Roster"), xlwt.easyxf(num_format_str="d-mmm")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell != "":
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
            elif isinstance(value, int | float):
                kind = {"valuetype": "float", "value": value}
            cell = table.TableCell(**kind, **spans.get((number, column), {}))
            cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def turned(rows):
    width = max(map(len, rows))
    return [list(column) for column in zip(*([*row, *[""] * (width - len(row))] for row in rows), strict=True)]


def _saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
