:- module(ordlog_dates,
          [ cell_date/3,
            order_evidence/2,
            looks_like_date/1,
            is_date/1,
            format_order/2
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, maplist/3]).
:- use_module(library(lists), [list_to_set/2, member/2, nth1/3]).

/** <module> Dates as people write them

An Order is `dmy`, `mdy`, `ymd` or `serial` if the user gave it, `found(Order)` if other cells
showed it, or `unknown`. It matters only where the text alone does not tell, and only a given order
admits years of two digits.
*/

%!  cell_date(+Order, +Text:string, -Date) is nondet.
%
%   Date is `date(Year, Month, Day)`. There are two solutions if Text is ambiguous.

cell_date(_, Text, Date) :-
    iso_date(Text, Date),
    !,
    is_date(Date).
cell_date(serial, Text, date(Year, Month, Day)) :-
    part(Text, number(Days, _)),
    !,
    between(61, 2958465, Days),         % spreadsheets disagree on the days before March 1900
    Stamp is (Days - 25569) * 86400,
    stamp_date_time(Stamp, date(Year, Month, Day, _, _, _, _, _, _), 0).
cell_date(Order, Text, Date) :-
    text_parts(Text, Parts),
    (   Order == unknown,
        sub_string(Text, _, _, _, ".")
    ->  parts_date(Parts, found(dmy), Date)
    ;   parts_date(Parts, Order, Date)
    ),
    is_date(Date).

iso_date(Text, date(Year, Month, Day)) :-
    split_string(Text, "-", "", [Y, M, D]),
    part(Y, number(Year, 4)),
    part(M, number(Month, 2)),
    part(D, number(Day, 2)).

text_parts(Text, Parts) :-
    string_lower(Text, Lower),
    split_string(Lower, "/-., \u00A0", "", Pieces),
    exclude(==(""), Pieces, Words),
    once(without_midnight(Words, Date)),
    maplist(part, Date, Parts).

% A spreadsheet or a database may add the time of day to a mere date.
without_midnight([A, B, C, Time|Rest], [A, B, C]) :-
    is_midnight([Time|Rest]).
without_midnight([A, B, Joined|Rest], [A, B, C]) :-
    split_string(Joined, "t", "", [C, Time]),
    sub_string(Time, _, _, _, ":"),
    is_midnight([Time|Rest]).
without_midnight(Words, Words).

is_midnight(Words) :-
    forall(member(Word, Words), split_string(Word, "", "0:z", [""])).

part(Word, number(Value, Length)) :-
    split_string(Word, "", "0123456789", [""]),
    string_length(Word, Length),
    between(1, 8, Length),
    !,
    number_string(Value, Word).
part(Word, month(Month)) :-
    string_length(Word, Length),
    Length >= 3,
    nth1(Month, [ january, february, march, april, may, june, july, august, september, october,
                  november, december ], Name),
    sub_string(Name, 0, _, _, Word),
    !.

parts_date([number(Packed, 8)], Order, Date) :-
    !,
    (   memberchk(Order, [dmy, mdy])
    ->  A is Packed // 1000000, B is Packed // 10000 mod 100, C is Packed mod 10000,
        parts_date([number(A, 2), number(B, 2), number(C, 4)], Order, Date)
    ;   Year is Packed // 10000, Month is Packed // 100 mod 100, Day is Packed mod 100,
        Date = date(Year, Month, Day)
    ).
parts_date([First, Second, number(Day, Length)], Order, date(Year, Month, Day)) :-
    ( First = number(_, 4) ; Order == ymd ),
    Length =< 2,
    !,
    year(First, Order, Year),
    arg(1, Second, Month).
parts_date([First, Second, Last], Order, date(Year, Month, Day)) :-
    Order \== ymd,
    year(Last, Order, Year),
    day_and_month(First, Second, Order, Day, Month).

year(number(Year, 4), _, Year).
year(number(Short, 2), Order, Year) :-
    memberchk(Order, [dmy, mdy, ymd]),
    ( Short >= 69 -> Year is 1900 + Short ; Year is 2000 + Short ).

day_and_month(number(Day, _), month(Month), _, Day, Month).
day_and_month(month(Month), number(Day, _), _, Day, Month).
day_and_month(number(Day, _), number(Month, _), Order, Day, Month) :-
    memberchk(Order, [dmy, found(dmy), unknown]).
day_and_month(number(Month, _), number(Day, _), Order, Day, Month) :-
    (   Order == unknown
    ->  Month \== Day
    ;   memberchk(Order, [mdy, found(mdy)])
    ).

%!  is_date(+Date) is semidet.
%
%   The integers of `date(Year, Month, Day)` name a day of the Gregorian calendar.

is_date(date(Year, Month, Day)) :-
    between(1, 12, Month),
    (   Month =\= 2
    ->  Days is 30 + (Month + Month // 8) mod 2
    ;   Year mod 4 =:= 0,
        ( Year mod 100 =\= 0 ; Year mod 400 =:= 0 )
    ->  Days = 29
    ;   Days = 28
    ),
    between(1, Days, Day).

%!  order_evidence(+Texts:list(string), -Order) is semidet.
%
%   The first of Texts that is a date in only one of `dmy` and `mdy` shows that Order.

order_evidence(Texts, found(Order)) :-
    member(Text, Texts),
    \+ sub_string(Text, 7, 1, 2, "-"),
    text_parts(Text, [number(First, Length), number(Second, _), number(_, 4)]),
    Length =< 2,
    (   First > 12
    ->  Order = dmy
    ;   Second > 12
    ->  Order = mdy
    ),
    !.

%!  looks_like_date(+Text:string) is semidet.

looks_like_date(Text) :-
    member(Order, [dmy, mdy]),
    cell_date(Order, Text, _),
    !.

%!  format_order(+Format, -Order) is semidet.
%
%   Format is an order, or a pattern such as `'%d/%m/%Y'` or `'DD.MM.YYYY'`.

format_order(serial, serial) :-
    !.
format_order(Format, ymd) :-
    memberchk(Format, [iso, iso_8601, '%F']),
    !.
format_order(Format, Order) :-
    ( atom(Format) ; string(Format) ),
    string_lower(Format, Lower),
    string_chars(Lower, Characters),
    convlist(pattern_letter, Characters, Letters),
    list_to_set(Letters, Distinct),
    atom_chars(Order, Distinct),
    memberchk(Order, [dmy, mdy, ymd]),
    !.

pattern_letter(d, d).
pattern_letter(e, d).
pattern_letter(m, m).
pattern_letter(b, m).
pattern_letter(y, y).
