/* Runs a character ahead from the level's start, jumps once, and prints what happens.
 *
 *     example [the folder of moves.bin and level.bin]
 */
#define _CRT_SECURE_NO_WARNINGS
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "hangtime.h"

#ifndef DATA_FOLDER
#define DATA_FOLDER "."
#endif

static void check(hangtime_status status, const char *subject) {
    if (status != HANGTIME_OK) {
        fprintf(stderr, "%s: %s\n", subject, hangtime_status_text(status));
        exit(EXIT_FAILURE);
    }
}

static void *read_file(const char *folder, const char *name, size_t *size) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    void *bytes = length < 0 ? NULL : malloc((size_t)length + 1);
    if (!bytes) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    rewind(file);
    *size = fread(bytes, 1, (size_t)length, file);
    fclose(file);
    return bytes;
}

static void print_events(const hangtime_character *character) {
    static const char *const kinds[] = {"footfall", "take-off", "touchdown", "fall"};
    static const char *const feet[] = {"left", "right", "both"};
    for (int32_t k = 0; k < hangtime_event_count(character); k++) {
        const hangtime_event *event = &hangtime_events(character)[k];
        printf("%5.2f s  %-9s  %-5s  at (%.2f, %.2f, %.2f)\n", event->time, kinds[event->kind],
               feet[event->foot], event->position[0], event->position[1], event->position[2]);
    }
}

int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : DATA_FOLDER;
    size_t size;

    hangtime_moves *moves;
    void *bytes = read_file(folder, "moves.bin", &size);
    check(hangtime_moves_load(bytes, size, &moves), "moves.bin");
    free(bytes);

    /* Or hand over your own triangles with hangtime_level_from_floats. */
    hangtime_level *level;
    bytes = read_file(folder, "level.bin", &size);
    check(hangtime_level_load(bytes, size, &level), "level.bin");
    free(bytes);

    hangtime_character *character;
    check(hangtime_character_create(moves, level, NULL, 0.0, &character), "create");
    hangtime_reading start;
    check(hangtime_read(character, &start), "read");

    for (int frame = 0; frame < 240; frame++) {
        int jump = frame >= 120 && frame < 145;
        check(hangtime_step(character, 1.0 / 60, sin(start.heading), cos(start.heading), jump), "step");
        print_events(character);
        /* Here a game gives hangtime_positions and hangtime_local_rotations to its skeleton. */
    }

    const double *root = hangtime_positions(character);
    printf("%s, the first of %d joints, ends at (%.3f, %.3f, %.3f)\n", hangtime_joint_name(moves, 0),
           (int)hangtime_joint_count(moves), root[0], root[1], root[2]);

    hangtime_character_free(character);
    hangtime_level_free(level);
    hangtime_moves_free(moves);
    return EXIT_SUCCESS;
}
