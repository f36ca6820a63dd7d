:- module(pybee_unary,
          [ order_bits/2, direct_bits/2, has_order_bits/1,
            geq_literal/3, geq_literals/3, eq_literal/3, eq_literals/3,
            link_order/2, link_direct/2, literal_integer/2, upper_literal/2,
            new_order_steps/2, new_direct_steps/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [last/2, reverse/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(domains).
:- use_module(integers).
:- use_module(literals).
:- use_module(sharing).
:- use_module(steps).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> The order and direct bits of integers

Both are lists of steps (see steps.pl), and an integer with both is dual. They
are made on demand, each with a rule that keeps bits and domain in step.

A large integer that is asked for a few single bits gets a _test_ for each
instead, which export.pl ties to whichever bits the integer ends up with.
*/

%!  order_bits(+Integer, -Steps) is det.
%!  direct_bits(+Integer, -Steps) is det.
%
%   The bits are made if need be.

order_bits(Integer, Steps) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  current_steps(order, Base, Own),
        (   Scale > 0
        ->  map_steps(Own, Scale, Offset, Steps)
        ;   mirror_order(Own, Scale, Offset, Steps)
        )
    ;   Steps = [Normal-1]
    ).

direct_bits(Integer, Steps) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset)
    ->  current_steps(direct, Base, Own),
        map_steps(Own, Scale, Offset, Mapped),
        (   Scale > 0
        ->  Steps = Mapped
        ;   reverse(Mapped, Steps)
        )
    ;   Steps = [Normal-1]
    ).

%!  has_order_bits(+View) is semidet.

has_order_bits(view(_, Base, _)) :-
    slot(Base, order, steps(_, _)).

current_steps(Encoding, Base, Steps) :-
    base_steps(Encoding, Base, steps(All, _)),
    Integer = view(1, Base, 0),
    (   size(Integer, Size),
        length(All, Size)
    ->  Steps = All
    ;   domain(Integer, Domain),
        steps_in(All, Domain, Steps)
    ).

% Box is steps(Steps, Index). Until the rules have run, Steps may include values
% that have left the domain. Index has an argument for each step there ever was.
base_steps(Encoding, Base, Box) :-
    (   slot(Base, Encoding, Box),
        Box \== none
    ->  true
    ;   Encoding == order,
        size(view(1, Base, 0), 2),
        slot(Base, direct, none)
    ->  bounds(view(1, Base, 0), Low, High),
        attach(order, Base, [Low-1, High-_], Box)
    ;   Encoding == order
    ->  new_order_steps(Base, Steps),
        attach(order, Base, Steps, Box)
    ;   new_direct_steps(Base, Steps),
        attach(direct, Base, Steps, Box)
    ).

attach(Encoding, Base, Steps, Box) :-
    compound_name_arguments(Index, index, Steps),
    Box = steps(Steps, Index),
    set_slot(Base, Encoding, Box),
    (   slot(Base, tests, none)
    ->  true
    ;   wake_watchers(Base)
    ),
    (   Encoding == order,
        Steps = [_, High-Literal]
    ->  keep(_, upper(Base, High, Literal), quick)
    ;   keep(_, in_step(Encoding, Base, Box), slow)
    ).

%!  new_order_steps(@Base, -Steps) is det.
%!  new_direct_steps(@Base, -Steps) is det.
%
%   Fresh bits, not yet attached to Base, that share what they can with
%   the other encoding: being the least value is not being above it.

new_order_steps(Base, Steps) :-
    fresh_steps(Base, Steps),
    Steps = [Low-1, _-Second|_],
    (   slot(Base, direct, steps(Direct, _))
    ->  memberchk(Low-IsLow, Direct),
        negation(IsLow, Second),
        share_last(Steps, Direct)
    ;   true
    ).

new_direct_steps(Base, Steps) :-
    fresh_steps(Base, Steps),
    Steps = [_-First, Next-Second|Rest],
    (   slot(Base, order, steps(Order, _))
    ->  memberchk(Next-AboveLow, Order),
        negation(AboveLow, First),
        share_last(Steps, Order)
    ;   true
    ),
    (   Rest == [],
        slot(Base, order, none)
    ->  First = -Second
    ;   true
    ).

share_last(Steps, Other) :-
    last(Steps, High-Literal),
    memberchk(High-Known, Other),
    (   var(Literal),
        \+ attvar(Literal)
    ->  Literal = Known
    ;   true
    ).

fresh_steps(Base, Steps) :-
    size(view(1, Base, 0), Size),
    Clauses is Size-2,
    charge(Clauses),
    domain(view(1, Base, 0), Domain),
    domain_steps(Domain, Steps).

		 /*******************************
		 *           LITERALS           *
		 *******************************/

%!  geq_literal(+Integer, +Value, -Literal) is det.
%!  eq_literal(+Integer, +Value, -Literal) is det.
%
%   Literal says that Integer is at least Value, or is Value.

geq_literal(Integer, Value, Literal) :-
    indexed_literal(order, Integer, Value, Own),
    !,
    Literal = Own.
