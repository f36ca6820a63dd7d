:- module(pybee_arguments,
          [ argument/3, check_lengths/2, shorthand/2, fresh/1, known/3, declared_bounds/3,
            declare_literal/2, declare_integer/3, declare_again/2
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(error)).
:- use_module(library(lists), [max_list/2, member/2, min_list/2, nth0/3, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(signatures).
:- set_prolog_flag(optimise, true).

/** <module> The arguments of constraints, and what is known of their variables

In normal form a literal is `1`, `-1`, a variable or `-Variable`; an integer is
a constant, a variable or `-Variable`; and a domain is a list of Low-High.
*/

% The attribute of a variable is known(Domain, Declared, Temporary). The last two
% become `true` when a plain or a temporary declaration is met.

%!  fresh(@Term) is semidet.
%
%   Term is a variable that has been neither declared nor used.

fresh(Term) :-
    var(Term),
    \+ attvar(Term).

%!  known(@Variable, -Domain, -Printed:boolean) is det.
%
%   Solutions differ on a variable unless it was only declared temporary.

known(Variable, Domain, Printed) :-
    get_attr(Variable, pybee_arguments, known(Domain, Declared, Temporary)),
    (   var(Declared),
        nonvar(Temporary)
    ->  Printed = false
    ;   Printed = true
    ).

%!  declare_literal(+Term, +Printed:boolean) is det.
%!  declare_integer(-Variable, +Domain, +Printed:boolean) is det.
%!  declare_again(+Normal, +Printed:boolean) is det.

declare_literal(Term, Printed) :-
    argument(literal, Term, Literal),
    declare_again(Literal, Printed).

declare_integer(Variable, Domain, Printed) :-
    put_attr(Variable, pybee_arguments, known(Domain, _, _)),
    declare_again(Variable, Printed).

declare_again(Normal, Printed) :-
    (   term_variables(Normal, [Variable])
    ->  get_attr(Variable, pybee_arguments, known(_, Declared, Temporary)),
        (   Printed == true
        ->  Declared = true
        ;   Temporary = true
        )
    ;   true
    ).

%!  declared_bounds(+Normal, -Low:integer, -High:integer) is det.
%
%   Both are 0 for an integer without values.

declared_bounds(Constant, Low, High), integer(Constant) =>
    Low = Constant,
    High = Constant.
declared_bounds(-Variable, Low, High) =>
    declared_bounds(Variable, Min, Max),
    Low is -Max,
    High is -Min.
declared_bounds(Variable, Low, High) =>
    known(Variable, Domain, _),
    findall(From-To, (member(From-To, Domain), From =< To), Intervals),
    (   Intervals == []
    ->  declared_bounds(0, Low, High)
    ;   pairs_keys_values(Intervals, Lows, Highs),
        min_list(Lows, Low),
        max_list(Highs, High)
    ).

%!  argument(+Type, +Term, -Normal) is det.
%
%   Type is from signatures.pl. A fresh variable becomes a Boolean where a
%   literal belongs.

argument(integer, Term, Integer), integer(Term) =>
    Integer = Term.
argument(literal, Term, Literal) =>
    literal(Term, 1, Literal).
argument(integer, Term, Integer) =>
    integer(Term, 1, Integer).
argument(constant, Term, Constant) =>
    constant(Term, Constant).
argument(divisor, Term, Constant) =>
    constant(Term, Constant),
    (   Constant =:= 0
    ->  domain_error(not_zero, Constant)
    ;   true
    ).
argument(interval, Low-High, Interval) =>
    maplist(constant, [Low, High], [From, To]),
    Interval = From-To.
argument(interval, Term, Interval) =>
    constant(Term, Constant),
    Interval = Constant-Constant.
argument(names, Term, Names) =>
    must_be(list(atom), Term),
    Names = Term.
argument(Type, Term, List) =>
    item_type(Type, Item),
    must_be(list, Term),
    maplist(argument(Item), Term, List).

item_type(literals, literal).
item_type(integers, integer).
item_type(constants, constant).
item_type(domain, interval).
item_type(rows, constants).

%!  check_lengths(+Name, +Arguments:list) is det.
%
%   The lists that run side by side in this constraint are equally long.
%
%   @error domain_error(list_of_length(Length), List)

check_lengths(int_array_regular, [_, Moves|_]) =>
    maplist(as_long_as([_, _, _]), Moves).
check_lengths(Name, Arguments), same_length_at(Name, [First|Others]) =>
    constraint(Name, Types, _),
    nth0(First, Arguments, Model),
    forall(( member(Position, Others),
             nth0(Position, Arguments, Argument),
             ( nth0(Position, Types, rows) -> member(List, Argument) ; List = Argument )
           ),
           as_long_as(Model, List)).
check_lengths(_, _) =>
    true.

as_long_as(Model, List) :-
    (   same_length(Model, List)
    ->  true
    ;   length(Model, Length),
        domain_error(list_of_length(Length), List)
    ).

%!  shorthand(+Form, -Constraints:list) is semidet.
%
%   Form stands for Constraints, as in pybee/language/shorthands.py.

shorthand(bool_arrays_elements(Index, Rows, Row), [int_between(Index, 0, Last)|Lookups]) :-
    must_be(list(list), [Row|Rows]),
    maplist(as_long_as(Row), Rows),
    length(Rows, Count),
    Last is Count-1,
    foldl(column_lookup(Index), Row, Lookups, Rows, _).

column_lookup(Index, Literal, bool_array_element(Index, Column, Literal), Rows, Rests) :-
    maplist(head_tail, Rows, Column, Rests).

head_tail([Head|Tail], Head, Tail).

constant(-Term, Constant) =>
    constant(Term, Opposite),
    Constant is -Opposite.
constant(Term, Constant) =>
    must_be(integer, Term),
    Constant = Term.

literal(Variable, Sign, Literal), var(Variable) =>
    (   get_attr(Variable, pybee_arguments, known(Domain, _, _))
    ->  (   Domain == boolean
        ->  true
        ;   fault(type_error(bee_literal, Variable), "an integer stands where a literal belongs")
        )
    ;   put_attr(Variable, pybee_arguments, known(boolean, _, _))
    ),
    signed(Sign, Variable, Literal).
literal(-Term, Sign, Literal) =>
    Opposite is -Sign,
    literal(Term, Opposite, Literal).
literal(Term, Sign, Literal), truth(Term, Value) =>
    Literal is Sign*Value.
literal(Term, _, _) =>
    fault(type_error(bee_literal, Term), "true is 1 and false is -1").

truth(1, 1).
truth(-1, -1).
truth(true, 1).
truth(false, -1).

integer(Variable, Sign, Integer), var(Variable) =>
    (   get_attr(Variable, pybee_arguments, known(Domain, _, _))
    ->  (   Domain == boolean
        ->  fault(type_error(bee_integer, Variable), "a Boolean stands where an integer belongs")
        ;   signed(Sign, Variable, Integer)
        )
    ;   fault(instantiation_error, "declare each integer before its first use")
    ).
integer(-Term, Sign, Integer) =>
    Opposite is -Sign,
    integer(Term, Opposite, Integer).
integer(Constant, Sign, Integer), integer(Constant) =>
    Integer is Sign*Constant.
integer(Term, _, _) =>
    type_error(bee_integer, Term).

signed(1, Variable, Variable).
signed(-1, Variable, -Variable).

fault(Formal, Hint) :-
    throw(error(Formal, context(_, Hint))).
