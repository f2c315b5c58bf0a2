"""Photograph the live page in Chromium: python docs/make_screenshot.py [FOLDER]."""

import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import cayleyviz as cv

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent / "images"
with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
    file = Path(scratch) / "explore.html"
    cv.explore().save(file)
    browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1300, "height": 760}, offline=True)
    page.goto(f"{file.as_uri()}#subgroup=K&view=direct&start=1,1.5&t=0.2")
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
small.save(folder / "explore.png", optimize=True)
