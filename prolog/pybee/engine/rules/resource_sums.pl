:- module(pybee_resource_sums, [resource_sums/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_values/2]).
:- use_module('../domains').
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module('../unary').
:- use_module(gates).
:- use_module(linear).
:- use_module(loads).
:- use_module(tasks).
:- set_prolog_flag(optimise, true).

/** <module> Decomposing a resource

Two tasks that cannot run together are *rivals*, and get an order bit. The
load is summed at every moment, or only where it can rise: at the start of each
task. Moments propagate better, but their cost grows with the capacity.
*/

%!  resource_sums(+Windows, +Capacity) is semidet.

resource_sums(Unsorted, Capacity) :-
    % The same order on every resource, which lets them share the bits of a pair.
    map_list_to_pairs(start_key, Unsorted, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Windows),
    bounds(Capacity, Least, Limit),
    foldl(add_demand, Windows, 0, Total),
    (   Total =< Least
    ->  true
    ;   pair_costs(Windows, Limit, 0, RivalCost, 0, StartCost),
        (   StartCost > 0,
            moment_cost(Windows, Capacity, MomentCost),
            MomentCost =< 2*StartCost+20_000
        ->  % A sum only needs the values that can lead past the capacity.
            Clauses is MomentCost*min(Total-Least, Limit)//(8*max(Limit, 1)),
            foresee(Clauses),
            at_each_moment(Windows, Capacity),
            % Redundant, but a learnt clause on an order bit holds at every moment.
            (   RivalCost =< MomentCost+50_000
            ->  order_rivals(Windows, Limit)
            ;   true
            )
        ;   foresee_pairs(pair_clauses(Limit), Windows),
            order_rivals(Windows, Limit),
            at_each_start(Windows, Capacity, Limit)
        )
    ).

start_key(window(_, _, _, _, _, _, _, task(Start, _, _, _, _)), Key) :-
    integer_key(Start, Key).

add_demand(window(_, _, _, _, _, _, _, task(_, _, _, Demand, _)), Total0, Total) :-
    bounds(Demand, _, Most),
    Total is Total0+Most.

% Kind is `apart` if the windows do not meet, `rivals`, or `sharing`.
pair_kind(window(Est1, _, _, Lct1, _, Height1, _, _), window(Est2, _, _, Lct2, _, Height2, _, _),
          Limit, Kind) :-
    (   ( Lct1 =< Est2 ; Lct2 =< Est1 )
    ->  Kind = apart
    ;   Height1+Height2 > Limit
    ->  Kind = rivals
    ;   Kind = sharing
    ).

		 /*******************************
		 *    ESTIMATES, IN CLAUSES     *
		 *******************************/

pair_costs([], _, Rivals, Rivals, Starts, Starts).
pair_costs([Window|Windows], Limit, Rivals0, Rivals, Starts0, Starts) :-
    foldl(pair_cost(Window, Limit), Windows, Rivals0-Starts0, Rivals1-Starts1),
    length(Windows, Count),
    checkpoint(Count),
    pair_costs(Windows, Limit, Rivals1, Rivals, Starts1, Starts).

pair_cost(Window, Limit, Other, Rivals0-Starts0, Rivals-Starts) :-
    pair_kind(Window, Other, Limit, Kind),
    Window = window(Est1, Lst1, _, _, _, _, _, _),
    Other = window(Est2, Lst2, _, _, _, _, _, _),
    Comparison is min(Lst1-Est1, Lst2-Est2)+1,
    (   Kind == sharing
    ->  Starts is Starts0+4*Comparison+2*min(Limit, 60)+6
    ;   Starts = Starts0
    ),
    (   Kind == rivals
    ->  Rivals is Rivals0+2*Comparison
    ;   Rivals = Rivals0
    ).

% Unlike those costs, this allows for binary comparisons.
pair_clauses(Limit, Window, Other, Clauses) :-
    pair_kind(Window, Other, Limit, Kind),
    arg(8, Window, task(Start1, _, End1, _, _)),
    arg(8, Other, task(Start2, _, End2, _, _)),
    either_order_clauses(Start1-End1, Start2-End2, Orders),
    (   Kind == apart
    ->  Clauses = 0
    ;   Kind == rivals
    ->  Clauses = Orders
    ;   Clauses is 3*Orders//2
    ).

