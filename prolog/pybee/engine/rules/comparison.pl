:- module(pybee_comparison, [compare_integers/4, equal_integers/2, test_literal/4]).
:- use_module(library(apply), [maplist/2]).
:- use_module('../domains').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../primitives').
:- use_module('../sharing').
:- use_module('../store').
:- use_module('../unary').
:- use_module(cycles).
:- use_module(gates).
:- use_module(guards).
:- set_prolog_flag(optimise, true).

/** <module> Comparing two integers through their unary bits
*/

%!  compare_integers(+X, +Relation, +Y, +Guard) is semidet.
%!  equal_integers(+X, +Y) is semidet.
%
%   See guards.pl for Relation and Guard. This makes unary bits whatever
%   the domains, so integers that may be wide go through linear.pl.

compare_integers(X, Relation, Y, Guard) :-
    comparison(X, Relation, Y, Guard, _).

equal_integers(X, Y) :-
    comparison(X, =, Y, if(1), _).

comparison(X0, Relation, Y0, Guard, Propagator) :-
    guard_state(Guard, State),
    normal(X0, X),
    normal(Y0, Y),
    (   State == idle
    ->  true
    ;   State == fails
    ->  negated(X, Relation, Y, if(1), Propagator)
    ;   view_sum(X, -1, Y, Difference)
    ->  against_zero(State, Relation, Difference, Guard)
    ;   verdict(Relation, X, Y, Verdict)
    ->  call(Verdict, Guard)
    ;   State == holds
    ->  enforce(Relation, X, Y, Propagator)
    ;   keep(Propagator, comparison(X, Relation, Y, Guard), staged(quick)),
        share(X, Relation, Y, Guard, Propagator)
    ).

negated(X, Relation, Y, Guard, Propagator) :-
    opposite(Relation, Opposite, Flip),
    (   Flip == true
    ->  comparison(view(1, Y, 1), Opposite, X, Guard, Propagator)
    ;   comparison(X, Opposite, Y, Guard, Propagator)
    ).

against_zero(holds, =<, X, _) =>
    at_most(X, 0).
against_zero(holds, =, X, _) =>
    restrict(X, [0-0]).
against_zero(holds, \=, X, _) =>
    exclude_value(X, 0).
against_zero(open, =<, X, Guard) =>
    geq_literal(X, 1, Positive),
    guard_by(Guard, -Positive).
against_zero(open, =, X, Guard) =>
    zero_literal(X, Zero),
    guard_by(Guard, Zero).
against_zero(open, \=, X, Guard) =>
    zero_literal(X, Zero),
    guard_by(Guard, -Zero).

%!  test_literal(+Name, +Integer, +Value:integer, -Literal) is det.
%
%   Literal says that Integer is `eq`, `neq`, `leq`, `lt`, `geq` or `gt` to Value.

test_literal(eq, X, Value, Literal) :-
    (   indexed_literal(direct, X, Value, Own)
    ->  Literal = Own
    ;   Offset is -Value,
        affine(1, X, Offset, Difference),
        zero_literal(Difference, Literal)
    ).
test_literal(neq, X, Value, -Literal) :-
    test_literal(eq, X, Value, Literal).
test_literal(geq, X, Value, Literal) :-
    geq_literal(X, Value, Literal).
test_literal(lt, X, Value, -Literal) :-
    geq_literal(X, Value, Literal).
test_literal(gt, X, Value, Literal) :-
    Next is Value+1,
    geq_literal(X, Next, Literal).
test_literal(leq, X, Value, -Literal) :-
    test_literal(gt, X, Value, Literal).

% At a bound an order bit will do, which spares an order-encoded integer its direct bits.
zero_literal(X, Zero) :-
    (   has_order_bits(X),
        bounds(X, Low, High),
        ( Low =:= 0 -> minus(X, NotPositive) ; High =:= 0, NotPositive = X )
    ->  geq_literal(NotPositive, 0, Zero)
    ;   eq_literal(X, 0, Zero)
    ).

verdict(=<, X, Y, Verdict) =>
    bounds(X, LowX, HighX),
    bounds(Y, LowY, HighY),
    Min is LowX-HighY,
    Max is HighX-LowY,
    bounds_verdict(=<, Min, Max, Verdict).
verdict(Relation, X, Y, Verdict) =>
    \+ wide(X),
    \+ wide(Y),
    common_values(X, Y, []),
    bounds_verdict(Relation, 1, 1, Verdict).

common_values(X, Y, Common) :-
    domain(X, DomainX),
    domain(Y, DomainY),
    domain_intersection(DomainX, DomainY, Common0),
    Common = Common0.

enforce(=<, X, Y, Propagator) =>
    keep(Propagator, comparison(X, =<, Y, if(1)), staged(quick)),
    bounds(X, LowX, HighX),
    bounds(Y, LowY, HighY),
    Min is LowX-HighY,
    (   HighX > HighY
    ->  minus(Y, Less),
        pushed(X, [Less], Min),
        at_most(X, HighY)
    ;   true
    ),
    (   LowX > LowY
    ->  minus(Y, Falling),
        pushed(Falling, [X], Min),
        at_least(Y, LowX)
    ;   true
    ).
