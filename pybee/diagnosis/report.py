"""Results as text or JSON Lines. Diagnoses are written as they are expanded, never held."""

from __future__ import annotations

import itertools
import json
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TextIO

from pybee.diagnosis.result import Result

_BLOCK = 1000


@dataclass(frozen=True)
class Report:
    """``time_limit`` covers the listing too, which could otherwise go on for years."""

    stream: TextIO
    compact: bool
    rank: bool
    time_limit: float | None

    def write_json(self, result: Result) -> None:
        head = {"observation": result.observation, "cardinality": result.cardinality}
        self.stream.write(json.dumps(head)[:-1])
        tail: dict[str, object] = {}
        listed = 0
        if self.compact:
            tail["products"] = result.diagnoses.products
        else:
            self.stream.write(', "diagnoses": [')
            for block in self._blocks(result):
                self.stream.write(", " * bool(listed) + json.dumps(block)[1:-1])
                listed += len(block)
            self.stream.write("]")
        count = result.diagnoses.count
        tail |= {
            "count": count,
            "status": result.status,
            "timed_out": result.timed_out or (not self.compact and listed < count),
            "seconds": round(result.seconds, 6),
        }
        if result.relative_probabilities is not None:
            tail["relative_probabilities"] = result.relative_probabilities
        if self.rank:
            tail["ranking"] = result.diagnoses.ranking()
        self.stream.write(f", {json.dumps(tail)[1:]}\n")

    def write_text(self, result: Result) -> None:
        self.stream.write(f"{result.observation}: {_summary(result)}\n")
        if self.compact:
            lines: Iterator[str] = (
                " ".join(f[0] if len(f) == 1 else f"({' | '.join(f)})" for f in product)
                for product in result.diagnoses.products
            )
        else:
            lines = (" ".join(each) for block in self._blocks(result) for each in block)
        listed = 0
        for line in lines:
            odds = result.relative_probabilities
            note = f"  (relative probability {odds[listed]:.3g})" if odds and len(odds) > 1 else ""
            self.stream.write(f"  {line or '(no faults)'}{note}\n")
            listed += 1
        if not self.compact and listed < result.diagnoses.count:
            self.stream.write(f"  (time limit reached after listing {listed:,})\n")
        if self.rank:
            self.write_ranking("  suspects", result.diagnoses.ranking(), result.diagnoses.count)

    def write_ranking(self, title: str, ranking: Mapping[str, int], total: int) -> None:
        if ranking:
            self.stream.write(f"{title}:\n")
        width = max(map(len, ranking), default=0)
        for name, count in ranking.items():
            self.stream.write(f"    {name:{width}}  {count / total:6.1%}  {count:,}\n")

    def _blocks(self, result: Result) -> Iterator[list[tuple[str, ...]]]:
        started = time.perf_counter() - result.seconds
        diagnoses = iter(result.diagnoses)
        # Each product took a search to find, so list at least as many diagnoses as that.
        block_size = max(_BLOCK, len(result.diagnoses.products))
        while block := list(itertools.islice(diagnoses, block_size)):
            yield block
            if self.time_limit is not None and time.perf_counter() - started > self.time_limit:
                return


def _summary(result: Result) -> str:
    if result.status == "inconsistent":
        return "no faults of this kind explain the observation"
    if result.status == "unknown":
        return "time limit reached before any diagnosis"
    if result.relative_probabilities is None:
        proven, unproven = "minimal", "not proven minimal"
    else:
        proven, unproven = "most probable", "not proven most probable"
    count = result.diagnoses.count
    summary = (
        f"cardinality {result.cardinality} ({proven if result.status == 'optimal' else unproven})"
    )
    summary += f", {count:,} diagnos{'is' if count == 1 else 'es'}"
    return summary + ", time limit reached" * result.timed_out
