:- module(pybee_loader, [load_core/1]).

/** <module> Loading the compiler from a per-user cache of compiled code
*/

%!  load_core(+Stem:atom) is det.
%
%   Load the modules that Python talks to. The cache file is Stem plus this
%   Prolog's version. If it is missing or unusable the sources are loaded,
%   and cached for the next time where that is possible.

load_core(_) :-
    current_module(pybee_store),
    !,
    load_sources.
load_core(Stem) :-
    current_prolog_flag(version, Version),
    atomic_list_concat([Stem, -, Version, '.qlf'], Cache),
    (   exists_file(Cache),
        catch(load_files(Cache, [imports([]), silent(true)]), _, fail),
        current_predicate(pybee_pipe:serve_pipe/0)
    ->  true
    ;   catch(compile_into(Cache), _, fail)
    ->  true
    ;   load_sources
    ).

entry_file(File) :-
    module_property(pybee_loader, file(Loader)),
    file_directory_name(Loader, Directory),
    atom_concat(Directory, '/pipe.pl', File).

load_sources :-
    entry_file(File),
    use_module(File, []).

% Compiled under a name of its own and then renamed, so that concurrent starts are safe.
compile_into(Cache) :-
    file_directory_name(Cache, Directory),
    ensure_directory(Directory),
    current_prolog_flag(pid, Pid),
    atomic_list_concat([Cache, -, Pid, '.pl'], Stub),
    atomic_list_concat([Cache, -, Pid, '.qlf'], Compiled),
    entry_file(File),
    setup_call_cleanup(open(Stub, write, Out, [encoding(utf8)]),
                       format(Out, ':- encoding(utf8).~n:- use_module(~q, []).~n', [File]),
                       close(Out)),
    call_cleanup(qcompile(Stub, [include(user)]), delete_file(Stub)),
    rename_file(Compiled, Cache).

ensure_directory(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        ensure_directory(Parent),
        catch(make_directory(Directory), _, exists_directory(Directory))
    ).
