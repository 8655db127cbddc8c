"""A crew's day of 200 fish with no network, and a slip of every kind, in Chromium, WebKitGTK and Firefox.

What the server must end with is the crew's paper, which the story writes as it goes.
"""

import contextlib
import datetime

from tests.field.crew import PLAIN, STATUS, STRIP, UNTAGGED, Crew, box
from tests.field.link import Link
from tests.field.tablet import on_server
from tests.fixtures.projects import enter
from weirlog.records.models import Change
from weirlog.records.reading import live_records

GPS = """navigator.geolocation.watchPosition = (found) =>
  setTimeout(() => found({
    timestamp: Date.now(), coords: { latitude: 56.98, longitude: -135.15, accuracy: 12 } }))"""
FULL_DISK = """IDBObjectStore.prototype.add = () => { throw new DOMException("", "QuotaExceededError"); }"""
OVERFLOWING = """return [...document.querySelectorAll("button")]
  .filter((each) =>
    each.scrollWidth > each.clientWidth + 1 || each.getBoundingClientRect().right > innerWidth + 1)
  .map((each) => each.textContent)"""


def test_a_day_of_slips_ends_with_the_records_on_the_crews_paper(window, live_server, season, site, people):
    today = season.today()
    yesterday = enter(season, "weir_day", date=today - datetime.timedelta(days=1), site=site.id)
    enter(season, "fish", weir_day=yesterday.id, species="coho", tag="0101", tag_colour="yellow")
    for frequency in ("151.220", "151.340"):
        enter(season, "radio_tag", date=yesterday.values["date"], species="coho", frequency=frequency)
    crew = Crew(window, first_tag=102)

    with contextlib.closing(Link(live_server.url)) as link:
        window.sign_in(link.url, people.crew)
        window.open(f"{link.url}/field/")
        # It is offered once the radio tags have arrived.
        window.expect("New tracking survey…")
        crew.open(f"#/sheet/{yesterday.id}/fish")
        window.expect(STATUS, "All sent")
        window.run("return navigator.serviceWorker.ready.then(() => null)")
        link.is_up = False

        start_on_yesterdays_sheet(crew)
        for slip in (
            type_over_the_tag,
            meet_a_stray_and_a_clipped_fish,
            misfire_the_gun,
            mistype_a_length,
            spend_a_lot,
            leave_typing_half_done,
            hand_the_tablet_over,
            save_in_two_tabs,
            fill_the_disk,
            enlarge_the_text,
        ):
            crew.work(15)
            slip(crew)
        passed_up = count_through_a_change_of_setup(crew, link, season)
        weir_sheet = leave_a_fish_half_typed_for_a_set(crew)
        smolts = measure_smolts(crew)
        track_and_survey(crew)
        finish_the_half_typed_fish(crew, weir_sheet)
        crew.work(200 - len(crew.paper))

        # The evening's first sync is stored, but its answer is lost.
        link.is_up = link.loses_replies = True
        window.reload()
        window.until(lambda: link.replies_lost)
        link.loses_replies = False
        window.reload()
        window.expect(STATUS, "All sent")

    assert fish_at_the_weir(season, today) == crew.paper
    assert [
        (fish["tag"], fish["recaptured"], fish["sex"], fish["length"])
        for fish in on_server(season, "fish")
        if not fish["weir_day"]
    ] == [("0105", True, "M", 577), *[(None, None, None, 92)] * smolts]
    assert live_records(season, "fish").filter(weir_day=yesterday.id).count() == 1
    assert on_server(season, "weir_day", "date", "crew", "water_depth")[1:] == [(str(today), "AB", 41)]
    assert on_server(season, "weir_count", "species", "kind", "count") == [
        ("sockeye", "passed_up", passed_up),
        ("coho", "passed_down", 1),
    ]
    assert on_server(season, "detection", "frequency", "signal", "longitude", "position_accuracy") == [
        ("151.340", "live", -135.15, 12),
        ("151.22", None, -135.2, None),
    ]
    assert on_server(season, "survey_count", "species", "live", "dead") == [("coho", 1, None)]
    assert (season.conflicts.count(), season.operations.filter(status="held").count()) == (0, 0)
    assert len(crew.paper) == 200


