## SPDX-License-Identifier: GPL-3.0-or-later

## The model E with the labels, variables and names that M has in the states
## INDEX, a column that may repeat them.

function e = model_select_states (caller, e, m, index)
  n = numel (m.reward);
  for field = {"labels", "variables"}
    for [column, name] = m.(field{1})
      if (! (check_is_real (column) && numel (column) == n))
        error ("mrm:model", "%s: %s.%s of M is %s, but must have %d entries",
               caller, field{1}, name, text_of_class (column), n);
      endif
      e.(field{1}).(name) = column(:)(index);
    endfor
  endfor
  if (! isempty (m.names))
    e.names = m.names(:)(index);
  endif
endfunction
