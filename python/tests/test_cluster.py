"""examples/cluster on two workers, beside the command line."""

import json
import os
import random
import runpy
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil
import pytest
from distributed import Client

PARSE_KEYS = ["cost", "log_weight", "bracket", "words", "arcs"]
# More than one batch, so that a worker writes rows before it has read them all.
LONG = 1500


@pytest.fixture
def script(root: Path) -> Path:
    return root / "examples/cluster/parse_corpus.py"


@pytest.fixture
def partitions(tmp_path: Path) -> list[Path]:
    rng, paths = random.Random(1), []
    for index, length in enumerate([30, 0, LONG, 30, 30, 30]):
        nouns = (rng.choices(["man", "hat", "telescope", "子猫"], k=2) for _ in range(length))
        paths.append(tmp_path / f"{index}.txt")
        paths[-1].write_text("".join(f"I saw a {a} with a {b}\n" for a, b in nouns), "utf-8")
    return paths


def ask_cli(cli: Path, grammar: Path, partitions: list[Path]) -> list[Any]:
    command = [cli, "parse", grammar, *partitions, "--format", "json"]
    lines = subprocess.run(command, capture_output=True, check=False).stdout.splitlines()
    return [
        {key: row[key] for key in ["file", "line", "input", "error"]}
        | {"parses": [{key: parse[key] for key in PARSE_KEYS} for parse in row["parses"]]}
        for row in map(json.loads, lines)
    ]


def read_parts(output: Path, count: int) -> list[Any]:
    parts = sorted(output.iterdir())
    assert [part.name for part in parts] == [f"part-{n:05}.jsonl" for n in range(count)]
    return [json.loads(line) for part in parts for line in part.read_bytes().splitlines()]


def test_a_local_cluster_gives_the_command_lines_results(
    cli: Path, script: Path, telescope_file: Path, partitions: list[Path], tmp_path: Path
) -> None:
    wanted = ask_cli(cli, telescope_file, partitions)
    assert {row["error"] is None for row in wanted} == {True, False}
    damaged, output = tmp_path / "damaged.txt", tmp_path / "parsed"
    damaged.write_bytes(b"I saw a \xff\r\nI saw a man")
    command = [sys.executable, script, telescope_file, *partitions, damaged, "-o", output]
    subprocess.run([*command, "--workers", "2"], check=True, timeout=300)
    *rows, invalid, last = read_parts(output, len(partitions) + 1)
    assert rows == wanted
    assert "UTF-8" in invalid["error"] and (last["line"], last["error"]) == (2, None)
    again = subprocess.run(command, capture_output=True, text=True, check=False)
    assert again.returncode == 2 and "not an empty folder" in again.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_a_worker_that_is_killed_midway_loses_and_doubles_nothing(
    cli: Path, script: Path, telescope_file: Path, partitions: list[Path], tmp_path: Path
) -> None:
    wanted, output = ask_cli(cli, telescope_file, partitions), tmp_path / "parsed"
    # A pipe in place of one partition holds its worker midway for as long as the test needs.
    held = partitions[2]
    whole = held.rename(tmp_path / "whole.txt")
    os.mkfifo(held)
    with runpy.run_path(str(script))["local_cluster"](2) as cluster, Client(cluster) as client:
        workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
        sockets = [s for p in [psutil.Process(), *workers] for s in p.net_connections()]
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        command = [sys.executable, script, telescope_file, *partitions, "-o", output]
        with subprocess.Popen([*command, "--scheduler", cluster.scheduler_address]) as run:
            try:
                kill_the_reader(client, held, whole)
                assert run.wait(timeout=300) == 0
            finally:
                run.kill()
    assert read_parts(output, len(partitions)) == wanted


def kill_the_reader(client: Client, pipe: Path, whole: Path) -> None:
    with pipe.open("wb") as writer:
        # This is more than a pipe holds, so the worker has written rows by the time it returns.
        writer.write(whole.read_bytes() * 3)
        writer.flush()
        whole.replace(pipe)
        running = client.run(lambda dask_worker: [t.key[1] for t in dask_worker.state.executing])
        [victim] = [address for address, indexes in running.items() if 2 in indexes]
        os.kill(client.run(os.getpid)[victim], signal.SIGKILL)
