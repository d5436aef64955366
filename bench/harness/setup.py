"""Where things are, and installing or building what is missing."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent
TARGET = ROOT / "target"
PROGRAMS = TARGET / "release"
DCFG = PROGRAMS / "dcfg"
WORK = TARGET / "bench"

Command = list[str | Path]


class Failure(Exception):
    """A program broke, data is missing, or answers differ."""


@dataclass(frozen=True)
class Options:
    folder: Path | None
    quick: bool
    alvey: int

    def data(self, name: str) -> Path:
        if self.folder is None:
            raise Failure(f"set DCFG_DATA to the folder that holds {name}; see docs/performance.md")
        if not (self.folder / name).is_file():
            raise Failure(f"{self.folder / name} is missing; see docs/performance.md")
        return self.folder / name


def step(*command: str | Path) -> None:
    """Runs an untimed command, and keeps its output out of the table."""
    try:
        subprocess.run(command, check=True, cwd=ROOT, stdout=sys.stderr)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failure(f"{' '.join(map(str, command))}: {error}") from error


def works(*command: str | Path) -> bool:
    found = shutil.which(command[0]) is not None
    return found and subprocess.run(command, capture_output=True).returncode == 0


def install(package: str) -> None:
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    step(*as_root, "apt-get", "update")
    step(*as_root, "apt-get", "install", "-y", package)


def build() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if not works("time", "--version"):
        install("time")
    cargo: Command = ["cargo", "build", "--release", "--target-dir", TARGET]
    step(*cargo, "-p", "dcfg")
    step(*cargo, "--manifest-path", BENCH / "Cargo.toml")


def marpa() -> Command:
    if not works("perl", "-MMarpa::R2", "-e1"):
        install("libmarpa-r2-perl")
    return ["perl", BENCH / "peers/marpa.pl"]


def nltk() -> Command:
    python: str | Path = sys.executable
    if not works(python, "-c", "import nltk"):
        python = TARGET / "venv/bin/python"
        if not works(python, "-c", "import nltk"):
            if not works(sys.executable, "-c", "import ensurepip"):
                install("python3-venv")
            step(sys.executable, "-m", "venv", TARGET / "venv")
            step(python, "-m", "pip", "install", "--quiet", "nltk")
    return [python, BENCH / "peers/nltk_features.py"]


def write(name: str, text: str) -> Path:
    path = WORK / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def compiled(grammar: Path) -> Path:
    """Compiles afresh, since the format of the tables may have changed since the last run."""
    path = WORK / f"{grammar.stem}.dcfgc"
    path.unlink(missing_ok=True)
    done = subprocess.run([DCFG, "compile", grammar, "-o", path], capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{grammar} does not compile:\n{done.stderr[-2000:]}")
    return path
