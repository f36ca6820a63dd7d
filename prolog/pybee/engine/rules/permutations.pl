:- module(pybee_permutations, [permutation/2, no_other_cycle/1, rank_clauses/2]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2]).
:- use_module(library(pairs)).
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../primitives').
:- use_module('../store').
:- use_module('../unary').
:- use_module(all_different).
:- use_module(comparison).
:- use_module(gates).
:- set_prolog_flag(optimise, true).

/** <module> Inverse permutations and circuits
*/

:- multifile pybee_language:family/2.

pybee_language:family(inverse, [Xs, Ys]) :-
    inverse(Xs, Ys).
pybee_language:family(circuit, [Successors]) :-
    circuit(Successors).

%!  permutation(+Integers, -Places:list(integer)) is semidet.
%
%   Places counts from 0, and Integers take each place once.

permutation(Integers, Places) :-
    length(Integers, Count),
    Last is Count-1,
    findall(Place, between(0, Last, Place), Places),
    maplist(place_up_to(Last), Integers),
    all_different(Integers).

place_up_to(Last, Integer) :-
    within(Integer, 0, Last).

%!  inverse(+Xs, +Ys) is semidet.
%
%   Xs[I] is J exactly when Ys[J] is I, counting from 0. The two lists
%   share one matrix of direct bits.

