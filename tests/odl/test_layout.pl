:- encoding(utf8).
:- use_module('../support/support').
:- use_module(library(ordlog)).

printed(Pattern, Output) :-
    format(string(Text), "x(#X\n#).\ny(#Y#).\nnone(#N#) <- v(none).\nv(3.14159).\n~w", [Pattern]),
    with_program(odl, Text, Module, with_output_to(string(Output), dl_print(Module:output))).

prints("output(##).", "").
prints("output(# a #).", " a ").
prints("output(#, #).", ", ").
prints("output(#)#).", ")").
prints("output(#a) first, b) second#).", "a) first, b) second").
prints("output(#it's 50% (or /* so#).", "it's 50% (or /* so").
prints("output(#\n    a\n      b\n\n    c\n  #).", "a\n  b\n\nc\n").
prints("output(#\n\ta\n\t\tb\n#).", "a\n\tb\n").
prints("output(#\n    a\n    b#).", "a\nb").
prints("output(#\n\n    a\n\n#).", "\na\n\n").
prints("output(#if {\n    b\n#).", "if {\n    b\n").
prints("output(#\n    a\n        <#x>  \n    <#none>\n    b\n#).", "a\nX\nb\n").
prints("output(#\n    <#y> <#y>\n    - <#y>\n#).", "Y Y\n- Y\n").
prints("output(# <#y> #).", " Y ").
prints("output(#\\<$V> \\#) \\n \\\\ <b> # $#).", "<$V> #) \\n \\\\ <b> # $").
prints("output(#← ∧ ¬ ‘é’#).", "← ∧ ¬ ‘é’").
prints("output(#\n    <$V|~2f> <$ V | ~1f | json >\n#) <- v(V).", "3.14 \"3.1\"\n").
prints("output(#<$V|~`*t~2f~6|>|#) <- v(V).", "**3.14|").
prints("c(A, B)(#<$A><$B|raw>#).\noutput(#<#c('>', '#)>')>#).", "&gt;#)>").
prints("output(#<$V|tag> <$V|tag|raw>#) <- V = b.\ntag(N, T) :- atomic_list_concat([<, N, >], T).",
       "&lt;b&gt; <b>").
prints("a(#<$V>#) <- V = (<).\n:- dl_escape(url).\noutput(#<#a><$V><$V|raw>#) <- V = (<).",
       "&lt;%3C<").
prints(":- if(fail).\n:- dl_escape(raw).\n:- endif.\noutput(#<$V>#) <- V = (<).", "&lt;").
prints("output<^V>(#<$V>#) ← between(1, 3, V).", "321").

:- begin_tests(odl_layout).

test(prints, [forall(prints(Pattern, Expected)), Output == Expected]) :-
    printed(Pattern, Output).

:- end_tests(odl_layout).
