:- module(pybee_problem, [with_problem/4, solution/3, python_settings/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(error)).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(model).
:- use_module(options).
:- use_module(python).

/** <module> A model in Python's hands

Python gets the model with a name in place of each variable. janus turns
`-Name` and `Low-High` into tuples; pybee/hosted/terms.py reads them.
*/

:- meta_predicate with_problem(+, +, -, 0).

%!  with_problem(+Model, +Options, -Problem, :Goal) is nondet.
%
%   Problem is a pybee.hosted.problem.Problem while Goal runs. Options have
%   been checked, and may also hold minimize(Integer) or maximize(Integer),
%   and dialect(2017).

with_problem(Model, Options, Problem, Goal) :-
    copy_term_nat(Model-Options, Copy-Choices),
    request(Copy, Choices, Request),
    with_python_object(problem:'Problem'(Request), Problem, Goal).

request(model(Variables, Statements), Options, Request) :-
    objective(Options, Variables, Objective, Maximize),
    distinct(Options, Distinct),
    option(variable_names(Names), Options, []),
    maplist(must_be_name, Names),
    foldl(name_variable, Variables, Declarations, 1, _),
    must_be_known(Distinct),
    foldl(given_name, Names, Given, []),
    maplist(statement_list, Statements, Lists),
    python_settings(Options, Settings),
    option(solver(Solver), Options, @(none)),
    option(seed(Seed), Options, @(none)),
    option(jobs(Jobs), Options, 1),
    option(dialect(Dialect), Options, pybee),
    (   option(time_limit(Limit), Options)
    ->  Seconds is float(Limit)
    ;   Seconds = @(none)
    ),
    Request = _{ variables: Declarations, statements: Lists, names: Given,
                 objective: Objective, maximize: @(Maximize), distinct: Distinct,
                 settings: Settings, solver: Solver, seed: Seed, jobs: Jobs,
                 time_limit: Seconds, dialect: Dialect
               }.

objective(Options, Variables, Objective, Maximize) :-
    (   member(Sense-Maximize, [minimize-false, maximize-true]),
        Option =.. [Sense, Term],
        memberchk(Option, Options)
    ->  objective_operand(Term, Variables, Objective)
    ;   Objective = @(none),
        Maximize = false
    ).

objective_operand(Term, Variables, Operand), var(Term) =>
    (   member(variable(Variable, Domain, _), Variables),
        Variable == Term
    ->  (   Domain == boolean
        ->  throw(error(type_error(bee_integer, Term), context(_, 'the objective is a Boolean')))
        ;   Operand = Term
        )
    ;   throw(error(instantiation_error, context(_, 'the objective is not declared')))
    ).
objective_operand(-Term, Variables, Operand) =>
    objective_operand(Term, Variables, Opposite),
    Operand = -Opposite.
objective_operand(Term, _, Operand), integer(Term) =>
    Operand = Term.
objective_operand(Term, _, _) =>
    type_error(bee_integer, Term).

distinct(Options, Distinct) :-
    (   option(distinct(Terms), Options)
    ->  term_variables(Terms, Distinct)
    ;   Distinct = @(none)
    ).

must_be_known(Distinct) :-
    (   ground(Distinct)
    ->  true
    ;   throw(error(instantiation_error,
                    context(_, 'a variable of distinct/1 is not in the constraints')))
    ).

% A variable becomes a string, which tells it from what the user had bound.
name_variable(variable(Name, Domain, Printed), [Name, Domain, @(Printed)], Number, Next) :-
    string_concat("v", Number, Name),
    Next is Number+1.

must_be_name(Name = Value) =>
    must_be(atom, Name),
    (   string(Value)
    ->  type_error(bee_variable, Value)
    ;   true
    ).
must_be_name(Other) =>
    must_be(nonvar, Other),
    type_error(variable_name, Other).

given_name(Name = Value) -->
    (   { string(Value) }
    ->  [Value-Name]
    ;   []
    ).

statement_list(statement(Name, Arguments, Position), [Name, Arguments, Position]).
statement_list(cep(Statements), [cep, Lists, 0]) :-
    maplist(statement_list, Statements, Lists).

%!  python_settings(+Options:list, -Settings:list(pair)) is det.
%
%   As compile_settings/2, with values as Python takes them.

python_settings(Options, Settings) :-
    compile_settings(Options, Pairs),
    maplist(python_setting, Pairs, Settings).

python_setting(Name-Value, Setting), is_of_type(boolean, Value) =>
    Setting = Name-(@(Value)).
python_setting(Pair, Setting) =>
    Setting = Pair.

%!  solution(+Model, +Problem, +Which) is nondet.
%
%   Bind the variables of Model. Which is `each`, `best` for one optimal
%   solution, or good(Optimal) for the best that is found within the time limit.
%   No choice point is left if the model shows that no solution follows.

solution(Model, Problem, Which) :-
    model_variables(Model, Variables),
    values(Which, Problem, Values),
    Variables = Values.

values(best, Problem, Values) :-
    python(Problem:best_solution(@(false)), Values-_).
values(good(Optimal), Problem, Values) :-
    python(Problem:best_solution(@(true)), Values-(@(Optimal))).
values(each, Problem, Values) :-
    repeat,
    python(Problem:next_solution(), Reply),
    (   Reply = Values-Last
    ->  (   Last == @(true)
        ->  !
        ;   true
        )
    ;   !,
        fail
    ).
