## SPDX-License-Identifier: GPL-3.0-or-later

## An element GIVEN of net.activities in a uniform shape, with the fields
##
##   name, title  its name, and how a message refers to it
##   priority     -Inf if it is timed
##   rate, when   numbers or functions; a weight is the rate, of the kind SPEED
##   takes        a row of tokens, by the cell PLACES
##   gives        such a row, or a function
##   chance, outcome  by case, at least one: its probability and what it gives

function a = check_activity (caller, places, given)
  if (! (ischar (given.name) && isrow (given.name) && ! isempty (given.name)))
    error ("mrm:argument", "%s: an activity's NAME is %s, but must be a string",
           caller, text_of_class (given.name));
  endif
  a.name = given.name;
  a.title = sprintf ("activity \"%s\"", a.name);
  of = @(part) [part, " of ", a.title];

  timed = isempty (given.weight);
  if (timed == isempty (given.rate))
    error ("mrm:usage", ["%s: %s needs either a \"rate\" or, to be ", ...
                         "instantaneous, a \"weight\""], caller, a.title);
  elseif (isempty (given.priority))
    a.priority = merge (timed, -Inf, 0);
  elseif (timed)
    error ("mrm:usage", ["%s: %s has a \"rate\", but only an activity ", ...
                         "with a \"weight\" takes a \"priority\""],
           caller, a.title);
  else
    a.priority = check_number (caller, of ("the priority"), given.priority,
                               @isfinite, "a finite number");
  endif
  a.speed = merge (timed, "rate", "weight");
  a.rate = check_quantity (caller, of (["the ", a.speed]), given.(a.speed),
                           "rate");
  a.when = 1;
  if (! isempty (given.when))
    a.when = check_quantity (caller, of ("\"when\""), given.when, "predicate");
  endif
  a.takes = arcs (caller, places, of ("\"takes\""), given.takes, false);
  a.gives = arcs (caller, places, of ("\"gives\""), given.gives, true);

  cases = given.cases;
  if (isempty (cases))
    cases = {1, []};
  elseif (! (iscell (cases) && ismatrix (cases) && columns (cases) == 2))
    error ("mrm:argument",
           "%s: %s is %s, but must be a cell of rows {probability, gives}",
           caller, of ("\"cases\""), text_of_class (cases));
  endif
  a.chance = a.outcome = cell (1, rows (cases));
  for c = 1:rows (cases)
    what = of (sprintf ("case %d", c));
    a.chance{c} = check_quantity (caller, ["the probability of ", what],
                                  cases{c,1}, "probability");
    a.outcome{c} = arcs (caller, places, what, cases{c,2}, true);
  endfor
  if (all (cellfun ("isnumeric", a.chance))
      && abs (sum ([a.chance{:}]) - 1) > 1e-8)
    error ("mrm:model", "%s: %s sum to %.12g, not to 1",
           caller, of ("the cases"), sum ([a.chance{:}]));
  endif
endfunction

function tokens = arcs (caller, places, what, value, may_be_gate)
  tokens = zeros (1, numel (places));
  if (may_be_gate && is_function_handle (value))
    tokens = value;
    return;
  elseif (isempty (value))
    return;
  elseif (ischar (value))
    value = {value};
  endif
  if (iscellstr (value) && all (cellfun ("size", value(:), 1) == 1))
    names = value;
    counts = num2cell (ones (size (names)));
  elseif (isstruct (value) && isscalar (value))
    names = fieldnames (value);
    counts = struct2cell (value);
  else
    error ("mrm:argument", ["%s: %s is %s, but must be a place's name, a ", ...
                            "cell of names or a struct of counts%s"],
           caller, what, text_of_class (value),
           merge (may_be_gate, ", or a function", ""));
  endif
  for i = 1:numel (names)
    p = find (strcmp (names{i}, places));
    if (isempty (p))
      net_refuse_place (caller, what, names{i}, places);
    endif
    [~, wanted] = net_is_quantity ([], "tokens");
    tokens(p) += check_number (caller, ["\"", names{i}, "\" in ", what],
                               counts{i}, @(x) net_is_quantity (x, "tokens"),
                               wanted);
  endfor
endfunction
