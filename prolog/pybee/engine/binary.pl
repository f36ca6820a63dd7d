:- module(pybee_binary,
          [ binary_bits/3, spelling/4, weighted_bits/3, leading_part/4, powers/3,
            binary_tests//4
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module(integers).
:- use_module(literals).
:- use_module(primitives).
:- use_module(store).
:- use_module(unary).
:- set_prolog_flag(optimise, true).

/** <module> The binary bits of integers
*/

%!  binary_bits(@Base, -Offset:integer, -Bits:list) is det.
%
%   Base is Offset plus the number with Bits, least significant first. The
%   bits are made if need be.

binary_bits(Base, Offset, Bits) :-
    (   slot(Base, binary, binary(Offset, Bits))
    ->  true
    ;   bounds(view(1, Base, 0), Low, High),
        % An offset is a constant in every sum and product: worth one more bit to avoid.
        (   Low >= 0,
            msb(High) =< msb(High-Low)+1
        ->  Offset = 0
        ;   Offset = Low
        ),
        Width is msb(High-Offset)+1,
        length(Bits, Width),
        attach(Base, Offset, Bits)
    ).

attach(Base, Offset, Bits) :-
    set_slot(Base, binary, binary(Offset, Bits)),
    keep(_, in_step(view(1, Base, 0), Offset, Bits), slow),
    wake_watchers(Base).

%!  leading_part(@Base, +Levels, -Floor, -Width) is det.
%
%   Floor is Base rounded down, by less than Width, to its leading binary
%   bits. When it is first asked for, it has at most Levels values.

leading_part(Base, Levels, Floor, Width) :-
    (   slot(Base, leading, Floor-Width)
    ->  true
    ;   binary_bits(Base, Offset, Bits),
        Less is -Offset,
        bounds(view(1, Base, Less), Low, High),
        once(( between(0, inf, Dropped), (High>>Dropped)-(Low>>Dropped) < Levels )),
        Width is 1<<Dropped,
        Least is Low>>Dropped,
        Most is High>>Dropped,
        new_integer(Least, Most, Leading),
        (   Leading = view(_, Own, _)
        ->  length(Trailing, Dropped),
            append(Trailing, Kept, Bits),
            attach(Own, 0, Kept)
        ;   true
        ),
        affine(Width, Leading, Offset, Floor),
        set_slot(Base, leading, Floor-Width)
    ).

%!  spelling(+Integer, -Constant:integer, -Weight:integer, -Bits:list) is det.
%
%   Integer is Constant plus Weight times the number with Bits.

spelling(Integer, Constant, Weight, Bits) :-
    normal(Integer, Normal),
    (   integer(Normal)
    ->  Constant = Normal,
        Weight = 1,
        Bits = []
    ;   size(Normal, 2)
    ->  bounds(Normal, Constant, High),
        upper_literal(Normal, Literal),
        Weight is High-Constant,
        Bits = [Literal]
    ;   Normal = view(Weight, Base, Offset),
        binary_bits(Base, BaseOffset, Bits),
        Constant is Weight*BaseOffset+Offset
    ).

%!  weighted_bits(+Integer, -Terms:list(pair), -Constant:integer) is det.
%
%   Integer is Constant plus the sum of Weight-Literal over Terms.

weighted_bits(Integer, Terms, Constant) :-
    spelling(Integer, Constant, Weight, Bits),
    powers(Bits, Weight, Terms).

%!  powers(+Bits, +Weight:integer, -Terms:list(pair)) is det.
%
%   Terms pairs Bits with Weight, twice Weight, and so on.

powers([], _, []).
powers([Bit|Bits], Weight, [Weight-Bit|Terms]) :-
    Double is 2*Weight,
    powers(Bits, Double, Terms).

%!  binary_tests(+Reached:list(pair), +Taken:list(pair), +Offset, +Bits)// is det.
%
%   Primitives for the ascending order and direct tests (see unary.pl) of
%   the integer that is Offset plus the number with Bits.

binary_tests(Reached, Taken, Offset, Bits) -->
    { length(Bits, Width),
      Max is (1<<Width)-1,
      negations(Bits, Flipped)
    },
    foldl(reached(Offset, Max, Bits, Flipped), Reached),
    descending(Reached),
    foldl(taken(Offset, Max, Bits), Taken).

reached(Offset, Max, Bits, Flipped, Value-Literal) -->
    { Below is Value-Offset-1,
      Room is Max-Below-1
    },
    primitive(binary_at_most, [Below], [-Literal|Bits], []),
    primitive(binary_at_most, [Room], [Literal|Flipped], []).

% Implied, but the solver would not see it until the leading bits were set.
descending([_-Lower, Step|Steps]) -->
    !,
    { Step = _-Higher },
    primitive(clause, [-Higher, Lower]),
    descending([Step|Steps]).
descending(_) -->
    [].

taken(Offset, Max, Bits, Value-Literal) -->
    { Number is Value-Offset },
    (   { between(0, Max, Number) }
    ->  { digits_of(Bits, Number, Digits) },
        primitive(and, [Literal|Digits])
    ;   primitive(clause, [-Literal])
    ).

digits_of([], _, []).
digits_of([Bit|Bits], Number, [Digit|Digits]) :-
    (   Number /\ 1 =:= 1
    ->  Digit = Bit
    ;   Digit = -Bit
    ),
    Rest is Number>>1,
    digits_of(Bits, Rest, Digits).

in_step(Integer, Offset, Bits, Propagator) :-
    normal(Integer, Normal),
    (   integer(Normal)
    ->  Number is Normal-Offset,
        assign_bits(Bits, Number)
    ;   keep(Propagator, in_step(Integer, Offset, Bits), slow),
        powers(Bits, 1, Terms0),
        net_weights(Terms0, Terms, Fixed),
        Min is Offset+Fixed,
        sum_weights(Terms, Min, Max),
        within(Integer, Min, Max),
        bounds(Integer, Low, High),
        Rise is High-Min,
        Fall is Max-Low,
        force_heavy(Terms, Rise, Fall)
    ).

assign_bits([], 0).
assign_bits([Bit|Bits], Number) :-
    Value is 2*(Number /\ 1)-1,
    equate(Bit, Value),
    Rest is Number>>1,
    assign_bits(Bits, Rest).

sum_weights([], Sum, Sum).
sum_weights([Weight-_|Terms], Sum0, Sum) :-
    Sum1 is Sum0+Weight,
    sum_weights(Terms, Sum1, Sum).

% A bit that alone would take the number out of bounds is decided.
force_heavy([], _, _).
force_heavy([Weight-Literal|Terms], Rise, Fall) :-
    (   Weight > Rise
    ->  holds(-Literal)
    ;   Weight > Fall
    ->  holds(Literal)
    ;   true
    ),
    force_heavy(Terms, Rise, Fall).

emit(in_step(_, _, _)) --> [].
