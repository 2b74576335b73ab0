% Injection: a sum for each student and year, over a body of two atoms.
% After section 2.1 of Dowavic et al., "Aggregation in Souffle".
:- use_module(library(ordlog)).

enrolled(ada, 2023).  enrolled(ada, 2024).  enrolled(ben, 2024).

passed(ada, logic, 2023).  passed(ada, algebra, 2023).  passed(ada, compilers, 2024).

credit(logic, 6).  credit(algebra, 6).  credit(compilers, 12).

% Both subjects of 2023 count, although their credits are equal. Ben passed nothing, and has 0.
total_credit(Student, Year, Total) <-
    enrolled(Student, Year),
    Total = sum(C) : {passed(Student, Subject, Year), credit(Subject, C)}.

answer(Student, Year, Total) <- total_credit(Student, Year, Total).

%> ada 2023 12
%> ada 2024 12
%> ben 2024 0
