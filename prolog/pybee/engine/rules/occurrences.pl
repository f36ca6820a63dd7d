:- module(pybee_occurrences, [value_columns/3, transposed/3]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, max_list/2, member/2, min_list/2]).
:- use_module(library(pairs)).
:- use_module('../domains').
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module('../unary').
:- use_module(all_different).
:- use_module(gates).
:- use_module(linear).
:- use_module(lookup).
:- use_module(reification).
:- use_module(sequences).
:- set_prolog_flag(optimise, true).

/** <module> How often values occur in a list

Each constraint has rules on domains, and then counts the columns of the
matrix of direct bits.
*/

:- multifile pybee_language:family/2.

pybee_language:family(cardinality, [Integers, Values, Counts|Rest]) :-
    pairs_keys_values(Wanted, Values, Counts),
    reified(Rest, cardinality(Integers, Wanted), counts_are(Integers, Wanted)).
pybee_language:family(cardinality_within, [Integers, Values, Lows, Highs|Rest]) :-
    pairs_keys_values(Ranges, Lows, Highs),
    pairs_keys_values(Wanted, Values, Ranges),
    reified(Rest, cardinality_within(Integers, Wanted), counts_are(Integers, Wanted)).
pybee_language:family(all_different_except, [Integers, Intervals|Rest]) :-
    intervals_domain(Intervals, Free),
    reified(Rest, different_except(Integers, Free), pairs_differ(Integers, Free)).
pybee_language:family(distinct_values, [Integers, Count|Rest]) :-
    reified(Rest, distinct_values(Integers, Count), distinct_values_are(Integers, Count)).

%!  value_columns(+Integers, +Values:ordset, -Columns:list(list)) is semidet.
%
%   For each of Values, the literals that say that each of Integers has it.

value_columns(Integers, Values, Columns) :-
    maplist(value_literals(Values), Integers, Rows),
    transposed(Values, Rows, Columns).

%!  transposed(+Heads:list, +Rows:list(list), -Columns:list(list)) is det.
%
%   There is a column for each of Heads, even if there are no Rows.

transposed(Heads, Rows, Columns) :-
    foldl(next_column, Heads, Columns, Rows, _).

next_column(_, Column, Rows, Rests) :-
    maplist(first_rest, Rows, Column, Rests).

first_rest([First|Rest], First, Rest).

union_domain(Integers, Union) :-
    maplist(domain, Integers, Domains),
    append(Domains, Intervals),
    intervals_domain(Intervals, Union).

some_wide(Integers) :-
    member(Integer, Integers),
    wide(Integer),
    !.

		 /*******************************
		 *      GLOBAL CARDINALITY      *
		 *******************************/

cardinality(Integers, Wanted) :-
    by_value(Wanted, Values, Groups),
    maplist(one_count, Groups, Counts),
    cardinality(Integers, Values, Counts, given, _).

one_count([Count|Same], Count) :-
    all_equal([Count|Same]).

cardinality_within(Integers, Wanted) :-
    by_value(Wanted, Values, Groups),
    length(Integers, Size),
    maplist(new_count(Size), Groups, Counts),
    cardinality(Integers, Values, Counts, own, _).

new_count(Size, Ranges, Count) :-
    pairs_keys_values([0-Size|Ranges], Lows, Highs),
    max_list(Lows, Low),
    min_list(Highs, High),
    new_integer(Low, High, Count).

