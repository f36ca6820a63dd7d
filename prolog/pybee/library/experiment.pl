:- module(pybee_experiment, [run_experiment/6]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(global_options).
:- use_module(model).
:- use_module(problem).
:- use_module(python).

/** <module> Solving, decoding and verifying, with a line of figures
*/

:- meta_predicate run_experiment(+, +, +, 1, 1, -).

%!  run_experiment(+Constraints, +Options, +Which, :Decode, :Verify, -Solutions:list) is det.
%
%   Solutions holds what Decode gives for the `best` solution, or for
%   `each`. Options are for with_problem/4.

run_experiment(Constraints, Options, Which, Decode, Verify, Solutions) :-
    start_python,
    get_time(Started),
    read_model(Constraints, Model),
    global_options(Global),
    global_solver(Solver),
    append(Options, [solver(Solver)|Global], All),
    with_problem(Model, All, Problem, measured(Model, Problem, Started, Which, Decode, Found)),
    (   Found == []
    ->  writeln(unsat)
    ;   forall(member(Solution, Found), call(Verify, Solution))
    ->  writeln(sat)
    ;   writeln('WRONG')
    ),
    Solutions = Found.

measured(Model, Problem, Started, Which, Decode, Solutions) :-
    global_xor(Xor),
    python(Problem:sizes(@(Xor)), Sizes),
    get_time(Compiled),
    format('~3f,~d,~d,', [Compiled-Started, Sizes.clauses, Sizes.variables]),
    flush_output,
    Decoded = ( solution(Model, Problem, Which), decoded(Decode, Solution) ),
    (   Which == each
    ->  findall(Solution, Decoded, Solutions)
    ;   call(Decoded)
    ->  Solutions = [Solution]
    ;   Solutions = []
    ),
    get_time(Solved),
    format('~3f,', [Solved-Compiled]).

% A decoder that fails must not pass for a model without solutions.
decoded(Decode, Solution) :-
    (   call(Decode, Solution)
    ->  true
    ;   throw(error(determinism_error(Decode, det, fail, guard), _))
    ).
