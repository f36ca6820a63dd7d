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
    read_clauses(Formula.clauses, or, Table, Clauses, Xors),
    read_clauses(Formula.xors, xor, Table, Xors, Tail).

read_clauses([], _, _, Tail, Tail).
read_clauses([Code|Codes], Kind, Table, [Clause|Clauses], Tail) :-
    (   Kind == xor
    ->  Clause = [x|Literals]
    ;   Clause = Literals
    ),
    read_literals(Code, Codes, Table, Literals, Rest),
    read_clauses(Rest, Kind, Table, Clauses, Tail).

read_literals(Code, Codes, Table, Literals, Rest) :-
    (   Code =:= 0
    ->  Literals = [],
        Rest = Codes
    ;   Literals = [Literal|More],
        code_literal(Table, Code, Literal),
        Codes = [Next|Others],
        read_literals(Next, Others, Table, More, Rest)
    ).

%!  code_literal(+Table:compound, +Code:integer, -Literal) is det.

code_literal(Table, Code, Literal) :-
    (   Code > 0
    ->  arg(Code, Table, Literal)
    ;   Code =:= -1
    ->  Literal = -1
    ;   Position is -Code,
        arg(Position, Table, Opposite),
        (   var(Opposite)
        ->  Literal = -Opposite
        ;   Opposite = -Literal
        )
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
