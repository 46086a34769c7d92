% All sublists of a reversed list. Prolog reverses the list once, before the search.

sublist([], []).
sublist([X|Xs], [X|Ys]) :- sublist(Xs, Ys).
sublist([_|Xs], Ys) :- sublist(Xs, Ys).

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

rev([], []).
rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).

total([], Sum, Sum).
total([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).

goal(N, Length) :-
    numlist(1, N, Up),
    rev(Up, Down),
    sublist(Down, Xs),
    total(Xs, 0, Sum),
    Sum =:= N * (N + 1) // 2,
    length(Xs, Length).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
