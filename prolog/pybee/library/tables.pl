% Written by pybee/hosted/signatures.py, and described in signatures.pl. Do not edit.

constraint(allDiff, [integers], all_different).
constraint(binary_array_sum_eq, [integers, integer], fold(binary, plus)).
constraint(binary_eq, [integer, integer], compare(binary, eq)).
constraint(binary_eq_reif, [integer, integer, literal], compare(binary, eq)).
constraint(binary_geq, [integer, integer], compare(binary, geq)).
constraint(binary_geq_reif, [integer, integer, literal], compare(binary, geq)).
constraint(binary_gt, [integer, integer], compare(binary, gt)).
constraint(binary_gt_reif, [integer, integer, literal], compare(binary, gt)).
constraint(binary_leq, [integer, integer], compare(binary, leq)).
constraint(binary_leq_reif, [integer, integer, literal], compare(binary, leq)).
constraint(binary_lt, [integer, integer], compare(binary, lt)).
constraint(binary_lt_reif, [integer, integer, literal], compare(binary, lt)).
constraint(binary_neq, [integer, integer], compare(binary, neq)).
constraint(binary_neq_reif, [integer, integer, literal], compare(binary, neq)).
constraint(binary_times, [integer, integer, integer], operation(binary, times)).
constraint(block, [integer, integer, literals], block).
constraint(bool2int, [literal, integer], bool2int).
constraint(bool_and_reif, [literal, literal, literal], gate(and)).
constraint(bool_array_and, [literals], array_gate(and)).
constraint(bool_array_and_reif, [literals, literal], array_gate(and)).
constraint(bool_array_element, [integer, literals, literal], element(bool)).
constraint(bool_array_eq_reif, [literals, literal], bool_array_eq).
constraint(bool_array_iff, [literals], array_gate(iff)).
constraint(bool_array_iff_reif, [literals, literal], array_gate(iff)).
constraint(bool_array_or, [literals], array_gate(or)).
constraint(bool_array_or_reif, [literals, literal], array_gate(or)).
constraint(bool_array_pb_eq, [constants, literals, integer], bool_weighted_sum(eq)).
constraint(bool_array_pb_geq, [constants, literals, integer], bool_weighted_sum(geq)).
constraint(bool_array_pb_gt, [constants, literals, integer], bool_weighted_sum(gt)).
constraint(bool_array_pb_leq, [constants, literals, integer], bool_weighted_sum(leq)).
constraint(bool_array_pb_lt, [constants, literals, integer], bool_weighted_sum(lt)).
constraint(bool_array_sum_divK, [literals, divisor, integer], divided_sum(bool, div)).
constraint(bool_array_sum_divModK, [literals, divisor, integer, integer], divided_sum(bool, divmod)).
constraint(bool_array_sum_eq, [literals, integer], bool_sum(eq)).
constraint(bool_array_sum_geq, [literals, integer], bool_sum(geq)).
constraint(bool_array_sum_gt, [literals, integer], bool_sum(gt)).
constraint(bool_array_sum_leq, [literals, integer], bool_sum(leq)).
constraint(bool_array_sum_lt, [literals, integer], bool_sum(lt)).
constraint(bool_array_sum_modK, [literals, divisor, integer], divided_sum(bool, mod)).
constraint(bool_array_sum_modK_old, [literals, divisor, integer], divided_sum(bool, mod)).
constraint(bool_array_xor, [literals], array_gate(xor)).
constraint(bool_array_xor_reif, [literals, literal], array_gate(xor)).
constraint(bool_arrays_eq, [literals, literals], arrays(bool, eq)).
constraint(bool_arrays_eq_reif, [literals, literals, literal], arrays(bool, eq)).
constraint(bool_arrays_lex, [literals, literals], arrays(bool, lex)).
constraint(bool_arrays_lexLt, [literals, literals], arrays(bool, lexLt)).
constraint(bool_arrays_lexLt_reif, [literals, literals, literal], arrays(bool, lexLt)).
constraint(bool_arrays_lex_reif, [literals, literals, literal], arrays(bool, lex)).
constraint(bool_arrays_neq, [literals, literals], arrays(bool, neq)).
constraint(bool_arrays_neq_reif, [literals, literals, literal], arrays(bool, neq)).
constraint(bool_eq, [literal, literal], bool_eq).
constraint(bool_iff_reif, [literal, literal, literal], gate(iff)).
constraint(bool_ite, [literal, literal, literal], bool_ite).
constraint(bool_ite_reif, [literal, literal, literal, literal], bool_ite).
constraint(bool_or_reif, [literal, literal, literal], gate(or)).
constraint(bool_xor_reif, [literal, literal, literal], gate(xor)).
constraint(channel_binary2int, [integer], representation(order)).
constraint(channel_direct2int, [integer], representation(order)).
constraint(channel_int2binary, [integer], representation(binary)).
constraint(channel_int2direct, [integer], representation(direct)).
constraint(comparator, [literal, literal, literal, literal], comparator).
constraint(direct_array_allDiff, [integers], all_different).
constraint(direct_eq, [integer, integer], compare(auto, eq)).
constraint(direct_eq_reif, [integer, integer, literal], compare(auto, eq)).
constraint(direct_geq, [integer, integer], compare(auto, geq)).
constraint(direct_gt, [integer, integer], compare(auto, gt)).
constraint(direct_leq, [integer, integer], compare(auto, leq)).
constraint(direct_lt, [integer, integer], compare(auto, lt)).
constraint(direct_neq, [integer, integer], compare(auto, neq)).
constraint(direct_neq_reif, [integer, integer, literal], compare(auto, neq)).
constraint(int_abs, [integer, integer], abs).
constraint(int_array_allDiff, [integers], all_different).
constraint(int_array_allDiffCond, [integers, literals], all_different_if).
constraint(int_array_allDiffExcept, [integers, domain], all_different_except).
constraint(int_array_allDiffExcept_reif, [integers, domain, literal], all_different_except).
constraint(int_array_allDiff_reif, [integers, literal], all_different).
constraint(int_array_allEq, [integers], chain(eq)).
constraint(int_array_allEq_reif, [integers, literal], chain(eq)).
constraint(int_array_bin_loads, [integers, constants, integers], bin_packing(eq)).
constraint(int_array_bin_loads_reif, [integers, constants, integers, literal], bin_packing(eq)).
constraint(int_array_bin_packing, [integers, constants, integers], bin_packing(leq)).
constraint(int_array_bin_packing_reif, [integers, constants, integers, literal], bin_packing(leq)).
constraint(int_array_cardinality, [integers, constants, integers], cardinality).
constraint(int_array_cardinality_reif, [integers, constants, integers, literal], cardinality).
constraint(int_array_cardinality_within, [integers, constants, constants, constants], cardinality_within).
constraint(int_array_cardinality_within_reif, [integers, constants, constants, constants, literal], cardinality_within).
constraint(int_array_circuit, [integers], circuit).
constraint(int_array_count, [integers, integer, integer], count).
constraint(int_array_cumulative, [integers, integers, integers, literals, integer], cumulative).
constraint(int_array_cumulative_reif, [integers, integers, integers, literals, integer, literal], cumulative).
constraint(int_array_element, [integer, integers, integer], element(int)).
constraint(int_array_increasing, [integers], chain(leq)).
constraint(int_array_increasing_reif, [integers, literal], chain(leq)).
constraint(int_array_increasing_strict, [integers], chain(lt)).
constraint(int_array_increasing_strict_reif, [integers, literal], chain(lt)).
constraint(int_array_lin_eq, [constants, integers, integer], weighted_sum(eq)).
constraint(int_array_lin_eq_implied, [constants, integers, integer, literal], weighted_sum_implied(eq)).
constraint(int_array_lin_eq_reif, [constants, integers, integer, literal], weighted_sum(eq)).
constraint(int_array_lin_geq, [constants, integers, integer], weighted_sum(geq)).
constraint(int_array_lin_geq_implied, [constants, integers, integer, literal], weighted_sum_implied(geq)).
constraint(int_array_lin_geq_reif, [constants, integers, integer, literal], weighted_sum(geq)).
constraint(int_array_lin_gt, [constants, integers, integer], weighted_sum(gt)).
constraint(int_array_lin_gt_implied, [constants, integers, integer, literal], weighted_sum_implied(gt)).
constraint(int_array_lin_gt_reif, [constants, integers, integer, literal], weighted_sum(gt)).
constraint(int_array_lin_leq, [constants, integers, integer], weighted_sum(leq)).
constraint(int_array_lin_leq_implied, [constants, integers, integer, literal], weighted_sum_implied(leq)).
constraint(int_array_lin_leq_reif, [constants, integers, integer, literal], weighted_sum(leq)).
constraint(int_array_lin_lt, [constants, integers, integer], weighted_sum(lt)).
constraint(int_array_lin_lt_implied, [constants, integers, integer, literal], weighted_sum_implied(lt)).
constraint(int_array_lin_lt_reif, [constants, integers, integer, literal], weighted_sum(lt)).
constraint(int_array_lin_neq, [constants, integers, integer], weighted_sum(neq)).
constraint(int_array_lin_neq_implied, [constants, integers, integer, literal], weighted_sum_implied(neq)).
constraint(int_array_lin_neq_reif, [constants, integers, integer, literal], weighted_sum(neq)).
constraint(int_array_max, [integers, integer], fold(auto, max)).
constraint(int_array_min, [integers, integer], fold(auto, min)).
constraint(int_array_no_overlap, [integers, integers, literals], no_overlap).
constraint(int_array_no_overlap_2d, [integers, integers, integers, integers, literals], no_overlap_2d(loose)).
constraint(int_array_no_overlap_2d_reif, [integers, integers, integers, integers, literals, literal], no_overlap_2d(loose)).
constraint(int_array_no_overlap_2d_strict, [integers, integers, integers, integers, literals], no_overlap_2d(strict)).
constraint(int_array_no_overlap_2d_strict_reif, [integers, integers, integers, integers, literals, literal], no_overlap_2d(strict)).
constraint(int_array_no_overlap_reif, [integers, integers, literals, literal], no_overlap).
constraint(int_array_no_overlap_strict, [integers, integers, literals], no_overlap_strict).
constraint(int_array_no_overlap_strict_reif, [integers, integers, literals, literal], no_overlap_strict).
constraint(int_array_nvalue, [integers, integer], distinct_values).
constraint(int_array_nvalue_reif, [integers, integer, literal], distinct_values).
constraint(int_array_plus, [integers, integer], fold(auto, plus)).
constraint(int_array_precede, [integers, constants], precedence).
constraint(int_array_precede_reif, [integers, constants, literal], precedence).
constraint(int_array_regular, [integers, rows, constant, constants], regular).
constraint(int_array_subcircuit, [integers], subcircuit).
constraint(int_array_subcircuit_reif, [integers, literal], subcircuit).
constraint(int_array_sumCond_eq, [literals, integers, integer], conditional_sum(eq)).
constraint(int_array_sumCond_geq, [literals, integers, integer], conditional_sum(geq)).
constraint(int_array_sumCond_gt, [literals, integers, integer], conditional_sum(gt)).
constraint(int_array_sumCond_leq, [literals, integers, integer], conditional_sum(leq)).
constraint(int_array_sumCond_lt, [literals, integers, integer], conditional_sum(lt)).
constraint(int_array_sum_divK, [integers, divisor, integer], divided_sum(int, div)).
constraint(int_array_sum_divModK, [integers, divisor, integer, integer], divided_sum(int, divmod)).
constraint(int_array_sum_eq, [integers, integer], sum(eq)).
constraint(int_array_sum_geq, [integers, integer], sum(geq)).
constraint(int_array_sum_gt, [integers, integer], sum(gt)).
constraint(int_array_sum_leq, [integers, integer], sum(leq)).
constraint(int_array_sum_lt, [integers, integer], sum(lt)).
constraint(int_array_sum_modK, [integers, divisor, integer], divided_sum(int, mod)).
constraint(int_array_sum_modK_old, [integers, divisor, integer], divided_sum(int, mod)).
constraint(int_array_times, [integers, integer], fold(auto, times)).
constraint(int_arrays_eq, [integers, integers], arrays(int, eq)).
constraint(int_arrays_eq_reif, [integers, integers, literal], arrays(int, eq)).
constraint(int_arrays_inverse, [integers, integers], inverse).
constraint(int_arrays_lex, [integers, integers], arrays(int, lex)).
constraint(int_arrays_lexLt, [integers, integers], arrays(int, lexLt)).
constraint(int_arrays_lexLt_implied, [integers, integers, literal], arrays_implied(lexLt)).
constraint(int_arrays_lexLt_reif, [integers, integers, literal], arrays(int, lexLt)).
constraint(int_arrays_lex_implied, [integers, integers, literal], arrays_implied(lex)).
constraint(int_arrays_lex_reif, [integers, integers, literal], arrays(int, lex)).
constraint(int_arrays_neq, [integers, integers], arrays(int, neq)).
constraint(int_arrays_neq_reif, [integers, integers, literal], arrays(int, neq)).
constraint(int_between, [integer, integer, integer], between).
constraint(int_binary2bool_array, [integer, literals], binary_bits).
constraint(int_direct2bool_array, [integer, literals, constant], direct_bits).
constraint(int_div, [integer, integer, integer], operation(auto, div)).
constraint(int_eq, [integer, integer], compare(auto, eq)).
constraint(int_eq_reif, [integer, integer, literal], compare(auto, eq)).
constraint(int_geq, [integer, integer], compare(auto, geq)).
constraint(int_geq_reif, [integer, integer, literal], compare(auto, geq)).
constraint(int_gt, [integer, integer], compare(auto, gt)).
constraint(int_gt_reif, [integer, integer, literal], compare(auto, gt)).
constraint(int_in, [integer, domain], member).
constraint(int_in_reif, [integer, domain, literal], member).
constraint(int_leq, [integer, integer], compare(auto, leq)).
constraint(int_leq_reif, [integer, integer, literal], compare(auto, leq)).
constraint(int_lt, [integer, integer], compare(auto, lt)).
constraint(int_lt_reif, [integer, integer, literal], compare(auto, lt)).
constraint(int_max, [integer, integer, integer], operation(auto, max)).
constraint(int_min, [integer, integer, integer], operation(auto, min)).
constraint(int_mod, [integer, integer, integer], operation(auto, mod)).
constraint(int_neq, [integer, integer], compare(auto, neq)).
constraint(int_neq_reif, [integer, integer, literal], compare(auto, neq)).
constraint(int_not_between, [integer, integer, integer], not_between).
constraint(int_order2bool_array, [integer, literals, constant], order_bits).
constraint(int_plus, [integer, integer, integer], operation(auto, plus)).
constraint(int_pow, [integer, integer, integer], power).
constraint(int_table, [integers, rows], table).
constraint(int_table_forbidden, [integers, rows], forbidden_table).
constraint(int_table_forbidden_reif, [integers, rows, literal], forbidden_table).
constraint(int_table_short, [integers, rows, constant], short_table(allowed)).
constraint(int_table_short_forbidden, [integers, rows, constant], short_table(forbidden)).
constraint(int_table_short_forbidden_reif, [integers, rows, constant, literal], short_table(forbidden)).
constraint(int_table_short_reif, [integers, rows, constant, literal], short_table(allowed)).
constraint(int_times, [integer, integer, integer], operation(auto, times)).

