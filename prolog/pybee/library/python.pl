:- module(pybee_python, [start_python/0, python/2, with_python_object/3]).
:- use_module(library(lists), [member/2]).

% Without janus the rest of the library must still load.
:- if(exists_source(library(janus))).
:- autoload(library(janus), [py_call/2, py_free/1, py_add_lib_dir/2]).
:- else.
:- dynamic py_call/2, py_free/1, py_add_lib_dir/2.
:- endif.

/** <module> Calling pybee's Python side

Python starts at the first call. It finds pybee beside this library, and the
packages that pybee needs in the directories of the file search path
`pybee_python`, in `VIRTUAL_ENV`, or in the `.venv` of a checkout.
*/

:- meta_predicate with_python_object(+, -, 0).
:- multifile user:file_search_path/2.
:- dynamic user:file_search_path/2, started/0, interrupted/0.
:- volatile started/0, interrupted/0.

%!  python(+Call, -Result) is det.
%
%   Call is Target:Method(Arguments), where Target is a Python object or the
%   name of a module of pybee.hosted. Its errors become ISO error terms.

python(Target:Call, Result) :-
    start_python,
    compound_name_arguments(Call, Method, Arguments),
    interruptible(py_call('pybee.hosted.calls':call(Target, Method, Arguments), [Tag|Parts])),
    reply(Tag, Parts, Result).

% library(main) answers Ctrl-C by halting, and janus crashes if Prolog halts while Python
% is calling back. So leave Python first.
interruptible(Goal) :-
    (   thread_self(main),
        on_signal(int, Handler, Handler),
        Handler == prolog_main:interrupt
    ->  setup_call_cleanup(on_signal(int, _, leave_python),
                           catch(Goal, Error, true),
                           on_signal(int, _, Handler)),
        (   retract(interrupted)
        ->  call(Handler, int)
        ;   nonvar(Error)
        ->  throw(Error)
        ;   true
        )
    ;   call(Goal)
    ).

leave_python(_Signal) :-
    assertz(interrupted),
    throw(interrupted).

reply(ok, [Value], Result) =>
    Result = Value.
reply(throw, [Ball], _) =>
    throw(Ball).
reply(domain_error, [Domain, Culprit, Message], _) =>
    throw(error(domain_error(Domain, Culprit), context(_, Message))).
reply(file_error, [File, Message], _) =>
    throw(error(permission_error(open, source_sink, File), context(_, Message))).
reply(resource_error, [Resource, Message], _) =>
    throw(error(resource_error(Resource), context(_, Message))).
reply(system_error, [Message], _) =>
    throw(error(system_error, context(_, Message))).

%!  with_python_object(+Constructor, -Object, :Goal) is nondet.
%
%   Object is closed and freed as soon as Goal is over, however it ends.

with_python_object(Constructor, Object, Goal) :-
    start_python,
    setup_call_cleanup(python(Constructor, Object), Goal, release(Object)).

release(Object) :-
    call_cleanup(py_call(Object:close(), _), py_free(Object)).

%!  start_python is det.
%
%   @error existence_error(library, janus) or existence_error(python_package, pybee).

start_python :-
    (   started
    ->  true
    ;   with_mutex(pybee_python, start_once)
    ).

start_once, started =>
    true.
start_once =>
    need_janus,
    (   py_call(sys:modules:'__contains__'(pybee), @(true))
    ->  true
    ;   forall(python_directory(Directory), py_add_lib_dir(Directory, first))
    ),
    catch(py_call('pybee.hosted.calls':'__name__', _), Error, no_package(Error)),
    assertz(started).

need_janus :-
    (   exists_source(library(janus))
    ->  true
    ;   current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
        format(atom(Message),
               'pybee solves through library(janus), which this SWI-Prolog ~w.~w.~w lacks. \c
                Install 9.1.12 or later with its Python interface; in a checkout of pybee, \c
                scripts/swipl builds and runs one',
               [Major, Minor, Patch]),
        throw(error(existence_error(library, janus), context(_, Message)))
    ).

% The later, the earlier it is searched.
python_directory(Directory) :-
    \+ getenv('VIRTUAL_ENV', _),
    package_parent(Root),
    py_call(sys:version_info, Version),
    Version =.. [_, Major, Minor|_],
    format(atom(Directory), '~w/.venv/lib/python~w.~w/site-packages', [Root, Major, Minor]),
    exists_directory(Directory).
python_directory(Directory) :-
    user:file_search_path(pybee_python, Directory).
python_directory(Directory) :-
    package_parent(Directory).

% This file is in pybee/library/ under prolog/, which is beside the package or inside it.
package_parent(Parent) :-
    module_property(pybee_python, file(File)),
    file_directory_name(File, Here),
    member(Up, ['../../..', '../../../..']),
    absolute_file_name(Up, Parent, [relative_to(Here)]),
    atom_concat(Parent, '/pybee/__init__.py', Marker),
    exists_file(Marker),
    !.

no_package(error(Formal, _)), Formal =.. [python_error, _, Value|_] =>
    py_call(str(Value), Cause),
    py_call(platform:python_version(), Version),
    format(atom(Message),
           'this Prolog embeds Python ~w, which says: ~w. Run `pybee doctor` to see how to \c
            point Prolog at pybee, or run your program with `pybee prolog FILE`',
           [Version, Cause]),
    throw(error(existence_error(python_package, pybee), context(_, Message))).
no_package(Error) =>
    throw(Error).
