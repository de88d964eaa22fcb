#!/usr/bin/env python3
"""Measures gramlens against Bison on a Bison grammar or a folder of them, in turn. Every figure is a median."""

import argparse
import json
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmark_folder import benchmark_folder, without_a_level
from lsp_client import Client, Document
from measure import measure, peak_mebibytes, release_binary

KEYSTROKES_A_ROUND = 10
# Between two keys, as a very fast typist leaves it. The server has no delay of its own.
PAUSE_SECONDS = 0.05

Place = tuple[int, int]


def large_grammar() -> str:
    """Shaped like SQL: hundreds of keywords that are names too, operators, and thousands of statements."""
    pick = random.Random(1)
    reserved, free = [f"R{i}" for i in range(60)], [f"K{i}" for i in range(400)]
    operators = [f"OP{i}" for i in range(30)]
    action = "\n      { $$ = make_node(pool, @$, $1); /* as real actions do, this takes some room */ }\n"
    rules = {"script": ["statement", "script ';' statement"], "statement": [f"s{i}" for i in range(500)]}
    for i in range(500):
        head = f"{reserved[i % 50]} {free[i // 50]}"
        parts = ["name", "names", "expr", "exprs", *free[:20]]
        rules[f"s{i}"] = [f"{head} {word} {pick.choice(parts)}" for word in pick.sample(reserved, 4)]
    rules["expr"] = [f"expr {op} expr" for op in operators] + ["name", "name '(' exprs ')'", "'(' expr ')'"]
    rules |= {"exprs": ["expr", "exprs ',' expr"], "names": ["name", "names ',' name"], "name": ["ID", *free]}
    levels = "".join(f"%left {operator}\n" for operator in operators)
    bodies = "".join(f"{head}\n  : {'  | '.join(one + action for one in body)}  ;\n" for head, body in rules.items())
    return f"%token ID {' '.join(reserved + free)}\n{levels}%%\n{bodies}"


def ten_copies(text: str, sets: dict[str, object]) -> str:
    """Renamed copies of the rules under one start symbol, sharing their tokens."""
    nonterminals = sets["nonterminals"]
    assert isinstance(nonterminals, list)
    names = {entry["name"] for entry in nonterminals}
    declarations, rules = re.split(r"(?m)^%%.*\n", text)[:2]
    word = re.compile(r'"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])*\'|[A-Za-z_]\w*')

    def renamed(part: str, copy: int) -> str:
        return word.sub(lambda found: f"{found[0]}_c{copy}" if found[0] in names else found[0], part)

    types = ""
    for tag, listed in re.findall(r"(?m)^%(?:type|nterm)\s*(<.*?>)\s([^%]*)", declarations):
        typed = [name for name in word.findall(re.sub(r"(?s)/\*.*?\*/", "", listed)) if name in names]
        types += "".join(f"%type {tag} {name}_c{copy}\n" for name in typed for copy in range(1, 10))
    declarations = re.sub(r"(?m)^%(expect|start).*", "", declarations)
    selectors = " ".join(f"COPY{copy}" for copy in range(10))
    starts = " | ".join(f"COPY{copy} {sets['start']}{f'_c{copy}' if copy else ''} {{}}" for copy in range(10))
    copies = rules + "".join(renamed(rules, copy) for copy in range(1, 10))
    return f"{declarations}{types}%token {selectors}\n%%\nall_copies: {starts} ;\n{copies}"


