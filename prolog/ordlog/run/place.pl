:- module(ordlog_place,
          [ forget_raised/0
          ]).
:- use_module('../program/source', [predicate_name//1, source_place//1]).
:- autoload('../inspect/names', [id_text/2]).

/** <module> Which rule or predicate an exception is about

An exception reaches the caller as it was raised, so the place cannot travel inside it. Each thread
remembers its last one, and adds the place when that exception is printed.
*/

:- multifile ordlog_stratum:raised/2, prolog:message//1.

% When rules call rules, the innermost is heard first.
ordlog_stratum:raised(Ball, Source) :-
    (   raised_at(Ball, _)
    ->  true
    ;   Source = source(none, _, _, _)
    ->  true
    ;   Ball = error(_, Context),
        subsumes_term(source(_, _, _, _), Context)
    ->  true
    ;   nb_setval(ordlog_raised, Ball-Source)
    ).

%!  forget_raised is det.

forget_raised :-
    nb_setval(ordlog_raised, none).

% A backtrace may have replaced the context on the way up.
raised_at(Ball, Source) :-
    nb_current(ordlog_raised, Raised-Source),
    (   Raised =@= Ball
    ->  true
    ;   subsumes_term(error(_, context(prolog_stack(_), _)), Ball),
        Ball = error(Formal, _),
        Raised = error(RaisedFormal, _),
        RaisedFormal =@= Formal
    ).

prolog:message(Message) -->
    { nonvar(Message),
      (   Message = unhandled_exception(Ball),
          Ball \= error(_, _)
      ->  true
      ;   Ball = Message
      ),
      raised_at(Ball, Source),
      nb_getval(ordlog_raised, Raised),
      setup_call_cleanup(forget_raised,
                         once(phrase(prolog:translate_message(Message), Lines)),
                         nb_setval(ordlog_raised, Raised))
    },
    source_place(Source),
    ['in this rule:', nl],
    lines(Lines).

prolog:message(error(resource_error(Flag), Context)) -->
    { subsumes_term(ordlog_growing(_), Context),
      Context = ordlog_growing(Label),
      current_prolog_flag(Flag, Limit)
    },
    relation_name(Label),
    [' was still growing at the bound of the flag ~w (~D).'-[Flag, Limit], nl],
    ['Look for a recursive rule that makes new values without end, or raise the bound.'].

% A relation that a rewrite makes for a predicate has that as its first argument.
relation_name(Label) -->
    (   { ( Pred = Label ; compound(Label), arg(1, Label, Pred) ),
          Pred = _:Name/_
        }
    ->  (   { sub_atom(Name, 0, _, 40, query_) }
        ->  ['The query']
        ;   predicate_name(Pred)
        )
    ;   { id_text(Label, Text) },
        ['The helper relation ~w'-[Text]]
    ).

lines([]) --> [].
lines([Line|Lines]) --> [Line], lines(Lines).
