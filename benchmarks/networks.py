#!/usr/bin/env python3
"""Times pgmpy's VariableElimination beside tgdpo on files of Bayesian networks, and prints a table.

    pip install pgmpy && benchmarks/networks.py FILE...

docs/performance.md describes the files. Each side gets the best of three runs.
"""

import subprocess
import sys
import time
from pathlib import Path

import numpy
from pgmpy.factors.discrete import TabularCPD
from pgmpy.inference import VariableElimination
from pgmpy.models import DiscreteBayesianNetwork

RUNS: int = 3


def parse(line: str) -> tuple[int, list[int], list[float]]:
    head, tail = line.split(":")
    first, *rest = map(int, head.split())
    return first, rest, [float(number) for number in tail.split()]


def theirs(path: Path) -> float:
    """The seconds from the model to the answers."""
    variables, questions = ([parse(line) for line in part.splitlines()] for part in path.read_text().strip().split("\n\n"))
    model = DiscreteBayesianNetwork()
    for variable, (states, parents, table) in enumerate(variables):
        names = [f"v{parent}" for parent in parents]
        model.add_node(f"v{variable}")
        model.add_edges_from((name, f"v{variable}") for name in names)
        sizes = [variables[parent][0] for parent in parents]
        model.add_cpds(TabularCPD(f"v{variable}", states, numpy.reshape(table, (-1, states)).T, names, sizes))
    inference, start = VariableElimination(model), time.perf_counter()
    for asked, observed, known in questions:
        evidence = {f"v{variable}": state for variable, state in zip(observed[::2], observed[1::2])}
        answer = inference.query([f"v{asked}"], evidence, show_progress=False)
        assert numpy.allclose(answer.values, known, atol=1e-6), f"{path}: pgmpy's answer differs"
    return time.perf_counter() - start


def ours(path: Path) -> float:
    command = ["cargo", "run", "--quiet", "--release", "--example", "networks", "--", path.resolve()]
    return float(subprocess.check_output(command, cwd=Path(__file__).resolve().parent.parent).split()[1])


def main(paths: list[Path]) -> None:
    print("| network | tgdpo | pgmpy | we are |\n| --- | --- | --- | --- |")
    totals = numpy.zeros(2)
    for path in [*paths, None]:
        seconds = totals if path is None else [min(side(path) for _ in range(RUNS)) for side in (ours, theirs)]
        name = "all" if path is None else f"`{path.stem}`"
        print(f"| {name} | {seconds[0] * 1e3:.1f} ms | {seconds[1] * 1e3:.0f} ms | {seconds[1] / seconds[0]:.0f}× faster |", flush=True)
        totals = totals + seconds


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]]) if sys.argv[1:] else sys.exit(__doc__)
