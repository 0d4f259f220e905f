"""A roster or a plan as a file: PDF, workbook and planned hours."""
