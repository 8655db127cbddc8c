import pytest, os
from playwright.sync_api import expect
from tests.field.tablet import on_server

pytestmark = pytest.mark.browser


def shots(t, name, big=False):
    from PIL import Image
    import io

    p = t.page
    ims = []
    p.evaluate("s => document.documentElement.style.fontSize = s", "200%" if big else "")
    for w, h in [(1024, 768), (768, 1024), (390, 844), (844, 390)]:
        p.set_viewport_size({"width": w, "height": h})
        p.wait_for_timeout(100)
        ims.append(Image.open(io.BytesIO(p.screenshot())))
    out = Image.new("RGB", (2210, 1170), "magenta")
    for im, xy in zip(ims, [(0, 0), (1036, 0), (1816, 0), (0, 778)]):
        out.paste(im, xy)
    out.save(f"/tmp/fs_shots/{name}.png")
    p.evaluate("document.documentElement.style.fontSize = ''")
    p.set_viewport_size({"width": 1024, "height": 768})


def test_look(season, tablet):
    t = tablet
    t.page.set_default_timeout(8000)
    t.open_weir_day()
    t.tap("Bright", "Scales")
    for i in range(12):
        if i == 8:
            t.choose("Species", "Pink")
        t.enter_fish("Female" if i % 2 else "Male", 580 + i * 7)
    t.tap("Female", "6", "1")
    shots(t, "fish")
    shots(t, "fish200", True)
    t.tap("Fish 10 tag: 0109", *"110")
    shots(t, "corr")
    shots(t, "corr200", True)
    t.tap("Renumber from here")
    t.expect_saved()
    t.tap("Recapture", *"103", "Female")
    t.page.wait_for_timeout(800)
    shots(t, "recap")
