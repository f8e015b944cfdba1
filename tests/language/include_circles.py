#!/usr/bin/env python3
"""Fails if files, or folders, beneath the given one include each other in a circle.

A .c file and its .h count as one file.
"""

import graphlib
import re
import sys
from collections.abc import Callable
from pathlib import Path


def includes(root: Path) -> list[tuple[Path, Path]]:
    return [
        (source.relative_to(root), Path(name))
        for source in sorted(root.rglob("*.[ch]"))
        for name in re.findall(r'^#include "([^."][^"]*)"', source.read_text(), re.MULTILINE)
    ]


def find_circle(edges: list[tuple[Path, Path]], unit: Callable[[Path], Path]) -> list[Path]:
    graph: graphlib.TopologicalSorter[Path] = graphlib.TopologicalSorter()
    for source, included in edges:
        if unit(source) != unit(included):
            graph.add(unit(included), unit(source))
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def main(root: Path) -> str | None:
    edges = includes(root)
    if not edges:
        return f"{root} has no includes"
    for unit in (lambda path: path.with_suffix(""), lambda path: path.parent):
        if circle := find_circle(edges, unit):
            return "a circle: " + " includes ".join(map(str, circle))
    return None


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
