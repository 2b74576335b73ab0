% Why does the car not start? The scores are made up for the example.

:- use_module(library(ordlog)).
:- ensure_loaded(dialog).

question(starter,     "What does the starter do?",                    [turns, drags, clicks]).
question(lights,      "How are the headlights?",                      [bright, dim, off]).
question(battery_age, "How many years old is the battery?",           number).
question(left_on,     "Was a light left on?",                         [yes, no]).
question(charge_lamp, "Was the charge lamp lit on the last journey?", [yes, no]).
question(gauge,       "What does the fuel gauge show?",               [empty, low, full]).
question(smell,       "Is there a smell of petrol?",                  [yes, no]).

% Intermediate findings. A question is asked only when a body gets as far as its condition.

finding(cranks = badly) <- condition(starter = drags) ; condition(starter = clicks).
finding(voltage = low)  <- condition(cranks = badly), condition(lights \= bright).

% Points for each fault.

diagnosis(flat_battery = 30) <- condition(voltage = low).
diagnosis(flat_battery = 20) <-
    condition(voltage = low),
    m_to_n(1-3, [battery_age >= 5, left_on = yes, lights = off]).

diagnosis(alternator = 10) <- established(flat_battery), condition(left_on = no).
diagnosis(alternator = 40) <- established(flat_battery), condition(charge_lamp = yes).

diagnosis(starter_motor = 5)  <- condition(cranks = badly).
diagnosis(starter_motor = 40) <- condition(starter = clicks), condition(lights = bright).

diagnosis(no_fuel = 50)  <- condition(starter = turns), condition(gauge = empty).
diagnosis(no_fuel = 10)  <- condition(starter = turns), condition(gauge = low).
diagnosis(ignition = 40) <- condition(starter = turns), condition(gauge \= empty), condition(smell = yes).