geq_literal(Integer, Value, Literal) :-
    bounds(Integer, Low, High),
    (   Value =< Low
    ->  Literal = 1
    ;   Value > High
    ->  Literal = -1
    ;   normal(Integer, view(Scale, Base, Offset)),
        (   Scale > 0
        ->  Min is -((Offset-Value) div Scale),
            base_geq_literal(Base, Min, Literal)
        ;   Above is (Value-Offset) div Scale+1,
            base_geq_literal(Base, Above, Opposite),
            negation(Opposite, Literal)
        )
    ).

base_geq_literal(Base, Min, Literal) :-
    (   has_or_merits_bits(order, Base)
    ->  base_steps(order, Base, Box),
        step_from(Box, Min, _-Literal)
    ;   domain(view(1, Base, 0), Domain),
        domain_from(Domain, Min, [Value-_|_]),
        tested(order, Base, Value, Literal)
    ).

eq_literal(Integer, Value, Literal) :-
    upper_step(Integer, Low, High, Upper),
    !,
    (   Value =:= High
    ->  Literal = Upper
    ;   Value =:= Low
    ->  negation(Upper, Literal)
    ;   Literal = -1
    ).
eq_literal(Integer, Value, Literal) :-
    indexed_literal(direct, Integer, Value, Own),
    !,
    Literal = Own.
eq_literal(Integer, Value, Literal) :-
    bounds(Integer, Low, High),
    (   ( Value < Low ; Value > High )
    ->  Literal = -1
    ;   Low =:= High
    ->  Literal = 1
    ;   normal(Integer, view(Scale, Base, Offset)),
        (Value-Offset) mod Scale =:= 0,
        BaseValue is (Value-Offset)//Scale,
        base_eq_literal(Base, BaseValue, Own)
    ->  Literal = Own
    ;   Literal = -1
    ).

base_eq_literal(Base, Value, Literal) :-
    Integer = view(1, Base, 0),
    (   slot(Base, direct, Box),
        Box \== none
    ->  step_from(Box, Value, Value-Literal)
    ;   contains(Integer, Value),
        (   size(Integer, 2)
        ->  upper_literal(Integer, Upper),
            (   bounds(Integer, _, Value)
            ->  Literal = Upper
            ;   negation(Upper, Literal)
            )
        ;   has_or_merits_bits(direct, Base)
        ->  base_steps(direct, Base, Box),
            step_from(Box, Value, _-Literal)
        ;   tested(direct, Base, Value, Literal)
        )
    ).

%!  upper_literal(+Integer, -Literal) is det.
%
%   Literal says that Integer has its greatest value.

upper_literal(Integer, Literal) :-
    (   upper_step(Integer, _, _, Upper)
    ->  literal(Upper, Literal)
    ;   Integer = view(1, Base, _),
        without_bits(Base),
        size(Integer, 2)
    ->  base_steps(order, Base, steps([_, _-Literal], _))
    ;   bounds(Integer, _, High),
        geq_literal(Integer, High, Literal)
    ).

has_or_merits_bits(Encoding, Base) :-
    (   slot(Base, Encoding, none)
    ->  Integer = view(1, Base, 0),
        size(Integer, Size),
        test_count(Base, Tests),
        Size =< 32+4*Tests,
        \+ wide(Integer)
    ;   true
    ).

test_count(Base, Count) :-
    (   slot(Base, tests, tests(Count, _))
    ->  true
    ;   Count = 0
    ).

tested(Encoding, Base, Value, Literal) :-
    variable_id(Base, Id),
    Key = test(Encoding, Id, Value),
    (   known(Key, Known)
    ->  Literal = Known
    ;   test_count(Base, Count0),
        Count is Count0+1,
        set_slot(Base, tests, tests(Count, [])),
        keep(Propagator, test(Encoding, Base, Value, Own), quick),
        twin(Key, Propagator, Own, _),
        Literal = Own
    ).

%!  geq_literals(+Integer, +Values:list, -Literals:list) is det.
%!  eq_literals(+Integer, +Values:list, -Literals:list) is det.
%
%   The same for ascending Values, in one pass.

geq_literals(Integer, Values, Literals) :-
    order_bits(Integer, Steps),
    look_up(Values, Steps, order, Literals).

eq_literals(Integer, Values, Literals) :-
    direct_bits(Integer, Steps),
    look_up(Values, Steps, direct, Literals).

%!  link_order(+Integer, +Steps) is semidet.
%!  link_direct(+Integer, +Steps) is semidet.
%
%   Unify the literals of ascending Steps with Integer's own.

link_order(Integer, Steps) :-
    pairs_keys_values(Steps, Values, Literals),
    (   adopt_order(Integer, Values, Literals)
    ->  true
    ;   geq_literals(Integer, Values, Own),
        maplist(equate, Literals, Own)
    ).

