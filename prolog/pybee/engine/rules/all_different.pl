:- module(pybee_all_different, [all_different/1, all_different_if/2, all_different_reified/2]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs),
              [group_pairs_by_key/2, pairs_keys/2, pairs_keys_values/3, pairs_values/2]).
:- use_module('../domains').
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module('../unary').
:- use_module(cardinality).
:- use_module(gates).
:- use_module(hall_sets).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> All different

Matching finds Hall sets of every size. That covers the rule for two integers
with two values, and both permutation rules: where all values must be used, a
value or two that only as many integers can take are the rest of a Hall set.

The constraint decomposes to one at-most-one per value over the direct bits
(exactly-one in a permutation), and stays on to filter domains.
*/

%!  all_different(+Integers) is semidet.

all_different(Integers) :-
    all_different(Integers, nothing, _).

% Encoded says what the decomposition already enforces: `nothing`,
% `at_most_one` or `exactly_one`.
all_different(Integers, Encoded, Propagator) :-
    drop_constants(Integers, Views),
    (   Views = [_, _|_]
    ->  filter(Views, Encoded, Propagator)
    ;   true
    ).

% A constant leaves the constraint, and takes its value from the others.
drop_constants(Integers, Views) :-
    split_constants(Integers, Constants, Views0),
    (   Constants == []
    ->  Views = Views0
    ;   values_domain(Constants, Taken),
        domain_size(Taken, Count),
        length(Constants, Count),
        exclude_from_all(Views0, Taken),
        drop_constants(Views0, Views)
    ).

split_constants([], [], []).
split_constants([Integer|Integers], Constants, Views) :-
    normal(Integer, Normal),
    (   integer(Normal)
    ->  Constants = [Normal|Rest],
        split_constants(Integers, Rest, Views)
    ;   Views = [Normal|Rest],
        split_constants(Integers, Constants, Rest)
    ).

exclude_from_all([], _).
exclude_from_all([View|Views], Taken) :-
    exclude_values(View, Taken),
    exclude_from_all(Views, Taken).

% A new constraint waits for its turn: the others' constants are cheaper to use first.
filter(Views, Encoded, Propagator), var(Propagator) =>
    (   Encoded == nothing
    ->  Schedule = staged(slow)
    ;   Schedule = slow
    ),
    keep(Propagator, all_different(Views, Encoded), Schedule),
    revisit(Propagator).
filter(Views, Encoded, Propagator), mask_base(Views, Base) =>
    entries(Views, Base, Entries),
    hall_sets(Entries, Tight, Loose),
    (   Tight == []
    ->  stay(Views, loose, Encoded, Propagator)
    ;   Tight = [_],
        Loose = group(_, [])
    ->  stay(Views, tight, Encoded, Propagator)
    ;   maplist(split_off(Base, Encoded), [Loose|Tight])
    ).
filter(Views, Encoded, Propagator) =>
    stay(Views, loose, Encoded, Propagator).

% Masks pay while they are short.
mask_base([View|Views], Base) :-
    bounds(View, Low, High),
    hull(Views, Low, Base, High, Max),
    Max-Base < 4096.

hull([], Min, Min, Max, Max).
hull([View|Views], Min0, Min, Max0, Max) :-
    bounds(View, Low, High),
    Min1 is min(Min0, Low),
    Max1 is max(Max0, High),
    hull(Views, Min1, Min, Max1, Max).

entries([], _, []).
entries([View|Views], Base, [Mask-View|Entries]) :-
    domain(View, Domain),
    domain_mask(Domain, Base, Mask),
    entries(Views, Base, Entries).

split_off(Base, Encoded, group(Values, Entries)) :-
    mask_domain(Values, Base, Domain),
    pairs_values(Entries, Views),
    maplist(restrict_to(Domain), Views),
    all_different(Views, Encoded, _).

restrict_to(Domain, View) :-
    restrict(View, Domain).

stay([X, Y], Fit, Encoded, _), ( Encoded == nothing ; Fit == tight ) =>
    relate(X, \=, Y, if(1)).
stay(Views, tight, at_most_one, Propagator) =>
    keep(Propagator, all_different(Views, exactly_one), slow),
    columns(Views, Columns),
    maplist(some_takes, Columns).
stay(Views, _, Encoded, Propagator) =>
    keep(Propagator, all_different(Views, Encoded), slow).

