#!/usr/bin/env python3
"""Usage: make_data.py NAME SCALE FOLDER. Writes a data set's .facts files, the same on every run.

The input, the derivations and the output of each workload grow about in step with SCALE.
"""
import csv
import gzip
import math
import random
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
Rows = Iterable[tuple[object, ...]]
Facts = dict[str, Rows]


def real(path: str) -> list[tuple[str, ...]]:
    with gzip.open(EXAMPLES / f"{path}.csv.gz", "rt", encoding="utf-8") as file:
        return [tuple(row) for row in csv.reader(file)][1:]


def resized(rows: list[tuple[str, ...]], names: int, scale: float) -> Iterator[tuple[str, ...]]:
    """The first rows, or several copies of all that differ in their first `names` columns."""
    for index in range(round(len(rows) * scale)):
        copy, row = index // len(rows), rows[index % len(rows)]
        suffix = f"~{copy}" if copy else ""
        yield (*(name + suffix for name in row[:names]), *row[names:])


class Source:
    """Each method with no arguments is a data set."""

    def __init__(self, name: str, scale: float) -> None:
        self.random = random.Random(name)
        self.scale = scale

    def scaled(self, size: int, power: float = 1) -> int:
        return max(2, round(size * math.pow(self.scale, power)))

    def pairs(self, nodes: int, count: int) -> Iterator[tuple[int, int]]:
        return ((self.random.randrange(nodes), self.random.randrange(nodes)) for _ in range(count))

    def near(self, nodes: int, count: int, span: int) -> list[tuple[int, int]]:
        """Pairs whose ends lie close together, as the variables of one function do."""
        nodes = self.scaled(nodes)
        starts = (self.random.randrange(nodes) for _ in range(self.scaled(count)))
        return [(start, (start + self.random.randint(-span, span)) % nodes) for start in starts]

    def skewed(self, size: int, power: int) -> int:
        return int(size * self.random.random() ** power)

    def sales(self, count: int) -> Facts:
        shops, ids = self.scaled(50_000), range(self.scaled(count))
        price = self.random.randrange
        return {"sale": ((i, f"shop{self.skewed(shops, 2)}", price(1, 100_000)) for i in ids)}

    def debian(self) -> Facts:
        return {
            "depends": resized(real("debian/debian_depends"), 2, self.scale),
            "package": resized(real("debian/debian_package"), 1, self.scale),
        }

    def same_gen(self) -> Facts:
        verbs = [row[:2] for row in real("ontology/wordnet_hypernym") if row[2] == "verb"]
        return {"hypernym": resized(verbs, 2, self.scale)}

    def closure(self) -> Facts:
        return {"edge": self.pairs(self.scaled(3000, 0.5), self.scaled(30_000, 0.5))}

    def points_to(self) -> Facts:
        counts = {"address": 60_000, "assign": 120_000, "load": 40_000, "store": 20_000}
        return {name: self.near(200_000, count, 50) for name, count in counts.items()}

    def alias(self) -> Facts:
        return {"assign": self.near(100_000, 58_000, 20), "deref": self.near(100_000, 33_000, 20)}

    def context(self) -> Facts:
        functions, below = self.scaled(2000), self.random.randrange
        calls = list(self.pairs(functions, self.scaled(9000)))
        return {
            "call": ((site, *ends) for site, ends in enumerate(calls)),
            "origin": ((below(functions), below(4), taint) for taint in range(36)),
            "moves": ((f, below(4), below(4)) for f in range(functions) for _ in range(3)),
        }

    def triangles(self) -> Facts:
        nodes, edges = self.scaled(100_000), range(self.scaled(1_000_000))
        return {"edge": ((self.skewed(nodes, 4), self.skewed(nodes, 4)) for _ in edges)}

    def reach(self) -> Facts:
        return {"edge": self.pairs(self.scaled(1_000_000), self.scaled(4_000_000))}

    def chain(self) -> Facts:
        """A chain from 0 to 1,000,000, whatever its length."""
        goal = 1_000_000
        ids = [i + (i >= goal) for i in range(self.scaled(goal))] + [goal]
        return {"step": ((i, j, self.random.randrange(100)) for i, j in zip(ids, ids[1:]))}

    def group(self) -> Facts:
        return self.sales(3_000_000)

    def rank(self) -> Facts:
        return self.sales(3_000_000)

    def report(self) -> Facts:
        return self.sales(500_000)

    def roads(self) -> Facts:
        ends = self.pairs(self.scaled(250_000), self.scaled(1_000_000))
        return {"road": ((*pair, self.random.randrange(1, 100)) for pair in ends)}

    def tree(self) -> Facts:
        return {"child": ((i, i + 1) for i in range(self.scaled(10_000)))}


def write(name: str, scale: float, folder: Path) -> None:
    make: Callable[[], Facts] = getattr(Source(name, scale), name)
    for relation, rows in make().items():
        with open(folder / f"{relation}.facts", "w", encoding="utf-8") as file:
            file.writelines("\t".join(map(str, row)) + "\n" for row in rows)


if __name__ == "__main__":
    write(sys.argv[1], float(sys.argv[2]), Path(sys.argv[3]))
