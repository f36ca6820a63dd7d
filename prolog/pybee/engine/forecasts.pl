:- module(pybee_forecasts,
          [ foresee_decompositions/1, foresee_pairs/2, summed/3, comparison_clauses/4 ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, sum_list/2]).
:- use_module(domains).
:- use_module(integers).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Refusing a model before it is decomposed

A bit or a small constraint takes far more memory here than its clauses will.
So a rule that is about to make very many first foresees how many clauses
they come to. A forecast errs on the low side, since it can refuse a model.
*/

:- meta_predicate foresee_pairs(3, +), summed(2, +, -).

%!  forecast(+Constraint, -Clauses:integer, -Integers:list) is semidet.
%
%   A staged Constraint will take at least Clauses of its own, and use the
%   direct bits of those of Integers that are not wide. Each integer counts
%   once, since constraints on the same ones may share their clauses.

:- multifile forecast/3.

%!  foresee_decompositions(+Propagators:list) is det.
%
%   @error resource_error(clauses) if their forecasts together pass the limit.

foresee_decompositions(Propagators) :-
    % Backtracking takes the marks off the integers.
    \+ \+ foresee_each(Propagators, 0).

foresee_each([], _).
foresee_each([Propagator|Propagators], Clauses0) :-
    (   constraint(Propagator, _:Constraint),
        forecast(Constraint, Own, Integers)
    ->  foldl(add_new_bits, Integers, Own, More),
        Clauses is Clauses0+More,
        on_behalf(Propagator, foresee(Clauses))
    ;   Clauses = Clauses0
    ),
    foresee_each(Propagators, Clauses).

add_new_bits(Integer, Clauses0, Clauses) :-
    (   normal(Integer, view(_, Base, _)),
        slot(Base, direct, none),
        size(Integer, Size),
        Size > 7,
        \+ wide(Integer)
    ->  set_slot(Base, direct, foreseen),
        Clauses is Clauses0+5*Size//2
    ;   Clauses = Clauses0
    ).

%!  foresee_pairs(:Cost, +Items:list) is det.
%
%   Each pair of Items will take call(Cost, One, Other, Clauses).

foresee_pairs(Cost, Items) :-
    length(Items, Count),
    (   Count < 100
    ->  true
    ;   sample(Items, Count, Sample),
        findall(Own,
                ( append(_, [X|Later], Sample), member(Y, Later), call(Cost, X, Y, Own) ),
                Costs),
        sum_list(Costs, Sum),
        length(Costs, Pairs),
        Clauses is Sum*Count*(Count-1)//(2*Pairs),
        foresee(Clauses)
    ).

% Steps of the golden ratio spread evenly, and fall in with no period of the data.
sample(Items, Count, Sample) :-
    compound_name_arguments(Array, items, Items),
    findall(Place,
            ( between(1, 50, Nth),
              Place is truncate(Count*float_fractional_part(Nth*0.6180339887))+1
            ),
            Repeating),
    sort(Repeating, Places),
    maplist(item_at(Array), Places, Sample).

item_at(Array, Place, Item) :-
    arg(Place, Array, Item).

%!  summed(:Cost, +Items:list, -Sum:integer) is det.
%
%   Sum is that of call(Cost, Item, Clauses) over Items.

summed(Cost, Items, Sum) :-
    maplist(Cost, Items, Costs),
    sum_list(Costs, Sum).

%!  comparison_clauses(+Kind, +X, +Y, -Clauses:integer) is det.
%
%   What it takes for a literal to imply that X and Y are in `order` or
%   `equal`, or that they `differ`, or to say `whether` they are equal.

comparison_clauses(Kind, X, Y, Clauses) :-
    values_in_common(Kind, X, Y, Common),
    clauses_for(Kind, PerValue, PerDigit),
    % Where there are many, those of larger integers are binary: see rules/survey.pl.
    (   Common < 128
    ->  Clauses is PerValue*Common
    ;   Clauses is min(PerValue*Common, PerDigit*min(msb(Common)+1, 32))
    ).

values_in_common(Kind, X, Y, Common),
        memberchk(Kind, [differ, whether]), \+ wide(X), \+ wide(Y) =>
    domain(X, DomainX),
    domain(Y, DomainY),
    domain_intersection(DomainX, DomainY, Both),
    domain_size(Both, Size),
    Common is max(0, Size-1).
values_in_common(_, X, Y, Common) =>
    bounds(X, LowX, HighX),
    bounds(Y, LowY, HighY),
    size(X, SizeX),
    size(Y, SizeY),
    Common is max(0, min(min(SizeX, SizeY)-1, min(HighX, HighY)-max(LowX, LowY))).

clauses_for(order,   1, 16).
clauses_for(equal,   2,  2).
clauses_for(differ,  1,  2).
clauses_for(whether, 3,  4).
