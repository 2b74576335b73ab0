:- module(ordlog_data_file,
          [ file_format/2,
            with_data_file/5,
            with_input/3
          ]).
:- use_module(library(option), [option/2]).
:- autoload(library(zlib), [zopen/3]).

/** <module> Opening data files

Finds out from a file's first bytes how it is packed and encoded. The result is
`data(Path, Packing, MarkLength, Encoding)`, which can be opened any number of times.
*/

:- meta_predicate
    with_data_file(+, +, -, -, 0),
    with_input(+, -, 0).

%!  file_format(+Path, -Extension:atom) is det.
%
%   Extension is in lower case, and is the one before any `.gz`.

file_format(stream(_), '') :-
    !.
file_format(Path, Format) :-
    file_name_extension(Base, Written, Path),
    downcase_atom(Written, Extension),
    (   Extension == gz
    ->  file_format(Base, Format)
    ;   Format = Extension
    ).

%!  with_data_file(+Path, +Options:list, -Data, -Certainty, :Goal) is semidet.
%
%   Runs Goal once. Certainty is `declared` if the file or an option gives the encoding. Otherwise
%   it is `guessed(Fallback)`, where Fallback is the Data to try if the file is not UTF-8. What can
%   be read only once, a pipe or `stream(Stream)`, is first copied to a temporary file.

with_data_file(stream(In), Options, Data, Certainty, Goal) :-
    !,
    setup_call_cleanup(
        tmp_file_stream(utf8, Copy, Out),
        (   ( stream_property(In, encoding(octet)) -> set_stream(Out, encoding(octet)) ; true ),
            call_cleanup(copy_stream_data(In, Out), close(Out)),
            with_data_file(Copy, Options, Data, Certainty, Goal)
        ),
        delete_file(Copy)).
with_data_file(Path, Options, Data, Certainty, Goal) :-
    (   exists_file(Path)
    ->  describe(Path, Options, Data, Certainty),
        once(Goal)
    ;   exists_directory(Path)
    ->  throw(bad_data(0, folder))
    ;   setup_call_cleanup(open(Path, read, In, [type(binary)]),
                           with_data_file(stream(In), Options, Data, Certainty, Goal),
                           close(In))
    ).

describe(Path, Options, data(Path, Packing, MarkLength, Encoding), Certainty) :-
    first_bytes(Path, plain, Outer),
    (   Outer = [0x1f, 0x8b|_]
    ->  Packing = gzip,
        first_bytes(Path, gzip, Bytes)
    ;   Packing = plain,
        Bytes = Outer
    ),
    (   foreign_format(Bytes, Format)
    ->  throw(bad_data(0, not_text(Format)))
    ;   known_encoding(Bytes, Options, MarkLength, Encoding)
    ->  Certainty = declared
    ;   MarkLength = 0,
        Encoding = utf8,
        Certainty = guessed(data(Path, Packing, 0, windows_1252))
    ).

first_bytes(Path, Packing, Bytes) :-
    setup_call_cleanup(open_bytes(Packing, Path, In),
                       read_string(In, 4, Start),
                       close(In, [force(true)])),
    string_codes(Start, Bytes).

foreign_format([0'P, 0'K, 3, 4], 'a zip archive or an .xlsx or .ods workbook').
foreign_format([0xd0, 0xcf, 0x11, 0xe0], 'an .xls workbook').
foreign_format([0xfd, 0'7, 0'z, 0'X], 'compressed with xz').
foreign_format([0x28, 0xb5, 0x2f, 0xfd], 'compressed with zstd').
foreign_format([0xff, 0xfe, 0, 0], 'UTF-32').
foreign_format([0, 0, 0xfe, 0xff], 'UTF-32').

known_encoding([0xef, 0xbb, 0xbf|_], _, 3, utf8).
known_encoding([0xff, 0xfe|_], _, 2, utf16le).
known_encoding([0xfe, 0xff|_], _, 2, utf16be).
known_encoding(_, Options, 0, Encoding) :- option(encoding(Encoding), Options).
known_encoding([A, 0, B, 0], _, 0, utf16le) :- A > 0, B > 0.
known_encoding([0, A, 0, B], _, 0, utf16be) :- A > 0, B > 0.

open_bytes(plain, Path, In) :-
    open(Path, read, In, [type(binary)]).
open_bytes(gzip, Path, In) :-
    open_bytes(plain, Path, Packed),
    zopen(Packed, In, [format(gzip), multi_part(true)]).

%!  with_input(+Data, -Input, :Goal) is semidet.
%
%   Runs Goal once, with Input as io/csv.pl takes it, just after any byte-order mark.

with_input(data(Path, Packing, MarkLength, Encoding), input(In, Access), Goal) :-
    setup_call_cleanup(
        open_bytes(Packing, Path, In),
        once(( read_string(In, MarkLength, _),
               access(Encoding, Packing, In, Access),
               Goal
             )),
        close(In, [force(true)])).

access(utf8, plain, _, file) :- !.
access(utf8, gzip, _, bytes) :- !.
access(windows_1252, _, _, windows_1252) :- !.
access(Encoding, _, In, characters) :-
    set_stream(In, encoding(Encoding)),
    set_stream(In, newline(posix)).