% An integer without bits takes a full set as its own, which spares making and merging another.
adopt_order(Integer, Values, Literals) :-
    normal(Integer, view(Scale, Base, Offset)),
    Scale > 0,
    without_bits(Base),
    (   Literals = [First|Bits],
        First == 1
    ->  Values = [_|Above]
    ;   Above-Bits = Values-Literals
    ),
    length(Bits, Count),
    Size is Count+1,
    size(Integer, Size),
    values(view(1, Base, 0), [Low|Own]),
    maplist(image(Scale, Offset), Own, Above),
    ( Values == Above -> true ; Values = [Least|_], Least =< Scale*Low+Offset ),
    distinct_variables(Bits),
    pairs_keys_values(Steps, Own, Bits),
    Clauses is Size-2,
    charge(Clauses),
    attach(order, Base, [Low-1|Steps], _).

image(Scale, Offset, Value, Image) :-
    Image =:= Scale*Value+Offset.

link_direct(Integer, Steps) :-
    pairs_keys_values(Steps, Values, Literals),
    eq_literals(Integer, Values, Own),
    maplist(equate, Literals, Own).

%!  literal_integer(+Literal, -Integer) is det.
%
%   Integer is 1 if Literal holds and 0 otherwise. A bit has one such base.

literal_integer(Literal0, Integer) :-
    literal(Literal0, Literal),
    (   integer(Literal)
    ->  Integer is max(Literal, 0)
    ;   var(Literal)
    ->  bit_integer(Literal, Integer)
    ;   Literal = -Bit,
        bit_integer(Bit, Opposite),
        affine(-1, Opposite, 1, Integer)
    ).

bit_integer(Bit, Integer) :-
    (   get_attr(Bit, pybee_unary, Known)
    ->  normal(Known, Integer)
    ;   new_integer(0, 1, Integer),
        Integer = view(_, Base, _),
        put_attr(Bit, pybee_unary, Integer),
        attach(order, Base, [0-1, 1-Bit], _)
    ).

		 /*******************************
		 *             RULES            *
		 *******************************/

% The one order bit of a base with two values.
upper(Base, High, Literal0, Propagator) :-
    literal(Literal0, Literal),
    Integer = view(1, Base, 0),
    (   Literal == 1
    ->  at_least(Integer, High)
    ;   Literal == -1
    ->  Below is High-1,
        at_most(Integer, Below)
    ;   nonvar(Base)
    ->  geq_literal(Base, High, Own),
        equate(Literal, Own)
    ;   keep(Propagator, upper(Base, High, Literal), quick)
    ).

test(Encoding, Base, Value, Literal0, Propagator) :-
    literal(Literal0, Literal),
    Integer = view(1, Base, 0),
    (   integer(Literal)
    ->  decided(Encoding, Literal, Integer, Value)
    ;   var(Base),
        \+ has_or_merits_bits(Encoding, Base),
        contains(Integer, Value),
        \+ ( Encoding == order, bounds(Integer, Value, _) )
    ->  keep(Propagator, test(Encoding, Base, Value, Literal), quick)
    ;   Encoding == order
    ->  geq_literal(Integer, Value, Own),
        equate(Literal, Own)
    ;   eq_literal(Integer, Value, Own),
        equate(Literal, Own)
    ).

decided(order, 1, Integer, Value) =>
    at_least(Integer, Value).
decided(order, -1, Integer, Value) =>
    at_most(view(1, Integer, 1), Value).
decided(direct, 1, Integer, Value) =>
    within(Integer, Value, Value).
decided(direct, -1, Integer, Value) =>
    exclude_value(Integer, Value).

% A base that was fixed or merged hands its bits on.
in_step(order, Base, steps(Steps, _), _), nonvar(Base) =>
    link_order(Base, Steps).
in_step(direct, Base, steps(Steps, _), _), nonvar(Base) =>
    link_direct(Base, Steps).
in_step(Encoding, Base, Box, Propagator) =>
    Integer = view(1, Base, 0),
    Box = steps(Steps0, _),
    domain(Integer, Domain),
    drop_removed(Steps0, Domain, Encoding, Steps),
    setarg(1, Box, Steps),
    share_ends(Encoding, Base, Steps),
    keep(Propagator, in_step(Encoding, Base, Box), slow),
    possible_values(Encoding, Steps, Possible),
    (   Possible == all
    ->  true
    ;   restrict_to_values(Integer, Possible)
    ).

share_ends(order, _, _).
share_ends(direct, Base, Steps) :-
    Steps = [_-First, Next-Second|Rest],
    (   Rest == []
    ->  equate(First, -Second)
    ;   true
    ),
    (   slot(Base, order, Order),
        Order \== none
    ->  step_from(Order, Next, _-AboveLow),
        equate(First, -AboveLow),
        last(Steps, High-Last),
        step_from(Order, High, _-AtHigh),
        equate(Last, AtHigh)
    ;   true
    ).

% The clauses for an integer's bits come from export.pl, which knows every bit that was asked for.
emit(in_step(_, _, _)) --> [].
emit(upper(_, _, _)) --> [].
emit(test(Encoding, Base, Value, Literal)) -->
    { slot(Base, tests, tests(Count, Tests)),
      set_slot(Base, tests, tests(Count, [Encoding-(Value-Literal)|Tests]))
    }.
