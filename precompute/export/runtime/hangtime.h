/* Hangtime's running character, for C and C++.
 *
 * Metres, seconds and radians; Y is up and the axes are right-handed. A heading is a turn about +Y from
 * facing +Z. Quaternions are (x, y, z, w).
 *
 * Moves and levels never change once made, so any number of characters and threads may share them. A
 * character is for one thread at a time. Objects may be freed in any order, and freeing NULL does nothing.
 *
 * A function that returns a hangtime_status leaves the character as it was when it fails. The library
 * opens no files, prints nothing, and keeps no pointer that you pass it.
 */
#ifndef HANGTIME_H
#define HANGTIME_H

#include <stddef.h>
#include <stdint.h>

#ifndef HANGTIME_API
#define HANGTIME_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hangtime_moves hangtime_moves;
typedef struct hangtime_level hangtime_level;
typedef struct hangtime_character hangtime_character;

/* Errors ------------------------------------------------------------------------------------------------ */

typedef enum hangtime_status {
    HANGTIME_OK = 0,
    HANGTIME_BAD_ARGUMENT = 1,  /* NULL, not finite or out of range */
    HANGTIME_NO_MEMORY = 2,
    HANGTIME_WRONG_DATA = 3,    /* the bytes are something else */
    HANGTIME_OTHER_VERSION = 4, /* the bytes are from another release, or a state is of other moves */
    HANGTIME_DAMAGED_DATA = 5,  /* the bytes are cut short or changed */
    HANGTIME_BAD_LEVEL = 6,     /* no triangles or too many, or a vertex is missing or unusable */
    HANGTIME_NO_FLOOR = 7,      /* nothing to stand on under that position */
    HANGTIME_NO_ROOM = 8,       /* a wall, a ceiling or an edge is too near that position */
    HANGTIME_INTERNAL_ERROR = 9 /* a fault in Hangtime; place the character again */
} hangtime_status;

/* A sentence in English. It is never NULL, and never needs freeing. */
HANGTIME_API const char *hangtime_status_text(hangtime_status status);

/* Moves ------------------------------------------------------------------------------------------------- */

/* From the bytes of moves.bin, which must have been exported with this library. */
HANGTIME_API hangtime_status hangtime_moves_load(const void *bytes, size_t size, hangtime_moves **moves);
HANGTIME_API void hangtime_moves_free(hangtime_moves *moves);

/* The skeleton of character.glb, parents first. Names are UTF-8. Joint 0 has the parent -1.
 * A joint that does not exist has the name NULL and the parent -1. */
HANGTIME_API int32_t hangtime_joint_count(const hangtime_moves *moves);
HANGTIME_API const char *hangtime_joint_name(const hangtime_moves *moves, int32_t joint);
HANGTIME_API int32_t hangtime_joint_parent(const hangtime_moves *moves, int32_t joint);

/* Levels. Wherever a level is taken, NULL is an endless floor at y = 0. ---------------------------------- */

/* From the bytes of level.bin. */
HANGTIME_API hangtime_status hangtime_level_load(const void *bytes, size_t size, hangtime_level **level);

/* From your own mesh: x, y and z for each vertex, and three indices for each triangle. Triangles may
 * overlap, leave holes and face either way. At most 2,000,000, within 10 km of the origin. */
HANGTIME_API hangtime_status hangtime_level_from_floats(const float *vertices, int32_t vertex_count,
                                                        const int32_t *triangles, int32_t triangle_count,
                                                        hangtime_level **level);
HANGTIME_API hangtime_status hangtime_level_from_doubles(const double *vertices, int32_t vertex_count,
                                                         const int32_t *triangles, int32_t triangle_count,
                                                         hangtime_level **level);
HANGTIME_API void hangtime_level_free(hangtime_level *level);

/* Where level.bin starts a character. For any other level it is the origin, facing +Z. */
HANGTIME_API hangtime_status hangtime_level_start(const hangtime_level *level, double position[3],
                                                  double *heading);

/* The height of the highest surface at or below a point, or HANGTIME_NO_FLOOR. */
HANGTIME_API hangtime_status hangtime_level_floor_below(const hangtime_level *level, const double point[3],
                                                        double *height);

/* The share of the way from start to end at which a surface is first met; 1 if none is. For cameras. */
HANGTIME_API hangtime_status hangtime_level_first_hit(const hangtime_level *level, const double start[3],
                                                      const double end[3], double *share);

/* Characters -------------------------------------------------------------------------------------------- */

