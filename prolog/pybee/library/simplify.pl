:- module(pybee_simplify, [simplify_model/3]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module('../engine/domains').
:- use_module('../engine/export').
:- use_module('../engine/integers').
:- use_module('../engine/language').
:- use_module('../engine/primitives').
:- use_module('../engine/start').
:- use_module('../engine/store').
:- use_module(model).
:- use_module(residual).
:- use_module(signatures).

/** <module> Running the rules on a model, in Prolog alone
*/

%!  simplify_model(+Model, +Settings:list(pair), -Residual:list) is semidet.
%
%   See bee_simplify/3.

simplify_model(Model, Settings, Residual) :-
    model_variables(Model, Variables),
    (   memberchk(simplify-false, Settings)
    ->  throw(error(domain_error(bee_option, simplify(false)), _))
    ;   true
    ),
    % Backtracking out of the store frees it.
    findall(Values-Constraints,
            once(catch(simplified(Model, Settings, Values, Constraints),
                       error(resource_error(clauses), origin(Position)),
                       too_large(Position))),
            [Variables-Residual]).

too_large(Position) :-
    format(atom(Message), 'constraint ~d takes the model past max_clauses', [Position]),
    throw(error(resource_error(clauses), context(_, Message))).

simplified(Model, Settings, Values, Constraints) :-
    copy_term_nat(Model, model(Variables, Statements)),
    length(Statements, Count),
    start_store(Settings, true, Count),
    maplist(create, Variables),
    maplist(post, Statements),
    propagate,
    live_constraints(Live),
    % No base is laid out: operands then name their bases, and need no bits.
    residual(Live, [], Primitives, _),
    open_integers(Open),
    maplist(describe_base, Open, Bases),
    maplist(describe_variable, Variables, Described),
    copy_term_nat(store(Described, Bases, Primitives), Store),
    residual_model(Store, Values, Constraints).

create(variable(_, boolean, _)) =>
    true.
create(variable(Integer, Intervals, _)) =>
    intervals_domain(Intervals, Domain),
    new_integer(Domain, Integer).

% Complete equi-propagation needs a SAT solver, so here a group is just its members.
post(cep(Statements)) =>
    maplist(post, Statements).
post(statement(Name, Arguments, Position)) =>
    constraint(Name, Types, Family),
    maplist(core_argument, Types, Arguments, Terms),
    set_origin(Position),
    once(post_constraint(Family, Terms)).

core_argument(integer, -Integer, Term) =>
    minus(Integer, Term).
core_argument(integers, Integers, Terms) =>
    maplist(core_argument(integer), Integers, Terms).
core_argument(domain, Intervals, Domain) =>
    intervals_domain(Intervals, Domain).
core_argument(_, Argument, Term) =>
    Term = Argument.

describe_base(Base, base(Base, Domain, Order, Direct, Binary)) :-
    Integer = view(1, Base, 0),
    domain(Integer, Domain),
    maplist(steps_of(Base), [order, direct], [Order, Direct]),
    slot(Base, binary, Binary),
    operand(order(Integer), _, Base),
    operand(direct(Integer), _, Base).

steps_of(Base, Encoding, Steps) :-
    (   slot(Base, Encoding, steps(Own, _))
    ->  Steps = steps(Own)
    ;   tests_of(Base, Encoding, Tests),
        Steps = tests(Tests)
    ).

describe_variable(variable(Literal, boolean, Printed), Described) =>
    Described = boolean(_, Literal, Printed).
describe_variable(variable(Integer, _, Printed), Described) =>
    normal(Integer, Normal),
    Described = integer(_, Normal, Printed).
