#!/usr/bin/env python3
"""Types into a large grammar while many files are open, and watches the server's memory and diagnostics.

    scripts/soak.py target/release/gramlens postgres.y

It fails if memory grows, or if any diagnostics are stale.
"""

from __future__ import annotations

import argparse
import random
import re
import statistics
import sys
from pathlib import Path

from lsp_client import Client, Document, Json

EXAMPLES = Path(__file__).resolve().parent.parent / "grammars"
KEYSTROKES = ["x", " ", " x ", "|", ";", "{", "'", "/*", "é", " error "]
LONGEST_BURST = 5
ROUNDS = 10
ALLOWED_GROWTH = 1.1
MEBIBYTE = 1 << 20


def type_and_undo(document: Document, lines: list[str], chance: random.Random) -> None:
    """Types a burst at the end of a line and takes it back, so that the grammar does not decay."""
    line = chance.randrange(len(lines))
    start = end = len(lines[line].encode("utf-16-le")) // 2
    for keystroke in chance.choices(KEYSTROKES, k=chance.randint(1, LONGEST_BURST)):
        document.insert(line, end, keystroke)
        end += len(keystroke)
        if chance.random() < 0.7:
            document.diagnostics()
    document.hover(line, 0)
    document.replace((line, start), (line, end), "")


def findings(diagnostics: list[Json]) -> list[tuple[str, Json]]:
    """Without the messages, which gain examples later, and without what only the search finds."""
    return [(one["code"], one["range"]) for one in diagnostics if one["code"] != "lost-sentence"]


def soak(client: Client, grammar: Path, edits: int, files: int, seed: int) -> bool:
    examples = [path for path in sorted(EXAMPLES.rglob("*.*")) if path.suffix != ".md"]
    chosen = [examples[index % len(examples)] for index in range(files - 1)]
    others = [client.open(f"file:///{index}/{path.name}", path.read_text("utf-8")) for index, path in enumerate(chosen)]
    text = grammar.read_text("utf-8")
    document = client.open(f"file:///large/{grammar.name}", text)
    expected = {one.uri: findings(one.complete_diagnostics()) for one in [document, *others]}

    lines, chance = re.split(r"\r\n|\r|\n", text), random.Random(seed)
    medians: list[float] = []
    wrong = 0
    for round_number in range(1, ROUNDS + 1):
        memory: list[float] = []
        while document.version <= edits * round_number // ROUNDS:
            type_and_undo(document, lines, chance)
            other = chance.choice(others)
            other.insert(0, 0, "")
            wrong += sum(findings(one.complete_diagnostics()) != expected[one.uri] for one in (document, other))
            memory.append(client.resident_bytes() / MEBIBYTE)
        medians.append(statistics.median(memory))
        print(f"{document.version - 1:6} edits: median {medians[-1]:.1f} MiB, most {max(memory):.1f} MiB", flush=True)

    left = sum(bool(one.close().diagnostics) for one in [document, *others])
    print(f"{client.stale} out of order, {wrong} unlike those of a fresh open, {left} left after closing")
    # The first rounds are the allocator's warming up.
    is_flat = medians[-1] <= ALLOWED_GROWTH * max(medians[: ROUNDS // 2])
    return is_flat and client.stale + wrong + left == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("grammar", type=Path)
    parser.add_argument("--edits", type=int, default=10_000)
    parser.add_argument("--files", type=int, default=200, help="how many are open, the large one included")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.edits < 10 * ROUNDS or arguments.files < 2:
        parser.error(f"a soak needs at least {10 * ROUNDS} edits and 2 files")
    with Client(arguments.binary) as client:
        return 0 if soak(client, arguments.grammar, arguments.edits, arguments.files, arguments.seed) else 1


if __name__ == "__main__":
    sys.exit(main())
