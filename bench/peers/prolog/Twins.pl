% Subexpressions that occur on both sides of a sum.

inside(E, E).
inside(add(A, _), E) :- inside(A, E).
inside(add(_, B), E) :- inside(B, E).
inside(mul(A, _), E) :- inside(A, E).
inside(mul(_, B), E) :- inside(B, E).

twin(Exp, E) :- inside(Exp, add(A, B)), inside(A, E), inside(B, E).

build(Seed, N, Exp) :-
    (   N =:= 1
    ->  Exp = lit(V), V is Seed mod 5
    ;   ( Seed // 5 mod 2 =:= 0 -> Exp = add(Left, Right) ; Exp = mul(Left, Right) ),
        K is 1 + Seed // 10 mod (N - 1),
        M is N - K,
        LeftSeed is (Seed * 16807 + 11) mod 1000003,
        RightSeed is (Seed * 48271 + 7) mod 1000003,
        build(LeftSeed, K, Left),
        build(RightSeed, M, Right)
    ).

literals(lit(N)) --> [N].
literals(add(A, B)) --> literals(A), literals(B).
literals(mul(A, B)) --> literals(A), literals(B).

goal(N, Ns) :- build(1, N, Exp), twin(Exp, E), literals(E, Ns, []), length(Ns, Length), Length > 2.

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
