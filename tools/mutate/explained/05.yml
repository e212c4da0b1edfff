"bootstrap_coefficients, n [-] 1": >-
  Centred spectra have rank n - 1 at most. A longer basis adds a direction
  in which they are zero but for rounding, so the draws have the same
  distribution. The cut saves a column, and that is all.
"no simulation tag on s1 = run.G[:, 0, 1]": >-
  The cell draws a histogram of one bootstrap that is known to fall short.
  It vouches for no variance; the table of all four runs does that.
"no simulation tag on def plot_tangent(ax, x, curve, x0, y0, slope):": >-
  The draws count how often the tangent fails at two sample sizes. The cell
  vouches for no variance; the table of all four runs does that.
