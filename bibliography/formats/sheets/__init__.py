"""Spreadsheets: CSV in and out, and Excel workbooks in."""

from .reader import find, header_line, recognises
from .workbooks import workbook_as_text
from .writer import write

__all__ = ["find", "header_line", "recognises", "workbook_as_text", "write"]
