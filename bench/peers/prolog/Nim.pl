% The winning moves of Nim, by negation as failure.

below(N, M) :- N > 0, K is N - 1, ( M = K ; below(K, M) ).

move([H|Hs], [K|Hs]) :- below(H, K).
move([H|Hs], [H|Ks]) :- move(Hs, Ks).

winning_move(Heaps, Next) :- move(Heaps, Next), \+ winning_move(Next, _).

goal(N, Sorted) :- findall(Next, winning_move([N, 5, 4], Next), Moves), msort(Moves, Sorted).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
