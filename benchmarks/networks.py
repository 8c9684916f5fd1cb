#!/usr/bin/env python3
"""Times exact inference beside pgmpy's VariableElimination, and prints a table.

    cargo build --release --example networks
    benchmarks/networks.py target/release/examples/networks FOLDER/*.txt

It needs `pip install pgmpy`. docs/performance.md describes the files and the method.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import time
from pathlib import Path

import numpy
from pgmpy.factors.discrete import TabularCPD
from pgmpy.inference import VariableElimination
from pgmpy.models import DiscreteBayesianNetwork


def parse(line: str) -> tuple[int, list[int], list[float]]:
    head, tail = line.split(":")
    first, *others = map(int, head.split())
    return first, others, [float(word) for word in tail.split()]


def theirs(path: Path, runs: int) -> float | None:
    """The seconds for all questions of a file, or None if pgmpy cannot answer them."""
    variables, questions = ([parse(line) for line in part.splitlines()] for part in path.read_text().split("\n\n"))
    model = DiscreteBayesianNetwork()
    for number, (states, parents, table) in enumerate(variables):
        names = [f"v{parent}" for parent in parents]
        model.add_node(f"v{number}")
        model.add_edges_from((name, f"v{number}") for name in names)
        columns = numpy.reshape(table, (-1, states)).T
        model.add_cpds(TabularCPD(f"v{number}", states, columns, names, [variables[p][0] for p in parents]))
    engine = VariableElimination(model)

    def once() -> float:
        start = time.perf_counter()
        for asked, observed, known in questions:
            evidence = {f"v{variable}": state for variable, state in zip(observed[::2], observed[1::2])}
            answer = engine.query([f"v{asked}"], evidence, show_progress=False)
            assert numpy.allclose(answer.values, known, rtol=0, atol=1e-6), path
        return time.perf_counter() - start

    try:
        return statistics.median(once() for _ in range(runs))
    except (MemoryError, ValueError):
        return None


def ours(program: Path, path: Path, runs: int) -> float:
    return statistics.median(float(subprocess.check_output([program, path]).splitlines()[0].split()[-1]) for _ in range(runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()

    def show(name: str, us: float, them: float | None) -> None:
        peer = "no answer | " if them is None else f"{them * 1e3:.0f} ms | {them / us:.0f}× faster"
        print(f"| {name} | {us * 1e3:.1f} ms | {peer} |", flush=True)

    print("| network | tgdpo | pgmpy | we are |\n| --- | --- | --- | --- |")
    both: list[tuple[float, float]] = []
    for path in args.files:
        us, them = ours(args.program, path, args.runs), theirs(path, args.runs)
        show(f"`{path.stem}`", us, them)
        if them is not None:
            both.append((us, them))
    show("all that both answer", sum(us for us, _ in both), sum(them for _, them in both) or None)


if __name__ == "__main__":
    main()
