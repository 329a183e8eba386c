## SPDX-License-Identifier: GPL-3.0-or-later

## VALUE, if it is a function of the marking or one number of this KIND (see
## net_is_quantity).  WHAT names it in a message.

function value = check_quantity (caller, what, value, kind)
  if (is_function_handle (value))
    return;
  elseif (! (check_is_real (value) && isscalar (value)))
    error ("mrm:argument",
           "%s: %s is %s, but must be one number or a function of the marking",
           caller, what, text_of_class (value));
  endif
  value = full (double (value));
  [valid, wanted] = net_is_quantity (value, kind);
  if (! valid)
    error ("mrm:model", "%s: %s is %.15g, but must be %s",
           caller, what, value, wanted);
  endif
endfunction
