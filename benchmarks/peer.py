"""One dense pass in TransportMaps: fit, score and standard errors. Runs in the peers' environment."""

import numpy as np


def dense_pass(data: np.ndarray, degree: int) -> np.ndarray:
    from TransportMaps import KL, Distributions, Maps, TransportMapDistributions

    n, d = data.shape

    transport = Maps.assemble_IsotropicIntegratedSquaredTriangularTransportMap(
        d, degree, btype="fun"
    )
    model = TransportMapDistributions.PullBackParametricTransportMapDistribution(
        transport, Distributions.StandardNormalDistribution(d)
    )
    sample = Distributions.DistributionFromSamples(data)
    KL.minimize_kl_divergence(sample, model, qtype=0, qparams=n, tol=1e-5, ders=2)
    hessian = model.hess_x_log_pdf(data)
    slopes = 2 * np.einsum("nij,npij->pij", hessian, model.grad_a_hess_x_log_pdf(data)) / n
    covariance = np.linalg.inv(-model.hess_a_log_pdf(data).sum(axis=0))
    stderr = np.sqrt(np.einsum("pij,pq,qij->ij", slopes, covariance, slopes, optimize=True))
    return np.array([np.mean(hessian**2, axis=0), stderr])
