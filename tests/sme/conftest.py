import pytest
from threadpoolctl import threadpool_limits


@pytest.fixture(scope="module", autouse=True)
def one_blas_thread():
    """As in a build. On arrays this small, more threads only spin."""
    with threadpool_limits(1):
        yield
