:- module(pybee_options, [check_options/2, compile_settings/2]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(error)).
:- use_module(library(option), [option/3]).
:- use_module(signatures).

/** <module> The option lists of library(pybee)
*/

%!  check_options(+Options:list, +Others:list(atom)) is det.
%
%   Each option is one of compilation or is named in Others, and its value
%   has the right type.
%
%   @error domain_error(bee_option, Option) for any other option.

check_options(Options, Others) :-
    must_be(list, Options),
    maplist(check_option(Others), Options).

check_option(Others, Option) :-
    must_be(nonvar, Option),
    (   compound(Option),
        compound_name_arguments(Option, Name, [Value]),
        (   compile_option(Name, Type, _)
        ;   memberchk(Name, Others),
            other_option(Name, Type)
        )
    ->  check_value(Type, Value)
    ;   domain_error(bee_option, Option)
    ).

other_option(solver, atom).
other_option(seed, integer).
other_option(jobs, between(1, inf)).
other_option(time_limit, seconds).
other_option(optimal, any).
other_option(distinct, list).
other_option(xor, boolean).
other_option(map, text).
other_option(variable_names, list).

% must_be/2 would let a float pass for a bounded number, and call a wrong choice a type error.
check_value(between(Least, inf), Value) =>
    must_be(integer, Value),
    (   Value >= Least
    ->  true
    ;   domain_error(between(Least, inf), Value)
    ).
check_value(seconds, Value) =>
    must_be(number, Value),
    (   Value >= 0
    ->  true
    ;   domain_error(not_less_than_zero, Value)
    ).
check_value(oneof(Choices), Value) =>
    must_be(atom, Value),
    (   memberchk(Value, Choices)
    ->  true
    ;   domain_error(oneof(Choices), Value)
    ).
check_value(Type, Value) =>
    must_be(Type, Value).

%!  compile_settings(+Options:list, -Settings:list(pair)) is det.
%
%   Settings has Name-Value for every option of compilation.

compile_settings(Options, Settings) :-
    findall(Name-Value,
            ( compile_option(Name, _, Default),
              Option =.. [Name, Value],
              option(Option, Options, Default)
            ),
            Settings).
