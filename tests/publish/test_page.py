"""The offline page, in a real browser, from a file: URL."""

import io
import os
import random
import shlex
import shutil
from urllib.parse import urlencode

import pandas as pd
import pytest

import critval
import internals
import readback
from listing import DISCRETE, TABULATED, parameters_in, sizes_in
from oracles import ORACLES
from oracles.record import HIGH, LOW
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


def _sample(name):
    """The page covers the range of the printed table."""
    oracle, rng = ORACLES[name], random.Random(name)
    for parameters in oracle.page_parameters:
        table = pd.read_csv(io.StringIO(critval.printable(name, alphas=[0.2], **parameters).render("csv")))
        rows = list(zip(sizes_in(name, table), table.to_dict("records"), strict=True))
        for sizes, row in rng.choices(rows, k=4):
            alpha, alternative = rng.choice([0.2, 0.05, 0.025, 0.001]), rng.choice(list(oracle.tails))
            for order in [sizes, sizes[::-1]] if oracle.design.reversible else [sizes]:
                yield order, alpha, alternative, parameters_in(name, row) | parameters


@pytest.mark.parametrize("name", TABULATED)
def test_a_sample_of_every_statistic_in_both_orders(name, page):
    for sizes, alpha, alternative, own in _sample(name):
        rule = critval.critical(name, sizes, alpha, alternative, **own)
        question = {"test": name, "sizes": " ".join(map(str, sizes)), "alpha": alpha, "alternative": alternative, **own}
        shown = _ask(page, **question)
        assert shown["rule"] == str(rule), question
        bounds = [{LOW: rule.lower, HIGH: rule.upper}[side] for side in ORACLES[name].tails[alternative]]
        printed = list(map(readback.number, shown["current"].split(", ")))
        assert printed == [bound and pytest.approx(float(bound), abs=0.01, rel=0.01) for bound in bounds]
        for bound, accepted, step in zip((rule.lower, rule.upper), internals.accepted(rule), (1, -1), strict=True):
            if name in DISCRETE and bound is not None:
                accepted = bound + step if accepted is None else accepted
                assert ": reject" in _ask(page, **question, statistic=bound)["decision"], question
                assert "do not reject" in _ask(page, **question, statistic=accepted)["decision"], question


def test_it_works_by_keyboard_and_keeps_its_state_in_the_fragment(page):
    for keys in "Runs t", "3", "14", ".025", "less", "3":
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
