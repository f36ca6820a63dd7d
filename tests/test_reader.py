"""Files as people save them, and the errors for those that are wrong."""

import bz2
import gzip
import lzma
import random

import pytest
from random_models import random_program

import pybee
from pybee.formats import files
from pybee.formats.bee_reader import find_errors, parse_program
from pybee.formats.bee_writer import program_text
from pybee.language.constraints import CONSTRAINTS

PLAIN = "new_int(x,-2,2)\nnew_bool(é)\nint_lt_reif(x,-1,-é)\nbool_array_and([-é])\nsolve satisfy\n"
SAVED = {
    "utf-8 with a mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16-be without a mark": PLAIN.encode("utf-16-be"),
    "utf-16-le without a mark": PLAIN.encode("utf-16-le"),
    "utf-32": PLAIN.encode("utf-32"),
    "latin-1": PLAIN.encode("latin-1"),
    "a latin-1 comment in utf-8": "% caf\xe9 \x81\n".encode("latin-1") + PLAIN.encode(),
    "crlf": PLAIN.replace("\n", "\r\n").encode(),
    "cr": PLAIN.replace("\n", "\r").encode(),
    "spaces": PLAIN.replace(",", " ,\t").replace("(", " ( ").replace("-", "- ").encode(),
    "no-break spaces": PLAIN.replace(",", ",\xa0").encode(),
    "comments": PLAIN.replace("\n", " % it's (so)\n").encode(),
    "full stops": PLAIN.replace("\n", ".\n\n").encode(),
    "no final newline": PLAIN.strip().encode(),
    "no solve line": PLAIN.replace("solve satisfy", "").encode(),
    "parentheses": PLAIN.replace("-2", "(-2)").replace("[-é]", "[-(-(-é))]").encode(),
    "gzip": gzip.compress(PLAIN.encode("utf-16")),
    "bzip2": bz2.compress(PLAIN.encode()),
    "xz": lzma.compress(PLAIN.encode()),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(form, tmp_path):
    (tmp_path / "model").write_bytes(SAVED[form])
    assert list(pybee.read(tmp_path / "model").solutions()) == [{"x": -2, "é": False}]


FAULTS = {
    "int_pluss(x,x,x)": "1: unknown constraint 'int_pluss'; did you mean int_plus?",
    "int_lt(x)": "1: wrong number of arguments: int_lt takes 2 (integer, integer), not 1",
    "new_int(y)": "1: wrong number of arguments: new_int takes 3 (name, constant, constant) or 2",
    "int_lt(x,y)": "10: undeclared integer 'y'",
    "int_lt(x, b)": "11: expected an integer, but 'b' is a Boolean",
    "int_lt(x,true)": "10: expected an integer, not true",
    "bool_eq(b,-x)": "11: expected a literal, but 'x' is an integer",
    "bool_eq(b,1)": "11: expected a literal, not a number",
    "bool_eq(b,[b])": "11: expected a single literal",
    "bool_array_or(b)": "15: expected a list",
    "bool_array_or([b,])": "18: expected a name, a number or a list, found ']'",
    "bool_array_or([b c])": "18: expected ',' or ']', found 'c'",
    "bool_eq(--b,b": "14: expected ',' or ')', found the end of the line",
    "int_lt(x,1.5)": "10: expected a name, a number or a list, found '1.5'",
    "int_lt(x,2) int_lt(x,3)": "13: expected the end of the line",
    "new_bool(x)": "10: 'x' is declared twice (first on line 1)",
    "new_int(true,1,2)": "9: expected the name of the new variable",
    "new_int(y,1,x)": "13: expected a constant, not x",
    "new_int_divK(y,x,0)": "18: the divisor must not be 0",
    "new_enum(e,[a,a])": "10: the values of 'e' must all have different names",
    "int_arrays_lex([x],[x,x])": "1: int_arrays_lex needs lists of equal length, not 1 and 2",
    "int_array_regular([x],[[0,1]],0,[0])": "1: each row of int_array_regular needs 3 values",
    "int_table([x],[[1,2]])": "1: each row of int_table needs 1 values",
    "int_lt(x," + "9" * 5000 + ")": "10: a constant may have at most 1000 digits",
    "bool_array_or(" + "[" * 100_000: "47: nested more than 32 deep",
    "bool_eq(b," + "-" * 100_000 + "b)": "43: nested more than 32 deep",
    "solve minimize b": "16: expected an integer, but 'b' is a Boolean",
    "solve satisfy(-1)": "15: the number of solutions must not be negative",
    "solve": "1: expected satisfy, satisfy(N), minimize v or maximize v",
    "begin cep": "1: this group has no 'end cep'",
    "end cep": "1: 'end cep' without 'begin cep'",
    ":- shell('touch pwned').": "1: expected a constraint, found ':'",
}


@pytest.mark.parametrize("line", FAULTS, ids=lambda line: line[:30])
def test_faults(line):
    (error,) = find_errors(f"new_int(x,1,3)\nnew_bool(b)\n{line}", "m.bee")
    assert str(error).startswith(f"m.bee:3:{FAULTS[line]}")


def test_every_fault_is_found_and_none_twice():
    text = "new_int(x)\nint_lt(x,3)\nint_plus(p,q,x)\nbool_eq(u,v)\nnew_int(u,1,2)"
    text += "\nsolve satisfy" * 2
    assert [(e.line, e.column) for e in find_errors(text)] == [
        (1, 1),
        (3, 10),
        (3, 12),
        (5, 9),
        (7, 1),
    ]


def test_undeclared_booleans_are_hidden_until_declared():
    model = pybee.parse(
        "bool_array_and([late,hidden])\nnew_bool(First)\nnew_bool(late)\nbool2int(late,i)"
    )
    assert sorted(list(s.items()) for s in model.solutions()) == [
        [("First", first), ("late", True), ("i", 1)] for first in (False, True)
    ]


def test_quoted_names_are_only_names():
    name = "x[0, 1] % '), halt. \\"
    quoted = "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"
    program = parse_program(
        f"new_int({quoted},1,2) % '\nint_gt(-{quoted},-2)\nnew_enum('true',['a b'])"
    )
    assert pybee.parse(program_text(program)).solve().solution == {name: 1, "true": "a b"}


def test_programs_read_back_the_same_by_both_paths():
    rng = random.Random(1)
    for name in CONSTRAINTS:
        text = program_text(random_program(rng, [name, name]))
        assert program_text(parse_program(text)) == text
        assert program_text(parse_program(text.replace("\n", " .\n"))) == text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(PLAIN.encode())[:-9], "damaged gzip data"),
        (PLAIN.encode("utf-16")[:-1], "damaged utf-16 text"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0", "not a text file"),
        (gzip.compress(b"%" * 5000), "larger than the limit"),
    ],
    ids=["truncated gzip", "truncated utf-16", "binary", "too large"],
)
def test_unreadable_files(content, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_INPUT_BYTES", 1000)
    (tmp_path / "m").write_bytes(content)
    with pytest.raises(pybee.InputError, match=cause):
        pybee.read(tmp_path / "m")
