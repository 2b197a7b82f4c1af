"""Write zhushu/annotation/data/middle_chinese.tsv from tshet-uinh: python tools/build_middle_chinese.py"""

from pathlib import Path

from tshet_uinh import 資料

TABLE = Path(__file__).parents[1] / "zhushu" / "annotation" / "data" / "middle_chinese.tsv"
HEADER = """\
# Each position of the 廣韻 with its characters. Written by tools/build_middle_chinese.py from the data of tshet-uinh.
# MIT License. Copyright (c) 2024 Project NK2028, (c) 2025 SkyEye_FAST.
"""


def main() -> None:
    rows = []
    for position in 資料.iter音韻地位():
        characters = dict.fromkeys(entry.字頭 for entry in 資料.query音韻地位(position) if len(entry.字頭) == 1)
        rows.append(f"{position.描述}\t{''.join(characters)}\n")
    TABLE.write_text(HEADER + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
