"""A model past the limit of clauses is refused before it fills the memory, and no other is."""

import random

import pytest

import pybee


def integers(stem, count, high):
    names = [f"{stem}{k}" for k in range(count)]
    return "".join(f"new_int({name},0,{high})\n" for name in names), f"[{','.join(names)}]"


def numbers(count, high):
    return random.Random(count + high).choices(range(1, high + 1), k=count)


def present(count):
    return f"[{','.join(['true'] * count)}]"


def on_integers(form, high):
    """The text of a model of some size. In ``form`` and ``high``, ``n`` is that size."""

    def text(n):
        (first, xs), (second, ys) = (integers(stem, n, high(n)) for stem in "xy")
        moves = [[state, x, (state * 7 + x * 13) % 101] for state in range(101) for x in range(30)]
        lists = {"xs": xs, "ys": ys, "all": present(n), "moves": moves, "limits": [30] * n}
        lists |= {"sizes": numbers(n, 9), "others": numbers(n, 8)}
        return first + second * ("{ys}" in form) + form.format(**lists)

    return text


def repeated(name):
    def text(n):
        (first, xs), (second, _) = integers("x", n, 100), integers("y", n // 4, 100)
        index = {"int_array_element": "i{k},", "int_array_max": ""}[name]
        third = integers("i", n // 4, n - 1)[0] * bool(index)
        lines = (f"{name}({index.format(k=k)}{xs},y{k})\n" for k in range(n // 4))
        return first + second + third + "".join(lines)

    return text


#: By the constraint that takes the blame: a model, a size that fits, and one that does not.
MODELS = {
    "int_array_allDiff": (on_integers("int_array_allDiff({xs})", lambda n: n + 9), 100, 2000),
    "int_array_allDiff_reif": (
        on_integers("int_array_allDiff_reif({xs},b)", lambda _: 110),
        100,
        400,
    ),
    "int_arrays_inverse": (
        on_integers("int_arrays_inverse({xs},{ys})", lambda n: n - 1),
        100,
        2000,
    ),
    "int_array_circuit": (on_integers("int_array_circuit({xs})", lambda n: n - 1), 90, 1000),
    "int_array_subcircuit": (on_integers("int_array_subcircuit({xs})", lambda n: n - 1), 40, 1000),
    "int_array_no_overlap": (
        on_integers("int_array_no_overlap({xs},{sizes},{all})", lambda n: 7 * n),
        100,
        600,
    ),
    "int_array_cumulative": (
        on_integers("int_array_cumulative({xs},{sizes},{others},{all},20)", lambda n: n * n // 80),
        100,
        600,
    ),
    "int_array_no_overlap_2d": (
        on_integers("int_array_no_overlap_2d({xs},{ys},{sizes},{others},{all})", lambda _: 120),
        100,
        600,
    ),
    "int_array_bin_packing": (
        on_integers("int_array_bin_packing({xs},{sizes},{limits})", lambda n: n - 1),
        60,
        2000,
    ),
    "int_array_regular": (
        on_integers("int_array_regular({xs},{moves},0,[1,2])", lambda _: 29),
        20,
        4000,
    ),
    "int_array_element": (repeated("int_array_element"), 60, 600),
    "int_array_max": (repeated("int_array_max"), 60, 800),
}


@pytest.mark.parametrize("name", MODELS)
def test_a_model_that_fits_is_not_refused(name):
    text, size, _ = MODELS[name]
    model = pybee.parse(text(size))
    clauses = model.compile().clauses
    assert clauses > 10_000
    assert 0 < model.compile(max_clauses=clauses * 11 // 10).clauses <= clauses


@pytest.mark.parametrize("name", MODELS)
def test_a_model_past_the_limit_is_refused_in_little_memory(name, monkeypatch):
    monkeypatch.setenv("PYBEE_STACK_MB", "64")
    text, _, size = MODELS[name]
    with pytest.raises(pybee.SizeLimitError, match=f"{name} would take"):
        pybee.parse(text(size)).compile(max_clauses=10_000_000)


def seeming_larger():
    """Models whose parts repeat, are shared or do nothing."""
    (few, _), (many, xs) = integers("x", 3, 100), integers("x", 60, 59)
    cells = ",".join(f"x{k % 3}" for k in range(100))
    yield few + f"new_int(i,0,99)\nnew_int(v,0,100)\nint_array_element(i,[{cells}],v)"
    cells = ",".join(f"x{k // 16}" if k % 16 == 8 else "0" for k in range(128))
    yield many + f"new_int(i,0,127)\nnew_int(v,0,50)\nint_array_element(i,[{cells}],v)"
    mixed = "".join(f"new_int(x{k},0,{500 if k % 10 == 5 else 3})\n" for k in range(80))
    yield mixed + f"new_int(v,0,500)\nint_array_max({integers('x', 80, 0)[1]},v)"
    counts = (f"new_int(n{k},0,60)\nint_array_nvalue({xs},n{k})\n" for k in range(6))
    yield many + "".join(counts)
    yield many + f"int_arrays_inverse({xs},{xs})"
    yield many + f"int_array_cumulative({xs},{[3] * 60},{[1] * 60},{present(60)},59)"


@pytest.mark.parametrize("text", [*seeming_larger()], ids=list("abcdef"))
def test_repeats_and_slack_are_not_foreseen_as_clauses(text):
    model = pybee.parse(text)
    clauses = model.compile().clauses
    assert 0 < model.compile(max_clauses=clauses * 13 // 10).clauses <= clauses
