:- module(pybee_bin_packing, []).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, max_list/2, member/2, sum_list/2]).
:- use_module(library(pairs)).
:- use_module('../domains').
:- use_module('../forecasts').
:- use_module('../integers').
:- use_module('../literals').
:- use_module('../store').
:- use_module('../unary').
:- use_module(bin_bounds).
:- use_module(bin_filling).
:- use_module(gates).
:- use_module(linear).
:- use_module(loads).
:- use_module(lookup).
:- use_module(occurrences).
:- use_module(reification).
:- use_module(tasks).
:- set_prolog_flag(optimise, true).

/** <module> Bin packing

An item is Size-Bin. The load of each bin is in Relation (`=<` or `=`) to its
limit. The rules are those of Shaw's "A constraint for bin packing" that need
no search for subsets.
*/

:- multifile pybee_language:family/2.

pybee_language:family(bin_packing(Name), [Bins, Sizes, Limits|Rest]) :-
    relation(Name, Relation),
    pairs_keys_values(Items, Sizes, Bins),
    (   member(Size, Sizes),
        Size < 0
    ->  ( Rest = [Truth] -> true ; Truth = 1 ),
        packed(Items, Relation, Limits, Truth)
    ;   reified(Rest, bin_packing(Items, Relation, Limits), packed(Items, Relation, Limits))
    ).

relation(leq, =<).
relation(eq, =).

places(Limits, Places, Last) :-
    length(Limits, Count),
    Last is Count-1,
    findall(Place, between(0, Last, Place), Places).

bin_packing(All, Relation, Limits) :-
    places(Limits, _, Last),
    pairs_keys_values(All, Sizes, Bins),
    maplist(bin_up_to(Last), Bins),
    include(has_size, All, Items),
    (   Relation == (=)
    ->  sum_list(Sizes, Total),
        Less is -Total,
        linear([Less|Limits], =, if(1), auto)
    ;   true
    ),
    keep(Propagator, packing(Items, Relation, Limits), staged(slow)),
    revisit(Propagator).

bin_up_to(Last, Bin) :-
    within(Bin, 0, Last).

has_size(Size-_) :-
    Size > 0.

		 /*******************************
		 *             RULES            *
		 *******************************/

packing(Items, Relation, Limits, Propagator) :-
    keep(Propagator, packing(Items, Relation, Limits), slow),
    % An item's bit for a bin is in its exactly-one, in the bin's load, and in whether that is used.
    pairs_values(Items, Choices),
    summed(size, Choices, Placements),
    length(Items, Placed),
    Clauses is 6*(Placements-2*Placed),
    foresee(Clauses),
    bins(Items, Limits, Bins, Open),
    maplist(fill(Relation), Bins),
    include(can_take_more, Bins, Usable),
    (   Open == []
    ->  retire(Propagator)
    ;   bins_needed(Open, Usable, Needed),
        length(Usable, Count),
        Needed =< Count
    ).

