import pytest
from sklearn.utils.estimator_checks import estimator_checks_generator

import sing_nb as sn

pytestmark = pytest.mark.filterwarnings("ignore::sing_nb.errors.DataWarning")


@pytest.mark.parametrize("options", [{}, {"method": "sing", "degree": 1}])
def test_scikit_learns_own_checks(options):
    checks = list(estimator_checks_generator(sn.GraphEstimator(**options)))
    assert len(checks) > 30
    for estimator, check in checks:
        # That one is for estimators with array-API support, and skips itself otherwise.
        if check.func.__name__ != "check_array_api_input":
            check(estimator)


def test_it_gives_the_functions_result(chain):
    fitted = sn.GraphEstimator("n-sing", degree=1, c=2).fit(chain)
    assert list(fitted.feature_names_in_) == list("abcd")
    assert fitted.edges_.equals(sn.n_sing(chain, degree=1, c=2).edges)