/* At rest on the floor at or below `position`. NULL is the level's start, with the start's own heading. */
HANGTIME_API hangtime_status hangtime_character_create(const hangtime_moves *moves,
                                                       const hangtime_level *level, const double position[3],
                                                       double heading, hangtime_character **character);
HANGTIME_API void hangtime_character_free(hangtime_character *character);

/* Stand at rest in a new place; `position` is as above. The settings and the clock stay. */
HANGTIME_API hangtime_status hangtime_place(hangtime_character *character, const double position[3],
                                            double heading);

/* Advance by `dt` seconds, from 0 to 600, with this input held. The stick is the wanted velocity over the
 * top speed, in world axes. `jump` is not 0 while the button is down: a longer press jumps higher. */
HANGTIME_API hangtime_status hangtime_step(hangtime_character *character, double dt, double stick_x,
                                           double stick_z, int32_t jump);

/* The pose. These arrays stay where they are for the character's life, and are always up to date.
 * To drive character.glb, give joint 0 its position and every joint its local rotation. */
HANGTIME_API const double *hangtime_positions(const hangtime_character *character); /* 3 a joint, world */
HANGTIME_API const double *hangtime_rotations(const hangtime_character *character); /* 4 a joint, world */
HANGTIME_API const double *hangtime_local_rotations(const hangtime_character *character); /* in the parent */

typedef enum hangtime_event_kind {
    HANGTIME_FOOTFALL = 0,  /* whenever a foot lands */
    HANGTIME_TAKE_OFF = 1,  /* of a jump or a drop, but not of a run's own flights */
    HANGTIME_TOUCHDOWN = 2, /* likewise */
    HANGTIME_FALL = 3       /* it has dropped too far to land on its feet: place it again */
} hangtime_event_kind;

typedef enum hangtime_foot { HANGTIME_LEFT = 0, HANGTIME_RIGHT = 1, HANGTIME_BOTH = 2 } hangtime_foot;

typedef struct hangtime_event {
    int32_t kind;       /* a hangtime_event_kind; ignore any that you do not know */
    int32_t foot;       /* a hangtime_foot */
    double time;        /* on the character's clock, which sums every dt */
    double position[3]; /* on the ground under the ball of that foot, or between both */
    double speed;       /* of the centre of mass, up or down */
} hangtime_event;

/* The events of the latest step, in order of time. They last until the next step, place or restore. */
HANGTIME_API int32_t hangtime_event_count(const hangtime_character *character);
HANGTIME_API const hangtime_event *hangtime_events(const hangtime_character *character);

typedef struct hangtime_reading {
    double position[3]; /* on the ground under the hips */
    double centre_of_mass[3];
    double velocity[3];     /* of the centre of mass */
    double ground_force[3]; /* in body weights */
    double heading;         /* within a half turn either way */
    int32_t grounded;       /* a foot bears on the ground; a run has a short flight between its steps */
    int32_t jumping;        /* between a take-off and a touchdown */
} hangtime_reading;

HANGTIME_API hangtime_status hangtime_read(const hangtime_character *character, hangtime_reading *reading);

/* The plan. Each fills at most `capacity` rows and returns how many it filled.
 * A footprint is x, y, z and heading. The arc is x, y and z of the centre of mass, for about a second. */
HANGTIME_API int32_t hangtime_footprints(const hangtime_character *character, double *rows, int32_t capacity);
HANGTIME_API int32_t hangtime_arc(const hangtime_character *character, double *rows, int32_t capacity);

typedef enum hangtime_setting {
    HANGTIME_GRAVITY = 0,     /* 1 to 100 m/s^2; more makes every move brisker and raises the top speed */
    HANGTIME_TOP_SPEED = 1,   /* m/s at full stick; it can be lowered */
    HANGTIME_JUMP_HEIGHT = 2, /* 0.3 to 1.3, a factor on the rise of every jump */
    HANGTIME_LANDING_HELP = 3 /* 0 to 1, how far a jump is steered onto the landing ahead */
} hangtime_setting;

HANGTIME_API hangtime_status hangtime_get(const hangtime_character *character, hangtime_setting setting,
                                          double *value);
HANGTIME_API hangtime_status hangtime_set(hangtime_character *character, hangtime_setting setting,
                                          double value);

/* The whole state, settings included, for rollback. Its size is the same for all characters of these moves,
 * and any of them can restore it: in C, in JavaScript or in Python. */
HANGTIME_API size_t hangtime_saved_size(const hangtime_character *character);
HANGTIME_API hangtime_status hangtime_save(const hangtime_character *character, void *bytes, size_t capacity);
HANGTIME_API hangtime_status hangtime_restore(hangtime_character *character, const void *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
