:- module(compat_tests, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/compat/beeCompiler/bCompiler').
:- use_module('../../prolog/compat/satsolver/satsolver').
:- use_module('../../prolog/compat/bApplications/auxs/auxMatrix').
:- use_module('../../prolog/compat/bApplications/auxs/auxRunExpr').
:- use_module('../../prolog/compat/bApplications/auxs/auxRunExprAll').
:- use_module('../../prolog/compat/bApplications/auxs/auxGraphs').
:- use_module('../../prolog/compat/bApplications/auxs/auxUnitPropagation').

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
test(plain_models_stay_in_prolog, Plain == [yes, yes, no, no, no, no, no, no]) :-
    bCompile([], _),
    pybee_options:compile_settings([], Options),
    Sum = bool_array_sum_eq([_, _, _], 2),
    findall(Answer,
            ( member(Model, [ [new_int_dual(X, 1, 9), new_int_mulK(Y, -X, 2), int_lt(Y, -4)],
                              [Sum, bool_array_or([_, true, - 1])],
                              [Sum, Sum],
                              [new_int(X, 1, 9), new_int(X, 2, 5)],
                              [new_int(X, 0, 2), int_array_element(X, [4, 5, 6], 5)],
                              [new_int(X, 1, 9), int_mod(X, -3, 1)],
                              [new_int(X, 1, 1), bool_eq(X, _)],
                              [bool_eq(X, 1), int_lt(X, 3)]
                            ]),
              (   pybee_plain_models:plain_residual(Model, Options, _, _)
              ->  Answer = yes
              ;   Answer = no
              )
            ),
            Plain).
test(faults_of_plain_models_name_their_constraint,
     [ forall(member(Fault-Kind, [ bool_eq(X, _)-type_error, int_lt(B, 1)-type_error,
                                   int_lt(_, 1)-instantiation_error, bool_eq(2, _)-type_error,
                                   bool_array_or([B|_])-instantiation_error,
                                   int_array_lin_eq([1], [X, X], 2)-domain_error,
                                   bool_array_sum_modK([B], 0, X)-domain_error,
                                   bool_eq(B)-existence_error
                                 ])),
       Name == Kind
     ]) :-
    catch(bCompile([new_int(X, 1, 1), bool_eq(B, 1), Fault], _),
          error(Formal, context(_, Text)),
          true),
    functor(Formal, Name, _),
    sub_string(Text, 0, _, _, "constraint 3, ").
test(attributes_of_other_libraries_see_the_result, Seen == 1) :-
    freeze(B, Seen = B),
    bCompile([bool_array_and([B])], _).
test(a_plain_model_past_the_limit_is_refused, error(resource_error(clauses))) :-
    length(Literals, 20_000),
    nb_setval(bee_atMostOneEncoding, pairwise),
    call_cleanup(bCompile([bool_array_sum_leq(Literals, 1)], _), nb_delete(bee_atMostOneEncoding)).
test(temporary_variables_do_not_tell_solutions_apart, Count == 2) :-
    bCompile([new_bool(A), new_temp_bool(B), new_temp_int(X, 0, 3), int_gt_reif(X, 1, A)], Cnf),
    satMulti([[B, -B]|Cnf], 0, Count, _).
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
test(bits_mean_what_they_do_in_2017,
     [ forall(member(X^Model-Expected,
                     [ X^[int_order2bool_array(X, [1, 1, 1, -1], 0)]-3,
                       X^[int_order2bool_array(X, [1, 1], -5)]-(-3),
                       X^[int_order2bool_array(X, [1, -1], _)]-1,
                       X^[int_direct2bool_array(X, [-1, -1, 1], _)]-2,
                       X^[new_int(X, 0, 9), int_order2bool_array(X, [1, 1], 0)]-2,
                       X^[new_int(X, 0, 9), int_direct2bool_array(X, [-1, _], 0)]-1,
                       X^[new_int(X, 2, 9), int_direct2bool_array(X, [_, _], 0)]-none,
                       X^[new_int(X, -9, 9), int_mod(-7, -3, X)]-1,
                       X^[new_int(X, -9, 9), new_int(Y, [-3, 7]), int_lt(Y, 0), int_mod(-7, Y, X)]-1,
                       X^[bool2int(B, X), bool_array_iff([1, 1, B])]-0
                     ])),
       Value == Expected
     ]) :-
    bCompile(Model, Cnf),
    ( sat(Cnf) -> decodeInt(X, Value) ; Value = none ).
test(offsets, [Order, Direct, Zero, Three, Four] == [5, 5, 0, 3, 4]) :-
    bCompile([ new_int(X, 5, 8), int_order2bool_array(X, Steps, Order),
               int_direct2bool_array(X, Values, Direct), int_order2bool_array(_, [_], Zero)
             ], _),
    maplist(length, [Steps, Values], [Three, Four]).
test(row_lookup, Index-B == 2-(-1)) :-
    bCompile([new_int(X, 0, 9), bool_arrays_elements(X, [[-1, 1], [-1, 1], [1, -1]], [1, B])], Cnf),
    sat(Cnf),
    decodeInt(X, Index).
test(fully_assigned) :-
    bCompile([new_int(X, 1, 4)], Cnf),
    \+ bDecode:isFullyAssginedInt(X),
    sat(Cnf),
    maplist(bDecode:isFullyAssginedInt, [X, -X, 3]).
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

encode_contradiction(_, [], [ bool_array_or([A, B, C]), bool_array_or([-A, -B, -C]),
                              bool_array_or([A, -B]), bool_array_or([B, -C]), bool_array_or([C, -A])
                            ]).

accept(_, _).

% The last column of the line that a goal prints.
result(Goal, Result) :-
    with_output_to(string(Line), Goal),
    split_string(Line, ",", "\n", [Compile, Clauses, Variables, Solve, Result]),
    maplist(number_string, _, [Compile, Clauses, Variables, Solve]).

test(sat, Solution-Result == 5-"sat") :-
    result(runExpr(5, Solution, encode, bDecode:decodeInt, accept), Result).
test(refuted, Solution-Result == unsat-"unsat(BEE)") :-
    result(runExpr(6, Solution, encode, decodeInt, accept), Result).
test(unsat, Solution-Result == unsat-"unsat") :-
    result(runExpr(_, Solution, encode_contradiction, =, accept), Result).
test(wrong, Result == "WRONG") :-
    result(runExpr(2, _, encode, decodeInt, >), Result).
test(optimum, Least-Greatest == 2-5) :-
    result(runExprMin(2, Least, encode, decodeInt, accept), "sat(2)"),
    result(runExprMax(2, Greatest, encode, decodeInt, accept), "sat(5)"),
    result(runExprMin(2, _, encode, decodeInt, <), "WRONG").
test(some_fail_verification, Count == 4) :-
    result(runExprAll(4, Solutions, encode_all, =, [_, [X, _]]>>(X > 4)), "sat(2/4)"),
    length(Solutions, Count).
test(header, Columns == 5) :-
    with_output_to(string(Line), auxRunExprAll:printHeader),
    split_string(Line, ",", "", Names),
    length(Names, Columns).
test(all, Sorted == [[4, -1], [4, 1], [5, -1], [5, 1]]) :-
    result(runExprAll(4, Solutions, encode_all, =, accept), "sat(4)"),
    msort(Solutions, Sorted).
test(all_on_own_bits,
     [ forall(member(Name-Expected,
                     [ int_order2bool_array-[[-1, -1], [1, -1], [1, 1]],
                       int_direct2bool_array-[[-1, -1, 1], [-1, 1, -1], [1, -1, -1]]
                     ])),
       Sorted == Expected
     ]) :-
    result(runExprAll(Name, Solutions, encode_bits, =, accept), "sat(3)"),
    msort(Solutions, Sorted).
test(none, Solutions == []) :-
    result(runExprAll(6, Solutions, encode_all, =, accept), "unsat(BEE)").
test(a_failing_decoder_fails_the_call) :-
    \+ with_output_to(string(_), runExpr(2, _, encode, [_, _]>>fail, accept)),
    \+ with_output_to(string(_), runExprAll(4, _, encode_all, [[X, _], X]>>(X > 4), accept)).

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
part(M, [T]>>matrixTranspose(T, M), [[a, d], [b, e], [c, f]]).
part(M, matrixEqualRows([[d, _, f], [d, e, f]|M], [d, e, f]), 2).
part(_, matrixMultiply([[1, 2, 3], [0, -1, 1]], [[1, 0], [2, 1], [0, 5]]), [[5, 17], [-2, 4]]).
part(M, [Text]>>with_output_to(string(Text), matrixPrint(M)), "a b c \nd e f \n").
part(M, saved(matrixSave2File(M)), "a b c \nd e f \n").
part(M, saved(matrixSave2File_nospc(M)), "abc\ndef\n").

saved(Goal, Text) :-
    tmp_file(matrix, File),
    call(Goal, File),
    read_file_to_string(File, Text, []).

test(no_shape, error(instantiation_error)) :-
    matrixTranspose(_, _).

:- end_tests(matrices).

:- begin_tests(graphs, [setup(set_random(seed(1)))]).

test(complete, Graph == graph(g7_3x3, 3, 3, [(1,2), (1,3), (2,3)])) :-
    generateCompleteGraph(3, 7, Graph).
test(random, forall(( between(0, 6, Nodes), between(0, 15, Count), Count =< Nodes*(Nodes-1)/2 ))) :-
    generateGraph(Nodes, Count, 1, Graph),
    well_formed(Graph, Nodes, Count),
    (   reaches_all(Graph)
    ->  isConnectedGraph(Graph)
    ;   \+ isConnectedGraph(Graph)
    ),
    (   Count >= Nodes-1
    ->  generateConnectedGraph(Nodes, Count, 1, Connected),
        well_formed(Connected, Nodes, Count),
        reaches_all(Connected)
    ;   true
    ).
test(weighted, Id-Weights == wg2_9x30-[4, 5, 6]) :-
    generateConnectedWeightedGraph(9, 30, 2, 4, 6, Graph),
    isConnectedGraph(Graph),
    Graph = graph(Id, 9, 30, Edges),
    setof(Weight, I^J^member((I,J,Weight), Edges), Weights).
test(too_few_edges, error(domain_error(between(3, 6), 2))) :-
    generateConnectedGraph(4, 2, 1, _).

well_formed(graph(_, Nodes, Count, Edges), Nodes, Count) :-
    length(Edges, Count),
    sort(Edges, Edges),
    forall(member((I,J), Edges), ( 1 =< I, I < J, J =< Nodes )).

reaches_all(graph(_, Nodes, _, Edges)) :-
    findall(A-B, ( member((A,B), Edges) ; member((B,A), Edges) ), Arcs),
    vertices_edges_to_ugraph([1], Arcs, Graph),
    reachable(1, Graph, Reached),
    length(Reached, Count),
    Count >= Nodes.

:- end_tests(graphs).

:- begin_tests(unit_propagation, [setup(set_random(seed(1)))]).

test(chain, [A, B, C, Rest] == [1, -1, 1, [[D, -E], [x, -D, E]]]) :-
    unitPropogation([[B, C, C], [-A, -B], [D, B, -E], [A, D], [x, A, D, E], [-1, A]], Rest).
test(conflict, Rest == [[]]) :-
    unitPropogation([[A], [-A, B], [-B, -A]], Rest),
    var(A).
test(solutions_stay_and_no_unit_is_left, forall(between(1, 300, _))) :-
    length(Variables, 4),
    length(Cnf, 4),
    maplist(random_clause(Variables), Cnf),
    findall(Variables, satisfies(Variables, Cnf), Before),
    unitPropogation(Cnf, Rest),
    findall(Variables, satisfies(Variables, Rest), After),
    assertion(Before == After),
    assertion(\+ ( member(Clause, Rest), exclude(==(x), Clause, [_]) )).

random_clause(Variables, Clause) :-
    random_between(1, 3, Length),
    length(Literals, Length),
    maplist(random_literal([1|Variables]), Literals),
    random_member(Clause, [Literals, Literals, [x|Literals]]).

random_literal(Variables, Literal) :-
    random_member(Variable, Variables),
    random_member(Literal, [Variable, -Variable]).

satisfies(Variables, Cnf) :-
    maplist([Value]>>member(Value, [-1, 1]), Variables),
    forall(member(Clause, Cnf),
           ( aggregate_all(count, ( member(X, Clause), X \== x, X =:= 1 ), True),
             ( memberchk(x, Clause) -> True mod 2 =:= 1 ; True > 0 )
           )).

:- end_tests(unit_propagation).
