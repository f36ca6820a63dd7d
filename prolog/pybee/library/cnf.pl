:- module(pybee_cnf, [compile_cnf/2, cnf_solutions/4, preferred_solution/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module(clauses).
:- use_module(compiled_integers).
:- use_module(global_options).
:- use_module(model).
:- use_module(options).
:- use_module(problem).
:- use_module(python).
% Python loads the rules from a compiled cache, which is quicker.
:- autoload(plain_models, [plain_residual/4]).
:- set_prolog_flag(optimise, true).

/** <module> Compiling to a list of clauses, and solving such a list
*/

%!  compile_cnf(+Constraints:list, -Cnf:list) is det.
%
%   See bCompile/2.

compile_cnf(Constraints, Cnf) :-
    global_options(Options),
    global_xor(Xor),
    (   plain_formula(Constraints, Options, Xor, Variables, Formula)
    ->  true
    ;   any_formula(Constraints, Options, Xor, Variables, Formula)
    ),
    (   Formula == @(none)
    ->  Cnf = [[]]
    ;   formula_cnf(Formula, Variables, Clauses),
        Cnf = Clauses
    ).

% A formula is as write_clauses in pybee/hosted/clauses.py gives it, or `None` if refuted.
any_formula(Constraints, Options, Xor, Variables, Formula) :-
    % Few models hold integers of an earlier compilation, and looking for them takes time.
    catch(read_model(Constraints, 2017, Model),
          error(type_error(bee_integer, _), _),
          ( redeclared(Constraints, Plain), read_model(Plain, 2017, Model) )),
    Model = model(Variables, _),
    with_problem(Model, Options, Problem, python(Problem:clauses(@(Xor)), Formula)).

plain_formula(Constraints, Options, Xor, Variables, Formula) :-
    python(clauses:has_rules(), @(true)),
    compile_settings(Options, Pairs),
    plain_residual(Constraints, Pairs, Variables, Reply),
    (   Reply = [BitCount, Layouts, Own|Primitives]
    ->  boolean_codes(Variables, Own, Bits, IntegerBits, Integers, Binary),
        python_settings(Options, Settings),
        Residual = [BitCount, Layouts, Binary|Primitives],
        python(clauses:encoded(Residual, Integers, Settings, @(Xor)), Encoded),
        is_dict(Encoded),
        IntegerBits = Encoded.bits,
        Formula = Encoded.put(bits, Bits)
    ;   Formula = @(none)
    ).

% The Booleans come first, and the number of each one's bit is its code already.
boolean_codes([variable(_, boolean, _)|Variables], [Code|Own], Codes, Tail, Integers, Rest) =>
    Codes = [Code|More],
    boolean_codes(Variables, Own, More, Tail, Integers, Rest).
boolean_codes(Variables, Own, Codes, Tail, Integers, Rest) =>
    Codes = Tail,
    length(Variables, Integers),
    Rest = Own.

formula_cnf(Formula, Variables, Cnf) :-
    Count = Formula.count,
    compound_name_arity(Table, literals, Count),
    arg(1, Table, 1),
    compound_name_arity(Claims, claims, Count),
    bind_booleans(Variables, Formula.bits, Table, Claims, Integers, Printed, Complements),
    maplist(bind_integer(Table), Integers),
    code_clauses(Formula, Table, Clauses, Complements),
    % Solving must bind even the bits that no clause constrains.
    maplist(code_literal(Table), Formula.idle, Idle),
    (   Idle == []
    ->  Free = []
    ;   other_variables(Variables, Idle, Hidden),
        other_variables(Hidden, Idle, Free)
    ),
    (   Free = [Bit|_]
    ->  Cnf = [[-Bit|Free]|Clauses]
    ;   Cnf = Clauses
    ),
    b_setval(pybee_compiled, Printed-Cnf).

% other_variables(+Known, +Term, -Variables): those of Term that are not in Known.
other_variables(Known, Term, Variables) :-
    term_variables(Known, Old),
    term_variables(Old-Term, All),
    append(Old, Variables, All).

% Programs test X == 1, so a Boolean is never bound to a negation. Instead the first
% Boolean on a bit decides its sign, and clauses tie the opposite ones to it.
bind_booleans([], [], _, _, [], [], []).
bind_booleans([Entry|Entries], [Code|Codes], Table, Claims, Integers, Printed, Clauses) :-
    Entry = variable(Variable, Domain, Shown),
    (   Shown == true
    ->  Printed = [Variable|MorePrinted]
    ;   Printed = MorePrinted
    ),
    (   Domain \== boolean
    ->  Integers = [Variable-Code|MoreIntegers],
        Clauses = MoreClauses
    ;   Integers = MoreIntegers,
        Position is abs(Code),
        arg(Position, Claims, Claim),
        (   Position =:= 1
        ->  Variable = Code,
            Clauses = MoreClauses
        ;   var(Claim)
        ->  Claim = claim(Code, Variable, _),
            arg(Position, Table, Literal),
            (   Code > 0
            ->  Literal = Variable
            ;   Literal = -Variable
            ),
            Clauses = MoreClauses
        ;   share(Claim, Code, Variable, Clauses, MoreClauses)
        )
    ),
    bind_booleans(Entries, Codes, Table, Claims, MoreIntegers, MorePrinted, MoreClauses).

share(claim(Claimed, First, Opposite), Code, Boolean) -->
    (   { Code =:= Claimed }
    ->  { Boolean = First }
    ;   { var(Opposite) }
    ->  { Opposite = opposite(Boolean) },
        [[First, Boolean], [-First, -Boolean]]
    ;   { Opposite = opposite(Boolean) }
    ).

bind_integer(Table, Integer-Layout) :-
    compiled_integer(Layout, Table, Integer).

%!  cnf_solutions(+Cnf:list, +Limit:nonneg, -Variables:list, -Solutions:list(list)) is det.
%
%   Solutions holds at most Limit (0 for all) lists of values for Variables.
%   They are not told apart on what the last compile_cnf/2 added to its model.

cnf_solutions(Cnf, Limit, Variables, Solutions) :-
    must_be(nonneg, Limit),
    (   nb_current(pybee_compiled, Printed-Compiled)
    ->  other_variables(Printed, Compiled, Auxiliaries),
        other_variables(Auxiliaries, Cnf, Distinct)
    ;   term_variables(Cnf, Distinct)
    ),
    clause_codes(Cnf, Distinct, Variables, Formula, Codes),
    global_solver(Solver),
    python(clauses:solutions(Formula, Solver, Limit, Codes), Solutions).

%!  preferred_solution(+Cnf:list, +Wishes:list) is semidet.
%
%   Solve Cnf so that each literal of Wishes holds, unless the earlier ones
%   rule that out.

preferred_solution(Cnf, Wishes) :-
    clause_codes(Cnf, Wishes, Variables, Formula, Codes),
    global_solver(Solver),
    python(clauses:preferred_solution(Formula, Solver, Codes), Values),
    Values \== @(none),
    Variables = Values.