% Fails if there can be no unary sum for each moment.
moment_cost(Windows, Capacity, Cost) :-
    \+ ( member(window(_, _, _, _, _, _, _, task(Start, _, End, Demand, _)), Windows),
         member(Integer, [Start, End, Demand]),
         wide(Integer)
       ),
    Windows = [window(Est, _, _, Lct, _, _, _, _)|_],
    foldl(add_window, Windows, sum(Est, Lct, 0), sum(From, To, Terms)),
    maplist(demand_values, Windows, Values),
    append(Values, Weights),
    load_steps(Weights, Capacity, Steps),
    Cost is Terms*(3+Steps*2//3)+(To-From)*Steps.

add_window(Window, sum(From0, To0, Terms0), sum(From, To, Terms)) :-
    Window = window(Est, _, _, Lct, _, _, _, task(_, _, _, Demand, _)),
    From is min(From0, Est),
    To is max(To0, Lct),
    size(Demand, Size),
    Terms is Terms0+(Lct-Est)*Size.

demand_values(window(_, _, _, _, _, _, _, task(_, _, _, Demand, _)), Positive) :-
    values(Demand, Values),
    partition(<(0), Values, Positive, _).

		 /*******************************
		 *            RIVALS            *
		 *******************************/

order_rivals([], _).
order_rivals([Window|Windows], Limit) :-
    maplist(order_pair(Limit, Window), Windows),
    order_rivals(Windows, Limit).

order_pair(Limit, Window, Other) :-
    (   pair_kind(Window, Other, Limit, rivals)
    ->  arg(8, Window, task(Start1, Duration1, End1, _, Present1)),
        arg(8, Other, task(Start2, Duration2, End2, _, Present2)),
        positive(Duration1, Lasts1),
        positive(Duration2, Lasts2),
        charge(2),
        ends_by(End1, Start2, Before),
        ends_by(End2, Start1, After),
        (   open_literals([Present1, Present2, Lasts1, Lasts2], [], _, 0)
        ->  equate(Before, -After)
        ;   or_clause([-Present1, -Present2, -Lasts1, -Lasts2, Before, After])
        )
    ;   true
    ).

		 /*******************************
		 *            MOMENTS           *
		 *******************************/

at_each_moment(Windows, Capacity) :-
    maplist(usage, Windows, Usages),
    loads_at_most(Usages, Capacity).

% A demand that varies has a row of bits for each of its values.
usage(Window, usage(Est, Levels, Compulsory)) :-
    Window = window(Est, Lst, Ect, _, _, Height, Sure, task(_, _, _, Demand, _)),
    (   Sure == true,
        Lst < Ect
    ->  Compulsory = part(Lst, Ect, Height)
    ;   Compulsory = part(Est, Est, 0)
    ),
    demand_values(Window, Values),
    maplist(level(Window, Demand), Values, Levels).

level(window(Est, _, _, Lct, _, _, _, task(Start, _, End, _, Present)), Demand, Value, Value-Bits) :-
    geq_literal(Demand, Value, Reached),
    and_gate([Present, Reached], Condition),
    running_bits(Start, End, Condition, Est, Lct, Bits).

		 /*******************************
		 *            STARTS            *
		 *******************************/

% Of the tasks that start together, the last in the list counts the others.
at_each_start(Windows, Capacity, Limit) :-
    foldl(numbered, Windows, Numbered, 1, _),
    phrase(uses(Numbered, Limit), Uses),
    keysort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(start_fits(Capacity), Numbered, Groups).

numbered(Window, Number-Window, Number, Next) :-
    Next is Number+1.

% Number-Use for what is in use when the task with that number starts.
uses([], _) -->
    [].
uses([Number-Window|Later], Limit) -->
    { arg(8, Window, task(_, _, _, Demand, _)) },
    [Number-Demand],
    foldl(pair_uses(Number-Window, Limit), Later),
    uses(Later, Limit).

pair_uses(Number1-Window1, Limit, Number2-Window2) -->
    (   { pair_kind(Window1, Window2, Limit, sharing) }
    ->  { arg(8, Window1, Task1),
          arg(8, Window2, Task2),
          Task1 = task(Start1, _, _, _, _),
          Task2 = task(Start2, _, _, _, _),
          charge(6),
          no_later(Start1, Start2, First),
          use_at(Start2, Task1, First, Use1),
          use_at(Start1, Task2, -First, Use2)
        },
        [Number2-Use1, Number1-Use2]
    ;   []
    ).

% Use is at least what a task that may have Started demands at Moment.
use_at(Moment, task(_, _, End, Demand, Present), Started, Use) :-
    ends_by(End, Moment, Ended),
    and_gate([Present, Started, -Ended], Runs),
    bounds(Demand, Least, Most),
    (   Least =:= Most
    ->  literal_integer(Runs, Factor),
        affine(Most, Factor, 0, Use)
    ;   Smallest is max(Least, 0),
        intervals_domain([0-0, Smallest-Most], Domain),
        new_integer(Domain, Use),
        relate(Demand, =<, Use, if(Runs))
    ).

start_fits(Capacity, Number-Window, Number-Uses) :-
    arg(8, Window, task(_, Duration, _, _, Present)),
    positive(Duration, Lasts),
    and_gate([Present, Lasts], Runs),
    linear([view(-1, Capacity, 0)|Uses], =<, if(Runs), auto).
