## SPDX-License-Identifier: GPL-3.0-or-later

## The position, among the NAMES of the reward structures that FILE offers, of
## the one that the option "reward" asks for; 0 if none is offered or asked for.

function index = file_reward_structure (options, file, names)
  wanted = options.reward;
  if (isempty (wanted))
    index = min (1, numel (names));
    return;
  elseif (ischar (wanted))
    index = find (strcmp (wanted, names), 1);
    wanted = ["\"", wanted, "\""];
  else
    index = wanted(wanted <= numel (names));
    wanted = sprintf ("%d", wanted);
  endif
  if (isempty (index))
    offer = ", none";
    if (! isempty (names))
      offer = sprintf (", %d \"%s\"",
                       [num2cell(1:numel (names)); names(:)']{:});
    endif
    error ("mrm:argument",
           "%s: \"reward\" is %s, but the reward structures of %s are: %s",
           options.caller, wanted, file, strrep (offer(3:end), " \"\"", ""));
  endif
endfunction
