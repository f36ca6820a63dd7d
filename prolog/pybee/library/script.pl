:- module(pybee_script, [run_script/5]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [last/2]).

/** <module> What swipl does with a file on its command line, for `pybee prolog`
*/

%!  run_script(+Library, +File, +Arguments:list(atom), +Goals:list(atom), -Status) is det.
%
%   Halts with status 1 if a goal fails, and 2 if it raises or File has
%   errors and is not run interactively.

run_script(Library, File, Arguments, Goals, _) :-
    asserta(user:file_search_path(library, Library)),
    set_prolog_flag(argv, Arguments),
    guarded(load_files(user:File, [])),
    % There is no public way to ask for the goal of initialization(Goal, main).
    findall(Goal, system:'$init_goal'(when(main), Goal, _), Mains),
    (   Goals == [],
        Mains == []
    ->  guarded(initialize),
        on_signal(int, _, debug),
        '$toplevel':setup_interactive,
        prolog
    ;   statistics(errors, Errors),
        Errors > 0
    ->  halt(2)
    ;   maplist(run_text, Goals),
        guarded(initialize),
        (   last(Mains, Main)
        ->  guarded(Main)
        ;   true
        )
    ),
    halt(0).

run_text(Text) :-
    guarded(term_to_atom(Goal, Text)),
    guarded(user:Goal).

guarded(Goal) :-
    (   catch(Goal, Error, stop(Error))
    ->  true
    ;   print_message(error, format('goal failed: ~p', [Goal])),
        halt(1)
    ).

% Later versions of SWI-Prolog halt by unwinding.
stop(unwind(Why)) =>
    throw(unwind(Why)).
stop(Error), Error = error(_, _) =>
    print_message(error, Error),
    halt(2).
stop(Ball) =>
    print_message(error, unhandled_exception(Ball)),
    halt(2).
