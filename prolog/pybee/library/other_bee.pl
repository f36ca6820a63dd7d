:- module(pybee_other_bee, []).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(clauses).

/** <module> Running another BEE's compiler, for `pybee crosscheck`

For each model, pybee/crosscheck/directory.py sends compile(Constraints, Shown),
solves the CNF, and sends decode(Assignments, Limit). Replies are lines of JSON.
*/

:- public serve/0, dynamic_heads/1, compile_heads/1.
:- dynamic compiler_directory/1, other_module/1.

serve :-
    current_prolog_flag(argv, Arguments),
    last(Arguments, Directory),
    prompt(_, ''),
    replying(load_bee(Directory)),
    repeat,
    read(Request),
    (   Request = compile(Constraints, Shown)
    ->  replying(serve_model(Constraints, Shown)),
        fail
    ;   !
    ).

replying(Goal) :-
    catch(Goal, Error, reply_error(Error)).

reply_error(Error) :-
    (   Error = failed(Name)
    ->  format(string(Text), '~w failed', [Name])
    ;   message_to_string(Error, Text)
    ),
    string_codes(Text, Codes),
    reply('"error":~w', [Codes]).

reply(Format, Arguments) :-
    format(user_output, '~npybee-reply {~@}~n', [format(Format, Arguments)]),
    flush_output(user_output).

		 /*******************************
		 *            LOADING           *
		 *******************************/

load_bee(Directory) :-
    absolute_file_name(beeCompiler, Compiler, [relative_to(Directory), file_type(directory)]),
    atom_concat(Compiler, /, Prefix),
    assertz(compiler_directory(Prefix)),
    Module = pybee_imported_bee,
    assertz(other_module(Module)),
    forall(member(Name, ['bCompiler.pl', 'bDecode.pl']),
           ( atom_concat(Prefix, Name, File),
             Module:ensure_loaded(File)
           )).

% The 2017 release passes heads to two built-ins that now take only predicate indicators.
% The heads are known only when the goals run.

mended(dynamic(Heads), Module, pybee_other_bee:dynamic_heads(Module:Heads)).
mended(compile_predicates(Heads), Module, pybee_other_bee:compile_heads(Module:Heads)).

:- multifile user:goal_expansion/2.
:- dynamic user:goal_expansion/2.

user:goal_expansion(Goal, Mended) :-
    compiler_directory(Prefix),
    mended(Goal, Module, Mended),
    prolog_load_context(file, File),
    sub_atom(File, 0, _, _, Prefix),
    prolog_load_context(module, Module).

dynamic_heads(Heads) :-
    indicators(Heads, Indicators),
    dynamic(Indicators).

compile_heads(Heads) :-
    indicators(Heads, Indicators),
    compile_predicates(Indicators).

indicators(Module:Heads, Indicators) =>
    indicators(Heads, Inner),
    Indicators = Module:Inner.
indicators(Heads, Indicators), is_list(Heads) =>
    maplist(indicators, Heads, Indicators).
indicators((First, Second), Indicators) =>
    maplist(indicators, [First, Second], Indicators).
indicators(Head, Indicator), callable(Head), \+ specification(Head) =>
    functor(Head, Name, Arity),
    Indicator = Name/Arity.
indicators(Other, Indicator) =>
    Indicator = Other.

specification(_/_).
specification(_//_).
specification(_ as _).

		 /*******************************
		 *            A MODEL           *
		 *******************************/

serve_model(Constraints, Shown) :-
    get_time(Started),
    other(bCompile(Constraints, Cnf)),
    get_time(Ended),
    clause_codes(Cnf, [], Variables, Formula, _),
    length(Cnf, Length),
    shown_bits(Shown, Variables, Bits, Codes),
    reply('"seconds":~6f,"length":~d,"count":~d,"clauses":~w,"xors":~w,"shown":~w',
          [Ended-Started, Length, Formula.count, Formula.clauses, Formula.xors, Codes]),
    read(decode(Assignments, Limit)),
    findall(Row, limit(Limit, ( member(Bits, Assignments), row(Shown, Row) )), Rows),
    reply('"rows":~w', [Rows]).

other(Goal) :-
    other_module(Module),
    (   call(Module:Goal)
    ->  true
    ;   functor(Goal, Name, Arity),
        throw(failed(Name/Arity))
    ).

% The variables that are both in Shown and in the CNF, and their codes.
shown_bits(Shown, Variables, Bits, Codes) :-
    term_variables(Shown, Own),
    copy_term_nat(Own-Variables, Coded-Numbers),
    foldl(next_code, Numbers, 1, _),
    pairs_keys_values(Pairs, Coded, Own),
    include(has_code, Pairs, Known),
    pairs_keys_values(Known, Codes, Bits).

next_code(Code, Previous, Code) :-
    Code is Previous+1.

has_code(Code-_) :-
    integer(Code).

% A bit that no clause mentions takes both values.
row(Shown, Row) :-
    include(is_boolean, Shown, Booleans),
    term_variables(Booleans, Free),
    maplist(sign, Free),
    maplist(value, Shown, Row).

is_boolean(boolean(_)).

sign(-1).
sign(1).

value(boolean(Literal), Value) :-
    Value is max(Literal, 0).
value(integer(Integer), Value) :-
    term_variables(Integer, Unbound),
    include(is_bit(Integer), Unbound, Free),
    maplist(sign, Free),
    other(decodeInt(Integer, Value)),
    must_be(integer, Value).

% An integer's term may have variables that are not bits. A bit is one that changes its value.
is_bit(Integer, Variable) :-
    member(Others, [unbound, false]),
    findall(Value, ( sign(Variable), trial_value(Others, Integer, Value) ), [One, Another]),
    One \== Another,
    !.

trial_value(Others, Integer, Value) :-
    (   Others == false
    ->  term_variables(Integer, Variables),
        maplist(=(-1), Variables)
    ;   true
    ),
    catch(other(decodeInt(Integer, Value)), _, fail),
    integer(Value).
