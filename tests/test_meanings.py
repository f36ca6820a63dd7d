"""The evaluator judges everything else, so its corner cases are pinned by hand."""

import pytest

import pybee
from pybee.formats.bee_reader import parse_program
from pybee.language.evaluate import first_violation
from pybee.solve import backends

TRUE = """
bool_array_and([]); bool_array_iff([]); bool_array_iff([true]); bool_array_iff([false,false,true])
bool_array_eq_reif([],true); bool_ite(false,false,true); comparator(false,true,true,false)
int_div(-7,2,-3); int_div(7,-2,-3); int_mod(-7,-3,-1); int_mod(7,-3,1); int_array_times([],1)
int_array_sum_divModK([-3,-4],2,-3,-1); bool_array_element(1,[false,true],true)
bool_arrays_eq([true],[true,false]); bool_arrays_lexLt([true],[true,true])
int_arrays_lex_implied([2],[1],false); int_array_allDiffCond([1,1],[true,false])
int_order2bool_array(3,[true,true,false],2); int_direct2bool_array(3,[false,true,false],2)
int_binary2bool_array(6,[true,true,false]); block(1,3,[false,true,true,false])
int_in(-2,[(-3)-(-1),5]); int_table([1,2],[[2,1],[1,2]]); int_not_between(2,3,1)
int_array_sumCond_eq([true,false],[4,5],4); int_array_element(0,[7,8],7)
"""
FALSE = """
bool_array_or([]); bool_array_xor([]); bool_array_iff([false]); bool_array_iff([true,true,false])
int_div(0,0,0); int_mod(3,0,3); int_mod(-7,-3,1); int_array_max([],0); int_array_min([],0)
bool_array_element(2,[false,true],true); int_array_element(-1,[7,8],8); bool_arrays_lexLt([],[])
int_arrays_lex_implied([2],[1],true); block(0,2,[false,true]); block(1,3,[true,true,false])
int_table([],[]); int_between(2,3,1); int_binary2bool_array(-1,[true]); bool2int(true,2)
"""


@pytest.mark.parametrize(
    ("cases", "expected"), [(TRUE, True), (FALSE, False)], ids=["true", "false"]
)
def test_ground_constraints(cases, expected):
    for case in cases.strip().replace("; ", "\n").split("\n"):
        assert (first_violation(parse_program(case), []) is None) == expected, case
        assert (pybee.parse(case).solve().status == "sat") == expected, case


def test_a_wrong_answer_is_never_shown(monkeypatch):
    monkeypatch.setattr(backends._Adapter, "solve", lambda self, assumptions: [False] * 99)
    with pytest.raises(pybee.InternalError, match="breaks bool_array_or on line 2"):
        pybee.parse("new_bool(a)\nbool_array_or([a,b,c])").solve()
