"""Sets of diagnoses in product form, which stays small when their number is astronomical."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
# One choice from each factor makes a diagnosis. No component is in two factors.
Product = tuple[tuple[Item, ...], ...]


@dataclass(frozen=True)
class Diagnoses:
    """A set of diagnoses, as products that do not overlap. Iterating expands them lazily.

    >>> found = Diagnoses(((("a", "b"), ("c",)), (("d",), ("c",))))
    >>> found.count, list(found)
    (3, [('a', 'c'), ('b', 'c'), ('d', 'c')])
    >>> found.ranking()
    {'c': 3, 'a': 1, 'b': 1, 'd': 1}
    """

    products: tuple[Product[str], ...]

    @property
    def count(self) -> int:
        """How many diagnoses there are. It can exceed what ``len`` could return."""
        return sum(map(size, self.products))

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        for product in self.products:
            yield from itertools.product(*product)

    def __bool__(self) -> bool:
        return bool(self.products)

    def __contains__(self, diagnosis: Iterable[str]) -> bool:
        names = set(diagnosis)
        return any(
            len(product) == len(names) and not any(map(names.isdisjoint, product))
            for product in self.products
        )

    def ranking(self) -> dict[str, int]:
        """For each suspect, the number of diagnoses that contain it, largest first."""
        counts: Counter[str] = Counter()
        for product in self.products:
            total = size(product)
            for factor in product:
                counts.update(dict.fromkeys(factor, total // len(factor)))
        return dict(counts.most_common())


def size(product: Product[Item]) -> int:
    return math.prod(map(len, product))


def single(diagnosis: Sequence[Item]) -> Product[Item]:
    return tuple((component,) for component in diagnosis)


def without(product: Product[Item], other: Product[Item]) -> list[Product[Item]]:
    """The difference of two products over the same cones, as products that do not overlap."""
    shared = tuple(
        tuple(item for item in mine if item in theirs)
        for mine, theirs in zip(product, map(set, other), strict=True)
    )
    if not all(shared):
        return [product]
    return [
        (*shared[:index], rest, *product[index + 1 :])
        for index, common in enumerate(map(set, shared))
        if (rest := tuple(item for item in product[index] if item not in common))
    ]


def first(product: Product[Item], count: int) -> list[Product[Item]]:
    """The first ``count`` diagnoses of a product."""
    block = size(product)
    if count >= block:
        return [product]
    parts = []
    fixed: Product[Item] = ()
    for index, factor in enumerate(product):
        block //= len(factor)
        whole, count = divmod(count, block)
        if whole:
            parts.append((*fixed, factor[:whole], *product[index + 1 :]))
        fixed += ((factor[whole],),)
    return parts