% bin(Place, Limit, Packed, Candidates): Packed is the size of the items that
% are in it, and Candidates are the Open ones that may be.
bins(Items, Limits, Bins, Open) :-
    foldl(placements, Items, Placed, []),
    include(open_item, Items, Open),
    keysort(Placed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(bin, Limits, Bins, 0-Groups, _).

open_item(_-Bin) :-
    \+ size(Bin, 1).

placements(Size-Bin0, Placed, Rest) :-
    normal(Bin0, Bin),
    values(Bin, Places),
    length(Places, Count),
    checkpoint(Count),
    foldl(placement(Size-Bin), Places, Placed, Rest).

placement(Item, Place, [Place-Item|Rest], Rest).

bin(Limit, bin(Place, Limit, Packed, Candidates), Place-Groups0, Next-Groups) :-
    Next is Place+1,
    (   Groups0 = [Place-Items|Groups]
    ->  packed_and_open(Items, 0, Packed, Candidates)
    ;   Groups = Groups0,
        Packed = 0,
        Candidates = []
    ).

packed_and_open([], Packed, Packed, []).
packed_and_open([Size-Bin|Items], Packed0, Packed, Open) :-
    (   integer(Bin)
    ->  Packed1 is Packed0+Size,
        packed_and_open(Items, Packed1, Packed, Open)
    ;   Open = [Size-Bin|Rest],
        packed_and_open(Items, Packed0, Packed, Rest)
    ).

% An item that does not fit stays out, and one without which the load is not reached goes in.
fill(Relation, bin(Place, Limit, Packed, Candidates)) :-
    at_least(Limit, Packed),
    pairs_keys(Candidates, Sizes),
    sum_list(Sizes, More),
    Possible is Packed+More,
    (   Relation == (=)
    ->  at_most(Limit, Possible),
        bounds(Limit, Low, High),
        Spare is Possible-Low
    ;   bounds(Limit, _, High),
        Spare = More
    ),
    Room is High-Packed,
    maplist(in_or_out([Place-Place], Room, Spare), Candidates).

in_or_out(Here, Room, Spare, Size-Bin) :-
    (   Size > Room
    ->  exclude_values(Bin, Here)
    ;   Size > Spare
    ->  restrict(Bin, Here)
    ;   true
    ).

can_take_more(bin(_, _, _, [_|_])).

% The bins are made equal, with one item in each for the room that it lacks.
bins_needed(Open, Usable, Needed) :-
    maplist(room, Usable, Rooms),
    max_list(Rooms, Capacity),
    maplist(lacking(Capacity), Rooms, Filled),
    pairs_keys(Open, Sizes),
    max_list(Sizes, Largest),
    Largest =< Capacity,
    append(Sizes, Filled, All),
    fewest_bins(All, Capacity, Needed).

room(bin(_, Limit, Packed, _), Room) :-
    bounds(Limit, _, High),
    Room is High-Packed.

lacking(Capacity, Room, Filled) :-
    Filled is Capacity-Room.

		 /*******************************
		 *        A FIRST SOLUTION      *
		 *******************************/

% For labelling.pl: put every item into a bin.
guess(packing(Items, _, Limits)) :-
    bins(Items, Limits, Bins, Open),
    include(can_take_more, Bins, Usable),
    maplist(room, Usable, Rooms),
    max_list(Rooms, Capacity),
    Capacity =< 1<<16,
    maplist(arg(1), Usable, Places),
    pairs_keys_values(Spaces, Places, Rooms),
    pairs_keys(Open, Sizes),
    fewest_bins(Sizes, Capacity, Enough),
    maplist(movable, Open, Movables),
    fill_bins(Movables, Spaces, Enough, Packing),
    maplist(put_in, Packing).

movable(Size-Bin, item(Size, Mask, Bin)) :-
    domain(Bin, Domain),
    domain_mask(Domain, 0, Mask).

put_in(Bin-Place) :-
    within(Bin, Place, Place).

		 /*******************************
		 *         DECOMPOSITION        *
		 *******************************/

decompose(packing(Items, Relation, Limits), _) :-
    bins(Items, Limits, Bins, Open),
    maplist(bin_terms, Bins, Columns),
    maplist(load_in(Relation), Bins, Columns),
    maplist(in_use, Bins, Columns, Used),
    enough_in_use(Open, Bins, Used).

bin_terms(bin(Place, _, _, Candidates), Terms) :-
    maplist(bin_term(Place), Candidates, Terms).

bin_term(Place, Size-Bin, Size-Literal) :-
    value_literals([Place], Bin, [Literal]).

load_in(=<, bin(_, Limit, Packed, _), Terms),
        Terms = [_, _, _|_],
        Less is -Packed,
        affine(1, Limit, Less, Room),
        pairs_keys(Terms, Sizes),
        load_steps(Sizes, Room, Steps),
        length(Terms, Count),
        Count*Steps =< 20_000 =>
    maplist(single_usage, Terms, Usages),
    loads_at_most(Usages, Room).
load_in(Relation, bin(_, Limit, Packed, _), Terms) =>
    load_sum(Relation, if(1), view(-1, Limit, Packed), Terms).

single_usage(Size-Literal, usage(0, [Size-[Literal]], part(0, 0, 0))).

load_sum(Relation, Guard, Rest, Terms) :-
    maplist(weighted, Terms, Summands),
    linear([Rest|Summands], Relation, Guard, auto).

weighted(Size-Literal, Summand) :-
    literal_integer(Literal, Integer),
    affine(Size, Integer, 0, Summand).

% A bin whose limit may be 0 counts as used if it is not, which is how models close bins.
in_use(bin(_, _, Packed, _), _, Used), Packed > 0 =>
    Used = 1.
in_use(bin(_, Limit, _, _), Terms, Used), bounds(Limit, 0, _) =>
    positive(Limit, Used),
    pairs_values(Terms, Literals),
    maplist(implied_by(Used), Literals).
in_use(_, Terms, Used) =>
    pairs_values(Terms, Literals),
    or_gate(Literals, Used).

implied_by(Used, Literal) :-
    implies(Literal, Used).

% Redundant, but it would take a solver for ever. An equal count of the model's gets the bound.
enough_in_use(Open, Bins, Used) :-
    maplist(arg(3), Bins, Loads),
    pairs_keys(Open, Sizes),
    append(Sizes, Loads, All),
    maplist(greatest_limit, Bins, Highs),
    max_list([1|Highs], Capacity),
    fewest_bins(All, Capacity, Needed),
    length(Bins, Count),
    new_integer(Needed, Count, Total),
    literal_sum(Used, =, Total).

greatest_limit(bin(_, Limit, _, _), High) :-
    bounds(Limit, _, High).

packed(Items, Relation, Limits, Truth) :-
    places(Limits, Places, Last),
    pairs_keys_values(Items, Sizes, Bins),
    intervals_domain([0-Last], Domain),
    maplist(in_domain(Domain), Bins, InRange),
    value_columns(Bins, Places, Columns),
    maplist(load_claim(Relation, Sizes), Limits, Columns, Fitting),
    append(InRange, Fitting, Claims),
    and_gate(Claims, Truth).

in_domain(Domain, Bin, Literal) :-
    member_reified(Bin, Domain, Literal).

load_claim(Relation, Sizes, Limit, Column, Claim) :-
    pairs_keys_values(Terms, Sizes, Column),
    load_sum(Relation, iff(Claim), view(-1, Limit, 0), Terms).
