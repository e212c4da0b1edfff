"cooks_distance, y [+] shift": >-
  The spectra beside it are centred, so a constant in y leaves the
  coefficients alone. The mean is removed because fit_pls asks for that.
"no simulation tag on dough = datasets.load('biscuit_dough', 'sucrose')": >-
  The cell defines the experiment. Its one check is an exact identity between
  two routes to a variance, on a single data set.
"no simulation tag on def summary(values):": >-
  A published experiment, repeated: in one setting the right formula is far
  from the simulation. The assertions only hold the prose to the table.
"no simulation tag on spreads = np.array([4, 3, 2, *np.full(7, 0.3)])": >-
  A study of how a right formula falls short with few samples. The formula is
  checked in the chapter; these assertions only hold the prose to the table.
