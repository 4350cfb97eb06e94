unit_test(account lcdmux_support)
unit_test(table lcdmux_support)
