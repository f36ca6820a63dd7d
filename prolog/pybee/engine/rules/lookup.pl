:- module(pybee_lookup, [element/3, one_of_rows/2, member_reified/3]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [max_list/2, min_list/2, numlist/3]).
:- use_module(library(pairs)).
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module('../unary').
:- use_module(arithmetic).
:- use_module(gates).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> Arrays, tables and sets of values
*/

%!  element(+Index, +Integers, +Value) is semidet.
%
%   Value is the member of Integers at Index, counted from 0.

element(Index, Integers, Value) :-
    length(Integers, Length),
    Last is Length-1,
    within(Index, 0, Last),
    numlist(0, Last, Positions),
    pairs_keys_values(Cells, Positions, Integers),
    element(Index, Cells, Value, _).

element(Index, Cells0, Value, Propagator) :-
    values(Index, Positions),
    possible_cells(Positions, Cells0, Value, Cells),
    pairs_keys_values(Cells, Possible, Integers),
    (   Cells = [Position-Integer]
    ->  restrict(Index, [Position-Position]),
        relate(Integer, =, Value, if(1))
    ;   ground(Integers)
    ->  mapping(Index, Cells, Value)
    ;   keep(Propagator, element(Index, Cells, Value), staged(slow)),
        restrict_to_values(Index, Possible),
        maplist(bounds, Integers, Lows, Highs),
        min_list(Lows, Low),
        max_list(Highs, High),
        within(Value, Low, High)
    ).

possible_cells([Wanted|Positions], [Position-Integer0|Cells0], Value, Cells) =>
    (   Position < Wanted
    ->  possible_cells([Wanted|Positions], Cells0, Value, Cells)
    ;   Position > Wanted
    ->  possible_cells(Positions, [Position-Integer0|Cells0], Value, Cells)
    ;   normal(Integer0, Integer),
        (   may_equal(Integer, Value)
        ->  Cells = [Position-Integer|Rest]
        ;   Cells = Rest
        ),
        possible_cells(Positions, Cells0, Value, Rest)
    ).
possible_cells(_, _, _, Cells) =>
    Cells = [].

may_equal(X, Y), integer(X) =>
    contains(Y, X).
may_equal(X, Y) =>
    bounds(X, LowX, HighX),
    bounds(Y, LowY, HighY),
    (   LowY =:= HighY
    ->  contains(X, LowY)
    ;   LowX =< HighY,
        LowY =< HighX
    ).

%!  one_of_rows(+Integers, +Rows:list(list(integer))) is semidet.

one_of_rows(Integers, Rows0) :-
    sort(Rows0, Rows),
    one_of_rows(Integers, Rows, _).

one_of_rows(Integers, Rows0, Propagator) :-
    include(maplist(contains, Integers), Rows0, Rows),
    Rows = [_|_],
    columns(Integers, Rows, Columns),
    keep(Propagator, one_of_rows(Integers, Rows), staged(slow)),
    maplist(restrict_to_values, Integers, Columns).

columns([], _, []).
columns([_|Integers], Rows, [Column|Columns]) :-
    maplist(head_tail, Rows, Column, Rests),
    columns(Integers, Rests, Columns).

head_tail([Head|Tail], Head, Tail).

%!  member_reified(+Integer, +Domain, +Literal) is semidet.
%
%   Literal says that Integer is in Domain.

member_reified(Integer, Domain, Literal) :-
    member_reified(Integer, Domain, Literal, _).

member_reified(Integer, Domain, Literal0, Propagator) :-
    literal(Literal0, Literal),
    (   Literal == 1
    ->  restrict(Integer, Domain)
    ;   Literal == -1
    ->  exclude_values(Integer, Domain)
    ;   \+ restrict(Integer, Domain)
    ->  holds(-Literal)
    ;   \+ exclude_values(Integer, Domain)
    ->  holds(Literal)
    ;   keep(Propagator, member_reified(Integer, Domain, Literal), staged(quick))
    ).

:- multifile pybee_forecasts:forecast/3.

pybee_forecasts:forecast(element(Index, Cells, Value), Clauses, [Index]) :-
    Cells = [_, _, _, _, _, _, _, _|_],
    pairs_values(Cells, Integers),
    exclude(integer, Integers, Views),
    sort(Views, Different),
    summed(comparison_clauses(equal, Value), Different, Clauses).

decompose(element(Index, Cells, Value), _) =>
    pairs_keys_values(Cells, Positions, Integers),
    eq_literals(Index, Positions, Selectors),
    maplist(equal_if(Value), Selectors, Integers).
decompose(one_of_rows(Integers, Rows), _) =>
    columns(Integers, Rows, Columns),
    pairs_keys_values(All, Integers, Columns),
    include(undecided, All, Open),
    table_clauses(Open, Rows).
decompose(member_reified(Integer, Domain, Literal), _) =>
    maplist(in_interval(Integer), Domain, Cases),
    or_gate(Cases, Literal).

equal_if(Value, Selector, Integer) :-
    relate(Integer, =, Value, if(Selector)).

undecided(Integer-_) :-
    \+ size(Integer, 1).

table_clauses([], _) =>
    true.
table_clauses([_], _) =>
    true.
% With two columns, each value simply needs one of its partners.
table_clauses([X-Xs, Y-Ys], _) =>
    cell_literals(X, Xs, IsX),
    cell_literals(Y, Ys, IsY),
    needs_support(X, Xs, IsY),
    needs_support(Y, Ys, IsX).
table_clauses(Columns, Rows) =>
    length(Rows, Count),
    length(Selectors, Count),
    maplist(selects(Selectors), Columns).

selects(Selectors, Integer-Column) :-
    cell_literals(Integer, Column, Literals),
    maplist(implies, Selectors, Literals),
    needs_support(Integer, Column, Selectors).

cell_literals(Integer, Column, Literals) :-
    maplist(eq_literal(Integer), Column, Literals).

needs_support(Integer, Column, Supports) :-
    pairs_keys_values(Pairs, Column, Supports),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(supported(Integer), Groups).

supported(Integer, Value-Supports) :-
    eq_literal(Integer, Value, Literal),
    or_clause([-Literal|Supports]).

in_interval(Integer, Value-Value, Inside) =>
    relate(Integer, =, Value, iff(Inside)).
in_interval(Integer, Low-High, Inside) =>
    relate(Low, =<, Integer, iff(FromLow)),
    relate(Integer, =<, High, iff(UpToHigh)),
    and_gate([FromLow, UpToHigh], Inside).
