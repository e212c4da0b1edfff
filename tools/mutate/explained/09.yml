"validation_figures, y [-] y.mean()": >-
  The other factor sums to zero, so any constant added to y cancels. The mean
  is subtracted to keep digits.
"true_value_shrinkage, 1 [+] level": >-
  Student's t is symmetric, so both quantiles change sign and their ratio stays.
"zeroed x_residual_ratio within model.predict_interval(X, method, **options)": &ranks >-
  The ratio only shares the width out among the samples. The ranks fix the
  overall coverage for any scale, and that is all that this cell measures.
  Chapter 7 checks the sharing.
"doubled x_residual_ratio within model.predict_interval(X, method, **options)": *ranks
"zeroed x_residual_ratio within model.predict_interval(X)": *ranks
"doubled x_residual_ratio within model.predict_interval(X)": *ranks
"zeroed x_residual_ratio within model.predict_interval(X, method, **options) (2)": *ranks
"doubled x_residual_ratio within model.predict_interval(X, method, **options) (2)": *ranks
"doubled x_residual_ratio within model.predict_interval(X) (2)": *ranks
"zeroed x_residual_ratio within plslit.validate(model, X[new], y[new], method)": *ranks
"doubled x_residual_ratio within plslit.validate(model, X[new], y[new], method)": *ranks
"doubled jackknife_test within model.coef_test()": >-
  The cell claims at most 5% of false positives, which larger p-values also
  give. Chapter 9 holds the values themselves to those of R.
"no simulation tag on fig, axes = plt.subplots(1, 2, sharey=True)": >-
  A picture of one split. The study after it is the check.
"no simulation tag on methods = ['jackknife+', 'rmsecv', 'influence', 'denham']": >-
  It reports how other methods fare, and vouches for none of their variances.
  Their own chapters do that.
"no simulation tag on options = {'target': 'true_value', 'sigma_y': 5}": >-
  An exercise that misuses an interval on purpose, and checks no variance.
