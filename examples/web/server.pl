:- module(server, [serve/1]).
:- use_module(library(http/http_parameters), [http_parameters/2]).
:- use_module(library(http/thread_httpd), [http_server/2]).
:- use_module(library(ordlog)).
:- use_module('page.odl').

%!  serve(?Port:nonneg) is det.
%
%   Starts the server in the background. An unbound Port becomes a free one.

serve(Port) :-
    http_server(reply, [port('127.0.0.1':Port)]).

reply(Request) :-
    http_parameters(Request, [team(Team, [default(all)])]),
    format("Content-Type: text/html; charset=UTF-8~n~n"),
    dl_print(page(Team)).
