:- module(pybee_start, [start_store/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(integers).
:- use_module(sharing).
:- use_module(store).

/** <module> An empty store
*/

%!  start_store(+Options:list(pair), +Checkpoint:callable, +Expected:integer) is det.
%
%   Start afresh, for about Expected constraints. Options has Name-Value for
%   every option of compilation. For Checkpoint see new_store/1.

start_store(Options, Checkpoint, Expected) :-
    maplist(store_setting, Options, Pairs),
    dict_pairs(Settings, settings, [checkpoint-Checkpoint|Pairs]),
    new_store(Settings),
    no_integers,
    new_sharing_table(Expected).

store_setting(Name-true, Pair) => Pair = Name-yes.
store_setting(Name-false, Pair) => Pair = Name-no.
store_setting(Setting, Pair) => Pair = Setting.
