/* The release of SYMPHONY whose interface symphony.h has. Clients pick their calls by it. */
#ifndef COUNTERPOINT_SYM_CONFIG_H
#define COUNTERPOINT_SYM_CONFIG_H

#define SYMPHONY_VERSION "5.7.3"
#define SYMPHONY_VERSION_MAJOR 5
#define SYMPHONY_VERSION_MINOR 7
#define SYMPHONY_VERSION_RELEASE 3

#endif
