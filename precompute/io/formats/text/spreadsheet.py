"""Text that has been through a spreadsheet, which pads rows, quotes cells and picks its own separator."""

import csv
from contextlib import suppress

# What spreadsheets call TRUE and FALSE, by the language that they are set to.
_TRUE = """true yes on wahr vrai verdadero vero verdadeiro waar sann sant sand tosi prawda pravda igaz doğru
истина"""
_FALSE = """false no off falsch faux falso onwaar usann falskt falsk epätosi fałsz nepravda hamis yanliş
yanlış ложь"""


def with_tabs(line: str, separator: str) -> str:
    """The line's cells, without their quotes and with a tab between them."""
    if '"' in line:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            return "\t".join(cells).replace('"', "")
    return line.replace(separator, "\t").replace('"', "")


def truth_of(cell: str) -> bool | None:
    """None for a cell that is not a word for true or false."""
    word = cell.lower()
    if word in _TRUE.split():
        return True
    return False if word in _FALSE.split() else None