same_length_at(bool_array_pb_eq, [0, 1]).
same_length_at(bool_array_pb_geq, [0, 1]).
same_length_at(bool_array_pb_gt, [0, 1]).
same_length_at(bool_array_pb_leq, [0, 1]).
same_length_at(bool_array_pb_lt, [0, 1]).
same_length_at(int_array_allDiffCond, [0, 1]).
same_length_at(int_array_bin_loads, [0, 1]).
same_length_at(int_array_bin_loads_reif, [0, 1]).
same_length_at(int_array_bin_packing, [0, 1]).
same_length_at(int_array_bin_packing_reif, [0, 1]).
same_length_at(int_array_cardinality, [1, 2]).
same_length_at(int_array_cardinality_reif, [1, 2]).
same_length_at(int_array_cardinality_within, [1, 2, 3]).
same_length_at(int_array_cardinality_within_reif, [1, 2, 3]).
same_length_at(int_array_cumulative, [0, 1, 2, 3]).
same_length_at(int_array_cumulative_reif, [0, 1, 2, 3]).
same_length_at(int_array_lin_eq, [0, 1]).
same_length_at(int_array_lin_eq_implied, [0, 1]).
same_length_at(int_array_lin_eq_reif, [0, 1]).
same_length_at(int_array_lin_geq, [0, 1]).
same_length_at(int_array_lin_geq_implied, [0, 1]).
same_length_at(int_array_lin_geq_reif, [0, 1]).
same_length_at(int_array_lin_gt, [0, 1]).
same_length_at(int_array_lin_gt_implied, [0, 1]).
same_length_at(int_array_lin_gt_reif, [0, 1]).
same_length_at(int_array_lin_leq, [0, 1]).
same_length_at(int_array_lin_leq_implied, [0, 1]).
same_length_at(int_array_lin_leq_reif, [0, 1]).
same_length_at(int_array_lin_lt, [0, 1]).
same_length_at(int_array_lin_lt_implied, [0, 1]).
same_length_at(int_array_lin_lt_reif, [0, 1]).
same_length_at(int_array_lin_neq, [0, 1]).
same_length_at(int_array_lin_neq_implied, [0, 1]).
same_length_at(int_array_lin_neq_reif, [0, 1]).
same_length_at(int_array_no_overlap, [0, 1, 2]).
same_length_at(int_array_no_overlap_2d, [0, 1, 2, 3, 4]).
same_length_at(int_array_no_overlap_2d_reif, [0, 1, 2, 3, 4]).
same_length_at(int_array_no_overlap_2d_strict, [0, 1, 2, 3, 4]).
same_length_at(int_array_no_overlap_2d_strict_reif, [0, 1, 2, 3, 4]).
same_length_at(int_array_no_overlap_reif, [0, 1, 2]).
same_length_at(int_array_no_overlap_strict, [0, 1, 2]).
same_length_at(int_array_no_overlap_strict_reif, [0, 1, 2]).
same_length_at(int_array_sumCond_eq, [0, 1]).
same_length_at(int_array_sumCond_geq, [0, 1]).
same_length_at(int_array_sumCond_gt, [0, 1]).
same_length_at(int_array_sumCond_leq, [0, 1]).
same_length_at(int_array_sumCond_lt, [0, 1]).
same_length_at(int_arrays_eq, [0, 1]).
same_length_at(int_arrays_eq_reif, [0, 1]).
same_length_at(int_arrays_inverse, [0, 1]).
same_length_at(int_arrays_lex, [0, 1]).
same_length_at(int_arrays_lexLt, [0, 1]).
same_length_at(int_arrays_lexLt_implied, [0, 1]).
same_length_at(int_arrays_lexLt_reif, [0, 1]).
same_length_at(int_arrays_lex_implied, [0, 1]).
same_length_at(int_arrays_lex_reif, [0, 1]).
same_length_at(int_arrays_neq, [0, 1]).
same_length_at(int_arrays_neq_reif, [0, 1]).
same_length_at(int_table, [0, 1]).
same_length_at(int_table_forbidden, [0, 1]).
same_length_at(int_table_forbidden_reif, [0, 1]).
same_length_at(int_table_short, [0, 1]).
same_length_at(int_table_short_forbidden, [0, 1]).
same_length_at(int_table_short_forbidden_reif, [0, 1]).
same_length_at(int_table_short_reif, [0, 1]).