def fish_at_the_weir(season, date):
    """As the paper has them."""
    makers = dict(Change.objects.filter(form="fish", action="create").values_list("record_id", "username"))
    fish = live_records(season, "fish").filter(date=date, weir_day__isnull=False)
    return [
        {"by": makers[each.pop("id")], **each} for each in fish.values("id", "tag", "sex", "length", *PLAIN)
    ]


def start_on_yesterdays_sheet(crew):
    window = crew.window
    window.reload()
    window.expect(STATUS, "Offline")
    window.expect("css=main", "This sheet is for")
    window.type("f", "612", "Enter")
    window.tap("Start today's weir day", "Save")
    with crew.within(5):
        crew.enter("F", 612)


def type_over_the_tag(crew):
    """Twice the gun gets a strip from further on in the box: once typed with keys, and once on the pad."""
    window = crew.window
    crew.next_in_gun = 300
    window.tap(box("tag"))
    window.type("0300")
    crew.enter("M", 585)
    crew.work(2)
    crew.next_in_gun = 400
    window.tap(box("tag"), *"400")
    crew.enter("F", 633)


def meet_a_stray_and_a_clipped_fish(crew):
    window = crew.window
    window.choose("Species", "Pink")
    crew.enter("M", 480, species="pink", adipose_clipped=None, **UNTAGGED)
    crew.work(2)
    crew.write("F", 655, adipose_clipped=True, head_tag="77", fate="sacrificed", **UNTAGGED)
    window.tap("Adipose clip", "Female", *"655", box("head_tag"), *"77", "Save")


def misfire_the_gun(crew):
    """The crew sees the first tag drop, but notices the second only four fish later."""
    window = crew.window
    crew.tag_from_gun()
    window.tap("Skip this tag")
    crew.work(2)
    crew.tag_from_gun()
    crew.work(4)
    window.tap(f"Fish {len(crew.paper) - 3} tag…", *crew.paper[-4]["tag"], "Renumber from here")
    window.expect(STRIP, "Renumbered")


def mistype_a_length(crew):
    crew.write("M", 610)
    crew.window.tap(*crew.taps_for("M", 601))
    crew.work(3)
    with crew.within(6):
        crew.window.tap(f"Fish {len(crew.paper) - 3} length…", *"610", "Save")
    crew.window.expect(STRIP, "is now 610")


def spend_a_lot(crew):
    """There are two green tags. The fish after them gets a yellow one, but the tablet is not told."""
    window = crew.window
    window.choose("Tag lot", "Green L001–L002")
    crew.enter("F", 590, tag="L001", tag_colour="green")
    crew.enter("M", 591, tag="L002", tag_colour="green")
    window.tap(*crew.taps_for("F", 592))
    window.expect(f"{STRIP}[data-state=warned]", "used up")
    window.tap("Undo")
    window.expect(STRIP, "Undone")
    window.tap("Use Yellow…")
    crew.enter("F", 592)


def leave_typing_half_done(crew):
    """A fish, the sheet's details and a correction each meet a reload or Back."""
    window = crew.window
    crew.write("F", 647, weight=3100)
    window.tap("Female", *"64")
    window.reload()
    crew.turn_to("Details")
    window.tap(box("crew"))
    window.type("AB")
    window.tap(box("water_depth"), *"41")
    window.reload()
    window.expect(box("crew"), "AB")
    crew.turn_to("Fish")
    window.tap("7", "Save")

    window.tap(f"Fish {len(crew.paper)} length…", "More, or void", box("weight"), *"3100")
    window.back()
    window.tap(f"Fish {len(crew.paper)} length…", "More, or void")
    window.reload()
    window.expect(box("weight"), "3100")
    window.tap("Save")


