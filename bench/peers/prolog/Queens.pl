% N queens. Each row is chosen as the first queen is tested against it, which is the search tree
% that laziness gives the Curry program.

place([], _, _, _).
place([R|Rs], N, Q, D) :- between(1, N, R), spares(Q, D, R), D1 is D + 1, place(Rs, N, Q, D1).

safe([]).
safe([Q|Qs]) :- spares_all(Qs, Q, 1), safe(Qs).

spares_all([], _, _).
spares_all([R|Rs], Q, D) :- spares(Q, D, R), D1 is D + 1, spares_all(Rs, Q, D1).

spares(Q, D, R) :- Q =\= R, Q =\= R + D, Q =\= R - D.

goal(N, [Q|Qs]) :- length([Q|Qs], N), between(1, N, Q), place(Qs, N, Q, 1), safe(Qs).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
