% A token goes n times round a ring of n coroutines.

relay([], _, []).
relay([X|Xs], K, Output) :-
    Y is (X * 31 + K) mod 1000003,
    freeze(Xs, relay(Xs, K, Rest)),
    Output = [Y|Rest].

relays(K, Input, Output) :-
    (   K =:= 0
    ->  Output = Input
    ;   freeze(Link, relay(Link, K, Output)),
        J is K - 1,
        relays(J, Input, Link)
    ).

start(Laps, Token, Input, Output, Result) :-
    (   Laps =:= 0
    ->  Output = [], Result = Token
    ;   Output = [Token|Rest],
        Left is Laps - 1,
        freeze(Input, ( Input = [X|Xs], start(Left, X, Xs, Rest, Result) ))
    ).

goal(N, Result) :- relays(N, There, Back), start(N, 1, Back, There, Result).

:- initialization(main, main).

main([Size]) :-
    atom_number(Size, N),
    forall(goal(N, Answer), format("~w~n", [Answer])).
