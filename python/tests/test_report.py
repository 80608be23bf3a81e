"""The ledger, and the report as a page in Chromium."""

import collections
import csv
import os
import pathlib
import re
import shutil
import subprocess
import sys
import urllib.parse

import pytest

import pages

TITLE = """<b>Bold</b> "quoted", 'single' and `ticked` <script>alert(1)</script> | ![a](b) *"""
SCRIPT = f"""
import tdoped

@tdoped.experiment(tdoped.plot("x", "y"), sweep={{"x": [1, 2]}}, finding=lambda table: {TITLE!r})
def mine(rng, x):
    {TITLE!r}
    return {{"y": x * x}}

@tdoped.claim(lambda draw: draw.real("x", 0.1, 1), control="At most 0.2.", paper=[39])
def wrong(rng, evidence, x):
    {TITLE!r}
    evidence.claim.at_most({TITLE!r}, x, 0.5)
    evidence.control.at_most("x", x, 0.2)

tdoped.main()
"""


def ledger_in(folder):
    with open(folder / "results/statements.csv", newline="") as file:
        return {int(row["number"]): row for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """With a user's experiment, and a user's false claim on Lemma 39."""
    folder = tmp_path_factory.mktemp("a report #1")
    (folder / "my study.py").write_text(SCRIPT)
    words = [sys.executable, "my study.py", "reproduce", "--profile", "quick"]
    finished = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert finished.returncode == 1, finished.stderr
    return folder


@pytest.fixture(scope="module")
def browser(report):
    if not shutil.which("chromium") or not shutil.which("chromedriver"):
        pytest.skip("there is no Chromium, which conda-forge lacks")
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1280,900"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        driver.get((report / "results/index.html").as_uri())
        yield driver


def test_the_readme_counts_the_verdicts_of_the_ledger():
    counts = collections.Counter(row["verdict"] for row in ledger_in(pages.ROOT).values())
    readme = " ".join((pages.ROOT / "README.md").read_text().split())
    found = re.search(r"Of the paper's (\d+) statements, (\d+) hold.*?(\d+) conditional"
                      r".*?(\d+) corrected", readme)
    assert [*map(int, found.groups())] == [
        counts.total(), counts["holds"], counts["conditional"], counts["corrected"]
    ]
    assert counts["failed"] == 0


def test_a_false_claim_fails_its_statement_alone(report):
    stored, fresh = ledger_in(pages.ROOT), ledger_in(report)
    assert [n for n in stored if stored[n]["verdict"] != fresh[n]["verdict"]] == [39]
    assert fresh[39]["verdict"] == "failed"
    assert fresh[39]["claims"] == "eigenvalue-perturbation wrong"
    assert fresh[41]["rests_on"] == "32 39 40"
    assert "tdoped check --replay wrong:" in (report / "results/README.md").read_text()


def test_a_statement_has_the_ratio_of_its_own_inequality():
    ledger = ledger_in(pages.ROOT)
    ratios = {n: float(ledger[n]["worst_ratio"]) for n in (6, 8, 46, 47, 50, 52, 55)}
    assert ratios[8] < 0.7 and ratios[47] < 0.71 and min(ratios[6], ratios[46], ratios[55]) > 0.95
    assert ledger[15]["worst_ratio"] == ""


def test_a_node_of_the_graph_leads_to_its_statement(browser):
    nodes = browser.find_elements("css selector", "svg .node")
    assert len(nodes) == 40
    next(node for node in nodes if node.text == "L41").click()
    row = browser.find_element("css selector", "tr:has(:target)")
    assert row.text.startswith("Lemma 41")
    assert "frame-learning" in row.text
    assert 0 <= browser.execute_script("return arguments[0].getBoundingClientRect().top", row) < 200
    colours = {node.text: node.find_element("css selector", "path").get_attribute("fill")
               for node in nodes}
    assert len({colours[name] for name in ("L41", "L39", "T57", "T5")}) == 4


def test_no_link_or_picture_is_broken(browser, report):
    links = browser.execute_script("""return [...document.querySelectorAll("a")].map(
        a => new URL(a.href.baseVal ?? a.href, location.href).href)""")
    ids = browser.execute_script("return [...document.querySelectorAll('[id]')].map(e => e.id)")
    assert len(ids) == len(set(ids))
    files = set()
    for link in map(urllib.parse.urlsplit, links):
        file = pathlib.Path(urllib.parse.unquote(link.path))
        assert link.scheme == "file" and file.is_file(), link
        if link.fragment:
            assert link.fragment in (ids if file.suffix == ".html" else pages.anchors(file)), link
        files.add(file.name)
    assert {"frame_learning.cpp", "fig2.cpp", "fig2.csv", "errata.md", "my study.py"} <= files
    widths = browser.execute_script("return [...document.images].map(i => i.naturalWidth)")
    assert len(widths) > 20 and min(widths) > 0
    assert browser.get_log("browser") == []


def test_users_text_stays_text(browser):
    assert browser.find_element("id", "figure-mine").text == f"mine: {TITLE}"
    assert browser.find_element("tag name", "body").text.count(TITLE) >= 4
    assert browser.find_elements("css selector", "b, script") == []


def test_the_page_fits_a_phone(browser):
    metrics = {"width": 400, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 400
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def reproduce_with(programs, report, folder):
    """Again, from the cache, where PATH has only these. Returns the warnings and the page."""
    shutil.copytree(report, folder / "copy", ignore=shutil.ignore_patterns("results", "plots"))
    for program in programs:
        (folder / program).symlink_to(shutil.which(program))
    finished = subprocess.run(
        [sys.executable, "my study.py", "reproduce", "--profile", "quick"], cwd=folder / "copy",
        env={**os.environ, "PATH": str(folder)}, capture_output=True, text=True,
    )
    assert finished.returncode == 1, finished.stderr  # For the false claim alone.
    lines = [line for line in finished.stderr.splitlines() if "draw" in line or "install" in line]
    return lines, (folder / "copy/results/index.html").read_text()


def test_without_graphviz_the_page_says_so(report, tmp_path):
    [line], page = reproduce_with(["gnuplot"], report, tmp_path)
    assert "could not draw the graph of the statements; install graphviz" in line
    assert "The graph is left out" in page and 'id="statement-41"' in page
    assert "../plots/fig2.svg" in page


def test_with_nothing_to_draw_every_table_is_the_same(report, tmp_path):
    [line], page = reproduce_with([], report, tmp_path)
    assert f"could not draw {len([*report.glob('plots/**/*.svg')])} figures or the graph" in line
    assert "The figures are left out" in page
    assert "plots/" not in page + (tmp_path / "copy/results/README.md").read_text()
    tables = [table.relative_to(report) for table in report.glob("results/**/*.csv")]
    assert len(tables) > 50
    for table in tables:
        assert (tmp_path / "copy" / table).read_bytes() == (report / table).read_bytes()
