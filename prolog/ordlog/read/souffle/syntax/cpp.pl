:- module(ordlog_souffle_cpp,
          [ cpp_text/4
          ]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../fault', [fault/3]).

/** <module> Running the system's C preprocessor
*/

%!  cpp_text(+File, +Folders:list, +Macros:list, -Text:string) is det.
%
%   Text holds the bytes of File after preprocessing, with line marks.

cpp_text(File, Folders, Macros, Text) :-
    (   preprocessor(Name, Flags),
        absolute_file_name(path(Name), Program, [access(execute), file_errors(fail)])
    ->  findall(Flag, program_flag(Folders, Macros, Flag), Settings),
        append([Flags, Settings, [File]], Arguments),
        run(Program, Arguments, Status, Text, Complaints),
        check_status(Status, Complaints, File)
    ;   fault(at(File, 1, 0), "This file needs a C preprocessor: install mcpp or cpp", [])
    ).

%   Programs are written against mcpp, which pastes tokens more freely than the others do.

preprocessor(mcpp, ['-e', utf8, '-W0', '-N']).
preprocessor(cpp, ['-x', c, '-undef', '-nostdinc', '-w']).
preprocessor(cc, ['-E', '-x', c, '-undef', '-nostdinc', '-w']).

program_flag(_, _, '-DRAM_DOMAIN_SIZE=64').
program_flag(Folders, _, Flag) :-
    member(Folder, Folders),
    absolute_file_name(Folder, Path),
    atom_concat('-I', Path, Flag).
program_flag(_, Macros, Flag) :-
    member(Text, Macros),
    split_string(Text, " ", "", Definitions),
    member(Definition, Definitions),
    Definition \== "",
    atom_concat('-D', Definition, Flag).

%   The complaints go to a file, because a second pipe could fill up while the first is read.

run(Program, Arguments, Status, Text, Complaints) :-
    setup_call_cleanup(tmp_file_stream(text, Log, Errors),
                       ( output_of(Program, Arguments, Errors, Status, Text),
                         read_file_to_string(Log, Complaints, [])
                       ),
                       ( close(Errors), delete_file(Log) )).

output_of(Program, Arguments, Errors, Status, Text) :-
    process_create(Program, Arguments,
                   [stdin(null), stdout(pipe(Out)), stderr(stream(Errors)), process(Process)]),
    set_stream(Out, encoding(octet)),
    call_cleanup(read_string(Out, _, Text), close(Out)),
    process_wait(Process, Status).

check_status(exit(0), _, _) :-
    !.
check_status(_, Complaints, File) :-
    split_string(Complaints, "\n", "", Lines),
    (   member(Line, Lines),
        located_complaint(Line, Place, Cause)
    ->  true
    ;   Place = at(File, 1, 0),
        Cause = Complaints
    ),
    fault(Place, "The C preprocessor failed: ~s", [Cause]).

located_complaint(Line, at(File, Number, 0), Cause) :-
    sub_string(Line, Before, _, After, "error: "),
    sub_string(Line, 0, Before, _, Head),
    sub_string(Line, _, After, 0, Cause),
    split_string(Head, ":", "", [Name, Digits|_]),
    number_string(Number, Digits),
    atom_string(File, Name).
