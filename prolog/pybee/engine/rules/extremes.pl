:- module(pybee_extremes, [maximum/2, minimum/2, absolute/2]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../domains').
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../primitives').
:- use_module('../store').
:- use_module('../unary').
:- use_module(gates).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> Maximum, minimum and absolute value
*/

%!  maximum(+Integers, +Max) is semidet.
%!  minimum(+Integers, +Min) is semidet.
%
%   Both fail for the empty list.

maximum(Integers, Max) :-
    maximum(Integers, Max, _).

minimum(Integers, Min) :-
    maplist(minus, Integers, Negated),
    maximum(Negated, view(-1, Min, 0), _).

%!  absolute(+Integer, +Magnitude) is semidet.

absolute(Integer, Magnitude) :-
    at_least(Magnitude, 0),
    maximum([Integer, view(-1, Integer, 0)], Magnitude, _).

maximum([First|Rest], Max, Propagator) :-
    bounds(First, Low0, High0),
    foldl(higher, Rest, leader(First, Low0, High0), leader(Leader, Low, High)),
    % What cannot exceed the leader's least value adds nothing.
    exclude(dominated(Leader, Low), [First|Rest], Rivals),
    (   Rivals == []
    ->  relate(Leader, =, Max, if(1))
    ;   Integers = [Leader|Rivals],
        keep(Propagator, maximum(Integers, Max), staged(slow)),
        within(Max, Low, High),
        bounds(Max, Min, Limit),
        maplist(no_more_than(Limit), Integers),
        exclude(below(Min), Integers, Candidates),
        (   Candidates = [Only]
        ->  retire(Propagator),
            relate(Only, =, Max, if(1))
        ;   true
        )
    ).

higher(Integer, leader(Leader0, Low0, High0), leader(Leader, Low, High)) :-
    bounds(Integer, Min, Max),
    High is max(High0, Max),
    (   Min > Low0
    ->  Leader = Integer,
        Low = Min
    ;   Leader = Leader0,
        Low = Low0
    ).

dominated(Leader, Low, Integer) :-
    (   Integer == Leader
    ->  true
    ;   bounds(Integer, _, High),
        High =< Low
    ).

no_more_than(Limit, Integer) :-
    at_most(Integer, Limit).

below(Min, Integer) :-
    bounds(Integer, _, High),
    High < Min.

:- multifile pybee_forecasts:forecast/3.

pybee_forecasts:forecast(maximum(Integers, Max), Clauses, []) :-
    Integers = [_, _, _|_],
    sort(Integers, Different),
    summed(at_most_clauses(Max), Different, Clauses).

% Unless it is wide, an integer is compared with the maximum in unary however many do that.
at_most_clauses(Max, Integer, Clauses) :-
    (   wide(Max)
    ->  comparison_clauses(order, Integer, Max, Clauses)
    ;   bounds(Max, Low, _),
        bounds(Integer, _, High),
        size(Integer, Size),
        size(Max, Most),
        Clauses is max(0, min(High-Low, min(Size, Most)-1))
    ).

decompose(maximum(Integers, Max), _), member(Integer, Integers), wide(Integer) =>
    maplist(bounded_by(Max), Integers, Attains),
    or_clause(Attains).
% The maximum reaches a value exactly when one of the integers does.
decompose(maximum(Integers, Max), _) =>
    maplist(domain, Integers, Domains),
    append(Domains, Intervals),
    intervals_domain(Intervals, Union),
    restrict(Max, Union),
    domain_size(Union, Count),
    length(Integers, Width),
    Clauses is Count*Width,
    % Gates take part in the Boolean rules; beside a constant they are mere equalities.
    (   ( Count =< 16 ; Integers = [Leader, _], ground(Leader) )
    ->  charge(Clauses),
        domain_values(Union, Values),
        maplist(reaches(Values), [Max|Integers], [Outputs|Rows]),
        or_columns(Outputs, Rows)
    ;   keep(_, greatest(Integers, Max), passive)
    ).

bounded_by(Max, Integer, Attains) :-
    relate(Integer, =<, Max, if(1)),
    relate(Max, =<, Integer, if(Attains)).

reaches(Values, Integer, Literals) :-
    geq_literals(Integer, Values, Literals).

or_columns([], _).
or_columns([Output|Outputs], Rows) :-
    first_column(Rows, Column, Rest),
    or_gate(Column, Output),
    or_columns(Outputs, Rest).

first_column([], [], []).
first_column([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    first_column(Rows, Heads, Tails).

emit(greatest(Integers, Max)) -->
    { maplist(order_request, [Max|Integers], Requests) },
    primitive(maximum, [], [], Requests).

:- multifile pybee_primitives:primitive_meaning/5.

pybee_primitives:primitive_meaning(maximum, _, _, [Max|Integers], [int_array_max(Integers, Max)]).
