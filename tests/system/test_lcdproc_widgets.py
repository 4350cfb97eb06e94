"""What each widget draws. tests/unit/lcdproc has what moves."""
import itertools

from harness import BELL, BELL_ROWS
from peers import DialectTest

ICONS = ("BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT "
         "CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP "
         "PAUSE PLAY PLAYR FF FR NEXT PREV REC").split()
FULL, BLANK = (31,) * 8, (0,) * 8


def lit_columns(cells):
    return sum(bin(cell[0]).count("1") for cell in cells)


class Widgets(DialectTest):
    def test_a_title_an_hbar_and_a_vbar_all_show(self):
        self.start_with_screen()
        self.widget("title", "Hi", "t")
        self.widget("hbar", "1 2 12", "h")
        self.widget("vbar", "9 4 11", "v")
        cells = self.eye.cells()
        self.assertEqual(self.eye.rows()[0], "██ Hi " + "█" * 14)
        self.assertEqual(cells[1][:4], [FULL, FULL, (24,) * 8, BLANK])
        self.assertEqual([cells[row][8] for row in (1, 2, 3)], [BLANK, (0,) * 5 + (31,) * 3, FULL])

    def test_a_pbar_fills_its_share_between_its_labels(self):
        self.start_with_screen()
        self.widget("pbar", "1 1 20 370")
        self.widget("pbar", "3 2 13 500 {a[} ]", "labelled")
        cells = self.eye.cells()
        self.assertEqual(lit_columns(cells[0]), 37)
        self.assertEqual(self.eye.rows()[1], "  a[█████     ]")

    def test_every_icon_has_a_picture_of_its_own(self):
        self.start_with_screen()
        self.lcd.do("widget_add s i icon")
        pictures = set()
        for name in ICONS:
            self.lcd.do(f"widget_set s i 2 3 {name}")
            pictures.add(self.lcd.cells()[2][1])
        self.assertEqual(len(pictures - {BLANK}), 22)
        self.assert_refused(self.lcd, "widget_set s i 1 1 nothing", "Invalid icon name")

    def test_a_defined_glyph_is_an_icon_that_follows_its_definition(self):
        self.start_with_screen()
        self.lcd.do("pane p 1 1 1 1", f"defchar mine {BELL}")
        self.widget("icon", "1 1 mine")
        self.assertEqual(self.lcd.cells()[0][0], BELL_ROWS)
        self.lcd.do("defchar mine 1 2 3 4 5 6 7 8", "drop")
        self.assertEqual(self.lcd.cells()[0][0], (1, 2, 3, 4, 5, 6, 7, 8))

    def test_a_num_is_as_high_as_the_display_allows(self):
        for size, big in (("20x4", 4), ("16x2", 2)):
            self.start_with_screen(size)
            self.eye.do(f"big 2 1 {big} 7")
            self.lcd.do("screen_set s -priority hidden")
            expected = self.eye.cells()
            self.lcd.do("screen_set s -priority alert")
            self.widget("num", "2 7")
            self.widget("num", "9 11", "blank")
            self.assertEqual(self.eye.cells(), expected)
        self.start_with_screen("16x1")
        self.widget("num", "2 7")
        self.widget("num", "3 10", "colon")
        self.assertEqual(self.eye.rows(), [" 7:"])

    def test_nums_side_by_side_keep_their_margin_while_stand_ins_will_do(self):
        def zeros_touch():
            top_row = self.eye.cells()[0]
            return top_row[2] == top_row[3] == FULL

        self.start_with_screen("20x2", display={"rom": "ascii"})
        for column, digit in ((1, 0), (4, 0), (7, 10), (8, 2), (11, 7)):
            self.widget("num", f"{column} {digit}", f"num{column}")
        self.widget("hbar", "15 2 12", "bar")
        self.assertFalse(zeros_touch())
        self.lcd.do("screen_set s -heartbeat on")
        self.widget("string", "15 1 úterý")
        self.assertFalse(zeros_touch())
        self.assertEqual(self.eye.rows()[0][14:19], "utery")
        self.widget("string", "15 1 Я")
        self.assertEqual((zeros_touch(), self.eye.rows()[0][14]), (True, "Я"))
        self.widget("string", "15 1 a")
        self.assertFalse(zeros_touch())
        self.widget("icon", "14 2 PLAY", "icon")
        self.assertTrue(zeros_touch())

    def test_widgets_draw_in_the_order_they_were_added(self):
        self.start_with_screen()
        self.widget("string", "1 1 aaaa", "a")
        self.widget("string", "2 1 bb", "b")
        self.lcd.do("widget_set s a 1 1 cccc", "widget_add s a string")
        self.assertEqual(self.eye.rows()[0], "cbbc")
        self.lcd.do("widget_del s b")
        self.assertEqual(self.eye.rows()[0], "cccc")

    def test_a_widget_at_0_or_beyond_the_display_is_hidden(self):
        self.start_with_screen()
        for number, place in enumerate(("0 1", "1 0", "21 1", "1 9")):
            for kind, value in (("string", "abc"), ("hbar", 9), ("vbar", 9), ("icon", "STOP")):
                self.widget(kind, f"{place} {value}", f"{kind}{number}")
        self.assertEqual(self.eye.rows(), [""] * 4)

    def test_frames_move_and_cut_what_is_in_them_and_take_it_along(self):
        self.start_with_screen()
        self.widget("frame", "3 2 12 4 10 3 v 0", "outer")
        self.widget("frame", "2 2 5 2 4 1 v 0", "inner", "outer")
        self.widget("string", "2 1 abcdefgh", "w", "inner")
        self.assertEqual(self.eye.rows(), ["", "", "    abc", ""])
        self.lcd.do("widget_del s outer")
        self.assert_refused(self.lcd, "widget_set s w 1 1 x", "Unknown widget id")

    def test_arguments_take_quotes_braces_and_escapes(self):
        self.start_with_screen()
        self.widget("string", r'  {1}   "1" {a\}"{\\\tb}  ')
        self.assertEqual(self.eye.rows()[0], 'a}"{\\ b')
        self.assert_refused(self.lcd, 'widget_set s w 1 1 "open', "Could not parse")

    def test_text_shows_as_sent_in_utf8_and_in_latin1(self):
        self.start_with_screen()
        self.widget("string", "1 1 {Grüße 21°C}", "a")
        self.widget("string", "1 2 {Grüße 21°C}".encode("latin-1"), "b")
        self.widget("string", b"1 3 a\xffe\xcc\x81", "c")
        self.widget("string", r"1 4 \\~", "d")
        self.assertEqual(self.eye.rows(), ["Grüße 21°C", "Grüße 21°C", "a█é", "\\~"])

    def test_both_dialects_choose_the_encoding_once_for_each_string(self):
        self.start_with_screen()
        for text, encoding in itertools.product(("»Groß« Müller", "„Gruß“", "«CAFÉ»", "21°"),
                                                ("cp1252", "utf-8")):
            sent = text.encode(encoding)
            self.widget("string", b"1 1 {" + sent + b"}")
            self.assertEqual(self.eye.rows()[0], text, sent)
            self.eye.do("screen direct -priority alert", b"line 1 " + sent,
                        b'line 2 "' + sent + b'"')
            self.assertEqual(self.eye.rows()[:2], [text, text], sent)
            self.eye.do("drop")

    def test_0xff_is_a_block_in_either_encoding_but_only_for_lcdproc(self):
        self.start_with_screen()
        for encoding in ("latin-1", "utf-8"):
            sent = b"\xff\xff" + "Tür".encode(encoding) + b"\xff"
            self.widget("string", b"1 1 " + sent)
            self.assertEqual(self.eye.rows()[0], "██Tür█", sent)
            self.eye.do("screen direct -priority alert", b"line 1 " + sent)
            self.assertEqual(self.eye.rows()[0], "ÿÿTürÿ", sent)
            self.eye.do("drop")

    def test_the_charset_setting_reads_code_pages_and_rom_codes(self):
        cases = [(name, "Ёжик я".encode(name), "Ёжик я")
                 for name in ("cp1251", "koi8-r", "iso8859-5")]
        cases += [("latin1", "é".encode(), "Ã©"), ("rom", b"A\xdf\x7e", "A°→")]
        for charset, sent, shown in cases:
            self.start_with_screen(lcdproc={"charset": charset})
            self.widget("string", b"1 1 {" + sent + b"}")
            self.eye.do("screen direct -priority alert", f"write {shown}")
            expected = self.eye.cells()
            self.eye.do("drop")
            self.assertEqual(self.eye.cells(), expected, charset)
