"""The atlas's index page."""

from html.parser import HTMLParser


def test_the_page_is_complete_and_offline(atlas):
    links = []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            links.extend(value for key, value in attributes if key in ("src", "href"))

    page = (atlas / "index.html").read_text(encoding="utf-8")
    Reader().feed(page)
    files = {link for link in links if not link.startswith(("#", "data:"))}
    pictures = (path for path in atlas.iterdir() if path.suffix in (".png", ".svg", ".pdf", ".gif"))
    assert files == {"explore.html", *(path.name for path in pictures)}
    assert page.index("explore.html") < page.index("<img")
    assert page.count('class="formula"') == 36
    assert "(u² - v² + 1, 2uv)" in page
    assert "K-parabola" in page


def test_the_live_page_leads_back(atlas):
    assert '<a href="index.html">' in (atlas / "explore.html").read_text(encoding="utf-8")
