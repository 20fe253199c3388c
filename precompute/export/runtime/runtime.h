/* What the library's files share. They own memory and check arguments; the kernels decide all else. */
#pragma once

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if defined(_WIN32)
#define HANGTIME_API __declspec(dllexport)
#else
#define HANGTIME_API __attribute__((visibility("default")))
#endif

#include "arrays.h"
#include "hangtime.h"

#include "generated.h" /* the kernels, their structs and their constants */

typedef __typeof__(((Workspace *)0)->pose) Pose;

struct hangtime_moves {
    atomic_int users;
    Kit kit;
    uint8_t *body; /* of the file, which the kit's arrays point into */
};

struct hangtime_level {
    atomic_int users;
    Terrain terrain;
    double start[3];
    double start_heading;
};

struct hangtime_character {
    hangtime_moves *moves;
    hangtime_level *level;
    World world;
    Workspace work;
    uint8_t *arrays; /* of the workspace */
    uint8_t *spare_state;
    size_t state_size;
    hangtime_event *events;
    int32_t event_count;
    int32_t event_capacity;
};

/* A file or a saved state begins with a prefix of magic, version and signature, then its body's CRC-32. */
enum { MAGIC_SIZE = 4, PREFIX_SIZE = 16, HEADER_SIZE = 20 };

uint32_t checksum(const uint8_t *bytes, size_t size);
hangtime_status check_header(const uint8_t *prefix, const uint8_t *bytes, size_t size);
hangtime_status read_leaves(const uint8_t *prefix, const void *bytes, size_t size, const Leaf *leaves,
                            void *holder, uint8_t **body);

void store_state(const hangtime_character *character, uint8_t *state);
void recall_state(hangtime_character *character, const uint8_t *state);
void pose_where_it_stands(hangtime_character *character);

static inline bool is_usable(double number) {
    return fabs(number) <= LARGEST_ARGUMENT;
}

static inline bool is_point(const double *point) {
    return point && is_usable(point[0]) && is_usable(point[1]) && is_usable(point[2]);
}
