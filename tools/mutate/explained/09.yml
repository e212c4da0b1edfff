"validation_figures, y [-] y.mean()": >-
  The other factor sums to zero, so any constant added to y cancels. The mean
  is subtracted to keep digits.
"true_value_shrinkage, 1 [+] level": >-
  Student's t is symmetric, so both quantiles change sign and their ratio stays.
