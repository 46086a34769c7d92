% Quadratic reversal of a list.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

rev([], []).
rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).

checksum([], H, H).
checksum([X|Xs], H0, H) :- H1 is (H0 * 31 + X) mod 1000003, checksum(Xs, H1, H).

goal(N, H) :- numlist(1, N, Xs), rev(Xs, Ys), checksum(Ys, 0, H).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
