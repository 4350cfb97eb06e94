unit_test(scene_time lcdmux_scene)
