"""Any character and any number of glyphs, through the real daemon onto the emulated glass."""
import random
import re
import unicodedata

from harness import BELL_ROWS, SOURCE, SystemTest, until

BLANK, FULL = (0,) * 8, (0x1F,) * 8
ROMS = "a00", "a02", "ascii", "cyrillic", "st7066-0b"


def picture(number, height=8):
    """A different one for each number below 1024, and none that a ROM has."""
    return (0x15,) * 3 + (number & 31,) * 2 + (number >> 5,) * (height - 5)


def defchar(name, rows):
    return f"defchar {name} " + " ".join(f"0x{row:02X}" for row in rows)


def glyphs(names):
    return '"' + "".join(f"{{{name}}}" for name in names) + '"'


class GlyphTest(SystemTest):
    def display(self, **keys):
        self.start(display={"refresh": 0, **keys})
        return self.connect()

    def writes(self, client):
        client.do("sync")
        return client.stats()["bus_writes"]


class Characters(GlyphTest):
    def test_text_reads_as_sent_on_every_rom(self):
        for rom in ROMS:
            client = self.display(rom=rom, size="20x4")
            for text in "21°C \\ ~ é € Ł", "Привет", "Καλημέρα", "ガス “Grüße”":
                with self.subTest(rom=rom, text=text):
                    client.do(f"line 1 {text}")
                    self.assertEqual(client.rows()[0], text)
                    self.assertEqual(client.stats()["glyphs_degraded"], 0)

    def test_every_character_that_the_manual_lists_is_drawn(self):
        table = (SOURCE / "docs/glyphs.md").read_text().partition("| Covered |")[2]
        listed = " ".join(re.findall("`(.*?)`", table.partition("\n\n")[0])).split()
        self.assertGreater(len(listed), 80)
        for rom in ROMS:
            client = self.display(rom=rom, size="8x1")
            client.do("line 1 ?")
            replacement = client.cells()[0][0]
            for character in listed:
                client.do(f"line 1 {character}")
                self.assertEqual(client.rows(), [character])
                self.assertNotIn(client.cells()[0][0], (BLANK, replacement), character)

    def test_the_manual_says_what_each_rom_shows_at_the_telltale_codes(self):
        signs = re.findall(r"^\| `([^`]*)`.*? \| `([-\w]+)` \| ASCII",
                           (SOURCE / "docs/glyphs.md").read_text(), re.MULTILINE)
        self.assertEqual(len(signs), 4)
        for shown, rom in signs:
            client = self.display(rom=rom)
            client.do(r'write "\xB2\xE0\xFF"')
            self.assertEqual(client.rows()[0][:len(shown)], shown)

    def test_other_forms_show_plainer(self):
        client = self.display()
        client.do("line 1 ếＡ①か\ta\u00adb", "line 2 êA1カ ab")
        self.assertEqual(*client.cells()[:2])

    def test_latin_1_is_not_taken_for_utf_8_by_chance(self):
        client = self.display()
        client.socket.sendall("line 1 »Groß« Müller\n".encode("latin-1"))
        self.assertEqual(client.reply(), "success")
        self.assertEqual(client.rows()[0], "»Groß« Müller")

    def test_a_decomposed_letter_takes_one_cell(self):
        client = self.display()
        client.do("line 1 " + unicodedata.normalize("NFD", "été й ガ|"))
        self.assertEqual(client.rows()[0], "été й ガ|")

    def test_what_cannot_be_drawn_shifts_nothing(self):
        client = self.display()
        client.do("line 1 a漢b👩\u200d👧c\x1bd")
        self.assertEqual(client.rows()[0], "a?b?c?d")

    def test_the_ninth_accented_letter_shows_as_its_base(self):
        for rom in "a00", "a02":
            client = self.display(rom=rom)
            client.do("line 1 Zażołć gęślą jaźń, šu")
            self.assertEqual(client.rows()[0], "Zażołć gęślą jaźń, su")
            self.assertEqual(client.stats()["glyphs_degraded"], 1)

    def test_a_letter_gives_way_to_glyphs_and_returns_after_them(self):
        client = self.display()
        client.do("line 1 café", "sync", *(defchar(i, picture(i)) for i in range(8)),
                  "line 2 " + glyphs(range(8)))
        self.assertEqual(client.rows()[:2], ["cafe", "▒" * 8])
        client.do("line 2 " + glyphs(range(7)))
        self.assertEqual(client.rows()[0], "café")


class Notation(GlyphTest):
    def test_every_bell_in_the_manual_is_the_bell(self):
        section = (SOURCE / "docs/glyphs.md").read_text().partition("## Rows")[2]
        bells = section.partition("```text\n")[2].partition("```")[0].splitlines()
        self.assertGreater(len(bells), 5)
        client = self.display()
        for bell in bells:
            client.do(defchar("g", BLANK), f"defchar g {bell}", 'line 1 "{g}"')
            self.assertEqual(client.cells()[0][0], BELL_ROWS, bell)

    def test_every_form_of_a_row_in_the_manual_is_read(self):
        table = (SOURCE / "docs/glyphs.md").read_text().partition("| Written as |")[2]
        forms = re.findall("`(.*?)`", table.partition("| A plain number")[0])
        self.assertGreater(len(forms), 15)
        client = self.display()
        for form in forms:
            client.do(defchar("g", BLANK), "defchar g " + ", ".join([form] * 8), 'line 1 "{g}"')
            self.assertEqual(client.cells()[0][0], (0x0E,) * 8, form)


