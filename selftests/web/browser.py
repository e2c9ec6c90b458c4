# SPDX-License-Identifier: GPL-2.0
"""Headless Chromium, used as a person would: by the texts and labels on the screen."""

import shutil
import time

from selenium import webdriver
from selenium.common import exceptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

PATIENCE = 40
DESKTOP = 1280, 800
PHONE = 360, 740
ARGUMENTS = [
    # The sandbox does not work for root or in a container, and only our own page is loaded.
    "--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--lang=en-GB",
    # Nothing but the gateway is ever contacted.
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-domain-reliability", "--no-pings", "--no-first-run", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
REDRAWN = exceptions.StaleElementReferenceException, exceptions.NoSuchElementException


def wait(probe, what):
    """Returns what probe() gives, as soon as that is true."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        try:
            if result := probe():
                return result
        except REDRAWN:
            pass
        time.sleep(0.1)
    raise AssertionError(f"waited in vain for {what}")


class Browser:
    def __init__(self, downloads):
        options = webdriver.ChromeOptions()
        for argument in ARGUMENTS:
            options.add_argument(argument)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        self.script = self.driver.execute_script
        self.resize(DESKTOP)

    def resize(self, size):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": size == PHONE})

    def go(self, address):
        self.script("location.hash = arguments[0]", address)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector="body"):
        return " ".join(self.script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText).join(' ')",
            selector).split())

    def sees(self, *parts, within="body"):
        try:
            wait(lambda: all(part in self.text(within) for part in parts), parts)
        except AssertionError as error:
            raise AssertionError(f"{error} in {self.text(within)!r}") from None

    def named(self, selector, name):
        """The visible element whose own text is the name; in the dialog, if one is open."""
        return wait(lambda: self.script("""
            const scope = document.querySelector("dialog[open]") || document;
            return [...scope.querySelectorAll(arguments[0])].find(element =>
                element.checkVisibility() && element.firstChild &&
                element.firstChild.textContent.trim() === arguments[1])
            """, selector, name), f"{selector} {name!r}")

    def press(self, name):
        def click():
            control = self.named("button, a", name)
            return control.is_enabled() and not control.click()

        wait(click, f"{name!r} to be enabled")

    def confirm(self, name, *parts):
        self.sees(name, *parts, within="dialog")
        self.press(name)

    def field(self, label):
        return self.script("return arguments[0].control", self.named("label", label))

    def value(self, label):
        return self.field(label).get_property("value")

    def holds(self, label, value):
        wait(lambda: self.value(label) == value, f"{value!r} in {label!r}")

    def type(self, label, *keys):
        control = self.field(label)
        control.send_keys(Keys.CONTROL, "a")
        control.send_keys(*keys)

    def choose(self, label, option):
        Select(self.field(label)).select_by_visible_text(option)

    def keys(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def pick_file(self, path):
        wait(lambda: self.all("input[type=file]"), "a place for a file")[0].send_keys(str(path))

    def complaints(self):
        """Exceptions and breaches of the policy since the last call. Refused requests are none."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" and entry["source"] != "network"]
