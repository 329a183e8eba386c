## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{m} =} mrm_read (@var{file})
## @deftypefnx {} {[@var{m}, @var{info}] =} mrm_read (@var{file}, @
##   @var{option}, @var{value}, @dots{})
## Read a Markov reward model from the files of another tool, or from a table.
##
## The content of @var{file}, gzipped or not, tells its format: the explicit
## files of PRISM, Storm or MRMC, Storm's DRN, MatrixMarket, or a CSV or TSV
## table with the columns @code{from}, @code{to} and @code{rate}.
##
## Where a model takes several files, name any one of them.  Those beside it
## with the same stem give the transitions (@file{.tra}), the labels
## (@file{.lab}), the variables (@file{.sta}), the reward rates (@file{.srew},
## @file{.rew}, @file{.rewr}, @file{.state.rew}) and the impulses
## (@file{.trew}, @file{.rewi}, @file{.trans.rew}).  The model starts in the
## state labelled @code{init}, or else in the first.  Its states count from 1,
## whatever the file's do.
##
## @table @asis
## @item @qcode{"reward"}
## The reward structure, by name or number.  The default is the first, or that
## of @var{file} if it is a reward file.
##
## @item @qcode{"format"}
## @qcode{"prism"}, @qcode{"drn"}, @qcode{"storm"}, @qcode{"mrmc"},
## @qcode{"matrixmarket"} or @qcode{"csv"}, in place of detection.  It also
## declares that values which could be probabilities are rates.
##
## @item @qcode{"companions"}
## A cell of the other files to read, in place of those beside @var{file}.
##
## @item @qcode{"transpose"}
## True for a MatrixMarket file whose entry (i,j) is the rate from j to i.
##
## @item @qcode{"memory"}, @qcode{"progress"}
## The most bytes to use, and whether to show a progress line.
## @end table
##
## @var{info} has the @code{format}, the @code{files} that were read, the names
## of the @code{rewards} on offer, and the number of the @code{reward} in
## @var{m}, which is 0 if there is none.
##
## A malformed file gives the error @code{mrm:file}, with the line and the
## cause, and a doubtful one a warning of that name.  A discrete-time or
## nondeterministic model gives @code{mrm:unsupported}.
##
## @example
## @group
## file = [tempname(), ".tra"];
## fid = fopen (file, "w");
## fputs (fid, "2 2\n0 1 1\n1 0 2\n");
## fclose (fid);
## m = mrm_read (file);
## delete (file);
## full (m.Q)
##   @result{} [-1 1; 2 -2]
## @end group
## @end example
##
## @seealso{mrm_write, mrm_model, mrm_transitions}
## @end deftypefn

function [m, info] = mrm_read (file, varargin)
  if (nargin < 1)
    error ("mrm:usage",
           "mrm_read: call as mrm_read (FILE, OPTION, VALUE, ...)");
  elseif (! (ischar (file) && isrow (file) && ! isempty (file)))
    error ("mrm:argument", "mrm_read: FILE is %s, but must be a file's name",
           text_of_class (file));
  endif
  options = read_options (varargin);
  file = tilde_expand (file);
  format = __mrm_detect__ (options, file);
  if (strcmp (options.format, "csv")
      || (isempty (options.format) && is_table (file, format)))
    if (options.transpose || ! isempty (options.companions))
      error ("mrm:argument",
             "mrm_read: a table takes no \"transpose\" and no \"companions\"");
    endif
    [m, info] = file_read_table (options, file);
  else
    [m, info] = file_read_explicit (options, file, format);
  endif
endfunction

## The files that go with a .tra have no mark of their own, and may be empty.
function yes = is_table (file, format)
  yes = (strcmp (format, "table")
         || (strcmp (format, "unknown") && isempty (file_role (file))));
endfunction

function options = read_options (args)
  options_parse ("mrm_read", args, struct ("reward", [], "format", [],
                                           "companions", [], "transpose", [],
                                           "progress", [], "memory", []));
  [options, given] = options_solver ("mrm_read", [], args, {"auto"},
                                     "reward", [], "format", "",
                                     "companions", [], "transpose", false);
  options.transpose = check_number ("mrm_read", "\"transpose\"",
                                    options.transpose, @(x) x == 0 || x == 1,
                                    "true or false");
  if (any (strcmp (given, "companions")))
    names = options.companions;
    if (! (iscellstr (names) && all (cellfun ("size", names, 1)(:) == 1)))
      error ("mrm:argument",
             "mrm_read: \"companions\" is %s, but must be a cell of names",
             text_of_class (names));
    endif
    options.companions = cellfun (@tilde_expand, names, "UniformOutput", false);
  endif
  if (any (strcmp (given, "format")))
    formats = {"prism", "drn", "storm", "mrmc", "matrixmarket", "csv", "tsv"};
    index = check_name ("mrm_read", "\"format\"", options.format, formats);
    options.format = strrep (formats{index}, "tsv", "csv");
  endif
  if (any (strcmp (given, "reward"))
      && ! (ischar (options.reward) && isrow (options.reward)))
    options.reward = check_number ("mrm_read", "\"reward\"", options.reward,
                                   @(x) x >= 1 && x < Inf && x == fix (x),
                                   "a name or a positive whole number");
  endif
endfunction

%!demo
%! ## A machine that fails and is repaired, as PRISM exports it.  Each repair
%! ## costs 5.
%! stem = tempname ();
%! files = strcat (stem, {".tra", ".trew"});
%! texts = {"2 2\n0 1 0.1\n1 0 2\n",
%!          "# Reward structure \"cost\"\n2 1\n1 0 5\n"};
%! for i = 1:2
%!   fid = fopen (files{i}, "w");
%!   fputs (fid, texts{i});
%!   fclose (fid);
%! endfor
%! [m, info] = mrm_read (files{1});
%! delete (files{:});
%! M = mrm_moments (m, 100, 2, "type", "central");
%! printf ("The %s by t = 100: %.2f, standard deviation %.2f\n",
%!         info.rewards{info.reward}, M(1), sqrt (M(2)));
