:- module(pybee_plain_models, [plain_residual/4]).
:- use_module(library(apply), [foldl/6, maplist/4]).
:- use_module(library(lists), [same_length/2]).
:- use_module('../engine/domains').
:- use_module('../engine/integers').
:- use_module('../engine/language').
:- use_module('../engine/start').
:- use_module('../engine/store').
:- use_module('../engine/wire').
:- use_module(arguments).
:- use_module(signatures).
:- set_prolog_flag(optimise, true).

/** <module> Posting a user's constraints straight to the rules

A model is _plain_ if no rewrite would change it, and each integer is declared
once, before it is used. Building a program of it in Python
would take longer than all the rules do. Anything else is left to model.pl,
and so is every fault, which it knows how to report.

While the model is posted each of its variables is bound to
'$variable'(Kind, Own, Declared, Temporary). Own is a bit or an integer of the
store, and the last two are as in arguments.pl.
*/

%!  plain_residual(+Constraints, +Options:list(pair), -Variables:list, -Reply) is semidet.
%
%   Fails unless the model is plain. Reply is `refuted`, or as for
%   write_residual/3. Variables has variable(Variable, Kind, Printed) for each
%   in the reply's order, which is Booleans first. Kind is `boolean` or `integer`.

plain_residual(Constraints, Options, Variables, Reply) :-
    is_list(Constraints),
    acyclic_term(Constraints),
    term_attvars(Constraints, []),
    untouched(Constraints, Large),
    % Python drops repeats.
    sort(Large, Different),
    same_length(Large, Different),
    term_variables(Constraints, Own),
    length(Constraints, Count),
    Goal = ( start_store(Options, true, Count),
             simplified(Constraints, Own, Roles, Outcome)
           ),
    % Backtracking out of the store frees it.
    with_room(Count, findall(Roles-Outcome, catch(Goal, Error, give_up(Error)), [Roles-Reply])),
    entries(Roles, Own, Variables, Integers, Integers).

% Stacks that grow by doubling are collected and copied each time.
with_room(Count, Goal) :-
    once(prolog_stack_property(global, min_free(Usual))),
    Cells is max(Usual, min(128*Count, 1<<22)),
    setup_call_cleanup(set_prolog_stack(global, min_free(Cells)),
                       Goal,
                       set_prolog_stack(global, min_free(Usual))).

give_up(error(Formal, _)), fault(Formal) => fail.
give_up(Error) => throw(Error).

fault(instantiation_error).
fault(type_error(_, _)).
fault(domain_error(_, _)).
fault(resource_error(_)).

% Large are the constraints whose repeats the rules would not notice.
untouched([], []).
untouched([Constraint|Constraints], Large) :-
    compound(Constraint),
    compound_name_arity(Constraint, Name, _),
    plain(Name, Size),
    (   Size == large
    ->  Large = [Constraint|Others]
    ;   Large = Others
    ),
    untouched(Constraints, Others).

simplified(Constraints, Own, Roles, Reply) :-
    post_all(Constraints),
    roles(Own, Roles, Variables, Integers, Integers),
    (   propagate
    ->  live_constraints(Live),
        write_residual(Variables, Live, Reply)
    ;   Reply = refuted
    ),
    !.

post_all([]).
post_all([Constraint|Constraints]) :-
    post(Constraint),
    !,
    post_all(Constraints).

% Each constraint has a clause of its own, in which the commonest arguments take no call.
term_expansion(post_each_constraint, Clauses) :-
    findall(Clause, posting(Clause), Clauses).

posting((post(Constraint) :- Body)) :-
    constraint(Name, Types, Family),
    plain(Name, _),
    Post = post_constraint(Family, Arguments),
    (   same_length_at(Name, _)
    ->  Last = ( check_lengths(Name, Arguments), Post )
    ;   Last = Post
    ),
    foldl(reading, Types, Terms, Arguments, Body, Last),
    Constraint =.. [Name|Terms].
posting((post(Declaration) :- post_declaration(Declaration))) :-
    declaration(Name, Types, _, _, _),
    same_length(Types, Terms),
    Declaration =.. [Name, _|Terms].

