:- module(pybee_literals,
          [ literal/2, negation/2, negations/2, holds/1, all_hold/1, equate/2,
            literal_id/2, literal_ids/2, open_literals/4, distinct_variables/1, net_weights/3
          ]).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Literals, and their equality as unification

A bit is a logic variable. A literal is `1` (true), `-1` (false), a bit, or
`-Literal`. Its normal form has at most one minus, and only before a bit.
*/

%!  literal(+Literal, -Normal) is det.

literal(Literal, Normal) :-
    (   var(Literal)
    ->  Normal = Literal
    ;   Literal = -Inner,
        nonvar(Inner)
    ->  negation(Inner, Normal)
    ;   Normal = Literal
    ).

%!  negation(+Literal, -Negation) is det.
%!  negations(+Literals, -Negations) is det.
%
%   The results are in normal form.

negation(Literal, Negation) :-
    (   var(Literal)
    ->  Negation = -Literal
    ;   Literal = -Inner
    ->  literal(Inner, Negation)
    ;   Negation is -Literal
    ).

negations([], []).
negations([Literal|Literals], [Negation|Negations]) :-
    negation(Literal, Negation),
    negations(Literals, Negations).

%!  holds(+Literal) is semidet.
%!  all_hold(+Literals) is semidet.
%
%   Make literals true.

holds(Literal) :-
    assign(Literal, 1).

all_hold([]).
all_hold([Literal|Literals]) :-
    assign(Literal, 1),
    all_hold(Literals).

assign(Literal, Value) :-
    (   var(Literal)
    ->  bind(Literal, Value)
    ;   Literal = -Inner
    ->  Opposite is -Value,
        assign(Inner, Opposite)
    ;   Literal == Value
    ).

%!  equate(+Literal1, +Literal2) is semidet.
%
%   Unify two literals. Fails if one is the negation of the other.

equate(Literal1, Literal2) :-
    (   var(Literal1),
        var(Literal2),
        \+ attvar(Literal1)
    ->  % Nothing watches it, so there is nothing to hand on.
        Literal1 = Literal2
    ;   literal(Literal1, X),
        literal(Literal2, Y),
        equate_normal(X, Y)
    ).

equate_normal(X, Y) :-
    (   integer(X)
    ->  assign(Y, X)
    ;   integer(Y)
    ->  assign(X, Y)
    ;   signed_bit(X, SignX, BitX),
        signed_bit(Y, SignY, BitY),
        (   BitX == BitY
        ->  SignX == SignY
        ;   outranks(BitX, BitY)
        ->  merge(BitY, SignY, X, BitX)
        ;   merge(BitX, SignX, Y, BitY)
        )
    ).

signed_bit(Literal, Sign, Bit) :-
    (   var(Literal)
    ->  Sign = 1,
        Bit = Literal
    ;   Literal = -Bit,
        Sign = -1
    ).

merge(Bit, Sign, Literal, Survivor) :-
    (   Sign == 1
    ->  redirect(Bit, Literal, Survivor)
    ;   negation(Literal, Negation),
        redirect(Bit, Negation, Survivor)
    ).

%!  literal_id(+Literal, -Id:integer) is det.
%!  literal_ids(+Literals, -Ids:ordset) is det.
%
%   The signed ids of literals that are in normal form and not constant.
%   Repeated literals give repeated ids.

literal_id(Literal, Id) :-
    (   var(Literal)
    ->  variable_id(Literal, Id)
    ;   Literal = -Bit,
        variable_id(Bit, Positive),
        Id is -Positive
    ).

literal_ids(Literals, Ids) :-
    unsorted_ids(Literals, Unsorted),
    msort(Unsorted, Ids).

unsorted_ids([], []).
unsorted_ids([Literal|Literals], [Id|Ids]) :-
    literal_id(Literal, Id),
    unsorted_ids(Literals, Ids).

%!  open_literals(+Literals, -Open, -Trues:integer, -Falses:integer) is det.
%
%   Open holds the normal forms of the literals that are not constant.

open_literals(Literals, Open, Trues, Falses) :-
    open_literals(Literals, Open, 0, Trues, 0, Falses).

open_literals([], [], Trues, Trues, Falses, Falses).
open_literals([Literal|Literals], Open, Trues0, Trues, Falses0, Falses) :-
    (   var(Literal)
    ->  Open = [Literal|Rest],
        open_literals(Literals, Rest, Trues0, Trues, Falses0, Falses)
    ;   literal(Literal, Normal),
        (   Normal == 1
        ->  Trues1 is Trues0+1,
            open_literals(Literals, Open, Trues1, Trues, Falses0, Falses)
        ;   Normal == -1
        ->  Falses1 is Falses0+1,
            open_literals(Literals, Open, Trues0, Trues, Falses1, Falses)
        ;   Open = [Normal|Rest],
            open_literals(Literals, Rest, Trues0, Trues, Falses0, Falses)
        )
    ).

%!  distinct_variables(+Terms:list) is semidet.
%
%   Terms, each of which has one variable, have no variable in common.

distinct_variables(Terms) :-
    term_variables(Terms, Variables),
    length(Terms, Count),
    length(Variables, Count).

%!  net_weights(+Terms:list(pair), -Merged:list(pair), -Constant:integer) is det.
%
%   The sum of Weight-Literal over Terms is Constant plus that over Merged,
%   where weights are positive and no bit occurs twice.

net_weights(Terms, Merged, Constant) :-
    weights_by_id(Terms, Keyed, 0, Constant0),
    keysort(Keyed, Sorted),
    merge_weights(Sorted, Merged, Constant0, Constant).

weights_by_id([], [], Constant, Constant).
weights_by_id([Weight-Literal|Terms], Keyed, Constant0, Constant) :-
    literal(Literal, Normal),
    (   integer(Normal)
    ->  Keyed = Rest,
        Constant1 is Constant0+Weight*max(Normal, 0)
    ;   signed_bit(Normal, Sign, Bit),
        variable_id(Bit, Id),
        Net is Sign*Weight,
        Keyed = [Id-(Net-Bit)|Rest],
        Constant1 is Constant0-Weight*min(Sign, 0)
    ),
    weights_by_id(Terms, Rest, Constant1, Constant).

merge_weights([], [], Constant, Constant).
merge_weights([Id-(Weight-Bit)|Keyed], Merged, Constant0, Constant) :-
    (   Keyed = [Id-(More-_)|Rest]
    ->  Sum is Weight+More,
        merge_weights([Id-(Sum-Bit)|Rest], Merged, Constant0, Constant)
    ;   Weight > 0
    ->  Merged = [Weight-Bit|Others],
        merge_weights(Keyed, Others, Constant0, Constant)
    ;   Weight < 0
    ->  Size is -Weight,
        Merged = [Size-(-Bit)|Others],
        Constant1 is Constant0+Weight,
        merge_weights(Keyed, Others, Constant1, Constant)
    ;   merge_weights(Keyed, Merged, Constant0, Constant)
    ).
