:- module(pybee_signatures,
          [ constraint/3, same_length_at/2, declaration/5, plain/2, compile_option/3 ]).
:- use_module(library(lists), [member/2]).
:- autoload(library(process), [process_create/3, process_wait/2]).

/** <module> The tables of pybee/language/ and pybee/compile/options.py

The facts are in tables.pl, so that models can be checked and simplified
without Python. In a checkout they are brought up to date here.
*/

%!  constraint(?Name, ?Types:list, ?Family) is nondet.
%
%   Family is for post_constraint/2.

%!  same_length_at(?Name, ?Positions:list(integer)) is nondet.
%
%   The lists at Positions, from 0, are equally long. Of rows, each row is.

%!  declaration(?Name, ?Types:list, ?Printed:boolean, ?Channels:list, ?View) is nondet.
%
%   Types are those of the arguments after the new variable.

%!  plain(?Name, ?Size) is nondet.
%
%   Neither a dialect nor a rewrite changes this constraint or declaration,
%   in a model whose variables are all kept. Size is `small` if the rules
%   themselves merge its repeats, or else `large`.

%!  compile_option(?Name, ?Type, ?Default) is nondet.
%
%   Type is for must_be/2.

refresh_tables :-
    prolog_load_context(directory, Here),
    atom_concat(Here, '/tables.pl', Tables),
    atom_concat(Here, '/../../../', Root),
    atom_concat(Root, '.venv/bin/python', Python),
    (   exists_file(Python),
        access_file(Tables, write),
        time_file(Tables, Written),
        table_source(Root, Source),
        time_file(Source, Changed),
        Changed > Written
    ->  process_create(Python, ['-m', 'pybee.hosted.signatures'],
                       [cwd(Root), stdin(null), process(Process)]),
        process_wait(Process, _)
    ;   true
    ).

table_source(Root, Source) :-
    atom_concat(Root, 'pybee/language/constraints/', Families),
    exists_directory(Families),
    (   directory_files(Families, Names),
        member(Name, Names),
        file_name_extension(_, py, Name),
        atom_concat(Families, Name, Source)
    ;   member(Name, [ 'pybee/language/declarations.py', 'pybee/language/dialects.py',
                       'pybee/compile/options.py', 'pybee/compile/rewrites/__init__.py'
                     ]),
        atom_concat(Root, Name, Source)
    ).

:- refresh_tables.
:- include(tables).
