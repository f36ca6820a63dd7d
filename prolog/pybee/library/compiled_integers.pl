:- module(pybee_compiled_integers, [compiled_integer/3, integer_value/2, redeclared/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(error)).
:- use_module(library(lists), [last/2, member/2, nth0/3, reverse/2, same_length/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- autoload(library(terms), [foldsubterms/5]).
:- use_module(clauses).

/** <module> What bCompile/2 binds an integer to

That is its value if it has only one, and otherwise the term
bee_int(Encoding, Scale, Offset, Domain, Bits): see Number in pybee/compile/residual.py.
*/

%!  compiled_integer(+Layout:list, +Table:compound, -Integer) is det.
%
%   Layout is from write_clauses in pybee/hosted/clauses.py.

compiled_integer([_, Scale, Offset, [Base-Base], _], _, Integer) =>
    Integer is Scale*Base+Offset.
compiled_integer([Encoding, Scale, Offset, Domain, Codes], Table, Integer) =>
    maplist(code_literal(Table), Codes, Bits),
    Integer = bee_int(Encoding, Scale, Offset, Domain, Bits).

%!  integer_value(+Integer, -Value) is det.
%
%   The bits must be bound. If they are bound to lists, Value is a list.

integer_value(Integer, Value), integer(Integer) =>
    Value = Integer.
integer_value(-Integer, Value) =>
    integer_value(Integer, Opposite),
    negated(Opposite, Value).
integer_value(bee_int(Encoding, Scale, Offset, Domain, Bits), Value) =>
    maplist(bit_value, Bits, Signs),
    (   member(List, Signs),
        is_list(List)
    ->  same_length(List, Solutions),
        foldl(next_signs, Solutions, Signs, _),
        maplist(signs_value(Encoding, Scale, Offset, Domain), Solutions, Value)
    ;   signs_value(Encoding, Scale, Offset, Domain, Signs, Value)
    ).
integer_value(Other, _) =>
    must_be(nonvar, Other),
    type_error(bee_integer, Other).

bit_value(Bit, _), var(Bit) =>
    throw(error(instantiation_error, context(_, 'solve the CNF before decoding its integers'))).
bit_value(-Bit, Value) =>
    bit_value(Bit, Opposite),
    negated(Opposite, Value).
bit_value(Bit, Value) =>
    Value = Bit.

negated(List, Negated), is_list(List) =>
    maplist(negated, List, Negated).
negated(Number, Negated) =>
    Negated is -Number.

% Take one solution's signs from the bits' lists. A constant bit has no list.
next_signs(Signs, Lists, Rests) :-
    maplist(next_sign, Lists, Signs, Rests).

next_sign([First|Others], Sign, Rest) => Sign = First, Rest = Others.
next_sign(Constant, Sign, Rest) => Sign = Constant, Rest = Constant.

signs_value(Encoding, Scale, Offset, Domain, Signs, Value) :-
    base_value(Encoding, Domain, Signs, Base),
    Value is Scale*Base+Offset.

base_value(binary, _, Signs, Base) =>
    reverse(Signs, Descending),
    foldl(shift_in, Descending, 0, Base).
base_value(order, Domain, Signs, Base) =>
    foldl(count_true, Signs, -1, Position),
    nth_value(Domain, Position, Base).
base_value(direct, Domain, Signs, Base) =>
    once(nth0(Position, Signs, 1)),
    nth_value(Domain, Position, Base).

shift_in(Sign, High, Number) :-
    Number is 2*High+max(Sign, 0).

count_true(Sign, Count0, Count) :-
    Count is Count0+max(Sign, 0).

nth_value([Low-High|Domain], Position, Value) :-
    (   Low+Position =< High
    ->  Value is Low+Position
    ;   Later is Position-(High-Low+1),
        nth_value(Domain, Later, Value)
    ).

%!  redeclared(+Constraints:list, -Model:list) is det.
%
%   Model is Constraints with a new variable for each integer of an earlier
%   compilation, declared from that integer's bits.

redeclared(Constraints, Model) :-
    must_be(list, Constraints),
    must_be(acyclic, Constraints),
    foldsubterms(occurrence, Constraints, Plain, Occurrences, []),
    keysort(Occurrences, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(redeclaration, Groups, Model, Plain).

occurrence(Term, Variable, [Term-Variable|Rest], Rest) :-
    subsumes_term(bee_int(_, _, _, _, _), Term).

redeclaration(bee_int(Encoding, Scale, Offset, Domain, Bits)-Variables) -->
    { maplist(=(Integer), Variables),
      Domain = [Min-_|_],
      last(Domain, _-Max),
      Low is min(Scale*Min, Scale*Max)+Offset,
      High is max(Scale*Min, Scale*Max)+Offset
    },
    [ new_temp_int(Base, Domain),
      new_temp_int(Integer, Low, High),
      int_array_lin_eq([Scale, 1], [Base, Offset], Integer)
    ],
    (   { Encoding == binary }
    ->  { reverse(Bits, Descending) },
        [int_binary2bool_array(Base, Descending)]
    ;   { findall(Value, (member(From-To, Domain), between(From, To, Value)), Values) },
        foldl(step(Encoding, Base), Values, Bits)
    ).

step(order, Base, Value, Bit) --> [int_geq_reif(Base, Value, Bit)].
step(direct, Base, Value, Bit) --> [int_eq_reif(Base, Value, Bit)].
