"""A run of all tests leaves the manual's notebooks to tests/test_installed.py, which runs each."""

import sidebar

MANUAL = sidebar.manual(sidebar.read_sidebar())


def pytest_ignore_collect(collection_path, config):
    return (collection_path in MANUAL and not config.option.file_or_dir) or None
