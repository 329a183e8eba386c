## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_example (@var{name})
## @deftypefnx {} {@var{m} =} mrm_example (@var{name}, @var{param}, @
##   @var{value}, @dots{})
## @deftypefnx {} {} mrm_example ()
## @deftypefnx {} {@var{list} =} mrm_example ()
## Build a Markov or semi-Markov reward model from the literature.
##
## @table @asis
## @item @qcode{"telek_racz_1"}
## A chain of a million states with short and long jumps.  The reward is the
## time spent in the last fifth of them.
##
## @item @qcode{"telek_racz_2"}
## A repairable multiprocessor with 36,466 states.  The reward rate is the
## least of the numbers of working processors, memories and switches.
##
## @item @qcode{"castella"}
## Processors behind a chain of buffer stages, 34 states.  The reward is the
## time for which the system is up.
##
## @item @qcode{"ciardo_running"}
## A semi-Markov system that recovers in a fixed time, unless a second fault
## comes first.  It earns 1 while up and @qcode{"gamma"} while recovering.
##
## @item @qcode{"ciardo_repairs"}
## A semi-Markov system that is given up at its failure number @qcode{"k"}.
##
## @item @qcode{"ciardo_mm2k"}
## An M/M/2/K queue whose servers fail, 23 states.  The reward is the work done
## until both are down.
##
## @item @qcode{"ciardo_ibm3081"}
## A measured IBM 3081, semi-Markov with 15 states.  Three of them earn nothing,
## or, with the parameter @qcode{"n"}, about 10^-n a visit.
##
## @item @qcode{"qureshi_sanders_san"}
## A small activity network, 3 states, in which a self-loop pays an impulse.
##
## @item @qcode{"qureshi_sanders_multiprocessor"}
## Processors and buffers that fail, 30 states.  The @qcode{"measure"} is the
## benefit of jobs less the cost of repairs, or the time available.
##
## @item @qcode{"tandem"}, @qcode{"cluster"}, @qcode{"kanban"}
## Three nets of the PRISM benchmark suite: two queues in series, a cluster of
## workstations and a production line.  They start at their smallest usual size.
## @end table
##
## Sizes and rates are parameters, whose defaults give the published model.
## With no argument, print every model's parameters and their defaults, or
## return them as a struct array @var{list} with the fields @code{name},
## @code{summary} and @code{parameters}.
##
## @example
## @group
## m = mrm_example ("telek_racz_2", "processors", 4, "memories", 4, ...
##                  "switches", 2);
## rows (m.Q)
##   @result{} 76
## @end group
## @end example
##
## References: M. Telek and S. Racz, @cite{Numerical analysis of large Markov
## reward models} (1999); F. Castella, G. Dujardin and B. Sericola,
## @cite{Moments analysis in Markov reward models} (2007); G. Ciardo,
## R. Marie, B. Sericola and K. Trivedi, @cite{Performability analysis using
## semi-Markov reward process} (1988); M. Qureshi and W. Sanders, @cite{Reward
## model solution methods with impulse and rate rewards} (1994).
## @seealso{mrm_model, mrm_moments, mrm_plot}
## @end deftypefn

function m = mrm_example (name, varargin)
  examples = example_table ();
  if (nargin == 0)
    if (nargout == 0)
      print_examples (examples);
    else
      m = rmfield (examples, {"size", "build"});
    endif
    return;
  endif

  names = {examples.name};
  example = examples(check_name ("mrm_example", "NAME", name, names));
  p = example_parameters (example.parameters, varargin);
  count = example.size (p);
  check_size ("mrm_example", count.states, count.transitions);
  m = example.build (p);
endfunction

function print_examples (examples)
  for example = examples
    printf ("%s: %s\n", example.name, example.summary);
    for p = example.parameters
      meaning = p.meaning;
      if (iscell (p.kind))
        meaning = [meaning, ": ", strjoin(p.kind, ", ")];
      endif
      printf ("  %-18s %-11s %s\n", p.name, num2str (p.default), meaning);
    endfor
    printf ("\n");
  endfor
endfunction

%!demo
%! ## The models and their parameters.
%! mrm_example ();

%!demo
%! ## How much work does a faster repair of switches add in 50 hours?
%! for rate = [0.01 0.1 1]
%!   m = mrm_example ("telek_racz_2", "processors", 8, "memories", 8,
%!                    "switches", 4, "switch_repair", rate);
%!   printf ("%4g repairs an hour: %.1f\n", rate, mrm_moments (m, 50, 1));
%! endfor
