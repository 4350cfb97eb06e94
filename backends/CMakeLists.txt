add_subdirectory(hd44780/charset)
