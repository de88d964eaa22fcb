"""What the benchmark and the stress test share: running a program and measuring it. Linux only."""

import contextlib
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Measured:
    status: int
    seconds: float
    cpu_seconds: float
    output: bytes


def release_binary() -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--locked"], cwd=ROOT, check=True)
    return ROOT / "target/release/gramlens"


def measure(command: list[str], folder: Path, caps: dict[str, int] | None = None) -> Measured:
    """`caps` maps an option of prlimit to its value. A signal gives a negative status."""
    if caps:
        command = ["prlimit", *(f"--{kind}={value}" for kind, value in caps.items()), *command]
    with tempfile.TemporaryFile() as output, contextlib.chdir(folder):
        streams = [(os.POSIX_SPAWN_DUP2, output.fileno(), stream) for stream in (1, 2)]
        start = time.perf_counter()
        _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ, file_actions=streams), 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Measured(os.waitstatus_to_exitcode(status), seconds, usage.ru_utime + usage.ru_stime, output.read())


def peak_mebibytes(command: list[str], folder: Path) -> float:
    """Through GNU time, since a direct child's peak would begin at Python's own."""
    with tempfile.NamedTemporaryFile("r") as report:
        measure(["time", "--quiet", "--format=%M", f"--output={report.name}", *command], folder)
        return int(report.read()) / 1024
