:- module(pybee_subcircuit, []).
:- use_module(library(apply), [exclude/3, foldl/5, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs)).
:- use_module('../domains').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module(all_different).
:- use_module(gates).
:- use_module(linear).
:- use_module(lookup).
:- use_module(permutations).
:- use_module(reification).
:- set_prolog_flag(optimise, true).

/** <module> One cycle through some of the places

A stop is Place-Successor. A place that is left out is its own successor.
*/

:- multifile pybee_language:family/2.

pybee_language:family(subcircuit, [Successors|Rest]) :-
    reified(Rest, subcircuit(Successors), is_subcircuit(Successors)).

subcircuit(Successors) :-
    permutation(Successors, Places),
    pairs_keys_values(Stops, Places, Successors),
    tour(Stops, _).

tour(Stops0, Propagator) :-
    exclude(left_out, Stops0, Stops),
    keep(Propagator, tour(Stops), staged(slow)),
    include(visited, Stops, Visited),
    length(Visited, Count),
    dict_pairs(Table, stops, Stops),
    maplist(follow(Table, Stops, Count), Visited).

left_out(Place-Successor) :-
    bounds(Successor, Place, Place).

visited(Place-Successor) :-
    \+ contains(Successor, Place).

% A closed cycle is the whole tour, and a path may not close while it misses a visited place.
follow(Table, Stops, Count, First-Successor) :-
    length(Stops, Steps),
    settled_path(Successor, First, Table, Steps, Path, End),
    (   End == closed
    ->  exclude(on_path([First|Path]), Stops, Others),
        maplist(leave_out, Others)
    ;   length([First|Path], Length),
        Length < Count
    ->  exclude_values(End, [First-First])
    ;   true
    ).

% Steps bounds the walk, which all-different may not yet have kept out of a loop.
settled_path(Successor, First, Table, Steps, Path, End) :-
    normal(Successor, Next),
    (   Next == First
    ->  Path = [],
        End = closed
    ;   integer(Next)
    ->  Steps > 0,
        get_dict(Next, Table, Later),
        Path = [Next|Rest],
        Fewer is Steps-1,
        settled_path(Later, First, Table, Fewer, Rest, End)
    ;   Path = [],
        End = Next
    ).

on_path(Path, Place-_) :-
    memberchk(Place, Path).

leave_out(Place-Successor) :-
    restrict(Successor, [Place-Place]).

:- multifile pybee_forecasts:forecast/3.

pybee_forecasts:forecast(tour(Stops), Clauses, []) :-
    pairs_values(Stops, Successors),
    rank_clauses(Successors, Clauses).

% Every cycle passes through a place that is surely visited, or else through the first that is.
decompose(tour(Stops), _) :-
    (   member(Root, Stops),
        visited(Root)
    ->  Root = Place-_,
        exclude(on_path([Place]), Stops, Others),
        maplist(never_first, Others, Nodes)
    ;   foldl(maybe_first, Stops, Nodes, 1, _)
    ),
    no_other_cycle(Nodes).

never_first(Place-Successor, node(Place, Successor, -1)).

maybe_first(Place-Successor, node(Place, Successor, NoneBefore), NoneBefore, NoneYet) :-
    value_literals([Place], Successor, [LeftOut]),
    and_gate([NoneBefore, LeftOut], NoneYet).

		 /*******************************
		 *          REIFICATION         *
		 *******************************/

% A permutation has two cycles if some set of places that it never leaves splits the visited ones.
is_subcircuit(Successors, Truth) :-
    length(Successors, Count),
    Last is Count-1,
    findall(Place, between(0, Last, Place), Places),
    maplist(copy_if(Truth, Last), Successors, Copies),
    subcircuit(Copies),
    intervals_domain([0-Last], Range),
    maplist(out_of(Range), Successors, Strays),
    all_different_reified(Successors, Different),
    length(Inside, Count),
    maplist(stays_inside(Places, Inside), Successors, Inside),
    maplist(moves, Places, Successors, Moving),
    some_moving(Moving, Inside, Within),
    negations(Inside, Outside),
    some_moving(Moving, Outside, Without),
    and_gate([Within, Without], Split),
    or_clause([Truth, -Different, Split|Strays]).

copy_if(Truth, Last, Successor, Copy) :-
    new_integer(0, Last, Copy),
    relate(Copy, =, Successor, if(Truth)).

out_of(Range, Successor, -Within) :-
    member_reified(Successor, Range, Within).

stays_inside(Places, Inside, Successor, Here) :-
    value_literals(Places, Successor, Arcs),
    maplist(carries(Here), Arcs, Inside).

carries(Here, Arc, There) :-
    or_clause([-Here, -Arc, There]).

moves(Place, Successor, -Stays) :-
    value_literals([Place], Successor, [Stays]).

some_moving(Moving, Chosen, Some) :-
    maplist(both, Moving, Chosen, Each),
    or_gate(Each, Some).

both(A, B, Both) :-
    and_gate([A, B], Both).
