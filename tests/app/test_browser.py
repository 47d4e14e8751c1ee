"""Users' jobs from start to end, in a real browser, against the test's own server."""

import time
import tomllib
import zipfile

import design_files as designs
import pytest
from browsers import BROWSER, QUIET, needs_browser
from commands import flightheat
from mesh_files import stl_text
from mesh_parts import blunt_cone
from playwright.sync_api import expect, sync_playwright
from shared_data import ROOT

from flightheat.app.server import serving

pytestmark = needs_browser
PATIENCE = 300_000  # Milliseconds: the first run may have to compile.
expect.set_options(timeout=PATIENCE)

# Coarse, to save time: the page is compared with the command on the same case.
FLIGHT = 'resolution = 0.5\n[trajectory]\nfile = "sounding-rocket"\nend = "35 s"\n'
EDGE = f"""# My own note.
{FLIGHT}[[part]]
name = "fin"
shape = "leading-edge"
radius = "6 mm"
sweep = "55 deg"
stations = {{ edge = "0 deg" }}
layers = [{{ material = "stainless-304", thickness = "0.3 mm" }}]
"""
CONE = f"""{FLIGHT}[[part]]
name = "nose"
shape = "cone"
half_angle = "10 deg"
stations = {{ x400 = "400 mm" }}
layers = [{{ material = "stainless-304", thickness = "4 mm" }}]
"""
TUBE = """# My own note.
[trajectory]
steady = { duration = "3 s", mach = 2, altitude = "2 km" }
[[part]]
name = "tube"
shape = "plate"
stations = { middle = "1 m" }
layers = [{ material = "cardboard", thickness = "2 mm" }]
"""
DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def opened():
    with serving() as server, sync_playwright() as playwright:
        yield server.link, playwright.chromium.launch(executable_path=BROWSER, args=QUIET)


@pytest.fixture
def page(opened):
    """It must also ask nothing of any other server, and have no error of its own."""
    link, browser = opened
    page, requests, errors = browser.new_page(), [], []
    page.set_default_timeout(PATIENCE)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda said: "Security" in said.text and errors.append(said.text))
    page.goto(link)
    page.locator("#cards button").first.wait_for()
    yield page
    page.close()
    assert errors == []
    assert [url for url in requests if not url.startswith((link, "data:"))] == []


def answered(page, action):
    """The answer that follows an action."""
    page.evaluate("document.querySelector('#answer').replaceChildren()")
    action()
    page.locator("body:not(.waiting) #answer p, #notice:visible").first.wait_for()
    assert page.locator("#notice").text_content() == ""
    return page.locator("#answer p").first.inner_text()


def drop(page, files):
    return answered(page, lambda: page.evaluate(DROP, list(files.items())))


def enter(page, label, value):
    box = page.get_by_label(label, exact=True).locator("visible=true")
    return answered(page, lambda: (box.fill(value), box.press("Enter")))


def choose(page, label, value):
    box = page.get_by_label(label, exact=True).locator("visible=true")
    return answered(page, lambda: box.select_option(value))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def download(page, button, folder):
    with page.expect_download() as started:
        press(page, button)
    started.value.save_as(path := folder / started.value.suggested_filename)
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            archive.extractall(folder)
    return path


def first_line(*arguments):
    outcome = flightheat(*arguments, "--no-plots")
    assert outcome.status == 0, outcome.error
    return outcome.out.splitlines()[0]


def found(page, panel):
    page.locator(f"#{panel}-found :is(.answer, .error)").wait_for()
    return page.locator(f"#{panel}-found p").first.inner_text()


