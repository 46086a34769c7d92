% Permutation sort. The test runs as a coroutine, which prunes the search as laziness does.

permute([], []).
permute([X|Xs], Out) :- select(Y, [X|Xs], Rest), Out = [Y|Ys], permute(Rest, Ys).

ascending([], _).
ascending([Y|Ys], X) :- X =< Y, freeze(Ys, ascending(Ys, Y)).

goal(N, Ys) :-
    numlist(1, N, Up),
    reverse(Up, Down),
    freeze(Ys, ascending(Ys, 0)),
    permute(Down, Ys).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
