:- module(pybee_export, [residual/4, tests_of/3]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module(binary).
:- use_module(integers).
:- use_module(literals).
:- use_module(primitives).
:- use_module(steps).
:- use_module(store).
:- use_module(unary).
:- set_prolog_flag(optimise, true).

/** <module> What is left of a store at its fixpoint, as primitives over literals
*/

%!  residual(+Constraints:list(pair), +Bases:list, -Primitives:list(pair), -Pool:list) is det.
%
%   Primitives (see primitives.pl) encode Constraints, which come from
%   live_constraints/1, and the integers Bases, which must include all that
%   they mention. Pool is the list of literals that integer operands point
%   into. Afterwards each base has a layout, and the store is spent.

residual(Constraints, Bases, Primitives, [1|Pool]) :-
    emit_constraints(Constraints, 0, Primitives, Rest),
    budget(Budget),
    foldl(afford_bits(Constraints), Bases, Budget, _),
    emit_integers(Bases, 1, Pool, Rest).

% Made one by one, the bits of too many integers would fill the memory before they met the limit.
afford_bits(_, Base, Budget, Budget) :-
    size(view(1, Base, 0), 2),
    !.
afford_bits(Constraints, Base, Budget0, Budget) :-
    missing_clauses(Base, Clauses),
    Budget is Budget0-Clauses,
    (   Budget >= 0
    ->  true
    ;   first_user(Constraints, Base, Origin),
        throw(error(resource_error(clauses), origin(Origin)))
    ).

first_user(Constraints, Base, Origin) :-
    (   member(Origin-Constraint, Constraints),
        term_variables(Constraint, Variables),
        member(Variable, Variables),
        Variable == Base
    ->  true
    ;   Origin = -1
    ).

% The least that complete_representations/1 will charge.
missing_clauses(Base, Clauses) :-
    (   slot(Base, direct, none),
        needed(direct, Base)
    ->  Direct = 1
    ;   Direct = 0
    ),
    (   slot(Base, order, none),
        ( Direct =:= 1 -> needed(order, Base) ; needs_order(Base) )
    ->  Order = 1
    ;   Order = 0
    ),
    size(view(1, Base, 0), Size),
    Clauses is (Direct+Order)*(Size-2).

emit_constraints([], _, Primitives, Primitives).
emit_constraints([_-(Module:Constraint)|Constraints], Count, Primitives, Rest) :-
    Module:emit(Constraint, Primitives, More),
    (   Count /\ 15 =:= 0
    ->  checkpoint(16)
    ;   true
    ),
    Next is Count+1,
    emit_constraints(Constraints, Next, More, Rest).

emit_integers([], _, [], []).
emit_integers([Base|Bases], Start, [1, Upper|Pool], Primitives) :-
    mere_bit(Base, Upper),
    !,
    operand(order(view(1, Base, 0)), _, Start),
    End is Start+2,
    emit_integers(Bases, End, Pool, Primitives).
emit_integers([Base|Bases], Start, Pool, Primitives0) :-
    complete_representations(Base),
    tie_tests(Base, Primitives0, Primitives),
    lay_out(order, Base, Start, Middle, Pool, Pool1),
    lay_out(direct, Base, Middle, End, Pool1, Pool2),
    integer_primitives(Base, Primitives, Rest),
    emit_integers(Bases, End, Pool2, Rest).

mere_bit(Base, Upper) :-
    upper_step(view(1, Base, 0), _, _, Upper),
    slot(Base, operand, none),
    slot(Base, direct, none),
    slot(Base, binary, none),
    slot(Base, tests, none).

% Bits that only primitives need are made now, when no rule has to watch them.
complete_representations(Base) :-
    (   needed(direct, Base)
    ->  ensure(direct, Base, new_direct_steps)
    ;   true
    ),
    (   needs_order(Base)
    ->  ensure(order, Base, new_order_steps)
    ;   slot(Base, direct, none),
        slot(Base, order, none)
    ->  binary_bits(Base, _, _)
    ;   true
    ).

needs_order(Base) :-
    (   needed(order, Base)
    ->  true
    ;   slot(Base, direct, none)
    ->  slot(Base, binary, none),
        \+ wide(view(1, Base, 0))
    ;   % The channel to binary bits starts from order bits.
        \+ slot(Base, binary, none)
    ->  true
    ;   tests_of(Base, order, [_|_])
    ).

needed(Encoding, Base) :-
    slot(Base, operand, starts(Order, Direct)),
    (   Encoding == order
    ->  nonvar(Order)
    ;   nonvar(Direct)
    ).

ensure(Encoding, Base, Make) :-
    (   slot(Base, Encoding, none)
    ->  call(Make, Base, Steps),
        set_slot(Base, Encoding, steps(Steps, none))
    ;   true
    ).

lay_out(Encoding, Base, Start, End, Pool, Rest) :-
    (   slot(Base, Encoding, steps(Steps, _))
    ->  Request =.. [Encoding, view(1, Base, 0)],
        operand(Request, _, Start),
        pairs_values(Steps, Literals),
        length(Literals, Count),
        End is Start+Count,
        append(Literals, Rest, Pool)
    ;   End = Start,
        Pool = Rest
    ).

integer_primitives(Base) -->
    { Integer = view(1, Base, 0),
      slot(Base, order, Order),
      slot(Base, direct, Direct),
      slot(Base, binary, Binary)
    },
    unary_primitives(Order, Direct, Integer),
    binary_primitives(Binary, Order, Integer).

unary_primitives(_, _, Integer) -->
    { size(Integer, 2) },
    !.
unary_primitives(none, none, _) -->
    !.
unary_primitives(none, steps(Steps, _), _) -->
    !,
    { pairs_values(Steps, Literals) },
    primitive(exactly_one, Literals).
unary_primitives(_, none, Integer) -->
    !,
    primitive(ordered, [], [], [order(Integer)]).
unary_primitives(_, _, Integer) -->
    primitive(channel, [], [], [order(Integer), direct(Integer)]).

binary_primitives(none, _, _) -->
    [].
binary_primitives(binary(Offset, Bits), Order, Integer) -->
    { Less is -Offset,
      affine(1, Integer, Less, Number)
    },
    (   { Order == none }
    ->  { domain(Number, Domain),
          phrase(bounds_of(Domain), Bounds)
        },
        primitive(binary_range, Bounds, Bits, [])
    ;   primitive(binary_channel, [], Bits, [order(Number)])
    ).

bounds_of([]) --> [].
bounds_of([Low-High|Domain]) --> [Low, High], bounds_of(Domain).

		 /*******************************
		 *             TESTS            *
		 *******************************/

%!  tests_of(@Base, +Encoding, -Steps:list(pair)) is det.
%
%   The ascending tests of Base (see unary.pl) that residual/4 has met.

tests_of(Base, Encoding, Steps) :-
    (   slot(Base, tests, tests(_, Tests))
    ->  with_encoding(Tests, Encoding, Unsorted),
        keysort(Unsorted, Steps)
    ;   Steps = []
    ).

with_encoding([], _, []).
with_encoding([Own-Step|Tests], Encoding, Steps) :-
    (   Own == Encoding
    ->  Steps = [Step|Rest]
    ;   Steps = Rest
    ),
    with_encoding(Tests, Encoding, Rest).

tie_tests(Base) -->
    { slot(Base, tests, none) },
    !.
tie_tests(Base) -->
    { tests_of(Base, order, Reached),
      tests_of(Base, direct, Taken),
      slot(Base, order, Order),
      slot(Base, direct, Direct)
    },
    (   { Order-Direct == none-none }
    ->  { slot(Base, binary, binary(Offset, Bits)) },
        binary_tests(Reached, Taken, Offset, Bits)
    ;   same_steps(Reached, order, Order),
        (   { Direct == none }
        ->  between_steps(Taken, Order)
        ;   same_steps(Taken, direct, Direct)
        )
    ).

same_steps([], _, _) -->
    !.
same_steps(Tests, Encoding, steps(Steps, _)) -->
    { pairs_keys_values(Tests, Values, Literals),
      look_up(Values, Steps, Encoding, Own)
    },
    foldl(same_literal, Own, Literals).

% A bit that was made a moment ago simply becomes the test's.
same_literal(Own0, Literal) -->
    { literal(Own0, Own) },
    (   { term_variables(Own, [Bit]),
          \+ attvar(Bit),
          distinct_variables([Own, Literal])
        }
    ->  { var(Own) -> Bit = Literal ; negation(Literal, Bit) }
    ;   primitive(clause, [-Own, Literal]),
        primitive(clause, [Own, -Literal])
    ).

between_steps(Tests, steps(Steps, _)) -->
    { pairs_keys_values(Tests, Values, Literals),
      look_up(Values, Steps, order, Reached),
      maplist(plus(1), Values, Successors),
      look_up(Successors, Steps, order, Passed)
    },
    foldl(reached_not_passed, Literals, Reached, Passed).

reached_not_passed(Literal, Reached, Passed) -->
    primitive(and, [Literal, Reached, -Passed]).
