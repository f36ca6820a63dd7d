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
int_array_cumulative([0,2,1],[2,2,0],[3,3,9],[true,true,true],3)
int_array_cumulative([],[],[],[],0)
int_array_cumulative([0],[-1],[9],[false],0); int_array_no_overlap([0,1],[3,0],[true,true])
int_array_no_overlap_strict([0,0,3],[3,0,0],[true,true,true]); int_array_allEq([])
int_array_no_overlap_2d([0,1],[0,1],[2,0],[2,1],[true,true]); int_array_increasing([1,1,2])
int_array_bin_packing([1,1],[2,3],[0,6]); int_array_bin_loads([1,1],[2,3],[0,5])
int_array_allDiffExcept([0,0,1],[0]); int_array_nvalue([],0); int_array_nvalue([4,2,4],2)
int_array_cardinality([1,1,5],[1,2],[2,0]); int_array_cardinality_within([1,1],[1],[0],[2])
int_array_precede([5,3,3,1],[3,1,2]); int_array_subcircuit([0,1]); int_array_subcircuit([2,1,0])
int_table_short([4,7],[[0,7]],0); int_table_forbidden([],[]); int_array_sum_modK_old([3,4],5,2)
bool_arrays_elements(1,[[true,true],[false,true]],[false,true])
"""
FALSE = """
bool_array_or([]); bool_array_xor([]); bool_array_iff([false]); bool_array_iff([true,true,false])
int_div(0,0,0); int_mod(3,0,3); int_mod(-7,-3,1); int_array_max([],0); int_array_min([],0)
bool_array_element(2,[false,true],true); int_array_element(-1,[7,8],8); bool_arrays_lexLt([],[])
int_arrays_lex_implied([2],[1],true); block(0,2,[false,true]); block(1,3,[true,true,false])
int_table([],[]); int_between(2,3,1); int_binary2bool_array(-1,[true]); bool2int(true,2)
int_array_cumulative([0,1],[2,2],[2,2],[true,true],3); int_array_cumulative([],[],[],[],-1)
int_array_cumulative([0],[-1],[0],[true],0); int_array_no_overlap_strict([0,1],[3,0],[true,true])
int_array_no_overlap_2d_strict([0,1],[0,1],[2,0],[2,1],[true,true]); int_array_nvalue([4],0)
int_array_bin_packing([2],[0],[5,5]); int_array_bin_loads([1,1],[2,3],[0,6])
int_array_allDiffExcept([1,1],[0]); int_array_increasing_strict([1,1]); int_array_precede([2],[1,2])
int_array_subcircuit([1,0,3,2]); int_array_subcircuit([1,1]); int_table_forbidden([],[[]])
int_table_short_forbidden([4,7],[[0,7]],0); bool_arrays_elements(1,[[]],[])
"""


@pytest.mark.parametrize(
    ("cases", "expected"), [(TRUE, True), (FALSE, False)], ids=["true", "false"]
)
def test_ground_constraints(cases, expected):
    for case in cases.strip().replace("; ", "\n").split("\n"):
        assert (first_violation(parse_program(case), []) is None) == expected, case
        assert (pybee.parse(case).solve().status == "sat") == expected, case


def test_a_wrong_answer_is_never_shown(monkeypatch):
    monkeypatch.setattr(backends.Adapter, "solve", lambda self, assumptions: [False] * 99)
    with pytest.raises(pybee.InternalError, match="breaks bool_array_or on line 2"):
        pybee.parse("new_bool(a)\nbool_array_or([a,b,c])").solve()
