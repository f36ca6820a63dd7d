:- module(sat_solver, []).
:- reexport(satsolver/satsolver).

/** <module> The solver, by the name that Metodi's thesis gives it
*/
