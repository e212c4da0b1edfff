"""One small calibration, and what the formulas make of it."""

import numpy as np

from plslit import datasets
from plslit.formulas import (
    adjoint,
    basis,
    deviation,
    didactic,
    influence,
    moments,
    resampling,
    simpls,
)

n, p, A = 30, 5, 3
meat = datasets.load("tecator")
raw_X, raw_y = meat.X[:n, ::20], meat.y[:n]
X, y = raw_X - raw_X.mean(axis=0), raw_y - raw_y.mean()
Xi = meat.X[n : n + 4, ::20] - raw_X.mean(axis=0)
D = np.column_stack([y, X])
G, S, s = D.T @ D, X.T @ X, X.T @ y
b = moments.vecut(G)[1:]

fit = didactic.fit_pls(X, y, A)
beta, e = fit.coefficients, y - X @ fit.coefficients
cv = deviation.cross_validate(X, y, A)
errors, Q_val = cv.errors[:, -1], cv.x_residuals[:, -1]
h = deviation.leverages(fit, Xi)[:, -1]
J = simpls.coefficient_jacobian_y(X, y, A)
J_x = simpls.coefficient_jacobian_x(X, y, A)
IF = influence.coefficient_influence(X, y, A)
seeds = S.dot, s, *influence.moment_influence(S.dot, s, X, y), A
gradient = adjoint.prediction_gradient(X, y, fit, Xi)
svd = basis.svd_basis(X, y)
small_fit, diagonal = basis.basis_fit(svd, A), np.diag(svd.singular)
small = adjoint.prediction_gradient(
    diagonal, svd.y, small_fit, basis.compress_spectra(svd, Xi)
)
folds = Xi @ resampling.leave_one_out_models(X, y, A)[:, :-1].T
