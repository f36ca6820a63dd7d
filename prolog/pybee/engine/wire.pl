:- module(pybee_wire,
          [ read_variables/4, read_long_lists/4, read_arguments/6, write_residual/3, write_group/4,
            write_census/2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, clumped/2, member/2, nth0/3]).
:- use_module(export).
:- use_module(integers).
:- use_module(primitives).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Models and residuals as flat lists of integers

pybee/compile/bridge/wire.py is the other side, and describes both layouts.
*/

%!  read_variables(+Count, -Variables:compound, +Codes, -Rest) is semidet.
%
%   Each argument of Variables is a bit or an integer. Fails on an empty domain.

read_variables(Count, Variables, [IntegerCount|Codes], Rest) :-
    compound_name_arity(Variables, variables, Count),
    read_integers(IntegerCount, Variables, Codes, Rest).

read_integers(Count, Variables, Codes, Rest) :-
    (   Count =:= 0
    ->  Rest = Codes
    ;   Codes = [Position|Codes1],
        read_argument(domain, _, Domain, Codes1, Codes2),
        new_integer(Domain, Integer),
        arg(Position, Variables, Integer),
        Fewer is Count-1,
        read_integers(Fewer, Variables, Codes2, Rest)
    ).

%!  read_long_lists(+Variables, -Lists:compound, +Codes, -Rest) is det.

read_long_lists(Variables, Lists, [Count|Codes], Rest) :-
    length(Each, Count),
    foldl(read_long_list(Variables), Each, Codes, Rest),
    compound_name_arguments(Lists, lists, Each).

read_long_list(Variables, List, [Code|Codes], Rest) :-
    nth0(Code, [literals, integers, constants, rows], Type),
    read_argument(Type, Variables, List, Codes, Rest).

%!  read_arguments(+Types, +Variables, +LongLists, -Arguments, +Codes, -Rest) is det.

read_arguments([], _, _, [], Codes, Codes).
read_arguments([Type|Types], Variables, Lists, [Argument|Arguments], Codes0, Codes) :-
    (   Codes0 = [Code|Codes1],
        Code < 0,
        Type \== literal,
        Type \== integer,
        Type \== constant
    ->  Position is -Code,
        arg(Position, Lists, Argument)
    ;   read_argument(Type, Variables, Argument, Codes0, Codes1)
    ),
    read_arguments(Types, Variables, Lists, Arguments, Codes1, Codes).

read_argument(literal, Variables, Literal, [Code|Codes], Codes) :-
    (   Code > 1
    ->  Position is Code-1,
        arg(Position, Variables, Literal)
    ;   Code < -1
    ->  Position is -Code-1,
        arg(Position, Variables, Bit),
        Literal = -Bit
    ;   Literal = Code
    ).
read_argument(integer, Variables, Integer, [Code|Codes0], Codes) :-
    (   Code =:= 0
    ->  Codes0 = [Integer|Codes]
    ;   Codes = Codes0,
        Position is abs(Code)-1,
        arg(Position, Variables, Own),
        (   Code > 0
        ->  Integer = Own
        ;   minus(Own, Integer)
        )
    ).
read_argument(constant, _, Constant, [Constant|Codes], Codes).
read_argument(interval, _, Low-High, [Low, High|Codes], Codes).
read_argument(literals, Variables, List, [Length|Codes0], Codes) :-
    read_list(Length, literal, Variables, List, Codes0, Codes).
read_argument(integers, Variables, List, [Length|Codes0], Codes) :-
    read_list(Length, integer, Variables, List, Codes0, Codes).
read_argument(constants, _, List, [Length|Codes0], Codes) :-
    length(List, Length),
    append(List, Codes, Codes0).
read_argument(rows, Variables, List, [Length|Codes0], Codes) :-
    read_list(Length, constants, Variables, List, Codes0, Codes).
read_argument(domain, Variables, List, [Length|Codes0], Codes) :-
    read_list(Length, interval, Variables, List, Codes0, Codes).

read_list(Length, Type, Variables, List, Codes0, Codes) :-
    (   Length =:= 0
    ->  List = [],
        Codes = Codes0
    ;   List = [Item|Items],
        read_argument(Type, Variables, Item, Codes0, Codes1),
        Fewer is Length-1,
        read_list(Fewer, Type, Variables, Items, Codes1, Codes)
    ).

%!  write_residual(+Variables:list, +Constraints:list(pair), -Reply:list) is det.
%
%   Reply is [BitCount, Layouts, Own, Pool, Shapes, Rows] for the store at
%   its fixpoint, and for its bits and integers Variables. Bits are numbered
%   from 2, those of Variables first. The store is spent afterwards.

write_residual(Variables, Constraints, [BitCount, Layouts, Own, Pool, Shapes, Rows]) :-
    open_integers(Bases),
    residual(Constraints, Bases, Primitives, PoolLiterals),
    layouts(Variables, Layouts, OwnLiterals),
    write_primitives(OwnLiterals, PoolLiterals, Primitives, BitCount, Pool, Shapes, Rows),
    evaluate(OwnLiterals, Own, []).

