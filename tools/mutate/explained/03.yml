"no simulation tag on J_tall = coefficient_jacobian_y(*tall, 6)": >-
  Nothing is simulated: the cell tests exact identities on one random table,
  and compares with numbers from R.
"no simulation tag on shares = np.reshape(covered, (400, 3, 2, 10)).mean(axis=0)": >-
  A study of where a right formula gives a poor interval. The formula is
  checked in the chapter; these assertions only hold the prose to the table.
