:- module(library_tests, []).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(pybee)).
:- use_module('../../prolog/pybee/library/python').
:- if(exists_source(library(janus))).
:- use_module(library(janus), [py_call/2, py_module/2]).
:- else.
:- dynamic py_call/2, py_module/2.
:- endif.

% More pigeons than holes, in a form that no solver refutes in our lifetime.
pigeons(Holes, Pigeons, Constraints) :-
    Count is Holes+1,
    length(Pigeons, Count),
    phrase(apart(Pigeons, [], Holes), Constraints).

apart([], _, _) -->
    [].
apart([Pigeon|Pigeons], Earlier, Holes) -->
    [new_int(Pigeon, 1, Holes)],
    foldl(differ(Pigeon), Earlier),
    apart(Pigeons, [Pigeon|Earlier], Holes).

differ(A, B) -->
    [int_neq(A, B)].

% plunit itself reports a test that leaves a choice point.
:- begin_tests(solving).

test(a_fixed_model_leaves_no_choice_point, X == 7) :-
    bee_solve([new_int(X, 1, 9), int_times(X, X, 49)]).
test(booleans_are_signs, A-B == 1-(-1)) :-
    bee_solve([bool_eq(A, true), bool_eq(B, -A)]).
test(undeclared_booleans_are_told_apart, set(A-B == [-1-1, 1-(-1), 1-1])) :-
    bee_solve([bool_array_or([A, B])]).
test(temporaries_are_not, all(X == [1])) :-
    bee_solve([new_int(X, 1, 1), new_temp_int(_, 1, 5), new_temp_bool(_)]).
test(a_given_value_is_checked, set(X == [1, 2])) :-
    member(X, [0, 1, 2, 3]),
    bee_solve([new_int(X, 1, 2)]).
test(declaring_twice_narrows, set(X == [3, 4])) :-
    bee_solve([new_int(X, 1, 4), new_int(X, 3, 9)]).
test(an_empty_domain_has_no_solution, fail) :-
    bee_solve([new_int(X, 2, 1), new_int_plusK(_, X, 1)]).
test(other_attributes_are_respected, set(X == [1, 3])) :-
    dif(X, 2),
    bee_solve([new_int(X, 1, 3)]).
test(big_integers, X == 1000000000000000000000001) :-
    bee_maximize([new_int(X, 0, 1000000000000000000000002), int_mod(X, 2, 1)], X).
test(named_values_are_positions, set(X == [0, 1])) :-
    bee_solve([new_enum(X, [red, green])]).
test(constant_objective, X-Optimal == 2-true) :-
    bee_minimize([new_int(X, 2, 2)], 5, [optimal(Optimal)]).
test(own_order_bits, set(X-Bits-First == [2-[-1, -1]-3, 3-[1, -1]-3, 4-[1, 1]-3])) :-
    bee_solve([new_int(X, 2, 4), int_order2bool_array(X, Bits, First)]).
test(own_direct_bits, set(X-Bits-First == [2-[-1, 1]-(-3), 3-[1, -1]-(-3)])) :-
    bee_solve([new_int(X, 2, 3), int_direct2bool_array(-X, Bits, First)]).
test(own_binary_bits, set(X-Bits == [3-[-1, 1, 1], 4-[1, -1, -1]])) :-
    bee_solve([new_int(X, 3, 4), int_binary2bool_array(X, Bits)]).
test(integer_from_order_bits, set(X-A-B == [4-(-1)-(-1), 5-1-(-1), 6-1-1])) :-
    bee_solve([int_order2bool_array(X, [A, B], 5)]).
test(integer_from_direct_bits, set(X-A-B == [5-1-(-1), 6-(-1)-1])) :-
    bee_solve([int_direct2bool_array(X, [A, B], 5)]).
test(integer_from_binary_bits, set(X == [1, 3])) :-
    bee_solve([int_binary2bool_array(X, [_, 1])]).
test(integer_from_a_literal, set(X-A == [0-1, 1-(-1)])) :-
    bee_solve([bool2int(-A, X)]).
test(searches_nest, set(X-Y == [1-2, 1-3, 2-3])) :-
    bee_solve([new_int(X, 1, 3)]),
    bee_solve([new_int(Y, 1, 3), int_lt(X, Y)]).
test(threads, Counts == [3, 4]) :-
    concurrent_maplist(count_up_to, [3, 4], Counts).

count_up_to(High, Count) :-
    aggregate_all(count, bee_solve([new_int(_, 1, High)], [solver(cryptominisat)]), Count).

:- end_tests(solving).

:- begin_tests(simplifying).

test(fixes_and_unifies, Residual == [new_int(X, 3, 4)]) :-
    bee_simplify([ new_int(X, 1, 4), new_int(Y, 3, 9), int_eq(X, Y),
                   int_lt_reif(X, 5, B)
                 ], Residual),
    assertion(X-B == Y-1),
    assertion(term_attvars(Residual, [])).
test(keeps_what_is_open, Residual == [new_bool(A), new_bool(B), bool_array_or([A, B])]) :-
    bee_simplify([bool_array_or([A, false, B])], Residual).
