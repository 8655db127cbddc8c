"""Cells whose kind the file itself gives. They are text like any other, and keep that knowledge."""


class NumberCell(str):
    """A cell that the file itself marks as a number, so its point is a decimal point."""

    __slots__ = ()


class DateCell(str):
    """A cell that a workbook marks as a date, in ISO form."""

    __slots__ = ()
