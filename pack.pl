name(pybee).
title('Compile finite-domain constraints to small CNF by equi-propagation, and solve them').
version('0.1.0').
keywords([constraints, 'finite domain', sat, cnf, bee]).
requires(prolog >= '9.0.4').
