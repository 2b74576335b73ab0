% Twenty-four disjunctions would be sixteen million rules.
:- use_module(library(ordlog)).
e(0, 1). e(1, 2). f(2, 0). f(1, 1).
answer(A, M) <-
    (e(A, B) ; f(A, B)), (A < B ; A > B), (e(B, C) ; f(B, C)), (B < C ; B > C),
    (e(C, D) ; f(C, D)), (C < D ; C > D), (e(D, E) ; f(D, E)), (D < E ; D > E),
    (e(E, F) ; f(E, F)), (E < F ; E > F), (e(F, G) ; f(F, G)), (F < G ; F > G),
    (e(G, H) ; f(G, H)), (G < H ; G > H), (e(H, I) ; f(H, I)), (H < I ; H > I),
    (e(I, J) ; f(I, J)), (I < J ; I > J), (e(J, K) ; f(J, K)), (J < K ; J > K),
    (e(K, L) ; f(K, L)), (K < L ; K > L), (e(L, M) ; f(L, M)), (L < M ; L >= M).
%> 0 0
%> 1 1
%> 2 1
%> 2 2
