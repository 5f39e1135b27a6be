% Which values does each variable or blank node of the lgg cover?

% covers: an unknown covers what it stands for in each input.
covers(X, Value, Name) :- stands_for(X, I, Value), is_unknown(X), input(I, Name).

% variety: how many different values that makes.
variety(X, N) :- covers(X, _, _), N = #count { Value : covers(X, Value, _) }.

#show covers/3.
#show variety/2.
