:- module(pybee_gates,
          [ or_clause/1, implies/2, and_gate/2, or_gate/2, xor_gate/2, ite_gate/4 ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../literals').
:- use_module('../primitives').
:- use_module('../sharing').
:- use_module('../store').
:- set_prolog_flag(optimise, true).

/** <module> Clauses and Boolean gates
*/

%!  or_clause(+Literals) is semidet.

or_clause(Literals) :-
    or_clause(Literals, _).

% Most clauses and gates are short, and their bits all open and different.
or_clause(Literals, Propagator) :-
    plain(Literals, Bits),
    !,
    (   var(Propagator)
    ->  keep_new(Propagator, or_clause(Literals), Bits, _)
    ;   keep(Propagator, or_clause(Literals), quick)
    ).
or_clause(Literals0, Propagator) :-
    open_literals(Literals0, Open, Trues, _),
    (   Trues =:= 0,
        literal_set(Open, Literals)
    ->  (   Literals = [Literal]
        ->  holds(Literal)
        ;   Literals = [_|_],
            schedule(Literals, Schedule),
            keep(Propagator, or_clause(Literals), Schedule)
        )
    ;   true
    ).

% Two or three literals in normal form, with a different bit each.
plain([A, B|Rest], Bits) :-
    ( var(A) -> X = A ; A = -X, var(X) ),
    ( var(B) -> Y = B ; B = -Y, var(Y) ),
    X \== Y,
    (   Rest == []
    ->  Bits = [X, Y]
    ;   Rest = [C],
        ( var(C) -> Z = C ; C = -Z, var(Z) ),
        Z \== X,
        Z \== Y,
        Bits = [X, Y, Z]
    ).

% Drops repeats, and fails if a literal occurs with its negation.
literal_set(Literals, Set) :-
    (   distinct_variables(Literals)
    ->  Set = Literals
    ;   maplist(keyed_by_id, Literals, Keyed),
        sort(1, @<, Keyed, Unique),
        pairs_values(Unique, Set),
        distinct_variables(Set)
    ).

keyed_by_id(Literal, Id-Literal) :-
    literal_id(Literal, Id).

schedule(Literals, Schedule) :-
    (   Literals = [_, _, _, _, _|_]
    ->  Schedule = slow
    ;   Schedule = quick
    ).

% Gates with the same inputs have the same output.
share(Key, Propagator, Output) :-
    twin(Key, Propagator, Output, Twin),
    (   Twin = twin(Other)
    ->  equate(Output, Other)
    ;   true
    ).

%!  and_gate(+Literals, +Output) is semidet.
%!  or_gate(+Literals, +Output) is semidet.

or_gate(Literals, Output) :-
    negations(Literals, Negations),
    and_gate(Negations, -Output, _).

and_gate(Literals, Output) :-
    and_gate(Literals, Output, _).

and_gate(Literals, Output, Propagator) :-
    var(Propagator),
    Literals = [A, B],
    plain([A, B, Output], Bits),
    !,
    keep_new(Propagator, and_gate(Literals, Output), Bits, [X, Y, _]),
    ( var(A) -> IdA = X ; IdA is -X ),
    ( var(B) -> IdB = Y ; IdB is -Y ),
    Low is min(IdA, IdB),
    High is max(IdA, IdB),
    share(and(Low, High), Propagator, Output).
and_gate(Literals, Output0, Propagator) :-
    literal(Output0, Output),
    open_literals(Literals, Open, _, Falses),
    (   Falses > 0
    ->  holds(-Output)
    ;   Open = [_, _|_],
        distinct_variables([Output|Open])
    ->  schedule(Open, Schedule),
        keep(Propagator, and_gate(Open, Output), Schedule),
        literal_ids(Open, Ids),
        Key =.. [and|Ids],
        share(Key, Propagator, Output)
    ;   literal_set(Open, Inputs)
    ->  and_case(Inputs, Output, Propagator)
    ;   holds(-Output)
    ).

and_case([], Output, _) =>
    holds(Output).
and_case([Input], Output, _) =>
    equate(Input, Output).
and_case(Inputs, 1, _) =>
    all_hold(Inputs).
and_case(Inputs, -1, _) =>
    negations(Inputs, Negations),
    or_clause(Negations).
% X = X and Rest says only that X implies Rest.
and_case(Inputs, Output, _), member(Input, Inputs), Input == Output =>
    maplist(implies(Output), Inputs).
% -X = X and Rest cannot hold with X false.
and_case(Inputs, Output, _), negation(Output, Not), member(Input, Inputs), Input == Not =>
    holds(Input),
    and_gate(Inputs, -1).
and_case(Inputs, Output, Propagator) =>
    and_gate(Inputs, Output, Propagator).

%!  implies(+Cause, +Effect) is semidet.

implies(Cause, Effect) :-
    or_clause([-Cause, Effect]).

%!  xor_gate(+Literals, +Output) is semidet.
%
%   Output says that an odd number of Literals hold.

xor_gate(Literals, Output) :-
    xor_gate(Literals, Output, _).

xor_gate(Literals, Output, Propagator) :-
    var(Propagator),
    Literals = [A, B],
    var(A),
    var(B),
    plain([A, B, Output], Bits),
    !,
    keep_new(Propagator, xor_gate(Literals, Output), Bits, [X, Y, _]),
    Low is min(X, Y),
    High is max(X, Y),
    share(xor([Low, High]), Propagator, Output).
xor_gate(Literals, Output0, Propagator) :-
    positive_bits(Literals, Bits, Output0, Output),
    (   integer(Output)
    ->  Variables = Bits
    ;   Variables = [Output|Bits]
    ),
    (   distinct_variables(Variables)
    ->  xor_case(Bits, Output, Propagator)
    ;   distinct_variables(Bits)
    ->  xor_gate([Output|Bits], -1, Propagator)
    ;   maplist(keyed_by_id, Bits, Keyed),
        keysort(Keyed, Sorted),
        cancel_pairs(Sorted, Odd),
        xor_gate(Odd, Output, Propagator)
    ).

% Constants and signs move to the output.
positive_bits([], [], Output0, Output) :-
    literal(Output0, Output).
positive_bits([Literal|Literals], Bits, Output0, Output) :-
    (   var(Literal)
    ->  Bits = [Literal|Rest],
        positive_bits(Literals, Rest, Output0, Output)
    ;   Literal == -1
    ->  positive_bits(Literals, Bits, Output0, Output)
    ;   negation(Literal, Negation),
        negation(Output0, Output1),
        positive_bits([Negation|Literals], Bits, Output1, Output)
    ).

cancel_pairs([], []).
cancel_pairs([Id-Bit|Keyed], Odd) :-
    (   Keyed = [Id-_|Rest]
    ->  cancel_pairs(Rest, Odd)
    ;   Odd = [Bit|Others],
        cancel_pairs(Keyed, Others)
    ).

xor_case([], Output, _) =>
    holds(-Output).
xor_case([Bit], Output, _) =>
    equate(Bit, Output).
xor_case([A, B], 1, _) =>
    equate(A, -B).
xor_case([A, B], -1, _) =>
    equate(A, B).
xor_case(Bits, Output, Propagator) =>
    schedule(Bits, Schedule),
    keep(Propagator, xor_gate(Bits, Output), Schedule),
    literal_ids(Bits, Ids),
    share(xor(Ids), Propagator, Output).

%!  ite_gate(+If, +Then, +Else, +Output) is semidet.

ite_gate(If, Then, Else, Output) :-
    ite_gate(If, Then, Else, Output, _).

ite_gate(If0, Then0, Else0, Output0, Propagator) :-
    maplist(literal, [If0, Then0, Else0, Output0], [If, Then, Else, Output]),
    negation(If, Unless),
    ite_case(If, Unless, Then, Else, Output, Propagator).

ite_case(1, _, Then, _, Output, _) =>
    equate(Then, Output).
ite_case(-1, _, _, Else, Output, _) =>
    equate(Else, Output).
ite_case(_, _, Same, Same, Output, _) =>
    equate(Same, Output).
ite_case(If, _, Then, Else, Output, _), negation(Then, Not), Not == Else =>
    xor_gate([If, Else], Output).
ite_case(If, _, Then, Else, Output, _), ( Then == 1 ; Then == If ) =>
    or_gate([If, Else], Output).
ite_case(_, Unless, Then, Else, Output, _), ( Then == -1 ; Then == Unless ) =>
    and_gate([Unless, Else], Output).
ite_case(_, Unless, Then, Else, Output, _), ( Else == 1 ; Else == Unless ) =>
    or_gate([Unless, Then], Output).
ite_case(If, _, Then, Else, Output, _), ( Else == -1 ; Else == If ) =>
    and_gate([If, Then], Output).
ite_case(If, _, Then, Else, Output, Propagator), distinct_variables([If, Then, Else, Output]) =>
    keep(Propagator, ite_gate(If, Then, Else, Output), quick),
    maplist(literal_id, [If, Then, Else], Ids),
    share(ite(Ids), Propagator, Output).
ite_case(If, Unless, Then, Else, Output, _) =>
    maplist(or_clause, [ [Unless, -Then, Output], [Unless, Then, -Output],
                         [If, -Else, Output], [If, Else, -Output]
                       ]).

emit(or_clause(Literals)) -->
    primitive(clause, Literals).
emit(and_gate(Inputs, Output)) -->
    primitive(and, [Output|Inputs]).
emit(xor_gate([Bit|Bits], Output)) -->
    (   { Output == 1 }
    ->  primitive(xor, [Bit|Bits])
    ;   { Output == -1 }
    ->  primitive(xor, [-Bit|Bits])
    ;   primitive(xor, [-Output, Bit|Bits])
    ).
emit(ite_gate(If, Then, Else, Output)) -->
    primitive(ite, [Output, If, Then, Else]).
