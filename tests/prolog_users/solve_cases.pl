% Answers the cases of test_against_brute_force.py: a line of JSON for each term of the input.
:- module(solve_cases, [solve_cases/0]).
:- use_module(library(pybee)).
:- use_module('../../prolog/compat/beeCompiler/bCompiler').
:- use_module('../../prolog/compat/beeCompiler/bDecode').
:- use_module('../../prolog/compat/satsolver/satsolver').

solve_cases :-
    prompt(_, ''),
    repeat,
    read(Case),
    (   Case = case(Way, Constraints, Variables, Options)
    ->  findall(Values, solution(Way, Constraints, Options, Variables, Values), Solutions),
        writeln(Solutions),
        fail
    ;   !
    ).

solution(solve, Constraints, Options, Values, Values) :-
    bee_solve(Constraints, Options).
solution(minimize(Objective), Constraints, Options, Values, Values) :-
    bee_minimize(Constraints, Objective, Options).
solution(maximize(Objective), Constraints, Options, Values, Values) :-
    bee_maximize(Constraints, Objective, Options).
solution(simplify, Constraints, Options, Values, Values) :-
    bee_simplify(Constraints, Residual, Options),
    bee_solve(Residual).
solution(sat_multi, Constraints, Globals, Variables, Values) :-
    set_globals(Globals),
    bCompile(Constraints, Cnf),
    each_solution(Cnf, 0, Variables, Values).
% A marked group, even an empty one, takes a model through Python's program.
solution(through_python, Constraints, Globals, Variables, Values) :-
    solution(sat_multi, [cep([])|Constraints], Globals, Variables, Values).
solution(two_parts(Later), Constraints, Globals, Variables, Values) :-
    set_globals(Globals),
    bCompile(Constraints, First),
    First \== [[]],
    bCompile(Later, Second),
    append(First, Second, Cnf),
    each_solution(Cnf, 0, Variables, Values).
solution(clauses(Goal), Cnf, Globals, Values, Values) :-
    set_globals(Globals),
    Goal =.. [Name|Arguments],
    Call =.. [Name, Cnf|Arguments],
    call(Call).
solution(all_clauses(Max), Cnf, Globals, Variables, Values) :-
    set_globals(Globals),
    each_solution(Cnf, Max, Variables, Values).

set_globals(Globals) :-
    forall(member(Name-Value, Globals), nb_setval(Name, Value)).

each_solution(Cnf, Max, Variables, Values) :-
    satMulti(Cnf, Max, Count, _),
    Count > 0,
    maplist(column, Variables, Columns),
    between(1, Count, Position),
    maplist(value(Position), Columns, Values).

column(Variable, Column) :-
    (   is_list(Variable)
    ->  Column = Variable
    ;   decodeInt(Variable, Column)
    ).

value(Position, Column, Value) :-
    (   is_list(Column)
    ->  nth1(Position, Column, Value)
    ;   Value = Column
    ).