some_takes([A, B]) =>
    equate(A, -B).
some_takes(Column) =>
    or_clause(Column).

:- multifile pybee_forecasts:forecast/3.

% Short ones are not worth the look.
pybee_forecasts:forecast(all_different([View|Views], _), 0, [View|Views]) :-
    length(Views, Others),
    size(View, Size),
    Others*max(Size, 20) > 2000.

decompose(all_different(Views, _), _), setting(all_different, pairwise) =>
    foresee_pairs(comparison_clauses(differ), Views),
    pairs(Views, Pairs),
    maplist(differ_if(if(1)), Pairs).
decompose(all_different(Views, _), Propagator) =>
    partition(wide, Views, Wide, Narrow),
    foresee_pairs(comparison_clauses(differ), Wide),
    wide_pairs(Wide, Narrow, Pairs),
    maplist(differ_if(if(1)), Pairs),
    (   setting(all_different, dual)
    ->  maplist(order_bits, Narrow, _)
    ;   true
    ),
    columns(Narrow, Columns),
    length(Narrow, Count),
    (   length(Columns, Count),
        Wide == []
    ->  keep(Propagator, all_different(Views, exactly_one), slow),
        maplist(one_takes(=), Columns)
    ;   keep(Propagator, all_different(Narrow, at_most_one), slow),
        maplist(one_takes(=<), Columns)
    ).

one_takes(Relation, Column) :-
    count(Column, Relation, 1).

differ_if(Guard, X-Y) :-
    relate(X, \=, Y, Guard).

% For each value, the direct bits of the integers that can take it.
columns(Integers, Columns) :-
    maplist(direct_bits, Integers, Rows),
    columns_of_rows(Rows, Columns).

columns_of_rows(Rows, Columns) :-
    append(Rows, Steps),
    keysort(Steps, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Columns).

pairs(Items, Pairs) :-
    wide_pairs(Items, [], Pairs).

% The pairs that have a member in Wide.
wide_pairs(Wide, Narrow, Pairs) :-
    length(Wide, WideCount),
    length(Narrow, NarrowCount),
    Clauses is 20*WideCount*(max(WideCount-1, 0)+2*NarrowCount),
    charge(Clauses),
    phrase(wide_pairs(Wide, Narrow), Pairs).

wide_pairs([], _) --> [].
wide_pairs([X|Wide], Narrow) -->
    foldl(pair(X), Wide),
    foldl(pair(X), Narrow),
    wide_pairs(Wide, Narrow).

pair(X, Y) --> [X-Y].

emit(all_different(_, _)) --> [].

%!  all_different_if(+Integers, +Conditions) is semidet.
%
%   The integers whose literal in Conditions holds are all different.

all_different_if(Integers, Conditions) :-
    pairs_keys_values(Items, Integers, Conditions),
    (   \+ ( member(Condition, Conditions), \+ ( literal(Condition, Normal), Normal == 1 ) )
    ->  all_different(Integers)
    ;   partition(wide_item, Items, Wide, Narrow),
        wide_pairs(Wide, Narrow, Pairs),
        maplist(differ_if_both, Pairs),
        pairs_keys(Narrow, Unary),
        summed(size, Unary, Values),
        Clauses is 3*Values,
        foresee(Clauses),
        maplist(conditional_row, Narrow, Rows),
        columns_of_rows(Rows, Columns),
        maplist(one_takes(=<), Columns)
    ).

wide_item(Integer-_) :-
    wide(Integer).

differ_if_both((X-IfX)-(Y-IfY)) :-
    and_gate([IfX, IfY], Both),
    relate(X, \=, Y, if(Both)).

conditional_row(Integer-Condition, Row) :-
    direct_bits(Integer, Steps),
    maplist(conditional_step(Condition), Steps, Row).

conditional_step(Condition, Value-Literal, Value-Takes) :-
    and_gate([Condition, Literal], Takes).

%!  all_different_reified(+Integers, +Literal) is semidet.

all_different_reified(Integers, Literal0) :-
    literal(Literal0, Literal),
    (   Literal == 1
    ->  all_different(Integers)
    ;   foresee_pairs(comparison_clauses(whether), Integers),
        pairs(Integers, Pairs),
        maplist(differ_iff, Pairs, Differences),
        and_gate(Differences, Literal)
    ).

differ_iff(Pair, Literal) :-
    differ_if(iff(Literal), Pair).
