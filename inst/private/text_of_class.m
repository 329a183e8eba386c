## SPDX-License-Identifier: GPL-3.0-or-later

## The size and class of X, for a message: "a 2x3 complex double".

function text = text_of_class (x)
  text = sprintf ("a %s %s%s", sprintf ("x%d", size (x))(2:end),
                  merge (iscomplex (x), "complex ", ""), class (x));
endfunction
