:- module(compat_tests, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/compat/beeCompiler/bCompiler').
:- use_module('../../prolog/compat/satsolver/satsolver').
:- use_module('../../prolog/compat/bApplications/auxs/auxMatrix').
:- use_module('../../prolog/compat/bApplications/auxs/auxRunExpr').
:- use_module('../../prolog/compat/bApplications/auxs/auxRunExprAll').

:- begin_tests(compiling).

test(refuted, Cnf == [[]]) :-
    bCompile([new_int(X, 1, 3), int_gt(X, 3)], Cnf).
test(own_clauses, Value-B == 4-(-1)) :-
    bCompile([new_int(X, 1, 4), int_lt_reif(X, 4, B)], Cnf),
    sat([[-B]|Cnf]),
    bDecode:decodeInt(X, Value).
test(opposite_booleans_are_plain, [forall(member(Sign, [1, -1])), [A, C] == [Other, Other]]) :-
    Other is -Sign,
    bCompile([bool_eq(A, -B), bool_eq(C, -B)], Cnf),
    sat([[B, -Sign], [-B, Sign]|Cnf]).
test(free_bits_are_bound, true(ground(X-B))) :-
    bCompile([new_int(X, 0, 1), new_bool(B)], Cnf),
    sat(Cnf).
test(a_marked_group_is_propagated_completely, X == 1) :-
    Clauses = [ bool_array_or([X, A, B]), bool_array_or([X, A, -B]),
                bool_array_or([X, -A, B]), bool_array_or([X, -A, -B])
              ],
    assertion(( bCompile(Clauses, _), var(X) )),
    bCompile([cep(Clauses)], _).
test(own_bits_minimised, Value == 4) :-
    bCompile([ new_int(X, 1, 9), new_int(Y, 10, 99), int_times(X, X, Y),
               int_order2bool_array(X, Bits, _)
             ], Cnf),
    satMinUnary(Cnf, Bits, 1, _),
    decodeInt(X, Value).
test(decoders, Values == [[3, -3], []]) :-
    decodeIntMatrix([[3, -(3)], []], Values).
test(decoding_too_early, error(instantiation_error)) :-
    bCompile([new_int(X, 1, 3)], _),
    decodeInt(X, _).
test(solved_flag, [Yes, No, Min, Max] == [1, 0, 0, 0]) :-
    sat([[_]], Yes, Seconds),
    assertion(float(Seconds)),
    sat([[X], [-X]], No, _),
    satMinBinary([[]], [], Min, _),
    satMaxUnary([[-1]], [], Max, _).
test(no_solutions, Count-X == 0-[]) :-
    satMulti([[X], [-X]], 5, Count, _).
test(bad_literal, error(type_error(bee_literal, 2))) :-
    sat([[_, 2]]).
test(xor_clauses, [cleanup(nb_delete(bee_useXorClauses)), Plain-Mark == 4-x]) :-
    bCompile([bool_array_xor([_, _, _])], Cnf),
    length(Cnf, Plain),
    nb_setval(bee_useXorClauses, true),
    bCompile([bool_array_xor([_, _, _])], [[Mark, _, _, _]]).
test(options_take_effect, [cleanup(nb_delete(bee_atMostOneEncoding)), Length == 435]) :-
    nb_setval(bee_atMostOneEncoding, pairwise),
    length(Literals, 30),
    bCompile([bool_array_sum_leq(Literals, 1)], Cnf),
    length(Cnf, Length).
test(bad_option, [cleanup(nb_delete(bee_unaryAdderType)), error(domain_error(_, abacus))]) :-
    nb_setval(bee_unaryAdderType, abacus),
    bCompile([], _).

:- end_tests(compiling).

:- begin_tests(running).

encode(Least, X, [new_int(X, 1, 5), int_geq(X, Least)]).
encode(Least, X, X, Constraints) :-
    encode(Least, X, Constraints).
encode_all(Least, [X, B], ([B], [X]), [new_int(_, 1, 3)|Constraints]) :-
    encode(Least, X, Constraints).
encode_bits(Name, Bits, (Bits, []), [new_int(X, 0, 2), Link]) :-
    Link =.. [Name, X, Bits, _].

accept(_, _).

% The last column of the line that a goal prints.
result(Goal, Result) :-
    with_output_to(string(Line), Goal),
    split_string(Line, ",", "\n", [Compile, Clauses, Variables, Solve, Result]),
    maplist(number_string, _, [Compile, Clauses, Variables, Solve]).

test(sat, Solution-Result == 5-"sat") :-
    result(runExpr(5, Solution, encode, bDecode:decodeInt, accept), Result).
test(unsat, Solution-Result == unsat-"unsat") :-
    result(runExpr(6, Solution, encode, decodeInt, accept), Result).
test(wrong, Result == "WRONG") :-
    result(runExpr(2, _, encode, decodeInt, >), Result).
test(optimum, Least-Greatest == 2-5) :-
    result(runExprMin(2, Least, encode, decodeInt, accept), "sat"),
    result(runExprMax(2, Greatest, encode, decodeInt, accept), "sat").
test(all, Sorted == [[4, -1], [4, 1], [5, -1], [5, 1]]) :-
    result(runExprAll(4, Solutions, encode_all, =, accept), "sat"),
    msort(Solutions, Sorted).
test(all_on_own_bits,
     [ forall(member(Name-Expected,
                     [ int_order2bool_array-[[-1, -1], [1, -1], [1, 1]],
                       int_direct2bool_array-[[-1, -1, 1], [-1, 1, -1], [1, -1, -1]]
                     ])),
       Sorted == Expected
     ]) :-
    result(runExprAll(Name, Solutions, encode_bits, =, accept), "sat"),
    msort(Solutions, Sorted).
test(none, Solutions == []) :-
    result(runExprAll(6, Solutions, encode_all, =, accept), "unsat").
test(a_failing_decoder_is_not_unsat, error(determinism_error(_, _, _, _))) :-
    result(runExpr(2, _, encode, [_, _]>>fail, accept), _).

:- end_tests(running).

:- begin_tests(matrices).

test(shape, Rows-Columns-Count == 2-3-6) :-
    matrixCreate(2, 3, Matrix),
    matrixSize(Matrix, Rows, Columns),
    term_variables(Matrix, Cells),
    length(Cells, Count).
test(access, forall(part([[a, b, c], [d, e, f]], Goal, Expected))) :-
    call(Goal, Found),
    assertion(Found == Expected).

part(M, matrixTranspose(M), [[a, d], [b, e], [c, f]]).
part(M, matrix2vector(M), [a, b, c, d, e, f]).
part(M, matrixGetRow(M, 1), [a, b, c]).
part(M, matrixGetRow0(M, 1), [d, e, f]).
part(M, matrixGetCol(M, 1), [a, d]).
part(M, matrixGetCol0(M, 1), [b, e]).
part(M, matrixGetCell(M, 2, 1), b).
part(M, matrixGetCell0(M, 2, 1), f).
part(M, matrixGetSubMtrx0(M, 1, 0, 2, 1), [[b, c]]).

:- end_tests(matrices).
