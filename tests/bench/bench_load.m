## SPDX-License-Identifier: GPL-3.0-or-later

## Every threaded solver with its default threads against one thread, while
## other programs keep all processors busy.  The share that a process gets
## varies, so the two take turns and their times are summed.

function met = bench_load (scale)
  cluster = mrm_example ("cluster", "workstations", 16, "measure", "below_min");
  machine = mrm_example ("telek_racz_2");
  benefit = mrm_example ("qureshi_sanders_multiprocessor", "measure",
                         "benefit");
  pausing = mrm_model (machine, "reward", machine.reward
                       .* (mod (1:rows (machine.Q), 10) > 0)');
  idle = leaky_grid (100, 100);
  idle.reward(idle.reward > 0) = mod (1:nnz (idle.reward), 20) == 0;
  plain = {"method", "uniformization"};
  calls = {
    "mean, cluster", @mrm_moments, {cluster, 500 * scale, 1, plain{:}}
    "six moments", @mrm_moments, {machine, 200 * scale, 6}
    "probabilities", @mrm_transient, {cluster, 500 * scale, plain{:}}
    "completion with pauses", @mrm_completion_moments, ...
     {pausing, 100 * scale, 2, plain{:}}
    "random work", @mrm_completion_moments, ...
     {grid_model(3), mrm_law("weibull", 2, 5e3 * scale), 2, plain{:}}
    "doubling", @mrm_moments, ...
     {grid_model(5), 1e9, 2, "method", "doubling", "tol", 1e-14}
    "laplace", @mrm_moments, {leaky_grid(40, 40), 100, 2, "method", "laplace"}
    "bernstein", @mrm_cdf, {grid_model(6), 30, 15, "method", "bernstein"}
    "pathgraph", @mrm_cdf, ...
     {benefit, 20, 1:20, "method", "pathgraph", "tol", 1e-8}
    "elimination", @mrm_eliminate, {idle}
    "simulation", @mrm_simulate, {machine, 50, 1e5 * scale, "seed", 1}};

  stop = keep_busy (nproc ());
  for i = 1:rows (calls)
    [name, solve, args] = calls{i,:};
    seconds = [0 0];
    turns = 0;
    while (turns < 3 || sum (seconds) < 5 * scale)
      start = tic ();
      solve (args{:});
      middle = toc (start);
      solve (args{:}, "threads", 1);
      seconds += [middle, toc(start) - middle];
      turns++;
    endwhile
    met(i) = report_ratio (name, seconds(1) / seconds(2), "<=", 1.3,
                           "%.3g s by default, %.3g s on one thread",
                           seconds / turns);
  endfor
endfunction

## The programs end with the last copy of STOP, or after ten minutes.
function stop = keep_busy (count)
  loop = "exec timeout 600 sh -c 'while :; do :; done'";
  ids = arrayfun (@(~) system (loop, false, "async"), 1:count);
  stop = onCleanup (@() arrayfun (@end_program, ids));
endfunction

function end_program (id)
  kill (id, SIG ().TERM);
  waitpid (id);
endfunction
