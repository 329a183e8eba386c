## SPDX-License-Identifier: GPL-3.0-or-later

## The constants by which "auto" chooses.  Times are in nanoseconds of one core.

function limits = method_limits ()
  persistent known = define ();
  limits = known;
endfunction

function limits = define ()
  second = 1e9;
  ## A user does not notice this much, so it need not be spared.
  limits.unnoticed = 0.1 * second;
  ## An estimated error must save this factor of time over a proven one.
  limits.worth_of_proof = 2;
  ## A method of unknown cost gets this share of the best cost that is known.
  ## Where it wins at all, it mostly wins by far.
  limits.trial_share = 1 / 8;

  ## A result that misses the tolerance by at most this factor is close.  The
  ## next method may then take only a few times what has been spent, plus ten
  ## seconds.  One that is far off is worth minutes.
  limits.close = 1e3;
  limits.retry_if_close = @(spent) 10 * second + 4 * spent;
  limits.retry_if_far = @(spent) 100 * second + 30 * spent;

  ## No other method beats a plain sum of this many steps of uniformization.
  limits.short_sum = 2e4;
  ## Chains that mix quickly have done so after this many steps, or 2 ms.
  limits.first_wait = @(step) 0.002 * second + 2e3 * step;
  ## Later waits end here, so that a refusal comes within minutes.
  limits.longest_wait = @(step) 60 * second + 2e4 * step;
  ## "stationary", if named, has nothing to fall back on.
  limits.named_wait = @(step) 2 * second + 2e5 * step;
  ## The cost of "laplace" is known only after an ordering, which may fill the
  ## memory.  That is not risked against a rival of fewer steps.
  limits.ordering_steps = 8e4;

  ## "krylov" may fail to converge, so it is left to models that take the others
  ## longer than this.
  limits.krylov = 0.2 * second;

  ## "bernstein" proves its error, so it may take as long as "transform" is
  ## expected to, and a little more.  It foresees its cost after an eighth of
  ## that.
  limits.first_distribution = @(rival) min (0.1 * second + 2 * rival, 10
                                            * second);
  ## Past a quarter of an hour, a user would rather be told.
  limits.longest_distribution = 1000 * second;
  ## "transform" cannot foresee how many nodes a corner or a ripple will need,
  ## nor how many tilts a far tail.  It spends this much on them, given what it
  ## has spent before; and this much on a scan for ripples that are unlikely.
  limits.refinement = @(spent) 10 * second + 20 * spent;
  limits.far_tails = @(spent) 10 * second + 20 * spent;
  limits.scan = 0.5 * second;
  ## The digits of small tails, given the cost of their absolute error.
  limits.small_tails = @(spent) 30 * second + 2 * spent;
  ## A series of more nodes takes longer in Octave than they do.
  limits.most_nodes = 1e5;
  ## A node on a larger basis takes a fifth of a second.  One that has not
  ## converged after the work of so many products with the model is given up.
  limits.largest_basis = 256;
  limits.longest_basis = @(entries) 4 * second + 5e4 * entries;
  ## "phase" proves its error, which is worth 10 ms and the hundred nodes a
  ## level that "laplace" would take.
  limits.first_phases = @(node, levels) 0.01 * second + 100 * levels * node;
endfunction