class Shapes(GlyphTest):
    def test_a_bar_a_spark_an_icon_and_a_letter_show_together(self):
        client = self.display(size="20x4")
        client.do("bar 1 1 4 60", "spark 1 2 1 25 50 100", 'line 3 "{bell}é"')
        cells = client.cells()
        self.assertEqual(cells[0][:4], [FULL, FULL, (0x18,) * 8, BLANK])
        self.assertEqual(cells[1][:3], [BLANK[n:] + FULL[:n] for n in (2, 4, 8)])
        self.assertEqual(cells[2][0], BELL_ROWS)
        self.assertEqual(client.rows()[2], "▒é")

    def test_a_bar_of_20_cells_lights_one_column_for_each_percent(self):
        for rom in ROMS:
            client = self.display(rom=rom, size="20x2")
            for percent in range(101):
                pixels = client.do(f"bar 1 1 20 {percent}", "dump pixels")
                self.assertEqual(pixels[:8], [("#" * percent).ljust(100, ".")] * 8)

    def test_inverse_letters_are_cut_out_of_dark_cells(self):
        client = self.display()
        client.do("inverse Tt L")
        tee = (0x1F, 0x11, 0x1B, 0x1B, 0x1B, 0x1B, 0x1F, 0x1F)
        ell = (0x1F, 0x17, 0x17, 0x17, 0x17, 0x11, 0x1F, 0x1F)
        self.assertEqual(client.cells()[0][:5], [tee, tee, FULL, ell, BLANK])

    def test_shapes_look_the_same_across_the_seam_of_two_controllers(self):
        pictures = []
        for size in "20x4", "40x4":
            client = self.display(size=size)
            client.do("big 1 1 4 4:2", "big 11 2 2 8", "spark 16 1 4 30 80", "sync")
            self.assertEqual(client.stats()["glyphs_degraded"], 0)
            pictures.append([row[:20] for row in client.cells()])
        self.assertEqual(*pictures)
        self.assertEqual([row[15] for row in pictures[1]],
                         [BLANK, BLANK, BLANK[2:] + FULL[:2], FULL])


class Slots(GlyphTest):
    def test_twenty_animated_cells_cost_at_most_ten_writes_a_step(self):
        client = self.display()
        client.do(defchar("none", BLANK), "animate a 40 bell none block heart",
                  'line 2 "{heart}"', "line 1 " + glyphs("a" * 20), "sync")
        before = client.stats()
        after = until(lambda: (now := client.stats())["frames"] >= before["frames"] + 12 and now)
        self.assertIn(after["bus_writes"] - before["bus_writes"],
                      range(1, 10 * (after["frames"] - before["frames"]) + 1))

    def test_redefining_a_glyph_rewrites_no_cell(self):
        client = self.display()
        client.do(defchar("a", picture(1)), "line 1 " + glyphs("a" * 20))
        before = self.writes(client)
        client.do(defchar("a", BELL_ROWS))
        self.assertLessEqual(self.writes(client) - before, 10)
        self.assertEqual(client.cells()[0][:20], [BELL_ROWS] * 20)

    def test_a_loaded_glyph_is_not_sent_again(self):
        client = self.display()
        client.do('line 1 "{bell}"', "sync", "line 1 x")
        before = self.writes(client)
        client.do('line 1 "{bell}"')
        self.assertLessEqual(self.writes(client) - before, 2)

    def test_glyphs_that_take_turns_in_one_cell_both_stay_loaded(self):
        client = self.display()
        client.do('line 1 "{bell}"', "sync", 'line 1 "{heart}"')
        for name in "bell", "heart":
            before = self.writes(client)
            client.do("line 1 " + glyphs([name]))
            self.assertLessEqual(self.writes(client) - before, 2)

    def test_any_eight_of_hundreds_of_glyphs_are_exact_on_each_controller(self):
        client, dice = self.display(), random.Random(3)
        client.do(*(defchar(i, picture(i)) for i in range(200)))
        for _ in range(25):
            halves = [dice.sample(range(dice.choice((12, 200))), 8) for _ in range(2)]
            rows = [dice.choices(halves[row // 2], k=40) for row in range(4)]
            client.do(*(f"line {row + 1} {glyphs(rows[row])}" for row in range(4)))
            self.assertEqual(client.cells(), [[picture(i) for i in row] for row in rows])

    def test_the_tall_font_has_four_glyphs_of_eleven_rows(self):
        client = self.display(size="16x1", font="5x10")
        client.do(*(defchar(i, picture(100 + i, 11)) for i in range(4)),
                  'line 1 "{0}{1}{2}{3}é"')
        self.assertEqual(client.cells()[0][:4], [picture(100 + i, 11) for i in range(4)])
        self.assertEqual(client.rows(), ["▒▒▒▒e"])


class Refusals(GlyphTest):
    def test_each_mistake_is_named(self):
        client = self.display()
        self.assert_refused(client, 'write "{belll}"', "unknown glyph 'belll'")
        self.assert_refused(client, "defchar a 04 0E 0E", "rows")
        self.assert_refused(client, "animate bell 100 bell heart", "itself")

    def test_animations_never_nest_in_either_order(self):
        client = self.display()
        client.do("animate a 100 bell heart")
        self.assert_refused(client, "animate b 100 a", "is itself animated")
        self.assert_refused(client, "animate heart 100 block", "is a step of 'a'")
        client.do("animate a 100 bell", "animate heart 100 block")
