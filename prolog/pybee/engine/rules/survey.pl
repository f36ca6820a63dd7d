:- module(pybee_survey, []).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2]).
:- use_module(library(lists), [reverse/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../store').
:- use_module(adder).
:- use_module(common_pairs).
:- use_module(exclusive_terms).
:- use_module(guards).
:- use_module(linear).
:- use_module(shadows).
:- use_module(unary_sum).
:- set_prolog_flag(optimise, true).

/** <module> A look at all the sums together, before each is decomposed alone

A site is site(Propagator, Terms, Constant, Relation, Guard), for a linear
constraint that waits for decomposition.
*/

:- multifile pybee_store:survey/1.

pybee_store:survey(Propagators) :-
    foresee_decompositions(Propagators),
    sites(Propagators, Sites),
    pass_holes_on(Sites),
    sites(Propagators, Holed),
    group_exclusive_terms(Holed),
    settle,
    sites(Propagators, Grouped),
    share_common_pairs(Grouped),
    settle,
    afford_comparisons(Propagators),
    sites(Propagators, Left),
    afford_equations(Left),
    cast_shadows(Left),
    settle.

sites([], []).
sites([Propagator|Propagators], Sites) :-
    (   constraint(Propagator, pybee_linear:linear([Constant|Terms], Relation, Guard, auto))
    ->  Sites = [site(Propagator, Terms, Constant, Relation, Guard)|Rest]
    ;   Sites = Rest
    ),
    sites(Propagators, Rest).

		 /*******************************
		 *             HOLES            *
		 *******************************/

% The largest term of an equation keeps only the values that the others can add up to.
% The second pass, backwards, serves definitions that come after their uses.
pass_holes_on(Sites) :-
    foldl(fill_holes, Sites, 500_000-unchanged, Work-Outcome),
    (   Outcome == changed
    ->  reverse(Sites, Reversed),
        foldl(fill_holes, Reversed, Work-unchanged, _),
        settle
    ;   true
    ).

fill_holes(site(_, Terms, Constant, Relation, Guard), Work0-Outcome0, Work-Outcome) :-
    (   Relation == (=),
        hard(Guard),
        Work0 > 0,
        map_list_to_pairs(size, Terms, Sized),
        sort(1, @>=, Sized, [Size-Largest|Smaller]),
        Size > 8,
        pairs_values(Smaller, Others),
        maplist(sparse, Others)
    ->  sparse_sums(Others, Constant, Sums, Pairs),
        Work is Work0-Pairs,
        (   Sums == many
        ->  true
        ;   restrict(view(-1, Largest, 0), Sums)
        ),
        (   size(Largest, Size)
        ->  Outcome = Outcome0
        ;   Outcome = changed
        )
    ;   Work-Outcome = Work0-Outcome0
    ).

sparse(Term) :-
    size(Term, Size),
    Size =< 256.

		 /*******************************
		 *            BUDGETS           *
		 *******************************/

% Each comparison takes a clause per value. When that is too much in all, the
% largest integers become wide.
afford_comparisons(Propagators) :-
    convlist(comparison_cost, Propagators, Costs),
    spend(comparisons, 8_000_000, Costs, Size),
    (   Size \== none
    ->  setting(unary_limit, Limit0),
        Limit is min(Limit0, max(Size//2, 128)),
        set_setting(unary_limit, Limit),
        maplist(compare_again, Propagators),
        settle
    ;   true
    ).

comparison_cost(Propagator, Size-Clauses) :-
    constraint(Propagator, pybee_comparison:comparison(X, Relation, Y, Guard)),
    size(X, SizeX),
    size(Y, SizeY),
    Size is min(SizeX, SizeY),
    Size > 128,
    (   Relation == (=<),
        Guard = if(_)
    ->  Clauses = Size
    ;   Clauses is 2*Size
    ).

compare_again(Propagator) :-
    (   comparison_cost(Propagator, _),
        constraint(Propagator, _:comparison(X, Relation, Y, Guard)),
        wide(X),
        wide(Y)
    ->  replace(Propagator, relate(X, Relation, Y, Guard))
    ;   true
    ).

% Equations of about one size share a fate, since a mixture would need channels.
afford_equations(Sites) :-
    convlist(equation_cost, Sites, Costs),
    spend(equations, 1_000_000, Costs, Premium),
    (   Premium \== none,
        \+ setting(adder, unary),
        \+ setting(adder, merger)
    ->  Most is max(Premium//2, 1000),
        save(highest_premium, Most)
    ;   true
    ).

equation_cost(site(_, Terms, Constant, Relation, _), Premium-Premium) :-
    Relation \== (=<),
    unary_premium(Terms, Constant, Relation, Premium),
    Premium > 1000.

% Costs has Key-Clauses. The cheapest keys come first, and the budget ends at Key, or `none`.
spend(Name, Budget, Costs, Key) :-
    saved(Name, Budget, Left0),
    keysort(Costs, Sorted),
    cheapest(Sorted, Left0, Left, Key),
    save(Name, Left).

cheapest([], Left, Left, none).
cheapest([Key-Clauses|Costs], Left0, Left, Last) :-
    (   Clauses > Left0
    ->  Left = Left0,
        Last = Key
    ;   Left1 is Left0-Clauses,
        cheapest(Costs, Left1, Left, Last)
    ).
