"""Reads the numbers in titles, file names and note marks."""

import unicodedata

NUMERAL = "(?:[0-9]{1,18}|[〇零一二三四五六七八九十廿卄卅百千]{1,9})"
_DIGITS = {"零": 0} | {digit: value for value, digit in enumerate("〇一二三四五六七八九")}
_UNITS = {"十": 10, "廿": 20, "卄": 20, "卅": 30, "百": 100, "千": 1000}


def value_of(numeral: str) -> int:
    """The value of 12, 十二, 一二 or ⑫."""
    if numeral.isdecimal():
        return int(numeral)
    total = digits = 0
    for character in numeral:
        if character in _UNITS:
            total, digits = total + (digits or 1) * _UNITS[character], 0
        else:
            digits = digits * 10 + _DIGITS.get(character, int(unicodedata.numeric(character, 0)))
    return total + digits