reading(Type, Term, Argument, (Read, Rest), Rest) :-
    Call = store_argument(Type, Term, Argument),
    (   Type == literal
    ->  Read = ( Term = '$variable'(boolean, Argument, _, _) -> true ; Call )
    ;   Type == integer
    ->  Read = (   integer(Term)
               ->  Argument = Term
               ;   nonvar(Term),
                   Term = '$variable'(integer, Argument, _, _)
               ->  true
               ;   Call
               )
    ;   Read = Call
    ).

post_each_constraint.

post_declaration(Declaration) :-
    Declaration =.. [Name, New|Terms],
    declaration(Name, Types, Printed, Channels, View),
    maplist(store_argument, Types, Terms, Arguments),
    !,
    (   Arguments == []
    ->  New = '$variable'(boolean, _, Declared, Temporary)
    ;   var(New),
        declared_integer(View, Arguments, Integer),
        New = '$variable'(integer, Integer, Declared, Temporary)
    ),
    (   Printed == true
    ->  Declared = true
    ;   Temporary = true
    ),
    post_channels(Channels, New).

declared_integer(none, [Low, High], Integer) :- new_integer(Low, High, Integer).
declared_integer(none, [Domain], Integer) :- new_integer(Domain, Integer).
declared_integer(plus, [Source, Offset], Integer) :- affine(1, Source, Offset, Integer).
declared_integer(times, [Source, Scale], Integer) :- affine(Scale, Source, 0, Integer).

post_channels([], _).
post_channels([Name|Names], New) :-
    Channel =.. [Name, New],
    post(Channel),
    post_channels(Names, New).

% A variable that is still unbound becomes a Boolean where a literal belongs.
store_argument(literal, Term, Literal) :-
    (   Term = '$variable'(boolean, Bit, _, _)
    ->  Literal = Bit
    ;   Term = -Opposite
    ->  store_argument(literal, Opposite, Own),
        (   integer(Own)
        ->  Literal is -Own
        ;   Literal = -Own
        )
    ;   atomic(Term),
        argument(literal, Term, Literal)
    ).
store_argument(integer, Term, Integer) :-
    (   integer(Term)
    ->  Integer = Term
    ;   nonvar(Term),
        Term = '$variable'(integer, Own, _, _)
    ->  Integer = Own
    ;   nonvar(Term),
        Term = -Opposite,
        store_argument(integer, Opposite, Own),
        minus(Own, Integer)
    ).
store_argument(constant, Term, Term) :-
    integer(Term).
store_argument(literals, Terms, Literals) :-
    is_list(Terms),
    items(Terms, literal, Literals).
store_argument(integers, Terms, Integers) :-
    is_list(Terms),
    items(Terms, integer, Integers).
store_argument(constants, Term, Constants) :-
    argument(constants, Term, Constants).
store_argument(divisor, Term, Constant) :-
    argument(divisor, Term, Constant).
store_argument(domain, Term, Domain) :-
    argument(domain, Term, Intervals),
    intervals_domain(Intervals, Domain).

items([], _, []).
items([Term|Terms], Type, [Item|Items]) :-
    store_argument(Type, Term, Item),
    items(Terms, Type, Items).

roles([], [], Integers, Integers, []).
roles(['$variable'(Kind, Own, Declared, Temporary)|Terms], [Role|Roles], Bits, Rest, Integers) :-
    (   var(Declared),
        nonvar(Temporary)
    ->  Role = Kind-false
    ;   Role = Kind-true
    ),
    (   Kind == boolean
    ->  Bits = [Own|More],
        roles(Terms, Roles, More, Rest, Integers)
    ;   Integers = [integer(Own)|More],
        roles(Terms, Roles, Bits, Rest, More)
    ).

entries([], [], Integers, Integers, []).
entries([Kind-Printed|Roles], [Variable|Variables], Booleans, Rest, Integers) :-
    (   Kind == boolean
    ->  Booleans = [variable(Variable, Kind, Printed)|More],
        entries(Roles, Variables, More, Rest, Integers)
    ;   Integers = [variable(Variable, Kind, Printed)|More],
        entries(Roles, Variables, Booleans, Rest, More)
    ).
