:- module(ordlog_keys,
          [ key_compare/3
          ]).
:- use_module('../../engine/foreign').

/** <module> Key order
*/

%!  key_compare(-Order, +A, +B) is det.
%
%   Like compare/3 for ground terms, but in key order: numbers by exact value, then text by code
%   point, then other terms in standard order.
