## SPDX-License-Identifier: GPL-3.0-or-later

## Check the outline of a net, whose activities check_activity takes one by one.

function check_net (caller, net)
  if (! (isstruct (net) && isscalar (net)
         && all (isfield (net, {"places", "activities"}))))
    error ("mrm:model", "%s: NET is %s, not a net; make one with mrm_san",
           caller, text_of_class (net));
  endif
  check_places (caller, net.places);
  fields = fieldnames (net_new_activity (""));
  if (! (all (isfield (net.activities, fields))
         && numfields (net.activities) == numel (fields)))
    error ("mrm:model",
           "%s: the activities of NET must be structs with the fields %s",
           caller, strjoin (fields', ", "));
  endif
endfunction
