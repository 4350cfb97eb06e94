target_sources(lcdmux_backends PRIVATE driver.c framebuffer.c planner.c write_list.c init_sequence.c execution_time.c)
