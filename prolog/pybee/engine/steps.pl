:- module(pybee_steps,
          [ domain_steps/2, map_steps/4, mirror_order/4, steps_in/3, step_from/3, look_up/4,
            drop_removed/4, possible_values/3
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(domains).
:- use_module(literals).
:- set_prolog_flag(optimise, true).

/** <module> Unary bits, as ascending lists of steps Value-Literal

In the `order` encoding the literal says that an integer is at least the value,
so the first is true. In the `direct` encoding it says that it is the value.
*/

%!  domain_steps(+Domain, -Steps) is det.
%
%   A new bit for each value.

domain_steps([], []).
domain_steps([Low-High|Domain], Steps) :-
    interval_steps(Low, High, Steps, Rest),
    domain_steps(Domain, Rest).

interval_steps(Low, High, [Low-_|Steps], Rest) :-
    (   Low < High
    ->  Next is Low+1,
        interval_steps(Next, High, Steps, Rest)
    ;   Steps = Rest
    ).

%!  map_steps(+Own, +Scale, +Offset, -Steps) is det.
%!  mirror_order(+Own, +Scale, +Offset, -Steps) is det.
%
%   The steps of Scale times the integer plus Offset. The second is for
%   order bits and a negative Scale.

map_steps(Own, 1, 0, Steps) =>
    Steps = Own.
map_steps([], _, _, Steps) =>
    Steps = [].
map_steps([Value-Literal|Own], Scale, Offset, Steps) =>
    Image is Scale*Value+Offset,
    Steps = [Image-Literal|Rest],
    map_steps(Own, Scale, Offset, Rest).

mirror_order(Own, Scale, Offset, Steps) :-
    mirror_order(Own, Scale, Offset, [], Steps).

% -X >= -V exactly when X is below the value after V.
mirror_order([Value-_|Own], Scale, Offset, Steps0, Steps) :-
    Image is Scale*Value+Offset,
    (   Own = [_-Next|_]
    ->  mirror_order(Own, Scale, Offset, [Image-(-Next)|Steps0], Steps)
    ;   Steps = [Image-1|Steps0]
    ).

%!  steps_in(+All, +Domain, -Steps) is det.
%
%   Those whose values are in Domain, which has no others.

steps_in([], _, []).
steps_in([Step|All], Domain, Steps) :-
    (   Domain = [Low-High|Later]
    ->  Step = Value-_,
        (   Value < Low
        ->  steps_in(All, Domain, Steps)
        ;   Steps = [Step|Rest],
            (   Value < High
            ->  steps_in(All, Domain, Rest)
            ;   steps_in(All, Later, Rest)
            )
        )
    ;   Steps = []
    ).

%!  step_from(+Box, +Value, ?Step) is semidet.
%
%   The first step that is not below Value. Box is steps(_, Index), with a
%   step in each argument of Index. Without holes its position is known.

step_from(steps(_, Index), Value, Step) :-
    arg(1, Index, First-_),
    functor(Index, _, Count),
    Guess is min(Value-First+1, Count),
    arg(Guess, Index, Guessed),
    (   Guessed = Value-_
    ->  Step = Guessed
    ;   bisect(Index, Value, 1, Guess, Step)
    ).

bisect(Index, Value, From, To, Step) :-
    (   From < To
    ->  Middle is (From+To)>>1,
        arg(Middle, Index, Own-_),
        (   Own < Value
        ->  Next is Middle+1,
            bisect(Index, Value, Next, To, Step)
        ;   bisect(Index, Value, From, Middle, Step)
        )
    ;   arg(From, Index, Step)
    ).

%!  look_up(+Values:list, +Steps, +Encoding, -Literals:list) is det.

look_up([], _, _, []).
look_up([Value|Values], Steps, Encoding, Literals) :-
    (   Steps = [Own-_|Later],
        Own < Value
    ->  look_up([Value|Values], Later, Encoding, Literals)
    ;   (   Steps = [Own-Known|_],
            ( Encoding == order ; Own =:= Value )
        ->  Literals = [Known|Rest]
        ;   Literals = [-1|Rest]
        ),
        look_up(Values, Steps, Encoding, Rest)
    ).

%!  drop_removed(+Steps0, +Domain, +Encoding, -Steps) is semidet.
%
%   X \= V makes the order bits of V and its successor equal, and V's direct
%   bit false.

drop_removed([], _, _, []).
drop_removed([Value-Literal|Steps0], Domain, Encoding, Steps) :-
    (   Domain = [Low-High|Later],
        Value >= Low
    ->  Steps = [Value-Literal|Rest],
        (   Value < High
        ->  drop_removed(Steps0, Domain, Encoding, Rest)
        ;   drop_removed(Steps0, Later, Encoding, Rest)
        )
    ;   (   Encoding == order,
            Steps0 = [_-Next|_]
        ->  equate(Literal, Next)
        ;   equate(Literal, -1)
        ),
        drop_removed(Steps0, Domain, Encoding, Steps)
    ).

%!  possible_values(+Encoding, +Steps, -Possible) is det.
%
%   Possible is `all`, or the values that the bits leave.

possible_values(Encoding, Steps, Possible) :-
    pairs_values(Steps, Literals),
    (   unconstrained(Encoding, Literals)
    ->  Possible = all
    ;   Encoding == order
    ->  Steps = [First|Rest],
        order_values(Rest, First, [], Open),
        without_repeats(order, Open, Possible)
    ;   direct_values(Steps, [], Open),
        without_repeats(direct, Open, Possible)
    ).

unconstrained(order, [_|Literals]) :-
    distinct_variables(Literals).
unconstrained(direct, Literals) :-
    (   Literals = [_, Literal]
    ->  \+ ground(Literal)
    ;   distinct_variables(Literals)
    ).

% A true order bit rules out the values before it, and a false one those from it on.
order_values([], Step, Open0, Open) :-
    reverse([Step|Open0], Open).
order_values([Value-Literal0|Steps], Previous, Open0, Open) :-
    literal(Literal0, Literal),
    Previous = _-Before,
    (   Literal == 1
    ->  order_values(Steps, Value-1, [], Open)
    ;   Literal == -1
    ->  reverse([Previous|Open0], Open)
    ;   Literal == Before
    ->  order_values(Steps, Value-Literal, Open0, Open)
    ;   order_values(Steps, Value-Literal, [Previous|Open0], Open)
    ).

direct_values([], Open0, Open) :-
    reverse(Open0, Open).
direct_values([Value-Literal0|Steps], Open0, Open) :-
    literal(Literal0, Literal),
    (   Literal == 1
    ->  Open = [Value-1]
    ;   Literal == -1
    ->  direct_values(Steps, Open0, Open)
    ;   direct_values(Steps, [Value-Literal|Open0], Open)
    ).

without_repeats(_, Open, Possible), distinct_open(Open) =>
    pairs_keys(Open, Possible).
without_repeats(Encoding, Open, Possible) =>
    pairs_keys(Open, Values),
    findall(Repeat, repeat_in(Open, Repeat), Repeats),
    values_domain(Values, Domain0),
    foldl(apply_repeat(Encoding), Repeats, Domain0, Domain),
    domain_values(Domain, Possible).

distinct_open([_-First|Steps]) :-
    (   ground(First)
    ->  distinct_variables(Steps)
    ;   distinct_variables([First|Steps])
    ).

% One bit stands at the values Low and High, with the same or the opposite sign.
repeat_in(Open, repeat(Signs, Low, High)) :-
    findall(Bit-(Value-Id),
            ( member(Value-Literal, Open),
              \+ ground(Literal),
              literal_id(Literal, Id),
              Bit is abs(Id)
            ),
            Keyed),
    keysort(Keyed, Sorted),
    append(_, [Bit-(Low-Id1), Bit-(High-Id2)|_], Sorted),
    (   Id1 =:= Id2
    ->  Signs = same
    ;   Signs = opposite
    ).

apply_repeat(order, repeat(Signs, Low, High), Domain0, Domain) :-
    Below is High-1,
    apply_signs(Signs, Domain0, [Low-Below], Domain).
apply_repeat(direct, repeat(Signs, Low, High), Domain0, Domain) :-
    values_domain([Low, High], Both),
    apply_signs(Signs, Domain0, Both, Domain).

apply_signs(same, Domain0, Between, Domain) :-
    domain_difference(Domain0, Between, Domain).
apply_signs(opposite, Domain0, Between, Domain) :-
    domain_intersection(Domain0, Between, Domain).