def five_edits(text: str) -> str:
    """Four rules get an alternative that begins with a new token, and a fifth one that derives itself twice."""
    lines = text.split("\n")
    first = next(number for number, line in enumerate(lines) if line.startswith("%%"))
    heads = [number for number in range(first, len(lines)) if re.match(r"[a-z]\w*:(?!:)|  : ", lines[number])]
    for count in range(5):
        number = heads[(2 * count + 1) * len(heads) // 10]
        before, _, after = lines[number].partition(":")
        name = before.strip() or lines[number - 1]
        lines[number] = f"""{before}: {f"{name} {name}" if count == 3 else f'"new{count}"'} {{ }} |{after}"""
    return "\n".join(lines)


def place(text: str, pattern: str) -> Place:
    """The end of the match nearest to the middle of the rules."""
    lines = text.split("\n")
    marks = [number for number, line in enumerate(lines) if line.startswith("%%")] + [len(lines)]
    for number in sorted(range(marks[0], marks[1]), key=lambda number: abs(2 * number - marks[0] - marks[1])):
        if found := re.match(pattern, lines[number], re.ASCII):
            return number, found.end()
    raise SystemExit(f"no line of the rules matches {pattern}, so there is no place to type")


def typing(document: Document, at: Place, hover_at: Place | None = None) -> list[float]:
    """Types a key and takes it back, in turn. Gives the seconds until the diagnostics, or until a hover's answer."""
    seconds = []
    for count in range(KEYSTROKES_A_ROUND):
        time.sleep(PAUSE_SECONDS)
        start = time.perf_counter()
        if count % 2 == 0:
            document.insert(*at, "x")
        else:
            document.replace(at, (at[0], at[1] + 1), "")
        if hover_at:
            assert document.hover(*hover_at), "the hover was empty"
            seconds.append(time.perf_counter() - start)
            document.diagnostics()
        else:
            seconds.append(document.diagnostics().arrived - start)
    return seconds


def first_fix(document: Document, text: str, edited: str) -> float:
    """The seconds from an edit that brings a conflict until its blame, its counterexample and a fix have all come."""
    lines, changed = text.split("\n"), edited.split("\n")
    number = next(number for number, line in enumerate(lines) if line != changed[number])
    start = time.perf_counter()
    document.replace((number, 0), (number + 1, 0), changed[number] + "\n")
    document.diagnostics()
    while not (blamed := [one for one in document.client.shown[document.uri] if " brings " in one["message"]]):
        document.client.receive()
    assert document.quick_fixes(blamed[0]), "no fix was offered"
    while "counterexample" not in json.dumps(document.hover(**blamed[0]["range"]["start"])):
        document.client.receive()
    seconds = time.perf_counter() - start
    document.replace((number, 0), (number + 1, 0), lines[number] + "\n")
    document.diagnostics()
    return seconds


def wait_until_idle(client: Client) -> None:
    """After the last key the server searches for lost sentences, which must not compete with what is timed next."""
    stat, before = Path(f"/proc/{client.process.pid}/stat"), None
    while before != (ticks := stat.read_text().rsplit(")")[-1].split()[11:13]):
        before = ticks
        time.sleep(2 * PAUSE_SECONDS)


def benchmark(binary: Path, text: str, rounds: int, folder: Path) -> None:
    (folder / "one.y").write_text(text)
    sets = json.loads(subprocess.check_output([binary, "sets", "one.y", "--format", "json"], cwd=folder))
    (folder / "ten.y").write_text(ten_copies(text, sets))
    (folder / "edited.y").write_text(five_edits(text))
    slip = without_a_level(text, folder) or five_edits(text)
    bison = ["bison", "-fsyntax-only", "-Wnone", "one.y"]
    commands = {
        "bison": bison,
        "check": [str(binary), "check", "one.y"],
        "quick": [str(binary), "check", "one.y", "--effort", "quick"],
        "ten": [str(binary), "check", "ten.y", "--effort", "quick"],
        "blame": [str(binary), "check", "edited.y", "--against", "one.y"],
        "bison ielr": [*bison, "-Flr.type=ielr"],
        "ielr": [str(binary), "check", "one.y", "--method", "ielr", "--effort", "quick"],
    }
    in_rule, in_action = place(text, r"\s*\|\s*[A-Z]\w*"), place(text, r".*\$\$ = ")
    on_head = (place(text, r"[a-z]\w*\s*(:|$)")[0], 0)
    times: dict[str, list[float]] = {name: [] for name in [*commands, "rule", "action", "hover", "fix"]}
    with Client(binary) as client:
        document = client.open((folder / "one.y").as_uri(), text)
        document.diagnostics()
        for _ in range(rounds):
            wait_until_idle(client)
            for name, command in commands.items():
                times[name].append(measure(command, folder).seconds)
            times["rule"] += typing(document, in_rule)
            times["action"] += typing(document, in_action)
            times["hover"] += typing(document, in_rule, hover_at=on_head)
            wait_until_idle(client)
            times["fix"].append(first_fix(document, text, slip))

    ms = {name: median(seconds) * 1000 for name, seconds in times.items()}
    memory = {name: peak_mebibytes(commands[name], folder) for name in ("bison", "check", "quick", "ten")}
    for name in ("check", "blame", "ten"):
        print(measure(commands[name], folder).output.decode().splitlines()[-1])
    print("\n| work | gramlens | peer | ratio |\n| --- | --- | --- | --- |")
    for work, ours, peer in [
        ("`check --effort quick`, the whole process", "quick", "bison"),
        ("`check`, with its searches", "check", "bison"),
        ("`check --against`, after five edits", "blame", "bison"),
        ("a key in a rule, until its diagnostics", "rule", "bison"),
        ("a key in an action, until its diagnostics", "action", "bison"),
        ("a key in a rule, until a hover is answered", "hover", "bison"),
        ("an edit, until its blame, its counterexample and a fix", "fix", "bison"),
        ("`check --effort quick --method ielr`", "ielr", "bison ielr"),
    ]:
        print(f"| {work} | {ms[ours]:.1f} ms | Bison {ms[peer]:.0f} ms | {ms[peer] / ms[ours]:.1f} times faster |")
    for work, unit, figures, ours, peer, peer_name in [
        ("peak memory of `check --effort quick`", "MiB", memory, "quick", "bison", "Bison"),
        ("peak memory of `check`", "MiB", memory, "check", "bison", "Bison"),
        ("ten copies: time", "ms", ms, "ten", "quick", "one copy"),
        ("ten copies: peak memory", "MiB", memory, "ten", "quick", "one copy"),
    ]:
        pair = f"{figures[ours]:.1f} {unit} | {peer_name} {figures[peer]:.1f} {unit}"
        print(f"| {work} | {pair} | {figures[ours] / figures[peer]:.2f} times as much |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar", nargs="?", type=Path, help="a file or a folder; default: a generated SQL-like one")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--binary", type=Path, help="default: a fresh release build")
    args = parser.parse_args()
    binary = (args.binary or release_binary()).resolve()
    with tempfile.TemporaryDirectory() as folder:
        if args.grammar and args.grammar.is_dir():
            benchmark_folder(binary, args.grammar, args.rounds, Path(folder))
        else:
            text = args.grammar.read_text(errors="replace") if args.grammar else large_grammar()
            benchmark(binary, text, args.rounds, Path(folder))


if __name__ == "__main__":
    main()
