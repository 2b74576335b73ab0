:- module(fuzz_readers, [fuzz_reader/0]).
:- encoding(utf8).
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(lists), [clumped/2, member/2]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module('../../prolog/ordlog', []).
:- use_module('../../prolog/ordlog/read/odl/diagnose', [reader_fault/6]).
:- use_module('../../prolog/ordlog/read/odl/errors', [syntax_fault/5]).
:- use_module('../../prolog/ordlog/read/odl/pieces', [pieces_text/3]).
:- use_module('../../prolog/ordlog/read/odl/translate', [odl_translation/2]).
:- use_module('../../prolog/ordlog/read/souffle/load', [souffle_terms/3]).
:- use_module('../support/files', [file_text/2, project_path/2, write_file/2]).
:- use_module(mutate, [mutant/3]).

/** <module> Seeded mutation of the .odl and .dl readers

The samples are the project's own programs. A reader must translate a mutant or reject it with a located
message. Failing, raising anything else and hanging are faults. A mutant is never loaded, so none of its
directives runs, and one that would need the C preprocessor is passed over.
*/

:- multifile user:message_hook/3.

user:message_hook(ordlog(souffle_warning(_, _)), warning, _) :-
    nb_current(fuzzing, true).

%!  fuzz_reader is det.
%
%   The arguments are the reader, the seconds, the seed, and the folder for mutants that show a fault.

fuzz_reader :-
    current_prolog_flag(argv, [Reader, SecondsText, SeedText, Folder]),
    atom_number(SecondsText, Seconds),
    atom_number(SeedText, Seed),
    set_random(seed(Seed)),
    nb_setval(fuzzing, true),
    samples(Reader, Samples),
    get_time(Start),
    Deadline is Start + Seconds,
    findall(Verdict, trial(Reader, Samples, Deadline, Folder, Verdict), Verdicts),
    msort(Verdicts, Sorted),
    clumped(Sorted, Counts),
    format("~w: ~w~n", [Reader, Counts]),
    ( memberchk(faulty-_, Counts) -> halt(1) ; true ).

samples(Extension, Samples) :-
    findall(File,
            (   member(Name, [tests, examples]),
                project_path(Name, Folder),
                directory_member(Folder, File, [recursive(true), extensions([Extension])])
            ),
            Found),
    sort(Found, Files),
    findall(Text, ( member(File, Files), file_text(File, Text) ), Samples).

trial(Reader, Samples, Deadline, Folder, Verdict) :-
    tokens(Reader, Tokens),
    between(1, inf, Number),
    get_time(Now),
    (   Now > Deadline
    ->  !,
        fail
    ;   mutant(Samples, Tokens, Text),
        outcome(Reader, Text, Folder, Outcome),
        verdict(Outcome, Text, Folder-Number-Reader, Verdict)
    ).

outcome(Reader, Text, Folder, Outcome) :-
    (   catch(call_with_time_limit(20, read_text(Reader, Text, Folder, Found)),
              Ball,
              Found = fault(Ball))
    ->  Outcome = Found
    ;   Outcome = fault(failed)
    ).

verdict(fault(What), Text, Folder-Number-Reader, Verdict) =>
    format(atom(File), "~w/fault-~d.~w", [Folder, Number, Reader]),
    write_file(File, Text),
    format(user_error, "~w: ~W~n", [File, What, [quoted(true), max_depth(8)]]),
    Verdict = faulty.
verdict(Outcome, _, _, Verdict) =>
    Verdict = Outcome.

read_text(odl, String, _, Outcome) :-
    atom_string(Text, String),
    odl_translation(Text, Pieces),
    pieces_text(Pieces, Text, Standard),
    setup_call_cleanup(open_string(Standard, In),
                       findall(Cause-At, odl_fault(In, Text, Pieces, Cause, At), Faults),
                       close(In)),
    forall(member(Cause-At, Faults),
           ( syntax_fault('mutant.odl', Text, Cause, At, Error), has_message(Error) )),
    ( Faults == [] -> Outcome = accepted ; Outcome = rejected ).
read_text(dl, Text, Folder, Outcome) :-
    (   member(Mark, ["#", "\\\n", ".include"]),
        sub_string(Text, _, _, _, Mark)
    ->  Outcome = skipped
    ;   atom_concat(Folder, '/mutant.dl', File),
        write_file(File, Text),
        Error = error(ordlog(souffle(_, _)), source(_, _, _, _)),
        catch(( souffle_terms(File, mutant, _), Outcome = accepted ),
              Error,
              ( has_message(Error), Outcome = rejected ))
    ).

% The faults that the translation reports, and those that Prolog's reader finds in it.
odl_fault(In, Text, Pieces, Cause, At) :-
    repeat,
    catch(read_term(In, Term, [module(ordlog)]),
          error(syntax_error(What), stream(_, _, _, Offset)),
          Term = unreadable(What, Offset)),
    (   Term == end_of_file
    ->  !,
        fail
    ;   nonvar(What)
    ->  ( reader_fault(Text, Pieces, What, Offset, Cause, At) -> true ; throw(undiagnosed(What)) )
    ;   subsumes_term((:- _:report(_, _)), Term),
        Term = (:- _:report(Cause, At))
    ).

has_message(Error) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    \+ ( member(Stock, ["Unknown message", "Unknown error"]), sub_string(Text, _, _, _, Stock) ),
    !.

tokens(odl, Tokens) :-
    split_string("(# #) <# <$ < > | ^ ~ @ [ ] ( ) { } ← ∧ ∨ ¬ ≤ “ ' \" ` 0' \\ \\< % /* */ . .\n , ; <- :- \c
                  ordered X _ 1 rank: last |raw |~2f \n \t \0\ é 😀", " ", "", Tokens).
tokens(dl, Tokens) :-
    split_string("( ) [ ] { } , ; . : :- ! = != < <= <: | $ @ _ - ^ \" \\ /* // x 0 1.5 0x 1u nil count min \c
                  as ord cat range autoinc() number symbol float unsigned inline eqrel choice-domain \c
                  .decl .type .comp .init .override .input .output .plan .functor \n \0\ é \c
                  99999999999999999999", " ", "", Tokens).
