:- module(ordlog_csv,
          [ csv_head/3,
            csv_records/5,
            csv_read/4,
            csv_multibyte_line/2,
            csv_write/4,
            copy_permissions/2
          ]).
:- use_module('../engine/foreign').

/** <module> The C reader and writer of delimited files

An Input is `input(Stream, Access)`, and is read from where Stream stands. Access is

  - `file`: UTF-8 in a regular file, which the workers read side by side,
  - `bytes`: UTF-8 in any other stream,
  - `characters`: text in the stream's encoding,
  - `windows_1252`: that code page, in a stream of octets.

A Dialect is `dialect(Separator, Quotes, Brackets, Trim, Verbatim)`; `c/csv/split.h` explains the
four booleans. Lines count from 1. A malformed file throws `csv_fault(Kind, Line, Fields)`, where
Kind is `field_count`, `open_quote`, `after_quote`, `long_record` or `not_utf8`.
*/

%!  csv_head(+Input, +Skip:nonneg, -Text:string) is det.
%
%   Text is some tens of kilobytes of whole lines, after the first Skip lines.

%!  csv_records(+Text:string, +Dialect, +FirstLine:nonneg, +Limit:nonneg, -Records:list) is det.
%
%   Records are the first records of Text that are not blank, each as `Line-Strings`. If one is
%   malformed, the list ends with its csv_fault/3 term.

%!  csv_read(+Input, +Layout, :Settle, +Relation) is semidet.
%
%   Adds the rows to Relation. Layout is `layout(Dialect, Skip, fields(Min, MaxFilled, Max),
%   Columns)`, and a column is `column(Field, Type, DecimalCode)` as in `c/csv/convert.h`.
%
%   When the file has been read, call(Settle, Texts, Odd, LastLine-LastRow, Values) gives a value
%   for each `odd(Column, Line, String)` of Odd: the distinct cells that C could not convert, each
%   at its first line. Texts has `text(Column, Line, String)` for the first cell that is no number
%   in an inferred column, or `mixed(Column, Line, String)` if other cells were already read as
%   numbers. In that case, and if Settle fails, nothing is added and the call fails.

%!  csv_multibyte_line(+Input, -Line:positive_integer) is semidet.
%
%   Line is the first with a character that UTF-8 writes in several bytes.

%!  csv_write(+Stream, +Rows, :Prepare, ?Spell) is det.
%
%   Rows is as for write_rows/4, with its goal qualified. When all are known, call(Prepare, Width,
%   Count, Format) may write a heading, and gives `format(Style, Typed, Separator, Joint, Pieces)`
%   as in `c/csv/write.h`. call(Spell, Value, Text) spells a compound, or write/1 does if Spell is
%   unbound. Throws `csv_refused(Value)` for a value that the style cannot write.

%!  copy_permissions(+From, +To) is semidet.
%
%   Gives the file To the permissions of From. Fails if there is no such file, or they cannot be
%   set.
