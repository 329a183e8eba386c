## SPDX-License-Identifier: GPL-3.0-or-later

## The row of tokens in the struct PLACES.

function tokens = check_places (caller, places)
  if (! (isstruct (places) && isscalar (places) && numfields (places) > 0))
    error ("mrm:argument", ["%s: PLACES is %s, but must be a struct of ", ...
                            "one or more places with their tokens"],
           caller, text_of_class (places));
  endif
  tokens = struct2cell (places)';
  if (all (cellfun ("isclass", tokens, "double") & cellfun ("isreal", tokens)
           & cellfun ("numel", tokens) == 1))
    tokens = full ([tokens{:}]);
    if (all (net_is_quantity (tokens, "tokens")))
      return;
    endif
  endif
  tokens = [];
  for [count, name] = places
    [~, wanted] = net_is_quantity ([], "tokens");
    tokens(end+1) = check_number (caller, ["the place \"", name, "\""], count,
                                  @(x) net_is_quantity (x, "tokens"), wanted);
  endfor
endfunction
