import pytest

from tests.support import program


@pytest.fixture
def browser():
    """One for each test, so that none inherits another's downloads or its crash."""
    path = program("chromium", "chromium-browser", "google-chrome")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
