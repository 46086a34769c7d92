% Halves a Peano number by running addition backwards.

add(z, N, N).
add(s(M), N, s(K)) :- add(M, N, K).

to_nat(N, Nat) :- ( N =:= 0 -> Nat = z ; Nat = s(Rest), M is N - 1, to_nat(M, Rest) ).

from_nat(z, 0).
from_nat(s(Nat), N) :- from_nat(Nat, M), N is M + 1.

goal(N, Half) :- to_nat(N, Nat), add(H, H, Nat), from_nat(H, Half).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
