## SPDX-License-Identifier: GPL-3.0-or-later

## True for real numbers of any class, logical ones included.

function yes = check_is_real (x)
  yes = (isnumeric (x) && isreal (x)) || islogical (x);
endfunction
