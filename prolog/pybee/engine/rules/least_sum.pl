:- module(pybee_least_sum, []).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../binary').
:- use_module('../integers').
:- use_module('../primitives').
:- use_module('../store').
:- use_module(gates).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> One of several sums X+Y is at most a limit

This is the step of a shortest path. Over wide integers the sums share one
adder, which encode/kinds/least_sum.py feeds with the chosen pair.
*/

:- multifile pybee_language:family/2.

pybee_language:family(least_sum, [As, Xs, Bs, Ys, Constants, Limit]) :-
    sums(As, Xs, Bs, Ys, Constants, Sums),
    least_sum(Sums, Limit, _).

sums([], [], [], [], [], []).
sums([A|As], [X|Xs], [B|Bs], [Y|Ys], [Constant|Constants], [First+Second|Sums]) :-
    affine(A, X, Constant, First),
    affine(B, Y, 0, Second),
    sums(As, Xs, Bs, Ys, Constants, Sums).

least_sum(Sums0, Limit, Propagator) :-
    bounds(Limit, Low, High),
    (   undecided(Sums0, Low, High, Sums, High, Least)
    ->  (   Sums = [Only]
        ->  within_limit(Limit, Only, 1)
        ;   Sums = [_|_],
            keep(Propagator, least_sum(Sums, Limit), staged(slow)),
            at_least(Limit, Least)
        )
    ;   true
    ).

% The sums that may be within the limit. Fails if one is sure to be.
undecided([], _, _, [], Least, Least).
undecided([X+Y|Sums0], Low, High, Sums, Least0, Least) :-
    bounds(X, LowX, HighX),
    bounds(Y, LowY, HighY),
    HighX+HighY > Low,
    Min is LowX+LowY,
    (   Min > High
    ->  Sums = Rest
    ;   Sums = [X+Y|Rest]
    ),
    Least1 is min(Least0, Min),
    undecided(Sums0, Low, High, Rest, Least1, Least).

within_limit(Limit, X+Y, Guard) :-
    linear([X, Y, view(-1, Limit, 0)], =<, if(Guard), auto).

decompose(least_sum(Sums, Limit), _),
        foldl(both, Sums, Integers, []), member(Integer, [Limit|Integers]), wide(Integer) =>
    spellings([Limit|Integers], Parameters, Bits),
    length(Bits, Clauses),
    charge(Clauses),
    keep(_, chosen_sum(Parameters, Bits), passive).
decompose(least_sum(Sums, Limit), _) =>
    maplist(within_limit(Limit), Sums, Guards),
    or_clause(Guards).

both(X+Y) --> [X, Y].

spellings([], [], []).
spellings([Integer|Integers], [Constant, Weight, Width|Parameters], Bits) :-
    spelling(Integer, Constant, Weight, Own),
    length(Own, Width),
    append(Own, Rest, Bits),
    spellings(Integers, Parameters, Rest).

emit(chosen_sum(Parameters, Bits)) -->
    primitive(least_sum, Parameters, Bits, []).
