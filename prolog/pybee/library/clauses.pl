:- module(pybee_clauses, [code_clauses/4, code_literal/3, clause_codes/5]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error)).
:- autoload(library(terms), [mapsubterms/3]).
:- set_prolog_flag(optimise, true).

/** <module> Clauses over Prolog variables, and their codes

pybee/hosted/clauses.py describes the codes. An xor clause is `[x|Literals]`.
*/

%!  code_clauses(+Formula:dict, +Table:compound, -Clauses:list, ?Tail) is det.
%
%   The Nth argument of Table is the literal that has the code N.

code_clauses(Formula, Table, Clauses, Tail) :-
    compound_name_arguments(Table, _, Positive),
    both_signs(Positive, Literals),
    compound_name_arguments(Places, places, Literals),
    read_pairs(Formula.pairs, Places, Clauses, Triples),
    read_triples(Formula.triples, Places, Triples, Others),
    read_clauses(Formula.others, or, Places, Others, Xors),
    read_clauses(Formula.xors, xor, Places, Xors, Tail).

both_signs([], []).
both_signs([Literal|Literals], [Literal, Negation|Rest]) :-
    (   var(Literal)
    ->  Negation = -Literal
    ;   opposite(Literal, Negation)
    ),
    both_signs(Literals, Rest).

opposite(1, -1).
opposite(-Variable, Variable).

read_pairs([], _, Tail, Tail).
read_pairs([A, B|Rest], Places, Clauses, Tail) :-
    arg(A, Places, X),
    arg(B, Places, Y),
    Clauses = [[X, Y]|More],
    read_pairs(Rest, Places, More, Tail).

read_triples([], _, Tail, Tail).
read_triples([A, B, C|Rest], Places, Clauses, Tail) :-
    arg(A, Places, X),
    arg(B, Places, Y),
    arg(C, Places, Z),
    Clauses = [[X, Y, Z]|More],
    read_triples(Rest, Places, More, Tail).

read_clauses([], _, _, Tail, Tail).
read_clauses([Place|Others], Kind, Places, [Clause|Clauses], Tail) :-
    (   Kind == xor
    ->  Clause = [x|Literals]
    ;   Clause = Literals
    ),
    read_literals(Place, Others, Places, Literals, Rest),
    read_clauses(Rest, Kind, Places, Clauses, Tail).

read_literals(Place, Others, Places, Literals, Rest) :-
    (   Place =:= 0
    ->  Literals = [],
        Rest = Others
    ;   arg(Place, Places, Literal),
        Literals = [Literal|More],
        Others = [Next|Later],
        read_literals(Next, Later, Places, More, Rest)
    ).

%!  code_literal(+Table:compound, +Code:integer, -Literal) is det.

code_literal(Table, Code, Literal) :-
    (   Code > 0
    ->  arg(Code, Table, Literal)
    ;   Position is -Code,
        arg(Position, Table, Opposite),
        both_signs([Opposite], [_, Literal])
    ).

%!  clause_codes(+Cnf:list, +Literals:list, -Variables:list, -Formula:dict, -Codes:list) is det.
%
%   Variables are those of Cnf and Literals, in the order of their codes.
%   Codes are those of Literals.

clause_codes(Cnf, Literals, Variables, Formula, Codes) :-
    must_be(list, Cnf),
    must_be(list, Literals),
    must_be(acyclic, Cnf-Literals),
    term_variables(Cnf-Literals, Variables),
    copy_term_nat(Variables-Cnf-Literals, Coded-CodedCnf-CodedLiterals),
    foldl(number_variable, Coded, 1, Count),
    write_clauses(CodedCnf, Clauses, Xors),
    maplist(literal_code, CodedLiterals, Codes),
    Formula = _{count: Count, clauses: Clauses, xors: Xors}.

number_variable('$variable'(Code), Previous, Code) :-
    Code is Previous+1.

write_clauses([], [], []).
write_clauses([Clause|Cnf], Clauses, Xors) :-
    (   \+ is_list(Clause)
    ->  not_a(list, Clause)
    ;   Clause = [x|Literals]
    ->  write_literals(Literals, Xors, MoreXors),
        write_clauses(Cnf, Clauses, MoreXors)
    ;   write_literals(Clause, Clauses, More),
        write_clauses(Cnf, More, Xors)
    ).

write_literals([], [0|Rest], Rest).
write_literals([Literal|Literals], [Code|Codes], Rest) :-
    literal_code(Literal, Code),
    write_literals(Literals, Codes, Rest).

literal_code('$variable'(Own), Code) => Code = Own.
literal_code(-Literal, Code) => literal_code(Literal, Opposite), Code is -Opposite.
literal_code(1, Code) => Code = 1.
literal_code(-1, Code) => Code = -1.
literal_code(true, Code) => Code = 1.
literal_code(false, Code) => Code = -1.
literal_code(Other, _) => not_a(bee_literal, Other).

not_a(_, '$variable'(_)) =>
    instantiation_error(_).
not_a(Type, Coded) =>
    mapsubterms(unnumbered, Coded, Term),
    type_error(Type, Term).

unnumbered('$variable'(_), _).
