#!/usr/bin/env python3
"""Measures `gramlens parse` on 1 MB of source text against Flex, Bison and GCC, in alternating runs."""

import argparse
import shutil
import tempfile
from pathlib import Path
from statistics import median

from measure import ROOT, measure, release_binary

BYTES = 1_000_000
TEXTS = {
    "a program": (ROOT / "grammars/script/examples/good-greeting.txt").read_text(),
    "a token in each byte": "x=1+2;",
}
MAIN = """#include "script.tab.h"
void yyerror(const char *message) {}
int main(void) { return yyparse(); }
"""
BUILD = "bison -d script.y && flex script.l && gcc -w -std=gnu11 -O2 -o peer main.c script.tab.c lex.yy.c"


def benchmark(binary: Path, rounds: int, folder: Path) -> None:
    shutil.copytree(ROOT / "grammars/script", folder, dirs_exist_ok=True)
    (folder / "main.c").write_text(MAIN)
    commands = {
        "ours": [str(binary), "parse", "script.y", "--input-file", "input"],
        "build": ["sh", "-c", BUILD],
        "run": ["sh", "-c", "./peer <input"],
    }
    print("| text | gramlens | generating and compiling | running that | ratio to both |\n" + "| --- " * 5 + "|")
    for name, text in TEXTS.items():
        (folder / "input").write_text(text * (BYTES // len(text) + 1))
        runs = [[measure(command, folder) for command in commands.values()] for _ in range(rounds)]
        if failed := [run for one_round in runs for run in one_round if run.status]:
            raise SystemExit(failed[0].output.decode())
        ours, build, run = (median(one.seconds for one in column) * 1000 for column in zip(*runs, strict=True))
        print(f"| {name} | {ours:.0f} ms | {build:.0f} ms | {run:.0f} ms | {ours / (build + run):.1f} times as long |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--binary", type=Path, help="default: a fresh release build")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark((args.binary or release_binary()).resolve(), args.rounds, Path(folder))


if __name__ == "__main__":
    main()
