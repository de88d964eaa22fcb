"""What the benchmark and the stress test share: running a program and measuring it. Unix only."""

import os
import resource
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


def measure(command: list[str], folder: Path, caps: dict[int, int] | None = None) -> Measured:
    """`caps` maps a `resource.RLIMIT_*` to its value. A signal gives a negative status."""

    def apply_caps() -> None:
        for kind, value in (caps or {}).items():
            resource.setrlimit(kind, (value, value))

    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            preexec_fn=apply_caps if caps else None,
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Measured(child.returncode, seconds, usage.ru_utime + usage.ru_stime, output.read())


def peak_mebibytes(command: list[str], folder: Path) -> float:
    """Through GNU time, since a direct child's peak would begin at Python's own."""
    with tempfile.NamedTemporaryFile("r") as report:
        measure(["time", "--quiet", "--format=%M", f"--output={report.name}", *command], folder)
        return int(report.read()) / 1024
