"""The offline page, in a real browser, from a file: URL."""

import os
import random
import shlex
import shutil
from urllib.parse import urlencode

import pytest

import critval
from critval._statistics import tabulated
from readback import TABLES

URL = (TABLES / "index.html").resolve().as_uri()
QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if found is None:
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)("no Chromium on PATH to open the page in")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET.split())


@pytest.fixture
def page(browser):
    """On a phone's screen. It must raise no error and ask for nothing but itself."""
    page, faults = browser.new_page(viewport={"width": 360, "height": 700}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.startswith((URL, "data:")) or faults.append(request.url))
    page.goto(URL)
    yield page
    page.close()
    assert faults == []


def _texts(page):
    page.wait_for_selector("#answer[aria-busy=false]", state="attached")
    parts = {"rule": "#rule", "command": "#command", "decision": "#decision", "current": "[aria-current]"}
    read = "(selectors) => selectors.map((selector) => document.querySelector(selector)?.textContent)"
    return dict(zip(parts, page.evaluate(read, list(parts.values())), strict=True))


def _ask(page, **fields):
    change = (
        "(hash) => new Promise((done) => { addEventListener('hashchange', done, {once: true}); location.hash = hash; })"
    )
    page.evaluate(change, urlencode(fields | {"turn": random.random()}))
    return _texts(page)


def _sample(statistic):
    rng = random.Random(statistic.name)
    grids = statistic.grid_sizes(statistic.printed_size)
    values = statistic.parameter and (statistic.parameter.shipped or ("savage", "klotz"))
    for _ in range(4):
        sizes = rng.choice(rng.choice(grids).tolist())
        own = {statistic.parameter.name: rng.choice(values)} if values else {}
        own = {key: value if isinstance(value, (str, int)) else float(value) for key, value in own.items()}
        alpha, alternative = rng.choice([0.2, 0.05, 0.025, 0.001]), rng.choice(list(statistic.hypotheses))
        for order in (sizes, sizes[::-1])[: 1 if statistic.name == "mathisen-quartiles" else 2]:
            yield order, alpha, alternative, own


def test_a_sample_of_every_statistic_in_both_orders(page):
    for statistic in tabulated():
        for sizes, alpha, alternative, own in _sample(statistic):
            rule = critval.critical(statistic.name, sizes, alpha, alternative, **own)
            question = {
                "test": statistic.name,
                "sizes": " ".join(map(str, sizes)),
                "alpha": alpha,
                "alternative": alternative,
            }
            shown = _ask(page, **question, **own)
            assert shown["rule"] == str(rule), question
            bounds = [(rule.lower, rule.upper)[side > 0] for side in statistic.sides(alternative)]
            printed = [None if figure == "–" else float(figure) for figure in shown["current"].split(", ")]
            assert printed == [bound and pytest.approx(float(bound), abs=0.01, rel=0.01) for bound in bounds]
            for bound, accepted, step in zip((rule.lower, rule.upper), rule._accepted, (1, -1), strict=True):
                if statistic.discrete and bound is not None:
                    accepted = bound + step if accepted is None else accepted
                    assert ": reject" in _ask(page, **question, **own, statistic=bound)["decision"], question
                    assert "do not reject" in _ask(page, **question, **own, statistic=accepted)["decision"], question


def test_it_works_by_keyboard_and_keeps_its_state_in_the_fragment(page):
    for keys in "Runs", "3", "14", ".025", "less", "3":
        page.keyboard.press("Tab")
        page.keyboard.type(keys)
    expected = _texts(page)
    assert expected["rule"] == "Reject when R ≤ 3 (attained level 0.025, exact)"
    assert expected["decision"] == "R = 3: reject the null hypothesis."
    page.reload()
    assert _texts(page) == expected


def test_outside_its_range_it_gives_a_command_that_works(page, command):
    shown = _ask(page, test="binomial", sizes=300, p=0.3, alternative="less")
    expected = critval.critical("binomial", 300, alternative="less", p=0.3)
    assert command(*shlex.split(shown["command"])[1:]).out.startswith(str(expected))
    assert shown["current"] is None


def test_bad_input_is_explained(page):
    assert "whole number" in _ask(page, test="runs", sizes="2.5 <b>")["rule"]
    assert "not possible" in _ask(page, test="ks-two-sample", sizes="10 10", statistic=70)["decision"]
    assert "Type the statistic" in _ask(page, test="lehmann", sizes="9 9", statistic="1,448")["decision"]
    assert _ask(page, test="unheard-of")["current"] == "17, 63"


def test_it_fits_a_phone_prints_its_answer_and_links_to_files_that_exist(page):
    _ask(page, test="mood", sizes="29 30")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    links = page.eval_on_selector_all("a", "(links) => links.map((link) => link.getAttribute('href'))")
    assert len(links) > 40
    assert all((TABLES / link).is_file() for link in links)
    page.emulate_media(media="print")
    assert (page.is_visible("#rule"), page.is_visible("[aria-current]"), page.is_visible("#test")) == (
        True,
        True,
        False,
    )
