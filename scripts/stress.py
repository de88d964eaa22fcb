#!/usr/bin/env python3
"""Runs every command on grammars built to be too much, and measures how each reader and command scales.

A hostile case must get an answer or a refusal within 2 GiB and 10 s of CPU time, with no crash and no flood.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure, peak_mebibytes, release_binary

CAPS = {"as": 2 << 30, "cpu": 10, "core": 0}
# A table or a page is as large as its grammar; messages are not.
MOST_MESSAGE_BYTES = 1 << 20
COMMANDS = [
    "check {}",
    "check {} --method ll1 --method ielr",
    "check {} --method lr1",
    "explain {}",
    "sets {}",
    "table {} --format json",
    "diagram {} --format svg",
    "diagram {} --format dot",
    "diagram {} --view railroad",
    "parse {} --input a",
    "fix {}",
    "compare {} {}",
    "rewrite left-recursion {}",
    "rewrite left-factor {}",
    "generate parser {} --language c",
    "generate sentences {}",
    "report {}",
    "fmt {}",
]


def exponential_states(size: int = 24) -> str:
    """Each subset of the rules that have not met their own letter yet is a state."""
    rules = [" | ".join([f"t{j} r{i}" for j in range(size) if j != i] + [f"t{i}"]) for i in range(size)]
    start = " | ".join(f"r{i}" for i in range(size))
    return f"s -> {start}\n" + "".join(f"r{i} -> {body}\n" for i, body in enumerate(rules))


HOSTILE: dict[str, Callable[[], str | bytes]] = {
    "exponential-states.bnf": exponential_states,
    "chain.y": lambda: "%token a\n%%\n" + "".join(f"r{i}: r{i + 1} ;\n" for i in range(50_000)) + "r50000: a ;\n",
    "long-rule.y": lambda: "%token a\n%%\ns: " + "a " * 200_000 + ";\n",
    "deep-brackets.ebnf": lambda: "s = " + "(" * 100_000 + "'a'" + ")" * 100_000 + " ;\n",
    "deep-braces.y": lambda: "%token a\n%%\ns: a " + "{" * 100_000 + "}" * 100_000 + " ;\n",
    "long-sentence.bnf": lambda: "s -> r0 e\ne -> e + e | a\n"
    + "".join(f"r{i} -> r{i + 1} r{i + 1}\n" for i in range(60))
    + "r60 -> a\n",
    "doubling-rewrite.bnf": lambda: "r0 -> r40 a | b\n"
    + "".join(f"r{i + 1} -> r{i} a | r{i} b\n" for i in range(40)),
    "nullable-chain.y": lambda: "%token a\n%%\n"
    + "".join(f"r{i}: r{i + 1} | a | %empty ;\n" for i in range(1_000))
    + "r1000: a ;\n",
    "random-bytes.y": lambda: random.Random(1).randbytes(2_000_000),
    "random-text.bnf": lambda: "".join(random.Random(1).choices("ab AB|->→'\"<>(){}[]\n;:=ε", k=2_000_000)),
    "huge.y": lambda: "%%\n" + "s: 'a' ;\n" * 22_300_000,
}

# For each dialect: what opens the file, and a rule with its number and the next one's.
DIALECTS = {
    "bnf": ("", "r{0} -> a r{1} b | c\n"),
    "ebnf": ("", "r{0} = 'a', r{1}, {{ 'd' }}, 'b' | 'c' ;\n"),
    "abnf": ("", 'r{0} = "a" r{1} *"d" "b" / "c"\n'),
    "g4": ("grammar scale;\n", "r{0}: 'a' r{1} 'd'* 'b' | 'c' ;\n"),
    "y": ("%token a b c\n%%\n", "r{0}: a r{1} b {{ $$ = $2; }} | c ;\n"),
    "mly": ("%token A B C\n%start <unit> r0\n%%\n", "r{0}: A r{1} B {{ () }} | C {{ () }}\n"),
    "lemon": ("", "r{0} ::= A r{1} B.\nr{0} ::= C.\n"),
    "cup": ("terminal A, B, C;\nnon terminal {names};\n", "r{0} ::= A r{1} B | C ;\n"),
    "lalrpop": ("grammar;\npub start: () = r0;\n", 'r{0}: () = {{ "a" r{1} "b" => (), "c" => () }};\n'),
    "js": ("const rules = {{}};\n", "rules.r{0} = $ => choice(seq('a', $.r{1}, 'b'), 'c');\n"),
}
CLOSING = {"js": "module.exports = grammar({ name: 'scale', rules });\n"}


def ring(extension: str, rules: int) -> str:
    head, rule = DIALECTS[extension]
    names = ", ".join(f"r{i}" for i in range(rules))
    body = "".join(rule.format(i, (i + 1) % rules) for i in range(rules))
    return head.format(names=names) + body + CLOSING.get(extension, "")


def arguments(binary: Path, command: str, name: str) -> list[str]:
    return [str(binary), *command.replace("{}", name).split()]


def hostile(binary: Path, folder: Path, only: str) -> bool:
    all_good = True
    for name, make in HOSTILE.items():
        if only not in name:
            continue
        content = make()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        slowest = (0.0, "")
        for command in COMMANDS:
            run = measure(arguments(binary, command, name), folder, CAPS)
            slowest = max(slowest, (run.cpu_seconds, command))
            is_flood = command.startswith(("check", "explain", "compare")) and len(run.output) > MOST_MESSAGE_BYTES
            if run.status not in (0, 1, 2) or is_flood:
                all_good = False
                print(f"FAILED {name}: {command}: status {run.status}, {len(run.output)} bytes, {run.output[-160:]!r}")
        print(f"{name:24} slowest {slowest[0]:5.2f} s: {slowest[1]}", flush=True)
    return all_good


def scaling(binary: Path, folder: Path, only: str) -> None:
    cases = [(extension, "check {}") for extension in DIALECTS] + [("y", command) for command in COMMANDS[1:]]
    for extension, command in cases:
        if only not in f"{extension} {command}":
            continue
        costs = []
        for rules in (1_000, 10_000):
            name = "grammar.js" if extension == "js" else f"scale.{extension}"
            (folder / name).write_text(ring(extension, rules))
            runs = [measure(arguments(binary, command, name), folder) for _ in range(3)]
            costs.append((min(run.seconds for run in runs), peak_mebibytes(arguments(binary, command, name), folder)))
        (seconds, memory), (more_seconds, more_memory) = costs
        print(
            f"{extension:7} {command:38} time ×{more_seconds / seconds:5.1f} ({more_seconds * 1000:5.0f} ms)"
            f"  memory ×{more_memory / memory:4.1f} ({more_memory:4.0f} MiB)  status {runs[0].status}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["hostile", "scaling"])
    parser.add_argument("--only", default="", help="only the cases whose name holds this")
    parser.add_argument("--binary", type=Path, help="default: a fresh release build")
    args = parser.parse_args()
    binary = (args.binary or release_binary()).resolve()
    with tempfile.TemporaryDirectory() as folder:
        if args.part == "scaling":
            scaling(binary, Path(folder), args.only)
        elif not hostile(binary, Path(folder), args.only):
            sys.exit(1)


if __name__ == "__main__":
    main()