declaration(new_bool, [], true, [], none).
declaration(new_temp_bool, [], false, [], none).
declaration(new_enum, [names], true, [], none).
declaration(new_direct, [constant, constant], true, [channel_int2direct], none).
declaration(new_direct, [domain], true, [channel_int2direct], none).
declaration(new_binary, [constant, constant], true, [channel_int2binary], none).
declaration(new_binary, [domain], true, [channel_int2binary], none).
declaration(new_temp_binary, [constant, constant], false, [channel_int2binary], none).
declaration(new_temp_binary, [domain], false, [channel_int2binary], none).
declaration(new_int_mulK, [integer, constant], true, [], times).
declaration(new_int_divK, [integer, divisor], true, [], div).
declaration(new_int, [constant, constant], true, [], none).
declaration(new_int, [domain], true, [], none).
declaration(new_temp_int, [constant, constant], false, [], none).
declaration(new_temp_int, [domain], false, [], none).
declaration(new_int_plusK, [integer, constant], true, [], plus).
declaration(new_int_direct, [constant, constant], true, [channel_int2direct], none).
declaration(new_int_direct, [domain], true, [channel_int2direct], none).
declaration(new_temp_int_direct, [constant, constant], false, [channel_int2direct], none).
declaration(new_temp_int_direct, [domain], false, [channel_int2direct], none).
declaration(new_int_direct_plusK, [integer, constant], true, [channel_int2direct], plus).
declaration(new_int_dual, [constant, constant], true, [channel_direct2int, channel_int2direct], none).
declaration(new_int_dual, [domain], true, [channel_direct2int, channel_int2direct], none).
declaration(new_temp_int_dual, [constant, constant], false, [channel_direct2int, channel_int2direct], none).
declaration(new_temp_int_dual, [domain], false, [channel_direct2int, channel_int2direct], none).
declaration(new_int_dual_plusK, [integer, constant], true, [channel_direct2int, channel_int2direct], plus).

