target_sources(lcdmux_backends PRIVATE driver.c framebuffer.c planner.c route.c sequence.c)
