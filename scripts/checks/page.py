"""Uses the catalog's web page in headless Chromium. Screenshots go to target/screenshots."""

import csv
import os
import shutil
import tempfile
import time
from pathlib import Path

from program import ROOT, eulersum, expect, rows, table
from selenium.webdriver import ActionChains, Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

SHOTS = ROOT / "target/screenshots"
TITLE = "<script>document.title='run'</script> & <b>bold</b>"
SPEC = f"""
title = "{TITLE}"
digits = 30
basis = "constants"
[[family]]
title = "{TITLE}"
sums = ["H(k)/k^2", "binomial(2k,k)^2/(16^k*(k+1))", "H(k)^2/(k^2+3)", "H(k)/(k*(k+3000))", "H(k)/(k^3+2)"]
[[family]]
title_tex = 'Sums with $H_{{2k}}$'
symbols = ["t"]
sums = ["H(2k)/k^2", "H(k)/(k+t)^2"]
"""
SHOWN = "return [...document.querySelectorAll('article')].filter((each) => !each.hidden).map((each) => each.id)"


def browser() -> Chrome:
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium") or "chromium"
    flags = "headless disable-gpu no-first-run disable-background-networking disable-component-update disable-sync"
    for flag in flags.split() + ["disable-dev-shm-usage"] + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return Chrome(options, ChromeService(shutil.which("chromedriver") or "chromedriver"))


class Page:
    def __init__(self, driver: Chrome, catalog: Path, folder: Path, *flags: str) -> None:
        eulersum("render", catalog, "--out", folder, "--format", "html", *flags)
        self.driver, self.address = driver, (folder / "catalog.html").as_uri()
        self.view(1100, 800, "light")
        clock = time.monotonic()
        driver.get(self.address)
        driver.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        self.seconds = time.monotonic() - clock

    def view(self, width: int, height: int, scheme: str) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def shown(self) -> list[str]:
        return list(self.driver.execute_script(SHOWN))

    def find(self, query: str) -> list[str]:
        box = self.driver.find_element(By.ID, "query")
        box.send_keys(Keys.CONTROL, "a")
        box.send_keys(Keys.BACKSPACE + query)
        return self.shown()

    def choose(self, name: str, text: str) -> list[str]:
        Select(self.driver.find_element(By.ID, name)).select_by_visible_text(text)
        return self.shown()

    def copied(self, language: str) -> str:
        """Copies the first sum that is shown with the keyboard, and pastes it."""
        self.choose("language", language)
        self.driver.find_element(By.CSS_SELECTOR, "article:not([hidden]) button").send_keys(Keys.ENTER)
        WebDriverWait(self.driver, 20).until(lambda driver: language in driver.find_element(By.ID, "said").text)
        area = self.driver.execute_script("return document.body.appendChild(document.createElement('textarea'))")
        area.send_keys(Keys.CONTROL, "v")
        text = str(area.get_property("value"))
        self.driver.execute_script("arguments[0].remove()", area)
        return text

    def shoot(self, name: str) -> None:
        self.driver.save_screenshot(str(SHOTS / f"{name}.png"))


def check_search(page: Page) -> None:
    entries = rows(table("zeta"))
    expect(len(page.shown()) == len(entries), f"the zeta catalog opens, in {page.seconds:.2f} s")
    for query in ["H(k)^2/k^3", "h_n^2 / n^3", r"\frac{H_n^2}{n^3}", "1.651942", "1.651943", "16519427"]:
        expect("sum-H(k)^2/k^3" in page.find(query)[:20], f"{query} finds its sum")
    expect(page.find("1.651942") == ["sum-H(k)^2/k^3"] and not page.find("1.651945"), "other digits do not")
    page.find("")
    with_m = sum("M(2,6)" in entry["formula"] for entry in entries)
    expect(len(page.choose("constant", "M(2,6)")) == with_m, "the filter for a constant")
    expect(0 < len(page.choose("weight", "8")) < with_m and "sum-H(k)^2/k^6" in page.shown(), "and for a weight")
    page.choose("constant", "any")
    page.choose("weight", "all")
    family = entries[-1]["family"]
    expect(len(page.choose("family", family)) == sum(entry["family"] == family for entry in entries), "and a family")


