/* Greek and Cyrillic text when slots run short. The first controller of a 40x4 holds 80 cells. */
#include "daemon/glyphs/shapes.h"
#include "daemon/glyphs/substitutes.h"
#include "tests/unit/glyphs/stage.h"

enum { WIDTH = 40, TEXT_MAX = 400 };

static const char32_t *const texts[] = {
	U"Резервное копирование завершено, ошибок нет. Дверь гаража открыта уже двадцать минут. "
	U"Температура в серверной выше обычной, проверьте охлаждение. Электричество отключат в "
	U"четверг с девяти до полудня. Ещё четыре файла ждут отправки, следующая попытка через "
	U"час.",
	U"Резервне копіювання завершено, помилок немає. Двері гаража відчинені вже двадцять "
	U"хвилин. "
	U"Температура в серверній вища за звичайну, перевірте її охолодження. Світло вимкнуть у "
	U"четвер з дев'ятої до полудня. Ще чотири файли чекають, наступна спроба буде за годину.",
	U"Το αντίγραφο ασφαλείας ολοκληρώθηκε χωρίς σφάλματα. Η πόρτα του γκαράζ είναι ανοιχτή εδώ "
	U"και είκοσι λεπτά. Η θερμοκρασία είναι υψηλή, ελέγξτε την ψύξη. Το ρεύμα θα διακοπεί την "
	U"Πέμπτη από τις εννέα ως το μεσημέρι. Τέσσερα αρχεία περιμένουν ακόμη για αποστολή.",
};

static size_t length_of(const char32_t *text)
{
	size_t length = 0;

	while (text[length])
		length++;
	return length;
}

static void show_pictures(struct stage *stage, unsigned count)
{
	stage_write(stage, 1, U"");
	for (unsigned i = 0; i < count; i++)
		stage->frame.cells[1][i] = glyph(picture(i));
}

static bool is_known_stand_in(uint32_t capital, uint32_t shown)
{
	static const char32_t pairs[] = U"Б6ГrЁEЖ*З3ПnУYЧ4ШWЬbЭﾖЄεЇI";

	for (size_t i = 0; pairs[i]; i += 2)
		if (pairs[i] == capital && pairs[i + 1] == shown)
			return true;
	return false;
}

static void text_that_fits_keeps_its_small_letters(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Дверь открыта");
	assert_int_equal(stage_place(stage), 0);
	assert_reads(stage, 0, U"Дверь открыта");
}

static void text_that_does_not_fit_goes_to_capitals_and_latin_stays(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Сервер nas недоступен, линия молчит");
	stage_write(stage, 2, U"Θερμοκρασία δωματίου: υψηλή");
	assert_true(stage_place(stage) > 0);
	assert_reads(stage, 0, U"СЕРВЕР nas НЕДОСТУПЕН, ЛИНИЯ МОЛЧИТ");
	assert_reads(stage, 2, U"ΘΕΡΜΟΚΡΑΣΙΑ ΔΩΜΑΤΙΟΥ: ΥΨΗΛΗ");

	stage_write(stage, 0, U"Сервер работает");
	stage_place(stage);
	assert_reads(stage, 0, U"Сервер работает");
}

static void slots_go_to_letters_that_have_no_stand_in(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"УУУ ПППП ДЯ");
	show_pictures(stage, 6);
	stage_place(stage);
	assert_reads(stage, 0, U"YYY nnnn ДЯ");
}

static void no_stand_in_changes_a_number_or_a_unit(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"ночь 5ч, 2 ч, ток 7 μA");
	show_pictures(stage, 8);
	stage_place(stage);
	assert_reads(stage, 0, U"НО4b 5?, 2 ?, ТОК 7 μA");
}

