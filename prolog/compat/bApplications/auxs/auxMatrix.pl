:- module(auxMatrix,
          [ matrixCreate/3, matrixSize/3, matrixTranspose/2, matrix2vector/2,
            matrixGetRow/3, matrixGetCol/3, matrixGetCell/4,
            matrixGetRow0/3, matrixGetCol0/3, matrixGetCell0/4, matrixGetSubMtrx0/6
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, nth0/3, nth1/3]).

/** <module> Matrices as lists of rows
*/

%!  matrixCreate(+Rows:nonneg, +Columns:nonneg, -Matrix) is det.
%!  matrixSize(+Matrix, -Rows:nonneg, -Columns:nonneg) is det.

matrixCreate(Rows, Columns, Matrix) :-
    length(Matrix, Rows),
    maplist(has_length(Columns), Matrix).

has_length(Length, List) :-
    length(List, Length).

matrixSize(Matrix, Rows, Columns) :-
    length(Matrix, Rows),
    (   Matrix = [First|_]
    ->  length(First, Columns)
    ;   Columns = 0
    ).

%!  matrixTranspose(+Matrix, -Transposed) is det.

matrixTranspose(Matrix, Transposed) :-
    matrixSize(Matrix, _, Columns),
    length(Transposed, Columns),
    foldl(take_column, Transposed, Matrix, _).

take_column(Column, Rows, Rests) :-
    maplist(first_and_rest, Rows, Column, Rests).

first_and_rest([First|Rest], First, Rest).

%!  matrix2vector(+Matrix, -Cells:list) is det.

matrix2vector(Matrix, Cells) :-
    append(Matrix, Cells).

%!  matrixGetRow(+Matrix, +Position, -Row) is semidet.
%!  matrixGetCol(+Matrix, +Position, -Column) is semidet.
%!  matrixGetCell(+Matrix, +Column, +Row, -Cell) is semidet.
%
%   Positions count from 1.

matrixGetRow(Matrix, Position, Row) :-
    nth1(Position, Matrix, Row).

matrixGetCol(Matrix, Position, Column) :-
    maplist(nth1(Position), Matrix, Column).

matrixGetCell(Matrix, Column, Row, Cell) :-
    nth1(Row, Matrix, Cells),
    nth1(Column, Cells, Cell).

%!  matrixGetRow0(+Matrix, +Position, -Row) is semidet.
%!  matrixGetCol0(+Matrix, +Position, -Column) is semidet.
%!  matrixGetCell0(+Matrix, +Column, +Row, -Cell) is semidet.
%!  matrixGetSubMtrx0(+Matrix, +Column, +Row, +Width, +Height, -Part) is semidet.
%
%   Positions count from 0.

matrixGetRow0(Matrix, Position, Row) :-
    nth0(Position, Matrix, Row).

matrixGetCol0(Matrix, Position, Column) :-
    maplist(nth0(Position), Matrix, Column).

matrixGetCell0(Matrix, Column, Row, Cell) :-
    nth0(Row, Matrix, Cells),
    nth0(Column, Cells, Cell).

matrixGetSubMtrx0(Matrix, Column, Row, Width, Height, Part) :-
    slice(Row, Height, Matrix, Rows),
    maplist(slice(Column, Width), Rows, Part).

slice(Start, Length, List, Slice) :-
    length(Before, Start),
    append(Before, Rest, List),
    length(Slice, Length),
    append(Slice, _, Rest).