inverse(Xs, Ys) :-
    permutation(Xs, Places),
    permutation(Ys, Places),
    % Each bit is in the exactly-one of a row and in that of a column.
    summed(size, Xs, Bits),
    Clauses is 3*Bits,
    foresee(Clauses),
    maplist(placed_steps, Places, Xs, Rows),
    append(Rows, Steps),
    keysort(Steps, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_keys_values(Groups, Places, Columns),
    maplist(take_column, Ys, Columns).

placed_steps(Place, Integer, Placed) :-
    direct_bits(Integer, Steps),
    maplist(placed_step(Place), Steps, Placed).

placed_step(Place, Value-Literal, Value-(Place-Literal)).

take_column(Integer, Steps) :-
    pairs_keys(Steps, Values),
    restrict_to_values(Integer, Values),
    link_direct(Integer, Steps).

%!  circuit(+Successors) is semidet.
%
%   Following Successors, counted from 0, visits every place in one cycle.

circuit(Successors) :-
    permutation(Successors, Places),
    maplist(single_place, Places, Successors, Paths),
    circuit(Paths, _).

% path(First, Next): the places from First on are settled, up to one whose successor is Next.
single_place(Place, Next, path(Place, Next)).

circuit(Paths0, Propagator) :-
    join_paths(Paths0, Paths),
    (   Paths = [_, _|_]
    ->  keep(Propagator, circuit(Paths), staged(slow)),
        maplist(stays_open, Paths)
    ;   maplist(closes, Paths)
    ).

stays_open(path(First, Next)) :-
    exclude_values(Next, [First-First]).

closes(path(First, Next)) :-
    restrict(Next, [First-First]).

% Joins each path to the one that must follow it. Fails if two lead to the same.
join_paths(Paths0, Paths) :-
    path_table(Paths0, Paths0, Table),
    maplist(extend(Table), Paths0),
    dict_pairs(Table, _, Pairs),
    pairs_values(Pairs, Items),
    exclude(==(absorbed), Items, Paths).

extend(Table, path(First, _)) :-
    (   get_dict(First, Table, path(_, Next))
    ->  absorb_successors(path(First, Next), Table)
    ;   true
    ).

absorb_successors(path(First, Next0), Table) :-
    normal(Next0, Next),
    (   integer(Next),
        Next =\= First
    ->  get_dict(Next, Table, path(_, Later)),
        b_set_dict(Next, Table, absorbed),
        absorb_successors(path(First, Later), Table)
    ;   b_set_dict(First, Table, path(First, Next))
    ).

% Finds the item of a path by the path's first place.
path_table(Paths, Items, Table) :-
    maplist(arg(1), Paths, Firsts),
    pairs_keys_values(Pairs, Firsts, Items),
    dict_pairs(Table, paths, Pairs).

:- multifile pybee_forecasts:forecast/3.

pybee_forecasts:forecast(circuit([_|Paths]), Clauses, []) :-
    maplist(arg(2), Paths, Successors),
    rank_clauses(Successors, Clauses).

%!  rank_clauses(+Successors:list, -Clauses:integer) is det.
%
%   The least that no_other_cycle/1 takes.

rank_clauses(Successors, Clauses) :-
    length(Successors, Count),
    summed(size, Successors, Arcs),
    Clauses is max(Arcs-2*Count, 0)*2*msb(Count+1).

decompose(circuit([_|Paths]), _) :-
    maplist(path_node, Paths, Nodes),
    no_other_cycle(Nodes).

path_node(path(First, Next), node(First, Next, -1)).

%!  no_other_cycle(+Nodes:list) is semidet.
%
%   A node is node(Place, Successor, Exempt). Apart from loops, every cycle
%   passes through a place that has no node, or whose literal Exempt holds.
%
%   Along all other arcs a rank rises. Ranks in unary propagate best, but
%   take a clause per arc and rank.

no_other_cycle(Nodes) :-
    length(Nodes, Count),
    maplist(arg(2), Nodes, Successors),
    summed(size, Successors, Arcs),
    setting(unary_limit, Limit),
    (   Count =< 2
    ->  Style = none
    ;   Count =< Limit,
        Arcs*Count =< 256*Limit
    ->  Style = unary
    ;   Style = binary
    ),
    length(Ranks, Count),
    maplist(new_rank(Style, Count), Ranks),
    maplist(ranked, Nodes, Ranks, Ranked),
    path_table(Nodes, Ranked, Table),
    maplist(leave(Table), Ranked).

ranked(node(Place, Next, Exempt), Rank, ranked(Place, Steps, Arcs, Rank, Exempt)) :-
    direct_bits(Next, Steps),
    dict_pairs(Arcs, arcs, Steps).

new_rank(none, _, none).
new_rank(unary, Count, unary(Rank)) :-
    new_integer(1, Count, Rank).
% A counter that wraps round only after more steps than a cycle can have.
new_rank(binary, Count, binary(Bits, Incremented)) :-
    Width is msb(Count)+1,
    length(Bits, Width),
    foldl(half_adder, Bits, Incremented, 1, _).

half_adder(Bit, Sum, Carry0, Carry) :-
    xor_gate([Bit, Carry0], Sum),
    and_gate([Bit, Carry0], Carry).

leave(Table, Node) :-
    Node = ranked(_, Steps, _, _, _),
    maplist(arc(Table, Node), Steps).

arc(Table, ranked(From, _, _, Rank, FromExempt), To-Taken) :-
    (   To =\= From,
        get_dict(To, Table, ranked(_, _, Arcs, NextRank, Exempt))
    ->  (   From < To,
            get_dict(From, Arcs, Back)
        ->  or_clause([-Taken, -Back, FromExempt, Exempt])
        ;   true
        ),
        and_gate([Taken, -Exempt], Rising),
        rises(Rank, NextRank, Rising)
    ;   true
    ).

rises(none, none, _).
rises(unary(Rank), unary(NextRank), Taken) :-
    compare_integers(view(1, Rank, 1), =<, NextRank, if(Taken)).
rises(binary(_, Incremented), binary(Bits, _), Taken) :-
    length(Bits, Width),
    charge(Width),
    copied_if(Taken, Incremented, Bits, _).

% No rule could learn anything from these clauses, so they are made only on export.
copied_if(Taken, As, Bs, Propagator) :-
    (   literal(Taken, Normal),
        Normal == -1
    ->  true
    ;   keep(Propagator, copied_if(Taken, As, Bs), slow)
    ).

emit(copied_if(Taken, As, Bs)) -->
    foldl(copied_bit(Taken), As, Bs).

copied_bit(Taken, A, B) -->
    primitive(clause, [-Taken, -A, B]),
    primitive(clause, [-Taken, A, -B]).
