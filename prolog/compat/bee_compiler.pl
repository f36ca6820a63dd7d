:- module(bee_compiler, []).
:- reexport(beeCompiler/bCompiler).
:- reexport(beeCompiler/bDecode).

/** <module> The compiler, by the name that Metodi's thesis gives it
*/
