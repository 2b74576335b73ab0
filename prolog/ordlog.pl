:- module(ordlog,
          [ op(1200, xfx, <-),
            op(750, yfx, partition_by),
            op(750, yfx, order_by),
            op(750, yfx, @)
          ]).

/** <module> Bottom-up Datalog with order, aggregates and Prolog built-ins
*/
