"""Fits, scores and standard errors against values from TransportMaps 3.2.0."""

import json
from pathlib import Path

import numpy as np
import pytest

import sing_nb as sn

REFERENCE = json.loads(Path(__file__).with_name("transportmaps.json").read_text())


@pytest.mark.parametrize(
    "case", REFERENCE["cases"], ids=lambda c: f"{c['basis']}-{c['n_coefficients']}"
)
def test_matches_transportmaps(case):
    data = np.array(REFERENCE["data"])
    fitted = sn.fit_map(data, degree=case["degree"], parents=case["parents"], basis=case["basis"])
    score, stderr = sn.estimate_score(fitted, data)
    pairs = np.triu_indices(4, k=1)

    assert fitted.n_coefficients == case["n_coefficients"]
    assert abs(fitted.log_pdf(data).mean() - case["mean_log_pdf"]) < 1e-8
    np.testing.assert_allclose(score[pairs], case["score"], rtol=1e-3, atol=1e-6)
    np.testing.assert_allclose(stderr[pairs], case["stderr"], rtol=1e-3, atol=1e-6)
