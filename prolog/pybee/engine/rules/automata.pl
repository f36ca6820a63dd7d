:- module(pybee_automata, [regular/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, last/2, member/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../integers').
:- use_module('../primitives').
:- use_module('../store').
:- use_module('../unary').
:- use_module(packed_tables).
:- set_prolog_flag(optimise, true).

/** <module> Words that a finite automaton accepts

The moves between two states are one edge, with a set of symbols. The automaton
is unrolled into a layer of edges for each integer. Only edges on a path from
the start to an accepting state are kept, so every value has support.

A set of states or symbols is an integer with a bit for each.
*/

%!  regular(+Integers, +Rows:list(list(integer)), +Start, +Accepting:list(integer)) is semidet.
%
%   Some run over Integers leads from the state Start to one in Accepting.
%   Each row is a move [State, Symbol, Next].

regular(Integers, Rows, Start, Accepting) :-
    allow_long_integers,
    foldl(row_states, Rows, Named, [Start|Accepting]),
    numbering(Named, _, States),
    maplist(row_symbol, Rows, Read),
    numbering(Read, Symbols, Positions),
    maplist(numbered_move(States, Positions), Rows, Moves),
    grouped(Moves, Groups),
    maplist(edge, Groups, Edges),
    state_set(States, [Start], First),
    state_set(States, Accepting, Last),
    maplist(full_layer(Edges), Integers, Layers),
    compound_name_arguments(Alphabet, symbols, Symbols),
    live_paths(Layers, Alphabet, First, Last, _).

row_states([State, _, Next]) -->
    [State, Next].

row_symbol([_, Symbol, _], Symbol).

numbering(Items, Distinct, Numbers) :-
    sort(Items, Distinct),
    foldl(numbered, Distinct, Pairs, 0, _),
    list_to_assoc(Pairs, Numbers).

numbered(Item, Item-Number, Number, Next) :-
    Next is Number+1.

numbered_move(States, Positions, [State, Symbol, Next], (From-To)-Position) :-
    get_assoc(State, States, From),
    get_assoc(Next, States, To),
    get_assoc(Symbol, Positions, Position).

grouped(Pairs, Groups) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

edge((From-To)-Positions, edge(From, Symbols, To)) :-
    foldl(add_member, Positions, 0, Symbols).

add_member(Position, Set0, Set) :-
    Set is Set0 \/ 1<<Position.

state_set(Numbers, States, Set) :-
    maplist(number_in(Numbers), States, Positions),
    foldl(add_member, Positions, 0, Set).

number_in(Numbers, Item, Number) :-
    get_assoc(Item, Numbers, Number).

full_layer(Edges, Integer, layer(Integer, Edges)).

live_paths(Layers0, Alphabet, First, Last, Propagator) :-
    reachable(Layers0, Alphabet, First, none, [], Reversed, Reached),
    Accepting is Reached /\ Last,
    Accepting =\= 0,
    useful(Reversed, Accepting, none, [], Layers),
    keep(Propagator, live_paths(Layers, Alphabet, First, Last), staged(slow)),
    foldl(supported_symbols(Alphabet), Layers, none, _).

% The layers of a long word soon repeat. Each pass remembers its last step, so they share edges.
reachable([], _, Reached, _, Reversed, Reversed, Reached).
reachable([layer(Integer, Edges)|Layers], Alphabet, Reached, Last, Reversed0, Reversed, End) :-
    checkpoint,
    compound_name_arity(Alphabet, _, Count),
    readable(Count, Alphabet, Integer, 0, Symbols),
    Step = step(Edges, Symbols-Reached, Possible, Next),
    (   repeats(Step, Last)
    ->  true
    ;   forward(Edges, Symbols, Reached, Possible, 0, Next)
    ),
    reachable(Layers, Alphabet, Next, Step, [layer(Integer, Possible)|Reversed0], Reversed, End).

% From the states Alive the rest of the word can be accepted.
useful([], _, _, Layers, Layers).
useful([layer(Integer, Possible)|Reversed], Alive, Last, Layers0, Layers) :-
    Step = step(Possible, Alive, Edges, Earlier),
    (   repeats(Step, Last)
    ->  true
    ;   checkpoint,
        backward(Possible, Alive, Edges, 0, Earlier)
    ),
    useful(Reversed, Earlier, Step, [layer(Integer, Edges)|Layers0], Layers).

repeats(step(Edges, Sets, Left, States), step(Same, Sets, Left, States)) :-
    same_term(Edges, Same).

readable(Count, Alphabet, Integer, Symbols0, Symbols) :-
    (   arg(Count, Alphabet, Symbol)
    ->  Position is Count-1,
        (   contains(Integer, Symbol)
        ->  add_member(Position, Symbols0, Symbols1)
        ;   Symbols1 = Symbols0
        ),
        readable(Position, Alphabet, Integer, Symbols1, Symbols)
    ;   Symbols = Symbols0
    ).

forward([], _, _, [], Next, Next).
forward([edge(From, Own, To)|Edges], Symbols, Reached, Possible, Next0, Next) :-
    (   getbit(Reached, From) =:= 1,
        Left is Own /\ Symbols,
        Left =\= 0
    ->  Possible = [edge(From, Left, To)|Rest],
        Next1 is Next0 \/ 1<<To,
        forward(Edges, Symbols, Reached, Rest, Next1, Next)
    ;   forward(Edges, Symbols, Reached, Possible, Next0, Next)
    ).

backward([], _, [], Alive, Alive).
backward([Edge|Edges], AliveNext, Useful, Alive0, Alive) :-
    Edge = edge(From, _, To),
    (   getbit(AliveNext, To) =:= 1
    ->  Useful = [Edge|Rest],
        Alive1 is Alive0 \/ 1<<From,
        backward(Edges, AliveNext, Rest, Alive1, Alive)
    ;   backward(Edges, AliveNext, Useful, Alive0, Alive)
    ).

supported_symbols(Alphabet, layer(Integer, Edges), Last, Step) :-
    Step = step(Edges, all, Values, all),
    (   repeats(Step, Last)
    ->  true
    ;   foldl(add_symbols, Edges, 0, Symbols),
        members(Symbols, Alphabet, Values)
    ),
    restrict_to_values(Integer, Values).

add_symbols(edge(_, Own, _), Symbols0, Symbols) :-
    Symbols is Symbols0 \/ Own.

% The arguments of Items at the positions in Set.
members(Set, Items, Members) :-
    (   Set =:= 0
    ->  Members = []
    ;   Place is lsb(Set)+1,
        arg(Place, Items, Member),
        Members = [Member|Others],
        Rest is Set /\ (Set-1),
        members(Rest, Items, Others)
    ).

:- multifile pybee_forecasts:forecast/3.

% Where edges far outnumber the states, each implies both of its states and a symbol.
pybee_forecasts:forecast(live_paths(Layers, _, _, _), Clauses, []) :-
    foldl(layer_clauses, Layers, Costs, none, _),
    sum_list(Costs, Clauses).

layer_clauses(layer(_, Edges), Clauses, Last, Step) :-
    Step = step(Edges, all, Clauses, all),
    (   repeats(Step, Last)
    ->  true
    ;   length(Edges, Count),
        sort(1, @<, Edges, OnePerState),
        length(OnePerState, States),
        Clauses is 3*max(0, Count-2*States)
    ).

% What is left of the layers is one primitive: see encode/kinds/automaton.py.
decompose(live_paths([], _, _, _), _) =>
    true.
decompose(live_paths(Layers, Alphabet, _, _), _) =>
    maplist(make_ready, Layers),
    keep(_, unrolled(Layers, Alphabet), passive).

make_ready(layer(Integer, Edges)) :-
    length(Edges, Count),
    charge(Count),
    direct_bits(Integer, _).

emit(unrolled(Layers, Alphabet)) -->
    { compound_name_arguments(Alphabet, _, Symbols),
      length(Symbols, Width),
      append([Width|Symbols], Codes, Parameters),
      foldl(write_layer(Width), Layers, Requests, Codes, [])
    },
    primitive(automaton, Parameters, [], Requests).

write_layer(Width, layer(Integer, Edges), direct(Integer)) -->
    { length(Edges, Count) },
    [Count],
    write_edges(Edges, Width).

write_edges([], _) --> [].
write_edges([edge(From, Symbols, To)|Edges], Width) -->
    [From, To],
    write_set(Width, Symbols),
    write_edges(Edges, Width).

		 /*******************************
		 *      AS BEE CONSTRAINTS      *
		 *******************************/

:- multifile pybee_primitives:primitive_meaning/5.

% The edges of all layers together are the part of the automaton that is of use.
pybee_primitives:primitive_meaning(automaton, [Width|Codes0], _, Integers,
                                   [int_array_regular(Integers, Rows, Start, Accepting)]) :-
    length(Symbols, Width),
    append(Symbols, Codes, Codes0),
    compound_name_arguments(Alphabet, symbols, Symbols),
    foldl(read_layer(Width), Integers, Layers, Codes, []),
    Layers = [[edge(Start, _, _)|_]|_],
    last(Layers, Final),
    setof(To, From^Set^member(edge(From, Set, To), Final), Accepting),
    findall([From, Symbol, To],
            ( member(Edges, Layers),
              member(edge(From, Set, To), Edges),
              members(Set, Alphabet, Own),
              member(Symbol, Own)
            ),
            Repeating),
    sort(Repeating, Rows).

read_layer(Width, _, Edges) -->
    [Count],
    { length(Edges, Count) },
    foldl(read_edge(Width), Edges).

read_edge(Width, edge(From, Set, To)) -->
    [From, To],
    read_set(Width, Set).
