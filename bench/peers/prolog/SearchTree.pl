% A binary search tree of pseudo-random keys.

add(leaf, X, node(leaf, X, leaf)).
add(node(L, Y, R), X, Tree) :- compare(Order, X, Y), add(Order, L, Y, R, X, Tree).

add(<, L, Y, R, X, node(L1, Y, R)) :- add(L, X, L1).
add(=, L, Y, R, _, node(L, Y, R)).
add(>, L, Y, R, X, node(L, Y, R1)) :- add(R, X, R1).

size(leaf, 0).
size(node(L, _, R), N) :- size(L, A), size(R, B), N is A + 1 + B.

grow(N, Key, Tree0, Tree) :-
    (   N =:= 0
    ->  Tree = Tree0
    ;   add(Tree0, Key, Tree1),
        M is N - 1,
        Next is (Key * 16807 + 11) mod 1000003,
        grow(M, Next, Tree1, Tree)
    ).

goal(N, Size) :- grow(N, 1, leaf, Tree), size(Tree, Size).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