enforce(=, X, Y, _), mergeable(X, Y) =>
    merge(X, Y).
enforce(=, X, Y, _) =>
    common_values(X, Y, Common),
    restrict(X, Common),
    restrict(Y, Common),
    order_bits(X, Steps),
    link_order(Y, Steps).
% Different integers over the same two values mirror each other.
enforce(\=, X, Y, _), size(X, 2), size(Y, 2), bounds(X, Low, High), bounds(Y, Low, High) =>
    Sum is Low+High,
    equal_integers(X, view(-1, Y, Sum)).
enforce(\=, X, Y, Propagator) =>
    keep(Propagator, comparison(X, \=, Y, if(1)), staged(quick)),
    exclude_shared_steps(X, Y).

% Where the order bits of X and Y say "is V" with the same two literals, neither can be V.
exclude_shared_steps(X, Y) :-
    (   has_order_bits(X),
        has_order_bits(Y)
    ->  common_values(X, Y, Common),
        domain_values(Common, Values),
        value_tests(X, Values, TestsX),
        value_tests(Y, Values, TestsY),
        same_tests(Values, TestsX, TestsY, Shared),
        values_domain(Shared, Excluded),
        exclude_values(X, Excluded),
        exclude_values(Y, Excluded)
    ;   true
    ).

value_tests(X, Values, Reaches-Passes) :-
    geq_literals(X, Values, Reaches),
    geq_literals(view(1, X, -1), Values, Passes).

same_tests([], _, _, []).
same_tests([Value|Values], [A0|As]-[B0|Bs], [C0|Cs]-[D0|Ds], Shared) :-
    literal(A0, A),
    negation(B0, B),
    literal(C0, C),
    negation(D0, D),
    (   ( A == C, B == D ; A == D, B == C )
    ->  Shared = [Value|Rest]
    ;   Shared = Rest
    ),
    same_tests(Values, As-Bs, Cs-Ds, Rest).

% Two literals that are equivalent to the same comparison are equal.
share(view(A, X, B), Relation, view(C, Y, D), Guard, Propagator) :-
    (   Guard = iff(Literal)
    ->  variable_id(X, IdX),
        variable_id(Y, IdY),
        Gap is B-D,
        twin(comparison(Relation, A, IdX, C, IdY, Gap), Propagator, Literal, Twin),
        (   Twin = twin(Other)
        ->  equate(Literal, Other)
        ;   true
        )
    ;   true
    ).

decompose(comparison(X, Relation, Y, iff(Literal)), _) =>
    compare_integers(X, Relation, Y, if(Literal)),
    negated(X, Relation, Y, if(-Literal), _).
decompose(comparison(X, =, Y, Guard), _) =>
    compare_integers(X, =<, Y, Guard),
    compare_integers(Y, =<, X, Guard).
% A few clauses take part in the Boolean rules; more are cheaper as one primitive.
decompose(comparison(X, =<, Y, if(Guard)), _), size(X, Size), Size =< 3 =>
    leq_clauses(X, Y, Guard).
decompose(comparison(X, =<, Y, if(Guard)), _), size(Y, Size), Size =< 3 =>
    leq_clauses(view(-1, Y, 0), view(-1, X, 0), Guard).
decompose(comparison(X, \=, Y, if(Guard)), _),
        common_values(X, Y, Common), domain_size(Common, Size), Size =< 2 =>
    domain_values(Common, Values),
    maplist(not_both(X, Y, Guard), Values).
decompose(comparison(X, =<, Y, if(Guard)), Propagator),
        X = view(A, BaseX, B), Y = view(C, BaseY, D), var(BaseX), var(BaseY) =>
    variable_id(BaseX, IdX),
    variable_id(BaseY, IdY),
    Opposite is -C,
    Gap is B-D,
    msort([Gap, IdX-A, IdY-Opposite], Key),
    joint_guard(Key, Guard, Joint),
    (   Joint == Guard
    ->  comparison(X, =<, Y, if(Guard), Propagator),
        guarding(Key, Propagator, Guard)
    ;   comparison(X, =<, Y, if(Joint), _)
    ).
decompose(comparison(X, Relation, Y, Guard), Propagator) =>
    comparison(X, Relation, Y, Guard, Propagator).

leq_clauses(X, Y, Guard) :-
    order_bits(X, Steps),
    maplist(step_implies(Y, Guard), Steps).

step_implies(Y, Guard, Value-Literal) :-
    geq_literal(Y, Value, Reached),
    or_clause([-Guard, -Literal, Reached]).

not_both(X, Y, Guard, Value) :-
    Offset is -Value,
    affine(1, X, Offset, ShiftedX),
    affine(1, Y, Offset, ShiftedY),
    zero_literal(ShiftedX, IsX),
    zero_literal(ShiftedY, IsY),
    or_clause([-Guard, -IsX, -IsY]).

emit(comparison(X, Relation, Y, if(Guard))) -->
    (   { Relation == (=<) }
    ->  primitive(leq, [], [Guard], [order(X), order(Y)])
    ;   primitive(neq, [], [Guard], [direct(X), direct(Y)])
    ).