by_value(Wanted, Values, Groups) :-
    keysort(Wanted, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    pairs_keys_values(Grouped, Values, Groups).

% Whose is `given` for counts that others can see, and else `own`.
cardinality(Integers, Values, Counts, Whose, Propagator) :-
    keep(Propagator, cardinality(Integers, Values, Counts, Whose), staged(slow)),
    maplist(occurs(Integers), Values, Counts),
    length(Integers, Size),
    sum_bounds(Counts, 0, Least, Most),
    Least =< Size,
    values_domain(Values, Cover),
    (   Least =:= Size
    ->  maplist(restrict_to(Cover), Integers)
    ;   covered(Integers, Cover)
    ->  Most >= Size
    ;   true
    ).

restrict_to(Domain, Integer) :-
    restrict(Integer, Domain).

covered(Integers, Cover) :-
    \+ ( member(Integer, Integers), exclude_values(Integer, Cover) ).

% A value that is used up leaves the others; one that needs all who can take it gets them.
occurs(Integers, Value, Count) :-
    takers(Integers, Value, 0, Sure, Open),
    length(Open, More),
    checkpoint(More),
    Possible is Sure+More,
    within(Count, Sure, Possible),
    bounds(Count, Low, High),
    (   High =:= Sure
    ->  maplist(exclude_from([Value-Value]), Open)
    ;   Low =:= Possible
    ->  maplist(restrict_to([Value-Value]), Open)
    ;   true
    ).

exclude_from(Domain, Integer) :-
    exclude_values(Integer, Domain).

takers([], _, Sure, Sure, []).
takers([Integer0|Integers], Value, Sure0, Sure, Open) :-
    normal(Integer0, Integer),
    (   Integer == Value
    ->  Sure1 is Sure0+1,
        takers(Integers, Value, Sure1, Sure, Open)
    ;   contains(Integer, Value)
    ->  Open = [Integer|Rest],
        takers(Integers, Value, Sure0, Sure, Rest)
    ;   takers(Integers, Value, Sure0, Sure, Open)
    ).

counts_are(Integers, Wanted, Truth) :-
    by_value(Wanted, Values, Groups),
    value_columns(Integers, Values, Columns),
    maplist(column_claims, Columns, Groups, Nested),
    append(Nested, Claims),
    and_gate(Claims, Truth).

column_claims(Column, Counts, Claims) :-
    length(Column, Size),
    new_integer(0, Size, Actual),
    literal_sum(Column, =, Actual),
    maplist(count_claim(Actual), Counts, Claims).

count_claim(Actual, Low-High, Claim) =>
    intervals_domain([Low-High], Domain),
    member_reified(Actual, Domain, Claim).
count_claim(Actual, Count, Claim) =>
    relate(Actual, =, Count, iff(Claim)).

		 /*******************************
		 *     ALL DIFFERENT EXCEPT     *
		 *******************************/

different_except(Integers, Free) :-
    different_except(Integers, Free, _).

different_except(Integers, Free, Propagator) :-
    open_and_taken(Integers, Free, Open, Values),
    values_domain(Values, Taken),
    domain_size(Taken, Count),
    length(Values, Count),
    (   \+ ( member(Integer, Open), restrict(Integer, Free) )
    ->  all_different(Open)
    ;   keep(Propagator, different_except(Open, Free), staged(slow))
    ),
    maplist(exclude_from(Taken), Open).

% An integer that can only have free values leaves the constraint.
open_and_taken([], _, [], []).
open_and_taken([Integer0|Integers], Free, Open, Taken) :-
    normal(Integer0, Integer),
    (   \+ exclude_values(Integer, Free)
    ->  open_and_taken(Integers, Free, Open, Taken)
    ;   integer(Integer)
    ->  Taken = [Integer|Rest],
        open_and_taken(Integers, Free, Open, Rest)
    ;   Open = [Integer|Rest],
        open_and_taken(Integers, Free, Rest, Taken)
    ).

pairs_differ(Integers, Free, Truth) :-
    foresee_pairs(comparison_clauses(whether), Integers),
    repeats(Integers, Repeats),
    maplist(free_if_repeated(Free), Integers, Repeats, Claims),
    and_gate(Claims, Truth).

free_if_repeated(Free, Integer, Repeat, Claim) :-
    member_reified(Integer, Free, IsFree),
    or_gate([-Repeat, IsFree], Claim).

% For each integer, a literal for its being equal to a later one.
repeats([], []).
repeats([Integer|Integers], [Repeat|Repeats]) :-
    length(Integers, Count),
    charge(Count),
    maplist(same_value(Integer), Integers, Same),
    or_gate(Same, Repeat),
    repeats(Integers, Repeats).

same_value(X, Y, Same) :-
    relate(X, =, Y, iff(Same)).

		 /*******************************
		 *        DISTINCT VALUES       *
		 *******************************/

distinct_values(Integers, Count) :-
    distinct_values(Integers, Count, _).

% There are at least as many values as ranges that do not meet.
distinct_values(Integers, Count, Propagator) :-
    length(Integers, Size),
    maplist(range_by_end, Integers, Ranges),
    keysort(Ranges, Sorted),
    foldl(stab, Sorted, 0-none, Least-_),
    within(Count, Least, Size),
    bounds(Count, Low, High),
    (   Low =:= Size
    ->  all_different(Integers)
    ;   High =:= 1
    ->  all_equal(Integers)
    ;   keep(Propagator, distinct_values(Integers, Count), staged(slow)),
        (   some_wide(Integers)
        ->  true
        ;   union_domain(Integers, Union),
            domain_size(Union, Most),
            at_most(Count, Most)
        )
    ).

range_by_end(Integer, High-Low) :-
    bounds(Integer, Low, High).

stab(High-Low, Count0-Last, Count-Point) :-
    (   Last \== none,
        Low =< Last
    ->  Count-Point = Count0-Last
    ;   Count is Count0+1,
        Point = High
    ).

distinct_values_are(Integers, Count, Truth) :-
    length(Integers, Size),
    new_integer(0, Size, Actual),
    distinct_values(Integers, Actual),
    relate(Actual, =, Count, iff(Truth)).

		 /*******************************
		 *         DECOMPOSITION        *
		 *******************************/

:- multifile pybee_forecasts:forecast/3.

pybee_forecasts:forecast(cardinality(Integers, [_, _|_], _, _), 0, Integers).
pybee_forecasts:forecast(different_except(Integers, _), 0, Integers).
pybee_forecasts:forecast(distinct_values(Integers, _), 0, Integers) :-
    \+ some_wide(Integers).

decompose(cardinality(Integers, Values, Counts, Whose), _) =>
    value_columns(Integers, Values, Columns),
    maplist(count_column(Whose), Columns, Counts),
    (   Whose == given
    ->  % Redundant, but a solver would not find it.
        length(Integers, Size),
        values_domain(Values, Cover),
        ( covered(Integers, Cover) -> Relation = (=) ; Relation = (=<) ),
        Less is -Size,
        linear([Less|Counts], Relation, if(1), auto)
    ;   true
    ).
decompose(different_except(Integers, Free), _), some_wide(Integers) =>
    maplist(is_bound(Free), Integers, Conditions),
    all_different_if(Integers, Conditions).
decompose(different_except(Integers, Free), _) =>
    direct_columns(Integers, Columns),
    maplist(at_most_one_unless(Free), Columns).
decompose(distinct_values(Integers, Count), _), some_wide(Integers) =>
    foresee_pairs(comparison_clauses(whether), Integers),
    repeats(Integers, Repeats),
    negations(Repeats, Lasts),
    literal_sum(Lasts, =, Count).
decompose(distinct_values(Integers, Count), _) =>
    direct_columns(Integers, Columns),
    pairs_values(Columns, Takers),
    maplist(or_gate, Takers, Used),
    literal_sum(Used, =, Count).

count_column(own, Column, Count), bounds(Count, 0, High) =>
    restrict(Count, [High-High]),
    literal_sum(Column, =<, High).
count_column(_, Column, Count) =>
    literal_sum(Column, =, Count).

is_bound(Free, Integer, -IsFree) :-
    member_reified(Integer, Free, IsFree).

direct_columns(Integers, Columns) :-
    maplist(direct_bits, Integers, Rows),
    append(Rows, Steps),
    keysort(Steps, Sorted),
    group_pairs_by_key(Sorted, Columns).

at_most_one_unless(Free, Value-Column) :-
    (   domain_contains(Free, Value)
    ->  true
    ;   literal_sum(Column, =<, 1)
    ).
