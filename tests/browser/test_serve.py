"""`serve` as a whole: its processes, its data, and the installed program."""

import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import urlopen

import psutil
import pytest
from playwright.sync_api import expect

from harness.waiting import eventually
from tests.browser.conftest import check_page, follow, press
from tests.browser.test_languages import YOUR_UNITS, speak
from tests.browser.wards import generate_the_best, load_unit, search_for
from tests.served import PASSWORD, serving
from tests.wards import ROOT, hard_ward


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_it_takes_its_processes_with_it_and_carries_on_after_a_restart(demo_home, sign_in, ending):
    home = demo_home()
    with serving(home, "--demo") as site:
        assert urlopen(f"{site.url}/healthz").status == 200
        page = sign_in(site, "admin")
        load_unit(page, site, hard_ward())
        search_for(page, "15 minutes")
        press(page, "Generate")
        expect(page.get_by_text("The best roster so far")).to_be_visible()
        children = site.family()
        assert len(children) >= 5  # the site, two workers, the ticker and a solver
        site.processes["web"].send_signal(ending)
        eventually(lambda: not any(map(is_alive, children)))
        expect(page.get_by_text("The site is not answering")).to_be_visible()

    with serving(home, "--demo") as site:
        page.goto(site.url)  # still signed in, so the secret key was kept
        follow(page, "Hard")
        press(page, "Stop and keep the best")
        expect(page.get_by_role("grid")).to_be_visible()


def test_without_the_demo_it_helps_to_make_the_first_admin(tmp_path, open_page):
    with serving(tmp_path / "home") as site:
        page = open_page(re.search(r"http\S+first-admin\S+", site.log.read_text())[0])
        check_page(page)
        page.get_by_label("Username").fill("pat")
        page.get_by_label("Password").first.fill(PASSWORD)
        page.get_by_label("The password again").fill(PASSWORD)
        press(page, "Make me the admin")
        expect(page.get_by_text("There are no units yet")).to_be_visible()
        assert "DEBUG" not in page.goto(f"{site.url}/nowhere").text()


def test_the_wheel_works_away_from_the_checkout(tmp_path, sign_in):
    """Only the wheel is installed afresh; its dependencies are borrowed from this environment."""
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    python = tmp_path / "env" / "bin" / "python"
    install = ["install", "--quiet", "--no-deps", "--no-index", *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install], check=True)
    (next(tmp_path.glob("env/lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    program = shutil.which("wardroster", path=python.parent)

    where = subprocess.check_output([python, "-c", "from roster.base import paths; print(paths.ASSETS)"], cwd=tmp_path)
    assert Path(where.decode().strip()).is_relative_to(tmp_path.resolve())
    assert b"Optimal" in subprocess.check_output([program, "solve", "oregon-medium"], cwd=tmp_path)
    with serving(tmp_path / "home", "--demo", program=[program]) as site:
        page = sign_in(site, "head")
        follow(page, "Oregon medium")
        generate_the_best(page)
        expect(page.locator(".roster .name").first).to_have_css("position", "sticky")

        follow(page, "Help")
        expect(page.get_by_role("heading", name="Generating a roster")).to_be_in_viewport()
        for language, words in YOUR_UNITS.items():
            speak(page, site, language)
            page.goto(site.url)
            expect(page.get_by_role("heading", name=words)).to_be_visible()
