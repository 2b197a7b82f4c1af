"""Print udkanbun's analysis of each input line as `zhushu parse --json` would, so that one scorer compares the two."""

import json
import sys

import udkanbun

TYPES = {"nsubj": "subject", "obj": "object", "iobj": "object", "conj": "coordination"}


def main() -> None:
    parser = udkanbun.load()
    for line in sys.stdin:
        rows = [row.split("\t") for row in parser(line.strip(), raw=True).splitlines() if row[:1].isdigit()]
        spans, offset = {}, 0
        for row in rows:
            spans[row[0]] = [offset, offset + len(row[1])]
            offset += len(row[1])
        relations = [
            {"type": kind, "head": spans[row[6]], "dependent": spans[row[0]]}
            for row in rows
            if (kind := TYPES.get(row[7].split(":")[0]))
        ]
        print(json.dumps({"relations": relations}))


if __name__ == "__main__":
    main()
