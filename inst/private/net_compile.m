## SPDX-License-Identifier: GPL-3.0-or-later

## The NET, paying the struct of IMPULSES, as __mrm_explore__ takes it: see
## statespace/net.h.  An activity without functions becomes numbers, by case.
## The others have no cases here, and the search calls FIRE for them.

function compiled = net_compile (net, impulses)
  places = fieldnames (net.places)';
  list = cell (1, numel (net.activities));
  for i = 1:numel (list)
    list{i} = check_activity ("mrm_explore", places, net.activities(i));
    list{i}.pay = 0;
  endfor
  names = {net.activities.name};
  if (numel (unique (names)) < numel (names))
    error ("mrm:model", "mrm_explore: two activities have the same name");
  endif
  for [pay, name] = impulses
    i = find (strcmp (name, names));
    if (isempty (i))
      error ("mrm:model", ["mrm_explore: \"impulse\" names the unknown ", ...
                           "activity \"%s\"; the activities are %s"],
             name, strjoin (names, ", "));
    endif
    list{i}.pay = check_quantity ("mrm_explore",
                                  ["the impulse of ", list{i}.title], pay,
                                  "real");
  endfor
  [priority, order] = sort (cellfun (@(a) a.priority, list), "descend");
  list = list(order);

  takes = rate = pay = change = cell (size (list));
  for i = 1:numel (list)
    a = list{i};
    takes{i} = sparse (a.takes');
    if (all (cellfun ("isnumeric", [{a.rate, a.when, a.gives, a.pay}, ...
                                    a.chance, a.outcome])))
      rate{i} = (a.when != 0) * a.rate * [a.chance{:}];
      pay{i} = a.pay + zeros (size (a.chance));
      change{i} = sparse ((vertcat (a.outcome{:}) + a.gives - a.takes)');
    endif
  endfor
  none = sparse (numel (places), 0);
  compiled = struct ("places", {places}, "activities", {names(order)},
                     "start", check_places ("mrm_explore", net.places),
                     "priority", priority, "takes", [none, takes{:}],
                     "cases", cellfun ("numel", rate), "rate", [rate{:}],
                     "pay", [pay{:}], "change", [none, change{:}],
                     "pays", numfields (impulses) > 0);
  compiled.fire = @(i, X, trial) net_fire (list{i}, places, X, trial);
endfunction
