:- module(pybee_lexical, [lex_literals/4, lex_integers/4]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../primitives').
:- use_module('../store').
:- use_module('../unary').
:- use_module(gates).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> Lexicographic order

Tie is the truth of the order for equal lists: 1 for "before or equal", -1 for
"strictly before". Guard is as in guards.pl.
*/

%!  lex_literals(+As, +Bs, +Tie, +Guard) is semidet.
%!  lex_integers(+As, +Bs, +Tie, +Guard) is semidet.
%
%   As precedes Bs. The lists have the same length.

lex_literals(As, Bs, Tie, Guard) :-
    by_directions(Guard, literal_chain, As, Bs, Tie).

lex_integers(As, Bs, Tie, Guard) :-
    (   maplist(zero_or_one, As),
        maplist(zero_or_one, Bs)
    ->  maplist(is_one, As, Xs),
        maplist(is_one, Bs, Ys),
        lex_literals(Xs, Ys, Tie, Guard)
    ;   by_directions(Guard, integer_chain, As, Bs, Tie)
    ).

zero_or_one(Integer) :-
    bounds(Integer, Low, High),
    Low >= 0,
    High =< 1.

is_one(Integer, Literal) :-
    geq_literal(Integer, 1, Literal).

by_directions(if(Literal), Chain, As, Bs, Tie) :-
    pairs_keys_values(Pairs, As, Bs),
    call(Chain, Pairs, Tie, Literal).
by_directions(iff(Literal), Chain, As, Bs, Tie) :-
    by_directions(if(Literal), Chain, As, Bs, Tie),
    Opposite is -Tie,
    by_directions(if(-Literal), Chain, Bs, As, Opposite).

literal_chain(Pairs, Tie, Guard) :-
    literal_chain(Pairs, Tie, Guard, _).

literal_chain(Pairs0, Tie0, Guard0, Propagator) :-
    literal(Guard0, Guard),
    deciding_pairs(Pairs0, Tie0, Pairs, Tie),
    chain_case(Pairs, Tie, Guard, Propagator).

% Equal pairs never decide, and a pair that surely differs is the last that can.
% At the end, a pair that can only decide the way a tie would is dropped too.
deciding_pairs([], Tie, [], Tie).
deciding_pairs([A0-B0|Pairs0], Tie0, Pairs, Tie) :-
    literal(A0, A),
    literal(B0, B),
    negation(B, NotB),
    (   A == B
    ->  deciding_pairs(Pairs0, Tie0, Pairs, Tie)
    ;   A == NotB
    ->  (   integer(B)
        ->  Pairs = [],
            Tie = B
        ;   Pairs = [A-B],
            Tie = 1
        )
    ;   deciding_pairs(Pairs0, Tie0, Rest, Tie),
        (   Rest == [],
            ( B == Tie ; integer(A), A =:= -Tie )
        ->  Pairs = []
        ;   Pairs = [A-B|Rest]
        )
    ).

chain_case(_, _, -1, _) =>
    true.
chain_case([], Tie, Guard, _) =>
    implies(Guard, Tie).
chain_case([A-B], 1, Guard, _) =>
    or_clause([-Guard, -A, B]).
chain_case([A-B], -1, Guard, _) =>
    implies(Guard, -A),
    implies(Guard, B).
% The first pair cannot be in order by being smaller, so it must be equal.
chain_case([A-B|Pairs], Tie, Guard, Propagator), ( A == 1 ; B == -1 ) =>
    or_clause([-Guard, -A, B]),
    literal_chain(Pairs, Tie, Guard, Propagator).
chain_case(Pairs, Tie, Guard, Propagator) =>
    keep(Propagator, literal_chain(Pairs, Tie, Guard), slow).

emit(literal_chain(Pairs, Tie, Guard)) -->
    { interleave(Pairs, Literals),
      Strict is (1-Tie)//2
    },
    primitive(lex, [Strict], [Guard|Literals], []).

interleave([], []).
interleave([A-B|Pairs], [A, B|Literals]) :-
    interleave(Pairs, Literals).

% Guard stands for "all pairs so far are equal".
integer_chain([], Tie, Guard) =>
    implies(Guard, Tie).
integer_chain([A-B], Tie, Guard) =>
    Gap is (1-Tie)//2,
    relate(view(1, A, Gap), =<, B, if(Guard)).
integer_chain([A-B|Pairs], Tie, Guard) =>
    relate(A, =<, B, if(Guard)),
    relate(view(1, A, 1), =<, B, if(Smaller)),
    and_gate([Guard, -Smaller], Tied),
    integer_chain(Pairs, Tie, Tied).
