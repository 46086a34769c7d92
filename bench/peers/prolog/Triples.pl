% Pythagorean triples whose hypotenuse is near a bound.

goal(N, (A, B, C)) :-
    between(1, N, A),
    between(A, N, B),
    between(B, N, C),
    A * A + B * B =:= C * C,
    C > N - 3.

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("(~w)~n", [Answer])).
