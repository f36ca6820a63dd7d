:- module(pybee_boxes, []).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [append/2, max_list/2, min_list/2]).
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../store').
:- use_module(cumulative).
:- use_module(gates).
:- use_module(linear).
:- use_module(reification).
:- use_module(tasks).
:- set_prolog_flag(optimise, true).

/** <module> Rectangles that do not overlap, and tasks that may not lie within one another

A box is box(Sides, Present), with a side(Start, Size, End) in each dimension.
Under the rule `loose` a box with a side of size 0 may lie anywhere. Under
`strict` it too must lie to one side of every other.
*/

:- multifile pybee_language:family/2.

pybee_language:family(no_overlap_strict, [Starts, Durations, Present|Reified]) :-
    maplist(side, Starts, Durations, Sides),
    maplist(interval, Sides, Present, Boxes),
    boxes(Reified, strict, Boxes).
pybee_language:family(no_overlap_2d(Rule), [Xs, Ys, Widths, Heights, Present|Reified]) :-
    maplist(side, Xs, Widths, Across),
    maplist(side, Ys, Heights, Up),
    maplist(rectangle, Across, Up, Present, Boxes),
    boxes(Reified, Rule, Boxes).

side(Start, Size, side(Start, Size, End)) :-
    task_end(Start, Size, End).

interval(Side, Present, box([Side], Present)).

rectangle(Across, Up, Present, box([Across, Up], Present)).

boxes(Reified, Rule, Boxes) :-
    reified(Reified, apart(Rule, Boxes), are_apart(Rule, Boxes)).

are_apart(Rule, Boxes, Truth) :-
    foresee_pairs(pair_clauses, Boxes),
    phrase(claims(Boxes, Rule), Claims),
    and_gate(Claims, Truth).

apart(Rule, Boxes) :-
    maplist(proper, Boxes),
    (   Boxes = [box([_, _], _)|_]
    ->  foresee_pairs(pair_clauses, Boxes)
    ;   true
    ),
    keep_apart(Boxes, Rule),
    shadows(Boxes).

pair_clauses(box(Sides1, _), box(Sides2, _), Clauses) :-
    foldl(add_order_clauses, Sides1, Sides2, 0, Clauses).

add_order_clauses(side(Start1, _, End1), side(Start2, _, End2), Clauses0, Clauses) :-
    either_order_clauses(Start1-End1, Start2-End2, More),
    Clauses is Clauses0+More.

proper(box(Sides, Present)) :-
    maplist(proper_side(Present), Sides).

proper_side(Present, side(_, Size, _)) :-
    relate(0, =<, Size, if(Present)).

% The literals that free a box from keeping away from the others.
excuses(strict, box(_, Present), [-Present]).
excuses(loose, box(Sides, Present), [-Present|Flat]) :-
    maplist(flat, Sides, Flat).

flat(side(_, Size, _), -Positive) :-
    positive(Size, Positive).

keep_apart([], _).
keep_apart([Box|Boxes], Rule) :-
    maplist(pair_apart(Rule, Box), Boxes),
    keep_apart(Boxes, Rule).

% Tasks that both take time are left to their resource.
pair_apart(_, box([side(_, Size1, _)], _), box([side(_, Size2, _)], _)),
        bounds(Size1, Low1, _), bounds(Size2, Low2, _), min(Low1, Low2) > 0 =>
    checkpoint.
pair_apart(Rule, Box1, Box2) =>
    charge(1),
    ways_apart(ends_by, Rule, Box1, Box2, Ways),
    or_clause(Ways).

ways_apart(Compare, Rule, Box1, Box2, Ways) :-
    excuses(Rule, Box1, Excuses1),
    excuses(Rule, Box2, Excuses2),
    Box1 = box(Sides1, _),
    Box2 = box(Sides2, _),
    maplist(orders(Compare), Sides1, Sides2, Orders),
    append([Excuses1, Excuses2|Orders], Ways).

orders(Compare, side(Start1, _, End1), side(Start2, _, End2), [Before, After]) :-
    call(Compare, End1, Start2, Before),
    call(Compare, End2, Start1, After).

% Seen along one axis, rectangles are tasks that share the extent of the other.
shadows([]) =>
    true.
shadows(Boxes), Boxes = [box([_], _)|_] =>
    maplist(interval_task, Boxes, Tasks),
    cumulative(Tasks, 1).
shadows(Boxes) =>
    shadow(Boxes),
    maplist(turned, Boxes, Turned),
    shadow(Turned).

interval_task(box([side(Start, Size, End)], Present), task(Start, Size, End, 1, Present)).

turned(box([Across, Up], Present), box([Up, Across], Present)).

shadow(Boxes) :-
    maplist(shadow_task, Boxes, Tasks, Bottoms, Tops),
    min_list(Bottoms, Bottom),
    max_list(Tops, Top),
    Extent is max(Top-Bottom, 0),
    implied_cumulative(Tasks, Extent).

shadow_task(box([side(X, Width, Right), side(Y, Height, Above)], Present),
            task(X, Width, Right, Height, Present), Bottom, Top) :-
    bounds(Y, Bottom, _),
    bounds(Above, _, Top).

% The literals that all hold exactly when the constraint does.
claims([], _) -->
    [].
claims([Box|Boxes], Rule) -->
    { Box = box(Sides, Present) },
    foldl(proper_claim(Present), Sides),
    foldl(pair_claim(Rule, Box), Boxes),
    claims(Boxes, Rule).

proper_claim(Present, side(_, Size, _)) -->
    { relate(0, =<, Size, iff(Proper)),
      or_gate([-Present, Proper], Claim)
    },
    [Claim].

pair_claim(Rule, Box1, Box2) -->
    { charge(1),
      ways_apart(no_later, Rule, Box1, Box2, Ways),
      or_gate(Ways, Claim)
    },
    [Claim].