def test_a_student_drops_a_rocket_and_changes_it_until_it_survives(page, tmp_path):
    plastic = designs.nose(material=('density="1250"', "PLA"))
    first = drop(page, {"rocket.ork": designs.ork(plastic, designs.tube(designs.fins()))})
    expect(page.locator("#answer")).to_have_class("answer bad")
    assert page.locator(".part[open] strong").inner_text() == "Nose"

    def colours():
        return page.locator("#drawings polygon[fill]").evaluate_all(
            "all => all.map(piece => piece.getAttribute('fill'))"
        )

    worst = colours()
    page.get_by_label("Time in the flight").fill("1")
    expect(page.locator("#drawings strong").first).to_contain_text("under")
    assert colours() != worst
    press(page, "Whole flight")
    assert colours() == worst

    choose(page, "Material", "aluminium-6061")
    assert "under" in page.locator(".part[open] .margin").inner_text()
    answered(page, lambda: page.get_by_label("Thickness slider").first.fill("150"))
    choose(page, "Finish", "60 um")
    enter(page, "Tip radius", "4")
    page.locator(".part summary").last.click()
    last = enter(page, "Sweep", "60 deg")
    assert last != first

    download(page, "Download case", tmp_path)
    nose, *_, fins = tomllib.loads((tmp_path / "rocket.toml").read_text("utf-8"))["part"]
    assert nose["layers"] == [{"material": "aluminium-6061", "thickness": "4.47 mm"}]
    assert (nose["roughness"], nose["nose_radius"], fins["sweep"]) == ("60 um", "4 mm", "60 deg")
    assert first_line("run", tmp_path / "rocket.toml", "--out", tmp_path / "out") == last


def test_a_fix_is_one_click_and_its_changes_can_be_taken(page, tmp_path, every_core):
    assert drop(page, {"tube.toml": TUBE}).startswith("Weakened: ")
    assert page.locator(".part .margin").inner_text().startswith("weakened")
    press(page, "Find a fix")
    answer = found(page, "fix")
    expect(page.locator("#fix-found .vehicles h3")).to_have_text(["As drawn", "As changed"])
    expect(page.locator("#fix-found img")).to_be_visible()
    case = download(page, "Download case", tmp_path)
    assert first_line("fix", case, "--out", tmp_path / "out") == answer

    assert answered(page, lambda: press(page, "Use these changes")).startswith("Survives: ")
    assert page.get_by_label("Coat", exact=True).input_value() == "cork"
    assert page.locator("#text").input_value().startswith("# My own note.")
    assert page.get_by_role("button", name="Find a fix").count() == 0
    assert choose(page, "Coat", "").startswith("Weakened: ")


def test_an_engineer_sizes_an_edge_and_takes_the_design(page, tmp_path):
    drop(page, {"edge.toml": EDGE})
    page.get_by_role("tab", name="Size").click()
    answered(page, lambda: press(page, "Set up a sizing of fin"))
    enter(page, "To", "5")
    enter(page, "From", "0.1 mm")
    enter(page, "Margin", "20 K")
    choose(page, "Materials", "inconel-718")
    press(page, "Size")
    answer = found(page, "size")

    case = download(page, "Download case", tmp_path)
    assert first_line("size", case, "--out", tmp_path / "out") == answer
    assert answer in download(page, "Download report", tmp_path).read_text("utf-8").replace(
        "&#39;", "'"
    )
    answered(page, lambda: press(page, "Use inconel-718"))
    thickness = page.get_by_label("Thickness", exact=True).input_value()
    sized = tomllib.loads((tmp_path / "out" / "sized.toml").read_text("utf-8"))
    assert sized["part"][0]["layers"] == [{"material": "inconel-718", "thickness": thickness}]
    assert page.locator("#text").input_value().startswith("# My own note.")


def test_a_flight_test_engineer_drops_a_log_and_fits_it(page, tmp_path):
    drop(page, {"cone.toml": CONE})
    drop(page, {"log.csv": (ROOT / "examples" / "flight-test-synthetic.csv").read_text("utf-8")})
    answered(page, lambda: page.get_by_label("TC1").select_option("nose.x400"))
    press(page, "Compare")
    answer = found(page, "compare")
    expect(page.locator("#compare-found img").first).to_be_visible()
    download(page, "Download case", tmp_path)
    assert first_line("compare", tmp_path / "cone.toml", "--out", tmp_path / "out") == answer

    page.get_by_label("heating factor").check()
    page.get_by_label("transition", exact=True).check()
    press(page, "Compare")
    download(page, "Download the fitted case", tmp_path)
    fitted = tomllib.loads((tmp_path / "fitted.toml").read_text("utf-8"))
    # The log was made with this factor. A wrong lift-off or starting temperature would move it.
    assert fitted["part"][0]["heating_factor"] == pytest.approx(0.9, abs=0.1)


