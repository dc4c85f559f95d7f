"""Rows of cells from delimited text, a workbook or a data frame."""