plain(new_bool, small).
plain(new_temp_bool, small).
plain(new_enum, small).
plain(new_direct, small).
plain(new_binary, small).
plain(new_temp_binary, small).
plain(new_int_mulK, small).
plain(new_int_divK, small).
plain(new_int, small).
plain(new_temp_int, small).
plain(new_int_plusK, small).
plain(new_int_direct, small).
plain(new_temp_int_direct, small).
plain(new_int_direct_plusK, small).
plain(new_int_dual, small).
plain(new_temp_int_dual, small).
plain(new_int_dual_plusK, small).
plain(allDiff, large).
plain(binary_array_sum_eq, large).
plain(binary_eq, small).
plain(binary_eq_reif, small).
plain(binary_geq, small).
plain(binary_geq_reif, small).
plain(binary_gt, small).
plain(binary_gt_reif, small).
plain(binary_leq, small).
plain(binary_leq_reif, small).
plain(binary_lt, small).
plain(binary_lt_reif, small).
plain(binary_neq, small).
plain(binary_neq_reif, small).
plain(binary_times, large).
plain(block, large).
plain(bool_and_reif, small).
plain(bool_array_and, small).
plain(bool_array_and_reif, small).
plain(bool_array_eq_reif, large).
plain(bool_array_or, small).
plain(bool_array_or_reif, small).
plain(bool_array_pb_eq, large).
plain(bool_array_pb_geq, large).
plain(bool_array_pb_gt, large).
plain(bool_array_pb_leq, large).
plain(bool_array_pb_lt, large).
plain(bool_array_sum_divK, large).
plain(bool_array_sum_divModK, large).
plain(bool_array_sum_eq, large).
plain(bool_array_sum_geq, large).
plain(bool_array_sum_gt, large).
plain(bool_array_sum_leq, large).
plain(bool_array_sum_lt, large).
plain(bool_array_sum_modK, large).
plain(bool_array_sum_modK_old, large).
plain(bool_array_xor, small).
plain(bool_array_xor_reif, small).
plain(bool_arrays_eq, large).
plain(bool_arrays_eq_reif, large).
plain(bool_arrays_lex, large).
plain(bool_arrays_lexLt, large).
plain(bool_arrays_lexLt_reif, large).
plain(bool_arrays_lex_reif, large).
plain(bool_arrays_neq, large).
plain(bool_arrays_neq_reif, large).
plain(bool_eq, small).
plain(bool_iff_reif, small).
plain(bool_ite, small).
plain(bool_ite_reif, small).
plain(bool_or_reif, small).
plain(bool_xor_reif, small).
plain(channel_binary2int, small).
plain(channel_direct2int, small).
plain(channel_int2binary, small).
plain(channel_int2direct, small).
plain(comparator, small).
plain(direct_array_allDiff, large).
plain(direct_eq, small).
plain(direct_eq_reif, small).
plain(direct_geq, small).
plain(direct_gt, small).
plain(direct_leq, small).
plain(direct_lt, small).
plain(direct_neq, small).
plain(direct_neq_reif, small).
plain(int_abs, large).
plain(int_array_allDiff, large).
plain(int_array_allDiffCond, large).
plain(int_array_allDiffExcept, large).
plain(int_array_allDiffExcept_reif, large).
plain(int_array_allDiff_reif, large).
plain(int_array_allEq, large).
plain(int_array_allEq_reif, large).
plain(int_array_bin_loads, large).
plain(int_array_bin_loads_reif, large).
plain(int_array_bin_packing, large).
plain(int_array_bin_packing_reif, large).
plain(int_array_cardinality, large).
plain(int_array_cardinality_reif, large).
plain(int_array_cardinality_within, large).
plain(int_array_cardinality_within_reif, large).
plain(int_array_circuit, large).
plain(int_array_count, large).
plain(int_array_cumulative, large).
plain(int_array_cumulative_reif, large).
plain(int_array_increasing, large).
plain(int_array_increasing_reif, large).
plain(int_array_increasing_strict, large).
plain(int_array_increasing_strict_reif, large).
plain(int_array_lin_eq, large).
plain(int_array_lin_eq_implied, large).
plain(int_array_lin_eq_reif, large).
plain(int_array_lin_geq, large).
plain(int_array_lin_geq_implied, large).
plain(int_array_lin_geq_reif, large).
plain(int_array_lin_gt, large).
plain(int_array_lin_gt_implied, large).
plain(int_array_lin_gt_reif, large).
plain(int_array_lin_leq, large).
plain(int_array_lin_leq_implied, large).
plain(int_array_lin_leq_reif, large).
plain(int_array_lin_lt, large).
plain(int_array_lin_lt_implied, large).
plain(int_array_lin_lt_reif, large).
plain(int_array_lin_neq, large).
plain(int_array_lin_neq_implied, large).
plain(int_array_lin_neq_reif, large).
plain(int_array_max, large).
plain(int_array_min, large).
plain(int_array_no_overlap, large).
plain(int_array_no_overlap_2d, large).
plain(int_array_no_overlap_2d_reif, large).
plain(int_array_no_overlap_2d_strict, large).
plain(int_array_no_overlap_2d_strict_reif, large).
plain(int_array_no_overlap_reif, large).
plain(int_array_no_overlap_strict, large).
plain(int_array_no_overlap_strict_reif, large).
plain(int_array_nvalue, large).
plain(int_array_nvalue_reif, large).
plain(int_array_plus, large).
plain(int_array_precede, large).
plain(int_array_precede_reif, large).
plain(int_array_regular, large).
plain(int_array_subcircuit, large).
plain(int_array_subcircuit_reif, large).
plain(int_array_sumCond_eq, large).
plain(int_array_sumCond_geq, large).
plain(int_array_sumCond_gt, large).
plain(int_array_sumCond_leq, large).
plain(int_array_sumCond_lt, large).
plain(int_array_sum_divK, large).
plain(int_array_sum_divModK, large).
plain(int_array_sum_eq, large).
plain(int_array_sum_geq, large).
plain(int_array_sum_gt, large).
plain(int_array_sum_leq, large).
plain(int_array_sum_lt, large).
plain(int_array_sum_modK, large).
plain(int_array_sum_modK_old, large).
plain(int_array_times, large).
plain(int_arrays_eq, large).
plain(int_arrays_eq_reif, large).
plain(int_arrays_inverse, large).
plain(int_arrays_lex, large).
plain(int_arrays_lexLt, large).
plain(int_arrays_lexLt_implied, large).
plain(int_arrays_lexLt_reif, large).
plain(int_arrays_lex_implied, large).
plain(int_arrays_lex_reif, large).
plain(int_arrays_neq, large).
plain(int_arrays_neq_reif, large).
plain(int_between, large).
plain(int_binary2bool_array, large).
plain(int_div, large).
plain(int_eq, small).
plain(int_eq_reif, small).
plain(int_geq, small).
plain(int_geq_reif, small).
plain(int_gt, small).
plain(int_gt_reif, small).
plain(int_in, large).
plain(int_in_reif, large).
plain(int_leq, small).
plain(int_leq_reif, small).
plain(int_lt, small).
plain(int_lt_reif, small).
plain(int_max, large).
plain(int_min, large).
plain(int_neq, small).
plain(int_neq_reif, small).
plain(int_not_between, large).
plain(int_plus, large).
plain(int_pow, large).
plain(int_table_forbidden, large).
plain(int_table_forbidden_reif, large).
plain(int_table_short, large).
plain(int_table_short_forbidden, large).
plain(int_table_short_forbidden_reif, large).
plain(int_table_short_reif, large).
plain(int_times, large).

compile_option(simplify, boolean, true).
compile_option(cep, boolean, false).
compile_option(cep_method, oneof([sat, bdd]), sat).
compile_option(cep_budget, between(0, inf), 20000000).
compile_option(adder, oneof([auto, hybrid, unary, merger, binary]), auto).
compile_option(columns, oneof([unary, full_adders]), unary).
compile_option(at_most_one, oneof([auto, pairwise, commander, product]), auto).
compile_option(all_different, oneof([direct, dual, pairwise]), direct).
compile_option(unary_limit, between(2, inf), 2048).
compile_option(max_clauses, between(1, inf), 50000000).