def test_bad_input_is_shown_beside_its_field_and_nothing_typed_is_lost(page):
    good = drop(page, {"cone.toml": CONE})
    assert "No answer" in enter(page, "Thickness", "3 kg")
    choose(page, "Material", "copper")
    box = page.get_by_label("Thickness", exact=True)
    assert "kg" in page.locator(f"#{box.get_attribute('aria-describedby')}").inner_text()
    assert page.locator("[aria-invalid=true]").count() == 1
    answered(page, page.reload)
    assert (box.input_value(), box.get_attribute("aria-invalid")) == ("3 kg", "true")
    enter(page, "Thickness", "4 mm")
    assert choose(page, "Material", "stainless-304") == good

    page.get_by_role("tab", name="Case file").click()
    answered(page, lambda: page.locator("#text").fill(CONE + "emissivity = "))
    assert "TOML" in page.inner_text("#text-error")
    assert drop(page, {"edge.toml": EDGE}) != good
    answered(page, lambda: press(page, "Undo"))
    assert page.locator("#text").input_value() == CONE + "emissivity = "
    page.evaluate(DROP, [["notes.docx", "Not a flight."]])
    expect(page.locator("#notice")).to_contain_text("notes.docx")


def test_long_work_shows_progress_and_can_be_cancelled(page, monkeypatch):
    def endless(_, display, progress):
        for _ in range(3000):
            progress("Trying a size")
            time.sleep(0.02)

    monkeypatch.setattr("flightheat.app.analyses.sized", endless)
    drop(page, {"edge.toml": EDGE})
    page.get_by_role("tab", name="Size").click()
    answered(page, lambda: press(page, "Set up a sizing of fin"))
    press(page, "Size")
    expect(page.locator("#busy")).to_contain_text("Trying a size")
    press(page, "Cancel")
    expect(page.locator("#size-found")).to_have_text("Cancelled.")
    expect(page.locator("#busy")).to_be_hidden()
    assert "fin" in enter(page, "Sweep", "20")


def test_users_text_stays_text_and_the_page_fits_a_phone(page):
    words = "<img src=x onerror=window.ran=1><b>bold</b>" + "long" * 20
    material = f"""[material.'{words}']
density = "8000 kg/m^3"
specific_heat = "500 J/(kg K)"
conductivity = "15 W/(m K)"
emissivity = 0.5
service_limit = "300 K"
"""
    page.set_viewport_size({"width": 360, "height": 740})
    case = f"title = '{words}'\n" + CONE.replace('"stainless-304"', f"'{words}'") + material
    drop(page, {"cone.toml": case})
    assert words in page.text_content("#answer")
    assert page.text_content("#title") == words
    drop(page, {"log.csv": "time (s),<i>TC</i> (K)\n0,290\n1,291\n2,293\n3,296\n4,300\n"})
    assert "<i>TC</i>" in page.inner_text("#channels")
    for tab in page.get_by_role("tab").all():
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("main img").count() == page.get_by_text("bold", exact=True).count() == 0
    assert page.evaluate("window.ran") is None


def test_a_dropped_mesh_asks_for_its_unit_and_is_then_drawn(page):
    body = stl_text(body=1e3 * blunt_cone(rings=6, sectors=16))
    page.evaluate(DROP, [["body.stl", body]])
    expect(page.locator("#answer")).to_contain_text("does not state its unit")
    assert "body" in choose(page, "File's unit", "mm")
    expect(page.locator("#run-plots img")).to_have_count(1)
    expect(page.locator("#drawings img")).to_have_count(2)
    expect(page.locator("#scrubber")).to_be_hidden()
