/* The former path of this header, until its last user has moved. */
#pragma once

#include "conf/ini/textfile.h"
