"""Parses a partitioned corpus on Dask distributed, and writes a JSON Lines file for each partition.

A partition is a UTF-8 file with a sentence on each line. Every worker must see the partitions and
the output folder under the same paths.
"""

import argparse
import itertools
import json
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from distributed import Client, KilledWorker, LocalCluster, WorkerPlugin, as_completed, get_worker

import dcfg

LOOPBACK = "127.0.0.1"
UNFINISHED = "_unfinished"


class GrammarPlugin(WorkerPlugin):
    """The scheduler sends a plugin once to each worker, also to those that join later."""

    def __init__(self, grammar: dcfg.Grammar) -> None:
        self.grammar = grammar


def describe(tree: dcfg.Tree) -> dict[str, Any]:
    return {
        "cost": tree.cost,
        "log_weight": tree.log_weight,
        "bracket": str(tree),
        "words": tree.words,
        "arcs": [arc._asdict() for arc in tree.arcs],
    }


def read(partition: Path) -> Iterator[tuple[str, str | None]]:
    """Each line, with the reason why it cannot be parsed if there is one."""
    with partition.open(encoding="utf-8-sig", errors="surrogateescape") as lines:
        for line in lines:
            sentence = line.removesuffix("\n")
            mended = sentence.encode(errors="surrogateescape").decode(errors="replace")
            yield mended, None if mended == sentence else "the line is not valid UTF-8"


def rows(grammar: dcfg.Grammar, partition: Path) -> Iterator[dict[str, Any]]:
    lines, ahead = itertools.tee(read(partition))
    # Dask already runs a task on each of a worker's threads.
    outcomes = grammar.parse_batch((sentence for sentence, _ in ahead), jobs=1)
    for number, (outcome, (sentence, fault)) in enumerate(zip(outcomes, lines, strict=True), 1):
        row = {"file": str(partition), "line": number, "input": sentence}
        if isinstance(outcome, dcfg.Tree) and not fault:
            yield row | {"error": None, "parses": [describe(outcome)]}
        else:
            yield row | {"error": fault or str(outcome), "parses": []}


def parse_partition(plugin: str, partition: Path, part: Path) -> tuple[int, int]:
    """Returns the numbers of sentences and of failures.

    A part appears whole or not at all, so running this again after a worker dies doubles nothing.
    """
    grammar = get_worker().plugins[plugin].grammar
    draft = part.parent / UNFINISHED / uuid.uuid4().hex
    sentences = failures = 0
    with draft.open("w", encoding="utf-8") as output:
        for row in rows(grammar, partition):
            output.write(json.dumps(row, ensure_ascii=False) + "\n")
            sentences += 1
            failures += row["error"] is not None
    draft.replace(part)
    return sentences, failures


def parse_corpus(
    client: Client, grammar: dcfg.Grammar, partitions: list[Path], output: Path
) -> tuple[int, int]:
    run = f"dcfg-{uuid.uuid4().hex}"
    client.register_plugin(GrammarPlugin(grammar), name=run)
    (output / UNFINISHED).mkdir(parents=True)
    tasks = []
    for index, partition in enumerate(partitions):
        part = output / f"part-{index:05}.jsonl"
        tasks.append(client.submit(parse_partition, run, partition, part, key=(run, index)))
    sentences = failures = 0
    try:
        for task in as_completed(tasks):
            parsed, failed = task.result()
            sentences, failures = sentences + parsed, failures + failed
    finally:
        client.cancel(tasks)
        client.unregister_worker_plugin(run)
    shutil.rmtree(output / UNFINISHED)
    return sentences, failures


def local_cluster(workers: int | None) -> LocalCluster:
    """Worker processes of one thread each, which listen on loopback only."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
    )


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar", type=Path)
    parser.add_argument("partitions", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, required=True, help="a new or empty folder")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", help="the address of a running scheduler")
    where.add_argument(
        "--workers", type=int, help="of the local cluster; the default is one a core"
    )
    arguments = parser.parse_args()
    for partition in arguments.partitions:
        if not partition.exists() or partition.is_dir():
            parser.error(f"{partition} is not a file")
    output = arguments.output
    if output.exists() and (not output.is_dir() or any(output.iterdir())):
        parser.error(f"{output} is not an empty folder")
    if arguments.workers is not None and arguments.workers < 1:
        parser.error("--workers must be 1 or more")
    return arguments


def main() -> None:
    arguments = read_arguments()
    grammar = dcfg.Grammar.from_file(arguments.grammar)
    if grammar.externs:
        sys.exit(f"{arguments.grammar} needs extern predicates: {', '.join(grammar.externs)}")
    partitions = [partition.absolute() for partition in arguments.partitions]
    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster(arguments.workers))
        client = stack.enter_context(Client(cluster))
        sentences, failures = parse_corpus(client, grammar, partitions, arguments.output.absolute())
    print(f"{sentences} sentences in {len(partitions)} partitions, {failures} without a parse")


if __name__ == "__main__":
    try:
        main()
    except (dcfg.GrammarError, OSError, KilledWorker) as error:
        sys.exit(str(error))
