"""The part of the benchmark that takes a folder: `check` and `fix` beside Bison, on every Bison grammar in it."""

import random
import re
from pathlib import Path
from statistics import geometric_mean, median

from measure import Measured, measure

# Below this, the times are mostly those of starting a process.
NOTICEABLE_SECONDS = 0.015
LEVEL = re.compile(r"(?m)^%(?:left|right|nonassoc|precedence)\b")


def bison(name: str, folder: Path) -> Measured:
    return measure(["bison", "-fsyntax-only", name], folder)


def has_conflicts(run: Measured) -> bool:
    return b"/reduce conflict" in run.output


def without_a_level(text: str, folder: Path) -> str | None:
    """One precedence line becomes a `%token` line, so that Bison reports conflicts. The choice is seeded."""
    levels = list(LEVEL.finditer(text))
    random.Random(1).shuffle(levels)
    for level in levels:
        slip = f"{text[: level.start()]}%token{text[level.end() :]}"
        (folder / "slip.y").write_text(slip)
        if has_conflicts(bison("slip.y", folder)):
            return slip
    return None


def in_turn(binary: Path, command: str, name: str, rounds: int, folder: Path) -> tuple[float, float]:
    """The seconds of gramlens and of Bison."""
    ours = [str(binary), command, name]
    pairs = [(measure(ours, folder).seconds, bison(name, folder).seconds) for _ in range(rounds)]
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)


def benchmark_folder(binary: Path, grammars: Path, rounds: int, folder: Path) -> None:
    speeds: list[float] = []
    costs: list[float] = []
    left_out: dict[str, list[str]] = {"Bison refuses": [], "too quick to count": []}
    print("| grammar | Bison | `check` | times as fast | `fix`, in runs of Bison |\n| --- | --- | --- | --- | --- |")
    for path in sorted(path for path in grammars.rglob("*") if path.suffix in (".y", ".yy")):
        name = str(path.relative_to(grammars))
        # Expected conflicts cost `check` less, so none is expected.
        text = re.sub(r"(?m)^%expect.*", "", path.read_text(errors="replace"))
        (folder / "one.y").write_text(text)
        verdict = bison("one.y", folder)
        if verdict.status != 0:
            left_out["Bison refuses"].append(name)
            continue
        ours, peer = in_turn(binary, "check", "one.y", rounds, folder)
        if peer < NOTICEABLE_SECONDS:
            left_out["too quick to count"].append(f"{name} ({ours * 1000:.0f} ms against {peer * 1000:.0f})")
            continue
        speeds.append(peer / ours)
        row = f"| {name} | {peer * 1000:.0f} ms | {ours * 1000:.1f} ms | {peer / ours:.1f} |"
        if not has_conflicts(verdict) and without_a_level(text, folder):
            ours, peer = in_turn(binary, "fix", "slip.y", rounds, folder)
            costs.append(ours / peer)
            measure([str(binary), "fix", "slip.y", "--write"], folder)
            row += f" {ours / peer:.1f}{', and conflicts are left' * has_conflicts(bison('slip.y', folder))}"
        print(row, "|", flush=True)
    means = [f"{geometric_mean(ratios):.1f}" if ratios else "" for ratios in (speeds, costs)]
    print(f"| geometric mean | | | {means[0]} | {means[1]} |\n")
    for reason, names in left_out.items():
        print(f"Left out, {reason}: {', '.join(names) or 'none'}")
