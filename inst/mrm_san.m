## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@var{net} =} mrm_san (@var{places})
## Start a stochastic activity network.
##
## The fields of the struct @var{places} name the places, and hold the number of
## tokens in each at the start.  Add activities with @code{mrm_activity}, and
## turn the net into a Markov reward model with @code{mrm_explore}.
##
## The net is a plain struct with the fields @code{places} and
## @code{activities}.  You may edit them: @code{mrm_explore} checks them again.
##
## @example
## @group
## net = mrm_san (struct ("up", 3, "down", 0));
## net = mrm_activity (net, "fail", "rate", @@(x) 0.1 * x.up, ...
##                     "takes", "up", "gives", "down");
## net.places.up = 5;
## rows (mrm_explore (net).Q)
##   @result{} 6
## @end group
## @end example
##
## Reference: M. Qureshi and W. Sanders, @cite{Reward model solution methods
## with impulse and rate rewards} (1994).
## @seealso{mrm_activity, mrm_explore}
## @end deftypefn

function net = mrm_san (places, varargin)
  if (nargin != 1)
    error ("mrm:usage", ["mrm_san: call as mrm_san (PLACES), such as ", ...
                         "mrm_san (struct (\"up\", 2, \"down\", 0))"]);
  endif
  check_places ("mrm_san", places);
  net = struct ("places", places, "activities", net_new_activity ("")([]));
endfunction

%!demo
%! ## Three machines that fail for good: the work that they do in all.
%! net = mrm_san (struct ("up", 3));
%! net = mrm_activity (net, "fail", "rate", @(x) 0.1 * x.up, "takes", "up");
%! m = mrm_explore (net, "reward", @(x) x.up);
%! printf ("Mean machine hours: %g\n", mrm_moments (m, Inf, 1));