def check_links_and_copies(page: Page) -> None:
    page.driver.get(page.address + "#sum-H(k)^2/k^6")
    top = "return document.querySelector('article:target').getBoundingClientRect().top"
    wait = WebDriverWait(page.driver, 20)
    wait.until(lambda driver: "sum-H(k)^2/k^6" in page.shown() and -1 <= driver.execute_script(top) < 400)
    ActionChains(page.driver).send_keys("/").send_keys("H(k)^2/k^6").perform()
    expect(page.shown()[0] == "sum-H(k)^2/k^6", "a link lifts the filters, and / leads to the search")
    expect(page.copied("LaTeX") == r"\sum_{k=1}^\infty \frac{H_k^2}{k^6} = M(2,6)", "a copy as LaTeX")
    for language, system in [("Mathematica", "mathematica"), ("Maple", "maple"), ("PARI/GP", "pari"), ("SymPy", "sympy")]:
        expect(page.copied(language) + "\n" == eulersum("eval", "H(k)^2/k^6", "--format", system), f"a copy for {language}")


def check_looks(page: Page, name: str) -> None:
    page.driver.get(page.address)
    page.shoot(name)
    page.view(360, 740, "dark")
    page.driver.get(page.address)
    page.shoot(f"{name}-phone-dark")
    overflow = "return document.documentElement.scrollWidth - document.documentElement.clientWidth"
    paper = "return getComputedStyle(document.body).backgroundColor"
    is_dark = page.driver.execute_script(paper) == "rgb(22, 23, 27)"
    expect(page.driver.execute_script(overflow) <= 0 and is_dark, f"{name} fits a phone, in dark mode")
    faults = [each for each in page.driver.get_log("browser") if each["level"] == "SEVERE"]
    expect(not faults, f"{name} has no error, and asks for no other file {faults or ''}")


def check_titles(driver: Chrome, folder: Path) -> None:
    (folder / "spec.toml").write_text(SPEC, encoding="utf-8")
    eulersum("build", folder / "spec.toml", "--out", folder)
    page = Page(driver, folder / "catalog.csv", folder, "--title", TITLE)
    first, second = driver.find_elements(By.TAG_NAME, "h2")
    expect(driver.title == first.text == TITLE and bool(second.find_elements(By.TAG_NAME, "msub")), "titles stay text")
    check_looks(page, "mixed")
    expect(len(page.choose("status", "experimental")) == 1, "the filter for a status")
    expect("not proved" in page.copied("PARI/GP") and "{?}" in page.copied("LaTeX"), "a copy says what is not proved")


def check_markup(driver: Chrome, folder: Path) -> None:
    """Each text is the title of the page and of its family, as text and as LaTeX."""
    folder.mkdir()
    elements = "return [...document.querySelectorAll(':not(math, math *)')].map((each) => each.tagName).join()"
    row, expected = rows(table("paper"))[0], None
    for text in ["Plain", *(ROOT / "tests/data/markup.txt").read_text(encoding="utf-8").splitlines()]:
        with (folder / "catalog.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [*row, "family_tex"])
            writer.writeheader()
            writer.writerow(row | {"family": text, "family_tex": text})
        page = Page(driver, folder / "catalog.csv", folder, "--title-tex", text)
        expected = expected or driver.execute_script(elements)
        is_intact = driver.execute_script(elements) == expected and not page.find("9.9") and page.find("H(k)")
        expect(driver.title == text and bool(is_intact), f"{text} adds nothing to the page")


def check_policy(driver: Chrome, folder: Path) -> None:
    """Even if markup did get into a page, it would not run."""
    page = Page(driver, table("paper"), folder)
    intruders = "<script>document.title=42</script><img src=x onerror='document.title=42'><main>"
    file = folder / "catalog.html"
    file.write_text(file.read_text(encoding="utf-8").replace("<main>", intruders), encoding="utf-8")
    driver.refresh()
    refusals = [each for each in driver.get_log("browser") if "Content Security Policy" in each["message"]]
    expect(driver.title != "42" and len(refusals) >= 2, "the policy stops other scripts")
    expect(not page.find("9.99999"), "and lets the page's own run")


def main() -> None:
    SHOTS.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name, browser() as driver:
        folder = Path(name)
        page = Page(driver, table("zeta"), folder / "zeta")
        check_search(page)
        check_links_and_copies(page)
        check_looks(page, "zeta")
        for catalog in ["paper", "sequel"]:
            check_looks(Page(driver, table(catalog), folder / catalog), catalog)
        check_titles(driver, folder)
        check_markup(driver, folder / "markup")
        check_policy(driver, folder / "policy")


if __name__ == "__main__":
    main()
