"""Word design for DNA (CSPLib 33) by templates and maps, as in the thesis (8.2).

    python examples/dna_words.py

A template says which of eight letters are C or G, and a map chooses between each two. 14 templates
and 8 maps give 112 words, and neither set can be larger.
"""

from itertools import combinations, combinations_with_replacement, pairwise, product

import pybee

COMPLEMENT = str.maketrans("ACGT", "TGCA")


def build(templates: int, maps: int) -> pybee.Model:
    model = pybee.Model()
    template = model.bool_var(shape=(templates, 8), name="template")
    choice = model.bool_var(shape=(maps, 8), name="map")
    model.add(row.sum() == 4 for row in template)
    for rows in (template, choice):
        model.add(pybee.sum(u ^ v) >= 4 for u, v in combinations(rows, 2))
        model.add(pybee.lex(u, v, strict=True) for u, v in pairwise(rows))
    model.add(pybee.sum(u[::-1] ^ ~v) >= 4 for u, v in combinations_with_replacement(choice, 2))
    return model


def distance(x: str, y: str) -> int:
    return sum(a != b for a, b in zip(x, y, strict=True))


def main() -> None:
    model = build(14, 8)
    templates, maps = model.solve()[model["template"], model["map"]]
    words = ["".join("ATCG"[k] for k in 2 * t + m) for t, m in product(templates, maps)]
    assert all(word.count("C") + word.count("G") == 4 for word in words)
    assert all(distance(x, y) >= 4 for x, y in combinations(words, 2))
    assert all(distance(x[::-1], y.translate(COMPLEMENT)) >= 4 for x, y in product(words, words))
    for start in range(0, len(words), 8):
        print(*words[start : start + 8])
    print(len(words), "words")
    print("15 templates:", build(15, 0).solve().status)
    print("9 maps:", build(0, 9).solve().status)


if __name__ == "__main__":
    main()