test(refutes, fail) :-
    bee_simplify([new_int(X, 1, 3), int_lt(X, X)], _).
test(size_limit, error(resource_error(clauses))) :-
    bee_simplify([new_int_direct(_, 1, 100)], _, [max_clauses(10)]).
test(cannot_be_switched_off, error(domain_error(bee_option, simplify(false)))) :-
    bee_simplify([], _, [simplify(false)]).

:- end_tests(simplifying).

:- begin_tests(errors).

fault(_, [], instantiation_error).
fault([_], [], instantiation_error).
fault(x, [], type_error(list, x)).
fault([3], [], type_error(callable, 3)).
fault([cep(x)], [], type_error(list, x)).
fault([int_les(1, 2)], [], existence_error(bee_constraint, int_les/2)).
fault([int_lt(1)], [], existence_error(bee_constraint, int_lt/1)).
fault([int_lt(_, 2)], [], instantiation_error).
fault([int_lt(1.5, 2)], [], type_error(bee_integer, 1.5)).
fault([new_bool(B), int_lt(B, 2)], [], type_error(bee_integer, _)).
fault([new_bool(B), new_int(B, 1, 2)], [], type_error(bee_integer, _)).
fault([new_int(X, 1, 2), bool_eq(X, 1)], [], type_error(bee_literal, _)).
fault([bool_eq(0, 1)], [], type_error(bee_literal, 0)).
fault([bool_array_or([1|_])], [], instantiation_error).
fault([new_int(_, 1, n)], [], type_error(integer, n)).
fault([new_int(_, [1-_])], [], instantiation_error).
fault([new_int_divK(_, 4, 0)], [], domain_error(not_zero, 0)).
fault([int_array_lin_eq([1], [], 0)], [], domain_error(list_of_length(1), [])).
fault([int_table([1], [[1, 2]])], [], domain_error(list_of_length(1), [1, 2])).
fault([int_order2bool_array(_, _, _)], [], instantiation_error).
fault([], [colour(red)], domain_error(bee_option, colour(red))).
fault([], [adder(abacus)], domain_error(oneof(_), abacus)).
fault([], [unary_limit(1)], domain_error(_, 1)).
fault([], [solver(oracle)], domain_error(bee_solver, oracle)).
fault([], [jobs(1000)], domain_error(bee_jobs, 1000)).
fault([], [time_limit(-1)], domain_error(_, -1)).
fault([], [distinct([_])], instantiation_error).
fault([new_int_direct(_, 1, 100)], [max_clauses(10)], resource_error(clauses)).

test(solve, forall(fault(Constraints, Options, Expected))) :-
    catch(bee_solve(Constraints, Options), error(Formal, _), true),
    assertion(subsumes_term(Expected, Formal)).
test(place, Message == "constraint 2, int_lt(a,_)") :-
    catch(bee_solve([new_bool(_), int_lt(a, _)]), error(_, context(_, Message)), true).
test(undeclared_objective, error(instantiation_error)) :-
    bee_minimize([], _).
test(boolean_objective, error(type_error(bee_integer, _))) :-
    bee_minimize([new_bool(B)], B).
test(unwritable, error(permission_error(open, source_sink, _))) :-
    bee_dimacs([], '/dev/null/x.cnf').
test(one_name_for_two, error(domain_error(bee_name, x))) :-
    bee_dimacs([bool_eq(A, B)], '/dev/null', [variable_names([x=A, x=B])]).

:- end_tests(errors).

:- begin_tests(stopping, [setup(watch_resources)]).

watch_resources :-
    start_python,
    py_module(resources, "import gc, os
from pybee.solve.adapter import Adapter

def held():
    solvers = sum(isinstance(item, Adapter) for item in gc.get_objects())
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return solvers
    return solvers + 1
").

held(Count) :-
    py_call(resources:held(), Count).

% The first runs in this process, and the second in a worker.
solver(glucose).
solver(cryptominisat).

test(cut_frees_the_solver, [forall(solver(Solver)), During-After == 1-0]) :-
    once(( bee_solve([new_int(_, 1, 9)], [solver(Solver)]), held(During) )),
    held(After).
test(exception_frees_the_solver, [forall(solver(Solver)), After == 0]) :-
    catch(( bee_solve([new_int(_, 1, 9)], [solver(Solver)]), throw(enough) ), enough, true),
    held(After).
test(time_limit, Ball == time_limit_exceeded) :-
    pigeons(20, _, Constraints),
    catch(bee_solve(Constraints, [time_limit(0.2)]), Ball, true).
test(signals_get_through, Ball-After == time_limit_exceeded-0) :-
    pigeons(20, _, Constraints),
    catch(call_with_time_limit(0.3, bee_solve(Constraints)), Ball, true),
    held(After).
test(no_optimum_in_time, Ball == time_limit_exceeded) :-
    catch(bee_minimize([new_int(X, 1, 9)], X, [time_limit(0), optimal(_)]), Ball, true).

:- end_tests(stopping).
