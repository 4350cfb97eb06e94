# Describes the package lcdmux-mqtt to CPack. Nothing comes of it if the bridge is not built.
set(CPACK_DEBIAN_MQTT_PACKAGE_NAME lcdmux-mqtt)
set(CPACK_DEBIAN_MQTT_DESCRIPTION
"MQTT bridge for lcdmux, with Home Assistant discovery
lcdmux-mqtt puts a character display that lcdmuxd serves on an MQTT broker.
It shows rows, alerts and the readings of existing sensors, publishes key
presses, and makes the display appear in Home Assistant by itself.")
# The system's authorities need an option of libmosquitto 2.0, which no symbol gives away.
string(JOIN ", " CPACK_DEBIAN_MQTT_PACKAGE_DEPENDS "lcdmux (= ${PROJECT_VERSION})"
	"libmosquitto1 (>= 2.0)" "systemd | systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_MQTT_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_MQTT_PACKAGE_SUGGESTS mosquitto-clients)
foreach(name conffiles postinst postrm prerm)
	list(APPEND CPACK_DEBIAN_MQTT_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/${name})
endforeach()

# dpkg-shlibdeps must find liblcdmux, which is in the other package and may not be installed.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/client/library)

# Whether there is a bridge is not yet known here, so a generated file tells CPack.
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackComponents.cmake)
file(GENERATE OUTPUT ${CPACK_PROJECT_CONFIG_FILE}
	CONTENT "set(CPACK_COMPONENTS_ALL Unspecified $<$<TARGET_EXISTS:lcdmux-mqtt>:mqtt>)\n")
