## SPDX-License-Identifier: GPL-3.0-or-later

## Every solver with each of its methods, as a struct array of small calls:
##
##   [result, info] = name (model, x{:}, rest{:}, "method", method)
##
## `x` holds the times or amounts, if the solver takes any, and `shape` is the
## size of the result.  Each model has four states and whole numbers only.

function table = solver_table ()
  Q = [-3 2 0 1; 1 -3 2 0; 0 2 -3 1; 0 0 0 0];
  leaky = mrm_model (Q, [2 1 0 0]);
  cyclic = mrm_model ([Q(1:3,:); 2 0 0 -2], [2 1 0 1]);
  paying = mrm_model (cyclic, "impulse", sparse (1, 2, 1, 4, 4));
  laws = {mrm_law("erlang", 2, 3), mrm_law("exp", 2), mrm_law("exp", 1), ...
          mrm_law("hypoexp", [1 2])};
  semi = mrm_semimarkov ([0 1 0 0; 0 0 1 0; 0 0 0 1; 0 0 0 0], laws, [2 0 1 0]);
  ring = mrm_semimarkov (circshift (eye (4), 1, 2), laws, [2 0 1 1]);

  horizon = {"auto", "uniformization", "stationary", "doubling", "laplace"};
  finite = {"auto", "bernstein", "pathgraph", "transform"};
  total = {"auto", "laplace", "phase"};
  auto = {"auto"};
  t = {[1 2]};
  y = {[0.5 1.5 2.5]};
  p = {[0.3 0.6 0.8]};
  order = {"order", 4};
  calls = {
    "transient", cyclic, t, {}, [2 4], horizon
    "transient", ring, t, {}, [2 4], auto
    "steady", cyclic, {}, {}, [1 4], {"auto", "elimination", "iteration"}
    "steady", ring, {}, {}, [1 4], auto
    "moments", paying, t, {3}, [2 3], horizon
    "moments", paying, t, {1}, [2 1], {"krylov"}
           "moments", cyclic, t, {3}, [2 3], {"castella"}
           "moments", leaky, {Inf}, {3}, [1 3], {"auto", "elimination"}
           "moments", semi, {[1 Inf]}, {3}, [2 3], auto
           "cdf", cyclic, t, y, [2 3], finite
           "cdf", leaky, {Inf}, y, [1 3], total
           "cdf", semi, {[1 Inf]}, y, [2 3], auto
           "quantile", cyclic, {1}, p, [1 3], finite
           "quantile", leaky, {Inf}, p, [1 3], total
           "excess", paying, t, y, [2 3], finite
           "excess", leaky, {Inf}, y, [1 3], total
           "excess", semi, {[1 Inf]}, y, [2 3], auto
           "cvar", cyclic, {1}, p, [1 3], finite
           "cvar", leaky, {Inf}, p, [1 3], total
           "bounds", cyclic, t, [y, order], [2 3], horizon
           "bounds", leaky, {Inf}, [y, order], [1 3], {"auto", "elimination"}
           "completion_moments", cyclic, t, {3}, [2 3], horizon
           "completion_moments", ring, t, {3}, [2 3], auto
           "completion_state", cyclic, t, {}, [2 4], horizon
           "completion_state", ring, t, {}, [2 4], auto
           "completion_cdf", cyclic, t, {[0.7 1.2 1.7]}, [2 3], finite
           "completion_cdf", leaky, t, {Inf}, [2 1], total
           "simulate", paying, t, {5, "seed", 1}, [5 2], {"auto", "paths"}
           "simulate", semi, {[1 Inf]}, {5, "seed", 1}, [5 2], auto};

  table = [];
  for call = calls'
    [name, model, x, rest, shape, methods] = call{:};
    table = [table, struct("name", ["mrm_", name], "model", model, "x", {x},
                           "rest", {rest}, "shape", shape, "method", methods)];
  endfor
endfunction
