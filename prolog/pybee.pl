:- module(pybee,
          [ bee_solve/1,                % +Constraints
            bee_solve/2,                % +Constraints, +Options
            bee_minimize/2,             % +Constraints, ?Objective
            bee_minimize/3,             % +Constraints, ?Objective, +Options
            bee_maximize/2,             % +Constraints, ?Objective
            bee_maximize/3,             % +Constraints, ?Objective, +Options
            bee_simplify/2,             % +Constraints, -Residual
            bee_simplify/3,             % +Constraints, -Residual, +Options
            bee_dimacs/2,               % +Constraints, +File
            bee_dimacs/3                % +Constraints, +File, +Options
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(pybee/library/model).
:- use_module(pybee/library/options).
:- use_module(pybee/library/problem).
:- use_module(pybee/library/python).
% Solving loads the rules from a compiled cache, which is quicker.
:- autoload('pybee/library/simplify', [simplify_model/3]).

/** <module> Finite-domain constraints, compiled to CNF and solved

A model is a list of declarations and constraints of the BEE language, over
Prolog variables. A Boolean is `1` or `-1`, and `-X` negates.

    ?- bee_solve([new_int(X, 1, 9), int_times(X, X, 49)]).
    X = 7.

The element cep(Constraints) marks a group for complete equi-propagation.

Every predicate takes the options of compilation: those of the command
`pybee compile`, written like adder(merger) or simplify(false). All but
bee_simplify/3 need library(janus).
*/

%!  bee_solve(+Constraints:list) is nondet.
%!  bee_solve(+Constraints:list, +Options:list) is nondet.
%
%   Bind the variables of Constraints to integers that satisfy them, and on
%   backtracking to the other solutions. Options:
%
%     - solver(+Name)
%       `cryptominisat`, `cadical`, `kissat`, `glucose`, `minisat`, or any
%       name of PySAT's.
%     - seed(+Integer)
%       Vary the solver's search.
%     - jobs(+Count)
%       Race this many solvers, each in a process.
%     - time_limit(+Seconds)
%       Throw `time_limit_exceeded` if still searching this long after the call.
%     - distinct(+Variables:list)
%       Give one solution for each combination of values of Variables. By
%       default these are all variables that are not declared temporary.
%
%   @error existence_error(bee_constraint, Name/Arity) for an unknown constraint.
%   @error instantiation_error if an integer is used before it is declared.
%   @error resource_error(clauses) if the CNF would pass max_clauses(N).

bee_solve(Constraints) :-
    bee_solve(Constraints, []).

bee_solve(Constraints, Options) :-
    check_options(Options, [solver, seed, jobs, time_limit, distinct]),
    read_model(Constraints, Model),
    with_problem(Model, Options, Problem, solution(Model, Problem, each)).

%!  bee_minimize(+Constraints:list, ?Objective) is semidet.
%!  bee_minimize(+Constraints:list, ?Objective, +Options:list) is semidet.
%!  bee_maximize(+Constraints:list, ?Objective) is semidet.
%!  bee_maximize(+Constraints:list, ?Objective, +Options:list) is semidet.
%
%   Bind the variables of Constraints to a solution in which their integer
%   Objective is least, or greatest. Options are those of bee_solve/2,
%   except for distinct/1, and:
%
%     - optimal(-Boolean)
%       Accept the best solution found within the time limit, and learn
%       whether it is known to be optimal.

bee_minimize(Constraints, Objective) :-
    bee_minimize(Constraints, Objective, []).

bee_minimize(Constraints, Objective, Options) :-
    optimize(Constraints, minimize(Objective), Options).

bee_maximize(Constraints, Objective) :-
    bee_maximize(Constraints, Objective, []).

bee_maximize(Constraints, Objective, Options) :-
    optimize(Constraints, maximize(Objective), Options).

optimize(Constraints, Goal, Options) :-
    check_options(Options, [solver, seed, jobs, time_limit, optimal]),
    (   option(optimal(Optimal), Options)
    ->  Which = good(Optimal)
    ;   Which = best
    ),
    read_model(Constraints, Model),
    with_problem(Model, [Goal|Options], Problem, solution(Model, Problem, Which)).

%!  bee_simplify(+Constraints:list, -Residual:list) is semidet.
%!  bee_simplify(+Constraints:list, -Residual:list, +Options:list) is semidet.
%
%   Run the simplifier alone, without Python. Variables that it fixes are
%   bound, and those that it finds equal are unified. Residual is a model
%   with the same solutions, made of what is left. Fails if simplification
%   refutes the model.

bee_simplify(Constraints, Residual) :-
    bee_simplify(Constraints, Residual, []).

bee_simplify(Constraints, Residual, Options) :-
    check_options(Options, []),
    read_model(Constraints, Model),
    compile_settings(Options, Settings),
    simplify_model(Model, Settings, Residual).

%!  bee_dimacs(+Constraints:list, +File) is det.
%!  bee_dimacs(+Constraints:list, +File, +Options:list) is det.
%
%   Write the CNF of Constraints to File, completely or not at all. Options:
%
%     - xor(+Boolean)
%       Write xor clauses as CryptoMiniSat's `x` lines.
%     - map(+File)
%       Also write the map for `pybee decode`.
%     - variable_names(+Names:list)
%       Name=Variable pairs for the map. Other variables are v1, v2, ... in
%       the order of their first occurrence.

bee_dimacs(Constraints, File) :-
    bee_dimacs(Constraints, File, []).

bee_dimacs(Constraints, File, Options) :-
    check_options(Options, [xor, map, variable_names]),
    must_be(text, File),
    text_to_string(File, Path),
    (   option(map(Map), Options)
    ->  text_to_string(Map, MapPath)
    ;   MapPath = @(none)
    ),
    option(xor(Xor), Options, false),
    read_model(Constraints, Model),
    with_problem(Model, Options, Problem, python(Problem:write(Path, MapPath, @(Xor)), _)).