%!  write_group(+Bits:list, +Constraints:list(pair), +Bases:list, -Reply:list) is det.
%
%   Reply is [BitCount, OwnCount, Pool, Shapes, Rows] for a part of the
%   store. Its OwnCount Bits are numbered first. Backtrack to undo this.

write_group(Bits, Constraints, Bases, [BitCount, OwnCount, Pool, Shapes, Rows]) :-
    length(Bits, OwnCount),
    residual(Constraints, Bases, Primitives, PoolLiterals),
    write_primitives(Bits, PoolLiterals, Primitives, BitCount, Pool, Shapes, Rows).

write_primitives(First, PoolLiterals, Primitives, BitCount, Pool, Shapes, Rows) :-
    term_variables(First-PoolLiterals-Primitives, Bits),
    number_bits(Bits, 2, End),
    BitCount is End-2,
    evaluate(PoolLiterals, Pool, []),
    keysort(Primitives, ByShape),
    write_groups(ByShape, Shapes, Rows).

number_bits([], End, End).
number_bits([Bit|Bits], Number, End) :-
    del_attrs(Bit),
    Bit = Number,
    Next is Number+1,
    number_bits(Bits, Next, End).

% Most literals are positive, and calling the evaluator on one is slow.
evaluate([], Rest, Rest).
evaluate([Literal|Literals], [Number|Numbers], Rest) :-
    (   integer(Literal)
    ->  Number = Literal
    ;   Literal = -Bit,
        integer(Bit)
    ->  Number is 0-Bit
    ;   Number is Literal
    ),
    evaluate(Literals, Numbers, Rest).

write_groups([], [], []).
write_groups([Shape-Row|Primitives], [Count|Shapes], Rows) :-
    write_shape(Shape, Shapes, Shapes2),
    write_rows([Shape-Row|Primitives], Shape, 0, Count, Others, Rows, Rows1),
    checkpoint(Count),
    write_groups(Others, Shapes2, Rows1).

%!  write_census(+Constraints:list(pair), -Codes:list(integer)) is det.
%
%   Codes has a source constraint's position, a count and a shape, for each
%   shape of primitive that it gives rise to.

write_census(Constraints, Codes) :-
    findall(Origin-Shape,
            ( member(Origin-(Module:Constraint), Constraints),
              checkpoint,
              once(Module:emit(Constraint, Primitives, [])),
              member(Shape-_, Primitives)
            ),
            All),
    msort(All, Sorted),
    clumped(Sorted, Counted),
    phrase(write_counts(Counted), Codes).

write_counts([]) --> [].
write_counts([Origin-Shape-Count|Counted]) -->
    [Origin, Count],
    write_shape(Shape),
    write_counts(Counted).

write_shape(shape(Kind, Parameters, Width, Operands), [NameLength|Codes0], Rest) :-
    atom_length(Kind, NameLength),
    atom_codes(Kind, Name),
    append(Name, [Width, ParameterCount|Codes], Codes0),
    length(Parameters, ParameterCount),
    append(Parameters, [OperandCount|Codes1], Codes),
    length(Operands, OperandCount),
    write_operands(Operands, Codes1, Rest).

write_rows(Primitives, Shape, Count0, Count, Others, Rows, Rest) :-
    (   Primitives = [Own-Row|More],
        Own == Shape
    ->  evaluate(Row, Rows, Rows1),
        Count1 is Count0+1,
        write_rows(More, Shape, Count1, Count, Others, Rows1, Rest)
    ;   Count = Count0,
        Others = Primitives,
        Rows = Rest
    ).

write_operands([]) --> [].
write_operands([operand(Encoding, Scale, Offset, Domain)|Operands]) -->
    { encoding_code(Encoding, Code),
      length(Domain, Length)
    },
    [Code, Scale, Offset, Length],
    write_intervals(Domain),
    write_operands(Operands).

write_intervals([]) --> [].
write_intervals([Low-High|Domain]) --> [Low, High], write_intervals(Domain).

% A Boolean adds its literal to Own. An integer adds an operand and a number to
% Layouts: where its unary bits start in the pool, or how many binary bits it adds to Own.
layouts([], [], []).
layouts([Variable|Variables], Layouts, Own) :-
    (   nonvar(Variable),
        Variable = integer(Integer)
    ->  integer_layout(Integer, Operand, Number, Own, Own1),
        write_operands([Operand], Layouts, [Number|Layouts1])
    ;   Own = [Variable|Own1],
        Layouts1 = Layouts
    ),
    layouts(Variables, Layouts1, Own1).

integer_layout(Integer, Operand, Number, Own, Rest) :-
    normal(Integer, Normal),
    (   Normal = view(Scale, Base, Offset),
        slot(Base, order, none)
    ->  (   slot(Base, binary, binary(Least, Bits))
        ->  Less is -Least,
            domain(view(1, Base, Less), Domain),
            Shift is Scale*Least+Offset,
            Operand = operand(binary, Scale, Shift, Domain),
            length(Bits, Number),
            append(Bits, Rest, Own)
        ;   operand(direct(Normal), Operand, Number),
            Own = Rest
        )
    ;   operand(order(Normal), Operand, Number),
        Own = Rest
    ).

encoding_code(order, 0).
encoding_code(direct, 1).
encoding_code(binary, 2).
