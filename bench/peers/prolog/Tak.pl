% The Takeuchi function.

tak(X, Y, Z, R) :-
    (   Y < X
    ->  X1 is X - 1, tak(X1, Y, Z, A),
        Y1 is Y - 1, tak(Y1, Z, X, B),
        Z1 is Z - 1, tak(Z1, X, Y, C),
        tak(A, B, C, R)
    ;   R = Z
    ).

goal(N, R) :- X is 3 * N, Y is 2 * N, tak(X, Y, N, R).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