def hand_the_tablet_over(crew):
    """The next person never signs in, and the evening's sync is made under the first one's name."""
    crew.recorder = "biologist"
    crew.turn_to("Recording as crew")
    crew.window.tap("biologist")


def save_in_two_tabs(crew):
    window = crew.window
    crew.write("M", 702)
    window.tap("Male", *"702")
    # A tab that the tablet has put to sleep hears nothing from the others.
    window.run("BroadcastChannel.prototype.postMessage = () => {}")
    with window.second_tab() as turn:
        window.expect(box("length"), "702")
        turn()
        window.tap("Save")
        crew.see_last_row()
        turn()
        window.click_quickly([["Save"]])
        window.expect(STRIP, "Saved already")
    window.reload()


def fill_the_disk(crew):
    window = crew.window
    window.run(FULL_DISK)
    crew.write("F", 503)
    window.tap(*crew.taps_for("F", 503))
    window.expect("css=dialog[open]", "503 mm")
    window.reload()
    window.expect("css=dialog[open]", "503 mm")
    window.tap("Try again")
    crew.see_last_row()


def enlarge_the_text(crew):
    window = crew.window
    window.run("document.documentElement.style.fontSize = '200%'")
    assert window.run(OVERFLOWING) == []
    crew.write("M", 619)
    window.tap("Male")
    window.tap_in_place(*"619", "Save")
    window.run("document.documentElement.style.fontSize = ''")


def count_through_a_change_of_setup(crew, link, season):
    """Gives the sockeye that passed up. The network is back for just long enough to bring a new site."""
    window = crew.window
    crew.turn_to("Counts")
    window.tap_in_place(*["Sockeye +1"] * 20, gap_ms=200)
    sockeye = 20 + crew.bounce_on("Sockeye +1")
    window.tap("Passed down")
    season.project.sites.create(name="Upper pool")
    link.is_up = True
    window.run("dispatchEvent(new Event('online'))")
    window.expect(STATUS, "All sent")
    link.is_up = False
    window.tap("Coho +1")
    crew.turn_to("Fish")
    return sockeye


def leave_a_fish_half_typed_for_a_set(crew):
    """Gives the address of the weir's sheet. The seine holds one recapture, whose tag is read out as 105."""
    window = crew.window
    window.tap("Female", *"66")
    weir_sheet = window.run("return location.hash")
    crew.go_home()
    window.tap("New capture event…")
    window.choose("Location", "Upper pool")
    window.tap("Save", "Recapture", *"105", *crew.taps_for("M", 577))
    window.expect(STRIP, "577 mm")
    crew.go_home()
    return weir_sheet


def measure_smolts(crew):
    crew.open("#/new/trap_check")
    crew.window.tap("Save")
    crew.turn_to("Lengths")
    smolts = crew.bounce_on("92…")
    crew.go_home()
    return smolts


def track_and_survey(crew):
    window = crew.window
    window.run(GPS)
    window.tap("New tracking survey…", "Save")
    window.expect("css=main", "to within 12 m")
    with crew.within(4):
        window.tap("151.340…", "Live", "Save")
    crew.turn_to("Add")
    window.tap(box("frequency"))
    window.type("151.22")
    window.tap(box("longitude"))
    window.type("135.2")
    window.tap("Use -135.2", "Save")
    window.expect(f"{STRIP}[data-state=saved]", "151.22")
    crew.turn_to("Tags")
    window.expect("css=main", "Heard 2 of 2")
    crew.go_home()

    crew.open("#/new/spawner_survey")
    window.tap("Save")
    with crew.within(1):
        window.tap("Coho live +1")
    crew.go_home()


def finish_the_half_typed_fish(crew, weir_sheet):
    crew.open(weir_sheet)
    crew.write("F", 664)
    crew.window.tap("4", "Save")