static void no_letter_misleads_and_few_are_unreadable(void **state)
{
	struct stage *stage = *state;

	for (size_t i = 0; i < COUNT_OF(texts); i++) {
		int letters = 0, unreadable = 0;

		for (size_t start = 0; start + 2 * WIDTH <= length_of(texts[i]); start += 7) {
			const char32_t *text = texts[i] + start;

			stage_write(stage, 0, text);
			stage_write(stage, 1, text + WIDTH);
			stage_place(stage);
			for (int cell = 0; cell < 2 * WIDTH; cell++) {
				const uint32_t capital = substitute_capital(text[cell]);
				const uint32_t shown =
					stage_read(stage, cell % WIDTH, cell / WIDTH);

				letters += is_greek_or_cyrillic(capital);
				unreadable += shown == '?';
				if (shown != capital && shown != '?' &&
				    !is_known_stand_in(capital, shown))
					fail_msg("U+%04X shows as U+%04X", text[cell], shown);
			}
		}
		assert_true(letters > 1000);
		assert_in_range(unreadable, 0, letters / 50);
	}
}

static void scrolling_text_never_flickers(void **state)
{
	static const int widths[] = { 12, 16, 20, WIDTH };
	struct stage *stage = *state;

	for (size_t run = 0; run < COUNT_OF(texts) * COUNT_OF(widths); run++) {
		const char32_t *text = texts[run / COUNT_OF(widths)];
		const int width = widths[run % COUNT_OF(widths)];
		bitmap_t before[TEXT_MAX] = { 0 }, earlier[TEXT_MAX] = { 0 };
		bool was_in_capitals = false;

		for (size_t start = 0; start + (size_t)width <= length_of(text); start++) {
			bool has_small = false, has_capital_for_small = false;

			stage_clear(stage);
			for (int column = 0; column < width; column++)
				stage->frame.cells[0][column] =
					cell_of_character(text[start + (size_t)column]);
			stage_place(stage);
			for (int column = 0; column < width; column++) {
				const size_t index = start + (size_t)column;
				const bitmap_t pixels = stage_pixels(stage, column, 0);
				const uint32_t capital = substitute_capital(text[index]);
				const uint32_t shown = stage_read(stage, column, 0);

				has_small |= capital != text[index] && shown == text[index] &&
					     shown != U'μ';
				has_capital_for_small |= capital != text[index] && shown == capital;
				if (pixels == before[index])
					continue;
				/* It may change, but not back, and not into a question mark. */
				assert_int_not_equal(pixels, earlier[index]);
				assert_true(!before[index] || shown != '?');
				earlier[index] = before[index];
				before[index] = pixels;
			}
			assert_false(was_in_capitals && has_small);
			was_in_capitals |= has_capital_for_small;
		}
		assert_true(was_in_capitals || width < 16);
		stage_clear(stage);
		stage_place(stage);
	}
}

static void small_letters_return_when_the_glyphs_go(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Привет");
	show_pictures(stage, 5);
	stage_place(stage);
	assert_reads(stage, 0, U"ПРИВЕТ");
	show_pictures(stage, 4);
	assert_int_equal(stage_place(stage), 0);
	assert_reads(stage, 0, U"Привет");
}

static void text_settles_beside_a_bar_that_needs_a_slot_now_and_then(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Привет");
	show_pictures(stage, 4);
	for (int turn = 0; turn < 10; turn++) {
		stage->frame.cells[1][20] = shape_hbar(turn % 2 ? CELL_WIDTH : 2, CELL_HEIGHT_5X8);
		stage_place(stage);
		if (turn >= 2)
			assert_reads(stage, 0, U"ПРИВЕТ");
	}
	show_pictures(stage, 0);
	stage_place(stage);
	assert_reads(stage, 0, U"Привет");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		stage_test(text_that_fits_keeps_its_small_letters),
		stage_test(text_that_does_not_fit_goes_to_capitals_and_latin_stays),
		stage_test(slots_go_to_letters_that_have_no_stand_in),
		stage_test(no_stand_in_changes_a_number_or_a_unit),
		stage_test(no_letter_misleads_and_few_are_unreadable),
		stage_test(scrolling_text_never_flickers),
		stage_test(small_letters_return_when_the_glyphs_go),
		stage_test(text_settles_beside_a_bar_that_needs_a_slot_now_and_then),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
