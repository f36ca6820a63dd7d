"""Answering a question within its limits."""

from __future__ import annotations

from collections.abc import Iterator

from pybee.primes.generator import PrimeStream
from pybee.primes.irredundant import Cover
from pybee.primes.methods import Methods
from pybee.primes.question import Question
from pybee.primes.space import Cube
from pybee.solve.watch import Stopped, Watch


class Search:
    """Streams primes once, shortest first. Ctrl-C ends it as the time limit does."""

    def __init__(self, question: Question, watch: Watch) -> None:
        self._question, self._watch = question, watch
        #: Whether it is proven that no prime is missing. Known once the stream has ended.
        self.complete = False

    def __iter__(self) -> Iterator[Cube]:
        try:
            yield from self._irredundant() if self._question.irredundant else self._limited()
        except (Stopped, KeyboardInterrupt):
            self.complete = False
        finally:
            self._watch.clear()

    def _stream(self) -> PrimeStream:
        watch, found = self._watch, 0
        watch.activity = "compiling"
        watch.check()
        methods = Methods(self._question, watch.check)
        watch.activity = "searching"
        stream = methods.stream()
        while True:
            try:
                cube = next(stream)
            except StopIteration as stop:
                return bool(stop.value)
            watch.check()
            if cube is not None:
                found += 1
                watch.activity = f"searching, {found} found"
            yield cube

    def _recorded(self) -> Iterator[Cube | None]:
        self.complete = yield from self._stream()

    def _limited(self) -> Iterator[Cube]:
        given = 0
        for cube in self._recorded():
            # One step past the limit costs little, and may show that nothing was left.
            if given == self._question.limit:
                return
            if cube is not None:
                given += 1
                self._watch.clear()
                yield cube

    def _irredundant(self) -> Iterator[Cube]:
        cover = Cover(self._question.vocabulary.space, self._watch.check)
        try:
            for cube in self._recorded():
                if cube is not None:
                    cover.offer(cube)
            cover.reduce()
        except (Stopped, KeyboardInterrupt):
            self.complete = False
        self._watch.clear()
        cubes = list(cover.cubes)[: self._question.limit]
        # Not complete until the last has been taken: the reader may be interrupted too.
        complete, self.complete = self.complete and len(cubes) == len(cover.cubes), False
        yield from cubes
        self.complete = complete
