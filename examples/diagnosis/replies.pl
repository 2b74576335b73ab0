% Answers for car.pl. A question that is not here is asked at the terminal.

:- multifile reply/2.

reply(starter, drags).
reply(lights, dim).
reply(battery_age, 6).
reply(left_on, no).
reply(charge_lamp, no).
